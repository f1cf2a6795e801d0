"""The 8-coverings over a 4-covering over K, and their lattices.

At a rational point, the three forms of the `cone` are xi l^2, xi l m and xi m^2 up to a factor in
K. The pair (l, m) in A^2 has the eight coordinates of the covering. As for the 4-coverings, local
points determine the possible xi.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ingest.arithmetic.algebra import units
from ingest.arithmetic.algebra.kinds import Prime
from ingest.arithmetic.algebra.places import FinitePlace, Place
from ingest.arithmetic.algebra.root_field import ideal_root
from ingest.arithmetic.finders.class_groups import Extension
from ingest.arithmetic.pari import Gen, from_pari, pari
from ingest.arithmetic.pointsearch.selmer_sets.cone import FourModel, Squares, parametrise
from ingest.arithmetic.pointsearch.selmer_sets.four_points import four_points
from ingest.arithmetic.pointsearch.selmer_sets.norm_tower import RationalTower
from ingest.arithmetic.pointsearch.selmer_sets.quartic_algebra import Element, algebra_units
from ingest.arithmetic.pointsearch.selmer_sets.twists import (
    TELLING_PRIMES,
    Factors,
    LocalValues,
    TwistSet,
)
from ingest.arithmetic.quadratic import Quadratic

# With fewer local points on the 8-covering, all those of the 4-covering shape its lattice.
_LEAST_SAMPLES = 3

# At one prime ideal: the orders of `first` and `second`, and the slope.
Local = tuple[Gen, int, int, Gen]


@dataclass(frozen=True)
class Value:
    """l m and m^2 in one field, up to a factor. Few are asked for the slope, which is slow."""

    secant: Gen
    tangent: Gen

    @cached_property
    def slope(self) -> Gen:
        return self.secant / self.tangent


# The values at one local point.
Sample = Sequence[Value]


@dataclass(frozen=True)
class EightPart:
    """At a rational point, m lies in the ideal `second`, and l - `slope` m lies in `first`."""

    field: Extension
    squares: Squares
    xi: Gen
    first: Gen
    second: Gen
    slope: Gen


def _translations(model: FourModel, squares: Sequence[Squares]) -> list[Element]:
    """The classes by which the rational points of order 2 change xi.

    Each multiplies eta by the square root of a number of K. The tangents at a point and at its
    translate have a product that is a constant times a square, and any point shows the constant.
    """
    field, *others = model.fields
    subfields = [] if others else pari.nfsubfields(field.nf, 2)
    surds = [[2 * field.one * x + minimal[1]] for minimal, x in subfields] or [[1, -1]]
    forms = (pari.matconcat(pari.Col(list(own))) for own in squares)
    points = [pari.matinverseimage(own, pari.Col([0, 0, 1])) for own in forms]
    values = (
        [own[2] * move * point for own, point in zip(squares, points, strict=True)]
        for move in map(model.times, surds)
    )
    return list(filter(all, values))


def _local_lattice(
    field: Extension, place: FinitePlace, xi: Gen, values: Sequence[Value], factors: Factors
) -> list[Local]:
    """That which the samples span, if each is scaled by a power of the uniformizer."""
    nf, found = field.nf, []
    for v in field.ideals_over(place):
        own, e = int(pari.nfeltval(nf, xi, v)), int(v.pr_get_e()) // place.e
        orders = [
            (int(pari.nfeltval(nf, values[i].tangent, v)) - own + c * e) // 2 for i, c in factors
        ]
        slopes = [values[i].slope for i, _ in factors]
        slope = slopes[orders.index(min(orders))]
        gaps = [
            k + int(pari.nfeltval(nf, other - slope, v))
            for k, other in zip(orders, slopes, strict=True)
            if other != slope
        ]
        found.append((v, min(gaps, default=min(orders)), min(orders), slope))
    return found


def _local_lattices(
    model: FourModel, place: FinitePlace, xi: Element, samples: Sequence[Sample], factors: Factors
) -> list[list[Local]]:
    """One in each field.

    Where both parities of the scalar occur, the odd ones may be scaled up or down, and the smaller
    lattice is taken.
    """
    if len({samples[i][0].slope for i, _ in factors}) < _LEAST_SAMPLES:
        factors = [(i, 0) for i in range(len(samples))]
    parts, options = list(zip(model.fields, xi, zip(*samples, strict=True), strict=True)), []
    for sign in (1, -1) if len({c for _, c in factors}) > 1 else (1,):
        scaled = [(i, sign * c) for i, c in factors]
        option = [_local_lattice(field, place, x, values, scaled) for field, x, values in parts]
        size = sum((a + b) * int(v.pr_get_f()) for own in option for v, a, b, _ in own) / place.f
        options.append((size - 4 * sum(c for _, c in scaled) / len(scaled), option))
    return max(options, key=lambda pair: pair[0])[1]


def _part(
    field: Extension, squares: Squares, xi: Gen, local: Sequence[Local], good: Sequence[FinitePlace]
) -> EightPart | None:
    """Where the covering has good reduction, the ideals follow from the contents of the forms.

    None if xi has the wrong order at such a prime, which the samples can let through.
    """
    nf, ideals = field.nf, [v for v, *_ in local]
    square = pari.idealdiv(nf, field.content(squares[2]), xi)
    ratio = pari.idealdiv(nf, field.content(squares[1]), field.content(squares[2]))
    for above in map(field.ideals_over, good):
        if pari.idealval(nf, square, above[0]) % 2:
            square = pari.idealmul(nf, square, pari.idealfactorback(nf, above, [1] * len(above)))

    def with_orders(ideal: Gen, orders: Sequence[int]) -> Gen:
        steps = [k - pari.idealval(nf, ideal, v) for v, k in zip(ideals, orders, strict=True)]
        return pari.idealmul(nf, ideal, pari.idealfactorback(nf, ideals, steps))

    second = ideal_root(nf, with_orders(square, [2 * b for _, _, b, _ in local]), 2)
    if second is None:
        return None
    gaps = [a - b for _, a, b, _ in local]
    ratio = with_orders(ratio, gaps)
    # The slope lies in `ratio` at the other primes.
    inside = field.shortest(ratio, field.one)
    orders = [max(0, k - pari.nfeltval(nf, inside, v)) for v, k in zip(ideals, gaps, strict=True)]
    slope = _approximation(nf, ideals, orders, [own / inside for *_, own in local]) * inside
    slope = pari.nfbasistoalg(nf, pari.nfeltreduce(nf, slope, ratio))
    return EightPart(field, squares, xi, pari.idealmul(nf, second, ratio), second, slope)


def _approximation(
    nf: Gen, ideals: Sequence[Gen], orders: Sequence[int], values: Sequence[Gen]
) -> Gen:
    """A number close to each value at its ideal, and integral at all others."""
    table = pari.matconcat([pari.Col(list(ideals)), pari.Col([k + 1 for k in orders])])
    return pari.nfbasistoalg(nf, pari.idealchinese(nf, table, list(values)))


def _twist_set(
    model: FourModel,
    primes: list[Prime],
    samples: Mapping[Place, Sequence[Sample]],
    modulo: Sequence[Quadratic],
) -> tuple[TwistSet, Sequence[int]] | None:
    """The candidates for xi, and the primes at which they may be ramified."""
    fields = model.fields
    if model.d != 1:
        support = sorted(set(primes).union(*(field.least_primes for field in fields)))
        one = [field.one for field in fields]
        return TwistSet(fields, 2, algebra_units(fields, support), one, one), support
    (field,) = fields
    tower = RationalTower(field, field.d, field.w, Quadratic(0), -field.gap)
    norms = {v: [field.surd(x.tangent).norm() for (x,) in own] for v, own in samples.items()}
    coset = tower.coset(primes, norms, modulo)
    return coset and tower.twist_set(coset, primes)


def eight_coverings(
    model: FourModel, modulo: Sequence[Quadratic] = ()
) -> Iterator[list[EightPart]]:
    """Those with points everywhere locally, up to the torsion of order 2 and norms in `modulo`.

    Each has two components, which differ in the sign of l and m in one embedding.
    """
    fields, d = model.fields, model.d
    squares = [parametrise(model, part) for part in model.parts]
    bad = units.support([2, from_pari(model.g.poldisc(), d)], model.primes)
    extra = (f.support([f.content(own[2])], bad) for f, own in zip(fields, squares, strict=True))
    primes = sorted(set(bad).union(*extra))
    samples: dict[Place, list[Sample]] = {}
    for place in units.all_places(primes, d):
        rows = ([Value(s[1] * x, s[2] * x) for s in squares] for x in four_points(model, place))
        samples[place] = [row for row in rows if all(x.tangent for x in row)]
    if not all(samples.values()) or not (found := _twist_set(model, primes, samples, modulo)):
        return
    twists, support = found
    places = units.finite_places(sorted({*support, *TELLING_PRIMES}), d)
    local: dict[Place, LocalValues] = dict.fromkeys(
        places, LocalValues([[field.one for field in fields]], False)
    )
    local |= {
        v: LocalValues([[x.tangent for x in row] for row in own]) for v, own in samples.items()
    }
    good, covered = [v for v in places if v.p not in bad], sorted({v.p for v in places})
    for large, factors in twists.classes(local, _translations(model, squares)):
        xi = [x * f.shrinking(x, covered) ** 2 for f, x in zip(fields, large, strict=True)]
        lattices = [
            _local_lattices(model, v, xi, samples[v], factors[v]) for v in places if v.p in bad
        ]
        parts = [
            _part(field, squares[i], xi[i], [x for own in lattices for x in own[i]], good)
            for i, field in enumerate(fields)
        ]
        if all(parts):
            yield list(filter(None, parts))
