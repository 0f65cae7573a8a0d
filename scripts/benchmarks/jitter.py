"""Moves the inner vertices of a grid on the unit square or cube, as poisson.lua does."""

import numpy as np


def move_inner_points(points, n, jitter):
    dim = points.shape[1]
    inner = np.all(np.abs(points - 0.5) < 0.5 - 0.1 / n, axis=1)
    hashed = np.sin(n * (points[inner] @ [12.9898, 78.233, 37.719][:dim])) * 437.585453
    points[inner] += 2 * jitter / n * (np.outer(hashed, [1, 7, 49][:dim]) % 1 - 0.5)
