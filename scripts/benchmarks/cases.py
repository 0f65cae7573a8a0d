"""Runs the cases of scripts/bench: cases.py [CASE...]"""

import sys
import tempfile
from functools import partial

import peers
from measure import CORES, alternate, dgemm_rate, middle, polywg, ratio

# Cells, n, degree k, and how far vertices move.
A, B = ("triangle", 256, 1, 0.1), ("triangle", 128, 3, 0.1)
C, F = ("tetrahedron", 16, 1, 0.1), ("wedge", 32, 1, 0.1)
G, H = (2, 100000), (3, 5000)
STAGES = ("assemble", "load", "analyse", "factor", "solve")

poisson = partial(polywg, "poisson.lua")


def report(name, runs, errors=None):
    line = f"  {name:44} {middle(runs):6.2f} s {middle(runs, 'megabytes'):6.0f} MiB"
    if errors:
        line += f"   l2 error {errors['l2']:.2e}, gradient error {errors['gradient']:.2e}"
    print(line)


def report_stages(runs):
    times = ", ".join(f"{stage} {middle(runs, stage):.2f}" for stage in STAGES)
    print(
        f"    {runs[0]['unknowns']:.0f} unknowns, {runs[0]['iterations']:.0f} iterations; {times}"
    )


def beside_elements(grid):
    """Whole solves, beside continuous elements of degree k + 2."""
    cells, n, k, jitter = grid
    chosen = dict(
        best((cells, n, k + 2, jitter)) for best in (peers.best_dolfinx, peers.best_ngsolve)
    )
    ours, *theirs = alternate(partial(poisson, *grid), *chosen.values())
    report("polywg", ours, poisson(*grid, "errors"))
    report_stages(ours)
    for name, runs in zip(chosen, theirs):
        report(name, runs, runs[0])
        memory = middle(ours, "megabytes") / middle(runs, "megabytes")
        print(f"    polywg is {ratio(runs, ours)} times as fast, in {memory:.0%} of the memory")


def face_solve(grid, solver):
    """From the assembled matrix to the refined solution. An expression as the source keeps the
    stages from running side by side."""
    result = poisson(*grid, f"solver={solver}", "expression")
    return result | {"seconds": result["analyse"] + result["factor"] + result["solve"]}


def report_rate(runs, dgemm):
    rate = runs[0]["operations"] / middle(runs, "factor") / 1e9
    print(
        f"    {runs[0]['operations'] / 1e9:.1f} GFlop at {rate:.1f} GFlop/s, "
        f"{rate / dgemm:.0%} of dgemm's {dgemm:.1f}"
    )


def beside_cholmod(grid, solver, orderings, thread_counts):
    with tempfile.TemporaryDirectory() as folder:
        matrix = f"{folder}/faces.mtx"
        poisson(*grid, f"matrix={matrix}")
        name, runner = peers.best_cholmod(matrix, orderings, thread_counts)
        ours, theirs, rates = alternate(
            partial(face_solve, grid, solver), runner, lambda: {"rate": dgemm_rate()}
        )
    report(f"polywg, {solver}", ours)
    report_stages(ours)
    if solver == "direct":
        report_rate(ours, middle(rates, "rate"))
    report(name, theirs)
    report_rate(theirs, middle(rates, "rate"))
    print(f"    polywg is {ratio(theirs, ours)} times as fast")


def largest_case():
    beside_cholmod(F, "cg", ["metis"], [CORES])
    whole, direct = poisson(*F), face_solve(F, "direct")
    report("polywg, the whole process", [whole], poisson(*F, "errors"))
    report("the same on unmoved wedges", [poisson(*F[:3], 0)], poisson(*F[:3], 0, "errors"))
    report("polywg, direct (one run)", [direct])
    report_stages([direct])
    report_rate([direct], dgemm_rate())


def elements(cells):
    runs, rates = alternate(partial(polywg, "elements.lua", *cells), lambda: {"rate": dgemm_rate()})
    each = sorted(1e6 * one["assemble"] / one["cells"] for one in runs)
    typical, rate = each[len(each) // 2], middle(rates, "rate")
    print(
        f"  {typical:.1f} microseconds a cell ({each[0]:.1f} to {each[-1]:.1f}); dgemm runs at "
        f"{rate:.1f} GFlop/s, so {typical * rate / 70:.1f} at 70"
    )


def congruent_cells():
    shared, moved = alternate(
        *(partial(poisson, "quadrilateral", 256, 1, jitter) for jitter in (0, 0.05))
    )
    print(f"  squares assemble {ratio(moved, shared, 'assemble')} times as fast as moved ones")


def threads():
    for name, key, script, words in (
        ("A", "seconds", "poisson.lua", A),
        ("C", "seconds", "poisson.lua", C),
        ("G", "assemble", "elements.lua", G),
    ):
        one, two = alternate(*(partial(polywg, script, *words, threads=t) for t in (1, 2)))
        print(f"  {name}: two threads are {ratio(one, two, key)} times as fast as one")


def growth():
    """On one thread, where Lua's processor clock times the stages outside a solve."""
    for cells, sizes, solver in (
        ("triangle", (162, 512), "direct"),
        ("tetrahedron", (13, 28), "cg"),
    ):
        words = [1, 0.1, f"solver={solver}", "expression", "errors", "write"]
        with tempfile.TemporaryDirectory() as folder:
            small, large = alternate(
                *(partial(poisson, cells, n, *words, threads=1, folder=folder) for n in sizes)
            )
        keys = ["mesh", *STAGES, "measure", "write", "megabytes"]
        keys += ["operations" if solver == "direct" else "iterations"]
        factors = (f"{key} {middle(large, key) / middle(small, key):.1f}" for key in keys)
        print(f"  {cells}, {solver}, ten times the cells: {', '.join(factors)}")


def first_example():
    with tempfile.TemporaryDirectory() as folder:
        runs = [polywg("../../examples/poisson.lua", folder=folder) for _ in range(101)]
    times = sorted(1000 * one["seconds"] for one in runs)
    print(f"  {times[50]:.1f} ms (quartiles {times[25]:.1f} and {times[75]:.1f})")


BOTH = sorted({1, CORES})
CASES = {
    "A": ("256^2 x 2 triangles, k = 1", partial(beside_elements, A)),
    "B": ("128^2 x 2 triangles, k = 3", partial(beside_elements, B)),
    "C": ("16^3 x 6 tetrahedra, k = 1", partial(beside_elements, C)),
    "D": (
        "A's face system",
        partial(beside_cholmod, A, "direct", ["amd", "metis", "nesdis"], BOTH),
    ),
    "E": ("C's face system", partial(beside_cholmod, C, "direct", ["metis", "nesdis"], [CORES])),
    "F": ("32^3 x 2 wedges, k = 1", largest_case),
    "G": ("assembly on 100,000 Voronoi polygons, k = 1", partial(elements, G)),
    "H": ("assembly on 5,000 Voronoi polyhedra, k = 1", partial(elements, H)),
    "congruent": ("cells that share elements", congruent_cells),
    "threads": ("two threads beside one", threads),
    "growth": ("the factor in time for each stage, and in memory", growth),
    "start": ("examples/poisson.lua, from process start to written file", first_example),
}


def main(*names):
    sys.stdout.reconfigure(line_buffering=True)
    for name in set(names) - set(CASES):
        sys.exit(f"there is no case {name}; the cases are {', '.join(CASES)}")
    for name in names or CASES:
        title, case = CASES[name]
        print(f"{name}: {title}, on {CORES} cores")
        case()


main(*sys.argv[1:])
