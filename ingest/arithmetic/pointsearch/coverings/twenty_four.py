"""An 8-covering and a 3-covering, combined into a 24-covering.

As in `product`, the theta functions of level 24 are an 8 by 3 matrix. The 3-torsion acts on its
columns as in the dual space. But on its rows the 8-torsion acts with the cube of the Weil pairing,
which neither the 8-covering's space nor its dual has. The pairs (l, m) times their determinant do.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import log2

from flint import ctx

from ingest.arithmetic.algebra.vectors import cross
from ingest.arithmetic.pari import Gen, pari
from ingest.arithmetic.pointsearch.coverings.eight import EightCovering, PairLattice, signed
from ingest.arithmetic.pointsearch.coverings.odd import OddCovering
from ingest.arithmetic.pointsearch.coverings.product import tensor
from ingest.arithmetic.pointsearch.selmer_sets.odd_classes import OddTorsion
from ingest.arithmetic.pointsearch.sweep.balls import BITS, inverse
from ingest.arithmetic.pointsearch.sweep.covering import Covering
from ingest.arithmetic.pointsearch.sweep.theta import of_level
from ingest.arithmetic.weierstrass import Point


def loss(torsion: OddTorsion) -> float:
    """As `product.loss`."""
    return sum(map(log2, torsion.primes)) / 23


def _functions(k: int, sign: int) -> list[list[int]]:
    """Two functions of the 8-covering times their exterior product, by their indices modulo 8.

    The translation by 1/8 multiplies the index m by zeta^m, and that by tau/8 adds 3 to it.
    """
    return [
        [factor * ((m == (3 * i + 2) % 8) + sign * (m == (3 * i + 6) % 8)) for m in range(8)]
        for i, factor in ((k, 1), (k + 2, -sign))
    ]


class TwentyFourCoverings:
    """Those over one xi of the 8-covering."""

    def __init__(self, eight: EightCovering) -> None:
        (own,), (blocks,) = eight.parts, eight.blocks
        determinant = pari.idealmul(nf := own.field.nf, own.first, own.second)
        first, second = (pari.idealmul(nf, x, determinant) for x in (own.first, own.second))
        with ctx.workprec(BITS):
            blocks = [replace(b, matrix=(b.matrix * b.matrix.det()).mid()) for b in blocks]
        self._eight = eight
        self._lattice = PairLattice([replace(own, first=first, second=second)], [blocks])

    def _point(self, vector: Sequence[int]) -> Point | None:
        """The cross product of the three l with the three m is a matrix of the 12-covering."""
        pairs = [self._lattice.pairs(vector[j::3])[0] for j in range(3)]
        (below,), minors = self._eight.model.parts, cross(*zip(*pairs, strict=True))
        traces = [(x * y * self._factor).trace() for x in minors for y in below.basis]
        kernel = pari.matker(pari.matrix(3, 4, traces))
        if len(kernel) != 1:
            return None
        return self._eight.four.point(list(map(int, kernel[0] / kernel[0].content())))

    @cached_property
    def _factor(self) -> Gen:
        """That between eta and the kernel of the matrix."""
        (own,), (below,) = self._eight.parts, self._eight.model.parts
        return own.xi**3 / pari.matconcat(pari.Col([*own.squares, below.basis])).matdet()

    def over(self, odd: OddCovering) -> list[Covering]:
        """For each component, and for the class of the 3-covering and its negative."""
        (torus,) = self._eight.four.tori
        rows = [row for block in self._eight.blocks[0] for row in _functions(*block.cone)]
        assert odd.matrix is not None
        with ctx.workprec(BITS):
            second = inverse(odd.matrix).transpose()
            matrices = [
                tensor(self._lattice.matrices[0] * signed(rows, sign), second, index)
                for sign in (1, -1)
                for index in (lambda m, j: 9 * m + 8 * j, lambda m, j: 9 * m - 8 * j)
            ]
        system, lost = of_level(torus, 24), loss(odd.torsion)
        return [
            Covering(576, [system], [m], torus.torsion, self._point, loss=lost) for m in matrices
        ]
