"""An 8-covering by theta functions.

In each embedding of A, the cone leaves out one of the four functions of the 4-covering. The other
three are quadratic forms in two theta functions of level 8, and l and m are linear forms in those.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import product

from flint import acb, acb_mat, ctx, fmpz_mat

from ingest.arithmetic.pari import Gen, known_primes, pari
from ingest.arithmetic.pointsearch.coverings.embeddings import Embedding, embeddings_of
from ingest.arithmetic.pointsearch.coverings.four import CHARACTERISTICS, FourCovering, is_at_place
from ingest.arithmetic.pointsearch.selmer_sets.cone import FourModel
from ingest.arithmetic.pointsearch.selmer_sets.eight_selmer import EightPart, eight_coverings
from ingest.arithmetic.pointsearch.selmer_sets.twists import Component
from ingest.arithmetic.pointsearch.sweep.balls import BITS, inverse, magnitude, reduction
from ingest.arithmetic.pointsearch.sweep.covering import Covering
from ingest.arithmetic.pointsearch.sweep.theta import ThetaSystem, Torus, of_level
from ingest.arithmetic.quadratic import Quadratic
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


@dataclass(frozen=True)
class Block:
    """One embedding of a field of A. The matrix takes the two functions of its cone to (l, m)."""

    part: int
    embedding: int
    cone: tuple[int, int]
    matrix: acb_mat


def _embeddings(own: EightPart, numbers: Sequence[Gen]) -> list[Embedding]:
    return embeddings_of([Component(own.field, own.xi, list(numbers))], BITS)


def _blocks(four: FourCovering, parts: Sequence[EightPart]) -> list[list[Block]]:
    """The four over each infinite place of K."""
    found: list[list[Block]] = [[] for _ in four.tori]
    for i, own in enumerate(parts):
        embeddings = enumerate(_embeddings(own, [*own.squares[1], *own.squares[2]]))
        for (j, e), (k, torus) in product(embeddings, enumerate(four.tori)):
            if len(parts) > 1 and not is_at_place(e, torus):
                continue
            with ctx.workprec(BITS):
                rows = acb_mat(2, len(e.basis) // 2, e.basis) * four.matrices[k] / e.xi
                index = min(range(4), key=lambda i: magnitude(rows[1, i]))
                forms = rows * _quadratic_forms(torus)[index]
                (first, _, last), (square, double, _) = forms.mid().tolist()
                a = square.sqrt()
                b = double / (2 * a)
                matrix = acb_mat([[first / a, last / b], [a, b]]).mid()
            found[k].append(Block(i, j, _PAIRS[index], matrix))
    return found


class PairLattice:
    """The (l, m) with m in `second` and l - slope m in `first`, on a reduced basis.

    At each infinite place, one of the `matrices` takes all eight functions to the coordinates.
    """

    def __init__(self, parts: Sequence[EightPart], blocks: Sequence[Sequence[Block]]) -> None:
        self._pairs = [
            [(x, 0 * x) for x in own.field.basis(own.first)]
            + [(own.slope * x, x) for x in own.field.basis(own.second)]
            for own in parts
        ]
        tables = [
            _embeddings(own, [x for pair in pairs for x in pair])
            for own, pairs in zip(parts, self._pairs, strict=True)
        ]
        size, rows = 8 * len(parts), []
        with ctx.workprec(BITS):
            for block in (block for own in blocks for block in own):
                values = acb_mat(8, 2, tables[block.part][block.embedding].basis).transpose()
                zeros, start = [acb(0)] * (size - 8), 8 * block.part
                own = (inverse(block.matrix) * values).tolist()
                rows += [zeros[:start] + row + zeros[start:] for row in own]
            # A complex place also has the conjugate embeddings.
            columns = acb_mat((rows + acb_mat(rows).conjugate().tolist())[:size])
            self._change = reduction(columns.transpose(), BITS // 2)
            whole = inverse(columns * acb_mat(self._change.transpose())).tolist()
        self.matrices = [acb_mat([row[k : k + 8] for row in whole]) for k in range(0, len(rows), 8)]

    def pairs(self, vector: Sequence[int]) -> list[Pair]:
        """(l, m) in each field."""
        weights = iter((fmpz_mat([list(vector)]) * self._change).entries())
        terms = ([(int(next(weights)), pair) for pair in own] for own in self._pairs)
        return [(sum(k * x for k, (x, _) in own), sum(k * y for k, (_, y) in own)) for own in terms]


class EightCovering:
    """The two components over one xi. Multiplication by 5 exchanges their classes."""

    def __init__(self, four: FourCovering, model: FourModel, parts: Sequence[EightPart]) -> None:
        self.four, self.model, self.parts, self.blocks = four, model, parts, _blocks(four, parts)

    def point(self, pairs: Sequence[Pair]) -> Point | None:
        forms = [own.field.columns(form) for own in self.parts for form in own.squares]
        values = [
            own.field.columns([own.xi * z])[0]
            for own, (x, y) in zip(self.parts, pairs, strict=True)
            for z in (x * x, x * y, y * y)
        ]
        vector = pari.matinverseimage(pari.matconcat(pari.Col(forms)), pari.concat(values))
        return self.four.point(list(map(int, vector / vector.content()))) if any(vector) else None

    def coverings(self) -> list[Covering]:
        """Over a real quadratic field, two of the four pair one component with the other."""
        lattice, tori = PairLattice(self.parts, self.blocks), self.four.tori
        rows = [
            [r for block in own for r in _functions(*block.cone).tolist()] for own in self.blocks
        ]

        def point(vector: Sequence[int]) -> Point | None:
            return self.point(lattice.pairs(vector))

        with ctx.workprec(BITS):
            options = [
                [matrix * signed(own, sign) for sign in (1, -1)]
                for matrix, own in zip(lattice.matrices, rows, strict=True)
            ]
        degree, systems = 4 * self.four.degree, [of_level(torus, 8) for torus in tori]
        return [Covering(degree, systems, own, tori[0].torsion, point) for own in product(*options)]


def signed(rows: Sequence[Sequence[acb | int]], sign: int) -> acb_mat:
    """The functions of a component. Those of the first embedding have this sign."""
    return acb_mat([[x * (sign if i < 2 else 1) for x in row] for i, row in enumerate(rows)])


def over(four: FourCovering) -> list[EightCovering]:
    """The 8-coverings over a 4-covering, if the curve is y^2 = x^3 + a x^2 + b x.

    Over a quadratic field the quartic must be a `split_quartic`.
    """
    below, d = four.below, four.below.curve.d
    with known_primes(below.primes):
        model = FourModel.of(below.g, d, four.lattice.reduced(), below.primes)
        if model is None:
            return []
        modulo = below.torsion_norms(Quadratic(model.fields[0].d)) if d == 1 else []
        return [EightCovering(four, model, own) for own in eight_coverings(model, modulo)]
