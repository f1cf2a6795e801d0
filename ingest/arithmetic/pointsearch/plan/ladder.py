"""The order of work on one curve: allowances that triple, each spent where it reaches highest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

from ingest.arithmetic.descent.odd.odd_isogeny import selmer_dimensions
from ingest.arithmetic.isogenies.two_isogenies import two_torsion_form
from ingest.arithmetic.pointsearch.coverings.two_cover import BinaryQuartic, two_covers
from ingest.arithmetic.pointsearch.plan.height_estimate import expected_height, odd_advantage
from ingest.arithmetic.pointsearch.plan.isogenies import Source, odd_isogenies
from ingest.arithmetic.pointsearch.plan.odd_routes import OddRoutes
from ingest.arithmetic.pointsearch.plan.routes import Route, eight_route, quartic_route
from ingest.arithmetic.pointsearch.plan.sites import Site, sites
from ingest.arithmetic.pointsearch.selmer_sets.odd_classes import OddTorsion
from ingest.arithmetic.weierstrass import Curve, Point

_LEAST_ALLOWANCE = 120
# An allowance is saved for the next unless it reaches this multiple of the expected height.
_SHORTFALL = 1.3
# The last one is tried from this share on, since Sha makes the estimate too high.
_LAST_SHORTFALL = 0.04
# The first sweep goes this far beyond the expected height, and each later one costs so much more.
_MARGIN, _GROWTH = 1.4, 4
# The odd torsion is not looked at for less work than this.
_LEAST_ODD_WORK = 400


@dataclass
class Target:
    """A curve with the routes to its missing point, and what has been done so far."""

    source: Source
    height: float
    routes: Sequence[Route]
    reached: float = 0
    spent: float = 0

    def is_likely(self, work: float) -> bool:
        """Whether this work should reach half the expected height. One point in six is below it."""
        return any(route.reach(work) >= self.height / 2 for route in self.routes)

    def climb(self, limit: float, is_last: bool) -> Iterator[Point]:
        """Work until the whole spending is `limit`, each step on the route that reaches highest."""
        least = (_LAST_SHORTFALL if is_last else _SHORTFALL) * self.height
        while True:
            reaches = [route.reach(limit - self.spent) for route in self.routes]
            if (reach := max(reaches)) <= max(least, 1.05 * self.reached):
                return
            route = self.routes[reaches.index(reach)]
            if route.pending:
                self.spent += route.pending[0].cost()
                route.pending[0].run()
            elif route.coverings is None:
                self.spent += route.overhead
                route.coverings = list(route.build())
            else:
                growth = _GROWTH if self.reached >= self.height else 1.5
                step = route.reach(growth * route.sweep_cost(self.reached))
                height = min(reach, max(_MARGIN * self.height, 1.1 * self.reached, step))
                self.spent += (cost := route.sweep_cost(height))
                # The tree has whole levels, so the same cells may reach somewhat higher.
                self.reached = max(height, route.reach(cost))
                yield from filter(None, map(self.source.back, route.sweep(self.reached)))


@lru_cache(maxsize=16)
def _odd_torsion(curve: Curve, primes: tuple[int, ...]) -> OddTorsion | None:
    return OddTorsion.of(curve, primes)


def _over_rationals(
    route: Route,
    curve: Curve,
    primes: tuple[int, ...],
    known: Sequence[Point],
    work: float,
    is_image: bool,
) -> list[Route]:
    """The 4-coverings of this route, and the higher ones that the torsion allows."""
    eights = [eight_route(route)] if two_torsion_form(curve) == curve else []
    torsion = _odd_torsion(curve, primes) if work >= _LEAST_ODD_WORK else None
    if torsion is None:
        return [route, *eights]
    odd = OddRoutes(route, torsion, known, is_image)
    return [route, *odd.routes(), *eights, *(own for e in eights for own in odd.with_eight(e))]


def _routes(site: Site, primes: tuple[int, ...], work: float, is_image: bool) -> list[Route]:
    curve = site.source.curve
    whole = quartic_route((own.quartic for own in site.classes()), curve, 16, work)
    if curve.d == 1:
        return _over_rationals(whole, curve, primes, site.known, work, is_image)
    split = quartic_route((own.split_quartic for own in site.classes()), site.partner, 8, work)
    return [split, whole, eight_route(split)]


def _given(quartic: BinaryQuartic) -> BinaryQuartic:
    return quartic


def _targets_on(
    source: Source,
    primes: tuple[int, ...],
    known: Sequence[Point],
    height: float,
    work: float,
    is_image: bool,
) -> list[Target]:
    curve = source.curve
    if two_torsion_form(curve) is not None:
        found = sites(source, primes, known)
        return [
            Target(site.source, height, _routes(site, primes, work / len(found), is_image))
            for site in found
        ]
    quartics = (
        partial(_given, quartic) for quartic in (two_covers(curve, primes) if curve.d == 1 else ())
    )
    route = quartic_route(quartics, curve, 16, work)
    return [Target(source, height, _over_rationals(route, curve, primes, known, work, is_image))]


def _gain_on_quotient(curve: Curve, primes: tuple[int, ...], advantage: float) -> float:
    """How many times smaller a point is on the quotient by the odd torsion, if it may lie there.

    It may if the other Selmer group of that isogeny is not trivial.
    """
    torsion = _odd_torsion(curve, primes)
    if torsion is None:
        return max(advantage, 1)
    _, other = selmer_dimensions(curve, torsion.point, torsion.ell, torsion.primes)
    return max(advantage, torsion.ell) if other else 1


def targets(
    curve: Curve, primes: tuple[int, ...], known: Sequence[Point], rank: int, work: float
) -> list[Target]:
    """Where to look for one more point, on the curve's isogeny class, if the rank is as given."""
    source, height = Source(curve), expected_height(curve, primes, known, rank)
    advantage = odd_advantage(curve, primes)
    gain = _gain_on_quotient(curve, primes, advantage)
    found = _targets_on(source, primes, known, height, work, gain > 1)
    height_on = partial(expected_height, primes=primes, known=[], rank=rank)
    for other in odd_isogenies(source) if gain > 1 or not advantage else ():
        if gain > 1 or height_on(other.curve) < height_on(curve):
            found += _targets_on(other, primes, [], height / gain, work, False)
    return sorted(found, key=lambda target: target.height)


def climb(goals: Sequence[Target], work: float) -> Iterator[Point]:
    """The points that this much work finds. They may repeat, or depend on the known ones."""
    limits = [work / max(1, len(goals))]
    while limits[-1] >= 3 * _LEAST_ALLOWANCE:
        limits.append(limits[-1] / 3)
    for limit in reversed(limits):
        for target in goals:
            yield from target.climb(limit, limit == limits[0])
