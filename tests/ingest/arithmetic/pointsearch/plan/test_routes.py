from fractions import Fraction

import pytest

from ingest import paths
from ingest.arithmetic.algebra.linear import rank_mod
from ingest.arithmetic.descent.odd.odd_isogeny import selmer_dimensions
from ingest.arithmetic.isogenies.two_isogenies import two_isogeny_class
from ingest.arithmetic.parameters.members import member
from ingest.arithmetic.pari import ellinit, pari
from ingest.arithmetic.points.heights import heights_and_regulator
from ingest.arithmetic.points.saturation import saturate
from ingest.arithmetic.pointsearch.coverings import four, odd
from ingest.arithmetic.pointsearch.coverings.translates import with_translates
from ingest.arithmetic.pointsearch.coverings.two_cover import split_quartic, two_covers
from ingest.arithmetic.pointsearch.plan import ladder
from ingest.arithmetic.pointsearch.plan.height_estimate import expected_height, odd_advantage
from ingest.arithmetic.pointsearch.plan.isogenies import Source
from ingest.arithmetic.pointsearch.plan.missing import missing_points
from ingest.arithmetic.pointsearch.plan.sites import sites
from ingest.arithmetic.pointsearch.plan.strategy import find_points, searches_not_applied
from ingest.arithmetic.pointsearch.selmer_sets import four_selmer
from ingest.arithmetic.pointsearch.selmer_sets.odd_classes import OddTorsion
from ingest.arithmetic.pointsearch.selmer_sets.odd_selmer import PureAlgebra
from ingest.arithmetic.quadratic import Quadratic
from ingest.arithmetic.weierstrass import Change, Curve
from ingest.curve_files.entries import resolve
from ingest.curve_files.records import read_records
from ingest.curve_files.witness_folder import WitnessFolder

# The heights that BSD gives for trivial Sha, from PARI's ellanalyticrank and ellbsd.
BY_BSD = {"z10": (Fraction(38, 11), 111.778), "z12": (Fraction(15, 17), 141.111)}
PUBLISHED = WitnessFolder(paths.DATA / "witnesses").records()


def height(curve, point):
    return heights_and_regulator(curve, [point])[1]


def prepared(curve, primes, degree, known=(), rank=1):
    """The route of this degree on each curve that may hold the generator, ready to be swept."""
    for target in ladder.targets(curve, tuple(primes), known, rank, 10**4):
        for route in (route for route in target.routes if route.degree == degree):
            for step in route.pending:
                step.run()
            route.coverings = list(route.build())
            yield target.source, route


def first_point(curve, primes, degree, reach, **more):
    routes = prepared(curve, primes, degree, **more)
    points = (source.back(point) for source, route in routes for point in route.sweep(reach))
    return next((point for point in points if point and curve.order(point) is None), None)


@pytest.mark.parametrize(
    ("family", "degree", "reach"),
    [
        ("z10", 16, 80),
        ("z10", 64, 100),
        ("z10", 80, 120),
        ("z10", 400, 1),
        ("z12", 48, 170),
        ("z12", 144, 200),
        ("z12", 576, 200),
    ],
)
def test_each_covering_finds_the_generator_that_bsd_predicts(family, degree, reach):
    value, expected = BY_BSD[family]
    found = member(family, value)
    curve = found.integral.curve
    (generator,) = saturate(curve, [first_point(curve, found.primes, degree, reach)], 7)
    assert height(curve, generator) == pytest.approx(expected, abs=1e-3)


def test_a_sweep_that_is_too_short_finds_nothing():
    found = member("z12", BY_BSD["z12"][0])
    assert first_point(found.integral.curve, found.primes, 16, 20) is None


@pytest.mark.parametrize(
    ("curve_id", "withheld", "degree"), [("z10-373-93", 212.1, 400), ("z12-81-769", 242.2, 144)]
)
def test_a_published_generator_is_found_when_it_is_withheld(curve_id, withheld, degree):
    stored = resolve(PUBLISHED[curve_id])
    curve, (*known, last) = stored.curve, stored.points
    assert PUBLISHED[curve_id].points[-1].found_by and round(height(curve, last), 1) == withheld
    point = first_point(curve, stored.primes, degree, 100, known=known, rank=3)
    ours, theirs = (saturate(curve, basis, 13) for basis in ([*known, point], stored.points))
    assert heights_and_regulator(curve, ours)[1] == heights_and_regulator(curve, theirs)[1]


def test_an_8_covering_finds_the_heegner_point_of_a_z16_twist_when_it_is_withheld():
    stored = resolve(PUBLISHED["z16-5-8"])
    *known, last = stored.points
    _, twist = missing_points(stored.curve, stored.primes, known, 3)
    point = twist.source.back(first_point(twist.source.curve, stored.primes, 64, 400))
    ours, theirs = (saturate(stored.curve, [*known, p], 7) for p in (point, last))
    assert round(height(stored.curve, last), 1) == 333.1
    assert len({heights_and_regulator(stored.curve, basis)[1] for basis in (ours, theirs)}) == 1


