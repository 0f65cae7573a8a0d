"""VTK's own readers load a solution, and integrate it rightly."""

import subprocess
import sys
import unittest

try:
    from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
except ImportError:
    print("skipped: VTK's Python module is not installed")
    sys.exit(77)

PROGRAM = sys.argv.pop(1)

U_SHAPE = """wg.mesh.new{ cells = {{1, 2, 3, 4, 5, 6, 7, 8}},
    vertices = {{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}} }"""


def load(problem, path="u.vtk", options="nil"):
    code = f"wg.solve{{ {problem} }}:write('{path}', {options})"
    subprocess.run([PROGRAM, "-e", code], check=True)
    is_legacy = path.endswith("vtk")
    reader = vtkUnstructuredGridReader() if is_legacy else vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


def filtered(algorithm, grid):
    algorithm.SetInputData(grid)
    algorithm.Update()
    return algorithm.GetOutput()


def integral(grid, name):
    return filtered(vtkIntegrateAttributes(), grid).GetPointData().GetArray(name).GetTuple(0)


class SolutionFiles(unittest.TestCase):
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
                    grid = load(f"mesh = {mesh}, diffusion = 3, dirichlet = '1 + x'", path, options)
                    self.assert_close(integral(grid, "u"), [measure + moment])
                    self.assert_close(integral(grid, "gradient"), [measure, 0, 0])
                    self.assert_close(integral(grid, "flux"), [-3 * measure, 0, 0])
                    self.assertEqual(grid.GetPointData().GetScalars().GetName(), "u")

    def test_no_tetrahedron_is_inverted(self):
        grid = load("mesh = wg.mesh.box{ n = 2, cells = 'tetrahedron' }")
        volumes = filtered(vtkCellSizeFilter(), grid).GetCellData().GetArray("Volume")
        self.assert_close(volumes.GetRange(), [1 / 48 / 27] * 2, 1e-12)

    def test_points_carry_the_polynomial(self):
        grid = load("mesh = wg.mesh.box{ n = 2 }, source = '-6*x', dirichlet = 'x^3 + y*z'")
        for i in range(grid.GetNumberOfPoints()):
            x, y, z = grid.GetPoint(i)
            self.assert_close(grid.GetPointData().GetArray("u").GetTuple(i), [x**3 + y * z], 1e-12)

    def test_the_integral_of_the_torsion_function(self):
        grid = load("mesh = wg.mesh.rectangle{ n = 16, cells = 'hexagon' }, degree = 2, source = 1")
        self.assert_close(integral(grid, "u"), [0.0351442537], 3e-5)

    def test_cell_arrays(self):
        mesh = "wg.mesh.rectangle{ n = {2, 1} }:mark_region('a', function(x) return x > 0.5 end)"
        grid = load(f"mesh = {mesh}, diffusion = {{{{2, 1}}, {{1, 3}}}}, reaction = 'x'")
        arrays, last = grid.GetCellData(), grid.GetNumberOfCells() - 1
        for name, first_tuple, last_tuple in [
            ("cell", [1], [2]),
            ("region", [0], [1]),
            ("reaction", [0.25], [0.75]),
            ("diffusion", [2, 1, 0, 1, 3, 0, 0, 0, 0], [2, 1, 0, 1, 3, 0, 0, 0, 0]),
        ]:
            self.assert_close(arrays.GetArray(name).GetTuple(0), first_tuple, 1e-14)
            self.assert_close(arrays.GetArray(name).GetTuple(last), last_tuple, 1e-14)


unittest.main()
