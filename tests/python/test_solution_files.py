"""VTK's own readers load a solution, and measure it rightly."""

import sys
import unittest

try:
    from solution_files import SolutionFiles
    from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
except ImportError:
    print("skipped: VTK's Python module is not installed")
    sys.exit(77)


def read(path):
    is_legacy = path.endswith("vtk")
    reader = vtkUnstructuredGridReader() if is_legacy else vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


SolutionFiles.program = sys.argv.pop(1)
SolutionFiles.read = staticmethod(read)
unittest.main()
