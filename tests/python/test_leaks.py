"""Every error path in test_misuse.lua, under valgrind: no bad access and no lost block."""

import os
import shutil
import subprocess
import sys

if not shutil.which("valgrind"):
    print("skipped: valgrind is not installed")
    sys.exit(77)

script = os.path.join(os.environ["POLYWG_ROOT"], "tests/lua/test_misuse.lua")
valgrind = ["valgrind", "--quiet", "--error-exitcode=9", "--leak-check=full"]
leaks = ["--show-leak-kinds=definite,indirect", "--errors-for-leak-kinds=definite,indirect"]
sys.exit(subprocess.run([*valgrind, *leaks, sys.argv[1], script]).returncode)
