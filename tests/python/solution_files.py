"""What a viewer must find in the files of a solution. test_solution_files.py runs these checks
with VTK's readers, and in_paraview.py with ParaView's."""

import math
import os
import subprocess
import unittest
from pathlib import Path

from texts import TEXTS, lua_text
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

U_SHAPE = """wg.mesh.new{ cells = {{1, 2, 3, 4, 5, 6, 7, 8}},
    vertices = {{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}} }"""
HEXAGONS = "wg.mesh.rectangle{ n = 3, cells = 'hexagon' }"
PRISMS = "wg.mesh.rectangle{ n = 2, cells = 'hexagon' }:extrude{ height = 2 }"


def filtered(algorithm, grid):
    algorithm.SetInputData(grid)
    algorithm.Update()
    return algorithm.GetOutput()


def integral(grid, name):
    return filtered(vtkIntegrateAttributes(), grid).GetPointData().GetArray(name).GetTuple(0)


def sizes(grid, kind):
    array = filtered(vtkCellSizeFilter(), grid).GetCellData().GetArray(kind)
    return [array.GetValue(i) for i in range(grid.GetNumberOfCells())]


def components(arrays):
    each = map(arrays.GetArray, range(arrays.GetNumberOfArrays()))
    return {array.GetName(): array.GetNumberOfComponents() for array in each}


def values_inside(grid, place):
    """The point and the value of u that the viewer interpolates at one place in each cell."""
    u = grid.GetPointData().GetArray("u")
    for cell in map(grid.GetCell, range(grid.GetNumberOfCells())):
        point, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
        cell.EvaluateLocation(reference(0), place, point, weights)
        yield point, sum(w * u.GetValue(cell.GetPointId(i)) for i, w in enumerate(weights))


