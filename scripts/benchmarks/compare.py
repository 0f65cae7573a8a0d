"""Runs the cases of scripts/bench: compare.py PROGRAM [CASE...]"""

import os
import pathlib
import subprocess
import sys
import time
from statistics import median

FOLDER = pathlib.Path(__file__).parent
PAIRS = 5
CORES = len(os.sched_getaffinity(0))

# Cells, n, degree k, and how far vertices move. Moving those of wedges would warp their faces.
CASES = {"A": ("triangle", 256, 1, 0.1), "B": ("triangle", 128, 3, 0.1), "F": ("wedge", 32, 1, 0)}

# The solver and its ranks; the threads are the cores that are left for each rank.
PEER_SETUPS = [("cholmod", 1), ("mumps", 1), ("mumps", CORES), ("boomeramg", CORES)]


def run(command, threads):
    """What the command printed as `key value` lines, and its wall time and peak memory."""
    environment = {
        **os.environ,
        "OMP_NUM_THREADS": str(threads),
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    }
    start = time.perf_counter()
    process = subprocess.Popen(
        map(str, command), stdout=subprocess.PIPE, text=True, env=environment
    )
    lines = [line.split() for line in process.stdout]
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    whole = {"seconds": time.perf_counter() - start, "megabytes": usage.ru_maxrss / 1024}
    return whole | {line[0]: float(line[1]) for line in lines if len(line) == 2}


def run_polywg(program, case, *extra):
    return run([program, FOLDER / "poisson.lua", *case, *extra], CORES)


def run_peer(case, setup):
    (cells, n, k, jitter), (solver, ranks) = case, setup
    launcher = ["mpirun", "--use-hwthread-cpus", "-n", ranks] if ranks > 1 else []
    script = [sys.executable, "-B", FOLDER / "dolfinx_poisson.py"]
    return run([*launcher, *script, cells, n, k + 2, jitter, solver], CORES // ranks)


def report(name, runs, errors):
    seconds, megabytes = (median(one[key] for one in runs) for key in ("seconds", "megabytes"))
    print(
        f"  {name:8} {seconds:6.2f} s {megabytes:6.0f} MiB   "
        f"l2 error {errors['l2']:.2e}, gradient error {errors['gradient']:.2e}"
    )


def report_stages(runs):
    stages = ("assemble", "load", "analyse", "factor", "solve")
    times = ", ".join(f"{stage} {median(one[stage] for one in runs):.2f}" for stage in stages)
    print(f"  {runs[0]['unknowns']:.0f} unknowns; seconds: {times}")


def compare(program, case):
    trials = {setup: run_peer(case, setup)["seconds"] for setup in dict.fromkeys(PEER_SETUPS)}
    best = min(trials, key=trials.get)
    for (solver, ranks), seconds in trials.items():
        print(f"  DOLFINx with {solver} on {ranks} rank(s): {seconds:.2f} s")
    pairs = [(run_polywg(program, case), run_peer(case, best)) for _ in range(PAIRS)]
    ours, theirs = zip(*pairs)
    ratios = [peer["seconds"] / own["seconds"] for own, peer in pairs]
    report("polywg", ours, run_polywg(program, case, "errors"))
    report("DOLFINx", theirs, theirs[0])
    report_stages(ours)
    print(
        f"  polywg is {median(ratios):.2f} times as fast ({min(ratios):.2f} to {max(ratios):.2f})"
    )


def main(program, *names):
    sys.stdout.reconfigure(line_buffering=True)
    for name in names or CASES:
        if name not in CASES:
            sys.exit(f"there is no case {name}; the cases are {', '.join(CASES)}")
        cells, n, k, _ = case = CASES[name]
        print(f"Case {name}: {cells} cells, n = {n}, k = {k}, on {CORES} cores")
        if cells == "wedge":
            runs = [run_polywg(program, case)]
            report("polywg", runs, run_polywg(program, case, "errors"))
            report_stages(runs)
        else:
            compare(program, case)


main(*sys.argv[1:])
