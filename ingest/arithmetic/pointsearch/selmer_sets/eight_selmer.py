"""The 8-coverings over a 4-covering over Q, and their lattices.

At a rational point, the three forms of the `cone` are xi l^2, xi l m and xi m^2 up to a rational
factor. The pair (l, m) in A^2 has the eight coordinates of the covering. As for the 4-coverings,
local points determine the possible xi.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ingest.arithmetic.algebra import units
from ingest.arithmetic.algebra.places import Place
from ingest.arithmetic.algebra.root_field import ideal_root
from ingest.arithmetic.pari import Gen, pari
from ingest.arithmetic.pointsearch.selmer_sets.cone import FourModel, Squares, parametrise
from ingest.arithmetic.pointsearch.selmer_sets.four_points import four_points
from ingest.arithmetic.pointsearch.selmer_sets.twists import TELLING_PRIMES, Factors, LocalValues
from ingest.arithmetic.quadratic import Quadratic

# With fewer local points on the 8-covering, all those of the 4-covering shape its lattice.
_LEAST_SAMPLES = 3


@dataclass(frozen=True)
class EightModel:
    """At a rational point, m lies in the ideal `second`, and l - `slope` m lies in `first`."""

    below: FourModel
    squares: Squares
    xi: Gen
    first: Gen
    second: Gen
    slope: Gen


def _translations(model: FourModel, squares: Squares) -> list[Gen]:
    """The classes by which the rational points of order 2 change xi.

    Each multiplies eta by the square root of a rational number. The tangents at a point and at its
    translate have a product that is a constant times a square, and any point shows the constant.
    """
    field, forms = model.field, pari.matconcat(pari.Col(list(squares)))
    point = pari.matinverseimage(forms, pari.Col([0, 0, 1]))
    surds = (2 * field.one * x + minimal[1] for minimal, x in pari.nfsubfields(field.nf, 2))
    moves = (pari.matconcat([model.vector(surd * x) for x in model.basis]) for surd in surds)
    return [value for move in moves if (value := squares[2] * move * point)]


def _local_lattice(
    nf: Gen, p: int, xi: Gen, values: Sequence[tuple[Gen, Gen]], factors: Factors
) -> list[tuple[Gen, int, int, Gen]]:
    """For each ideal over p, the orders of `first` and `second`, and the slope.

    `values` has l/m and the tangent at each sample. Where both parities of the scalar occur, the
    odd ones may be scaled up or down, and the smaller lattice is taken.
    """
    ideals, options = list(pari.idealprimedec(nf, p)), []
    if len({values[i][0] for i, _ in factors}) < _LEAST_SAMPLES:
        factors = [(i, 0) for i in range(len(values))]
    for sign in (1, -1) if len({c for _, c in factors}) > 1 else (1,):
        option = []
        for v in ideals:
            own, e = int(pari.nfeltval(nf, xi, v)), int(v.pr_get_e())
            orders = [
                (int(pari.nfeltval(nf, values[i][1], v)) - own + sign * c * e) // 2
                for i, c in factors
            ]
            slopes = [values[i][0] for i, _ in factors]
            slope = slopes[orders.index(min(orders))]
            gaps = [
                k + int(pari.nfeltval(nf, other - slope, v))
                for k, other in zip(orders, slopes, strict=True)
                if other != slope
            ]
            option.append((v, min(gaps, default=min(orders)), min(orders), slope))
        size = sum((a + b) * int(v.pr_get_f()) for v, a, b, _ in option)
        options.append((size - 4 * sign * sum(c for _, c in factors) / len(factors), option))
    return max(options, key=lambda pair: pair[0])[1]


def _lattice(
    model: FourModel,
    squares: Squares,
    xi: Gen,
    values: Mapping[Place, Sequence[tuple[Gen, Gen]]],
    factors: Mapping[Place, Factors],
) -> EightModel | None:
    """Where the covering has good reduction, the ideals follow from the contents of the forms.

    None if xi has the wrong order at such a prime, which the samples can let through.
    """
    field, nf = model.field, model.field.nf
    scale = field.shrinking(xi, [place.p for place in factors])
    xi *= scale**2
    square = pari.idealdiv(nf, field.content(squares[2]), xi)
    ratio = pari.idealdiv(nf, field.content(squares[1]), field.content(squares[2]))
    local = []
    for place, own in factors.items():
        if place in values:
            local += _local_lattice(nf, place.p, xi, values[place], own)
        elif pari.idealval(nf, square, pari.idealprimedec(nf, place.p)[0]) % 2:
            square *= place.p
    ideals = [v for v, *_ in local]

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
    return EightModel(model, squares, xi, pari.idealmul(nf, second, ratio), second, slope)


def _approximation(
    nf: Gen, ideals: Sequence[Gen], orders: Sequence[int], values: Sequence[Gen]
) -> Gen:
    """A number close to each value at its ideal, and integral at all others."""
    table = pari.matconcat([pari.Col(list(ideals)), pari.Col([k + 1 for k in orders])])
    return pari.nfbasistoalg(nf, pari.idealchinese(nf, table, list(values)))


def eight_coverings(model: FourModel, modulo: Sequence[Quadratic] = ()) -> Iterator[EightModel]:
    """Those with points everywhere locally, up to the torsion of order 2 and norms in `modulo`.

    Each has two components, which differ in the sign of l and m in one embedding.
    """
    field, tower, squares = model.field, model.tower, parametrise(model)
    _, secant, tangent = squares
    bad = units.support([2, int(model.g.poldisc())], model.primes)
    primes = sorted({*bad, *field.support([field.content(tangent)], bad)})
    values = {}
    for place in units.all_places(primes, 1):
        pairs = ((secant * x, tangent * x) for x in four_points(model, place))
        values[place] = [(top / bottom, bottom) for top, bottom in pairs if bottom]
    if not all(values.values()):
        return
    norms = {v: [field.surd(x).norm() for _, x in own] for v, own in values.items()}
    if (coset := tower.coset(primes, norms, modulo)) is None:
        return
    twists, support = tower.twist_set(coset, primes)
    local: dict[Place, LocalValues] = {
        place: LocalValues([[field.one]], False)
        for place in units.finite_places(sorted({*support, *TELLING_PRIMES}), 1)
    }
    local |= {place: LocalValues([[x] for _, x in own]) for place, own in values.items()}
    at_bad = {place: own for place, own in values.items() if place.p in bad}
    for (xi,), factors in twists.classes(local, [[x] for x in _translations(model, squares)]):
        if (found := _lattice(model, squares, xi, at_bad, factors)) is not None:
            yield found
