"""Theta functions on a complex torus C/(Z + tau Z), and their power series on its cells.

The function with the characteristic (a, b) is the sum over f in a + Z of
exp(pi i tau f^2 + 2 pi i f (z + b)). That of (1/2, 1/2) is odd and vanishes on the lattice.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate
from math import ceil, floor, lcm, lgamma, log, pi, sqrt
from operator import mul

from flint import acb, acb_mat, arb, ctx, fmpz_mat

from ingest.arithmetic.pari import Gen, W, pari, point_to_pari, to_pari
from ingest.arithmetic.pointsearch.sweep.balls import BITS, exact, to_ball
from ingest.arithmetic.torsion import torsion_subgroup
from ingest.arithmetic.weierstrass import Curve, Point

# The point x + y tau of a torus, as (x, y). A characteristic is such a pair too.
Position = tuple[Fraction, Fraction]
HALF = Fraction(1, 2)


class Torus:
    """The complex points of a curve at the place where w has this sign. Real places have 1 real."""

    def __init__(self, curve: Curve, sign: int) -> None:
        self.curve, self.sign, self.is_real = curve, sign, curve.d > 0
        size = max(abs(n).bit_length() for x in curve.ainvs for n in (x.a, x.b, x.c))
        self._bits = BITS + 128 + 8 * size
        self._w = sign * pari.sqrt(curve.d, precision=self._bits)
        ainvs = [self._embed(to_pari(x)) for x in curve.ainvs]
        self._model = pari.ellinit(ainvs, precision=self._bits)
        self._period, other = self._model.omega()
        self._tau = other / self._period * (other / self._period).imag().sign()
        with ctx.workprec(BITS):
            self.tau, self.period = to_ball(self._tau), to_ball(self._period)

    def _embed(self, value: Gen) -> Gen:
        return value if self.curve.d == 1 else value.lift().subst(W, self._w)

    def position(self, point: Point, order: int) -> Position:
        """That of a torsion point."""
        z = pari.ellpointtoz(self._model, self._embed(point_to_pari(point)), precision=self._bits)
        y = (z / self._period).imag() / self._tau.imag()
        x = (z / self._period - y * self._tau).real()
        first, second = (Fraction(int((t * order).round()) % order, order) for t in (x, y))
        return first, second

    @cached_property
    def torsion(self) -> list[Position]:
        """The positions of all rational torsion points."""
        group, found = torsion_subgroup(self.curve), [(Fraction(0), Fraction(0))]
        for point, order in zip(group.generators, group.structure, strict=True):
            a, b = self.position(point, order)
            found = [((x + k * a) % 1, (y + k * b) % 1) for x, y in found for k in range(order)]
        return found


@lru_cache(maxsize=16)
def tori(curve: Curve) -> tuple[Torus, ...]:
    """One for each infinite place."""
    return tuple(Torus(curve, sign) for sign in ((1, -1) if curve.d > 1 else (1,)))


@lru_cache(maxsize=1024)
def _powers(first: int, step: int, count: int, length: int) -> acb_mat:
    """The powers of the terms of an arithmetic progression, those of one term in each row."""
    return acb_mat(
        fmpz_mat([[(first + j * step) ** k for k in range(length)] for j in range(count)])
    )


@dataclass(frozen=True)
class Cell:
    """The points `centre` + `radius` s, for s in [-1, 1] or in the square over that interval."""

    centre: Position
    radius: complex


@dataclass(frozen=True)
class ThetaSystem:
    """The functions theta[a, b](`scale` v, `stretch` tau) of v in C/(Z + `height` tau Z)."""

    torus: Torus
    characteristics: tuple[Position, ...]
    scale: int
    stretch: int = 1
    height: int = 1

    @cached_property
    def _width(self) -> float:
        return self.stretch * float(self.torus.tau.imag)

    @cached_property
    def unit(self) -> float:
        """The length of a unit of v, if the discriminant of the covering's Jacobian is 1."""
        with ctx.workprec(256):
            return 2 * pi * float(abs((self.height * self.torus.tau).modular_eta())) ** 2

    @cached_property
    def skew(self) -> int:
        """About how many bits the sizes of the functions and of their derivatives span."""
        width = self.height * float(self.torus.tau.imag)
        if not self.torus.is_real:
            width = max(width, 1 / width)
        return ceil(1.2 * len(self.characteristics) * max(width, 1 / width))

    def values(self, centre: Position, offset: Fraction, bits: int) -> acb_mat:
        """The column of the functions at `centre` + `offset`, scaled as in `series`."""
        moved = centre[0] + offset, centre[1]
        with ctx.workprec(bits):
            return acb_mat([[sum(row)] for _, row in self._terms(moved, 0.0, bits)])

    def _terms(
        self, centre: Position, radius: float, bits: int
    ) -> Iterator[tuple[Fraction, list[acb]]]:
        """For each function its least frequency and its terms, less a factor that all share."""
        tau, width = self.stretch * self.torus.tau, self._width
        shift, lift = self.scale * centre[0], self.scale * centre[1] / self.stretch
        most = (radius + sqrt(radius**2 + width * bits * log(2) / pi)) / width + 0.5
        square = (2 * tau).exp_pi_i()
        for a, b in self.characteristics:
            f = a + lift + ceil(-most - a - lift)
            term = (tau * exact(f * f) + exact(2 * (f * (b + shift) - lift * b) % 2)).exp_pi_i()
            ratio = (tau * exact(2 * f + 1) + exact(2 * (b + shift) % 2)).exp_pi_i()
            terms = [term]
            for _ in range(floor(most - f)):
                terms.append(terms[-1] * ratio)
                ratio *= square
            yield f, terms

    def _length(self, radius: float, bits: int) -> int:
        """How many terms of the power series are above 2^-bits."""
        k = len(self.characteristics) + 2
        # The term of order k is largest at the frequency f with 2 pi width f^2 = k.
        while (
            k * log(radius * sqrt(2 * pi * k / self._width)) - k / 2 - lgamma(k + 1) > -0.7 * bits
        ):
            k += 1
        return 8 * ceil(k / 8)

    def series(self, cell: Cell, bits: int) -> acb_mat:
        """The power series in s of the functions on a cell, one in each row."""
        radius = abs(cell.radius) * self.scale * (1 if self.torus.is_real else sqrt(2))
        length = self._length(radius, bits)
        with ctx.workprec(bits + 32):
            terms = list(self._terms(cell.centre, radius, bits))
            # The frequencies as integers, in units of 1/denominator.
            denominator = lcm(*(f.denominator for f, _ in terms))
            step = acb(0, 2 * self.scale) * arb.pi() * acb(cell.radius) / denominator
            factors = list(accumulate(range(1, length), lambda c, k: c * step / k, initial=acb(1)))
            rows = []
            for f, row in terms:
                powers = _powers(int(f * denominator), denominator, len(row), length)
                rows.append(list(map(mul, (acb_mat([row]).mid() * powers).entries(), factors)))
            return acb_mat(rows)

    @property
    def largest_radius(self) -> float:
        """On a larger cell the power series would be long."""
        return 0.6 * sqrt(self._width) / self.scale


def of_level(torus: Torus, n: int) -> ThetaSystem:
    """The functions of n v and n tau with the characteristics (k/n, 0)."""
    return ThetaSystem(torus, tuple((Fraction(k, n), Fraction(0)) for k in range(n)), n, n)
