"""The witness file of L-values, which a build reads since they take too long to compute."""

import json
from codecs import BOM_UTF8
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, ValidationError

from ingest.curve_files.records import Strict, describe
from ingest.errors import BadInput
from ingest.replacing import replace_text

# L-values are kept for the curves over Q whose conductor is below this.
CONDUCTOR_LIMIT = 10**13


class _File(Strict):
    format: Literal["torsion-catalog-l-values"]
    version: Literal[1]
    kind: Literal["numerical"]
    values: dict[str, Annotated[float, Field(ge=0, allow_inf_nan=False)]]


def l_value_file(data: Path) -> Path:
    return data / "witnesses" / "l-values.json"


def read_l_values(data: Path) -> dict[str, float]:
    """`leading_value` by the ID of the curve. A data folder need not have the file."""
    if not (path := l_value_file(data)).exists():
        return {}
    try:
        return _File.model_validate_json(path.read_bytes().removeprefix(BOM_UTF8)).values
    except ValidationError as error:
        raise BadInput(f"{path}: {describe(error)}") from None


def write_l_values(data: Path, values: Mapping[str, float]) -> None:
    """Replace the file in one step."""
    content = _File(
        format="torsion-catalog-l-values",
        version=1,
        kind="numerical",
        values=dict(sorted(values.items())),
    )
    (path := l_value_file(data)).parent.mkdir(exist_ok=True)
    replace_text(path, [json.dumps(content.model_dump(), indent=0), "\n"])
