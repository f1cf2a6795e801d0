"""An 8-covering by theta functions, over Q.

In each embedding of A, the cone leaves out one of the four functions of the 4-covering. The other
three are quadratic forms in two theta functions of level 8, and l and m are linear forms in those.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from flint import acb, acb_mat, ctx, fmpz_mat

from ingest.arithmetic.pari import Gen, known_primes, pari
from ingest.arithmetic.pointsearch.coverings.embeddings import embeddings_of
from ingest.arithmetic.pointsearch.coverings.four import CHARACTERISTICS, FourCovering
from ingest.arithmetic.pointsearch.selmer_sets.cone import FourModel
from ingest.arithmetic.pointsearch.selmer_sets.eight_selmer import EightModel, eight_coverings
from ingest.arithmetic.pointsearch.selmer_sets.twists import Component
from ingest.arithmetic.pointsearch.sweep.balls import BITS, inverse, magnitude, reduction
from ingest.arithmetic.pointsearch.sweep.covering import Covering
from ingest.arithmetic.pointsearch.sweep.theta import ThetaSystem, Torus, of_level
from ingest.arithmetic.weierstrass import Point

# By the function that the cone leaves out, (k, s): the two functions are T_i + s T_(i+4) for i = k
# and k + 2, where T_i has the characteristic (i/8, 0).
_PAIRS = (0, 1), (0, -1), (1, -1), (1, 1)

Pair = tuple[Gen, Gen]


def _functions(k: int, sign: int) -> acb_mat:
    return acb_mat([[(j == i) + sign * (j == i + 4) for j in range(8)] for i in (k, k + 2)])


@lru_cache(maxsize=16)
def _quadratic_forms(torus: Torus) -> list[acb_mat]:
    """For each cone, the functions of the 4-covering on a^2, a b and b^2, by interpolation."""
    origin, steps = (Fraction(0), Fraction(0)), [Fraction(k, 61) for k in (1, 2, 4)]
    lower, upper = ThetaSystem(torus, CHARACTERISTICS, 2), of_level(torus, 8)
    fours = [lower.values(origin, 2 * w, BITS + 64).entries() for w in steps]
    eights = [upper.values(origin, w, BITS + 64) for w in steps]
    with ctx.workprec(BITS):
        pairs = ([(_functions(*own) * v).entries() for v in eights] for own in _PAIRS)
        tables = (acb_mat([[a * a, a * b, b * b] for a, b in own]) for own in pairs)
        return [(inverse(table) * acb_mat(fours)).transpose() for table in tables]


def _blocks(four: FourCovering, own: EightModel) -> list[tuple[int, acb_mat]]:
    """For each embedding the index of its cone, and the matrix from its functions to (l, m)."""
    found, forms = [], _quadratic_forms(four.tori[0])
    table = Component(own.below.field, own.xi, [*own.squares[1], *own.squares[2]])
    for e in embeddings_of([table], BITS):
        with ctx.workprec(BITS):
            rows = acb_mat(2, 4, e.basis) * four.matrices[0] / e.xi
            index = min(range(4), key=lambda i: magnitude(rows[1, i]))
            (first, _, last), (square, double, _) = (rows * forms[index]).mid().tolist()
            a = square.sqrt()
            b = double / (2 * a)
            found.append((index, acb_mat([[first / a, last / b], [a, b]]).mid()))
    return found


class PairLattice:
    """The (l, m) with m in `second` and l - slope m in `first`, on a reduced basis.

    `blocks` take two functions to (l, m) in each embedding, and `matrix` takes all eight functions
    to the coordinates.
    """

    def __init__(self, own: EightModel, first: Gen, second: Gen, blocks: Sequence[acb_mat]) -> None:
        field = own.below.field
        self._pairs = [(x, 0 * x) for x in field.basis(first)]
        self._pairs += [(own.slope * x, x) for x in field.basis(second)]
        table = Component(field, field.one, [x for pair in self._pairs for x in pair])
        embeddings = zip(embeddings_of([table], BITS), blocks, strict=True)
        with ctx.workprec(BITS):
            parts = (inverse(block) * acb_mat(8, 2, e.basis).transpose() for e, block in embeddings)
            columns = acb_mat([row for part in parts for row in part.tolist()])
            self._change = reduction(columns.transpose(), BITS // 2)
            self.matrix = inverse(columns * acb_mat(self._change.transpose()))

    def pair(self, vector: Sequence[int]) -> Pair:
        weights = list(map(int, (fmpz_mat([list(vector)]) * self._change).entries()))
        first, second = (
            sum(k * pair[i] for k, pair in zip(weights, self._pairs, strict=True)) for i in (0, 1)
        )
        return first, second


class EightCovering:
    """The two components over one xi. Multiplication by 5 exchanges their classes."""

    def __init__(self, four: FourCovering, own: EightModel) -> None:
        self.four, self.model = four, own
        indices, blocks = zip(*_blocks(four, own), strict=True)
        self.pairs, self.blocks = [_PAIRS[i] for i in indices], blocks

    def point(self, pair: Pair) -> Point | None:
        field, xi, (x, y) = self.model.below.field, self.model.xi, pair
        forms = pari.matconcat(pari.Col(list(map(field.columns, self.model.squares))))
        values = pari.concat(list(field.columns(xi * z for z in (x * x, x * y, y * y))))
        vector = pari.matinverseimage(forms, values)
        return self.four.point(list(map(int, vector / vector.content()))) if any(vector) else None

    def coverings(self) -> list[Covering]:
        own, (torus,) = self.model, self.four.tori
        lattice = PairLattice(own, own.first, own.second, self.blocks)
        rows = [row for pair in self.pairs for row in _functions(*pair).tolist()]

        def point(vector: Sequence[int]) -> Point | None:
            return self.point(lattice.pair(vector))

        with ctx.workprec(BITS):
            matrices = [lattice.matrix * signed(rows, sign) for sign in (1, -1)]
        return [Covering(64, [of_level(torus, 8)], [m], torus.torsion, point) for m in matrices]


def signed(rows: Sequence[Sequence[acb | int]], sign: int) -> acb_mat:
    """The functions of a component. Those of the first embedding have this sign."""
    return acb_mat([[x * (sign if i < 2 else 1) for x in row] for i, row in enumerate(rows)])


def over(four: FourCovering) -> list[EightCovering]:
    """The 8-coverings over a 4-covering over Q, if the curve is y^2 = x^3 + a x^2 + b x."""
    below = four.below
    if [int(field.polynomial.poldegree()) for field in below.fields] != [4]:
        return []
    with known_primes(below.primes):
        model = FourModel.of(below.g, four.lattice.reduced(), below.primes)
        if model is None:
            return []
        modulo = below.torsion_norms(model.tower.gap)
        return [EightCovering(four, own) for own in eight_coverings(model, modulo)]
