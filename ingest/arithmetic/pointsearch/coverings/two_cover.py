"""2-coverings y^2 = g(x) of curves over Q and quadratic fields, and their real points."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import prod

from ingest.arithmetic.algebra import units
from ingest.arithmetic.algebra.conics import parametrise
from ingest.arithmetic.algebra.places import Number, RealPlace, real_places
from ingest.arithmetic.algebra.root_field import base_field
from ingest.arithmetic.algebra.vectors import Triple
from ingest.arithmetic.descent.two.coverings import Side, TwoCovering
from ingest.arithmetic.descent.two.two_isogeny import descend_model
from ingest.arithmetic.finders.class_groups import RootField
from ingest.arithmetic.pari import Gen, X, ellinit, from_pari, known_primes, pari, seeded, to_pari
from ingest.arithmetic.pointsearch.selmer_sets.quartic_algebra import root_fields
from ingest.arithmetic.pointsearch.selmer_sets.quartic_points import precision_for, real_quartic
from ingest.arithmetic.quadratic import Quadratic
from ingest.arithmetic.torsion import torsion_points, torsion_subgroup
from ingest.arithmetic.weierstrass import Curve, Point

# cypari2 cannot return these functions' changes of variables.
_MINIMISE = pari(
    "g -> my(m, n); g = hyperellred(hyperellminimalmodel(g, &m), &n); [g, m[2] * n[2]]"
)


class RealQuartic:
    """The real points of y^2 = g(x) at one place, by a parameter u with du = dx/y.

    With t a root of g, x = t + g'(t) / (4 wp(u) - g''(t)/6), and the point on the curve has the
    elliptic logarithm 2u (Whittaker and Watson, A Course of Modern Analysis, section 20.6).
    """

    def __init__(self, g: Gen, place: RealPlace) -> None:
        self.place, self.g, self.bits = place, real_quartic(g, place), precision_for(g)
        e, d, c, b, a = (self.g.polcoef(k) for k in range(5))
        i = 12 * a * e - 3 * b * d + c * c
        j = 72 * a * c * e + 9 * b * c * d - 27 * a * d * d - 27 * b * b * e - 2 * c**3
        model = pari.ellinit([-i / 48, -j / 1728], precision=self.bits)
        self.period, other = model.omega()
        self._periods = pari.ellperiods([self.period, other], precision=self.bits)
        self._root, slope = pari.polroots(self.g, precision=self.bits)[0], self.g.deriv()
        self._slope, self._shift = slope(self._root), slope.deriv()(self._root) / 6
        step = (other - other.real()) / 4
        lines = (k * step for k in range(4 if model.disc() > 0 else 1))
        # The imaginary parts of u on the real components.
        self.lines = [line for line in lines if self._is_real(self._x(line, pari(113) / 355))]

    def _x(self, line: Gen, fraction: Gen) -> Gen:
        value = pari.ellwp(self._periods, line + fraction * self.period, precision=self.bits)
        return self._root + self._slope / (4 * value - self._shift)

    def _is_real(self, x: Gen) -> bool:
        return bool(abs(x.imag()) * 10**20 < abs(x - self._root) and self.g(x.real()) > 0)

    def x_at(self, line: Gen, fraction: Gen) -> Gen:
        """x at u = line + fraction * period."""
        return self._x(line, fraction).real()


class BinaryQuartic:
    """An integral quartic with no root in the field, and the x on the curve as a function on it.

    `primes` are proved primes to try first on its discriminant. If `square` is a quadratic factor
    of g, only the points at which it is a square are wanted.
    """

    def __init__(
        self, curve: Curve, g: Gen, abscissa: Gen, primes: Sequence[int], square: Gen | None = None
    ) -> None:
        while from_pari(g.pollead(), curve.d).sqrt(curve.d) is not None:
            # This moves the points at infinity, which the search would not see.
            g, abscissa = g(X + 1).polrecip(), abscissa(1 + 1 / X)
            square = square and square(X + 1).polrecip()
        self.curve, self.g, self._abscissa, self._square = curve, g, abscissa, square
        self.primes = units.support([from_pari(g.poldisc(), curve.d)], primes)

    def point(self, x: Gen) -> Point | None:
        """The image of a point of the quartic with this x, if there is one."""
        d = self.curve.d
        if from_pari(self.g(x), d).sqrt(d) is None or not self._abscissa.denominator()(x):
            return None
        return self.curve.lift_x(from_pari(self._abscissa(x), d))

    def lies_over(self, point: Point) -> bool:
        """Whether a point of the quartic maps to this one."""
        difference = (self._abscissa - to_pari(point.x)).numerator()
        return any(map(self.point, _roots(difference, self.curve.d)))

    def wants(self, field: RootField, xi: Gen) -> bool:
        """Whether x - t z may be xi times a square and a scalar, for the root t of this field."""
        if self._square is None or self._square % field.factor:
            return True
        value = self._square.pollead() * pari.polresultant(field.factor, field.relative(xi))
        return from_pari(value, self.curve.d).sqrt(self.curve.d) is not None

    def torsion_norms(self, gap: Quadratic) -> list[Quadratic]:
        """How the generators T of the torsion change the norm of x - t z to K(sqrt(gap)).

        That field belongs to the point (e, 0) for which X - e is gap times a square on the quartic.
        Translation by T multiplies the norm by X(T) - e. The curve must be y^2 = X^3 + a X^2 + b X.
        """
        curve, d, torsion = self.curve, self.curve.d, torsion_subgroup(self.curve)
        roots = [point.x for point in torsion_points(curve, torsion) if not point.y]
        # The roots of g must lie over O. A quartic from `quartic_of` has them over (0, 0).
        is_moved = not self._abscissa.numerator() % self.g
        function = to_pari(curve.a4) / self._abscissa if is_moved else self._abscissa
        value, abscissa = (from_pari(f(0), d) for f in (self.g, function))
        e = next(e for e in roots if ((abscissa - e) * value * gap).sqrt(d) is not None)
        return [
            point.x - e or (3 * e + 2 * curve.a2) * e + curve.a4 for point in torsion.generators
        ]

    @cached_property
    def fields(self) -> list[RootField]:
        with known_primes(self.primes):
            return root_fields(self.g, self.curve.d)

    @cached_property
    def field_size(self) -> int:
        """The discriminant of the quartic's algebra, which sets the cost of its 4-coverings."""
        return prod(abs(int(field.nf.disc())) for field in self.fields)

    @cached_property
    def real_parts(self) -> list[RealQuartic]:
        return [RealQuartic(self.g, place) for place in real_places(self.curve.d)]


