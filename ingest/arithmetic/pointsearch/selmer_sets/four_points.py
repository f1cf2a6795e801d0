"""Local points of a 4-covering over Q, from those of its quartic, by square roots in Q_p alone.

In a quadratic extension, let n be a square root of the norm of b. Then (b + n)^2 is b times the
number Tr(b) + 2n of the field below. Three such steps give eta up to a scalar.
"""

from collections.abc import Iterator
from math import isqrt
from random import Random

from ingest.arithmetic.algebra.places import Place, padic
from ingest.arithmetic.algebra.surds import Surd
from ingest.arithmetic.pari import Gen, from_pari, pari, to_pari
from ingest.arithmetic.pointsearch.selmer_sets.cone import FourModel
from ingest.arithmetic.pointsearch.selmer_sets.quartic_points import local_points, precision_for
from ingest.arithmetic.quadratic import Quadratic

# The quartic is sampled again until so many of its points have lifted, but at most so often.
_LEAST_POINTS, _MOST_ROUNDS = 14, 60


def _roots(x: Quadratic, place: Place, digits: int) -> list[Quadratic]:
    """Rational numbers close to the local square roots of a rational number."""
    if not x or place.square_class(x):
        return []
    if not place.p:
        root = Quadratic(isqrt(x.a * x.c << 2 * digits), 0, x.c << digits)
    else:
        order = int(pari.valuation(x.a * x.c, place.p))
        root = from_pari(padic(x.a * x.c, place.p, order + digits).sqrt().lift()) / x.c
    return [root, -root]


def _lifts(b: Surd, place: Place, digits: int) -> Iterator[Surd]:
    """The eta whose square is b times a scalar, up to scalars."""
    norm, zero = b.norm(), Quadratic(0)
    for first in _roots(Quadratic.of(norm.norm()), place, digits):
        for second in _roots(norm + norm.conjugate() + 2 * first, place, digits):
            n = (norm + first) / second
            rest = 2 * (b.x + n)
            for third in _roots(Quadratic.of(rest.norm()), place, digits):
                yield (b + Surd(n, zero, b.gap)) * Surd(rest.conjugate() + third, zero, b.gap)


def _rounded(vector: Gen, p: int, digits: int) -> Gen:
    """A primitive vector of integers close to this point."""
    if not p:
        return (vector * pari(2) ** (digits - int(vector.exponent()))).round()
    return vector / vector.content() % p**digits


def four_points(model: FourModel, place: Place) -> list[Gen]:
    """Vectors near local points, spread over the components and the square classes of each."""
    field, p, found = model.field, place.p, []
    digits = (
        8 + 24 * (p == 2) + int(model.g.poldisc().valuation(p)) if p else precision_for(model.g)
    )
    one, root = field.surd(1 / model.xi), field.surd(model.root / model.xi)
    lower = [field.one, field.w]
    change = pari.matconcat([model.vector(x * y) for y in (1, field.root) for x in lower])
    lifted = 0
    for seed in range(_MOST_ROUNDS if p else 1):
        for x, z in local_points(model.g, place, seed):
            b = Surd(one.x * x - root.x * z, one.y * x - root.y * z, field.gap)
            etas = [eta for eta in _lifts(b, place, 3 * digits) if eta.x or eta.y]
            lifted += bool(etas)
            for eta in Random(lifted).sample(etas, min(len(etas), 2 if p else 8)):
                parts = [Quadratic(n, 0, y.c) for y in (eta.x, eta.y) for n in (y.a, y.b)]
                found.append(_rounded(change * pari.Col(list(map(to_pari, parts))), p, digits))
        if lifted >= _LEAST_POINTS:
            break
    return found
