"""A 4-covering and a 3- or 5-covering, combined into a 12- or 20-covering.

The theta functions of level 4l are a 4 by l matrix. Translation by the 4-torsion acts on its rows
and by the l-torsion on its columns, the larger of the two as in the dual space. So the rational
structure is the tensor product, and the kernel of the matrix is a point of the larger covering
(Fisher, "Finding rational points on elliptic curves using 6-descent and 12-descent", J. Algebra
320, 2008).
"""

from collections.abc import Callable, Sequence
from itertools import product
from math import log2

from flint import acb, acb_mat, ctx, fmpz_mat

from ingest.arithmetic.pointsearch.coverings.four import FourCovering
from ingest.arithmetic.pointsearch.coverings.odd import OddCovering
from ingest.arithmetic.pointsearch.selmer_sets.odd_classes import OddTorsion
from ingest.arithmetic.pointsearch.sweep.balls import BITS, inverse
from ingest.arithmetic.pointsearch.sweep.covering import Covering
from ingest.arithmetic.pointsearch.sweep.theta import of_level
from ingest.arithmetic.weierstrass import Point

# The functions of `four.CHARACTERISTICS` at 2v, by the theta functions (i/4, 0) of 4v and 4 tau.
_LEVEL_FOUR = [[0, acb(0, 1), 0, acb(0, -1)], [0, 1, 0, 1], [1, 0, 1, 0], [1, 0, -1, 0]]


def loss(torsion: OddTorsion) -> float:
    """About how many more halvings it takes that the product of the lattices is too large.

    At each bad prime p, a vector has about sqrt(p) in each coordinate that it need not have.
    """
    return sum(map(log2, torsion.primes)) / (4 * torsion.ell - 1)


def tensor(first: acb_mat, second: acb_mat, index: Callable[[int, int], int]) -> acb_mat:
    """The tensor product, whose column for the functions i and j has this index."""
    n = first.ncols() * second.ncols()
    pairs = sorted(
        product(range(first.ncols()), range(second.ncols())), key=lambda p: index(*p) % n
    )
    rows = product(first.tolist(), second.tolist())
    return acb_mat([[a[i] * b[j] for i, j in pairs] for a, b in rows])


def combined(four: FourCovering, odd: OddCovering, sign: int) -> Covering:
    """The covering over both. Each stands for a class and its negative, hence the sign."""
    (torus,), ell, n = four.tori, odd.ell, 4 * odd.ell
    assert odd.matrix is not None
    with ctx.workprec(BITS):
        first, second = four.matrices[0] * acb_mat(_LEVEL_FOUR), odd.matrix
        if ell == 3:
            first = inverse(first).transpose()
        else:
            second = inverse(second).transpose()
        matrix = tensor(first, second, lambda i, j: ell * i + 4 * sign * j)

    def point(vector: Sequence[int]) -> Point | None:
        matrix = fmpz_mat(4, ell, vector)
        kernel, size = (matrix.transpose() if ell == 3 else matrix).nullspace()
        column = [int(row[0]) for row in kernel.tolist()]
        return (four if ell == 3 else odd).point(column) if size == 1 else None

    system = of_level(torus, n)
    return Covering(n * n, [system], [matrix], torus.torsion, point, loss=loss(odd.torsion))