class SolutionFiles(unittest.TestCase):
    program = None
    read = None  # from a path to a vtkUnstructuredGrid

    def write(self, problem, path, options, **environment):
        code = f"wg.solve{{ {problem} }}:write('{path}', {options})"
        subprocess.run([self.program, "-e", code], check=True, env={**os.environ, **environment})
        return Path(path).read_bytes()

    def load(self, problem, path="u.vtk", options="nil"):
        self.write(problem, path, options)
        return self.read(path)

    def assert_close(self, values, expected, tolerance=1e-6):
        self.assertEqual(len(values), len(expected))
        for value, wanted in zip(values, expected):
            self.assertAlmostEqual(value, wanted, delta=tolerance)

    def test_linear_fields_on_every_kind_of_cell(self):
        for mesh, measure, moment in [
            (U_SHAPE, 7, 10.5),
            ("wg.mesh.rectangle{ n = 3, cells = 'hexagon' }", 1, 0.5),
            ("wg.mesh.box{ n = 2, cells = 'wedge' }", 1, 0.5),
            ("wg.mesh.box{ n = 2 }", 1, 0.5),
        ]:
            for path in ["u.vtk", "u.vtu"]:
                for options in ["nil", "{ ascii = true, subdivide = 2 }"]:
                    grid = self.load(
                        f"mesh = {mesh}, diffusion = 3, dirichlet = '1 + x'", path, options
                    )
                    self.assert_close(integral(grid, "u"), [measure + moment])
                    self.assert_close(integral(grid, "gradient"), [measure, 0, 0])
                    self.assert_close(integral(grid, "flux"), [-3 * measure, 0, 0])
                    self.assertEqual(grid.GetPointData().GetScalars().GetName(), "u")

    def test_no_tetrahedron_is_inverted(self):
        grid = self.load("mesh = wg.mesh.box{ n = 2, cells = 'tetrahedron' }")
        self.assert_close(sizes(grid, "Volume"), [1 / 48 / 27] * 48 * 27, 1e-12)

    def test_points_carry_the_polynomial(self):
        grid = self.load("mesh = wg.mesh.box{ n = 2 }, source = '-6*x', dirichlet = 'x^3 + y*z'")
        for i in range(grid.GetNumberOfPoints()):
            x, y, z = grid.GetPoint(i)
            self.assert_close(grid.GetPointData().GetArray("u").GetTuple(i), [x**3 + y * z], 1e-12)

    def test_the_integral_of_the_torsion_function(self):
        grid = self.load(
            "mesh = wg.mesh.rectangle{ n = 16, cells = 'hexagon' }, degree = 2, source = 1"
        )
        self.assert_close(integral(grid, "u"), [0.0351442537], 3e-5)

    def test_cell_arrays(self):
        mesh = "wg.mesh.rectangle{ n = {2, 1} }:mark_region('a', function(x) return x > 0.5 end)"
        grid = self.load(f"mesh = {mesh}, diffusion = {{{{2, 1}}, {{1, 3}}}}, reaction = 'x'")
        arrays, last = grid.GetCellData(), grid.GetNumberOfCells() - 1
        for name, first_tuple, last_tuple in [
            ("cell", [1], [2]),
            ("region", [0], [1]),
            ("reaction", [0.25], [0.75]),
            ("diffusion", [2, 1, 0, 1, 3, 0, 0, 0, 0], [2, 1, 0, 1, 3, 0, 0, 0, 0]),
        ]:
            self.assert_close(arrays.GetArray(name).GetTuple(0), first_tuple, 1e-14)
            self.assert_close(arrays.GetArray(name).GetTuple(last), last_tuple, 1e-14)

    def test_every_style_has_every_array_the_measure_and_no_negative_cell(self):
        extras = "exact = 'x', fields = { wind = {'y', 1}, weight = { all = 2 } }"
        on_points = {"u": 1, "gradient": 3, "flux": 3, "exact": 1, "error": 1}
        on_cells = {"cell": 1, "region": 1, "diffusion": 1, "reaction": 1, "weight": 1}
        for mesh, kind, measure, wind in [(HEXAGONS, "Area", 1, 3), (PRISMS, "Volume", 2, 2)]:
            marked = mesh + ":mark_region('all', function() return true end)"
            problem = f"mesh = {marked}, degree = 0, dirichlet = 1, diffusion = 2, reaction = 3"
            for style in ["subdivided", "lagrange", "polytope"]:
                for path, form in [
                    ("u.vtk", ""),
                    ("u.vtk", "ascii = true"),
                    ("u.vtu", ""),
                    ("u.vtu", "ascii = true"),
                    ("u.vtu", "compress = false"),
                ]:
                    with self.subTest(kind=kind, style=style, path=path, form=form):
                        grid = self.load(problem, path, f"{{cells = '{style}', {extras}, {form}}}")
                        self.assertEqual(
                            components(grid.GetPointData()), {**on_points, "wind": wind}
                        )
                        self.assertEqual(components(grid.GetCellData()), on_cells)
                        each = sizes(grid, kind)
                        self.assertGreater(min(each), 0)
                        self.assertAlmostEqual(sum(each), measure, delta=1e-6)

    def test_lagrange_cells_hold_the_polynomial_between_their_points(self):
        for mesh, degree in [(HEXAGONS, 1), (HEXAGONS, 6), ("wg.mesh.box{ n = 1 }", 4)]:
            n, z = degree + 2, "z" if "box" in mesh else "0"
            base = f"((x + 2*y + 3*{z}) / 6)"
            source = f"{-n * (n - 1) * (14 if z == 'z' else 5) / 36} * {base}^{n - 2}"
            problem = f"mesh = {mesh}, degree = {degree}, dirichlet = '{base}^{n}'"
            grid = self.load(f"{problem}, source = '{source}'", "u.vtu", "{ cells = 'lagrange' }")
            for (x, y, z), u in values_inside(grid, [0.13, 0.29, 0.37]):
                self.assertAlmostEqual(u, ((x + 2 * y + 3 * z) / 6) ** n, delta=1e-11)

    def test_a_coarse_cell_looks_curved_by_default(self):
        problem = "mesh = wg.mesh.rectangle{ n = 1 }, degree = 6, source = '-56*(2*x - 1)^6 * 4'"
        grid = self.load(f"{problem}, dirichlet = '(2*x - 1)^8'")
        for (x, _, _), u in values_inside(grid, [1 / 3, 1 / 3, 0]):
            self.assertAlmostEqual(u, (2 * x - 1) ** 8, delta=0.01)

    def test_values_of_fields_and_of_the_error(self):
        fields = "{ share = {5, 7}, pair = {{1, 2}, {3, 4}}, f = function(x, y) return x*y end }"
        problem = "mesh = wg.mesh.rectangle{ n = {2, 1} }, dirichlet = 'x'"
        grid = self.load(problem, "u.vtu", f"{{ exact = 'x + y', fields = {fields} }}")
        points, cells = grid.GetPointData(), grid.GetCellData()
        for i in range(grid.GetNumberOfPoints()):
            x, y, _ = grid.GetPoint(i)
            found = [points.GetArray(name).GetValue(i) for name in ["exact", "error", "f"]]
            self.assert_close(found, [x + y, -y, x * y], 1e-9)
        for i in range(grid.GetNumberOfCells()):
            found = cells.GetArray("share").GetTuple(i) + cells.GetArray("pair").GetTuple(i)
            is_first = cells.GetArray("cell").GetValue(i) == 1
            self.assertEqual(found, (5, 1, 2, 0) if is_first else (7, 3, 4, 0))

    def test_outlines_have_each_edge_once(self):
        for mesh, length, path in [("rectangle", 6, "u%s.vtk"), ("box", 27, "u%s.vtu")]:
            problem = f"mesh = wg.mesh.{mesh}{{ n = 2 }}, dirichlet = 'x'"
            self.write(problem, path % "", "{ outlines = true }")
            lines = self.read(path % "_outlines")
            self.assertAlmostEqual(math.fsum(sizes(lines, "Length")), length)
            self.assert_close(integral(lines, "u"), [length / 2])

    def test_names_stay_text(self):
        fields = ", ".join(f"[{lua_text(name)}] = {i}" for i, name in enumerate(TEXTS))
        for path in ["u.vtk", "u.vtu"]:
            for form in ["", "ascii = true"]:
                grid = self.load(f"mesh = {HEXAGONS}", path, f"{{fields = {{{fields}}}, {form}}}")
                for i, name in enumerate(TEXTS):
                    self.assertEqual(grid.GetCellData().GetArray(name).GetRange(), (i, i))

    @unittest.skipIf("zlib" in os.environ.get("POLYWG_MISSING", ""), "it needs zlib")
    def test_vtu_is_compressed_in_several_blocks(self):
        problem = "mesh = wg.mesh.rectangle{ n = 8, cells = 'hexagon' }, source = 1"
        whole = self.write(problem, "whole.vtu", "{ subdivide = 8, compress = false }")
        self.assertLess(len(self.write(problem, "u.vtu", "{ subdivide = 8 }")), len(whole) / 2)
        self.assertEqual(*(integral(self.read(path), "flux") for path in ["u.vtu", "whole.vtu"]))

    def test_bytes_do_not_depend_on_the_threads(self):
        problem = "mesh = wg.mesh.rectangle{ n = 12, cells = 'hexagon' }, source = 1"
        for path, form in [("u.vtk", ""), ("u.vtu", ""), ("u.vtu", "ascii = true")]:
            options = f"{{ exact = function(x) return x end, {form} }}"
            one, three = (self.write(problem, path, options, OMP_NUM_THREADS=n) for n in "13")
            self.assertTrue(one == three)
