"""The data version, which names the content: two contents never share one.

versions.json in the data folder lists each numbered version with its content hash and its year.
"""

import json
from codecs import BOM_UTF8
from datetime import date
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, ValidationError

from ingest.curve_files.records import Strict, describe
from ingest.errors import BadInput
from ingest.replacing import replace_text

_SHORT_HASH = 8


class Numbered(Strict):
    data_version: Annotated[str, Field(pattern=r"^[0-9]+\.[0-9]+\.[0-9]+$")]
    content_hash: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
    # Format 1 has no year, and was written in this one.
    year: Annotated[int, Field(ge=1000, le=9999)] = 2026

    @property
    def parts(self) -> list[int]:
        return [int(part) for part in self.data_version.split(".")]


class _File(Strict):
    version: Literal[1, 2] = 2
    data_versions: list[Numbered]


# A data folder of release 1 has no such file.
_FIRST = Numbered(
    data_version="0.1.0",
    content_hash="af4b5efcba98640a2e887ce08bcee43fdc35cbe75cdab40ec065c721dbfe9e34",
)


def data_version(data: Path, content_hash: str) -> str:
    """The number of this content, or else the last number, `+` and the start of the hash.

    By the ordering of PEP 440 the second form lies between that number and the next.
    """
    known = numbered_versions(data)
    same = (entry.data_version for entry in known if entry.content_hash == content_hash)
    return next(same, f"{known[-1].data_version}+{content_hash[:_SHORT_HASH]}")


def version_year(data: Path, content_hash: str) -> int:
    """The year in which the number in `data_version` was given, whenever the build runs."""
    known = numbered_versions(data)
    return next((entry for entry in known if entry.content_hash == content_hash), known[-1]).year


def number_version(data: Path, content_hash: str) -> None:
    """Give this content the next number, unless it has one."""
    known = numbered_versions(data)
    if all(entry.content_hash != content_hash for entry in known):
        major, minor, _ = known[-1].parts
        number, year = f"{major}.{minor + 1}.0", date.today().year
        known.append(Numbered(data_version=number, content_hash=content_hash, year=year))
        text = json.dumps(_File(data_versions=known).model_dump(), indent=2)
        replace_text(data / "versions.json", [text, "\n"])


def numbered_versions(data: Path) -> list[Numbered]:
    """From the oldest to the newest."""
    if not (path := data / "versions.json").exists():
        return [_FIRST]
    text = path.read_bytes().removeprefix(BOM_UTF8)
    try:
        known = _File.model_validate_json(text).data_versions or [_FIRST]
    except ValidationError as error:
        raise BadInput(f"{path}: {describe(error)}") from None
    for earlier, later in zip(known, known[1:], strict=False):
        if later.parts <= earlier.parts:
            raise BadInput(f"{path}: {later.data_version} must be above {earlier.data_version}")
    return known
