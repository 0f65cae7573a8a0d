"""NGSolve's side of a case: ngsolve_poisson.py CELLS N DEGREE JITTER SOLVER TOLERANCE

It is timed from mesh to solution, with static condensation, on all threads.
"""

import itertools
import os
import resource
import sys
import time

import netgen.meshing
import ngsolve as ng
import numpy as np
from jitter import move_inner_points


def grid_simplices(dim, n):
    """Each cube's simplices are the paths along its edges from one corner to the opposite one."""
    numbers = np.arange((n + 1) ** dim, dtype=np.int32).reshape([n + 1] * dim)
    if dim == 2:
        numbers = numbers[::-1]  # the diagonal from lower right to upper left

    def corner(axes):
        return numbers[tuple(slice(a in axes, n + (a in axes)) for a in range(dim))].ravel()

    paths = itertools.permutations(range(dim))
    corners = [[corner(path[:step]) for step in range(dim + 1)] for path in paths]
    return np.array(corners).transpose(2, 0, 1).reshape(-1, dim + 1)


def boundary_sides(points, simplices):
    sides = []
    for on_wall in np.hstack([points == 0, points == 1]).T:
        touching = simplices[on_wall[simplices].sum(axis=1) == points.shape[1]]
        sides.append(touching[on_wall[touching]].reshape(-1, points.shape[1]))
    return np.vstack(sides)


def moved_grid(dim, n, jitter):
    points = np.indices([n + 1] * dim).reshape(dim, -1).T / n
    simplices = grid_simplices(dim, n)
    sides = boundary_sides(points, simplices)
    move_inner_points(points, n, jitter)
    grid = netgen.meshing.Mesh(dim=dim)
    grid.AddPoints(np.ascontiguousarray(points))
    for name, own_dim, elements in (("inside", dim, simplices), ("wall", dim - 1, sides)):
        region = grid.AddRegion(name, dim=own_dim)
        grid.AddElements(dim=own_dim, index=region, data=np.ascontiguousarray(elements), base=0)
    return ng.Mesh(grid)


def assemble_inverse(form, solver, tolerance):
    if solver in ("sparsecholesky", "pardiso"):
        form.Assemble()
        return form.mat.Inverse(form.space.FreeDofs(coupling=True), inverse=solver)
    kind, _, coarse = solver.partition("+")
    preconditioner = ng.Preconditioner(form, kind, **({"coarsetype": coarse} if coarse else {}))
    form.Assemble()
    return ng.CGSolver(form.mat, preconditioner.mat, tol=tolerance, maxiter=10000)


def solve(dim, n, degree, jitter, solver, tolerance):
    start = time.perf_counter()
    grid = moved_grid(dim, n, jitter)
    space = ng.H1(grid, order=degree, dirichlet="wall")
    u, v = space.TnT()
    exact = np.prod([ng.sin(np.pi * x) for x in (ng.x, ng.y, ng.z)[:dim]])
    form = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx, condense=True, symmetric=True)
    inverse = assemble_inverse(form, solver, tolerance)
    load = ng.LinearForm(dim * np.pi**2 * exact * v * ng.dx).Assemble().vec
    load.data += form.harmonic_extension_trans * load
    solution = ng.GridFunction(space)
    solution.vec.data = inverse * load
    solution.vec.data += form.harmonic_extension * solution.vec
    solution.vec.data += form.inner_solve * load
    return time.perf_counter() - start, solution, exact


def main(cells, n, degree, jitter, solver, tolerance):
    dim, degree = 2 if cells == "triangle" else 3, int(degree)
    ng.ngsglobals.msg_level = 0
    ng.SetNumThreads(int(os.environ["OMP_NUM_THREADS"]))
    with ng.TaskManager():
        solve(
            dim, 4, degree, float(jitter), solver, float(tolerance)
        )  # loads what it loads on first use
        seconds, solution, exact = solve(
            dim, int(n), degree, float(jitter), solver, float(tolerance)
        )
        print("seconds", seconds)
        print("megabytes", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
        gradient = ng.CF(tuple(exact.Diff(x) for x in (ng.x, ng.y, ng.z)[:dim]))
        for key, error in (("l2", solution - exact), ("gradient", ng.grad(solution) - gradient)):
            print(
                key, ng.Integrate(error * error, solution.space.mesh, order=2 * degree + 4) ** 0.5
            )


main(*sys.argv[1:])
