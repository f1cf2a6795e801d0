"""`verify`: recheck the database and report on the claims."""

import sqlite3
import textwrap
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import click

from catalog.commands import options
from catalog.publish import built_from, ensure_built
from ingest.errors import BadInput, CheckFailed
from ingest.paths import DATA, DATABASE_NAME

_WIDTH = 100


@click.command("verify")
@click.option("--deep", is_flag=True, help="Also recompute every stored value.")
@click.option(
    "--bounds",
    is_flag=True,
    help="Only recompute the stored bounds that the data folder's journal lacks, and enter them.",
)
@click.option("--curve", "curves", multiple=True, metavar="ID", help="Recheck only this curve.")
@click.option("--sample", type=click.IntRange(1), help="Recheck only so many curves, at random.")
@click.option(
    "--seed",
    type=int,
    default=0,
    show_default=True,
    help="The seed of the sample, and of the models on which --deep repeats the pairings.",
)
@click.option(
    "--journal",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A file in which --deep lists what has passed. A later run goes on from there.",
)
@click.option("--workers", type=click.IntRange(1), help="Processes. [default: all cores]")
@click.option(
    "--seconds",
    type=click.FloatRange(0, 10**6, min_open=True),
    default=3600,
    show_default=True,
    help="The time for each task, after which its curves count as not rechecked.",
)
@options.out
@click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The data folder. [default: that of the last build]",
)
def command(
    deep: bool,
    sample: int | None,
    seed: int,
    seconds: float,
    out: Path,
    data: Path | None,
    journal: Path | None = None,
    workers: int | None = None,
    bounds: bool = False,
    curves: tuple[str, ...] = (),
) -> None:
    """Recheck the database, and print the claims by verdict and the errata.

    It builds first if the data changed. Exit status 1 means that something is false.
    """
    from ingest.progress import report
    from ingest.verify.curves import read_only
    from ingest.verify.database import Plan, chosen_curves, problems

    if journal and not deep:
        raise click.UsageError("--journal needs --deep")
    if (bounds and (deep or sample or curves)) or (sample and curves):
        raise click.UsageError("Give --bounds alone, and either --sample or --curve.")
    database, data = out / DATABASE_NAME, data or built_from(out)
    is_built_here = data is not None or not database.exists()
    if bounds or (deep and is_built_here and not (sample or curves)):
        _enter_bounds(data or DATA, seed, seconds, workers)
    if bounds:
        return
    if is_built_here:
        ensure_built(out, data or DATA)
    plan = Plan(deep, sample, seed, seconds, journal, workers, curves)
    try:
        with closing(read_only(database)) as connection:
            found = []
            for problem in problems(database, connection, data or DATA, plan):
                found.append(problem)
                # A long run may be stopped before its summary.
                if deep and not curves:
                    report(f"Failed: {problem}")
            if not curves:
                click.echo("\n".join([*_report(connection), ""]))
            count = len(chosen_curves(connection, plan))
            [(content,)] = connection.execute("select value from about where key = 'content_hash'")
    except sqlite3.DatabaseError as error:
        raise BadInput(f"{database}: this is no database of the catalogue: {error}") from None
    if found:
        raise CheckFailed("\n  ".join([f"{database} fails verification:", *found]))
    what = "points, certificates and upper bounds" if deep else "points and certificates"
    what = "stored values" if deep and curves else what
    whose = ", ".join(curves) or f"{count:,} curves"
    click.echo(f"The {what} of {whose} hold.\nContent hash: {content}")


def _enter_bounds(data: Path, seed: int, seconds: float, workers: int | None) -> None:
    from ingest.database.inputs import Inputs
    from ingest.sources.library import read_library
    from ingest.verify.recomputed import JOURNAL, enter_lacking

    count, faults = enter_lacking(data, Inputs(data, read_library(data)), seed, seconds, workers)
    if faults:
        raise CheckFailed("\n  ".join([f"{data} fails verification:", *faults]))
    click.echo(f"Every stored bound has been recomputed. New in {data / JOURNAL}: {count:,}.")


def _report(connection: sqlite3.Connection) -> Iterator[str]:
    from ingest.claims.finding import VERDICTS

    counts = dict(connection.execute("select verdict, count(*) from claims group by verdict"))
    yield "Claims by verdict"
    yield from (f"  {verdict:<13}{counts.get(verdict, 0):>5}" for verdict in VERDICTS)
    for verdict in ("conditional", "open", "doubtful"):
        query = "select id, computed from claims where verdict = ? order by rowid"
        if rows := connection.execute(query, [verdict]).fetchall():
            yield f"\n{verdict.capitalize()} claims"
            yield from (_wrapped(f"{name}: {computed}", 2) for name, computed in rows)
    yield "\nErrata"
    query = """select id, locator || coalesce(
            ', in ' || (select checked_text from sources where sources.id = claims.source_id), ''),
        note, printed, corrected
        from corrections join claims on id = claim_id order by claims.rowid"""
    for name, locator, note, *values in connection.execute(query):
        yield f"  {name} ({locator})"
        yield _wrapped(note, 4)
        for label, value in zip(("printed  ", "corrected"), values, strict=True):
            yield f"    {label}  {'; '.join(value.splitlines())}"
    yield "\nRanks            proved  analytic  conditional     open   proved by a derived formula"
    query = """select collection, sum(rank_status = 'proved'), sum(rank_status = 'analytic'),
        sum(rank_status = 'conditional'), sum(rank_status = 'open'),
        count(iif(proof_basis = 'derived', 1, null))
        from curves group by collection order by count(*), collection"""
    for row in connection.execute(query):
        yield "  {:<13}{:>8,}{:>10,}{:>13,}{:>9,}{:>30,}".format(*row)
    query = "select curve_id, method_id, message from failed_checks order by curve_id, position"
    if rows := connection.execute(query).fetchall():
        yield "\nFailed self-checks, from which no bound was taken"
        yield from (_wrapped(f"{name}, {method}: {message}", 2) for name, method, message in rows)


def _wrapped(text: str, indent: int) -> str:
    margin = " " * indent
    return textwrap.fill(text, _WIDTH, initial_indent=margin, subsequent_indent="    ")
