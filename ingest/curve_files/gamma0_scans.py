"""The witness file of the scans over the twists of Gamma_0."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from ingest.curve_files.records import Strict, parse_line, read_utf8

SCANS_FILE = Path("witnesses", "gamma0.json")


class Scan(Strict):
    """The result of `unexcluded(rank, below)`."""

    rank: Annotated[int, Field(ge=1)]
    below: Annotated[int, Field(ge=1, le=10**9)]
    unexcluded: list[int]


class ScanFile(Strict):
    format: Literal["torsion-catalog-gamma0-scans"]
    version: Literal[1]
    scans: list[Scan]


def read_scans(data: Path) -> list[Scan]:
    """The stored scans of a data folder. There are none if it lacks the file."""
    path = data / SCANS_FILE
    return parse_line(ScanFile, read_utf8(path), str(path)).scans if path.exists() else []


def write_scans(data: Path, scans: list[Scan]) -> None:
    content = ScanFile(format="torsion-catalog-gamma0-scans", version=1, scans=scans)
    (data / SCANS_FILE).write_text(content.model_dump_json(indent=2) + "\n", encoding="utf-8")
