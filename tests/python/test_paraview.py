"""Runs in_paraview.py and the tutorial's picture in ParaView, wherever that is installed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from pages import CAN_FOLLOW_TUTORIAL, follow_tutorial, shell

PROGRAM = sys.argv[1]
# ParaView connects several times, and aborts if it does so while the server resets.
SCREEN = [] if os.environ.get("DISPLAY") else ["xvfb-run", "-a", "-s", "-noreset"]

for needed in ["pvbatch", *SCREEN[:1]]:
    if not shutil.which(needed):
        print(f"skipped: {needed} is not installed")
        sys.exit(77)

Path("floor.png").unlink(missing_ok=True)
for command in follow_tutorial(PROGRAM)[1] if CAN_FOLLOW_TUTORIAL else []:
    shell(" ".join([*SCREEN, command]), PROGRAM)
script = Path(__file__).with_name("in_paraview.py")
sys.exit(subprocess.call([*SCREEN, "pvbatch", script, PROGRAM]))
