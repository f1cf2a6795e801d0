"""LLL in doubles, for compiled code. FLINT takes ten times as long on the lattices of the tree.

Numba keeps the compiled code with `subtree.py`. After a change to this file alone, delete that
from __pycache__.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
F = TypeVar("F", bound=Callable[..., Any])

_LOVASZ = 0.8


def compiled(function: F) -> F:
    """For a function that only compiled code calls."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return cast(F, numba.njit(fastmath={"contract", "reassoc"}, **options)(function))


@compiled
def add(target: Floats, factor: float, source: Floats, length: int) -> None:
    for i in range(length):
        target[i] += factor * source[i]


@compiled
def orthogonalise(rows: Floats) -> Floats:
    """Gram and Schmidt, in place. The result is [R | 1], where R has the old rows' coordinates."""
    n, columns = rows.shape
    table = np.zeros((n, 2 * n))
    for i in range(n):
        for j in range(i, n):
            product = 0.0
            for c in range(columns):
                product += rows[i, c] * rows[j, c]
            table[j, i] = np.sqrt(product) if j == i else product / table[i, i]
            if j > i:
                add(rows[j], -table[j, i] / table[i, i], rows[i], columns)
        table[i, n + i] = 1
    return table


@compiled
def _shorten(table: Floats, k: int) -> None:
    """The size reduction of one row."""
    for j in range(k - 1, -1, -1):
        if 2 * abs(table[k, j]) > abs(table[j, j]):
            add(table[k], -np.rint(table[k, j] / table[j, j]), table[j], table.shape[1])


@compiled
def lll(table: Floats) -> None:
    """On [R | 1], where R is lower triangular. The right half becomes the change of basis."""
    n, k = len(table), 1
    for _ in range(8 * n**3):
        if k == n:
            break
        step = np.rint(table[k, k - 1] / table[k - 1, k - 1])
        a, b = table[k, k - 1] - step * table[k - 1, k - 1], table[k, k]
        if a * a + b * b >= _LOVASZ * table[k - 1, k - 1] ** 2:
            k += 1
            continue
        for c in range(2 * n):
            table[k - 1, c], table[k, c] = table[k, c] - step * table[k - 1, c], table[k - 1, c]
        if abs(step) > 1:
            _shorten(table, k - 1)
        # A rotation makes R triangular again.
        a, b = table[k - 1, k - 1], table[k - 1, k]
        scale = 1 / np.sqrt(a * a + b * b)
        a, b = a * scale, b * scale
        for i in range(k - 1, n):
            x, y = table[i, k - 1], table[i, k]
            table[i, k - 1], table[i, k] = a * x + b * y, a * y - b * x
        table[k - 1, k] = 0
        k = max(1, k - 1)
    for k in range(1, n):
        _shorten(table, k)
