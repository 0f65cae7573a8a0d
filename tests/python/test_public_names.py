"""No name in tests/public_names.txt may disappear. New ones pass, and --add puts them on the list.

usage: test_public_names.py PROGRAM [--add]
"""

import os
import pathlib
import re
import subprocess
import sys
import tempfile

PROGRAM = pathlib.Path(sys.argv[1]).resolve()
ROOT = pathlib.Path(__file__).resolve().parents[2]
LIST = ROOT / "tests/public_names.txt"


def run(*command, check=True):
    environment = {**os.environ, "LUA_PATH": f"{ROOT}/tests/lua/?.lua", "POLYWG_ROOT": str(ROOT)}
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            command, cwd=folder, env=environment, input="", capture_output=True, text=True
        )
    assert done.returncode == 0 or not check, done.stderr
    return done


def lua_names():
    return run(PROGRAM, ROOT / "tests/lua/list_names.lua").stdout.splitlines()


def is_taken(flag):
    return "unknown option" not in run(PROGRAM, flag, check=False).stderr


def flags():
    """Those that the usage shows and the program takes."""
    assert not is_taken("--no-such-flag")
    columns = re.findall(r"^ +(-.*?)(?:  |$)", run(PROGRAM, "--help").stdout, re.MULTILINE)
    shown = re.findall(r"(?<!\S)-[-\w]*", " ".join(columns))
    return [f"flag {flag}" for flag in shown if is_taken(flag)]


def symbols():
    lines = run("nm", "--dynamic", "--defined-only", PROGRAM.parent / "libpolywg.so").stdout
    return [f"symbol {line.split()[-1].split('@')[0]}" for line in lines.splitlines()]


def header_names():
    """The headers, and their types and constants."""
    for header in (ROOT / "include/polywg").glob("*.h"):
        yield f"header {header.name}"
        code = re.sub(r"/\*.*?\*/|#(ifndef|define) \w+_H\n", "", header.read_text(), flags=re.S)
        yield from (f"c {name}" for name in re.findall(r"\b(?:PWG|pwg)_\w+\b(?!\()", code))


present = {*lua_names(), *flags(), *symbols(), *header_names()}
listed = set(LIST.read_text().splitlines())
if "--add" in sys.argv:
    LIST.write_text("".join(f"{name}\n" for name in sorted(listed | present)))
print(f"{len(listed)} names were listed, and {len(present - listed)} are new")

gone = listed - present
if os.environ.get("POLYWG_MISSING"):  # an example that cannot run shows no result
    gone = {name for name in gone if not name.startswith("field ")}
if gone:
    sys.exit("These public names have disappeared:\n" + "\n".join(sorted(gone)))
assert listed, f"{LIST} is empty"
