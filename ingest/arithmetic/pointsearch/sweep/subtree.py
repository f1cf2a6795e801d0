"""The last levels of the tree for a curve in more than four coordinates, compiled by Numba.

A level costs n - 1 bits, so doubles alone would not last. A number is a row of digits to the base
2^22, each held in a double, in which their products and sums are exact. Series have the axes
column, digit and form, with `width` columns for each degree. LLL sees only the leading digits.
"""

from collections.abc import Iterator
from functools import lru_cache

import numba
import numpy as np
from flint import fmpz_mat

from ingest.arithmetic.pointsearch.sweep.double_lll import Floats, add, compiled, lll, orthogonalise
from ingest.arithmetic.pointsearch.sweep.halving import Shape, halves

_DIGIT = 22
_BASE = 2.0**_DIGIT
_SPARE_BITS, _SPARE_DEGREES = 16, 2
_MOST_PASSES = 4
# Forms whose sizes differ by more than this factor have their vector already, or need FLINT.
_WIDEST_GAP = 2.0**12
# How far a vector may be from the curve's own series, and from the middle of the cell.
_TOLERANCE, _EDGE = 0.2, 1.1


@compiled
def _carry(series: Floats) -> None:
    for c in range(series.shape[0]):
        for k in range(series.shape[1] - 1, 0, -1):
            for j in range(series.shape[2]):
                carry = np.rint(series[c, k, j] * (1 / _BASE))
                series[c, k, j] -= carry * _BASE
                series[c, k - 1, j] += carry


@compiled
def _leading(series: Floats, width: int, more_columns: int) -> Floats:
    """The first terms of each form in doubles, and so many zeros."""
    _, digits, n = series.shape
    rows = np.zeros((n, n + width * _SPARE_DEGREES + more_columns))
    for c in range(n + width * _SPARE_DEGREES):
        weight = 1.0
        for k in range(min(digits, 5)):
            for j in range(n):
                rows[j, c] += weight * series[c, k, j]
            weight *= 1 / _BASE
    return rows


@compiled
def _halved(series: Floats, half: Floats) -> Floats:
    """`half` has the axes old column, digit and new column. The result has a leading digit 0."""
    length, digits, n = series.shape
    old, new = series.reshape(length, digits * n), np.zeros((length, (digits + 2) * n))
    for c in range(length):
        for k in range(min(half.shape[1], digits + 1)):
            for i in range(min(c + 2, length)):
                if half[c, k, i]:
                    count = min(digits, digits + 1 - k) * n
                    add(new[i, (k + 1) * n :], half[c, k, i], old[c], count)
    result = new.reshape(length, digits + 2, n)
    _carry(result)
    return result


