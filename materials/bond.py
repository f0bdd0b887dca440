"""Bond of ribbed bars: the pull-out law of the fib Model Code 2010, 6.1.1. Strain here is slip."""

import math
from dataclasses import dataclass

import numpy as np

# The bond stress rises to `peak` at s1, stays until s2, and falls to the friction at s3.
PROPERTIES = np.dtype([("peak", "f8"), ("s1", "f8"), ("s2", "f8"), ("s3", "f8")])
ALPHA = 0.4
FRICTION = 0.4  # of the peak
# The power law starts with an infinite slope: a straight line stands in, up to this share of s1.
LINEAR_UP_TO = 0.01
# s3 is the clear distance between ribs. It is taken as this share of the diameter, or 1.5 s2.
RIB_SPACING = 0.6
_CONDITIONS = {"good": (2.5, 1.0, 2.0), "poor": (1.25, 1.8, 3.6)}  # peak / sqrt(fc), s1, s2


def model_code(condition: str, fc: float, diameter: float) -> tuple[float, float, float, float]:
    """A record of PROPERTIES for "good" or "poor" bond conditions."""
    factor, s1, s2 = _CONDITIONS[condition]
    return factor * math.sqrt(fc), s1, s2, max(RIB_SPACING * diameter, 1.5 * s2)


@dataclass
class Bond:
    """Bond points, each with its own record. The state is the largest slip; unloading is secant."""

    properties: np.ndarray

    def initial_state(self, points: int) -> np.ndarray:
        return np.broadcast_to(LINEAR_UP_TO * self.properties["s1"], points).copy()

    def stress(self, strain: np.ndarray, old: np.ndarray, new: np.ndarray, out: np.ndarray) -> None:
        np.maximum(old, np.abs(strain), out=new)
        np.multiply(self._secant(new), strain, out=out)

    def tangent(
        self, strain: np.ndarray, old: np.ndarray, new: np.ndarray, definite: bool
    ) -> np.ndarray:
        p, secant = self.properties, self._secant(new)
        if definite:
            return secant
        falling = -(1 - FRICTION) * p["peak"] / (p["s3"] - p["s2"])
        branches = [new == old, new < p["s1"], (new > p["s2"]) & (new < p["s3"])]
        return np.select(branches, [secant, ALPHA * secant, falling])

    def _secant(self, slip: np.ndarray) -> np.ndarray:
        p = self.properties
        risen = np.minimum(slip / p["s1"], 1.0) ** ALPHA
        fallen = np.clip((slip - p["s2"]) / (p["s3"] - p["s2"]), 0.0, 1.0)
        return np.asarray(p["peak"] * (risen - (1 - FRICTION) * fallen) / slip)
