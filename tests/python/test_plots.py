"""Reads the SVG files back, and checks what they show against what is known."""

import csv
import math
import os
import re
import subprocess
import sys
import unittest
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

from texts import TEXTS, lua_text

PROGRAM = sys.argv.pop(1)
U_SHAPE = """wg.mesh.new{ cells = {{1, 2, 3, 4, 5, 6, 7, 8}},
    vertices = {{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}} }"""


def run(code, **environment):
    subprocess.run([PROGRAM, "-e", code], check=True, env={**os.environ, **environment})


def strokes(path):
    """The lines of a path whose steps are all relative."""
    lines, x, y = [], 0, 0
    for text in path.get("d").split("m")[1:]:
        steps, line = [int(n) for n in re.findall(r"-?\d+", text)], []
        for dx, dy in zip(steps[::2], steps[1::2]):
            x, y = x + dx, y + dy
            line.append((x, y))
        if "z" in text:
            x, y = line[0]
            line.append(line[0])
        lines.append(line)
    return lines


class Picture:
    """Its places and sizes are shares of the bounding box."""

    def __init__(self, subject, options="nil"):
        run(f"({subject}):plot('p.svg', {options})")
        self.root = ElementTree.parse("p.svg").getroot()
        self.texts = ["".join(text.itertext()) for text in self.root.findall(".//{*}text")]
        self.bands = self.paths("band")
        corners = [p for path in self.paths("boundary") for line in strokes(path) for p in line]
        self.size = [max((corner[i] for corner in corners), default=0) for i in (0, 1)]

    def paths(self, name):
        return self.root.findall(f".//{{*}}path[@class='{name}']")

    def segments(self, path):
        for line in strokes(path):
            yield from pairwise((x / self.size[0], 1 - y / self.size[1]) for x, y in line)

    def areas(self):
        crosses = ([a[0] * b[1] - a[1] * b[0] for a, b in self.segments(p)] for p in self.bands)
        return [sum(cross) / 2 for cross in crosses]

    def length(self, name):
        return sum(math.dist(*ends) for path in self.paths(name) for ends in self.segments(path))

    def bands_at(self, x, y):
        def crossings(path):
            for a, b in self.segments(path):
                if (a[1] > y) != (b[1] > y):
                    yield x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])

        return [i for i, path in enumerate(self.bands) if sum(crossings(path)) % 2]


