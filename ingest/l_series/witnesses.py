"""The files of data/l-series/: the proved values, and the blocks of each long sum."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Literal, TypeVar

from pydantic import Field

from ingest.arithmetic.lseries.blocks import MOMENTS, Block
from ingest.arithmetic.lseries.value import LValue
from ingest.arithmetic.weierstrass import Curve
from ingest.curve_files.records import Strict, parse_line, read_utf8
from ingest.errors import BadInput
from ingest.replacing import replace_text

PartName = Literal["curve", "base", "twist"]
Line = TypeVar("Line", bound=Strict)
Finite = Annotated[float, Field(allow_inf_nan=False)]


class _Header(Strict):
    format: Literal["torsion-catalog-l-series", "torsion-catalog-l-blocks"]
    version: Literal[1]


class Witness(Strict):
    """An L-value, the cutoff of its primes, and the digest of the traces in each block.

    `seal` is a hash of these and of the minimal model that they were computed for. So a line that
    is edited, or copied to another curve, is noticed.
    """

    curve_id: str
    part: PartName
    derivative: Literal[0, 1]
    value: Finite
    error: Annotated[Finite, Field(gt=0)]
    cutoff: int
    digests: tuple[str, ...]
    seal: str = ""

    @property
    def found(self) -> LValue:
        return LValue(self.derivative, self.value, self.error)

    def sealed(self, model: Curve) -> "Witness":
        content = [self.derivative, self.value, self.error, self.cutoff, self.digests]
        return self.model_copy(update={"seal": _hash([model.strings(), *content])})


class _BlockLine(Strict):
    block: Block
    seal: str


def _hash(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]


def witness_file(data: Path) -> Path:
    return data / "l-series" / "values.jsonl"


def read_witnesses(data: Path) -> dict[tuple[str, PartName], Witness]:
    """By curve and part. A data folder need not have the file."""
    found: dict[tuple[str, PartName], Witness] = {}
    for place, witness in _read(witness_file(data), Witness):
        if found.setdefault((witness.curve_id, witness.part), witness) is not witness:
            raise BadInput(f"{place}: a second value for {witness.curve_id}")
    return found


def write_witnesses(data: Path, witnesses: Iterable[Witness]) -> None:
    """Replace the file in one step."""
    lines = [_Header(format="torsion-catalog-l-series", version=1)]
    _replace(witness_file(data), [*lines, *sorted(witnesses, key=lambda w: (w.curve_id, w.part))])


class BlockFile:
    """The finished blocks of one long sum. A run that is killed goes on from them."""

    def __init__(self, data: Path, curve_id: str, part: PartName, model: Curve) -> None:
        self.path, self._model = data / "l-series" / f"{curve_id}.{part}.jsonl", model
        self.blocks: dict[tuple[int, int], Block] = {}
        for place, line in _read(self.path, _BlockLine):
            is_whole = all(len(octave.moments) == MOMENTS for octave in line.block.octaves)
            if not is_whole or line != self._line(line.block):
                raise BadInput(f"{place}: this block was changed, or belongs to another curve")
            self.blocks[line.block.start, line.block.stop] = line.block

    def _line(self, block: Block) -> _BlockLine:
        octaves = [[octave.j, octave.mass, octave.moments] for octave in block.octaves]
        content = [self._model.strings(), block.start, block.stop, block.digest, octaves]
        return _BlockLine(block=block, seal=_hash(content))

    def add(self, block: Block) -> None:
        self.blocks[block.start, block.stop] = block
        lines = [self._line(self.blocks[key]) for key in sorted(self.blocks)]
        _replace(self.path, [_Header(format="torsion-catalog-l-blocks", version=1), *lines])


def _read(path: Path, kind: type[Line]) -> Iterator[tuple[str, Line]]:
    if not path.exists():
        return
    header, *lines = read_utf8(path).splitlines() or [""]
    parse_line(_Header, header, f"{path}, line 1")
    for number, line in enumerate(lines, 2):
        if line.strip():
            yield (place := f"{path}, line {number}"), parse_line(kind, line, place)


def _replace(path: Path, lines: Iterable[Strict]) -> None:
    path.parent.mkdir(exist_ok=True)
    replace_text(path, (line.model_dump_json() + "\n" for line in lines))
