"""Sums gcov's counts in a build folder over the lines of src; scripts/coverage runs it."""

import collections
import itertools
import json
import pathlib
import subprocess
import sys

LEAST_PERCENT = 90
ROOT = pathlib.Path(__file__).resolve().parent.parent


def read_counts(folder):
    """For each file in src, whether each line was reached, in any of the objects that hold it."""
    reached = collections.defaultdict(lambda: collections.defaultdict(bool))
    # There are notes for every object, even for one that never ran.
    notes = sorted(folder.rglob("*.gcno"))
    command = ["gcov", "--json-format", "--stdout", *notes]
    for report in subprocess.run(command, capture_output=True, check=True).stdout.splitlines():
        report = json.loads(report)
        for entry in report["files"]:
            path = pathlib.Path(report["current_working_directory"], entry["file"]).resolve()
            if path.is_relative_to(ROOT / "src") and path.exists():
                for line in entry["lines"]:
                    reached[path][line["line_number"]] |= line["count"] > 0
    return reached


def missed_ranges(lines):
    for was_reached, run in itertools.groupby(sorted(lines), lines.get):
        if not was_reached:
            first, *rest = run
            yield f"{first}-{rest[-1]}" if rest else str(first)


def show(name, marks):
    percent = 100 * sum(marks) / len(marks)
    print(f"{name!s:40} {sum(marks):6} of {len(marks):6} lines {percent:6.1f}%")
    return percent


def main(folder, *asked):
    reached = read_counts(pathlib.Path(folder))
    if not reached:
        sys.exit(f"coverage: {folder} holds no counts")
    by_layer = collections.defaultdict(list)
    for path, lines in sorted(reached.items()):
        by_layer[path.parent.relative_to(ROOT)] += lines.values()
    for layer, marks in by_layer.items():
        show(layer, marks)
    percent = show("src", sum(by_layer.values(), []))
    for name in asked:
        print(f"{name}: not reached:", *missed_ranges(reached[pathlib.Path(name).resolve()]))
    if percent < LEAST_PERCENT:
        sys.exit(f"coverage: below {LEAST_PERCENT}%")


main(*sys.argv[1:])
