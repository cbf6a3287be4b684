"""Fits a four-bar to a timed path by SciPy's differential evolution, with a vectorised objective.

Arguments: the bound, then x and y of each point, at even steps of one turn. Prints seconds and error.
"""

import sys
import time

import numpy as np
from scipy.optimize import differential_evolution

bound, *numbers = map(float, sys.argv[1:])
path = (np.array(numbers[::2]) + 1j * np.array(numbers[1::2]))[:, None]
angles = 2 * np.pi * np.arange(len(path))[:, None] / len(path)


def error(design):
    a, b, c, d, along, across, x, y, tilt, start, side = design
    crank = a * np.exp(1j * (start + angles))
    diagonal = d - crank
    cosine = (b * b + abs(diagonal) ** 2 - c * c) / (2 * b * abs(diagonal))
    coupler = diagonal / abs(diagonal) * np.exp(1j * np.sign(side) * np.arccos(np.clip(cosine, -1, 1)))
    point = x + 1j * y + np.exp(1j * tilt) * (crank + (along + 1j * across) * coupler)
    jam = np.maximum(abs(b - c) - abs(a - d), 0) + np.maximum(a + d - b - c, 0)
    return (abs(point - path) ** 2).sum(axis=0) + 1e3 * jam


box = [(0.01, bound)] * 4 + [(-bound, bound)] * 4 + [(0, 2 * np.pi)] * 2 + [(-1, 1)]
begun = time.process_time()
best = differential_evolution(error, box, seed=1, maxiter=2000, tol=0, polish=False, vectorized=True, updating="deferred")
print(time.process_time() - begun, best.fun)
