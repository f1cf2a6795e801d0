"""The tower K < L < A over a quadratic field K. A has degree 8, and only L needs a class group."""

from collections.abc import Sequence

from ingest.arithmetic.algebra import units
from ingest.arithmetic.algebra.kinds import Bits, Prime
from ingest.arithmetic.algebra.pairings import pack
from ingest.arithmetic.algebra.places import Place
from ingest.arithmetic.algebra.root_field import base_field
from ingest.arithmetic.algebra.surds import Surd
from ingest.arithmetic.finders.class_groups import Extension, RootField
from ingest.arithmetic.finders.extension_points import small_class
from ingest.arithmetic.finders.surd_conics import NormEquations
from ingest.arithmetic.pari import Gen, X, from_pari, pari
from ingest.arithmetic.pointsearch.selmer_sets.local_classes import PowerClasses
from ingest.arithmetic.pointsearch.selmer_sets.norm_tower import Tower
from ingest.arithmetic.quadratic import Quadratic


class QuadraticTower(Tower[Gen]):
    """L = K(sqrt(D)) is `lower`, and the quartic is the norm of x^2 + p x + q from there."""

    def __init__(self, field: RootField, d: int, p: Surd, q: Surd) -> None:
        self.field, self._d = field, d
        self.lower = lower = Extension(p.gap, d)
        self._p, self._q = lower.from_surd(p), lower.from_surd(q)
        t, up = field.root, field.embed
        surd = -(t * t + up(p.x) * t + up(q.x)) / (up(p.y) * t + up(q.y))
        generator = lower.surd(lower.one * X)
        self._image = up(generator.x) + up(generator.y) * surd

    @staticmethod
    def of(field: RootField, d: int) -> "QuadraticTower | None":
        """By Ferrari's method, if the resolvent cubic has a root y in K."""
        if field.factor.poldegree() != 4:
            return None
        _, a, b, c, e = field.factor.Vec()
        resolvent = pari.Pol([1, -b, a * c - 4 * e, 4 * b * e - a * a * e - c * c])
        if not len(roots := pari.nfroots(base_field(d), resolvent)):
            return None
        a, b, c, e, y = (from_pari(x, d) for x in (a, b, c, e, roots[0]))
        # The factors are x^2 + (a/2) x + y/2 plus and minus the square root of this polynomial.
        first, middle, last = a * a / 4 - b + y, a * y / 2 - c, y * y / 4 - e
        primes = units.support([int(field.nf.disc()), 2])
        gap = units.representative(
            first or last, sorted({*primes, *units.class_group_primes(d)}), d
        )
        gap = Quadratic.of(gap)
        slope, constant = ((x / gap).sqrt(d) or Quadratic(0) for x in (first, last))
        constant = middle / (2 * gap * slope) if slope else constant
        return QuadraticTower(field, d, Surd(a / 2, slope, gap), Surd(y / 2, constant, gap))

    @property
    def gap(self) -> Quadratic:
        return self.lower.gap

    def embed(self, x: Gen) -> Gen:
        return self.field.one * pari.Pol(x.lift())(self._image)

    def from_base(self, x: Quadratic) -> Gen:
        return self.lower.embed(x)

    def norm(self, x: Quadratic, z: Quadratic) -> Gen:
        first, second = self.from_base(x), self.from_base(z)
        return (first + self._p * second) * first + self._q * second * second

    def class_group_primes(self) -> set[int]:
        own = units.support([self.gap]) + list(units.class_group_primes(self._d))
        return self.lower.class_group_primes().union(own)

    def lower_units(self, primes: Sequence[int]) -> list[Gen]:
        return self.lower.units(primes)

    def classes(self, numbers: Sequence[Gen], place: Place) -> list[Bits]:
        rows = PowerClasses([self.lower], place, 2).rows([[x] for x in numbers])
        return [pack(row[k] % 2 for row in rows) for k in range(len(numbers))]

    def small_product(self, numbers: Sequence[Gen], primes: Sequence[int]) -> Gen:
        return self.lower.small_product(numbers, primes)

    def with_norm(self, norm: Gen, primes: Sequence[int]) -> tuple[Gen, list[Prime]]:
        lower = self.lower
        gap, scale = small_class(lower, self._p**2 - 4 * self._q, primes)
        gamma, nu = lower.surd(gap), lower.surd(norm * lower.denominator(norm) ** 2)
        equations = NormEquations(gamma, self._d, [Prime(p) for p in primes])
        x, y = map(lower.from_surd, equations.solve(nu))
        common = lower.generator(lower.content([x, y]))
        root = (2 * self.field.root + self.embed(self._p)) * self.embed(scale)
        xi = self.embed(x / common) + self.embed(y / common) * root
        return xi, units.support([gamma.norm()], primes)
