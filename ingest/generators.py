"""Search curve files for their missing generators, cheapest first: the command `generators`.

A curve that lacks a point gets its expected height, and its coverings are swept in the order of
those heights. Results go to a journal as they come and into the files at the end, so a run can be
stopped and started again. No bound changes.
"""

import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from math import inf
from pathlib import Path

import click

from ingest.arithmetic.invariants import invariants
from ingest.arithmetic.parameters.identifiers import twin
from ingest.arithmetic.points.independence import independent_subset
from ingest.arithmetic.pointsearch.plan.isogenies import Source, quotient_by_origin
from ingest.arithmetic.pointsearch.plan.missing import Missing, missing_points
from ingest.arithmetic.quadratic import Quadratic
from ingest.arithmetic.rank.evidence import Evidence
from ingest.arithmetic.weierstrass import Point
from ingest.curve_files.credits import credits_of
from ingest.curve_files.entries import Resolved, move_points, resolve
from ingest.curve_files.journal import Journal, Name, name_of
from ingest.curve_files.records import (
    CurveRecord,
    new_header,
    read_lines,
    read_records,
    write_records,
)
from ingest.curve_files.updating import evidence_of, updated
from ingest.errors import CatalogError
from ingest.progress import progress, report
from ingest.workers import run_tasks

_POINT_FIELDS = ("points", "saturated_to", "index_bound", "expected_height")
# A curve gets this many times its work in wall time, and a minute more, before it is given up.
_PATIENCE = 20


@dataclass(frozen=True)
class GeneratorTask:
    """`twin` is the record of the 2-isogenous curve, and `work` is 0 if that was just searched."""

    record: CurveRecord
    twin: CurveRecord | None
    work: float
    highest: float


def _lacking(subject: Resolved, evidence: Evidence, promised: bool = True) -> list[Missing]:
    """The further points that the root numbers promise, or else those that the bounds allow."""
    conclusion = evidence.conclusion
    wanted, *ranks = (
        own.least_expected if promised else own.most_expected or 0
        for own in (conclusion, *conclusion.parts)
    )
    parts = missing_points(subject.curve, subject.primes, evidence.points, wanted, ranks)
    return [part for part in parts if part.count > 0] if conclusion.rank is None else []


def _from_twin(subject: Resolved, record: CurveRecord) -> list[Point]:
    other, source = resolve(record), quotient_by_origin(Source(subject.curve))
    images = map(source.back, move_points(other.points, other.curve, source.curve))
    return [point for point in images if point is not None]


def with_generators(task: GeneratorTask) -> Iterator[CurveRecord]:
    """Ever better records of one curve, each with the height of its largest missing generator."""
    record, subject = task.record, resolve(task.record)
    sign = invariants(subject.curve, subject.primes).root_number
    evidence = replace(evidence_of(record, subject), root_number=sign)

    def add(points: Sequence[Point]) -> list[Missing]:
        nonlocal evidence, record
        if points:
            more = evidence.with_points(
                independent_subset(subject.curve, [*evidence.points, *points])
            )
            record = updated(record, subject, more, credits_of(task.record, subject))
            evidence = replace(evidence_of(record, resolve(record)), root_number=sign)
        lacking = _lacking(subject, evidence)
        height = max((part.height() for part in lacking), default=None)
        record = CurveRecord.model_validate(dict(record) | {"expected_height": height})
        return lacking

    is_ahead = task.twin is not None and len(task.twin.points) > len(record.points)
    lacking = add(_from_twin(subject, task.twin) if task.twin and is_ahead else [])
    yield record
    for promised in (True, False) if task.work else ():
        # A part that still lacks a promised point is not searched for more.
        stuck = set() if promised else {part.twist for part in lacking}
        parts = lacking if promised else _lacking(subject, evidence, False)
        for part in (part for part in parts if part.twist not in stuck):
            for point in part.sweep(task.work, task.highest):
                lacking = add([point] if point else [])
                yield record


def _improved(record: CurveRecord, result: CurveRecord | None) -> CurveRecord:
    """The record with the points of a result, unless it has gained more since."""
    if result is None or len(result.points) < len(record.points):
        return record
    fields = _POINT_FIELDS if len(result.points) > len(record.points) else _POINT_FIELDS[-1:]
    return record.model_copy(update={field: getattr(result, field) for field in fields})


