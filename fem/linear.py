"""The linear solvers, and the choice between them."""

from importlib.util import find_spec
from typing import Protocol

import numpy as np

from fem.band import Band, bandwidth

# The tangent is not symmetric, and takes twice the work and the memory of its stand-in. Beyond
# this many entries in the band, Newton-Raphson costs more than it saves.
LU_UP_TO = 1_000_000
# The band's work grows faster with its width than PARDISO's. It still leads at the widths of
# `benchmarks/solvers.py`, so this limit is extrapolated.
PARDISO_FROM = 2000


class Factorisation(Protocol):
    """A matrix with a fixed pattern: clear, add, factorise, solve."""

    cost: int  # of assembling and factorising, in iterations that reuse the factor

    def clear(self) -> None:
        """Start a new matrix. The factors of the last one are lost."""

    def add(self, equations: np.ndarray, matrices: np.ndarray) -> None:
        """Add the matrices of elements. Equations beyond the size of the matrix are left out."""

    def factorise(self) -> bool:
        """Factorise the sum. False if that is not possible."""

    def solve(self, right: np.ndarray) -> np.ndarray:
        """The solution for one right-hand side."""


def solver(reach: np.ndarray, elements: list[np.ndarray], definite: bool) -> Factorisation:
    """The fastest solver at hand for a matrix of these elements' equations."""
    if definite and bandwidth(reach) >= PARDISO_FROM and find_spec("pypardiso"):
        from fem.pardiso import Pardiso

        return Pardiso(len(reach), elements)
    return Band(reach, definite)
