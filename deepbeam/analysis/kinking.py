"""Cracks offset the bars that cross them, and a kinked bar resists less thrust.

Without this, a few compression bars would carry a whole chord across a web that has split open.
"""

import numpy as np

from deepbeam.analysis import laws
from deepbeam.analysis.discretise import Discretisation
from fem.solid import Solid
from materials.averaging import Averaging
from materials.steel import Steel


class Kinking:
    """Passes the crack opening around each bar segment to its steel."""

    def __init__(self, part: Discretisation, steel: Steel, averaging: Averaging) -> None:
        self._steel, self._averaging = steel, averaging
        self._hosts = part.segments.quad
        # One crack of width w through a point gives it the averaged strain w / radius, to 2 %.
        lever = laws.CALIBRATED["kink"] * self._averaging.radius
        self._offset_per_strain = lever / laws.bar_diameters(part)

    def update(self, concrete: Solid) -> None:
        """From the concrete's converged strains, for the next step."""
        spread = np.empty(concrete.strain.shape[1])
        self._averaging.mean_stretch(concrete.strain, len(concrete.dofs), spread)
        self._steel.kink(spread[self._hosts * concrete.points] * self._offset_per_strain)
