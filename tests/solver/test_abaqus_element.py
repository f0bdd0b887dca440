"""`cdp` against one element in Abaqus, under monotonic uniaxial stress.

The input and the results are from the public output of experiment T026 in the GitHub repository
g2066203208-beep/voxel-frontier. Strains are in millionths.
"""

import numpy as np
import pytest
from solver.specimens import C30, Point

from materials import hardening
from materials.cdp import PLASTIC, DamagedPlasticity, Plasticity

E = 36_500.0
# Stress, inelastic or cracking strain, damage.
COMPRESSION = (
    (30.8054, 37.46, 40.6679, 41.5, 40.7435, 38.9623, 36.5615, 28.0955, 19.1066, 3.78729),
    (0, 227.671, 455.342, 683.014, 910.685, 1138.36, 1366.03, 2049.04, 2845.89, 5691.78),
    (0, 0, 0, 0, 0.01823, 0.06115, 0.119, 0.323, 0.5396, 0.90874),
)
TENSION = (
    (2.93, 2.344, 1.758, 1.172, 0.7325, 0.293, 0.0293),
    (0, 100, 200, 400, 600, 800, 1000),
    (0, 0.2, 0.4, 0.6, 0.75, 0.9, 0.99),
)


def table(columns):
    return hardening.from_rows("table", np.transpose(columns) * [1, 1e-6, 1], E)


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize(
    ("axial", "lateral", "stress", "damage"),
    [
        (112.0625, -24.2419, 2.709234, 0.075519),
        (161.5625, -36.9919, 2.364423, 0.193180),
        (895.8125, -226.1174, 0.175557, 0.940094),
        (-5021.25, 3558.053, -8.687511, 0.790662),
        (-5291.25, 3789.571, -6.983411, 0.831725),
    ],
)
def test_stress_lateral_strain_and_damage(dim, axial, lateral, stress, damage):
    tables = table(TENSION), table(COMPRESSION)
    law = DamagedPlasticity(C30._replace(E=E), Plasticity(30.0), *tables, np.ones(1), dim == 2)
    point = Point(law, dim)
    across, found = point.follow(np.linspace(0, axial * 1e-6, 101)[1:])[-1]
    peak = max(TENSION[0] if axial > 0 else COMPRESSION[0])
    assert found == pytest.approx(stress, abs=0.005 * peak)
    assert across * 1e6 == pytest.approx(lateral, rel=0.005)
    elastic = axial * 1e-6 - point.state[PLASTIC, 0]
    assert 1 - found / (E * elastic) == pytest.approx(damage, abs=0.005)
