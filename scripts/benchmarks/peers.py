"""Finds the fastest set-up of each peer. A peer is a name and a function that runs it once."""

import math
import sys
from functools import partial

from measure import BUILD, CORES, FOLDER, run

# An iteration may stop as soon as its gradient error is this close to the converged one.
ACCURACY = 1.01
CONVERGED = 1e-13


def dolfinx(grid, solver, ranks, tolerance):
    launcher = ["mpirun", "--use-hwthread-cpus", "-n", ranks] if ranks > 1 else []
    script = [sys.executable, "-B", FOLDER / "dolfinx_poisson.py"]
    return run(*launcher, *script, *grid, solver, tolerance, threads=CORES // ranks)


def ngsolve(grid, solver, tolerance):
    python = BUILD / "bench/python/bin/python"
    return run(python, "-B", FOLDER / "ngsolve_poisson.py", *grid, solver, tolerance)


def trial(name, runner):
    result = runner()
    print(f"    {name}: {result['seconds']:.2f} s, gradient error {result['gradient']:.3e}")
    return result | {"name": name, "runner": runner}


def fastest(direct, iterative):
    """Each iterative solver gets the loosest power of ten as its tolerance that keeps the error."""
    trials = [trial(name, partial(runner, CONVERGED)) for name, runner in direct.items()]
    best = min(trials, key=lambda one: one["seconds"])
    least_error = min(one["gradient"] for one in trials)
    for name, runner in iterative.items():
        for power in range(math.ceil(math.log10(least_error)), -15, -1):
            one = trial(f"{name} to 1e{power}", partial(runner, 10.0**power))
            if one["seconds"] >= best["seconds"]:
                break
            if one["gradient"] <= ACCURACY * least_error:
                best = one
                break
    for name, runner in iterative.items():
        if best["name"].startswith(f"{name} to"):
            trial(f"{name} to {CONVERGED:.0e}, as polywg goes", partial(runner, CONVERGED))
    return best["name"], best["runner"]


def best_dolfinx(grid):
    def setups(*pairs):
        return {
            f"DOLFINx, {solver} on {ranks} rank(s)": partial(dolfinx, grid, solver, ranks)
            for solver, ranks in pairs
        }

    direct = setups(("cholmod", 1), ("mumps", 1), ("mumps", CORES))
    return fastest(direct, setups(("jacobi", CORES), ("boomeramg", CORES)))


def best_ngsolve(grid):
    def setups(*solvers):
        return {f"NGSolve, {solver}": partial(ngsolve, grid, solver) for solver in solvers}

    return fastest(setups("sparsecholesky", "pardiso"), setups("bddc", "bddc+h1amg", "local"))


def cholmod(matrix, ordering, threads):
    return run(BUILD / "bench/cholmod", matrix, ordering, threads=threads)


def best_cholmod(matrix, orderings, thread_counts):
    runners = {
        f"CHOLMOD, {ordering} on {threads} thread(s)": partial(cholmod, matrix, ordering, threads)
        for ordering in orderings
        for threads in thread_counts
    }
    seconds = {name: runner()["seconds"] for name, runner in runners.items() if len(runners) > 1}
    for name, taken in seconds.items():
        print(f"    {name}: {taken:.2f} s")
    name = min(runners, key=lambda name: seconds.get(name, 0))
    return name, runners[name]
