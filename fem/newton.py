"""Newton-Raphson, plain and damped."""

import numpy as np

from fem.balance import Balance, Flexibility, Iterate

ITERATIONS = 8
DAMPED_ITERATIONS = 60
LONGEST_REST = 16  # steps without Newton-Raphson
FAST = 0.7  # the share of the residual that a useful iteration leaves, at most


class Newton:
    """Newton-Raphson with backtracking, for step after step, as long as it pays.

    A factorisation costs several iterations of the descent. Where one sufficed, the next step
    tries the same factors first. While cracks are running a step needs more, so Newton rests
    ever longer.
    """

    def __init__(self) -> None:
        self._flexibility: Flexibility | None = None
        self._rest, self._wait = 1, 0

    def __call__(self, balance: Balance, point: Iterate, tolerance: float) -> Iterate:
        if self._wait > 0:
            self._wait -= 1
        elif point.error > tolerance:
            before = balance.structure.factorisations
            point = self._iterate(balance, point, tolerance)
            if point.error <= tolerance and balance.structure.factorisations <= before + 1:
                self._rest = 1
            else:
                self._flexibility, self._wait = None, self._rest
                self._rest = min(2 * self._rest, LONGEST_REST)
        return point

    def _iterate(self, balance: Balance, point: Iterate, tolerance: float) -> Iterate:
        """It gives up as soon as the residual stops falling fast."""
        if self._flexibility is not None:
            direction = self._flexibility(point.residual)
            point = _backtrack(balance, point, direction, (1.0,)) or balance.at(point.u)
        for _ in range(ITERATIONS):
            if point.error <= tolerance or (matrix := balance.structure.factorise(False)) is None:
                break
            self._flexibility = Flexibility(matrix, balance)
            direction = self._flexibility(point.residual)
            if direction @ point.residual <= 0:  # uphill, towards an unstable equilibrium
                break
            if (better := _backtrack(balance, point, direction, (1.0, 0.5))) is None:
                return balance.at(point.u)
            point = better
        return point


def _backtrack(
    balance: Balance, start: Iterate, direction: np.ndarray, lengths: tuple[float, ...]
) -> Iterate | None:
    trials = (balance.moved(start, direction, length) for length in lengths)
    return next((trial for trial in trials if trial.error < FAST * start.error), None)


def damped_newton(balance: Balance, point: Iterate, tolerance: float) -> Iterate:
    """Newton-Raphson on a tangent that is mixed with its stand-in, less as the residual falls.

    This is pseudo-transient continuation. It needs no potential, so it gets through where
    non-associated flow sends the descent in circles.
    """
    damping = 1.0
    for _ in range(DAMPED_ITERATIONS):
        share = damping / (1 + damping)
        if (
            point.error <= tolerance
            or (matrix := balance.structure.factorise(False, share)) is None
        ):
            break
        trial = balance.moved(point, Flexibility(matrix, balance)(point.residual), 1.0)
        if trial.error <= 2 * point.error:
            damping, point = 0.7 * damping * min(trial.error / point.error, 1.0), trial
        else:
            damping, point = 4 * damping, balance.at(point.u)
    return point