class Plots(unittest.TestCase):
    def assert_close(self, values, expected, tolerance=1e-3):
        self.assertEqual(len(values), len(expected))
        for value, wanted in zip(values, expected):
            self.assertAlmostEqual(value, wanted, delta=tolerance)

    def test_bands_follow_the_polynomial_within_one_cell(self):
        solution = "wg.solve{ mesh = wg.mesh.rectangle{ n = 1 }, source = -2, dirichlet = 'y^2' }"
        picture = Picture(solution)
        levels = [math.sqrt(band / 20) for band in range(21)]
        self.assert_close(picture.areas(), [high - low for low, high in pairwise(levels)])
        for band, (low, high) in enumerate(pairwise(levels)):
            self.assertEqual(picture.bands_at(0.3, (low + high) / 2), [band])
        self.assertIn("u", picture.texts)

    def test_each_quantity(self):
        problem = "mesh = wg.mesh.rectangle{ n = 2 }, diffusion = 2, source = -2"
        solution = f"wg.solve{{ {problem}, dirichlet = 'x^2 / 2' }}"
        for options, bands in [
            ("field = 'gradient', range = {0, 2}", 20),
            ("field = 'flux', range = {0, 2}", 40),
            ("exact = 'x^2 / 2 - x', range = {0, 2}", 20),
            ("field = function(x) return 3 * x end", 30),
            ("field = '10^(-2*x)', log = true", 40),
        ]:
            self.assert_close(Picture(solution, f"{{{options}}}").areas(), [1 / bands] * bands)

    def test_values_by_cell(self):
        picture = Picture("wg.mesh.rectangle{ n = {4, 1} }", "{ field = {3, 1, 3, 2} }")
        self.assert_close(picture.areas(), [0.25, 0.25, 0.5])
        self.assertEqual([picture.bands_at(x / 8, 0.5) for x in (1, 3, 5, 7)], [[2], [0], [2], [1]])

    def test_round_off_does_not_mottle_a_constant(self):
        for value in [0, 1, -3e-30, 7e40]:
            mesh = "wg.mesh.rectangle{ n = 5, cells = 'hexagon' }"
            picture = Picture(f"wg.solve{{ mesh = {mesh}, dirichlet = {value} }}")
            self.assert_close(picture.areas(), [1])

    def test_any_shape_size_and_place(self):
        for mesh, area in [
            (U_SHAPE, 7 / 9),
            (U_SHAPE + ":map(function(x, y) return 1e-9 * x, 1e-9 * y end)", 7 / 9),
            (U_SHAPE + ":map(function(x, y) return 1e7 + x, y - 1e7 end)", 7 / 9),
            ("wg.mesh.rectangle{ n = 8, to = {1000, 1} }", 1),
            ("wg.mesh.rectangle{ n = {600, 1} }", 1),
        ]:
            picture = Picture(f"wg.solve{{ mesh = {mesh}, source = 1 }}", "{ width = 2000 }")
            self.assertAlmostEqual(sum(picture.areas()), area, delta=3e-3)

    def test_a_mesh_has_each_edge_once_and_its_names(self):
        mesh = "wg.mesh.rectangle{ n = 3 }:mark_region('low', function(x, y) return y < 0.3 end)"
        picture = Picture(mesh, "{ numbers = true }")
        self.assert_close([picture.length("cells"), picture.length("boundary")], [4, 4])
        self.assert_close(picture.areas(), [2 / 3, 1 / 3])
        self.assertEqual(picture.texts[:9], list("123456789"))
        self.assertEqual(picture.texts[-5:], ["low", "left", "right", "bottom", "top"])
        self.assertNotIn("low", Picture(mesh, "{ names = false }").texts)

    def test_slices_between_and_along_faces(self):
        solution = "wg.solve{ mesh = wg.mesh.box{ n = 3 }, dirichlet = 'z' }"
        for plane in ["x = 0", "x = 1/3", "y = 0.5", "y = 2/3", "y = 1"]:
            picture = Picture(solution, f"{{ slice = {{{plane}}} }}")
            self.assert_close(picture.areas(), [1 / 20] * 20)
            self.assertEqual(picture.bands_at(0.4, 0.97), [19])
            self.assert_close([picture.length("cells"), picture.length("boundary")], [4, 4], 2e-3)

    def test_an_oblique_slice_of_a_cube_is_a_hexagon(self):
        mesh = "wg.mesh.box{ n = 2, cells = 'tetrahedron' }"
        self.assert_close(Picture(mesh, "{ slice = { normal = {1, 1, 1} } }").areas(), [0.75])

    def test_slopes(self):
        meshes = ", ".join(f"wg.mesh.rectangle{{ n = {n} }}" for n in (4, 8, 16))
        study = f"wg.convergence{{ meshes = {{{meshes}}}, exact = 'exp(x) * sin(y)' }}"
        for options, expected in [("nil", [3, 4]), ("{ x = 'cells' }", [-1.5, -2])]:
            keys = [text.replace("−", "-").split() for text in Picture(study, options).texts[-2:]]
            self.assertEqual([key[0] for key in keys], ["gradient", "l2"])
            self.assert_close([float(key[2]) for key in keys], expected, 0.05)

    def test_a_history_shows_its_errors_against_its_unknowns(self):
        rows = ", ".join(f"{{ step = {i}, unknowns = 4^{i}, estimate = 8^-{i} }}" for i in range(6))
        picture = Picture(f"wg.rows({{'step', 'unknowns', 'estimate'}}, {{{rows}}})")
        self.assertEqual(picture.texts[-2:], ["unknowns", "estimate  slope −1.50"])

    def test_missing_values_leave_a_gap(self):
        rows = "{{x = 1, y = 1}, {x = 2, y = 2}, {x = 3}, {x = 4, y = 0/0}, {x = 5, y = 0}}"
        curve = Picture(f"wg.rows({{'x', 'y'}}, {rows})").root.find("{*}path[@fill='none']")
        self.assertEqual(re.findall("[ML]", curve.get("d")), ["M", "L", "M"])

    def test_ticks_are_round_and_true(self):
        for low, high, expected in [
            (0, 1, ["0", "0.2", "1.0"]),
            (-3e-8, 3e-8, ["−3×10−8", "0", "1×10−8"]),
            (5.4e6, 5.4e6 + 100, ["5400000", "5400100"]),
            (1000.01, 1000.04, ["1000.010", "1000.035"]),
        ]:
            rows = f"{{{{x = 1, y = {low}}}, {{x = 2, y = {high}}}}}"
            texts = Picture(f"wg.rows({{'x', 'y'}}, {rows})").texts
            self.assertLessEqual(set(expected), set(texts))

    def test_bytes_do_not_depend_on_the_threads(self):
        problem = "mesh = wg.mesh.rectangle{ n = 9, cells = 'hexagon' }, source = 1"
        for threads in "13":
            run(f"wg.solve{{ {problem} }}:plot '{threads}.svg'", OMP_NUM_THREADS=threads)
        self.assertTrue(Path("1.svg").read_bytes() == Path("3.svg").read_bytes())

    def test_text_stays_text_in_svg(self):
        for text in TEXTS:
            name, everywhere = lua_text(text), "function() return true end"
            mesh = f"wg.mesh.rectangle{{ n = 1 }}:mark_region({name}, {everywhere})"
            rows = f"wg.rows({{'x', 'y', {name}}}, {{{{ x = 1, y = 1, [{name}] = 2 }}}})"
            for subject, option in [(mesh, ""), (mesh, f"field = 1, label = {name}"), (rows, "")]:
                texts = Picture(subject, f"{{ title = {name}, {option} }}").texts
                self.assertEqual(texts.count(text), 2)

    def test_bytes_that_are_no_text_leave_the_file_well_formed(self):
        picture = Picture("wg.mesh.rectangle{ n = 1 }", r"{ title = 'a\1\255' }")
        self.assertEqual(picture.texts[0], "a%01%FF")

    def test_text_stays_text_in_csv(self):
        for text in [*TEXTS, "+1", "-1", "@A1", " =1", "\t=1", "'a", "a,b;=1", "\r"]:
            name = lua_text(text)
            run(f"wg.rows({{{name}, 'n'}}, {{{{ [{name}] = {name}, n = -1.5 }}}}):write 't.csv'")
            with open("t.csv", newline="", encoding="utf-8") as file:
                (heading, _), (cell, number) = csv.reader(file)
            self.assertEqual((heading, cell.removeprefix("'"), number), (cell, text, "-1.5"))
            self.assertNotRegex(cell, r"^\s*[=+@-]")


unittest.main()
