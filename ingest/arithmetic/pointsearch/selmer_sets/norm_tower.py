"""The candidates for a 4-covering without a class group, where the field has a quadratic subfield.

In the tower K < L < A, a square class of each field is a solution of a norm equation times a class
of the field below. A norm equation is a conic. A curve with a point of order 2 has such a tower.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod
from typing import Generic, TypeVar

from ingest.arithmetic.algebra import linear, units
from ingest.arithmetic.algebra.conics import conic_point, content_primes
from ingest.arithmetic.algebra.kinds import Bits, Prime
from ingest.arithmetic.algebra.places import Place, places_over, real_places
from ingest.arithmetic.descent.two.two_isogeny import obstruction
from ingest.arithmetic.finders.class_groups import RootField
from ingest.arithmetic.pari import Gen, from_pari, pari, squarefree_part
from ingest.arithmetic.pointsearch.selmer_sets.quartic_algebra import span
from ingest.arithmetic.pointsearch.selmer_sets.twists import TELLING_PRIMES, TwistSet
from ingest.arithmetic.quadratic import Quadratic

Pairs = Sequence[tuple[Quadratic, Quadratic]]
# A number of L.
N = TypeVar("N")


def radicand(gap: Quadratic, d: int, primes: Sequence[int]) -> tuple[Quadratic, Quadratic]:
    """A small integer in the square class of a number, and the square root of their ratio."""
    places = units.finite_places(units.support([gap], primes), d)
    small = Quadratic.of(units.small_in_square_class(gap, places, d))
    ratio = (small / gap).sqrt(d)
    assert ratio is not None
    return small, ratio


class Tower(ABC, Generic[N]):
    """`field` is A. Its root t has t^2 + p t + q = 0 over L."""

    field: RootField

    @property
    @abstractmethod
    def gap(self) -> Quadratic:
        """L is K(sqrt(gap))."""

    @abstractmethod
    def embed(self, x: N) -> Gen:
        """A number of L as one of A."""

    @abstractmethod
    def norm(self, x: Quadratic, z: Quadratic) -> N:
        """That of x - t z, down to L."""

    @abstractmethod
    def from_base(self, x: Quadratic) -> N:
        """A number of K as one of L."""

    def class_group_primes(self) -> set[int]:
        """The primes that every support must have."""
        return set()

    @abstractmethod
    def lower_units(self, primes: Sequence[int]) -> list[N]:
        """Generators for the square classes of L that are unramified away from the primes."""

    @abstractmethod
    def classes(self, numbers: Sequence[N], place: Place) -> list[Bits]:
        """For each number, its square classes at the places of L over a place of K."""

    @abstractmethod
    def small_product(self, numbers: Sequence[N], primes: Sequence[int]) -> N:
        """A small integer in the square class of the product of some `lower_units`."""

    @abstractmethod
    def with_norm(self, norm: N, primes: Sequence[int]) -> tuple[Gen, list[Prime]]:
        """An element of A with this norm up to a square, and the primes of its factor from L."""

    def norm_classes(
        self, primes: Sequence[int], points: Mapping[Place, Pairs], modulo: Sequence[Quadratic] = ()
    ) -> tuple[N, list[N]] | None:
        """The classes in L that the norm of x - t z may have, as a coset: one, and generators."""
        norms = {place: [self.norm(*pair) for pair in pairs] for place, pairs in points.items()}
        return self.coset(primes, norms, modulo)

    def coset(
        self,
        primes: Sequence[int],
        values: Mapping[Place, Sequence[N]],
        modulo: Sequence[Quadratic] = (),
    ) -> tuple[N, list[N]] | None:
        """The same for any function into L, by its values at local points."""
        generators = self.lower_units(primes)
        images, rows = [], []
        for place, norms in values.items():
            first, *others = self.classes(
                [*norms, *generators, *map(self.from_base, modulo)], place
            )
            images.append(span(first ^ other for other in others[: len(norms) - 1]))
            rows.append([first, *others[len(norms) - 1 :]])
        wanted, *columns = (obstruction(column, images) for column in zip(*rows, strict=True))
        del columns[len(generators) :]
        if (solution := linear.solve(columns, wanted)) is None:
            return None
        for place in units.finite_places(TELLING_PRIMES, next(iter(values)).d):
            rows.append([0, *self.classes([*generators, *map(self.from_base, modulo)], place)])
        _, *signatures = (obstruction(c, [[]] * len(rows)) for c in zip(*rows, strict=True))
        seen, kernel = span(signatures[len(generators) :]), linear.kernel(columns)
        steps = [step for step in kernel if linear.extend(seen, linear.total(signatures, step))]
        start, *more = (
            self.small_product(linear.chosen(generators, subset), primes)
            for subset in (solution, *steps)
        )
        return start, more

    def twist_set(
        self, coset: tuple[N, list[N]], primes: Sequence[int]
    ) -> tuple[TwistSet, list[int]]:
        """The classes of A with these norms, and the primes at which they may be ramified."""
        solved = [self.with_norm(norm, primes) for norm in (coset[0], *coset[1])]
        support = sorted(set(primes).union(*(more for _, more in solved)))
        start, *generators = ([xi] for xi, _ in solved)
        generators += [[self.embed(unit)] for unit in self.lower_units(support)]
        return TwistSet([self.field], 2, generators, start, [1]), support


@dataclass(frozen=True)
class RationalTower(Tower[Quadratic]):
    """K = Q and L = Q(sqrt(d)), where `surd` is sqrt(d) in A. Not even L needs a class group."""

    field: RootField
    d: int
    surd: Gen
    p: Quadratic
    q: Quadratic

    @staticmethod
    def of(field: RootField) -> "RationalTower | None":
        subfields = pari.nfsubfields(field.nf, 2) if field.polynomial.poldegree() == 4 else []
        if not len(subfields):
            return None
        polynomial, image = min(subfields, key=lambda pair: abs(pari.core(pair[0].poldisc())))
        d = squarefree_part(int(polynomial.poldisc()))
        surd = (2 * image * field.one + polynomial[1]) / pari.sqrtint(polynomial.poldisc() / d)
        t = field.root
        columns = [pari.nfalgtobasis(field.nf, x) for x in (t, t * surd, 1, surd, -t * t)]
        a, b, c, e = (from_pari(x).rational for x in pari.matconcat(columns[:4]) ** -1 * columns[4])
        p, q = Quadratic.from_parts(a, b, d), Quadratic.from_parts(c, e, d)
        return RationalTower(field, d, surd, p, q)

    @property
    def gap(self) -> Quadratic:
        return Quadratic(self.d)

    def embed(self, x: Quadratic | int) -> Gen:
        x = Quadratic.of(x)
        return (x.a + x.b * self.surd) / x.c

    def from_base(self, x: Quadratic) -> Quadratic:
        return x

    def norm(self, x: Quadratic, z: Quadratic) -> Quadratic:
        return (x + self.p * z) * x + self.q * z * z

    def lower_units(self, primes: Sequence[int]) -> list[Quadratic]:
        rational, places = [-1, *primes], units.all_places(units.support([self.d, 2], primes), 1)
        places += units.finite_places(primes, 1)
        symbols = (
            sum(
                v.hilbert(v.square_class(n), v.square_class(self.d)) << k
                for k, v in enumerate(places)
            )
            for n in rational
        )
        norms = (prod(linear.chosen(rational, subset)) for subset in linear.kernel(symbols))
        points = (conic_point((1, 0, -self.d), n, 1, primes) for n in norms)
        found = [
            Quadratic(x, y, 1, self.d)
            for x, y, _ in points
            if isinstance(x, int) and isinstance(y, int)
        ]
        return [*map(Quadratic, rational), *found]

    def classes(self, numbers: Sequence[Quadratic], place: Place) -> list[Bits]:
        above: Sequence[Place] = places_over(place.p, self.d) if place.p else real_places(self.d)
        return [sum(v.square_class(x) << 4 * k for k, v in enumerate(above)) for x in numbers]

    def small_product(self, numbers: Sequence[Quadratic], primes: Sequence[int]) -> Quadratic:
        places = units.finite_places(units.support(numbers, primes), self.d)
        value = prod(numbers, start=Quadratic(1))
        return Quadratic.of(units.small_in_square_class(value, places, self.d))

    def radicand(self, primes: Sequence[int]) -> tuple[Quadratic, Quadratic]:
        """A small integer of L whose square root gives A, and that root over 2t + p."""
        return radicand(self.p * self.p - 4 * self.q, self.d, primes)

    def with_norm(self, norm: Quadratic, primes: Sequence[int]) -> tuple[Gen, list[Prime]]:
        gap, ratio = self.radicand(primes)
        x, y, z = conic_point((1, 0, -gap), norm, self.d, primes)
        root = (2 * self.field.root + self.embed(self.p)) * self.embed(ratio)
        more = [
            *content_primes((x, y, z), self.d, primes),
            *units.support([gap, norm], primes),
        ]
        return self.embed(x) + self.embed(y) * root, more
