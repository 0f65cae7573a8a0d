"""Mesh files against VTK's own readers and writers, and under a foreign locale."""

import itertools
import os
import subprocess
import sys
import unittest
from pathlib import Path

from optional import skip_if_unsupported
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOLegacy as legacy
from vtkmodules import vtkIOXML as xml
from vtkmodules.vtkFiltersCore import vtkTriangleFilter
from vtkmodules.vtkFiltersGeneral import (
    vtkDataSetTriangleFilter,
    vtkRectilinearGridToPointSet,
)
from vtkmodules.vtkFiltersSources import vtkCellTypeSource, vtkPlaneSource
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

PROGRAM = sys.argv.pop(1)
PRELUDE = 'local wg, fixtures = require "polywg", require "fixtures"\n'


def run(script, **environment):
    done = subprocess.run(
        [PROGRAM, "-e", PRELUDE + script],
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, **environment},
    )
    skip_if_unsupported(done.stderr)
    assert done.returncode == 0, done.stderr
    return done


def output(algorithm, data=None):
    if data:
        algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def load(path):
    is_xml = path.endswith(".vtu")
    reader = xml.vtkXMLUnstructuredGridReader() if is_xml else legacy.vtkUnstructuredGridReader()
    reader.SetFileName(path)
    return output(reader)


def save(writer, data, path):
    writer.SetInputData(data)
    writer.SetFileName(path)
    writer.Write()
    return path


def values(array):
    return [array.GetValue(i) for i in range(array.GetNumberOfValues())]


def every_writer():
    for version, is_binary in itertools.product((42, 51), (False, True)):
        writer = legacy.vtkUnstructuredGridWriter()
        writer.SetFileVersion(version)
        writer.SetFileType(1 + is_binary)
        yield writer, ".vtk"
    for mode, base64, zlib, header, order in itertools.product(
        (0, 1, 2), (0, 1), (0, 1), (32, 64), (0, 1)
    ):
        writer = xml.vtkXMLUnstructuredGridWriter()
        writer.SetDataMode(mode)
        writer.SetEncodeAppendedData(base64)
        writer.SetCompressorType(zlib)
        writer.SetHeaderType(header)
        writer.SetByteOrder(order)
        writer.SetBlockSize(72)
        yield writer, ".vtu"


def add_arrays(data, count):
    """Adds arrays of every type and role, and gives the names of those that hold numbers."""
    words, bits = core.vtkStringArray(), core.vtkBitArray()
    for i in range(count):
        words.InsertNextValue("a word " * 12 * i)
        bits.InsertNextValue(i % 2)
    for name, array in ("words", words), ("bits", bits):
        array.SetName(name)
        data.AddArray(array)
    kinds = (
        "SignedChar UnsignedChar Short UnsignedShort Int UnsignedInt LongLong IdType Float Double"
    )
    for kind in kinds.split():
        array = getattr(core, f"vtk{kind}Array")()
        array.SetName(kind)
        array.SetNumberOfComponents({"Float": 3, "Double": 9, "Short": 2}.get(kind, 1))
        array.SetComponentName(array.GetNumberOfComponents() - 1, "last one")
        for _ in range(count * array.GetNumberOfComponents()):
            array.InsertNextValue(200 if "Unsigned" in kind else -7)
        array.GetRange(-1)  # which leaves metadata to be written
        data.AddArray(array)
    data.SetActiveScalars("UnsignedChar")
    data.SetActiveVectors("Float")
    data.SetActiveTensors("Double")
    data.SetActiveTCoords("Short")
    data.SetActiveGlobalIds("IdType")
    return kinds.split()


