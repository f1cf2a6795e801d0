"""The points that a curve still lacks, part by part if it is a base change."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import pow

from ingest.arithmetic.points.independence import select_independent
from ingest.arithmetic.points.reduction import Reductions
from ingest.arithmetic.pointsearch.plan import ladder
from ingest.arithmetic.pointsearch.plan.height_estimate import expected_height, odd_advantage
from ingest.arithmetic.pointsearch.plan.isogenies import Source, over_rationals
from ingest.arithmetic.rank.parts import part_points, root_number
from ingest.arithmetic.weierstrass import Curve, Point

# With no upper bound in sight, the height estimate assumes at most so many more points.
_MOST_ASSUMED = 3


@dataclass
class Missing:
    """A curve with its independent points so far, and the most that it is expected to have.

    A part of a base change came about as the twist by `twist`.
    """

    source: Source
    primes: tuple[int, ...]
    known: list[Point]
    rank: int
    twist: int = 1

    @property
    def count(self) -> int:
        return self.rank - len(self.known)

    @cached_property
    def _reductions(self) -> Reductions:
        return Reductions(self.source.curve)

    def _is_new(self, point: Point) -> bool:
        longer = select_independent(self._reductions, [*self.known, point], 3)
        is_longer = len(longer) > len(self.known)
        self.known = longer if is_longer else self.known
        return is_longer

    def take(self, candidates: Iterable[Point | None]) -> Iterator[Point | None]:
        """Keep the candidates that are new until none is missing, and map those back."""
        for point in filter(None, candidates) if self.count > 0 else ():
            if self._is_new(point):
                yield self.source.back(point)
            if self.count <= 0:
                return

    @property
    def _assumed_rank(self) -> int:
        return len(self.known) + min(self.count, _MOST_ASSUMED)

    def height(self) -> float:
        """The expected height of the next point, on the isogenous curve where it is least."""
        curve = self.source.curve
        own = expected_height(curve, self.primes, self.known, self._assumed_rank)
        advantage = max(1.0, odd_advantage(curve, self.primes))
        return own / pow(advantage, 1 / min(self.count, _MOST_ASSUMED))

    def sweep(self, work: float, highest: float | None = None) -> Iterator[Point | None]:
        """Spend up to this much work on each missing point in turn.

        With `highest`, only on a point that is expected below that height and near the reach.
        """
        while self.count > 0 and (highest is None or self.height() <= highest):
            goals = ladder.targets(
                self.source.curve, self.primes, self.known, self._assumed_rank, work
            )
            if highest is not None and not any(goal.is_likely(work / len(goals)) for goal in goals):
                return
            point = next(filter(self._is_new, ladder.climb(goals, work)), None)
            if point is None:
                return
            yield self.source.back(point)


def missing_points(
    curve: Curve,
    primes: Sequence[int],
    known: Sequence[Point],
    wanted: int,
    part_ranks: Sequence[int | None] = (),
) -> list[Missing]:
    """The curve itself, or for a base change the curve over Q and its twist."""
    parts = over_rationals(Source(curve))
    if len(parts) < 2:
        return [Missing(Source(curve), tuple(primes), list(known), wanted)]
    points = part_points(curve, tuple(known))
    # Each part has what the other leaves: its known points, and one more if its sign asks for it.
    signs = [root_number(part.curve, primes) for part in parts]
    least = [len(own) + (sign != (-1) ** len(own)) for own, sign in zip(points, signs, strict=True)]
    ranks = [max(least[0], wanted - least[1]), max(least[1], wanted - least[0])]
    for index, given in enumerate(part_ranks):
        ranks[index] = ranks[index] if given is None else given
    return [
        Missing(part, tuple(primes), list(own), rank, twist)
        for part, own, rank, twist in zip(parts, points, ranks, (1, curve.d), strict=True)
    ]
