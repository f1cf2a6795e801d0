"""The l-coverings over a class delta of the l-isogeny, for l = 3 or 5, over Q.

A point P of that class has f(P) = delta w^l. With t^l = delta, the functions h_k = (t w)^k/m_k(P)
are coordinates on the covering of the isogeny, where m_k is Miller's function. The combination F of
them that vanishes most at a point over O has the divisor l(t) less a rational one. So F is
xi eta^l in the algebra of t, up to a rational factor.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import cycle, islice

from ingest.arithmetic.algebra.linear import Row
from ingest.arithmetic.algebra.places import Place, places_over
from ingest.arithmetic.pari import (
    Gen,
    PariError,
    X,
    ellinit,
    from_pari,
    known_primes,
    pari,
)
from ingest.arithmetic.pointsearch.selmer_sets.curve_points import digits, miller_values
from ingest.arithmetic.pointsearch.selmer_sets.odd_classes import OddTorsion
from ingest.arithmetic.pointsearch.selmer_sets.quartic_algebra import algebra_units, root_fields
from ingest.arithmetic.pointsearch.selmer_sets.twists import (
    TELLING_PRIMES,
    Component,
    LocalValues,
    TwistSet,
)
from ingest.arithmetic.weierstrass import Point

# Local points at these primes rule out the xi that come from no covering.
_SAMPLED_PRIMES = (19, 29)


@lru_cache(maxsize=16)
def osculating_weights(odd: OddTorsion) -> list[Gen]:
    """The a_k for which F, the sum of the a_k h_k, vanishes to the order l - 1 over O."""
    x, y = pari.ellformalpoint(ellinit(odd.curve), 2 * odd.ell + 2)
    *lower, f = odd.miller(x, y)
    first = (f * X**odd.ell) ** (pari(1) / odd.ell) / X
    functions = [1 + 0 * first, *(first**k / m for k, m in enumerate(lower, 1))]
    terms = [pari.polcoef(h, order) for order in range(-1, odd.ell - 2) for h in functions]
    return list(pari.matker(pari.matrix(odd.ell - 1, odd.ell, terms))[0])


@lru_cache(maxsize=16)
def _constant_norm(odd: OddTorsion) -> Gen:
    """For l = 3 the norm of F has no zero and no pole."""
    _, m, f = odd.miller(*pari.ellformalpoint(ellinit(odd.curve), 12))
    a, b, c = osculating_weights(odd)
    return pari.polcoef(a**3 + b**3 * f + c**3 * f**2 / m**3 - 3 * a * b * c * f / m, 0)


def _has_cubic_points(odd: OddTorsion, own: Component, local: Mapping[Place, LocalValues]) -> bool:
    """For l = 3, a test that the classes of F miss, at the p = 1 mod 3 with one ideal over them.

    Scale xi to have the norm of F. At a point of its covering, F/xi is then eta^3 over the norm of
    eta. So its residue has an order prime to 3, which a cube root of unity times it has not.
    """
    nf = own.field.nf
    norm = pari.nfeltnorm(nf, own.xi) / _constant_norm(odd)
    if not pari.ispower(norm, 3):
        return False
    inverse = pari.sqrtnint(abs(norm.numerator()), 3) / pari.sqrtnint(norm.denominator(), 3)
    inverse *= norm.sign() / own.xi
    for place, samples in local.items():
        if (p := place.p) % 3 != 1:
            continue
        ideal, *others = pari.idealprimedec(nf, p)
        if not others:
            exponent = 1 if ideal.pr_get_f() == 1 else (p * p + p + 1) // 3
            reduction = pari.nfmodprinit(nf, ideal)
            residues = [pari.nfmodpr(nf, x * inverse, reduction) for (x,) in samples.values]
            first, *rest = (residue**exponent for residue in residues)
            if first != 1 and all(value == first for value in rest):
                return False
    return True


def _samples(odd: OddTorsion, p: int) -> int:
    """Enough local points to show each class of F. There is one if T meets another component."""
    if p == odd.ell:
        return 14
    if p in odd.primes and odd.division_orders[-1][odd.primes.index(p)] % odd.ell:
        # `_has_cubic_points` must not see the same residue each time by chance.
        return 8 if (odd.ell, p % 3) == (3, 1) else 5
    return {3: 9, 5: 7}[odd.ell] + (p % odd.ell == 1)


def _local_coefficients(odd: OddTorsion, delta: int, p: int) -> Iterator[list[Gen]]:
    """The coefficients of F as a polynomial in t, at points over Q_p."""
    weights = osculating_weights(odd)
    zetas = cycle(pari.polrootspadic(X**odd.ell - 1, p, digits(odd, p)))
    for translates in miller_values(odd, p):
        with suppress(PariError):
            for *lower, f in translates:
                if f and pari.ispower(f / delta, odd.ell):
                    w = pari.sqrtn(f / delta, odd.ell) * next(zetas)
                    values = [1, *((w**k / m).lift() for k, m in enumerate(lower, 1))]
                    yield [a * z for a, z in zip(weights, values, strict=True)]
                    break


class PureAlgebra:
    """Q[t]/(t^l - delta), which serves the powers of delta too."""

    def __init__(self, odd: OddTorsion, delta: Row) -> None:
        self.odd, self._delta = odd, delta
        with known_primes(odd.primes):
            self.fields = root_fields(X**odd.ell - odd.number(delta), 1)

    @cached_property
    def _support(self) -> list[int]:
        good = (field.class_group_primes(self.odd.ell) for field in self.fields)
        return sorted(set(self.odd.primes).union(*good))

    @cached_property
    def _twist_set(self) -> TwistSet:
        generators, one = algebra_units(self.fields, self._support), [f.one for f in self.fields]
        return TwistSet(self.fields, self.odd.ell, generators, one, [1] * len(one))

    def coverings(self, power: int) -> Iterator[list[Component]]:
        """The l-coverings with points everywhere locally over delta to this power."""
        odd, local = self.odd, dict[Place, LocalValues]()
        delta, roots = (
            odd.number(self._delta) ** power,
            [f.root**power * f.one for f in self.fields],
        )
        for p in sorted({*self._support, *_SAMPLED_PRIMES}):
            rows = islice(_local_coefficients(odd, delta, p), _samples(odd, p))
            values = [[pari.Polrev(row)(root) * root**0 for root in roots] for row in rows]
            local[places_over(p, 1)[0]] = LocalValues(values)
        unramified = LocalValues([[field.one for field in self.fields]], False)
        telling = {places_over(p, 1)[0]: unramified for p in TELLING_PRIMES}
        found = self._twist_set.twists(telling | local)
        if odd.ell == 3 and len(self.fields) == 1:
            return (own for own in found if _has_cubic_points(odd, own[0], local))
        return found

    def point(self, coefficients: Sequence[Gen], power: int) -> Point | None:
        """The point at which F is a multiple of this polynomial in t."""
        odd, delta = self.odd, self.odd.number(self._delta)
        weights, z = osculating_weights(odd), []
        for k, weight in enumerate(weights):
            whole, rest = divmod(k * power, odd.ell)
            z.append(coefficients[rest] / delta**whole / weight)
        # h_1 h_(l-1) is x - x(T).
        if not z[0]:
            return None
        return odd.curve.lift_x(odd.point.x + from_pari(delta**power * z[1] * z[-1] / z[0] ** 2))
