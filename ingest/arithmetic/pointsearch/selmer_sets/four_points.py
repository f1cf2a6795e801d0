"""Local points of a 4-covering over K, from those of its quartic, by square roots in K_v alone.

In a quadratic extension, let n be a square root of the norm of b. Then (b + n)^2 is b times the
number Tr(b) + 2n of the field below. Three such steps give eta up to a scalar.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from random import Random

from ingest.arithmetic.algebra.completions import Completion
from ingest.arithmetic.algebra.places import FinitePlace, Place, RealPlace
from ingest.arithmetic.algebra.surds import Surd
from ingest.arithmetic.pari import Gen, from_pari, pari
from ingest.arithmetic.pointsearch.selmer_sets.cone import FourModel
from ingest.arithmetic.pointsearch.selmer_sets.quartic_points import local_points, precision_for
from ingest.arithmetic.quadratic import Quadratic

# The quartic is sampled again until so many of its points have lifted, but at most so often.
_LEAST_POINTS, _MOST_ROUNDS = 14, 60
# A square root at a place over 2 loses a few digits.
_SPARE_DIGITS = 16
_ZERO = Quadratic(0)


def _root(x: Quadratic, place: Place, digits: int) -> Quadratic:
    """A number of K close to the square root of a local square."""
    if not isinstance(place, RealPlace):
        local = Completion(place, digits + _SPARE_DIGITS)
        return local.nearby(local.sqrt(local(x)), digits)
    # At a real place, `nearby` keeps only the sign.
    w = place.sign * pari.sqrt(place.d, precision=2 * abs(x.a).bit_length() + digits + 64)
    root = ((x.a + x.b * w) / x.c).sqrt(precision=digits)
    scale = pari(2) ** (digits - int(root.exponent()))
    return from_pari((root * scale).floor() / scale)


def _roots(x: Quadratic, place: Place, digits: int) -> list[Quadratic]:
    return [] if not x or place.square_class(x) else [root := _root(x, place, digits), -root]


def _in_tower(b: Surd, place: Place, digits: int) -> Iterator[list[Surd]]:
    """For Q < L < A, where the parts of b lie in L."""
    norm = b.norm()
    for first in _roots(Quadratic.of(norm.norm()), place, digits):
        for second in _roots(norm + norm.conjugate() + 2 * first, place, digits):
            n = (norm + first) / second
            rest = 2 * (b.x + n)
            for third in _roots(Quadratic.of(rest.norm()), place, digits):
                yield [(b + Surd(n, _ZERO, b.gap)) * Surd(rest.conjugate() + third, _ZERO, b.gap)]


def _lifts(values: Sequence[Surd], place: Place, digits: int) -> Iterator[list[Surd]]:
    """The eta whose square is this element times a scalar, up to scalars."""
    if len(values) == 1:
        yield from _in_tower(values[0], place, digits)
        return
    b, c = values
    for m, n in product(*(_roots(x.norm(), place, digits) for x in values)):
        for s in _roots((b.x + m) * (c.x + n), place, digits):
            scale = c.x + n
            yield [Surd((b.x + m) * scale, b.y * scale, b.gap), Surd(scale * s, c.y * s, c.gap)]


def _rounded(vector: Gen, place: Place, digits: int, w: Gen) -> Gen:
    """A shorter vector close to this point, primitive at the place. The matrix multiplies by w."""
    if not isinstance(place, FinitePlace):
        return (vector * pari(2) ** (digits - int(vector.exponent()))).round()
    vector /= vector.content()
    if place.d == 1:
        return vector % place.p**digits
    duals = (Quadratic(int(a), int(b), 1, place.d) for a, b in zip(w * vector, vector, strict=True))
    order = min(map(place.valuation, filter(None, duals)))
    scale = 1 / Quadratic.of(place.uniformizer) ** order
    return (scale.a + scale.b * w) * (vector % place.p ** (digits + order)) / scale.c


def four_points(model: FourModel, place: Place) -> list[Gen]:
    """Vectors near local points, spread over the components and the square classes of each."""
    digits, p, found = precision_for(model.g), place.p, []
    if isinstance(place, FinitePlace):
        digits = 8 + 24 * (p == 2) + place.valuation(from_pari(model.g.poldisc(), model.d))
    terms = [[own.field.surd(x / own.xi) for x in (1, own.root)] for own in model.parts]
    axes = [
        model.vector([x * y if f is other else 0 for other in model.fields])
        for f in model.fields
        for y in (1, f.root)
        for x in (f.one, f.w)
    ]
    change, lifted = pari.matconcat(axes), 0
    w = model.times([field.w for field in model.fields])
    for seed in range(_MOST_ROUNDS if p else 1):
        for x, z in local_points(model.g, place, seed):
            b = [Surd(u.x * x - v.x * z, u.y * x - v.y * z, u.gap) for u, v in terms]
            lifts = ([y for s in eta for y in (s.x, s.y)] for eta in _lifts(b, place, 3 * digits))
            etas = list(filter(any, lifts))
            lifted += bool(etas)
            for eta in Random(lifted).sample(etas, min(len(etas), 2 if p else 8)):
                parts = [pari(n) / y.c for y in eta for n in (y.a, y.b)]
                found.append(_rounded(change * pari.Col(parts), place, digits, w))
        if lifted >= _LEAST_POINTS:
            break
    return found
