"""The search for integer vectors on a curve, by halving its cells.

A row stands for a linear form with integer coefficients, and holds the series of that form along a
cell of the curve. LLL makes the rows small. A form that is small enough on the cell takes a value
below 1, hence 0, at an integer vector over it. So once the cell is short, all rows but the last
vanish at the vector and the last stays large (Elkies, "Rational points near curves and small
nonzero |x^3 - y^2| via lattice reduction", ANTS IV, 2000, in dual form). Each half starts from the
reduced basis of its cell, so LLL has little left to do.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import fmpz, fmpz_mat

from ingest.arithmetic.pointsearch.sweep import batch
from ingest.arithmetic.pointsearch.sweep.halving import Shape, halves

# LLL sees this many more degrees than there are coordinates, which it needs next to a flex.
_SPARE_DEGREES = 2
_SPARE_BITS = 40
_ROUGH_BITS = 22
_LOVASZ = 0.65
# The last row counts as large if it has this many more bits than the middle one.
_GAP_BITS = 2
# With more than four coordinates, so many last levels are left to compiled code, by the width.
_COMPILED_LEVELS = {1: range(2, 11), 2: range(1, 8)}

Rows = list[list[fmpz]]


@dataclass(frozen=True)
class Node:
    """A cell. Its forms are `change` times those of its parent."""

    series: fmpz_mat
    change: fmpz_mat
    parent: "Node | None"
    has_gap: bool

    def vector(self) -> list[int]:
        """The integer vector at which all forms vanish but the last."""
        total, node = self.change, self.parent
        while node is not None:
            total, node = total * node.change, node.parent
        size = total.nrows()
        solution = total.solve(fmpz_mat(size, 1, [0] * (size - 1) + [1]))
        return [int(x.p) for x in solution.entries()]


def _size(row: Sequence[fmpz]) -> int:
    return int(max(map(fmpz.bit_length, row)))


def needed_bits(n: int, levels: int) -> int:
    """Each level makes the forms smaller by (n - 1)/2 bits, and their errors that much larger."""
    return (n - 1) * levels + n + _SPARE_BITS


class Tree:
    """The halving of the cells of a curve with n coordinates over K."""

    def __init__(self, shape: Shape, n: int) -> None:
        self._shape, self._n = shape, n
        self._columns = shape.width * (n + _SPARE_DEGREES)

    def _reduced(self, series: fmpz_mat, parent: Node | None, levels: int) -> Node:
        """The node with these forms, at the precision for so many more levels."""
        rows = series.tolist()
        shift = 0 if parent is None else max(0, _size(rows[0][:4]) - self._n - _ROUGH_BITS)
        rough = fmpz_mat([[x >> shift for x in row[: self._columns]] for row in rows])
        small, change = rough.lll(transform=True, delta=_LOVASZ)
        last, middle = (
            [small[i, j] for j in range(self._columns)] for i in (len(rows) - 1, len(rows) // 2)
        )
        has_gap = _size(last) - _size(middle) >= _GAP_BITS
        return Node(
            self._rounded(change * series, levels) if levels else series, change, parent, has_gap
        )

    def _rounded(self, series: fmpz_mat, levels: int) -> fmpz_mat:
        """Without the digits and the degrees that the levels below cannot see."""
        rows = series.tolist()
        shift = max(0, _size(rows[0][: self._columns]) - needed_bits(self._n, levels))
        length, step = series.ncols(), 2 * self._shape.width
        while length - step >= self._columns and all(
            _size(row[length - step : length]) <= shift for row in rows
        ):
            length -= step
        return fmpz_mat([[x >> shift for x in row[:length]] for row in rows])

    def _child(self, node: Node, index: int, levels: int) -> Node:
        parts = halves(self._shape, node.series.ncols() // self._shape.width)
        return self._reduced(node.series * parts[index], node, levels)

    def vectors(self, series: fmpz_mat, levels: int) -> Iterator[list[int]]:
        """Candidates from the cell of these series, halved so many times. They may repeat."""
        return self._below(self._reduced(series, None, levels), levels)

    def _compiled(self, node: Node, levels: int) -> Iterator[fmpz_mat] | None:
        """The promising changes of basis below a node, if compiled code can take it."""
        if self._n == 4 or levels not in _COMPILED_LEVELS[self._shape.width]:
            return None
        # Numba takes half a second to load, which a search on 4-coverings need not spend.
        from ingest.arithmetic.pointsearch.sweep import subtree

        is_even = subtree.is_even(node.series)
        return subtree.promising_changes(node.series, self._shape, levels) if is_even else None

    def _below(self, node: Node, levels: int) -> Iterator[list[int]]:
        if node.has_gap:
            yield node.vector()
        if self._n == 4 and levels in batch.LEVELS[self._shape.width]:
            for path in batch.promising_paths(node.series, self._shape, levels):
                leaf = node
                for depth, index in enumerate(path, 1):
                    leaf = self._child(leaf, index, levels - depth)
                yield leaf.vector()
        elif (changes := self._compiled(node, levels)) is not None:
            yield from (Node(node.series, change, node, True).vector() for change in changes)
        elif levels:
            for index in range(2**self._shape.width):
                yield from self._below(self._child(node, index, levels - 1), levels - 1)
