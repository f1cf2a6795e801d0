"""Points over Q_p of a curve with odd torsion, spread evenly over their classes."""

from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from functools import lru_cache
from itertools import islice, tee
from random import Random

from ingest.arithmetic.algebra.places import padic
from ingest.arithmetic.pari import Gen, PariError, ellinit, pari, point_to_pari, to_pari
from ingest.arithmetic.pointsearch.selmer_sets.odd_classes import OddTorsion

# The most abscissas that are tried for the local points at a prime.
_MOST_TRIALS = 4000
# So many are taken to generate the local points, and more at the small primes.
_POOL = 20


def digits(odd: OddTorsion, p: int) -> int:
    return 12 + 2 * abs(int(pari.valuation(to_pari(odd.curve.discriminant), p)))


def _generators(odd: OddTorsion, p: int, random: Random) -> Iterator[Gen]:
    """Points over Q_p. Half are spread modulo p, and half lie at every depth near some centres."""
    model = ellinit(odd.curve)
    _, _, (u, r, _, _), _ = pari.elllocalred(model, p)
    torsion = (pari.ellmul(model, point_to_pari(odd.point), k) for k in range(1, odd.ell))
    depth = int(pari.valuation(model.disc() / u**12, p))
    zero, centres = padic(0, p, digits(odd, p)), [r, *(x for x, _ in torsion)]
    for trial in range(_MOST_TRIALS):
        order = trial % 2 * random.randint(-2 * (p < 40), depth // 2)
        step = pari(p) ** order * random.randrange(1, 64 * p * p)
        x = random.choice(centres) + u * u * step + zero
        yield from ([x, y] for y in pari.ellordinate(model, x)[:1])


def _even_points(odd: OddTorsion, p: int) -> Iterator[Gen]:
    """Random sums of the generators. Unlike those, they fall about equally into each class."""
    model, random, zero = ellinit(odd.curve), Random(p), padic(0, p, digits(odd, p))
    pool = list(islice(_generators(odd, p, random), _POOL * (1 + 3 * (p <= odd.ell))))
    total = pool[0] if pool else None
    for trial in range(_MOST_TRIALS if pool else 0):
        with suppress(PariError):
            other = pool[trial] if trial < len(pool) else random.choice(pool)
            if len(point := pari.elladd(model, total, other)) == 2:
                # A nearby point with all its digits takes the place of the sum, or of its negative.
                # At a small prime, a fixed sign would lead all sums into one class.
                x = point[0].lift() + zero
                if ordinates := list(pari.ellordinate(model, x)):
                    pool[trial % len(pool)] = total = [x, random.choice(ordinates)]
                    if trial >= len(pool):
                        yield total


@lru_cache(maxsize=64)
def _shared_values(odd: OddTorsion, p: int) -> Iterator[list[list[Gen]]]:
    """Each copy of this iterator reads the same values from the start."""
    model = ellinit(odd.curve)
    torsion = [pari.ellmul(model, point_to_pari(odd.point), k) for k in range(odd.ell)]

    def values() -> Iterator[list[list[Gen]]]:
        for point in _even_points(odd, p):
            # Too near a multiple of T, the digits run out.
            with suppress(PariError):
                translates = (pari.elladd(model, point, other) for other in torsion)
                yield [odd.miller(*own) for own in translates if len(own) == 2]

    return tee(values(), 1)[0]


def miller_values(odd: OddTorsion, p: int) -> Iterator[list[list[Gen]]]:
    """For each local point, Miller's functions at its translates by T."""
    return copy(_shared_values(odd, p))
