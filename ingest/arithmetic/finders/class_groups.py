"""Class groups and S-units of extensions of K. They assume GRH, and only guide a search."""

from collections.abc import Sequence
from functools import cached_property

from ingest.arithmetic.algebra.extension import QuadraticExtension
from ingest.arithmetic.algebra.kinds import Prime
from ingest.arithmetic.algebra.root_field import AbsoluteField
from ingest.arithmetic.pari import Gen, W, X, pari, prime_divisors, seeded


class RootField(AbsoluteField):
    """The field of one factor of a polynomial over K, with its class group."""

    @cached_property
    def bnf(self) -> Gen:
        """The class group and units, which may assume GRH: nothing is proved from them."""
        with seeded():
            return pari.bnfinit(self.nf, 1, precision=256)

    @cached_property
    def _relative_basis(self) -> Gen:
        degree = int(self.factor.poldegree())
        over = range(int(self.polynomial.poldegree()) // degree)
        terms = [(k, j) for k in range(degree) for j in over]
        columns = [pari.nfalgtobasis(self.nf, self.root**k * self.w**j) for k, j in terms]
        return pari.Vec([X**k * W**j for k, j in terms]) * pari.matconcat(columns) ** -1

    def relative(self, x: Gen) -> Gen:
        """x as a polynomial in X and W, which stand for the root and for w."""
        return self._relative_basis * pari.nfalgtobasis(self.nf, x)

    def class_group_primes(self, exponent: int = 0) -> set[int]:
        """Primes whose ideals generate the class group modulo powers with this exponent."""
        pairs = zip(self.bnf.bnf_get_gen(), self.bnf.bnf_get_cyc(), strict=True)
        norms = (pari.idealnorm(self.nf, ideal) for ideal, n in pairs if n.gcd(exponent) > 1)
        return {p for norm in norms for p in prime_divisors(int(norm))}

    def factored_units(self, primes: Sequence[int]) -> list[Gen]:
        """Generators for the S-units. Each is a matrix of small factors and their exponents."""
        ideals = [ideal for p in primes for ideal in pari.idealprimedec(self.nf, p)]
        with seeded():
            return list(pari.bnfunits(self.bnf, ideals)[0])

    def units(self, primes: Sequence[int]) -> list[Gen]:
        """Generators for the S-units, modulo squares."""
        return [self.product([unit], [1], 2) for unit in self.factored_units(primes)]

    def factored_generator(self, ideal: Gen) -> Gen:
        with seeded():
            return pari.bnfisprincipal(self.bnf, ideal, 4)[1]

    def generator(self, ideal: Gen) -> Gen:
        """An element with this ideal, up to a square and the generators of the class group."""
        return self.product([self.factored_generator(ideal)], [1], 2)


class Extension(QuadraticExtension, RootField):
    """A quadratic extension L of K, with its class group."""

    @cached_property
    def _generators(self) -> dict[int, list[Gen]]:
        """Under 0 those for the `least_primes`, and under each further prime what it adds."""
        return {0: self.units(self.least_primes)}

    @cached_property
    def least_primes(self) -> list[Prime]:
        """2, the ramified primes, and primes that generate the class groups of K and L."""
        return sorted({*map(Prime, self.class_group_primes()), *self.base_primes})

    def generators(self, primes: Sequence[int]) -> list[Gen]:
        """Generators for the S-units modulo squares, where S has these and the `least_primes`."""
        further = [p for p in primes if p not in self.least_primes]
        for p in set(further) - set(self._generators):
            self._generators[p] = [self.generator(place.ideal) for place in self._over(p)]
        return [x for p in (0, *further) for x in self._generators[p]]
