"""The curve file: one JSON object a line, after a header line that gives the format's version.

Witnesses, the census, search results and users' own curves all use it. A later version only adds
keys and spellings, so the same classes read all. docs/curve-files.md describes them.
"""

import json
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator, model_validator

from ingest.arithmetic.quadratic import Quadratic
from ingest.arithmetic.rank.bounds import Part, Selmer, UpperBound, wording
from ingest.arithmetic.weierstrass import Curve, Point, two_torsion_model
from ingest.curve_files import short_points
from ingest.errors import BadInput
from ingest.replacing import replace_text

FORMAT = "torsion-catalog-curves"
FORMAT_VERSION = 3
# A point whose x has more characters than this is stored without y.
LONGEST_PLAIN_X = 200
# The note on a curve whose search did not finish begins with these words.
UNFINISHED = "The search "

FamilyId = Literal[
    "z10", "z12", "z12-family1", "z12-family2", "z12-family3", "z14", "z14-s", "z16-d1", "z16-d2"
]
Count = Annotated[int, Field(ge=0)]
M = TypeVar("M", bound=BaseModel)


class Strict(BaseModel):
    """A record that refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class PointRecord(Strict):
    """A point of infinite order.

    Without `y` it is the point with this x and this `sign`: see `short_points`.
    `found_by` names a person and `source` the publication. Both are left out for a point that the
    catalogue's own search found.
    """

    x: str
    y: str | None = None
    sign: Literal[1, -1] = 1
    found_by: str | None = None
    source: str | None = None

    @model_validator(mode="after")
    def _has_y_or_sign(self) -> Self:
        if self.y is not None and self.sign != 1:
            raise ValueError("give y or sign, not both")
        return self

    @classmethod
    def of(
        cls, curve: Curve, point: Point, found_by: str | None = None, source: str | None = None
    ) -> Self:
        """The record of a point of this model, in the short form if the point is large."""
        if len(x := str(point.x)) <= LONGEST_PLAIN_X:
            return cls(x=x, y=str(point.y), found_by=found_by, source=source)
        x, is_negative = (
            short_points.short_x(curve, point.x),
            short_points.sign_of(curve, point) < 0,
        )
        return cls(x=x, sign=-1 if is_negative else 1, found_by=found_by, source=source)

    def on(self, curve: Curve) -> Point | None:
        """The point, if it lies on this model. Raises ValueError if a number is misspelt."""
        x = short_points.parse_x(self.x, curve.d)
        if self.y is None:
            return short_points.lift(curve, x, self.sign)
        point = Point(x, Quadratic.parse(self.y, curve.d))
        return point if curve.contains(point) else None


class SelmerRecord(Strict):
    """The figures of a descent, as in `Selmer`.

    `model` is (a, b) for y^2 = x^3 + a x^2 + b x. It is left out for the record's working model.
    """

    prime: Literal[2, 3, 5, 7, 11, 13]
    dimensions: Annotated[tuple[Count, ...], Field(min_length=1, max_length=2)]
    pairings: Annotated[tuple[Count, ...], Field(max_length=5)] = ()
    model: tuple[str, str] | None = None

    @model_validator(mode="after")
    def _has_room_for_its_pairings(self) -> Self:
        if len(self.dimensions) == 1 and len(self.pairings) > 2:
            raise ValueError("one Selmer group has at most two pairings")
        return self

    @classmethod
    def of(cls, selmer: Selmer, curve: Curve | None) -> Self:
        model, pairings = selmer.model, list(selmer.pairings)
        while pairings and not pairings[-1]:
            pairings.pop()
        named = None if model is None or model == curve else (str(model.a2), str(model.a4))
        figures = {"prime": selmer.prime, "dimensions": selmer.dimensions, "pairings": pairings}
        return cls.model_validate(figures | {"model": named})

    def figures(self, curve: Curve | None) -> Selmer:
        d = 1 if curve is None else curve.d
        if self.model is not None:
            a, b = (Quadratic.parse(text, d) for text in self.model)
            curve = two_torsion_model(a, b, d)
        elif (self.prime, len(self.dimensions)) != (2, 2):
            curve = None
        return Selmer(self.prime, self.dimensions, self.pairings, curve)


class BoundRecord(Strict):
    """An upper bound on the rank. Whether it assumes anything follows from its method.

    `detail` is left out where it only words `selmer`.
    """

    rank: Count
    method: str
    detail: str = ""
    selmer: SelmerRecord | None = None
    parts: tuple["PartRecord", ...] = ()

    @model_validator(mode="after")
    def _parts_add_up(self) -> Self:
        if self.parts and (len(self.parts) != 2 or any(part.parts for part in self.parts)):
            raise ValueError("the parts are two plain bounds: for the base and for the twist")
        if self.parts and sum(part.rank for part in self.parts) != self.rank:
            raise ValueError("the bounds of the parts do not add up to the bound")
        return self

    @classmethod
    def of(cls, bound: UpperBound, curve: Curve | None = None, **more: Any) -> Self:
        """The record of a bound for the curve with this working model."""
        return cls(
            rank=bound.rank,
            method=bound.method,
            detail="" if bound.detail == wording(bound.method, bound.selmer) else bound.detail,
            selmer=None if bound.selmer is None else SelmerRecord.of(bound.selmer, curve),
            parts=tuple(map(PartRecord.of_part, bound.parts)),
            **more,
        )

    def bound(self, curve: Curve | None = None) -> UpperBound:
        """The inverse of `of`. Raises ValueError if a number is misspelt."""
        selmer = None if self.selmer is None else self.selmer.figures(curve)
        parts = tuple(part.part() for part in self.parts)
        return UpperBound(self.rank, self.method, self.detail, selmer, parts)


class PartRecord(BoundRecord):
    """The bound for one of the two curves over Q whose ranks add up to that of the record."""

    root_number: Literal[1, -1]
    weaker: tuple[BoundRecord, ...] = ()

    @classmethod
    def of_part(cls, part: Part) -> Self:
        weaker = tuple(map(BoundRecord.of, part.weaker))
        return cls.of(part.bound, root_number=part.root_number, weaker=weaker)

    def part(self) -> Part:
        return Part(self.bound(), self.root_number, tuple(b.bound() for b in self.weaker))


class FailedCheckRecord(Strict):
    """A method that failed one of its own checks on this curve, and so gave no bound."""

    method: str
    message: str


class CurveRecord(Strict):
    """A curve, by its parameter, by a model or by both, and what was found out about it.

    The points lie on `ainvs`, or without it on the integral model of the parameter (see
    `Member.integral`). They are saturated at the primes up to `saturated_to`, and their index in
    their saturation is at most `index_bound`. `effort` says how hard the search tried.
    `expected_height` is heuristic: what BSD predicts for the generator that is missing.
    `pari_version` is that of the search that last added to the record. `large_primes` divide the
    discriminant, and save factoring it again.
    """

    family: FamilyId | None = None
    parameter: str | None = None
    z_sign: Literal[1, -1] = 1
    field_d: int = 1
    ainvs: tuple[str, str, str, str, str] | None = None
    points: tuple[PointRecord, ...] = ()
    saturated_to: int | None = None
    index_bound: int | None = None
    bounds: tuple[BoundRecord, ...] = ()
    effort: int | None = None
    finder: str | None = None
    note: str | None = None
    failed_checks: tuple[FailedCheckRecord, ...] = ()
    expected_height: Annotated[float, Field(gt=0, allow_inf_nan=False)] | None = None
    large_primes: tuple[Annotated[str, Field(pattern=r"^[1-9][0-9]{0,99}$")], ...] = ()
    pari_version: Annotated[str, Field(pattern=r"^[0-9.]{1,20}$")] | None = None

    @field_validator("expected_height")
    @classmethod
    def _three_digits(cls, height: float | None) -> float | None:
        return None if height is None else float(f"{height:.3g}")

    @model_validator(mode="after")
    def _names_a_curve(self) -> Self:
        if (self.family is None) != (self.parameter is None):
            raise ValueError("family and parameter go together")
        if self.ainvs is None and self.family is None:
            raise ValueError("give ainvs, or a family and a parameter")
        return self

    def curve(self) -> Curve | None:
        """The model given by `ainvs`."""
        return None if self.ainvs is None else Curve.parse(self.ainvs, self.field_d)

    def affine_points(self) -> list[Point]:
        """The points, with y. Raises ValueError if one that is stored without y has none."""
        if all(point.y is not None for point in self.points):
            d = self.field_d
            pairs = ((short_points.parse_x(p.x, d), p.y or "") for p in self.points)
            return [Point(x, Quadratic.parse(y, d)) for x, y in pairs]
        # A family's model needs PARI, which a reader of other records can do without.
        from ingest.arithmetic.parameters.members import member

        if (curve := self.curve()) is None:
            value = Quadratic.parse(self.parameter or "", self.field_d)
            curve = member(self.family or "", value, self.z_sign).integral.curve
        return self.points_on(curve)

    def points_on(self, curve: Curve) -> list[Point]:
        """The points, given the model that they lie on. Raises ValueError if one does not."""
        points = []
        for number, entry in enumerate(self.points, 1):
            if (point := entry.on(curve)) is None:
                raise ValueError(f"point {number} does not lie on the curve")
            points.append(point)
        return points


class SearchRange(Strict):
    """What a search went through. `heuristic` marks a range that was sieved, not exhausted.

    With `beyond_index`, a range by height leaves out the parameters up to that Calkin-Wilf index,
    which another file holds. With `conductor_below`, it has only the curves of a smaller conductor.
    A range by field has the `last` simplest curves over each of `fields`, and one by list has the
    `last` parameters that a user gave. Both may hold any family with the torsion of `family`.
    """

    family: FamilyId
    by: Literal["index", "height", "field", "list"]
    first: int
    last: int
    least_rank: int = 0
    heuristic: bool = False
    keep: int | None = None
    beyond_index: int | None = None
    conductor_below: int | None = None
    fields: tuple[int, ...] = ()

    @property
    def is_enumerated(self) -> bool:
        """Whether its parameters follow from its ends, with no curve computed."""
        return self.by in ("index", "height") and self.conductor_below is None


class Header(Strict):
    format: Literal["torsion-catalog-curves"]
    version: Literal[1, 2, 3]
    search: SearchRange | None = None

    @field_validator("version", mode="before")
    @classmethod
    def _is_not_newer(cls, version: object) -> object:
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise ValueError(
                f"a later release wrote this file. This one reads up to {FORMAT_VERSION}"
            )
        return version


def new_header(search: SearchRange | None = None) -> Header:
    return Header(format="torsion-catalog-curves", version=3, search=search)


def describe(error: ValidationError) -> str:
    """A validation error in one line."""
    return "; ".join(
        ": ".join(filter(None, [".".join(map(str, e["loc"])), e["msg"]])) for e in error.errors()
    ).replace("Value error, ", "")


def parse_line(model: type[M], line: str, place: str) -> M:
    try:
        return model.model_validate_json(line)
    except ValidationError as error:
        raise BadInput(f"{place}: {describe(error)}") from None


def read_utf8(path: Path) -> str:
    """The text of a file, with or without a byte order mark."""
    try:
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError as error:
        number = error.object.count(b"\n", 0, error.start) + 1
        raise BadInput(f"{path}, line {number}: this is not UTF-8. Save it as that.") from None


def read_lines(path: Path) -> tuple[Header, list[tuple[int, str]]]:
    """The header of a curve file, and its other lines with their numbers, still unparsed."""
    lines = [(n, line) for n, line in enumerate(read_utf8(path).split("\n"), 1) if line.strip()]
    if not lines:
        raise BadInput(f"{path}: the file is empty")
    return parse_line(Header, lines[0][1], f"{path}, line {lines[0][0]}"), lines[1:]


def read_records(path: Path) -> Iterator[tuple[str, CurveRecord]]:
    """Each record of a curve file, with its place for messages."""
    for number, line in read_lines(path)[1]:
        place = f"{path}, line {number}"
        yield place, parse_line(CurveRecord, line, place)


def to_line(record: BaseModel) -> str:
    content = record.model_dump(mode="json", exclude_defaults=True)
    return json.dumps(content, separators=(",", ":"), ensure_ascii=False) + "\n"


def write_records(path: Path, header: Header, records: Iterable[CurveRecord]) -> None:
    """Replace the file in one step, so that a kill leaves the old one or the new one."""
    replace_text(path, map(to_line, chain([header], records)))
