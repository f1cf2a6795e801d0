"""The witness file of the fields: what was found for each field and group. Pure Python."""

import json
from pathlib import Path
from typing import Literal

from ingest.curve_files.records import Count, Strict, parse_line, read_utf8, to_line
from ingest.errors import BadInput
from ingest.replacing import replace_text

FIELDS_FILE = Path("witnesses", "fields.json")
L_VALUE = "l-value"


class Verdict(Strict):
    """`points` has the family and the parameter of points of the modular curve over Q(sqrt(d)).

    For Z/14 they are independent, and `method` bounds the rank of Gamma_0 by `rank`. An L-value
    gives that rank exactly. With `basis`, the points generate Gamma_0 modulo torsion.
    For Z/16 the method `l-value` says that the modular curve has only its cusps.
    """

    d: int
    order: Literal[14, 16]
    method: str | None = None
    rank: Count | None = None
    points: tuple[tuple[Literal["z14", "z14-s", "z16-d2"], str], ...] = ()
    basis: bool = False

    @property
    def occurs(self) -> Literal["yes", "no", "unknown"]:
        if self.points or (self.method == L_VALUE and self.rank):
            return "yes"
        return "no" if self.method and not self.rank else "unknown"


class _File(Strict):
    format: Literal["torsion-catalog-fields"]
    version: Literal[1]
    fields: list[Verdict]


def read_verdicts(data: Path) -> list[Verdict]:
    """Those of a data folder. There are none if it lacks the file."""
    path = data / FIELDS_FILE
    if not path.exists():
        return []
    verdicts = parse_line(_File, read_utf8(path), str(path)).fields
    if len({(verdict.d, verdict.order) for verdict in verdicts}) < len(verdicts):
        raise BadInput(f"{path}: a field has two verdicts on one group")
    return verdicts


def write_verdicts(data: Path, verdicts: list[Verdict]) -> None:
    """One verdict a line, by the size of d."""
    ordered = sorted(verdicts, key=lambda verdict: (abs(verdict.d), verdict.d, verdict.order))
    head = json.dumps({"format": "torsion-catalog-fields", "version": 1, "fields": []})[:-2]
    lines = ",\n".join(to_line(verdict).rstrip() for verdict in ordered)
    replace_text(data / FIELDS_FILE, [f"{head}\n{lines}\n]}}\n"])