@compiled
def _reduction(series: Floats, width: int, change: Floats) -> tuple[Floats, bool]:
    """One pass of LLL fills `change`, and gives the orthogonal lengths and whether it is the last.

    A halving can ask for a change with 2n bits. A small multiple of the unit matrix beside the
    forms keeps it within about one digit, and leaves the rest to the next pass.
    """
    n = len(change)
    rows, size, largest = _leading(series, width, n), 0.0, 0.0
    for i in range(n):
        for c in range(n):
            size = max(size, abs(rows[i, c]))
    weight = size * 0.5 ** (_DIGIT + n // (2 * width))
    for i in range(n):
        rows[i, -1 - i] = weight
    table, lengths = orthogonalise(rows), np.empty(n)
    lll(table)
    for i in range(n):
        lengths[i] = abs(table[i, i])
        for j in range(n):
            change[i, j] = table[i, n + j]
            largest = max(largest, abs(change[i, j]))
    return lengths, 2 * largest * weight < lengths[0]


@compiled
def _changed(series: Floats, width: int, change: Floats, bits: float) -> Floats:
    """In the new basis, down to so many bits below the unit of the first digit."""
    length, digits, n = series.shape
    size, whole = length * digits, np.empty((length, digits, n))
    source, target = series.reshape(size, n), whole.reshape(size, n)
    old, new = np.empty((n, size)), np.zeros((n, size))
    for j in range(n):
        for k in range(size):
            old[j, k] = source[k, j]
    for i in range(n):
        for j in range(n):
            for k in range(size):
                new[i, k] += change[i, j] * old[j, k]
        for k in range(size):
            target[k, i] = new[i, k]
    _carry(whole)
    last = min(digits, max(0, int(bits / _DIGIT)) + 2)
    first, used = last - 1, n + width * _SPARE_DEGREES
    for c in range(length):
        for k in range(last):
            for j in range(n):
                if whole[c, k, j]:
                    first, used = min(first, k), max(used, c - c % width + width)
                    break
    kept = np.empty((used, last - first, n))
    for c in range(used):
        for k in range(first, last):
            for j in range(n):
                kept[c, k - first, j] = whole[c, k, j]
    return kept


@compiled
def _on_curve(series: Floats, width: int, is_square: bool) -> bool:
    """Whether the common zero of all forms but the last is at each place a point s of the cell."""
    rows = _leading(series, width, 0)
    orthogonalise(rows)
    zero, size, error = rows[-1], 0.0, 0.0
    for place in range(1 if is_square else width):
        first = complex(zero[place], is_square * zero[1])
        s = complex(zero[width + place], is_square * zero[3]) / (first + 1e-300)
        # At such a point it holds the powers of s, or the values of the Chebyshev polynomials.
        before, now = first, first * s
        for k in range(2, 6):
            before, now = now, s * now if is_square else 2 * s * now - before
            error += abs(complex(zero[k * width + place], is_square * zero[k * width + 1]) - now)
        error += abs(first) * (max(abs(s.real), abs(s.imag)) > _EDGE)
        size = max(size, abs(first))
    return bool(error < _TOLERANCE * width * size)


def _search(root: Floats, parts: Floats, is_square: bool, levels: int) -> list[Floats]:
    """For each cell that may hold a vector, the changes of basis that lead to it."""
    n, width = root.shape[2], len(parts) // 2
    changes, found = np.empty((levels * _MOST_PASSES, n, n)), []
    pending = [(root, side, levels - 1, 0) for side in range(len(parts) - 1, -1, -1)]
    while pending:
        whole, side, left, count = pending.pop()
        series = _halved(whole, parts[side])
        for _ in range(_MOST_PASSES):
            lengths, is_last = _reduction(series, width, changes[count])
            # At the end of a cell, the errors grow as in two more levels.
            bits = (n // width - 1) * (left + 2 * (left > 0 or not is_last)) + _SPARE_BITS
            series = _changed(series, width, changes[count], bits - np.log2(lengths[0]))
            count += 1
            if is_last:
                break
        volume = 1.0
        for length in lengths:
            volume *= lengths[-1] / length
        if volume > 1 and _on_curve(series, width, is_square):
            found.append(changes[:count].copy())
        if left and lengths[-1] < _WIDEST_GAP * lengths[0]:
            for side in range(len(parts) - 1, -1, -1):
                pending.append((series, side, left - 1, count))
    return found


_cached_search = numba.njit(cache=True, error_model="numpy")(_search)


def _digits(matrix: fmpz_mat, count: int) -> Floats:
    """The lowest so many digits of the entries, from the highest down, on a new first axis."""
    size, entries = (_DIGIT * count + 7) // 8, list(map(int, matrix.entries()))
    raw = b"".join(abs(x).to_bytes(size, "big") for x in entries)
    bits = np.unpackbits(np.frombuffer(raw, np.uint8).reshape(-1, size), axis=1)
    digits = bits[:, -_DIGIT * count :].reshape(-1, count, _DIGIT) @ 2.0 ** np.arange(_DIGIT)[::-1]
    signed: Floats = digits.T * [-1 if x < 0 else 1 for x in entries]
    return signed.reshape(count, matrix.nrows(), matrix.ncols())


@lru_cache(maxsize=64)
def _halves(shape: Shape, length: int) -> Floats:
    count = length // _DIGIT + 1
    parts = (half * 2 ** (_DIGIT * count - length) for half in halves(shape, length))
    return np.array([_digits(part, count + 1).transpose(1, 0, 2) for part in parts], order="C")


def is_even(series: fmpz_mat) -> bool:
    """Whether the forms are close enough in size for doubles to reduce them."""
    sizes = [max(map(abs, row)) for row in series.tolist()]
    return bool(max(sizes) < int(_WIDEST_GAP) * min(sizes))


def promising_changes(series: fmpz_mat, shape: Shape, levels: int) -> Iterator[fmpz_mat]:
    """The changes from these reduced forms to those of the cells that may hold a vector."""
    count = max(x.bit_length() for x in series.entries()) // _DIGIT + 1
    root = np.ascontiguousarray(_digits(series, count).transpose(2, 0, 1))
    parts = _halves(shape, series.ncols() // shape.width)
    for steps in _cached_search(root, parts, shape is Shape.SQUARE, levels):
        total = fmpz_mat(steps[0].astype(np.int64).tolist())
        for step in steps[1:]:
            total = fmpz_mat(step.astype(np.int64).tolist()) * total
        yield total