def test_the_ladder_finds_a_large_z12_generator_in_little_work_when_it_is_withheld():
    """A 12-covering found the stored one, with several times this work."""
    records = read_records(paths.DATA / "census" / "z12-index-1-3441.jsonl")
    stored = resolve(next(record for _, record in records if record.parameter == "74/51"))
    curve, (withheld,) = stored.curve, stored.points
    (point,) = missing_points(curve, stored.primes, [], 1)[0].sweep(2500)
    assert height(curve, saturate(curve, [point], 7)[0]) == height(curve, withheld) > 1800


def test_only_one_in_four_4_coverings_lifts_where_sha_has_order_4():
    curve = Curve.of([0, 0, 0, -(205**2), 0])
    assert list(pari.ellrank(ellinit(curve)))[:3] == [1, 1, 2]
    ((_, route),) = prepared(curve, (), 64)
    fours, eights = (step.result for step in route.steps)
    assert len(fours) == 4 * len({own.four for own in eights}) > 0


def test_translates_by_the_torsion_count_as_one_covering():
    """The rank is 1, and the site has Z/2 x Z/6 and no Sha."""
    found = member("z12", Fraction(89, 78))
    ((_, route),) = prepared(found.integral.curve, found.primes, 64)
    assert [len(step.result) for step in route.steps] == [1, 1]


def test_the_search_needs_no_parameter_and_no_special_model():
    value, expected = BY_BSD["z10"]
    change = Change(*map(Quadratic.of, (Fraction(3, 2), 5, Fraction(1, 3), 7)))
    curve = member("z10", value).curve.change(change)
    _, points = find_points(curve, (), [], 1, 2)
    assert height(curve, saturate(curve, points, 7)[0]) == pytest.approx(expected, abs=1e-3)


def test_of_the_classes_of_the_isogeny_only_the_right_one_has_the_point():
    found = member("z10", BY_BSD["z10"][0])
    (site,) = sites(Source(found.integral.curve), tuple(found.primes), [])
    curve = site.source.curve
    (covering,) = four.over(next(site.classes()).quartic(), curve)
    torsion = OddTorsion.of(curve, found.primes)
    classes = torsion.new_classes(torsion.pairing_kernel, [])
    sweeps = [list(with_translates(covering, torsion, row).sweep(100)) for row in classes]
    assert sorted(map(bool, sweeps)) == [False, False, False, True]
    assert covering.point([1, 2, 3, 4]) is None


@pytest.mark.parametrize("value", [Fraction(101, 22), Fraction(79, 36), Fraction(57, 161)])
def test_the_pairing_leaves_one_line_of_a_large_selmer_group(value):
    """Each has rank 1. In the first a prime is left out, and in the second 5 divides t."""
    found = member("z10", value)
    torsion = OddTorsion.of(found.integral.curve, found.primes)
    assert len(torsion.new_classes(torsion.selmer_group, [])) >= 124
    assert len(torsion.new_classes(torsion.pairing_kernel, [])) == 4


@pytest.mark.parametrize("value", [Fraction(7, 72), Fraction(13, 100), Fraction(50, 89)])
def test_one_3_covering_is_left_where_the_other_selmer_group_is_trivial(value):
    """Each has rank 1, so the generator's class lifts, and in just one way."""
    found = member("z12", value)
    torsion = OddTorsion.of(found.integral.curve, found.primes)
    assert 0 in selmer_dimensions(torsion.curve, torsion.point, 3, found.primes)
    fields = torsion.least_fields(torsion.new_classes(torsion.selmer_group, []), [])
    assert sum(len(odd.over(PureAlgebra(torsion, delta))) for delta in fields) == 1


def test_a_generator_is_found_on_the_quotient_though_sha_hides_it_from_the_estimate():
    found = member("z12", Fraction(49, 66))
    curve = found.integral.curve
    assert odd_advantage(curve, tuple(found.primes)) < 1
    (point,) = missing_points(curve, found.primes, [], 1)[0].sweep(1000)
    torsion = OddTorsion.of(curve, found.primes)
    classes = [torsion.class_of(point), torsion.division_orders[-1]]
    assert curve.order(point) is None and rank_mod(classes, 3) == 1


@pytest.mark.parametrize(
    "parameter", [("z10", Fraction(59, 26)), ("z12", Fraction(89, 78)), ("z14", Fraction(2, 3))]
)
def test_conics_and_the_class_group_give_the_same_4_coverings(monkeypatch, parameter):
    """For 89/78, two norms of xi are alike at all bad primes."""
    found = member(*parameter)
    d = found.curve.d
    quartics = [
        own.quartic()
        for site in sites(Source(found.integral.curve), tuple(found.primes), [])
        for own in site.classes()
    ]
    counts = []
    for limit in (1, 10**40):
        monkeypatch.setattr(four_selmer, "_QUICK_CLASS_GROUP", limit)
        assert four_selmer.needs_class_group(quartics[0].fields, d) == (limit > 1)
        twists = (four_selmer.four_coverings(q.g, q.fields, d, q.primes) for q in quartics)
        counts.append([len(list(own)) for own in twists])
    assert counts[0] == counts[1] and any(counts[0])


