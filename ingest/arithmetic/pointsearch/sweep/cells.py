"""Where the rational points of a covering lie at an infinite place, up to torsion."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil

from flint import acb, acb_mat, ctx

from ingest.arithmetic.pari import pari
from ingest.arithmetic.pointsearch.sweep.balls import magnitude
from ingest.arithmetic.pointsearch.sweep.theta import Cell, Position, ThetaSystem

# A covering is real on some of this many lines, evenly spaced across the torus.
_LINES = 16
_PROBE = Fraction(113, 3550)


@dataclass(frozen=True)
class Patch:
    """A cell. The matrix takes the system's functions to the coordinates."""

    system: ThetaSystem
    matrix: acb_mat
    cell: Cell

    def phase(self, bits: int) -> acb:
        """The factor that makes the coordinates real on the cell, if the place is real."""
        if not self.system.torus.is_real:
            return acb(1)
        first = _centre(self.system, self.cell, bits)
        return 1 / max((self.matrix * first).entries(), key=magnitude).mid()


@lru_cache(maxsize=64)
def _centre(system: ThetaSystem, cell: Cell, bits: int) -> acb_mat:
    return system.values(cell.centre, Fraction(0), bits)


@lru_cache(maxsize=16)
def _probes(system: ThetaSystem) -> acb_mat:
    """The functions at one point of each line."""
    centres = [(Fraction(0), Fraction(j * system.height, _LINES)) for j in range(_LINES)]
    bits = 128 + system.skew
    columns = [system.values(_upright(system, c), _PROBE, bits).entries() for c in centres]
    return acb_mat(columns).transpose()


def _upright(system: ThetaSystem, position: Position) -> Position:
    """The point at the same height with real part 0."""
    slant = Fraction(round(2 * float(system.torus.tau.real)), 2)
    return -slant * position[1], position[1]


def _real_lines(system: ThetaSystem, matrix: acb_mat) -> list[int]:
    found = []
    with ctx.workprec(128 + system.skew):
        for j, column in enumerate((matrix * _probes(system)).transpose().tolist()):
            largest = max(column, key=magnitude)
            if all(abs(float((z / largest).imag)) < 1e-18 for z in column):
                found.append(j)
    return found


def _real_patches(
    system: ThetaSystem, matrix: acb_mat, symmetries: Sequence[Position]
) -> list[Patch]:
    lines = _real_lines(system, matrix)
    if any(y for _, y in symmetries):
        lines = lines[:1]
    length = Fraction(1, sum(not y for _, y in symmetries))
    count = ceil(length / (2 * system.largest_radius))
    patches = []
    for j in lines:
        x, y = _upright(system, (Fraction(0), Fraction(j * system.height, _LINES)))
        for k in range(count):
            # The cells overlap a little, so that no torsion point lies on an edge of an arc.
            cell = Cell((x + (k + Fraction(3, 7)) * length / count, y), 0.501 * length / count)
            patches.append(Patch(system, matrix, cell))
    return patches


def _near(x: float) -> Fraction:
    return Fraction(round(x * 2**16), 2**16)


def _complex_patches(
    system: ThetaSystem, matrix: acb_mat, symmetries: Sequence[Position]
) -> list[Patch]:
    """Squares that cover a rectangle on the shortest period of the quotient by the symmetries."""
    tau, order = complex(system.torus.tau), len(symmetries)
    columns = [
        (order, 0),
        (0, order * system.height),
        *((int(x * order), int(y * order)) for x, y in symmetries),
    ]
    basis = pari.mathnf(pari.matconcat([pari.Col(list(column)) for column in columns]))
    short, long = ((int(x) + int(y) * tau) / order for x, y in basis)
    while abs(long := long - round((long / short).real) * short) < abs(short):
        short, long = long, short
    height = abs((long / short).imag)
    across = ceil(abs(short) / (2 * system.largest_radius))
    along = max(1, round(height * across))
    radius = short * 0.501 * max(1 / across, height / along)
    centres = (
        short * complex((i + 3 / 7) / across, (j + 2 / 5) * height / along)
        for i in range(across)
        for j in range(along)
    )
    heights = ((z, z.imag / tau.imag) for z in centres)
    cells = (Cell((_near(z.real - y * tau.real), _near(y)), radius) for z, y in heights)
    return [Patch(system, matrix, cell) for cell in cells]


def patches(system: ThetaSystem, matrix: acb_mat, symmetries: Sequence[Position]) -> list[Patch]:
    """Cells that meet every orbit of the symmetries."""
    if system.torus.is_real:
        return _real_patches(system, matrix, symmetries)
    return _complex_patches(system, matrix, symmetries)
