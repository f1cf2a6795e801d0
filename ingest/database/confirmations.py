"""What the proof scripts gave for each rank, and the column `confirmed_by` that follows from it.

docs/proof-scripts.md describes the witness file.
"""

import hashlib
import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import NonNegativeInt, TypeAdapter, ValidationError

from ingest.errors import BadInput, CheckFailed
from ingest.replacing import replace_text

_HEADER = '{"format":"torsion-catalog-confirmations","version":1}'
_LINE = TypeAdapter(
    tuple[
        str,
        Literal["curve", "base", "twist"],
        str,
        NonNegativeInt,
        NonNegativeInt,
        Literal["ellrank", "two-isogeny", "quartic-pairing", "odd-isogeny", "three-pairing"],
        str,
    ]
)
_FIELDS = "ID, part, digest, claimed bound, bound, checker, version of PARI"


class Outcome(NamedTuple):
    """A checker was asked for the bound `claimed` on the model with `digest`, and gave `bound`."""

    curve_id: str
    part: str
    digest: str
    claimed: int
    bound: int
    checker: str
    pari: str


class Stated(NamedTuple):
    """The proved bounds of a curve or part in a database, and the rank that its L-value gives."""

    lower: int
    upper: int | None
    by_l_value: int | None


class Claim(NamedTuple):
    curve_id: str
    digest: str
    parts: dict[str, Stated]


def model_digest(field_d: int, ainvs: Sequence[str]) -> str:
    return hashlib.sha256(f"{field_d}:{','.join(ainvs)}".encode()).hexdigest()[:12]


def claims(connection: sqlite3.Connection, users: bool = False) -> Iterator[Claim]:
    """The proved ranks: the published first, and those that lack a generator last."""
    query = "select curve_id, part, derivative from l_values where abs(value) > error"
    analytic = {(name, part): rank for name, part, rank in connection.execute(query)}
    parts: dict[str, dict[str, Stated]] = defaultdict(dict)
    query = "select curve_id, part, coalesce(proved_rank, rank_lower), rank_upper from rank_parts"
    for name, part, lower, upper in connection.execute(query):
        parts[name][part] = Stated(lower, upper, analytic.get((name, part)))
    query = """select id, field_d, ainvs, rank_upper from curves
        where coalesce(proved_rank, rank) is not null and (? or collection != 'user')
        order by collection = 'census', rank is null, id"""
    for name, d, ainvs, rank in connection.execute(query, [users]).fetchall():
        whole = Stated(rank, rank, analytic.get((name, "curve")))
        yield Claim(name, model_digest(d, json.loads(ainvs)), {"curve": whole, **parts[name]})


class Confirmations:
    """The witness file of a data folder, which need not have one."""

    def __init__(self, data: Path) -> None:
        self.path = data / "witnesses" / "confirmations.ndjson"
        self._outcomes: dict[tuple[str, str], Outcome] = {}
        if self.path.exists():
            self._read()

    def _read(self) -> None:
        lines = self.path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
        if not lines or "".join(lines[0].split()) != _HEADER:
            raise BadInput(f"{self.path}, line 1: this release reads only the header {_HEADER}")
        for number, line in enumerate(lines[1:], 2):
            if not line.strip():
                continue
            try:
                outcome = Outcome(*_LINE.validate_json(line, strict=True))
            except ValidationError as error:
                cause = f"{error.errors()[0]['msg']}; a line is a JSON list of {_FIELDS}"
                raise BadInput(f"{self.path}, line {number}: {cause}") from None
            if self._outcomes.setdefault(outcome[:2], outcome) is not outcome:
                raise BadInput(f"{self.path}, line {number}: {outcome.curve_id} comes twice")

    def add(self, outcomes: Iterable[Outcome]) -> None:
        self._outcomes |= {outcome[:2]: outcome for outcome in outcomes}

    def save(self) -> None:
        """Replace the file in one step."""
        rows = json.dumps(sorted(self._outcomes.values()), separators=(",", ":"))
        self.path.parent.mkdir(exist_ok=True)
        lines = [_HEADER, rows[1:-1].replace("],[", "]\n[")]
        replace_text(self.path, (f"{line}\n" for line in lines if line))

    def outcome(self, curve_id: str, part: str, digest: str, claimed: int | None) -> Outcome | None:
        """The outcome for exactly this model and bound."""
        found = self._outcomes.get((curve_id, part))
        return found if found and (found.digest, found.claimed) == (digest, claimed) else None

    def reached(self, claim: Claim) -> bool:
        """Whether the scripts alone have given the claim's bound."""
        parts = {part: stated._replace(by_l_value=None) for part, stated in claim.parts.items()}
        return self._confirmation(claim._replace(parts=parts)) is not None

    def confirmed_by(self, claim: Claim) -> str | None:
        """The value of the column. Raises CheckFailed if an outcome contradicts the claim.

        A checker is run where one of the catalogue's descents has found the same groups, so a
        weaker bound is a contradiction too. Only the three-pairing is tried without that.
        """
        for part, stated in claim.parts.items():
            found = self._outcomes.get((claim.curve_id, part))
            if found is None or found.digest != claim.digest:
                continue
            is_foretold = found.claimed == stated.upper and found.checker != "three-pairing"
            if found.bound < stated.lower or (is_foretold and found.bound > found.claimed):
                subject = claim.curve_id if part == "curve" else f"the {part} of {claim.curve_id}"
                raise CheckFailed(
                    f"{self.path}: {found.checker} gives the bound {found.bound} for {subject}, "
                    f"but the catalogue has {stated.lower} <= rank <= {stated.upper}"
                )
        return self._confirmation(claim)

    def _confirmation(self, claim: Claim) -> str | None:
        def by(part: str) -> str | None:
            stated = claim.parts[part]
            found = self.outcome(claim.curve_id, part, claim.digest, stated.upper)
            if found and found.bound == found.claimed:
                return "ellrank" if found.checker == "ellrank" else "script"
            return (
                "l-value"
                if stated.upper is not None and stated.by_l_value == stated.upper
                else None
            )

        parts = [part for part in claim.parts if part != "curve"]
        ways = {by(part) for part in parts}
        total = sum(claim.parts[part].upper or 0 for part in parts)
        if (whole := by("curve")) or None in ways or total != claim.parts["curve"].upper:
            return whole
        return next((way for way in ("l-value", "script", "ellrank") if way in ways), None)


def expected_confirmations(connection: sqlite3.Connection, data: Path) -> dict[str, str]:
    """`confirmed_by` by ID, where it is not NULL. Raises CheckFailed on a disagreement."""
    stored = Confirmations(data)
    found = ((claim.curve_id, stored.confirmed_by(claim)) for claim in claims(connection, True))
    return {name: way for name, way in found if way}


def fill_confirmed_by(connection: sqlite3.Connection, data: Path) -> None:
    """Fill the column. The table l_values must be filled first."""
    rows = [(way, name) for name, way in expected_confirmations(connection, data).items()]
    connection.executemany("update curves set confirmed_by = ? where id = ?", rows)