@pytest.mark.parametrize("degree", [16, 64])
def test_zagiers_point_for_the_congruent_number_157(degree):
    curve = Curve.of([0, 0, 0, -(157**2), 0])
    assert height(curve, first_point(curve, (), degree, 50)) == pytest.approx(54.6008892940)


@pytest.mark.parametrize("b", [-46, -199, -564])
def test_a_covering_has_its_real_points_though_the_torus_is_square(b):
    curve = Curve.of([0, 0, 0, b, 0])
    assert list(pari.ellrank(ellinit(curve)))[:2] == [1, 1]
    assert curve.contains(first_point(curve, (), 16, 30))


def test_a_curve_with_no_torsion_is_swept_by_its_class_group():
    # The generator of 5077a1 that is left has the height 0.99.
    curve = Curve.of([0, 0, 1, -7, 6])
    coverings = [c for quartic in two_covers(curve, ()) for c in four.over(quartic, curve)]
    points = [point for own in coverings[:2] for point in own.covering().sweep(10)]
    assert points and all(map(curve.contains, points))


@pytest.mark.parametrize(("value", "d"), [(Fraction(2, 3), 105), (Fraction(-17, 7), -27335)])
def test_a_sweep_over_a_quadratic_field_finds_the_generator_of_the_sieve(value, d):
    found = member("z14", value)
    curve = found.integral.curve
    assert curve.d == d
    swept = [first_point(curve, found.primes, degree, 3 * degree // 2) for degree in (8, 16)]
    *_, (sieved,) = find_points(curve, found.primes, [], 1, 1)
    assert len({height(curve, saturate(curve, [p], 7)[0]) for p in (*swept, sieved)}) == 1


def test_a_4_covering_over_a_quadratic_field_goes_beyond_the_sieve():
    found = member("z14", Fraction(-5, 6))
    curve = found.integral.curve
    point = first_point(curve, found.primes, 16, 45)
    assert curve.contains(point) and height(curve, saturate(curve, [point], 7)[0]) > 45


@pytest.mark.parametrize(
    ("family", "parameter", "d", "withheld"),
    [("z14", "2/17", 65569, 144.9), ("z14-s", "5/14", -167, 115.7)],
)
def test_an_8_covering_finds_a_z14_generator_when_it_is_withheld(family, parameter, d, withheld):
    """A 4-covering found the stored one. It is half as high on the isogenous curve."""
    records = read_records(paths.DATA / "census" / f"{family}-height-1-30.jsonl")
    stored = resolve(next(record for _, record in records if record.parameter == parameter))
    curve = stored.curve
    found = saturate(curve, [first_point(curve, stored.primes, 32, 85)], 7)
    assert curve.d == d and round(height(curve, *stored.points), 1) == withheld
    assert height(curve, *found) == height(curve, *stored.points)


def test_the_second_descent_leaves_half_of_the_4_coverings_of_a_split_quartic():
    """A translate by the torsion of the isogenous curve lies over the other 2-covering."""
    found = member("z14", 12)
    (site,) = sites(Source(found.integral.curve), tuple(found.primes), [])
    (own,) = site.classes()
    side, s = own.descent.sides[own.index], own.descent.descent.element(own.s)
    quartics = split_quartic(own.curve, side, s), own.split_quartic()
    whole, kept = (four.over(quartic, site.partner) for quartic in quartics)
    assert len(whole) == 2 * len(kept)
    assert any(list(covering.covering().sweep(30)) for covering in kept)


def test_a_base_change_is_searched_part_by_part():
    found = member("z16-d1", Fraction(43, 15))
    curve = found.integral.curve
    (part,) = (part for part in missing_points(curve, found.primes, [], 1) if part.count)
    (point,) = part.sweep(2000)
    assert curve.contains(point) and height(curve, point) > 100


@pytest.mark.parametrize("family", ["z10", "z12"])
def test_the_estimate_is_near_the_height_on_the_best_curve(family):
    value, expected = BY_BSD[family]
    found = member(family, value)
    curve = found.integral.curve
    factors = [float(pari.ellbsd(ellinit(other))) for other in two_isogeny_class(curve)]
    least = expected * factors[0] / max(factors)
    assert least / 2.5 < expected_height(curve, found.primes, [], 1) < 2.5 * least


def test_the_searches_that_do_not_apply_are_named():
    w = Quadratic(0, 1, 1, 5)
    assert searches_not_applied(member("z14", 4).integral.curve) == []
    assert "order 2" in searches_not_applied(Curve.of([0, w, 1, -1, 0], 5))[0]
    assert "cubic field" in searches_not_applied(Curve.of([0, 0, 1, 10**15 + 37, 1]))[0]
