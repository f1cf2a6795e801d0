"""Local points of y^2 = g(x, z), enough to show every class of x - t z for the roots t of g."""

from collections.abc import Iterator
from itertools import pairwise
from random import Random

from ingest.arithmetic.algebra.places import FinitePlace, Place, RealPlace
from ingest.arithmetic.algebra.root_field import base_field
from ingest.arithmetic.pari import Gen, W, X, from_pari, pari, to_pari
from ingest.arithmetic.pointsearch.selmer_sets.local_classes import random_integer
from ingest.arithmetic.quadratic import Quadratic

# In a larger residue field, the points next to a simple root show no class of their own.
_SMALL_FIELD = 30


def precision_for(g: Gen) -> int:
    """Bits that suffice for real computations with a quartic, reduced or not."""
    return 256 + 4 * max(int(abs(c).exponent()) for t in g.lift().Vec() for c in t.Vec() if c)


def real_quartic(g: Gen, place: RealPlace) -> Gen:
    """The image of g at a real place."""
    return g.lift().subst(W, place.sign * pari.sqrt(place.d, precision=precision_for(g)))


class _Discs:
    """The discs around the local roots of a quartic and around its clusters of roots."""

    def __init__(self, place: FinitePlace, seed: int) -> None:
        self._place, self._field = place, base_field(place.d)
        self._random = Random(place.p + seed)
        self._ideal = pari.idealprimedec(self._field, place.p)[0] if place.d == 1 else place.ideal
        self._reduction = pari.nfmodprinit(self._field, self._ideal)
        self._pi = to_pari(Quadratic.of(place.uniformizer))

    def _residue(self, x: Gen) -> Gen:
        return pari.nfmodpr(self._field, x, self._reduction)

    def _steps(self, factors: list[Gen]) -> Iterator[Gen]:
        """Integers at which the factors of the reduction have each pattern of square classes."""
        seen = set()
        for _ in range(12 if self._place.p == 2 else 8 << len(factors)):
            step = to_pari(random_integer(self._place, self._random))
            values = [factor(self._residue(step)) for factor in factors]
            pattern = tuple(value.issquare() for value in values)
            if self._place.p == 2 or (all(values) and pattern not in seen):
                seen.add(pattern)
                yield step
            if self._place.p != 2 and len(seen) == 2 ** len(factors):
                return

    def trials(self, g: Gen) -> Iterator[Gen]:
        """Integers at every distance from the roots of g."""
        place, pending = self._place, [(g, pari(0), pari(1), 0, 0)]
        while pending:
            shifted, centre, radius, order, spare = pending.pop()
            content = int(min(pari.nfeltval(self._field, c, self._ideal) for c in shifted.Vec()))
            shifted, order = shifted / self._pi**content, order + content
            reduced = pari.Pol([self._residue(c) for c in shifted.Vec()])
            factors = list(pari.factormod(reduced)[0]) if reduced.poldegree() > 0 else []
            if order % 2 == 0:
                yield from (centre + radius * step for step in self._steps(factors))
            for root in (-factor[0] for factor in factors if factor.poldegree() == 1):
                depth = spare + bool(reduced.deriv()(root))
                most = 2 + 2 * place.e if place.p == 2 else 2 * (place.size < _SMALL_FIELD)
                if depth <= max(most, order % 2):
                    lift = pari.nfmodprlift(self._field, root, self._reduction)
                    lift = to_pari(from_pari(lift, place.d))
                    closer = shifted(lift + self._pi * X)
                    pending.append(
                        (closer, centre + radius * lift, radius * self._pi, order, depth)
                    )


def local_points(g: Gen, place: Place, seed: int = 0) -> Iterator[tuple[Quadratic, Quadratic]]:
    """Pairs (x, z) at which g is a square in the completion."""
    one, d = Quadratic(1), place.d

    def is_square(h: Gen, x: Gen) -> bool:
        return bool(value := from_pari(h(x), d)) and not place.square_class(value)

    if isinstance(place, RealPlace):
        found = pari.polroots(real_quartic(g, place), precision=precision_for(g))
        roots = sorted(root.real() for root in found)
        xs = [(a + b) / 2 for a, b in pairwise(roots)] + [sum(map(abs, roots)) + 1]
        scale = pari(2) ** (precision_for(g) // 2)
        exact = ((x * scale).floor() / scale for x in xs)
        yield from ((from_pari(x), one) for x in exact if is_square(g, x))
    elif isinstance(place, FinitePlace):
        discs, pi = _Discs(place, seed), Quadratic.of(place.uniformizer)
        far = g.polrecip()(to_pari(pi) * X)
        yield from ((from_pari(x, d), one) for x in discs.trials(g) if is_square(g, x))
        yield from ((one, pi * from_pari(z, d)) for z in discs.trials(far) if is_square(far, z))
