"""The singular quadrics of a 4-covering over K, and parametrisations of the conics under them.

The 4-covering is x - t z = xi eta^2 in the algebra A of a root t of g. With c = xi/g'(t), its
quadrics are Tr(c eta^2) and Tr(t c eta^2). The second less t times the first is a cone over each
field of A (Stamminger, "Explicit 8-descent on elliptic curves", thesis, Bremen, 2005).

A vector of the 4-covering has the coordinates of eta on a basis over Z, and a linear form is a row.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations

from ingest.arithmetic.algebra import units
from ingest.arithmetic.algebra.choices import FIRST
from ingest.arithmetic.algebra.kinds import Prime
from ingest.arithmetic.finders.class_groups import Extension, RootField
from ingest.arithmetic.finders.extension_points import solution
from ingest.arithmetic.pari import Gen, W, X, from_pari, pari
from ingest.arithmetic.pointsearch.selmer_sets.norm_tower import RationalTower, radicand
from ingest.arithmetic.pointsearch.selmer_sets.quartic_algebra import Element
from ingest.arithmetic.pointsearch.selmer_sets.twists import Component
from ingest.arithmetic.quadratic import Quadratic

# On the cone, these three linear forms are a scalar times l^2, l m and m^2.
Squares = tuple[Gen, Gen, Gen]


@dataclass(frozen=True)
class Part:
    """A field of A, as an extension of a quadratic field. It has t, xi and the basis in it."""

    field: Extension
    root: Gen
    xi: Gen
    basis: list[Gen]


@lru_cache(maxsize=8)
def _extension(own: RootField, d: int, primes: tuple[Prime, ...]) -> tuple[Extension, Gen] | None:
    """The field with the image of its root, unless a conic over it is out of reach."""
    if d == 1:
        tower = RationalTower.of(own)
        if tower is None or not units.is_within_reach(tower.d):
            return None
        p, (gap, ratio), d = tower.p, tower.radicand(primes), tower.d
    elif own.factor.poldegree() == 2:
        _, p, q = (from_pari(c, d) for c in own.factor.Vec())
        gap, ratio = radicand(p * p - 4 * q, d, primes)
    else:
        return None
    field = Extension(gap, d, primes)
    return field, (field.root / field.embed(ratio) - field.embed(p)) / 2


@dataclass(frozen=True)
class FourModel:
    """A 4-covering over Q(sqrt(d)). A is one quartic field over Q, and otherwise two.

    `primes` cover the discriminant of g and its leading coefficient.
    """

    g: Gen
    d: int
    parts: list[Part]
    primes: list[Prime]

    @staticmethod
    def of(
        g: Gen, d: int, components: Sequence[Component], primes: Sequence[int]
    ) -> "FourModel | None":
        """None unless each field of A is a quadratic extension of a quadratic field."""
        numbers = (from_pari(x, d) for x in (2 * g.poldisc(), g.pollead()))
        support, parts = units.support(numbers, primes), []
        for own in components:
            if (found := _extension(own.field, d, tuple(support))) is None:
                return None
            field, root = found
            terms = map(own.field.relative, (own.xi, *own.basis))
            xi, *basis = (field.one * pari.substvec(x, [X, W], [root, field.w]) for x in terms)
            parts.append(Part(field, root, xi, basis))
        return FourModel(g, d, parts, support)

    @property
    def fields(self) -> list[Extension]:
        return [part.field for part in self.parts]

    def _column(self, eta: Element) -> Gen:
        return pari.concat([f.columns([x])[0] for f, x in zip(self.fields, eta, strict=True)])

    @cached_property
    def _coordinates(self) -> Gen:
        basis = zip(*(part.basis for part in self.parts), strict=True)
        return pari.matconcat(list(map(self._column, basis))) ** -1

    def vector(self, eta: Element) -> Gen:
        return self._coordinates * self._column(eta)

    def times(self, factor: Element) -> Gen:
        """The matrix of the multiplication by this element."""
        rows = ([c * x for x in part.basis] for c, part in zip(factor, self.parts, strict=True))
        return pari.matconcat(list(map(self.vector, zip(*rows, strict=True))))

    def weight(self, part: Part) -> Gen:
        """c = xi/g'(t)."""
        slope = [part.field.embed(from_pari(c, self.d)) for c in self.g.deriv().Vecrev()]
        return part.xi / sum(c * part.root**k for k, c in enumerate(slope))

    def _trace(self, field: Extension, x: Gen) -> Quadratic:
        return from_pari(x.trace()) if self.d == 1 else 2 * field.surd(x).x

    @cached_property
    def quadrics(self) -> list[list[Quadratic]]:
        """The entries of their two Gram matrices."""
        found = []
        for k in (0, 1):
            traces = [
                [self._trace(part.field, c * x * y) for x in part.basis for y in part.basis]
                for part in self.parts
                for c in [self.weight(part) * part.root**k]
            ]
            found.append([sum(own, Quadratic(0)) for own in zip(*traces, strict=True)])
        return found


