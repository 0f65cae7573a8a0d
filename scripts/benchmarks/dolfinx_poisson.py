"""DOLFINx's side of a case: dolfinx_poisson.py CELLS N DEGREE JITTER SOLVER TOLERANCE

It is timed from mesh to solution, less the compilation of its forms.
"""

import logging
import resource
import sys
import time

import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from jitter import move_inner_points
from mpi4py import MPI
from petsc4py import PETSc

WORLD = MPI.COMM_WORLD
logging.disable(logging.INFO)  # the commands that compile its forms


def moved_grid(cells, n, jitter):
    unshared = mesh.GhostMode.none
    if cells == "triangle":
        grid = mesh.create_unit_square(
            WORLD, n, n, ghost_mode=unshared, diagonal=mesh.DiagonalType.left
        )
    else:
        grid = mesh.create_unit_cube(WORLD, n, n, n, ghost_mode=unshared)
    move_inner_points(grid.geometry.x[:, : grid.geometry.dim], n, jitter)
    return grid


def make_solver(name, tolerance, matrix):
    solver = PETSc.KSP().create(WORLD)
    solver.setOperators(matrix)
    matrix.setOption(PETSc.Mat.Option.SPD, True)
    if name in ("boomeramg", "jacobi"):
        solver.setType("cg")
        solver.setTolerances(rtol=tolerance)
        solver.getPC().setType("hypre" if name == "boomeramg" else name)
    else:
        solver.setType("preonly")
        solver.getPC().setType("cholesky")
        solver.getPC().setFactorSolverType(name)
    return solver


def solve(cells, n, degree, jitter, solver_name, tolerance):
    WORLD.barrier()
    start = time.perf_counter()
    grid = moved_grid(cells, n, jitter)
    dim = grid.geometry.dim
    space = fem.FunctionSpace(grid, ("Lagrange", degree))
    grid.topology.create_connectivity(dim - 1, dim)
    held = fem.locate_dofs_topological(space, dim - 1, mesh.exterior_facet_indices(grid.topology))
    conditions = [fem.dirichletbc(PETSc.ScalarType(0), held, space)]

    paused = time.perf_counter()
    u, v, x = ufl.TrialFunction(space), ufl.TestFunction(space), ufl.SpatialCoordinate(grid)
    exact = np.prod([ufl.sin(np.pi * x[axis]) for axis in range(dim)])
    tuned = {"jit_params": {"cffi_extra_compile_args": ["-O3", "-march=native"]}}
    left = fem.form(ufl.inner(ufl.grad(u), ufl.grad(v)) * ufl.dx, **tuned)
    right = fem.form(dim * np.pi**2 * exact * v * ufl.dx(degree=2 * degree), **tuned)
    WORLD.barrier()
    start += time.perf_counter() - paused

    matrix = petsc.assemble_matrix(left, bcs=conditions)
    matrix.assemble()
    load = petsc.assemble_vector(right)
    load.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
    petsc.set_bc(load, conditions)
    solution = fem.Function(space)
    make_solver(solver_name, tolerance, matrix).solve(load, solution.vector)
    solution.x.scatter_forward()
    WORLD.barrier()
    return time.perf_counter() - start, solution - exact


def norm(field, degree):
    square = fem.assemble_scalar(fem.form(ufl.inner(field, field) * ufl.dx(degree=2 * degree + 4)))
    return abs(WORLD.allreduce(square)) ** 0.5


def main(cells, n, degree, jitter, solver_name, tolerance):
    settings = int(degree), float(jitter), solver_name, float(tolerance)
    solve(cells, 4, *settings)  # loads what it loads on first use
    seconds, error = solve(cells, int(n), *settings)
    results = {
        "seconds": seconds,
        "megabytes": WORLD.allreduce(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss) / 1024,
        "l2": norm(error, int(degree)),
        "gradient": norm(ufl.grad(error), int(degree)),
    }
    if WORLD.rank == 0:
        for key, value in results.items():
            print(key, value)


main(*sys.argv[1:])
