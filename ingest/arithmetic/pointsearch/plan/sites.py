"""The curves of a 2-isogeny class on which a missing generator can be least, and its classes there.

A point that is the image of a point of the neighbouring curve is half as high there. So a generator
is least on a curve where its class is new under every 2-isogeny: it survives the second descent,
and neither the torsion nor the known points give it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ingest.arithmetic.algebra import linear
from ingest.arithmetic.algebra.kinds import Bits, Subset
from ingest.arithmetic.descent.two.coverings import TwoCovering
from ingest.arithmetic.descent.two.four_descent import FourDescent
from ingest.arithmetic.descent.two.known_points import on_edges
from ingest.arithmetic.descent.two.second_descent import Refinement
from ingest.arithmetic.descent.two.two_isogeny import descend_model
from ingest.arithmetic.isogenies.two_isogenies import walk
from ingest.arithmetic.pointsearch.coverings.two_cover import (
    BinaryQuartic,
    quartic_of,
    split_quartic,
)
from ingest.arithmetic.pointsearch.plan.isogenies import Source, two_isogenies
from ingest.arithmetic.torsion import torsion_subgroup
from ingest.arithmetic.weierstrass import Curve, Point


@lru_cache(maxsize=32)
def _second_descent(model: Curve, primes: tuple[int, ...]) -> FourDescent:
    state = FourDescent(descend_model(model, primes))
    for _ in Refinement.steps(state):
        pass
    return state


@dataclass(frozen=True)
class CoveringClass:
    """A class s of one side of a 2-isogeny, and one of the 2-coverings over it."""

    curve: Curve
    descent: FourDescent
    index: int
    s: Subset
    shift: Subset

    def _covering(self) -> TwoCovering:
        element = self.descent.descent.element
        covering = self.descent.orthogonal_lift(self.index, element(self.s))
        return replace(covering, e=covering.e * element(self.shift))

    def quartic(self) -> BinaryQuartic | None:
        return quartic_of(self.curve, self.descent.sides[self.index], self._covering())

    def split_quartic(self) -> BinaryQuartic | None:
        covering = self._covering()
        return split_quartic(self.curve, self.descent.sides[self.index], covering.s, covering.e)


@dataclass(frozen=True)
class Site:
    """One end of a 2-isogeny, whose other end is `partner`.

    `new` and `old` are bases of the classes s that are left, and of those of the known points.
    `shifts` is a basis for the 2-coverings over one class.
    """

    source: Source
    partner: Curve
    known: Sequence[Point]
    descent: FourDescent
    index: int
    new: Sequence[Subset]
    old: Sequence[Subset]
    shifts: Sequence[Subset]

    def count(self, with_shifts: bool = True) -> int:
        return (1 << len(self.new)) - 1 << len(self.old) + with_shifts * len(self.shifts)

    def classes(self, with_shifts: bool = True) -> Iterator[CoveringClass]:
        """Those that differ by known points come last, since each of them has a missing point."""
        for old in _span(self.old):
            for shift in _span(self.shifts if with_shifts else []):
                for new in _span(self.new)[1:]:
                    s = Subset(old ^ new)
                    yield CoveringClass(self.source.curve, self.descent, self.index, s, shift)


def _span(basis: Sequence[Subset]) -> list[Subset]:
    return [Subset(linear.total(basis, Subset(k))) for k in range(1 << len(basis))]


def _site(
    end: Source, partner: Curve, known: Sequence[Point], state: FourDescent, index: int
) -> Site:
    descent, seen = state.descent, list[Bits]()

    def beyond(points: Sequence[Point]) -> list[Subset]:
        classes = (descent.class_of(point.x or end.curve.a4) for point in points)
        return [s for s in classes if linear.extend(seen, s)]

    beyond(torsion_subgroup(end.curve).generators)
    old, other = beyond(known), 1 - index
    new = [s for s in state.kernels[index] if linear.extend(seen, s)]
    shifts = [linear.total(state.whole[other], k) for k in linear.kernel(state.first_rows[other])]
    # A shift by the class of a torsion point gives the 2-covering of a translate.
    torsion = torsion_subgroup(partner).generators if new and shifts else ()
    seen = []
    for point in torsion:
        linear.extend(seen, descent.class_of(point.x or partner.a4))
    shifts = [shift for shift in shifts if linear.extend(seen, shift)]
    return Site(end, partner, known, state, index, new, old, shifts)


def sites(source: Source, primes: tuple[int, ...], known: Sequence[Point]) -> list[Site]:
    """For each curve that can hold the least generator, its 2-isogeny with the fewest classes."""
    edges = walk(source.curve)
    known_points = on_edges(source.curve, known, edges)
    # The end of an edge has its index, and the source's own curve has None.
    ends: dict[int | None, list[Site]] = {}
    for number, (pair, points) in enumerate(zip(two_isogenies(source), known_points, strict=True)):
        state = _second_descent(pair[0].curve, primes)
        for index, vertex in enumerate((edges[number].parent, number)):
            site = _site(pair[index], pair[1 - index].curve, points[index], state, index)
            ends.setdefault(vertex, []).append(site)
    return [min(own, key=Site.count) for own in ends.values() if all(site.new for site in own)]