def _roots(polynomial: Gen, d: int) -> list[Gen]:
    return [to_pari(from_pari(root, d)) for root in pari.nfroots(base_field(d), polynomial)]


def _is_general(g: Gen, d: int) -> bool:
    return bool(g.poldegree() == 4) and not _roots(g, d)


def two_covers(curve: Curve, primes: Sequence[int]) -> list[BinaryQuartic]:
    """The quartics of a basis of the 2-Selmer group over Q, but for those with a rational root."""
    with known_primes(primes), seeded():
        found = pari.ell2cover(ellinit(curve))
    y_squared = pari.Pol([1, 0, 0], "y")
    return [
        BinaryQuartic(curve, g, pari.substpol(abscissa, y_squared, g), primes)
        for g, (abscissa, _) in found
        if _is_general(g, 1)
    ]


def two_cover_of_class(
    curve: Curve, s: Number, primes: Sequence[int], shift: Number = 1
) -> BinaryQuartic | None:
    """A 2-covering of y^2 = x^3 + a x^2 + b x on which x is s times a square, if there is one.

    It is f(l, m) = e s r^2, g(l, m) = e t^2 with x = f/g, and the second conic is parametrised.
    The other coverings of s have e times a `shift` from the Selmer group of the isogenous curve.
    """
    side, d = Side(descend_model(curve, primes), 0), curve.d
    s = Quadratic.of(units.small_in_square_class(s, units.finite_places(side.primes(), d), d))
    try:
        covering = side.lift(s)
    except ArithmeticError:
        return None
    return quartic_of(curve, side, replace(covering, e=covering.e * shift))


def _value(form: Triple, first: Gen, second: Gen) -> Gen:
    a, b, c = (to_pari(Quadratic.of(coefficient)) for coefficient in form)
    return (a * first + b * second) * first + c * second * second


def quartic_of(curve: Curve, side: Side, covering: TwoCovering) -> BinaryQuartic | None:
    """A 2-covering of the side's curve as a quartic, by a parametrisation of its second conic."""
    (top, bottom, _), s, e, d = covering.conic.forms, covering.s, covering.e, curve.d
    conic = parametrise(bottom, e, d, side.primes(covering.conic.primes))
    parameter = [_value(form, X, 1) for form in conic.forms[:2]]
    numerator = _value(top, *parameter)
    g = numerator * to_pari(Quadratic.of(s * e))
    if not _is_general(g, d):
        return None
    known = side.primes(covering.conic.primes, conic.primes)
    abscissa = numerator / _value(bottom, *parameter)
    if d == 1:
        with known_primes(known):
            g, abscissa = _reduced(g, abscissa)
    else:
        known = side.primes(known, units.support([from_pari(g.pollead(), d)], known))
        g, abscissa = _centred(g, abscissa, d, known)
    return BinaryQuartic(curve, g, abscissa, known)


def split_quartic(
    curve: Curve, side: Side, s: Number, e: Number | None = None
) -> BinaryQuartic | None:
    """The quartic s f g of a class s, where x = f/g. It is a 2-covering of the isogenous curve.

    Its algebra has two quadratic fields over K, so its 4-coverings are within reach over any K.
    With `e`, only those are taken that lie over the 2-covering g = e t^2 of the curve itself.
    """
    conic = side.conic(s)
    top, bottom = (_value(form, X, 1) for form in conic.forms[:2])
    g = top * bottom * to_pari(Quadratic.of(s))
    if not _is_general(g, curve.d):
        return None
    square = None if e is None else bottom * to_pari(Quadratic.of(e))
    return BinaryQuartic(curve, g, top / bottom, conic.primes, square)


def _reduced(g: Gen, abscissa: Gen) -> tuple[Gen, Gen]:
    """A quartic over Q with small coefficients, and the same function on it."""
    (p, q), ((a, c), (b, d)) = _MINIMISE(g * g.content().denominator() ** 2)
    return 4 * p + q**2 if q else p, abscissa((a * X + b) / (c * X + d))


def _centred(g: Gen, abscissa: Gen, d: int, primes: Sequence[int]) -> tuple[Gen, Gen]:
    """The same over a quadratic field: a small number times X^4 + c X^2 + ..., with c small.

    The primes must cover the leading coefficient, which comes from a small point of a conic.
    """
    places, lead = units.finite_places(primes, d), g.pollead()
    centre = -g.polcoef(3) / (4 * lead)
    monic = g(X + centre) / lead
    terms = [(k, value) for k in (2, 3, 4) if (value := from_pari(monic.polcoef(4 - k), d))]
    radii = ((v, -min(v.valuation(value) // k for k, value in terms)) for v in places)
    scale = to_pari(units.shortest(units.ideal_of(radii, d), terms[0][1], d))
    small = Quadratic.of(units.small_in_square_class(from_pari(lead, d), places, d))
    return to_pari(small) * scale**4 * monic(X / scale), abscissa(X / scale + centre)
