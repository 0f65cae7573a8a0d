"""For pvbatch: the checks of solution_files.py with ParaView's readers, and rendered pictures."""

import sys
import unittest
from pathlib import Path

from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkIOImage import vtkPNGReader

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent))
import pages  # noqa: E402
import solution_files  # noqa: E402


def pixels(path):
    """The red, green and blue of each pixel, row by row from the bottom."""
    reader = vtkPNGReader()
    reader.SetFileName(path)
    reader.Update()
    width, height, _ = reader.GetOutput().GetDimensions()
    colours = reader.GetOutput().GetPointData().GetScalars()
    return [[colours.GetTuple(j * width + i)[:3] for i in range(width)] for j in range(height)]


class InParaView(solution_files.SolutionFiles):
    program = sys.argv[1]

    def read(self, path):
        source, grid = simple.OpenDataFile(path), vtkUnstructuredGrid()
        source.UpdatePipeline()
        grid.DeepCopy(source.GetClientSideObject().GetOutputDataObject(0))
        simple.Delete(source)
        return grid

    def render_unit_square(self, path):
        """Looks down on it, with no light, and u from 0 to 1 as black to white."""
        view = simple.CreateRenderView(ViewSize=[200, 200], OrientationAxesVisibility=0)
        source = simple.OpenDataFile(path)
        shown = simple.Show(source, view, Ambient=1, Diffuse=0)
        self.assertEqual(shown.ColorArrayName[1], "u")
        shown.LookupTable.ColorSpace = "RGB"
        shown.LookupTable.RGBPoints = [0, 0, 0, 0, 1, 1, 1, 1]
        simple.Render(view)
        view.CameraParallelProjection, view.CameraParallelScale = 1, 0.5
        view.CameraFocalPoint, view.CameraPosition = [0.5, 0.5, 0], [0.5, 0.5, 5]
        simple.SaveScreenshot(path + ".png", view)
        simple.Delete(source)
        simple.Delete(view)
        return pixels(path + ".png")

    def test_one_cell_is_rendered_curved_with_no_setting_changed(self):
        u, f = "16*x*(1 - x)*y*(1 - y)", "32*(x*(1 - x) + y*(1 - y))"
        for mesh, path in [("rectangle", "square.vtk"), ("box", "cube.vtu")]:
            problem = f"mesh = wg.mesh.{mesh}{{ n = 1 }}, degree = 2, source = '{f}'"
            self.write(f"{problem}, dirichlet = '{u}'", path, "nil")
            picture = self.render_unit_square(path)
            for j in range(3, 200, 7):
                for i in range(3, 200, 7):
                    x, y = (i + 0.5) / 200, (j + 0.5) / 200
                    grey = picture[j][i][0] / 255
                    self.assertAlmostEqual(grey, 16 * x * (1 - x) * y * (1 - y), delta=0.02)

    @unittest.skipUnless(pages.CAN_FOLLOW_TUTORIAL, "it needs GEOS and Qhull")
    def test_the_tutorial_made_a_picture(self):
        colours = [colour for row in pixels("floor.png") for colour in row]
        coloured = [colour for colour in colours if max(colour) - min(colour) > 40]
        self.assertGreater(len(coloured), len(colours) / 4)
        self.assertGreater(len(set(coloured)), 200)


unittest.main(argv=sys.argv[:1])
