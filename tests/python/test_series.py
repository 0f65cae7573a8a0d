"""The index of a series is valid XML or JSON, and ParaView plays it with the right times."""

import json
import os
import shutil
import subprocess
import sys
import unittest
from xml.etree import ElementTree

PROGRAM = sys.argv.pop(1)

STEM = 'a&b <"é">'
TIMES = [-1, -1 + 1.25 / 2, 0.25, 0.25 + (3.1 - 0.25) / 2, 3.1]

PLAY = """
import json, sys
from paraview.simple import OpenDataFile
for path in sys.argv[1:]:
    reader, frames = OpenDataFile(path), []
    for time in reader.TimestepValues:
        reader.UpdatePipeline(time)
        frames.append([time, *reader.PointData["u"].GetRange()])
    print("frames", json.dumps(frames))
"""


class Series(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        os.makedirs("frames", exist_ok=True)
        for ending in ("pvd", "vtk"):  # u = t
            code = f"""wg.evolve{{ mesh = wg.mesh.rectangle{{ n = 2 }}, neumann = 0, source = 1,
                initial = -1, start = -1, time = {{0.25, 3.1}}, steps = 2,
                output = 'frames/{STEM}.{ending}' }}"""
            subprocess.run([PROGRAM, "-e", code], check=True)

    def check_index(self, entries, ending):
        expected = [(time, f"{STEM}_{i:04}.{ending}") for i, time in enumerate(TIMES)]
        self.assertEqual(entries, expected)
        for _, name in entries:
            self.assertTrue(os.path.exists(f"frames/{name}"))

    def test_pvd(self):
        sets = ElementTree.parse(f"frames/{STEM}.pvd").iter("DataSet")
        self.check_index([(float(s.get("timestep")), s.get("file")) for s in sets], "vtu")

    def test_json(self):
        with open(f"frames/{STEM}.vtk.series", encoding="utf-8") as file:
            self.check_index([(f["time"], f["name"]) for f in json.load(file)["files"]], "vtk")

    @unittest.skipUnless(shutil.which("pvbatch"), "ParaView is not installed")
    def test_paraview_plays_both(self):
        with open("play.py", "w", encoding="utf-8") as file:
            file.write(PLAY)
        command = ["pvbatch", "play.py", f"frames/{STEM}.pvd", f"frames/{STEM}.vtk.series"]
        output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        plays = [json.loads(line[7:]) for line in output.splitlines() if line.startswith("frames ")]
        self.assertEqual([len(frames) for frames in plays], [len(TIMES)] * 2)
        for frames in plays:
            for frame, time in zip(frames, TIMES, strict=True):
                for number in frame:
                    self.assertAlmostEqual(number, time, places=6)


unittest.main()