def _twin_name(record: CurveRecord) -> Name | None:
    if record.family is None or record.parameter is None or record.ainvs is not None:
        return None
    value = Quadratic.parse(record.parameter, record.field_d)
    other = twin(record.family, value) if value.is_rational else None
    return None if other is None else (record.family, str(other))


def _gap(record: CurveRecord) -> int:
    return min((bound.rank for bound in record.bounds), default=0) - len(record.points)


def _tasks(
    records: dict[Name, CurveRecord],
    names: Sequence[Name],
    journal: Journal,
    work: float,
    highest: float,
) -> Iterator[GeneratorTask]:
    for name in names:
        other = _twin_name(records[name])
        partner = records.get(other) if other else None
        partner = partner and _improved(partner, journal.records.get(name_of(partner)))
        yield GeneratorTask(
            records[name], partner, 0 if other in journal.records else work, highest
        )


def _queue(records: dict[Name, CurveRecord], lowest: float, highest: float) -> list[Name]:
    """The curves with no estimate yet, then the others by the work that a proof should take."""

    def is_wanted(record: CurveRecord) -> bool:
        # The height of a base change is that of its harder part, and the other may be within reach.
        most = inf if any(bound.parts for bound in record.bounds) else highest
        height = record.expected_height
        return _gap(record) > 0 and (lowest == 0 if height is None else lowest <= height <= most)

    names = [name for name, record in records.items() if is_wanted(record)]
    return sorted(
        names, key=lambda name: (records[name].expected_height or 0) * _gap(records[name])
    )


@click.command("generators")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--work",
    type=click.FloatRange(min=0),
    default=5000,
    show_default=True,
    help="For each missing point, in about milliseconds. With 0, heights are only estimated.",
)
@click.option(
    "--lowest",
    type=click.FloatRange(min=0),
    default=0,
    help="Skip the curves of a lower expected height.",
)
@click.option(
    "--highest",
    type=click.FloatRange(min=0),
    default=2000,
    show_default=True,
    help="Skip the points of a greater expected height.",
)
@click.option(
    "--minutes",
    type=click.FloatRange(min=0),
    help="Stop after this time. The same command goes on from there.",
)
@click.option("--workers", type=click.IntRange(min=1), help="Processes. The default is all cores.")
def main(
    files: Sequence[Path],
    work: float,
    lowest: float,
    highest: float,
    minutes: float | None,
    workers: int | None,
) -> None:
    """Sweep the coverings of the curves in these curve FILES for the generators that they lack.

    The least expected heights come first. The files are rewritten, and no bound changes.
    """
    deadline = time.monotonic() + 60 * (inf if minutes is None else minutes)
    try:
        contents = {path: [record for _, record in read_records(path)] for path in files}
        records = {name_of(record): record for own in contents.values() for record in own}
        with Journal(files[0].with_name(f"{files[0].name}.work-{work:g}.checkpoint")) as journal:
            names = [
                name for name in _queue(records, lowest, highest) if name not in journal.records
            ]
            tasks = _tasks(records, names, journal, work, highest)
            tasks = takewhile(lambda _: time.monotonic() < deadline, tasks)
            outcomes = run_tasks(
                with_generators, tasks, seconds=60 + _PATIENCE * work / 1000, workers=workers
            )
            for outcome in progress(outcomes, "generators", len(names)):
                journal.add(outcome.value or outcome.task.record)
                if outcome.reason:
                    report(f"{' '.join(name_of(outcome.task.record))}: {outcome.reason}")
            gained = 0
            for path, own in contents.items():
                better = [_improved(record, journal.records.get(name_of(record))) for record in own]
                gained += sum(
                    len(new.points) - len(old.points) for new, old in zip(better, own, strict=True)
                )
                write_records(path, new_header(read_lines(path)[0].search), better)
            left = sum(name not in journal.records for name in names)
            if not left:
                journal.path.unlink()
        report(
            f"{gained} new generators"
            + (f"; {left} curves are left for the next run" if left else "")
        )
    except (CatalogError, OSError) as error:
        click.echo(error, err=True)
        sys.exit(getattr(error, "exit_status", 2))
    except KeyboardInterrupt:
        click.echo("Stopped. The same command goes on from here.", err=True)
        sys.exit(130)


if __name__ == "__main__":
    # Workers import the task by its module's name, which must not be __main__.
    from ingest.generators import main as command

    command()
