"""The singular quadric of a 4-covering over Q, and a parametrisation of the conic under it.

The 4-covering is x - t z = xi eta^2 in the field A of a root t of g. With c = xi/g'(t), its
quadrics are Tr(c eta^2) and Tr(t c eta^2). The second less t times the first is a cone over A
(Stamminger, "Explicit 8-descent on elliptic curves", thesis, Bremen, 2005).

A vector of the 4-covering has the coordinates of eta on a basis, and a linear form is a row.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ingest.arithmetic.algebra import units
from ingest.arithmetic.algebra.choices import FIRST
from ingest.arithmetic.algebra.kinds import Prime
from ingest.arithmetic.finders.class_groups import Extension
from ingest.arithmetic.finders.extension_points import solution
from ingest.arithmetic.pari import Gen, pari
from ingest.arithmetic.pointsearch.selmer_sets.norm_tower import RationalTower
from ingest.arithmetic.pointsearch.selmer_sets.twists import Component
from ingest.arithmetic.quadratic import Quadratic

# On the cone, these three linear forms are a scalar times l^2, l m and m^2.
Squares = tuple[Gen, Gen, Gen]


@dataclass(frozen=True)
class FourModel:
    """A 4-covering, with A as the quadratic extension `field` of a quadratic field.

    `primes` cover the discriminant of g and its leading coefficient.
    """

    g: Gen
    field: Extension
    root: Gen
    xi: Gen
    basis: list[Gen]
    primes: list[Prime]

    @staticmethod
    def of(g: Gen, own: Component, primes: Sequence[int]) -> "FourModel | None":
        """None unless A has a quadratic subfield whose class group is within reach."""
        tower = RationalTower.of(own.field)
        if tower is None or not units.is_within_reach(tower.d):
            return None
        support = units.support([2, int(g.poldisc()), int(g.pollead())], primes)
        gap, ratio = tower.radicand(support)
        field = Extension(gap, tower.d, support)
        root = (field.root / field.embed(ratio) - field.embed(tower.p)) / 2
        generator = pari.modreverse(own.field.root).lift()(root)
        xi, *basis = (field.one * pari.Pol(x.lift())(generator) for x in (own.xi, *own.basis))
        return FourModel(g, field, root, xi, basis, support)

    @property
    def tower(self) -> RationalTower:
        return RationalTower(self.field, self.field.d, self.field.w, Quadratic(0), -self.field.gap)

    def vector(self, eta: Gen) -> Gen:
        return pari.matsolve(self.field.columns(self.basis), self.field.columns([eta]))[0]


def _first_tangent(model: FourModel, weight: Gen, gram: Gen) -> Gen:
    """The cone is c r^2 and a form of rank 2, where r is the conjugate of eta over the subfield."""
    field, conjugate = model.field, model.field.conjugate
    c = conjugate(weight) * (conjugate(model.root) - model.root)
    r = pari.Vec(list(map(conjugate, model.basis)))
    rest = gram - c * r.Col() * r
    j = next(j for j in (1, 2, 3) if rest[0, 0] * rest[j, j] != rest[0, j] ** 2)
    form = rest[0, 0], 2 * rest[0, j], rest[j, j]
    x, y = solution(field, form, -c, model.primes, FIRST)
    line = (x * rest[0] + y * rest[j]).Vec()
    return line + c * field.sqrt(-(x * line[0] + y * line[j]) / c) * r


def _unit_vector(field: Extension, form: Gen) -> Gen:
    """A short vector at which the form is 1, with entries in the inverse of its content."""
    inverse = field.basis(pari.idealinv(field.nf, field.content(form)))
    basis = [x for (x,) in field.reduced([[x] for x in inverse], [(1, [1])])]
    values = field.columns(c * x for c in form for x in basis)
    columns, one = pari.matkerint(values), pari.mathnf(values, 1)[1][12]
    rows = columns.mattranspose()
    one -= columns * pari.matsolve(rows * columns, rows * one).round()
    return pari.Vec(basis) * pari.matrix(4, 4, list(one)).mattranspose()


def _squares(field: Extension, gram: Gen, tangent: Gen) -> Squares:
    """Those in which m^2 is this tangent, and l differs from m modulo every good prime."""
    tangent *= field.clearing(list(tangent))
    step = _unit_vector(field, tangent)
    # It touches the cone on the line from the first point of contact to `step`.
    other = step * gram - (step * gram * step.Col()) / 2 * tangent
    # The cone is twice the product of the two tangents, and a multiple of the secant's square.
    square = gram - tangent.Col() * other - other.Col() * tangent
    i = next(i for i in range(4) if square[i, i])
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


def parametrise(model: FourModel) -> Squares:
    """With small coefficients."""
    field, t = model.field, model.root
    weight, basis = model.xi / model.g.deriv()(t), model.basis
    products = [weight * x * y for x in basis for y in basis]
    gram = pari.matrix(4, 4, [(t * x).trace() - t * x.trace() for x in products])
    large = _squares(field, gram, _first_tangent(model, weight, gram))
    return _squares(field, gram, _small_tangent(field, large))
