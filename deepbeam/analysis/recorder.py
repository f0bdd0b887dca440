"""Keeping what a result needs of each converged step."""

from typing import NamedTuple

import numpy as np

from deepbeam.analysis.loading import X, node_dofs
from deepbeam.analysis.model import Model
from deepbeam.results.fields import Curve, Snapshot
from fem.path import Step
from fem.solid import Solid


class _Row(NamedTuple):
    """One row of the curve. Bars and quads are those of the part that is solved."""

    deflection_mm: float
    load_kN: float
    reactions_kN: np.ndarray
    residual: float
    iterations: int
    bar_stress: np.ndarray
    crack_width: np.ndarray


class _Frame(NamedTuple):
    """Copies of the solver's arrays, which become a snapshot only if they are still wanted."""

    step: int
    u: np.ndarray
    strain: tuple[np.ndarray, ...]  # of the concrete, then of the plates
    stress: tuple[np.ndarray, ...]
    state: np.ndarray


class Recorder:
    """The curve so far, and the fields at its start, its peak and its end."""

    def __init__(self, model: Model) -> None:
        self._model, self._part = model, model.part
        self._layers = max(1, len(model.part.z) - 1)
        self._source = model.part.mirror.segments(model.part.segments.ends)[1]
        self.rows: list[_Row] = []
        self._frames: dict[str, _Frame] = {}

    def add(self, step: Step) -> None:
        """Record the step that the model has just converged to."""
        model = self._model
        concrete, solids = model.concrete, (model.concrete, model.plates)
        width = concrete.material.crack_width(concrete.state)
        row = _Row(
            step.travel,
            step.point.factor * self._part.mirror.copies / 1000,
            model.reactions(step) / 1000,
            step.point.error,
            step.evaluations,
            (np.empty(0) if model.bars is None else model.bars.stress).astype(np.float32),
            self._by_cell(width).mean(axis=0).astype(np.float32),
        )
        frame = _Frame(
            len(self.rows),
            step.point.u,
            tuple(solid.strain.copy() for solid in solids),
            tuple(solid.stress.copy() for solid in solids),
            concrete.state.copy(),
        )
        frames = {"initial": frame, "peak": frame, **self._frames, "last": frame}
        if self.rows and row.load_kN > self.rows[frames["peak"].step].load_kN:
            frames["peak"] = frame
        # In this order an interrupt leaves no frame without its row.
        self.rows.append(row)
        self._frames = frames

    def curve(self) -> Curve:
        """The recorded steps, for the whole beam."""
        rows = self.rows[: self._frames["last"].step + 1]
        columns = {name: np.array([getattr(row, name) for row in rows]) for name in _Row._fields}
        columns["bar_stress"] = columns["bar_stress"][:, self._source]
        widths = self._with_plates(columns["crack_width"])
        columns["crack_width"] = np.tile(widths, 1 if self._part.mirror.x is None else 2)
        return Curve(**columns)

    def snapshot(self, moment: str) -> Snapshot:
        """The whole beam at the "initial", the "peak" or the "last" step."""
        frame, mirror = self._frames[moment], self._part.mirror
        law = self._model.concrete.material
        return Snapshot(
            frame.step,
            self._displacements(frame.u),
            mirror.cells(self._tensors(frame.strain)),
            mirror.cells(self._tensors(frame.stress)),
            mirror.cells(self._with_plates(self._by_cell(law.crack_width(frame.state)))),
            mirror.cells(self._with_plates(self._by_cell(law.crushing(frame.state)))),
            self.rows[frame.step].bar_stress[self._source].astype(float),
        )

    def _by_cell(self, values: np.ndarray, solid: Solid | None = None) -> np.ndarray:
        means = (solid or self._model.concrete).by_cell(values)
        return means.reshape(self._layers, -1, *means.shape[1:])

    def _with_plates(self, values: np.ndarray) -> np.ndarray:
        return np.pad(values, ((0, 0), (0, len(self._part.mesh.quads) - values.shape[1])))

    def _tensors(self, by_solid: tuple[np.ndarray, ...]) -> np.ndarray:
        solids = self._model.concrete, self._model.plates
        values = np.concatenate(list(map(self._by_cell, by_solid, solids)), axis=1)
        if values.shape[2] == 6:
            return values
        full = np.zeros((*values.shape[:2], 6))
        full[..., [0, 1, 3]] = values
        return full

    def _displacements(self, u: np.ndarray) -> np.ndarray:
        part = self._part
        moves = np.zeros((len(part.z), len(part.mesh.nodes), 3))
        for axis in range(part.case.analysis.dimension):
            dofs = node_dofs(part, np.arange(len(part.mesh.nodes)), axis)
            moves[..., axis] = u[self._model.structure.number[dofs]]
        whole = part.mirror.displacements(part.mesh, moves)
        # A mirror plane stands in for a lone pin; put the pin back where it belongs.
        pin = next(support for support in part.case.support if support.kind == "pin")
        x, y = part.geometry.nodes.T
        below = np.flatnonzero(np.abs(x - pin.x) <= np.abs(x - pin.x).min() + 1e-6)
        whole[..., X] -= whole[len(whole) // 2, below[y[below].argmin()], X]
        return whole