def _first_tangent(model: FourModel, part: Part, gram: Gen) -> Gen:
    """The cone is c r^2 and a form of rank 2, where r is the conjugate of eta over the subfield."""
    field, conjugate = part.field, part.field.conjugate
    c = conjugate(model.weight(part)) * (conjugate(part.root) - part.root)
    r = pari.Vec(list(map(conjugate, part.basis)))
    rest, pairs = gram - c * r.Col() * r, combinations(range(len(r)), 2)
    i, j = next((i, j) for i, j in pairs if rest[i, i] * rest[j, j] != rest[i, j] ** 2)
    form = rest[i, i], 2 * rest[i, j], rest[j, j]
    x, y = solution(field, form, -c, model.primes, FIRST)
    line = (x * rest[i] + y * rest[j]).Vec()
    return line + c * field.sqrt(-(x * line[i] + y * line[j]) / c) * r


def _unit_vector(field: Extension, form: Gen) -> Gen:
    """A short vector at which the form is 1, with entries in the inverse of its content."""
    inverse = field.basis(pari.idealinv(field.nf, field.content(form)))
    basis = [x for (x,) in field.reduced([[x] for x in inverse], [(1, [1])])]
    values = field.columns(c * x for c in form for x in basis)
    columns, one = pari.matkerint(values), pari.mathnf(values, 1)[1][len(values) - 4]
    rows = columns.mattranspose()
    one -= columns * pari.matsolve(rows * columns, rows * one).round()
    return pari.Vec(basis) * pari.matrix(len(form), 4, list(one)).mattranspose()


def _squares(field: Extension, gram: Gen, tangent: Gen) -> Squares:
    """Those in which m^2 is this tangent, and l differs from m modulo every good prime."""
    tangent *= field.clearing(list(tangent))
    step = _unit_vector(field, tangent)
    # It touches the cone on the line from the first point of contact to `step`.
    other = step * gram - (step * gram * step.Col()) / 2 * tangent
    # The cone is twice the product of the two tangents, and a multiple of the secant's square.
    square = gram - tangent.Col() * other - other.Col() * tangent
    i = next(i for i in range(len(tangent)) if square[i, i])
    scale = field.clearing(list(square[i]))
    return -2 * scale**2 * square[i, i] * other, scale * square[i].Vec(), tangent


def _small_tangent(field: Extension, squares: Squares) -> Gen:
    """The square of a short a l + b m. Its size is about the square of that of its derivative."""
    first, secant, last = squares
    ideal = pari.idealdiv(field.nf, field.content(last), field.content(secant))
    zero = 0 * field.one
    axes = [*([x, zero] for x in field.basis(ideal)), *([zero, x] for x in field.integers)]
    a, b = field.reduced(axes, [(1, pair) for pair in zip(secant, last, strict=True)])[0]
    return a * a * first + 2 * a * b * secant + b * b * last


def parametrise(model: FourModel, part: Part) -> Squares:
    """With small coefficients."""
    field, size = part.field, len(part.basis)
    first, second = (pari.matrix(size, size, list(map(field.embed, q))) for q in model.quadrics)
    gram = second - part.root * first
    large = _squares(field, gram, _first_tangent(model, part, gram))
    return _squares(field, gram, _small_tangent(field, large))
