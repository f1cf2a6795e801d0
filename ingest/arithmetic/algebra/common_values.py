"""A number that several binary quadratic forms represent, over a number field.

The method is that of `rational_forms.common_value`, with S-units in the place of primes.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from typing import Any

from ingest.arithmetic.algebra import linear, pairings
from ingest.arithmetic.algebra.kinds import Bits, Prime
from ingest.arithmetic.algebra.places import Place
from ingest.arithmetic.algebra.rational_forms import discriminant
from ingest.arithmetic.algebra.vectors import Triple
from ingest.arithmetic.pari import pari

# The real places of a field and those over the primes.
Places = Callable[[Sequence[Prime]], Sequence[Place]]

# So many further primes are tried.
_MOST_PRIMES = 100


class NoPointFound(ArithmeticError):
    """A conic has no point, or none within the limits of the search for one."""


def _splitting_primes(gaps: Sequence[Any], places: Places, known: Sequence[int]) -> Iterator[Prime]:
    """The small primes with a place at which all these numbers are squares."""
    for p in map(Prime, map(int, map(pari.prime, count(2)))):
        own = () if p in known else places([p])
        if any(v.p and not any(map(v.square_class, gaps)) for v in own):
            yield p


def common_factors(
    forms: Sequence[Triple],
    primes: Sequence[Prime],
    places: Places,
    generators: Callable[[Sequence[Prime]], Sequence[Any]],
) -> tuple[list[Any], list[Prime]]:
    """S-units whose product all the forms represent, and the primes of S.

    The forms have good reduction away from `primes`, and `generators` gives the S-units modulo
    squares.
    """
    gaps = [discriminant(form) for form in forms]
    values = [form[0] or form[1] for form in forms]
    more, support = _splitting_primes(gaps, places, primes), sorted(primes)
    while len(support) < len(primes) + _MOST_PRIMES:
        support = sorted([*support, *islice(more, max(1, len(primes) // 2))])
        conditions = [(v, [v.square_class(gap) for gap in gaps]) for v in places(support)]
        conditions = [(v, classes) for v, classes in conditions if any(classes)]
        units = generators(support)
        columns: list[Bits] = [
            pairings.pack(
                v.hilbert(own, gap)
                for v, classes in conditions
                for own in (v.square_class(x),)
                for gap in classes
            )
            for x in units
        ]
        target = pairings.pack(
            v.hilbert(v.square_class(x), gap)
            for v, classes in conditions
            for x, gap in zip(values, classes, strict=True)
        )
        if (subset := linear.solve(columns, target)) is not None:
            return linear.chosen(units, subset), support
    raise NoPointFound("no value was found that the forms share")
