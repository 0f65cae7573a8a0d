"""The code blocks of the README and the tutorial."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(os.environ["POLYWG_ROOT"])
CAN_FOLLOW_TUTORIAL = not re.search("geos|qhull", os.environ.get("POLYWG_MISSING", ""))


def blocks(page):
    """The text of the blocks of each language, joined."""
    found = {}
    parts = re.split(r"^```(\w*)\n", (ROOT / page).read_text(encoding="utf-8"), flags=re.M)
    for language, code in zip(parts[1::4], parts[2::4]):
        found[language] = found.get(language, "") + code
    prose = "".join(parts[0::4])
    assert "```" not in prose and "\n\n    " not in prose, f"{page} has a block that no test sees"
    return found


def shell(command, program):
    """Runs a line as a reader would, and returns what it prints."""
    path = f"{Path(program).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path}
    return subprocess.check_output(command, shell=True, env=environment, encoding="utf-8")


def follow_tutorial(program):
    """Goes as far as ParaView. Returns what was printed, and the commands that are left."""
    code = blocks("docs/tutorial.md")
    Path("floor.lua").write_text(code["lua"], encoding="utf-8")
    Path("picture.py").write_text(code["python"], encoding="utf-8")
    first, *others = code["sh"].splitlines()
    return shell(first, program), others
