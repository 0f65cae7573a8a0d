"""The README and the tutorial do what they say. test_paraview.py runs the tutorial's last step."""

import re
import sys
import unittest
from pathlib import Path

from pages import CAN_FOLLOW_TUTORIAL, ROOT, blocks, follow_tutorial, shell

PROGRAM = sys.argv.pop(1)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


class Pages(unittest.TestCase):
    def test_readme(self):
        code = blocks("README.md")
        self.assertEqual(set(code), {"sh", "lua", "text"})
        Path("readme.lua").write_text(code["lua"], encoding="utf-8")
        self.assertEqual(shell("polywg readme.lua", PROGRAM), code["text"])

    def test_ci_runs_the_commands_of_the_readme(self):
        """They build polywg and run these tests, so no test can call them."""
        pattern = r"^ *step (?:env (?:\w+=\S+ )+)?(.*)"
        steps = re.findall(pattern, (ROOT / ".ci/run").read_text(), flags=re.M)
        for line in blocks("README.md")["sh"].splitlines():
            self.assertIn(line.split("#")[0].strip(), steps)

    @unittest.skipUnless(CAN_FOLLOW_TUTORIAL, "it needs GEOS and Qhull")
    def test_tutorial(self):
        code = blocks("docs/tutorial.md")
        self.assertEqual(set(code), {"sh", "lua", "text", "python"})
        printed, commands = follow_tutorial(PROGRAM)
        self.assertEqual(printed, code["text"])
        self.assertEqual(commands, ["pvbatch picture.py"])
        compile(code["python"], "picture.py", "exec")
        for name in re.findall(r'OpenDataFile\("(.*?)"', code["python"]):
            self.assertTrue(Path(name).exists(), name)

    def test_links_and_pictures_exist(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose(page)):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page}: {path}")
                if anchor:
                    self.assertIn(anchor, anchors(target), f"{page}: {path}")

    def test_no_table_has_a_row_twice(self):
        for page in PAGES:
            for table in re.findall(r"(?:^\|.*\n)+", prose(page), flags=re.M):
                rows = table.splitlines()
                self.assertEqual(len(rows), len(set(rows)), f"{page}: {rows[0]}")


unittest.main()
