"""The point search beside ellrank over the isogeny class and beside mwrank, in the same CPU time.

Run it as `python -m benchmarks.points`. mwrank needs `pip install ".[mwrank]"`. The curves are
seeded members of a family, or for Z/16 their twists over Q, that have the upper bound 1 and root
number -1. With `--check` they go to `torsion-catalog check` instead, and with `--reduction` the
libraries for LLL are timed.
"""

import json
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib.util import find_spec
from itertools import count, islice
from math import gcd
from random import Random

import click
from flint import fmpz_mat

from ingest.arithmetic.descent.strategy import upper_bounds
from ingest.arithmetic.parameters.members import member
from ingest.arithmetic.pari import (
    ellinit,
    from_pari,
    known_primes,
    pari,
    point_from_pari,
    point_to_pari,
)
from ingest.arithmetic.points.heights import heights_and_regulator
from ingest.arithmetic.points.saturation import saturate
from ingest.arithmetic.pointsearch.plan.height_estimate import bsd_factor
from ingest.arithmetic.pointsearch.plan.isogenies import (
    Source,
    odd_isogenies,
    over_rationals,
    two_isogeny_class,
)
from ingest.arithmetic.pointsearch.plan.missing import missing_points
from ingest.arithmetic.pointsearch.plan.strategy import find_points
from ingest.arithmetic.quadratic import Quadratic
from ingest.arithmetic.rank.parts import root_number
from ingest.arithmetic.weierstrass import Curve, Point
from ingest.workers import run_tasks

Points = Iterator[Point | None]
FAMILIES = "z10", "z12", "z14", "z16-d1"


@dataclass(frozen=True)
class Subject:
    curve: Curve
    primes: list[int]


def subject(family: str, value: Fraction) -> Subject:
    """A Z/16 curve is searched part by part, and the large generators are those of the twist."""
    found = member(family, value)
    curve = found.integral.curve
    parts = over_rationals(Source(curve))
    return Subject(parts[-1].curve if parts else curve, list(found.primes))


def isogeny_class(found: Subject) -> list[Source]:
    """The curves on which BSD expects the smaller generators come first."""
    own = Source(found.curve)
    curves = [other for odd in (own, *odd_isogenies(own)) for other in two_isogeny_class(odd)]
    return sorted(curves, key=lambda source: -bsd_factor(source.curve, tuple(found.primes)))


def by_coverings(found: Subject) -> Points:
    for points in find_points(found.curve, found.primes, [], 1, 4):
        yield from points


def by_ellrank(found: Subject) -> Points:
    curves = isogeny_class(found)
    with known_primes(found.primes):
        for effort in count():
            for source in curves:
                points = pari.ellrank(ellinit(source.curve), effort, precision=256)[3]
                yield from map(source.back, map(point_from_pari, points))


def by_mwrank(found: Subject) -> Points:
    from sage.libs.eclib.interface import mwrank_EllipticCurve

    source = isogeny_class(found)[0]
    for limit in count(6):
        curve = mwrank_EllipticCurve([x.a for x in source.curve.ainvs])
        curve.two_descent(verbose=False, second_limit=limit)
        for x, y, z in curve.gens():
            yield source.back(Point(*(Quadratic.of(Fraction(int(t), int(z))) for t in (x, y))))


METHODS: dict[str, Callable[[Subject], Points]] = {
    "coverings": by_coverings,
    "ellrank": by_ellrank,
    "mwrank": by_mwrank,
}


def attempt(task: tuple[str, str, Fraction, float]) -> tuple[float, float]:
    """The CPU seconds to the generator, and its least height in the isogeny class."""
    method, family, value, seconds = task
    found = subject(family, value)
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    start, curve = time.process_time(), found.curve
    point = next(p for p in METHODS[method](found) if p and curve.order(p) is None)
    spent = time.process_time() - start
    signal.setitimer(signal.ITIMER_PROF, 0)
    return spent, least_height(found, point)


def least_height(found: Subject, point: Point) -> float:
    d, heights = found.curve.d, []
    for (a4, a6), forward, _ in pari.ellisomat(ellinit(found.curve))[0]:
        other = Curve.of([0, 0, 0, from_pari(a4, d), from_pari(a6, d)], d)
        image = point_from_pari(pari.ellisogenyapply(forward, point_to_pari(point)), d)
        generator = saturate(other, [image], 7, found.primes)
        heights.append(heights_and_regulator(other, generator, found.primes)[1])
    return float(min(heights))