class MeshFiles(unittest.TestCase):
    def check_shape(self, path, cells, measure, boundary_measure):
        script = f"""local info = wg.mesh.read "{path}":info()
            print(info.cells, info.measure, info.boundary_measure)"""
        found = map(float, run(script).stdout.split())
        for value, expected in zip(found, (cells, measure, boundary_measure), strict=True):
            self.assertAlmostEqual(value / expected, 1, 12, path)

    def test_vtk_loads_our_files(self):
        cases = [
            ("fixtures.read 'plate_42.vtk'", 3, "Area", 0.625),
            ("fixtures.read 'house.vtu'", 2, "Volume", 7 / 6),
            ("wg.mesh.rectangle { n = 4, cells = 'quad-hexagon' }", 16, "Area", 1),
            ("wg.mesh.box { n = 2, cells = 'wedge' }", 16, "Volume", 1),
        ]
        for (mesh, cells, size, measure), path in itertools.product(cases, ("a.vtk", "a.vtu")):
            with self.subTest(mesh=mesh, path=path):
                run(f"local m = {mesh}:mark_region('<\"\\n', tostring) m:write '{path}'")
                data = output(vtkCellSizeFilter(), load(path)).GetCellData()
                self.assertAlmostEqual(sum(values(data.GetArray(size))), measure, 12)
                self.assertEqual(values(data.GetArray("polywg_region")), [1] * cells)

    def test_vtk_sees_the_names_of_fields(self):
        for path in "b.vtk", "b.vtu":
            run(f"""local path = fixtures.edited("plate_42.vtk", "wind", "<%22é&50%>")
                wg.mesh.read(path):write "{path}" """)
            data = load(path).GetCellData()
            self.assertEqual(values(data.GetArray("k")), [1.5, 2.5, 3.5])
            self.assertEqual(values(data.GetArray('<"é&50%> speed')), [1, 2, 3, 4, 5, 6])

    def test_every_encoding_keeps_names_and_fields(self):
        run("fixtures.read 'stored_1_house.vtk':write 'house.vtu'")
        grid = load("house.vtu")
        add_arrays(grid.GetPointData(), grid.GetNumberOfPoints())
        names = add_arrays(grid.GetCellData(), grid.GetNumberOfCells())
        for i, (writer, extension) in enumerate(every_writer()):
            path = save(writer, grid, f"encoding_{i}{extension}")
            lines = run(f"""local mesh = wg.mesh.read "{path}"
                print(mesh)
                for _, name in ipairs(mesh:fields()) do
                  local last = mesh:field(name)[2]
                  print(name, tonumber(last) or last[#last])
                end""").stdout.splitlines()
            self.assertRegex(lines[0], "10 faces.*volume 1.16667.*roof; regions: attic", path)
            fields = [name + ("\t200.0" if "Unsigned" in name else "\t-7.0") for name in names]
            self.assertCountEqual(lines[1:], [*fields, "k\t2.5"], path)

    def test_every_cell_type(self):
        orders = ("", "QUADRATIC_", "LAGRANGE_", "BEZIER_")
        shapes = "TRIANGLE QUAD QUADRILATERAL TETRA TETRAHEDRON HEXAHEDRON WEDGE".split()
        names = [order + shape for order in orders for shape in shapes]
        names = [name for name in names if hasattr(model, "VTK_" + name)]
        for name in [
            *names,
            "PYRAMID",
            "QUADRATIC_PYRAMID",
            "PENTAGONAL_PRISM",
            "HEXAGONAL_PRISM",
        ]:
            source = vtkCellTypeSource()
            source.SetCellType(getattr(model, "VTK_" + name))
            source.SetOutputPrecision(source.DOUBLE_PRECISION)
            grid = output(source)
            path = save(xml.vtkXMLUnstructuredGridWriter(), grid, name + ".vtu")
            boundary = 2 * source.GetCellDimension()
            if name.endswith("PRISM"):
                sizes = output(vtkCellSizeFilter(), grid).GetCellData().GetArray("Volume")
                found = run(f"print(wg.mesh.read '{path}':info().measure)").stdout
                self.assertAlmostEqual(float(found), sum(values(sizes)), 12, name)
            else:
                self.check_shape(path, grid.GetNumberOfCells(), 1, boundary)

    def test_binary_polygonal_data(self):
        plane = vtkPlaneSource()
        plane.SetResolution(4, 2)
        writer = legacy.vtkPolyDataWriter()
        writer.SetFileTypeToBinary()
        self.check_shape(save(writer, output(plane), "quads.vtk"), 8, 1, 4)
        triangles = output(vtkTriangleFilter(), output(plane))
        self.check_shape(save(writer, triangles, "triangles.vtk"), 16, 1, 4)

    def test_structured_grids(self):
        for layers, is_binary in itertools.product((0, 2), (False, True)):
            image = model.vtkImageData()
            image.SetDimensions(4, 3, layers + 1)
            image.SetOrigin(-1, 2, 3)
            image.SetSpacing(1, 0.5, 0.25)
            image = output(vtkCellSizeFilter(), image)
            uneven = model.vtkRectilinearGrid()
            uneven.SetDimensions(image.GetDimensions())
            for axis, points in zip("XYZ", ((0, 0.5, 2, 3), (0, 0.25, 1), (0, 0.125, 0.5))):
                array = core.vtkFloatArray()
                for x in points[: image.GetDimensions()["XYZ".index(axis)]]:
                    array.InsertNextValue(x)
                getattr(uneven, f"Set{axis}Coordinates")(array)
            uneven = output(vtkCellSizeFilter(), uneven)
            for grid in image, uneven, output(vtkRectilinearGridToPointSet(), uneven):
                writer = legacy.vtkDataSetWriter()
                writer.SetFileType(1 + is_binary)
                path = save(writer, grid, "lattice.vtk")
                self.check_shape(path, *((12, 1.5, 10) if layers else (6, 3, 8)))
                run(f"""local mesh = wg.mesh.read "{path}"
                    for cell, size in ipairs(mesh:field "{"Volume" if layers else "Area"}") do
                      require "check".near(mesh:cell(cell).measure, size, 1e-12)
                    end""")

    def test_names_are_dropped_when_a_filter_changes_the_cells(self):
        run("wg.mesh.rectangle { n = 2 }:write 'squares.vtu'")
        squares = load("squares.vtu")
        triangles = output(vtkDataSetTriangleFilter(), squares)
        triangles.SetFieldData(squares.GetFieldData())
        save(xml.vtkXMLUnstructuredGridWriter(), triangles, "split.vtu")
        done = run("print(#wg.mesh.read 'split.vtu':info().boundaries)")
        self.assertEqual(done.stdout, "0\n")
        self.assertIn("the stored names are dropped", done.stderr)

    def test_locale(self):
        """Turkish has a decimal comma, and its capital I is not that of i."""
        subprocess.run(["localedef", "-i", "tr_TR", "-f", "ISO-8859-9", "./comma"], check=True)
        script = """for name in ("plate.typ2 plate.obj plate_22.msh plate_42.vtk plate.vtu"):gmatch "%S+" do
            local text = fixtures.text(name):gsub("Vertices", "VERTICES"):gsub("POINTS", "points")
            local mesh = wg.mesh.read(require "check".write_file("any", text))
            mesh:write(prefix .. name .. ".vtk")
            mesh:write(prefix .. name .. ".vtu")
          end"""
        run("prefix = 'plain_' " + script)
        turkish = "assert(os.setlocale 'comma' and tostring(0.5) == '0,5') prefix = 'turkish_' "
        run(turkish + script, LOCPATH=os.getcwd())
        written = list(Path().glob("plain_*"))
        self.assertEqual(len(written), 10)
        for path in written:
            other = Path(path.name.replace("plain", "turkish"))
            self.assertEqual(path.read_bytes(), other.read_bytes())


unittest.main()
