"""A = L D U by 8 x 8 tiles, without pivoting, for a matrix whose rows start anywhere.

Side 0 holds the tiles of A on and under the diagonal, and side 1 those of its transpose under the
diagonal. A symmetric matrix has one side. Entry (i, j) of a side is at [origin[i // 8] + j, i % 8],
so a row of tiles is a strip. Elimination leaves L, U' and the inverse of D in their places.

A span is three tile rows: the columns from the first up to the second are eliminated, from the
rows up to the third.
"""

from typing import NamedTuple

import numpy as np

from fem.tiles import SIDE, add_product, combine, invert, row_sums, scratch, transposed, zero_tile
from materials.jit import inline, kernel, leaf
from materials.packs import load, load_rows, store, zeros


class Skyline(NamedTuple):
    """The tiles of a matrix, and then those of its factors."""

    values: np.ndarray  # (sides, length, 8)
    # L and U' with each tile transposed. They only steer iterations on exact residuals, and
    # solving is bound by memory traffic, so single precision serves.
    factors: np.ndarray
    first: np.ndarray  # the first tile of each tile row
    origin: np.ndarray


def empty(first: np.ndarray, sides: int) -> Skyline:
    """Room for a matrix whose row i starts in column `first[i]`. Its size is in whole tiles."""
    first = first.reshape(-1, SIDE).min(axis=1) // SIDE
    diagonal = np.arange(len(first))
    ends = SIDE * np.cumsum(diagonal - first + 1)
    shape = sides, int(ends[-1]), SIDE
    return Skyline(
        zeros(*shape), zeros(*shape, dtype=np.float32), first, ends - SIDE * (diagonal + 1)
    )


@inline
def add(s: Skyline, rows: np.ndarray, matrix: np.ndarray) -> None:
    """Add a small matrix at these rows and columns. Negative ones are left out."""
    for a, i in enumerate(rows):
        if i < 0:
            continue
        tile, lane = i // SIDE, np.uint64(i % SIDE)
        origin, below = s.origin[tile], SIDE * tile
        for b, j in enumerate(rows):
            if 0 <= j < below + SIDE:
                s.values[0, np.uint64(origin + j), lane] += matrix[a, b]
            if len(s.values) == 2 and 0 <= j < below:
                s.values[1, np.uint64(origin + j), lane] += matrix[b, a]


@kernel
def eliminate(s: Skyline, span: np.ndarray) -> None:
    """Factorise the columns of a span. The rest of its rows become their Schur complement."""
    low, high, end = span[0], span[1], span[2]
    sides = len(s.values)
    room = SIDE * (end - low)
    LD = scratch(sides * room)  # the present row of L D, and of U' D'
    for i in range(low, end):
        start = max(s.first[i], low)
        for j in range(start, i + 1):
            k = max(start, s.first[j])
            length, here = SIDE * (min(j, high) - k), s.origin[i] + SIDE * j
            for side in range(1 if j == i else sides):
                own, other, row = s.values[side], s.values[sides - 1 - side], LD[side * room :]
                tile = load_rows(own, (here, 0), SIDE, SIDE)
                above = s.origin[j] + SIDE * k
                tile = add_product(tile, -1.0, other, above, row, SIDE * (k - start), length)
                if j < min(i, high):
                    at, pivot = SIDE * (j - start), s.origin[j] + SIDE * j
                    store(row, (at, 0), tile)
                    tile = add_product(zero_tile(), 1.0, other, pivot, row, at, SIDE)
                    store(s.factors, (side, here, 0), transposed(tile))
                store(own, (here, 0), tile)
        if i < high:
            pivot = s.origin[i] + SIDE * i
            invert(s.values[0], pivot, sides == 1)
            if sides == 2:
                inverse = load_rows(s.values, (0, pivot, 0), SIDE, SIDE)
                store(s.values, (1, pivot, 0), transposed(inverse))


@inline
def is_finite(s: Skyline, end: int) -> bool:
    """Whether the tile rows up to `end` met no bad pivot."""
    total = 0.0
    for i in range(end):
        total += s.values[0, s.origin[i] + SIDE * i, 0]
    return np.isfinite(total)


@leaf
def forward(s: Skyline, span: np.ndarray, y: np.ndarray, z: np.ndarray) -> None:
    """Solve L y = b in place, and D z = y, with the columns of a span."""
    low, high, end = span[0], span[1], span[2]
    for i in range(low, end):
        a, b, c, d, e, f, g, h = zero_tile()
        for j in range(max(s.first[i], low), min(i, high)):
            L = load_rows(s.factors, (0, s.origin[i] + SIDE * j, 0), SIDE, SIDE)
            x = load(y, SIDE * j, SIDE)
            a, b, c, d = a + L[0] * x, b + L[1] * x, c + L[2] * x, d + L[3] * x
            e, f, g, h = e + L[4] * x, f + L[5] * x, g + L[6] * x, h + L[7] * x
        store(y, SIDE * i, load(y, SIDE * i, SIDE) - row_sums((a, b, c, d, e, f, g, h)))
        if i < high:
            inverse = load_rows(s.values, (0, s.origin[i] + SIDE * i, 0), SIDE, SIDE)
            store(z, SIDE * i, combine(inverse, y, SIDE * i))


@leaf
def backward(s: Skyline, span: np.ndarray, z: np.ndarray) -> None:
    """Solve U x = z in place, with the columns of a span."""
    low, high, end = span[0], span[1], span[2]
    for i in range(end - 1, low - 1, -1):
        for j in range(min(i, high) - 1, max(s.first[i], low) - 1, -1):
            U = load_rows(s.factors, (len(s.factors) - 1, s.origin[i] + SIDE * j, 0), SIDE, SIDE)
            store(z, SIDE * j, load(z, SIDE * j, SIDE) - combine(U, z, SIDE * i))
