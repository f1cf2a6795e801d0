"""How often the self-checks of the descents notice a fault that is put into a formula.

Run it as `python benchmarks/self_checks.py`. Each curve has two independent points, which the
descent is not told. A fault is silent if the bound falls below 2 and no check fails.
"""

import random
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count, islice
from typing import Any
from unittest.mock import patch

import click

from ingest.arithmetic.algebra import units
from ingest.arithmetic.descent.eight import conjugate_descent, eight_descent
from ingest.arithmetic.descent.odd import five_pairing
from ingest.arithmetic.descent.odd.five_field import QuinticField
from ingest.arithmetic.descent.odd.five_selmer import PHI, tate_curve
from ingest.arithmetic.descent.two import four_descent, quartic_pairing
from ingest.arithmetic.pari import ellinit, pari
from ingest.arithmetic.self_check import SelfCheckFailed
from ingest.arithmetic.weierstrass import Curve

BOUNDS: dict[str, Callable[..., Any]] = {
    "four-descent": four_descent.four_descent_bound,
    "eight-descent": eight_descent.eight_descent_bound,
    "five-pairing": five_pairing.five_pairing_bound,
    "conjugate-descent": conjugate_descent.conjugate_descent_bound,
}


def altered(owner: object, name: str, change: Callable[[Any], Any]) -> Any:
    """A context in which the results of a function are changed."""
    function = getattr(owner, name)
    return patch.object(owner, name, lambda *arguments: change(function(*arguments)))


def without_place(p: int) -> Any:
    return altered(
        quartic_pairing, "local_terms", lambda terms: {v: n for v, n in terms.items() if v.p != p}
    )


FAULTS: dict[str, dict[str, Callable[[], Any]]] = {
    "four-descent": {
        "no terms at the primes of c": lambda: altered(units, "easy_support", lambda _: []),
        "no term at 2": lambda: without_place(2),
        "no real term": lambda: without_place(0),
        "a wrong coefficient of gamma": lambda: altered(
            quartic_pairing, "gamma_form", lambda gamma: (gamma[0], gamma[1], 2 * gamma[2])
        ),
    },
    "eight-descent": {
        "the wrong sign of the roots": lambda: altered(
            eight_descent, "root_of_discriminants", lambda root: -root
        ),
        "no terms at the primes of t": lambda: altered(
            eight_descent, "pushout_form", _without_new_primes
        ),
    },
    "five-pairing": {
        "the two values of z_0 exchanged": lambda: altered(
            five_pairing, "tate_origin", lambda origin: PHI / origin
        ),
        "no terms at split primes": lambda: altered(
            QuinticField, "norm_solutions", lambda found: (found[0], [])
        ),
    },
    "conjugate-descent": {
        "the wrong sign of the roots": lambda: altered(
            conjugate_descent, "root_of_discriminants", lambda root: -root
        ),
        "no terms at 2": lambda: altered(
            conjugate_descent, "pushout_form", lambda own: replace(own, primes=own.primes[1:])
        ),
        "F_3 for F_2": lambda: patch.object(conjugate_descent, "PUSHOUTS", (1, 3)),
    },
}


def _without_new_primes(pushout: eight_descent.Pushout) -> eight_descent.Pushout:
    pushout.primes[:] = [p for p in pushout.primes if pushout.t % p or p == 2]
    return pushout


def candidate(method: str, rng: random.Random) -> Curve:
    if method == "five-pairing":
        return tate_curve(Fraction(rng.randint(-300, 300), rng.randint(1, 100)))
    m, n = rng.randint(-300, 300), rng.randint(-300, 300)
    return Curve.of([0, m, 0, 10 * n, 0] if method != "eight-descent" else [0, m + n, 0, m * n, 0])


def curves_of_rank_two(method: str, seed: int) -> Iterator[Curve]:
    rng = random.Random(f"{method} {seed}")
    for curve in (candidate(method, rng) for _ in count()):
        if not curve.is_singular and pari.ellrootno(model := ellinit(curve)) == 1:
            _, bound, _, points = pari.ellrank(model)
            if bound == len(points) == 2:
                yield curve


def outcome(method: str, curve: Curve, seed: int = 0) -> str:
    try:
        bound = BOUNDS[method](curve, [], seed=seed)
    except SelfCheckFailed:
        return "caught"
    return "silent" if bound is not None and bound.rank < 2 else "harmless"


@click.command(help=__doc__)
@click.option("--count", "size", default=300, show_default=True, help="Curves for each method.")
@click.option("--seed", default=1, show_default=True)
@click.option("--method", "methods", multiple=True, type=click.Choice(list(BOUNDS)))
def main(size: int, seed: int, methods: tuple[str, ...]) -> None:
    print(f"{'':48} harmless  caught  silent  silent with a second seed too")
    for method in methods or BOUNDS:
        curves = list(islice(curves_of_rank_two(method, seed), size))
        for name, fault in FAULTS[method].items():
            tally = Counter[str]()
            with fault():
                for curve in curves:
                    tally[found := outcome(method, curve)] += 1
                    tally["twice"] += found == "silent" == outcome(method, curve, seed=1)
            figures = (f"{tally[key]:7}" for key in ("harmless", "caught", "silent", "twice"))
            print(f"{method:17} {name:31}", *figures, flush=True)


if __name__ == "__main__":
    main()
