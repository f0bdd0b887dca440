"""What the elements ask of a material."""

from typing import Protocol

import numpy as np


class Material(Protocol):
    """A law for many points at once."""

    def initial_state(self, points: int) -> np.ndarray:
        """The virgin state of so many points."""

    def stress(self, strain: np.ndarray, old: np.ndarray, new: np.ndarray, out: np.ndarray) -> None:
        """Write the stress to `out`, and the state that goes with it to `new`."""

    def tangent(
        self, strain: np.ndarray, old: np.ndarray, new: np.ndarray, definite: bool
    ) -> np.ndarray:
        """The consistent tangent at the last `stress`, or a positive definite stand-in for it.

        The next call may overwrite it.
        """


class Continuum(Material, Protocol):
    """A law for solid cells."""

    # Plastic flow locks fully integrated hexes unless their volumetric strain is averaged.
    needs_b_bar: bool

    def crack_width(self, state: np.ndarray) -> np.ndarray:
        """The cracking strain times the crack band, at each point."""

    def crushing(self, state: np.ndarray) -> np.ndarray:
        """The shortening over that at the peak stress, at each point."""


class MaterialError(ValueError):
    """The values do not make a law. The message starts with the name of the one to change."""