def curves_of_rank_one(family: str, size: int, lowest: float, highest: float) -> Iterator[Fraction]:
    """Parameters of a height between 0.8 and 1.2 times `size`."""
    random, seen, low, high = Random(1), set(), 4 * size // 5, 6 * size // 5
    # So many draws all but exhaust the range.
    for _ in range(6 * low * (high - low + 1)):
        top, other = random.randint(low, high), random.randint(1, low)
        value = Fraction(top, other) ** random.choice((1, -1))
        if gcd(top, other) > 1 or (name := member(family, value).id) in seen:
            continue
        seen.add(name)
        found = subject(family, value)
        curve, primes = found.curve, found.primes
        if root_number(curve, primes) > 0:
            continue
        is_high = lowest <= missing_points(curve, primes, [], 1)[0].height() <= highest
        if is_high and min(bound.rank for bound in upper_bounds(curve, primes, 1, 1)) == 1:
            yield value


def by_check(family: str, values: Sequence[Fraction]) -> None:
    """`check` with its defaults, on the equations. Curves of the catalogue are not counted."""
    curves = (member(family, value).integral.curve for value in values)
    text = "".join(f"[{', '.join(map(str, curve.ainvs))}]\n" for curve in curves)
    command = [sys.executable, "-m", "catalog", "check", "-", "--json"]
    answer = subprocess.run(command, input=text, text=True, stdout=subprocess.PIPE, check=True)
    new = [curve for curve in json.loads(answer.stdout) if curve["catalog_id"] is None]
    proved = sum(curve["rank_status"] == "proved" for curve in new)
    print(f"`check` proves the rank of {proved} of {len(new)} new curves of {family}.")


def compare_reductions() -> None:
    """One step of the tree: a reduced basis whose k-th column is halved k times."""
    libraries: dict[str, Callable[[list[list[int]]], object]] = {
        "FLINT": lambda rows: fmpz_mat(rows).lll(transform=True, delta=0.75),
        "PARI": lambda rows: pari.qflll(pari.matconcat([pari.Col(row) for row in rows])),
    }
    if find_spec("fpylll"):
        from fpylll import LLL, IntegerMatrix

        libraries["fpylll"] = lambda rows: LLL.reduction(
            IntegerMatrix.from_matrix(rows),
            IntegerMatrix.identity(len(rows)),
            delta=0.75,
            method="fast",
            float_type="double",
        )
    for n in (12, 20):
        random = Random(n)
        bases = [
            [
                [random.getrandbits(n + 23) - 2 ** (n + 22) >> k for k in range(n + 2)]
                for _ in range(n)
            ]
            for _ in range(50)
        ]
        for name, reduce in libraries.items():
            start = time.process_time()
            for rows in bases:
                reduce(rows)
            print(
                f"dimension {n}, {name}: {(time.process_time() - start) / len(bases) * 1000:.2f} ms"
            )


@click.command()
@click.option("--family", type=click.Choice(FAMILIES), default="z10", show_default=True)
@click.option("--count", "number", default=20, show_default=True, help="How many curves.")
@click.option("--size", default=100, show_default=True, help="The height of their parameters.")
@click.option("--seconds", default=10.0, show_default=True, help="CPU time for each attempt.")
@click.option("--lowest", default=0.0, help="Take only curves of at least this expected height.")
@click.option("--highest", default=float("inf"), help="Take only those of at most this one.")
@click.option("--method", "methods", type=click.Choice(list(METHODS)), multiple=True)
@click.option("--workers", default=1, show_default=True)
@click.option("--check", is_flag=True, help="Count the ranks that `check` proves.")
@click.option("--reduction", is_flag=True, help="Time the libraries for LLL.")
def main(
    family: str,
    number: int,
    size: int,
    seconds: float,
    lowest: float,
    highest: float,
    methods: tuple[str, ...],
    workers: int,
    check: bool,
    reduction: bool,
) -> None:
    if reduction:
        compare_reductions()
        return
    values = list(islice(curves_of_rank_one(family, size, lowest, highest), number))
    if check:
        by_check(family, values)
        return
    times = [limit for limit in (0.3, 1, 3, 10, 30) if limit < seconds] + [seconds]
    print(f"{len(values)} curves of {family}. Generators found, and the greatest height of them:\n")
    print("| | " + " | ".join(f"{limit:g} s" for limit in times) + " |")
    print("|---" * (len(times) + 1) + "|")
    # The other two search over Q only.
    for method in methods or (["coverings"] if family == "z14" else METHODS):
        tasks = [(method, family, value, seconds) for value in values]
        outcomes = list(run_tasks(attempt, tasks, workers=workers))
        results = [outcome.value for outcome in outcomes if outcome.value]
        within = ([height for spent, height in results if spent <= limit] for limit in times)
        cells = (f"{len(own)}, up to {max(own):,.0f}" if own else "0" for own in within)
        print(f"| {method} | " + " | ".join(cells) + " |", flush=True)
        for outcome in (outcome for outcome in outcomes if outcome.status == "error"):
            click.echo(f"{method}, {outcome.task[2]}: {outcome.reason}", err=True)


if __name__ == "__main__":
    # Workers import the task by its module's name, which must not be __main__.
    from benchmarks.points import main as command

    command()
