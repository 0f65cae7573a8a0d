"""Runs a program and reads its figures; compares runs that alternate."""

import os
import pathlib
import subprocess
import sys
import sysconfig
import time
from statistics import median

FOLDER = pathlib.Path(__file__).resolve().parent
BUILD = FOLDER.parent.parent / "build"
CORES = len(os.sched_getaffinity(0))
ROUNDS = 5

# Every program gets the BLAS that polywg prefers. NGSolve's wheel finds MKL in its own folder.
LIBRARIES = [
    f"/usr/lib/{sysconfig.get_config_var('MULTIARCH')}/openblas-openmp",
    str(BUILD / "bench/python/lib"),
]


def run(*command, threads=CORES, folder=None):
    """What the command printed as `key number` lines, over its wall time and peak memory."""
    environment = {
        **os.environ,
        "OMP_NUM_THREADS": str(threads),
        "OMP_THREAD_LIMIT": str(threads),  # CHOLMOD asks for four
        "LD_LIBRARY_PATH": ":".join(LIBRARIES),
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    }
    start = time.perf_counter()
    process = subprocess.Popen(
        map(str, command), stdout=subprocess.PIPE, text=True, env=environment, cwd=folder
    )
    lines = [line.split() for line in process.stdout]
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    whole = {"seconds": time.perf_counter() - start, "megabytes": usage.ru_maxrss / 1024}
    return whole | {line[0]: float(line[1]) for line in lines if len(line) == 2}


def polywg(script, *words, **settings):
    return run(BUILD / "polywg", FOLDER / script, *words, **settings)


def alternate(*contestants):
    """For each function, its runs."""
    return list(zip(*([one() for one in contestants] for _ in range(ROUNDS))))


def middle(runs, key="seconds"):
    return median(one[key] for one in runs)


def ratio(above, below, key="seconds"):
    ratios = [a[key] / b[key] for a, b in zip(above, below)]
    return f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"


def dgemm_rate():
    """GFlop/s on all cores."""
    return run(BUILD / "bench/cholmod", "dgemm")["rate"]
