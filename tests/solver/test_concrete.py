"""Both concrete laws at one point: strengths, tangents, objectivity and continuity."""

import dataclasses

import numpy as np
import pytest
from scipy.stats import special_ortho_group
from solver.specimens import C30, MODELS, Point, concrete_law

from fem.elements import VOIGT
from materials.rotating_crack import State

pytestmark = pytest.mark.parametrize("dim", [2, 3])
BOTH_MODELS = pytest.mark.parametrize("model", MODELS)


def fresh(model, dim):
    return Point(concrete_law(model, dim), dim)


def voigt(tensor, shear=2):
    """`shear` is 2 for a strain and 1 for a stress."""
    return np.array([tensor[i, j] * (1 if i == j else shear) for i, j in VOIGT[len(tensor)]])


def tensor(stress, dim):
    out = np.empty((dim, dim))
    for value, (i, j) in zip(stress, VOIGT[dim], strict=True):
        out[i, j] = out[j, i] = value
    return out


def histories(dim, count=60):
    """Paths of three strain tensors, from elastic to crushed, that turn and partly unload."""
    rng = np.random.default_rng(dim)
    for size in np.geomspace(3e-5, 3e-3, count):
        path = np.cumsum(rng.normal(0, size / 2, (3, dim, dim)), axis=0)
        yield (path + path.transpose(0, 2, 1)) / 2 - size / 2 * np.eye(dim)


@BOTH_MODELS
def test_uniaxial_strengths(model, dim):
    shortenings = np.linspace(0, 2 * C30.ec1, 81)[1:]
    stress = -fresh(model, dim).follow(-shortenings)[:, 1]
    assert stress[0] == pytest.approx(C30.E * shortenings[0], rel=1e-6)
    # Poisson's expansion counts towards the strain that weakens a rotating crack's strut.
    expansion = 0 if model == "cdp" else 250 * C30.nu * C30.ec1
    assert stress.max() == pytest.approx(C30.fc / (1 + expansion), rel=0.005)
    assert shortenings[stress.argmax()] == pytest.approx(C30.ec1, rel=0.12)
    stress = fresh(model, dim).follow(np.arange(1, 21) / 10 * C30.ft / C30.E)[:, 1]
    assert stress.max() == pytest.approx(C30.ft, rel=1e-4)


@BOTH_MODELS
def test_biaxial_strength(model, dim):
    stress = fresh(model, dim).follow(np.linspace(0, -0.004, 201)[1:], loaded=2)[:, 1]
    assert -stress.min() == pytest.approx(1.16 * C30.fc, rel=0.005)


@BOTH_MODELS
def test_the_tangent_is_the_slope_of_the_stress(model, dim):
    softening = 0
    for *past, now in histories(dim):
        point, strain = fresh(model, dim), voigt(now)
        for each in past:
            point.move(voigt(each))
        if model == "rotating-crack":  # its tangent holds the crack bands and the averaged strain
            point.move(0.97 * strain)
            State(*point.state).spread[:] = 1.1 * np.abs(strain).sum()
        nudges = 1e-9 * np.eye(len(strain))
        slopes = [(point.stress(strain + d) - point.stress(strain - d)) / 2e-9 for d in nudges]
        tangent = point.tangent(strain)
        np.testing.assert_allclose(tangent, np.transpose(slopes), atol=2e-4 * C30.E)
        softening += np.linalg.eigvalsh(tangent + tangent.T)[0] < 0
        stand_in = point.tangent(strain, definite=True)
        np.testing.assert_allclose(stand_in, stand_in.T, atol=1e-9 * C30.E)
        assert np.linalg.eigvalsh(stand_in)[0] > 0
    assert softening >= 5


@BOTH_MODELS
def test_a_rotated_history_gives_the_rotated_stress(model, dim):
    # The crack band belongs to the cell, and the averaged strain to the elevation: the cell turns
    # with the strain, about z.
    for seed, path in enumerate(histories(dim, 20)):
        R, turned = np.eye(dim), dim if model == "cdp" else 2
        R[:turned, :turned] = special_ortho_group.rvs(turned, random_state=seed)
        law = concrete_law(model, dim)
        if model == "rotating-crack":
            law.sites["edges"] = law.sites["edges"] @ R[:2, :2].T
            law = dataclasses.replace(law)
        plain, rotated = fresh(model, dim), Point(law, dim)
        for strain in path:
            expected = voigt(R @ tensor(plain.move(voigt(strain)), dim) @ R.T, shear=1)
            np.testing.assert_allclose(rotated.move(voigt(R @ strain @ R.T)), expected, atol=1e-5)


@pytest.mark.parametrize("past", [(1e-3, 0, 0), (1e-3, -4e-3, 2e-4), (-3e-3, -1e-3, 0)])
@pytest.mark.parametrize("level", [-5e-3, -1e-3, 5e-5, 5e-4, 1.5e-3])
def test_a_rotating_crack_is_continuous_where_principal_strains_change_rank(dim, past, level):
    point = fresh("rotating-crack", dim)
    point.move(voigt(np.diag(past[:dim])))
    for third in (-6e-3, 0.0, 2e-3):
        strains = (np.diag([level + gap, level - gap, third][:dim]) for gap in (1e-10, -1e-10))
        before, after = (point.stress(voigt(strain)) for strain in strains)
        np.testing.assert_allclose(before, after, atol=0.005 * C30.ft)


def test_a_rotating_crack_unloads_to_the_origin_and_weakens_the_strut_along_it(dim):
    point, opened = fresh("rotating-crack", dim), voigt(np.diag([1e-3, 0, 5e-4][:dim]))
    stress = point.move(opened)
    assert 0 < stress[0] < 0.6 * C30.ft
    np.testing.assert_allclose(point.stress(opened / 2), stress / 2, rtol=0.01, atol=1e-9)
    point.move(4 * opened)
    along = np.eye(len(opened))[1]
    strut = [point.move(4 * opened - e * along)[1] for e in np.linspace(0, 3e-3, 61)]
    assert -min(strut) == pytest.approx(C30.fc / (1 + 250 * 4e-3), rel=0.01)


def test_cdp_reports_no_crushing_in_tension(dim):
    for strains in np.random.default_rng(0).uniform(4e-5, 5e-5, (100, dim)):
        point, strains[0] = fresh("cdp", dim), 3 * strains[0]
        assert point.move(voigt(np.diag(strains)))[:dim].min() > 0
        assert point.law.crack_width(point.state).min() > 0
        assert not point.law.crushing(point.state).any()
