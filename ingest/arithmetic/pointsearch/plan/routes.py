"""The kinds of covering that can be swept on one curve, with what each costs.

A cost is a count of work in units of about a millisecond, so no choice depends on a clock. The
figures are rough fits to `benchmarks/points.py`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import islice
from math import exp, log
from typing import Any, Generic, TypeVar

from ingest.arithmetic.algebra.finder import NoPointFound
from ingest.arithmetic.pari import PariError, seeded
from ingest.arithmetic.pointsearch.coverings import eight, four
from ingest.arithmetic.pointsearch.coverings.four import FourCovering
from ingest.arithmetic.pointsearch.coverings.two_cover import BinaryQuartic
from ingest.arithmetic.pointsearch.selmer_sets.four_selmer import class_group_fields
from ingest.arithmetic.pointsearch.sweep.covering import Covering
from ingest.arithmetic.weierstrass import Curve, Point

T = TypeVar("T")
MakeQuartic = Callable[[], BinaryQuartic | None]

# By the degree of the field and by n: the cost of starting on a covering, and of each last cell.
_SWEEP_COSTS = {
    (1, 4): (15, 0.003),
    (2, 4): (30, 0.006),
    (1, 8): (15, 0.03),
    (2, 8): (50, 0.1),
    (1, 12): (20, 0.1),
    (1, 20): (80, 0.5),
    (1, 24): (150, 1.0),
    (1, 28): (250, 3.0),
}
# By the degrees of the field and of the covering: the cost of the 4-coverings of one quartic.
_QUARTIC_COSTS = {(1, 16): 100, (2, 8): 500, (2, 16): 1200}
# By the degree of the field: the cost of the 8-coverings over one 4-covering.
_EIGHT_COSTS = {1: 800, 2: 1000}
# A class group may cost this much, or its quartic's share of the work if that is more.
_ANY_CLASS_GROUP = 5000


def class_group_cost(discriminant: int) -> float:
    return 60 * exp(min(0.15 * (log(abs(discriminant)) - log(10**20)), 700))


@dataclass
class Step(Generic[T]):
    """A piece of preparation that routes may share. Its cost may change after earlier ones."""

    cost: Callable[[], float]
    work: Callable[[], list[T]]
    result: list[T] | None = None

    def run(self) -> None:
        with seeded():
            self.result = self.work()

    def count(self, expected: int) -> int:
        return expected if self.result is None else len(self.result)


@dataclass
class Route:
    """Coverings of one degree in n coordinates. `count` says how many there will be.

    Until they are built, a sweep is taken to need `spread` cells for a point of height 0.
    """

    degree: int
    n: int
    steps: Sequence[Step[Any]]
    count: Callable[[], int]
    build: Callable[[], Iterable[Covering]]
    spread: float
    field_degree: int = 1
    coverings: list[Covering] | None = field(default=None, init=False)

    @property
    def pending(self) -> list[Step[Any]]:
        return [step for step in self.steps if step.result is None]

    @property
    def overhead(self) -> float:
        """The cost of the theta functions, which the coverings share."""
        return 0 if self.coverings is not None else self.n**2 / 3

    def sweep_cost(self, height: float) -> float:
        start, cell = _SWEEP_COSTS[self.field_degree, self.n]
        if self.coverings is not None:
            return sum(start + cell * covering.lattices(height) for covering in self.coverings)
        exponent = self.field_degree * self.n * height / ((self.n - 1) * self.degree)
        return self.count() * (start + cell * self.spread * exp(exponent))

    def reach(self, allowance: float) -> float:
        """The height to which this much work takes it, preparation included."""
        allowance -= self.overhead + sum(step.cost() for step in self.pending)
        low, high = 0.0, 30.0 * self.degree / self.field_degree
        if not self.count() or self.sweep_cost(low) > allowance:
            return 0
        for _ in range(9):
            middle = (low + high) / 2
            low, high = (middle, high) if self.sweep_cost(middle) <= allowance else (low, middle)
        return low

    def sweep(self, height: float) -> Iterator[Point]:
        for covering in self.coverings or ():
            yield from covering.sweep(height)


@lru_cache(maxsize=256)
def _four_coverings(make: MakeQuartic, jacobian: Curve, most: float) -> list[FourCovering]:
    # A class group or a conic can be given up, which costs only that quartic.
    with suppress(PariError, NoPointFound):
        if (quartic := make()) is not None:
            fields = class_group_fields(quartic.fields, jacobian.d)
            if all(class_group_cost(int(field.nf.disc())) <= most for field in fields):
                return four.over(quartic, jacobian)
    return []


def quartic_route(
    quartics: Iterable[MakeQuartic], jacobian: Curve, degree: int, work: float
) -> Route:
    """The 4-coverings of as many of the quartics as a third of the work pays for."""
    field_degree = 1 if jacobian.d == 1 else 2
    cost = _QUARTIC_COSTS[field_degree, degree]
    chosen = list(islice(quartics, max(2, int(work / (3 * cost)))))

    def descend() -> list[FourCovering]:
        most = max(_ANY_CLASS_GROUP, work / max(1, len(chosen)))
        return [own for make in chosen for own in _four_coverings(make, jacobian, most)]

    def build() -> Iterator[Covering]:
        return (own.covering() for own in step.result or ())

    step = Step(lambda: cost * len(chosen), descend)
    return Route(degree, 4, [step], partial(step.count, len(chosen)), build, 5.0, field_degree)


@lru_cache(maxsize=256)
def _eight_coverings(below: FourCovering) -> list[eight.EightCovering]:
    # The cone has no point if the samples let through a 4-covering that lacks local points.
    with suppress(PariError, ArithmeticError):
        return eight.over(below)
    return []


def eight_route(plain: Route) -> Route:
    """The 8-coverings over the 4-coverings of a `quartic_route`."""
    (fours,) = plain.steps

    def descend() -> list[eight.EightCovering]:
        return [own for below in fours.result or () for own in _eight_coverings(below)]

    def build() -> Iterator[Covering]:
        return (covering for own in step.result or () for covering in own.coverings())

    step = Step(lambda: _EIGHT_COSTS[plain.field_degree] * plain.count(), descend)

    def count() -> int:
        return 2 * plain.field_degree * step.count(plain.count())

    return Route(4 * plain.degree, 8, [fours, step], count, build, 1.0, plain.field_degree)
