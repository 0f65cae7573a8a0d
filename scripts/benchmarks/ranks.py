"""Case F on one, two and four ranks of one thread each. Usage: ranks.py [PAIRS [N]]

It needs the build of scripts/with-petsc, and two idle cores.
"""

import os
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
PAIRS, N = (int(word) for word in [*sys.argv[1:], *["5", "32"][len(sys.argv) - 1 :]])
PEAK = """kept = setmetatable({}, { __gc = function()
    io.stderr:write('peak ', io.open '/proc/self/status':read 'a':match 'VmHWM:%s*(%d+)' .. '\\n')
  end })"""
ENVIRONMENT = {
    **os.environ,
    "OMP_NUM_THREADS": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}


def run(jitter, ranks, *words, binding=()):
    """The seconds of the whole job, the peak MiB of its largest rank, and what it printed."""
    command = ["mpirun", "--oversubscribe", *binding, "-n", str(ranks)]
    command += [HERE.parents[1] / "build/polywg", "-e", PEAK, HERE / "poisson.lua"]
    start = time.perf_counter()
    done = subprocess.run(
        [*command, "wedge", str(N), "1", str(jitter), "solver=petsc", *words],
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
    )
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(done.stderr)
    peak = max(int(word) for word in done.stderr.split() if word.isdigit()) / 1024
    printed = {key: float(value) for key, value in map(str.split, done.stdout.splitlines())}
    return {**printed, "seconds": seconds, "MiB": peak}


def pair(jitter, turn):
    """One rank and two. They take turns to go first, as a job gains from the pages that the one
    before has just freed."""
    done = {ranks: run(jitter, ranks) for ranks in ((2, 1) if turn % 2 else (1, 2))}
    return done[1], done[2]


def side_by_side(jitter):
    """The seconds for each of two separate jobs of one rank. They share only the machine, so they
    show what its second core is worth."""
    with ThreadPoolExecutor(2) as pool:
        bindings = (["--cpu-set", core, "--bind-to", "core"] for core in "01")
        jobs = [pool.submit(run, jitter, 1, binding=binding) for binding in bindings]
        return {"seconds": max(job.result()["seconds"] for job in jobs) / 2}


def show_gain(name, pairs):
    gains = sorted(alone["seconds"] / both["seconds"] for alone, both in pairs)
    print(f"speed of {name}: {statistics.median(gains):.2f} ({gains[0]:.2f} to {gains[-1]:.2f})")


def show(name, runs):
    keys = ["seconds", "MiB", "iterations", "assemble", "load", "factor", "solve"]
    medians = {key: statistics.median(one[key] for one in runs) for key in keys}
    figures = (f"{key} {value:.4g}" for key, value in medians.items())
    print(f"{name:18}", *figures, sep="  ", flush=True)
    return medians


def measure(title, jitter):
    rounds = [(*pair(jitter, turn), side_by_side(jitter)) for turn in range(PAIRS)]
    single, double, separate = zip(*rounds)
    print(f"{title}: {single[0]['unknowns']:.0f} unknowns")
    one = show('1 rank, "petsc"', single)
    show("2 ranks", double)
    show_gain("two ranks", zip(single, double))
    show_gain("two separate jobs", zip(single, separate))
    four = show("4 ranks", [run(jitter, 4)])
    show('1 rank, "cg"', [run(jitter, 1, "solver=cg")])
    print(f"memory of each of four ranks: {four['MiB'] / one['MiB']:.1%}")
    for ranks in (1, 2):
        errors = run(jitter, ranks, "errors")
        print(f"errors on {ranks}: l2 {errors['l2']:.6e}, gradient {errors['gradient']:.6e}")


measure("case F", 0.1)
measure("unmoved wedges, which share their elements", 0)
