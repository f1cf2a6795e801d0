"""The 4-coverings over a 2-covering y^2 = g(x, z), over K = Q or a quadratic field.

Let A be the algebra of a root t of g. A point has x - t z = xi eta^2 up to a factor in K (Merriman,
Siksek and Smart, "Explicit 4-descents on an elliptic curve", Acta Arith. 77, 1996).
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

from ingest.arithmetic.algebra import units
from ingest.arithmetic.algebra.places import Place, real_places
from ingest.arithmetic.finders.class_groups import RootField
from ingest.arithmetic.pari import Gen, from_pari, pari
from ingest.arithmetic.pointsearch.selmer_sets.norm_tower import Pairs, RationalTower, Tower
from ingest.arithmetic.pointsearch.selmer_sets.quadratic_tower import QuadraticTower
from ingest.arithmetic.pointsearch.selmer_sets.quartic_algebra import algebra_units
from ingest.arithmetic.pointsearch.selmer_sets.quartic_points import local_points
from ingest.arithmetic.pointsearch.selmer_sets.twists import (
    TELLING_PRIMES,
    Component,
    LocalValues,
    TwistSet,
)
from ingest.arithmetic.quadratic import Quadratic

# Above this discriminant, conics are faster than the class group of the quartic field.
_QUICK_CLASS_GROUP = 10**12


def needs_class_group(fields: Sequence[RootField], d: int) -> bool:
    return _tower(fields, d) is None


def subfield(fields: Sequence[RootField], d: int) -> Quadratic:
    """The gap of the quadratic subfield to which `modulo` refers, unless it `needs_class_group`."""
    tower = _tower(fields, d)
    assert tower is not None
    return tower.gap


def class_group_fields(fields: Sequence[RootField], d: int) -> Sequence[RootField]:
    """The fields whose class groups the 4-coverings will need."""
    tower = _tower(fields, d)
    return fields if tower is None else [tower.lower] if isinstance(tower, QuadraticTower) else []


@lru_cache(maxsize=4)
def _tower_of(field: RootField, d: int) -> Tower[Any] | None:
    return RationalTower.of(field) if d == 1 else QuadraticTower.of(field, d)


def _tower(fields: Sequence[RootField], d: int) -> Tower[Any] | None:
    is_large = len(fields) == 1 and abs(fields[0].nf.disc()) > _QUICK_CLASS_GROUP
    return _tower_of(fields[0], d) if is_large else None


def _points(g: Gen, d: int, primes: Sequence[int]) -> dict[Place, Pairs]:
    places = [*real_places(d), *units.finite_places(primes, d)]
    return {place: list(local_points(g, place)) for place in places}


def _local_values(
    g: Gen, fields: Sequence[RootField], d: int, bad: Mapping[Place, Pairs], good: set[int]
) -> dict[Place, LocalValues]:
    """x - t z at the points of the bad places, and at one point of each good one."""
    places = units.finite_places(sorted(good | set(TELLING_PRIMES)), d)
    single: dict[Place, Pairs] = {
        v: list(islice(local_points(g, v), 1)) for v in places if v not in bad
    }
    return {
        place: LocalValues(
            [[f.embed(x) - f.root * f.embed(z) for f in fields] for x, z in pairs], place in bad
        )
        for place, pairs in {**bad, **single}.items()
    }


def four_coverings(
    g: Gen,
    fields: Sequence[RootField],
    d: int,
    primes: Sequence[int],
    modulo: Sequence[Quadratic] = (),
) -> Iterator[list[Component]]:
    """The 4-coverings with points everywhere locally, for an integral quartic with no root in K.

    `fields` belong to its factors, and `primes` must cover its discriminant. Unless it
    `needs_class_group`, one covering is given of those whose norms differ by `modulo`.
    """
    bad = sorted({2, *primes})
    points = _points(g, d, bad)
    if not all(points.values()):
        return iter(())
    if (tower := _tower(fields, d)) is not None:
        return _by_conics(g, d, tower, bad, points, modulo)
    good = set(units.class_group_primes(d)).union(*(f.class_group_primes() for f in fields))
    generators = algebra_units(fields, sorted({*good, *bad}))
    # Away from the support, x - t z is this ideal times a square.
    contents = [pari.idealadd(field.nf, 1, field.root) for field in fields]
    start = [field.factored_generator(ideal) for field, ideal in zip(fields, contents, strict=True)]
    local = _local_values(g, fields, d, points, good)
    return TwistSet(fields, 2, generators, start, contents).twists(local)


def _by_conics(
    g: Gen,
    d: int,
    tower: Tower[Any],
    bad: list[int],
    points: dict[Place, Pairs],
    modulo: Sequence[Quadratic],
) -> Iterator[list[Component]]:
    """The same, where each xi is a solution of a norm equation times a number of L."""
    leading = units.support([from_pari(g.pollead(), d)], bad)
    support = sorted({*bad, *leading, *tower.class_group_primes()})
    sampled = points | _points(g, d, sorted(set(support) - set(bad)))
    if (coset := tower.norm_classes(support, sampled, modulo)) is None:
        return iter(())
    twists, support = tower.twist_set(coset, support)
    return twists.twists(_local_values(g, [tower.field], d, points, set(support)))
