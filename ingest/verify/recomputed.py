"""The journal of the stored bounds that have been recomputed. A build publishes no other.

After a header, each line is the key of a statement, or `PARI` and the version that recomputed the
statements below it. A run only appends, and sorts the file at its end.
"""

import time
from collections.abc import Generator, Sequence
from contextlib import closing
from itertools import groupby
from pathlib import Path

from ingest.database.inputs import Inputs
from ingest.errors import BadInput, CheckFailed
from ingest.paths import DATA
from ingest.progress import progress, report
from ingest.replacing import replace_text
from ingest.software import software
from ingest.torsion_fields.verdicts import FIELDS_FILE, read_verdicts
from ingest.verify.stored_bounds import AnyStatement, FieldStatement, statements
from ingest.workers import run_tasks

JOURNAL = Path("witnesses", "recomputed.txt")
_HEADER = '{"format":"torsion-catalog-recomputed","version":1}'
_VERSION = "PARI "
# A build spends at most so many seconds on bounds that the journal lacks.
BUILD_SECONDS = 30
_BATCH = 50


def stated(data: Path, inputs: Inputs) -> dict[str, AnyStatement]:
    """By its key, each statement of a data folder. What `--add` brings is examined anew anyway."""
    found: list[AnyStatement] = [
        statement
        for entry in inputs.entries.values()
        for mention in entry.mentions
        if mention.origin != "user"
        for statement in statements(entry.id, mention.record, mention.place)
    ]
    place = str(data / FIELDS_FILE)
    found += [FieldStatement(verdict, place) for verdict in read_verdicts(data) if verdict.method]
    return {statement.key: statement for statement in found}


def _read(data: Path) -> dict[str, str]:
    """The version of PARI by key. A line that a kill has torn matches nothing."""
    if not (path := data / JOURNAL).exists():
        return {}
    header, *lines = path.read_text(encoding="utf-8-sig", errors="replace").split("\n")
    if header != _HEADER:
        raise BadInput(f"{path}: this is no journal of recomputed bounds that this release reads")
    found, version = {}, _VERSION + "unknown"
    for line in filter(None, lines):
        if line.startswith(_VERSION):
            version = line
        else:
            found[line] = version
    return found


def _write(data: Path, versions: dict[str, str]) -> None:
    lines = [_HEADER]
    for version, keys in groupby(sorted(versions, key=lambda k: (versions[k], k)), versions.get):
        lines += [str(version), *keys]
    (data / JOURNAL).parent.mkdir(exist_ok=True)
    replace_text(data / JOURNAL, (f"{line}\n" for line in lines))


def _lacking(data: Path, wanted: dict[str, AnyStatement]) -> list[AnyStatement]:
    """The catalogue's own journal counts for every folder, so a copy of its curves needs none."""
    known = _read(DATA) | ({} if data == DATA else _read(data))
    return [statement for key, statement in wanted.items() if key not in known]


def _faults(task: tuple[Sequence[AnyStatement], int]) -> list[str | None]:
    return [statement.fault(task[1]) for statement in task[0]]


def recompute_all(
    todo: Sequence[AnyStatement], seed: int, seconds: float | None, workers: int | None
) -> Generator[tuple[AnyStatement, str | None, bool], None, None]:
    """Each statement, what is wrong with it if anything, and whether its recomputation ended."""
    quick, slow = [s for s in todo if not s.is_slow], [s for s in todo if s.is_slow]
    batches = [quick[i : i + _BATCH] for i in range(0, len(quick), _BATCH)] + [[s] for s in slow]
    tasks = ((batch, seed) for batch in batches)
    for outcome in run_tasks(_faults, tasks, seconds=seconds, workers=workers):
        batch = outcome.task[0]
        faults = outcome.value or [f"not recomputed: {outcome.reason}"] * len(batch)
        for statement, fault in zip(batch, faults, strict=True):
            message = fault and f"{statement.place}: {statement}: {fault}"
            yield statement, message, bool(outcome.value)


def require_recomputed(data: Path, inputs: Inputs, seconds: float = BUILD_SECONDS) -> None:
    """Raises CheckFailed unless each stored bound is in the journal, or is recomputed in time."""
    lacking = {s.key: s for s in _lacking(data, stated(data, inputs))}
    if not lacking:
        return
    command = "`torsion-catalog verify --bounds" + ("`" if data == DATA else f" --data {data}`")
    report(f"Stored bounds that the journal lacks: {len(lacking):,}. {command} enters them.")
    deadline = time.monotonic() + seconds
    with closing(recompute_all(list(lacking.values()), 0, seconds, None)) as results:
        for statement, fault, has_ended in results:
            if fault and has_ended:
                raise CheckFailed(fault)
            if has_ended:
                del lacking[statement.key]
            if time.monotonic() > deadline:
                break
    for statement in lacking.values():
        raise CheckFailed(
            f"{statement.place}: {statement} has not been recomputed, and a build has no time "
            f"for it ({len(lacking):,} in all). Run {command}."
        )


def enter_lacking(
    data: Path, inputs: Inputs, seed: int, seconds: float | None, workers: int | None
) -> tuple[int, list[str]]:
    """Recompute what the journal lacks and enter what holds. Returns how many, and what fails."""
    wanted = stated(data, inputs)
    lacking, problems = _lacking(data, wanted), []
    if lacking:
        _write(data, _read(data))
        with (data / JOURNAL).open("a", encoding="utf-8", buffering=1) as file:
            file.write(f"{_VERSION}{software().pari}\n")
            results = recompute_all(lacking, seed, seconds, workers)
            for statement, fault, _ in progress(results, "Bounds", len(lacking)):
                if fault:
                    problems.append(fault)
                else:
                    file.write(f"{statement.key}\n")
    entered = _read(data)
    if lacking or entered.keys() - wanted.keys():
        _write(data, {key: version for key, version in entered.items() if key in wanted})
    return len(lacking) - len(problems), problems
