"""Following the load path: constant actions first, then displacement control."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fem.balance import Balance, Flexibility, Iterate
from fem.descent import Descent
from fem.newton import Newton, damped_newton
from fem.structure import Structure

CUTS = 5  # how often a step may be halved
CONSTANT_STEPS = 4


class Step(NamedTuple):
    """A converged state. The blocks of the structure hold its strains, stresses and state."""

    travel: float  # pattern . u, from the start of displacement control
    point: Iterate
    evaluations: int


class LostEquilibrium(RuntimeError):
    """No equilibrium was found, even with the shortest step."""


class Path:
    """The converged history of a structure. Vectors are in equation order."""

    def __init__(self, structure: Structure, tolerance: float) -> None:
        self.structure, self.tolerance = structure, tolerance
        self.u, self.constant = np.zeros(structure.size), np.zeros(structure.size)
        self._scale = 1e-6
        self._restart()

    def hold(
        self,
        forces: np.ndarray,
        imposed: np.ndarray,
        scale: float,
        ramp: Callable[[float], None] = lambda share: None,
    ) -> Step:
        """Add forces, and moves of the fixed dofs, that then stay. `scale` is their size.

        `ramp` is told what share of them acts, so that it can raise a prestrain with them.
        """
        self._restart()
        self._scale = max(self._scale, scale)
        free, done, size, evaluations = self.structure.free, 0.0, 1 / CONSTANT_STEPS, 0
        while done < 1:
            size = min(size, 1 - done)
            ramp(done + size)
            u = self.u.copy()
            u[free:] += size * imposed[free:]
            balance = Balance(self.structure, self.constant + size * forces, None, self._scale)
            point = self._solve(balance, u)
            evaluations += balance.evaluations
            if point is None:
                size = _halve(size, 1 / CONSTANT_STEPS)
            else:
                self.constant, done, reached = balance.constant, done + size, point
        return Step(0.0, reached, evaluations)

    def push(self, pattern: np.ndarray, step_at: Callable[[float], float]) -> Iterator[Step]:
        """Raise `pattern . u` without end, by `step_at(travel)` or less at a time."""
        self._restart()
        rate = self._first_rate(pattern)
        travel, size = 0.0, step_at(0.0) / 4
        while True:
            balance = Balance(self.structure, self.constant, pattern, self._scale)
            start = self.u
            point = self._solve(balance, start + size * rate)
            if point is None:
                size = _halve(size, step_at(travel))
                continue
            rate, travel = (point.u - start) / size, travel + size
            self._scale = max(self._scale, point.factor)
            yield Step(travel, point, balance.evaluations)
            size = min(1.5 * size, step_at(travel))

    def _restart(self) -> None:
        self._newton, self._descent = Newton(), Descent(self.structure.free)

    def _first_rate(self, pattern: np.ndarray) -> np.ndarray:
        balance = Balance(self.structure, self.constant, pattern, self._scale)
        balance.at(self.u)
        if (matrix := self.structure.factorise(True)) is None:
            raise LostEquilibrium("the stiffness is singular")
        rate = np.zeros(self.structure.size)
        rate[: self.structure.free] = Flexibility(matrix, balance).shape
        return rate

    def _solve(self, balance: Balance, guess: np.ndarray) -> Iterate | None:
        """Equilibrium from a guess, committed; or None, with nothing changed."""
        point = balance.at(guess)
        if self.structure.suits_newton:
            point = self._newton(balance, point, self.tolerance)
        point = self._descent(balance, point, self.tolerance)
        if not point.error <= self.tolerance and self.structure.suits_newton:
            point = damped_newton(balance, balance.at(guess), self.tolerance)
        if not point.error <= self.tolerance:
            return None
        self.structure.commit()
        self.u = point.u
        return point


def _halve(size: float, full: float) -> float:
    if size < full / 2**CUTS:
        raise LostEquilibrium("no equilibrium was found, even with the shortest step")
    return size / 2
