"""The routes that join a torsion point of odd order to the 4-coverings, over Q."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import product

from ingest.arithmetic.algebra.linear import Row
from ingest.arithmetic.pari import PariError
from ingest.arithmetic.pointsearch.coverings import odd, twenty_four
from ingest.arithmetic.pointsearch.coverings.product import combined, loss
from ingest.arithmetic.pointsearch.coverings.translates import with_translates
from ingest.arithmetic.pointsearch.coverings.twenty_four import TwentyFourCoverings
from ingest.arithmetic.pointsearch.plan.routes import Route, Step, class_group_cost
from ingest.arithmetic.pointsearch.selmer_sets.odd_classes import OddTorsion
from ingest.arithmetic.pointsearch.selmer_sets.odd_selmer import PureAlgebra
from ingest.arithmetic.pointsearch.sweep.covering import Covering
from ingest.arithmetic.weierstrass import Point

# By the size of its sieve, the cost of one field of the pairing.
_SIEVE_COSTS = 50, 90, 180, 400, 1200
# By l: the cost of the l-coverings of one field, its class group aside.
_FIELD_COSTS = {3: 50, 5: 200}
_USUAL_CLASS_GROUP = 200
# With a larger Selmer group than this beyond the known points, the pairing saves work.
_FEW_CLASSES = 3


@lru_cache(maxsize=64)
def _odd_coverings(torsion: OddTorsion, delta: tuple[int, ...]) -> list[odd.OddCovering]:
    with suppress(PariError):
        return odd.over(PureAlgebra(torsion, list(delta)))
    return []


class OddRoutes:
    """They share the 4-coverings of the `plain` route.

    `is_image` says that the missing point may come from the quotient by the torsion.
    """

    def __init__(
        self, plain: Route, torsion: OddTorsion, known: Sequence[Point], is_image: bool
    ) -> None:
        self._plain, self._torsion, self._known, self._is_image = plain, torsion, known, is_image
        ell, group = torsion.ell, torsion.selmer_group
        self._needs_pairing = ell == 5 and len(group) - len(known) > _FEW_CLASSES
        self._line: int = (ell - 1) * ell ** len(known)
        self._expected = self._line if self._needs_pairing else torsion.count_classes(group)
        self._fours = plain.steps[0]
        self._classes = Step(self._cost_of_classes, self._find_classes)
        self._odds = Step(self._cost_of_fields, self._descend)

    def routes(self) -> list[Route]:
        ell, steps = self._torsion.ell, [self._fours, self._classes]
        found = [Route(16 * ell, 4 * ell, steps, self._count_translates, self._translates, 0.7)]
        if ell in _FIELD_COSTS:
            steps, spread = [*steps, self._odds], 2 ** loss(self._torsion) / 3
            found.append(
                Route(16 * ell**2, 4 * ell, steps, self._count_products, self._products, spread)
            )
        return found

    def with_eight(self, route: Route) -> list[Route]:
        """The 24-coverings, over the 8-coverings of that route."""
        if self._torsion.ell != 3:
            return []
        steps = [self._fours, self._classes, self._odds, eights := route.steps[-1]]

        def count() -> int:
            return 2 * route.count() * self._odds.count(1)

        def build() -> Iterator[Covering]:
            for own in map(TwentyFourCoverings, eights.result or ()):
                for other in self._odds.result or ():
                    yield from own.over(other)

        return [Route(576, 24, steps, count, build, 2 ** twenty_four.loss(self._torsion) / 3)]

    def _cost_of_classes(self) -> float:
        if not self._needs_pairing:
            return self._expected / 20
        return sum(
            _SIEVE_COSTS[size] if size < len(_SIEVE_COSTS) else class_group_cost(discriminant)
            for size, discriminant in self._torsion.pairing_fields
        )

    def _find_classes(self) -> list[Row]:
        torsion = self._torsion
        with suppress(ArithmeticError, PariError):
            group = torsion.pairing_kernel if self._needs_pairing else torsion.selmer_group
            return torsion.new_classes(group, self._known)
        return []

    def _count_translates(self) -> int:
        return self._plain.count() * self._classes.count(self._expected)

    def _translates(self) -> Iterator[Covering]:
        for delta, four in product(self._classes.result or (), self._fours.result or ()):
            yield with_translates(four, self._torsion, delta)

    @cached_property
    def _fields(self) -> list[Row]:
        """The class of each pure field. A point from the quotient has the trivial class."""
        own = self._torsion.least_fields(self._classes.result or [], self._known)
        return [*own, [0] * len(self._torsion.primes)] if self._is_image else own

    def _cost_of_fields(self) -> float:
        ell = self._torsion.ell
        if self._classes.result is None:
            return _FIELD_COSTS[ell] * max(1, self._expected // self._line) + _USUAL_CLASS_GROUP
        sizes = (ell**ell * self._torsion.radical(delta) ** (ell - 1) for delta in self._fields)
        return sum(_FIELD_COSTS[ell] + class_group_cost(size) for size in sizes)

    def _descend(self) -> list[odd.OddCovering]:
        return [own for row in self._fields for own in _odd_coverings(self._torsion, tuple(row))]

    def _count_products(self) -> int:
        return 2 * self._plain.count() * self._odds.count((self._torsion.ell - 1) // 2)

    def _products(self) -> Iterator[Covering]:
        for other, four, sign in product(
            self._odds.result or (), self._fours.result or (), (1, -1)
        ):
            yield combined(four, other, sign)
