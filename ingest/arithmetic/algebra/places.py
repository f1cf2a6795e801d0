"""The places of Q and of quadratic fields, and the classes of numbers modulo local powers."""

from abc import ABC, abstractmethod
from functools import cached_property, lru_cache
from itertools import product

from ingest.arithmetic.algebra.kinds import Bits, SquareClass
from ingest.arithmetic.pari import Gen, X, from_pari, number_field, pari, to_pari
from ingest.arithmetic.quadratic import Quadratic
from ingest.arithmetic.self_check import SelfCheckFailed

# Over Q the descents run on Python's integers, which are several times faster than `Quadratic`.
Number = int | Quadratic
# A residue u0 + u1*omega, where omega is w or (1 + w)/2 and generates the ring of integers.
Residue = tuple[int, int]


def remove(n: int, p: int) -> tuple[int, int]:
    """(v, u) with n = p^v u and u prime to p.

    >>> remove(-360, 3)
    (2, -40)
    """
    if not n:
        raise ZeroDivisionError("0 has no valuation")
    if p == 2:
        v = (n & -n).bit_length() - 1
        return v, n >> v
    if n % p:
        return 0, n
    half, n = remove(n // p, p * p)
    return (2 * half + 1, n) if n % p else (2 * half + 2, n // p)


def padic(x: int, p: int, precision: int) -> Gen:
    """The integer as a p-adic number of PARI, known modulo p^precision."""
    return _padic_zero(p, precision) + x


@lru_cache(maxsize=4096)
def _padic_zero(p: int, precision: int) -> Gen:
    if precision == 1:
        return pari.polrootspadic(X - 1, p, 1)[0] - 1
    return _padic_zero(p, 1) ** precision


def tame_symbol(first: SquareClass, second: SquareClass, size: int) -> int:
    """At an odd place, (pi^m u, pi^n w) = m chi(w) + n chi(u) + m n chi(-1).

    Here pi is the uniformizer, and chi is 1 on the units that are no squares in the residue
    field of this size (Serre, Local Fields, XIV.3). A square class has the bits m and chi(u).
    """
    m, chi_u = first & 1, first >> 1
    n, chi_w = second & 1, second >> 1
    chi_minus_one = size % 4 == 3
    return (m * chi_w + n * chi_u + m * n * chi_minus_one) % 2


class Place(ABC):
    """A place v of Q(sqrt(d)). `dimension` is that of K_v* modulo squares."""

    p: int
    d: int
    dimension: int

    @abstractmethod
    def square_class(self, x: Number) -> SquareClass:
        """The class of a non-zero number. It is 0 for the squares of K_v."""

    @abstractmethod
    def hilbert(self, first: SquareClass, second: SquareClass) -> int:
        """The Hilbert symbol (x, y), written additively: 0 if x X^2 + y Y^2 = 1 has a solution.

        -1 is a sum of two squares in Q_3 and Q_5, but not in R or Q_2:

        >>> places = [*real_places(1), *(places_over(p, 1)[0] for p in (2, 3, 5))]
        >>> [v.hilbert(v.square_class(-1), v.square_class(-1)) for v in places]
        [1, 1, 0, 0]
        """


class RealPlace(Place):
    """The embedding in which w has the given sign."""

    def __init__(self, d: int, sign: int) -> None:
        self.p, self.d, self.sign, self.dimension = 0, d, sign, 1

    def square_class(self, x: Number) -> SquareClass:
        if isinstance(x, int):
            return SquareClass(int(x < 0))
        return SquareClass(int((x if self.sign > 0 else x.conjugate()).sign() < 0))

    def hilbert(self, first: SquareClass, second: SquareClass) -> int:
        """The symbol is 1 if both numbers are negative."""
        return first & second


class FinitePlace(Place):
    """A prime ideal over p, with ramification index e and a residue field of `size` p^f."""

    def __init__(self, p: int, d: int, e: int, f: int, uniformizer: Number) -> None:
        self.p, self.d, self.e, self.f, self.uniformizer = p, d, e, f, uniformizer
        self.dimension = 2 + e * f if p == 2 else 2
        self.size: int = p**f

    @abstractmethod
    def split(self, x: Number, modulus: int) -> tuple[int, Residue]:
        """The valuation of x, and its unit part modulo a power of p that divides p^3."""

    def valuation(self, x: Number) -> int:
        return self.split(x, self.p)[0]

    @cached_property
    def omega(self) -> Quadratic:
        return Quadratic(1, 1, 2, self.d) if self.d % 4 == 1 else Quadratic(0, 1, 1, self.d)

    @cached_property
    def ideal(self) -> Gen:
        """PARI's structure for this prime ideal."""
        if self.d == 1:
            return pari(self.p)
        field = number_field(self.d)
        for prime in pari.idealprimedec(field, self.p):
            if self.valuation(from_pari(pari.idealhnf(field, prime)[1], self.d)) > 0:
                return prime
        raise SelfCheckFailed(f"no prime ideal matches a place over {self.p}")

    def _multiply(self, x: Residue, y: Residue, modulus: int) -> Residue:
        trace, constant = (1, self.d // 4) if self.d % 4 == 1 else (0, self.d)
        top = x[1] * y[1]
        cross = x[0] * y[1] + x[1] * y[0]
        return (x[0] * y[0] + constant * top) % modulus, (cross + trace * top) % modulus

    def _power(self, x: Residue, exponent: int, modulus: int) -> Residue:
        if not x[1]:
            return pow(x[0], exponent, modulus), 0
        result = (1, 0)
        for bit in bin(exponent)[2:]:
            result = self._multiply(result, result, modulus)
            if bit == "1":
                result = self._multiply(result, x, modulus)
        return result

    @cached_property
    def _wild_classes(self) -> dict[Residue, tuple[int, ...]]:
        """Each unit's coordinates modulo p-th powers, which Hensel's lemma reads mod 8 or p^2."""
        p, modulus = self.p, 8 if self.p == 2 else self.p**2
        residues = product(range(modulus), range(modulus if self.e * self.f == 2 else 1))
        units = [u for u in residues if self._power(u, 2, p) != (0, 0)]
        table: dict[Residue, tuple[int, ...]] = {self._power(u, p, modulus): () for u in units}
        for unit in units:
            if unit not in table:
                powers = [self._power(unit, k, modulus) for k in range(p)]
                table = {
                    self._multiply(known, power, modulus): (*coordinates, k)
                    for known, coordinates in table.items()
                    for k, power in enumerate(powers)
                }
        return table

    @lru_cache(maxsize=1024)  # noqa: B019 (places are themselves cached)
    def _roots_of_unity(self, ell: int) -> dict[Residue, int]:
        """Logarithms of the ell-th roots of unity in the residue field, which must have them."""
        exponent = (self.size - 1) // ell
        candidates = ((k, self.f - 1) for k in range(2 - self.f, self.p))
        roots = (self._power(u, exponent, self.p) for u in candidates)
        root = next(r for r in roots if r != (1, 0))
        return {self._power(root, k, self.p): k for k in range(ell)}

    def power_class(self, x: Number, ell: int) -> tuple[int, ...]:
        """Coordinates of x in K_v* modulo ell-th powers, ell a prime. The valuation is first.

        Every unit of Q_7 is a fifth power, and in Q_11 only those that are 1 or -1 modulo 11:

        >>> [places_over(p, 1)[0].power_class(x, 5) for p, x in ((7, 14), (11, 10), (11, 22))]
        [(1,), (0, 0), (1, 1)]
        """
        p = self.p
        if p == ell:
            v, unit = self.split(x, 8 if p == 2 else p * p)
            return v % ell, *self._wild_classes[unit]
        v, unit = self.split(x, p)
        exponent, remainder = divmod(self.size - 1, ell)
        if remainder:
            return (v % ell,)
        return v % ell, self._roots_of_unity(ell)[self._power(self._tame(unit), exponent, p)]

    def _tame(self, unit: Residue) -> Residue:
        """A unit's image in the residue field."""
        if self.e == 1:
            return unit
        root = self.d % 2 if self.p == 2 else (self.p + 1) // 2 if self.d % 4 == 1 else 0
        return (unit[0] + root * unit[1]) % self.p, 0

    def square_class(self, x: Number) -> SquareClass:
        return SquareClass(sum(bit << i for i, bit in enumerate(self.power_class(x, 2))))

    @cached_property
    def _hilbert_rows(self) -> list[Bits]:
        """At a place over 2: for each basis vector, the basis vectors that it pairs with to 1."""
        basis = {1: Quadratic.of(self.uniformizer)}
        for u0, u1 in self._wild_classes:
            unit = u0 + u1 * self.omega
            if (bits := self.square_class(unit)).bit_count() == 1:
                basis.setdefault(bits, unit)

        def symbol(x: Quadratic, y: Quadratic) -> int:
            if self.e * self.f == 1:
                return int(pari.hilbert(to_pari(x), to_pari(y), 2))
            return int(pari.nfhilbert(number_field(self.d), to_pari(x), to_pari(y), self.ideal))

        return [
            sum(bit for bit, y in basis.items() if symbol(basis[1 << index], y) < 0)
            for index in range(self.dimension)
        ]

    def hilbert(self, first: SquareClass, second: SquareClass) -> int:
        if self.p == 2:
            return self._wild_symbol(first, second)
        return tame_symbol(first, second, self.size)

    def _wild_symbol(self, first: SquareClass, second: SquareClass) -> int:
        """The symbol is bilinear, so PARI's values on a basis give all others."""
        rows = (row for index, row in enumerate(self._hilbert_rows) if first >> index & 1)
        return sum((row & second).bit_count() for row in rows) % 2


class SplitPlace(FinitePlace):
    """A place with K_v = Q_p: a prime of Q, or one of the two over a split prime."""

    def __init__(self, p: int, d: int = 1, sign: int = 1) -> None:
        super().__init__(p, d, 1, 1, p)
        self.sign = sign

    @lru_cache(maxsize=1024)  # noqa: B019 (places are themselves cached)
    def root(self, precision: int) -> int:
        """The image of w modulo p^precision."""
        p = self.p
        root = int(pari.sqrt(padic(self.d, p, precision + 2)).lift())
        is_first = root % 4 == 1 if p == 2 else 2 * (root % p) < p
        return root if is_first == (self.sign > 0) else -root

    def split(self, x: Number, modulus: int) -> tuple[int, Residue]:
        if isinstance(x, int):
            v, unit = remove(x, self.p)
            return v, (unit % modulus, 0)
        numerator = x.a
        if x.b:
            # The valuation of a + b w is at most that of its norm.
            depth = remove(x.a**2 - x.d * x.b**2, self.p)[0] + 3
            numerator += x.b * self.root(1 << depth.bit_length())
        (v, unit), (lost, denominator) = remove(numerator, self.p), remove(x.c, self.p)
        return v - lost, (unit * pow(denominator, -1, modulus) % modulus, 0)

    def square_class(self, x: Number) -> SquareClass:
        p = self.p
        v, unit = remove(x, p) if isinstance(x, int) else self._unit(x)
        if p == 2:
            # A unit's class is its residue modulo 8, of which bits 1 and 2 vary.
            return SquareClass(v % 2 | unit & 0b110)
        is_square = pow(unit, (p - 1) // 2, p) == 1  # Euler's criterion
        return SquareClass(v % 2 | (0 if is_square else 0b10))

    def _unit(self, x: Quadratic) -> tuple[int, int]:
        v, (unit, _) = self.split(x, 8 if self.p == 2 else self.p)
        return v, unit


class WholePlace(FinitePlace):
    """The only place over an inert or a ramified prime."""

    def __init__(self, p: int, d: int, e: int) -> None:
        uniformizer = p if e == 1 else Quadratic(int(d % p != 0), 1, 1, d)
        super().__init__(p, d, e, 2 // e, uniformizer)

    def split(self, x: Number, modulus: int) -> tuple[int, Residue]:
        x = Quadratic.of(x)
        norm = x.a**2 - x.d * x.b**2
        v = (remove(norm, self.p)[0] - 2 * remove(x.c, self.p)[0]) // self.f
        unit = x / Quadratic.of(self.uniformizer) ** v
        u0, u1, c = unit.a, unit.b, unit.c
        if self.d % 4 == 1:
            u0, u1 = u0 - u1, 2 * u1
            if c % 2 == 0 and self.p == 2:
                u0, u1, c = u0 // 2, u1 // 2, c // 2
        inverse = pow(c, -1, modulus)
        return v, (u0 * inverse % modulus, u1 * inverse % modulus)


@lru_cache(maxsize=64)
def real_places(d: int) -> tuple[RealPlace, ...]:
    return tuple(RealPlace(d, sign) for sign in ((1,) if d == 1 else (1, -1) if d > 0 else ()))


@lru_cache(maxsize=4096)
def places_over(p: int, d: int) -> tuple[FinitePlace, ...]:
    """The places of Q(sqrt(d)) over a rational prime.

    >>> [[(v.e, v.f) for v in places_over(p, -1)] for p in (2, 3, 5)]
    [[(2, 1)], [(1, 2)], [(1, 1), (1, 1)]]
    """
    if d == 1:
        return (SplitPlace(p),)
    symbol = int(pari.kronecker(d if d % 4 == 1 else 4 * d, p))
    if symbol == 1:
        return SplitPlace(p, d, 1), SplitPlace(p, d, -1)
    return (WholePlace(p, d, 1 if symbol else 2),)
