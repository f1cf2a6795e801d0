from fractions import Fraction
from random import Random

import numpy as np
import pytest
from flint import acb, ctx, fmpz_mat
from numpy.polynomial import chebyshev, polynomial

from ingest.arithmetic.pointsearch.sweep.cases import Cases, intersections, worth_splitting
from ingest.arithmetic.pointsearch.sweep.halving import Shape, halves, to_chebyshev
from ingest.arithmetic.pointsearch.sweep.theta import HALF, Cell, ThetaSystem, tori
from ingest.arithmetic.pointsearch.sweep.tree import Tree
from ingest.arithmetic.weierstrass import Curve

ROW = [3, -1, 4, 1, -5, 9]


def times(row, matrix):
    return np.array([int(x) for x in (fmpz_mat([row]) * matrix).entries()], dtype=float)


def test_the_halves_of_an_interval_have_the_same_function():
    for sign, half in zip((-1, 1), halves(Shape.INTERVAL, 6), strict=True):
        expected = chebyshev.chebval((sign + 0.3) / 2, ROW)
        assert chebyshev.chebval(0.3, times(ROW, half)) / 2**6 == pytest.approx(expected)
    assert times(ROW, to_chebyshev(6)) / 2**6 == pytest.approx(chebyshev.poly2cheb(ROW))


def test_the_quarters_of_a_square_have_the_same_function():
    corners = -1 - 1j, -1 + 1j, 1 - 1j, 1 + 1j
    for corner, quarter in zip(corners, halves(Shape.SQUARE, 3), strict=True):
        expected = polynomial.polyval((corner + 0.3j) / 2, np.array(ROW, float).view(complex))
        found = polynomial.polyval(0.3j, times(ROW, quarter).view(complex)) / 2**3
        assert found == pytest.approx(expected)


def test_the_series_are_those_of_jacobis_functions():
    (torus,) = tori(Curve.of([0, 0, 1, -1, 0]))
    system = ThetaSystem(torus, ((HALF, Fraction(0)), (Fraction(0), HALF)), 2)
    series = system.series(Cell((Fraction(1, 5), Fraction(0)), 0.25), 128).tolist()
    with ctx.workprec(128):
        _, two, _, four = acb(2 * (0.2 + 0.25 * 0.7)).modular_theta(torus.tau)
    found = [polynomial.polyval(0.7, list(map(complex, row))) for row in series]
    assert found == pytest.approx([complex(two), complex(four)])


def hidden(n, size, seed):
    """The series of a curve that passes through a random integer vector, and that vector."""
    random, length = Random(seed), n + 8
    vector = [random.randrange(-size, size) for _ in range(n)]
    decay = [min(k * k // 2, 2 * k) if n > 12 else k * k // 2 for k in range(length)]
    rows = [[random.getrandbits(600) - 2**599 >> bits for bits in decay] for _ in vector]
    powers = [Fraction(random.randrange(-900, 900), 1001)] * length
    for row, x in zip(rows, vector, strict=True):
        row[0] = (x << 600) // size - round(sum(c * powers[k] ** k for k, c in enumerate(row) if k))
    return fmpz_mat(rows) * to_chebyshev(length), vector


@pytest.mark.parametrize(
    ("n", "size", "levels"),
    [(4, 10**4, 11), (4, 10**6, 15), (8, 10**14, 12), (12, 10**12, 5), (24, 10**25, 6)],
)
def test_the_tree_finds_a_vector_when_it_goes_deep_enough(n, size, levels):
    series, vector = hidden(n, size, 1)

    def is_found(depth):
        candidates = Tree(Shape.INTERVAL, n).vectors(series, depth)
        return any(fmpz_mat([vector, other]).rank() == 1 for other in candidates)

    assert is_found(levels)
    assert not is_found(levels // 3)


def test_cases_meet_in_their_common_sublattice():
    def cases(*matrices):
        lattices = list(map(fmpz_mat, matrices))
        return Cases([int(m.det()) for m in lattices], lambda: lattices)

    small = cases([[1, 0], [0, 2]], [[2, 0], [0, 1]])
    large = cases([[1, 5], [0, 1009]], [[1, 0], [0, 1]])
    meets = [lattice.hnf().tolist() for lattice in intersections([small, large], 2)]
    assert meets == [
        [[1, 1014], [0, 2018]],
        [[1, 0], [0, 2]],
        [[2, 10], [0, 1009]],
        [[2, 0], [0, 1]],
    ]
    assert worth_splitting([small, large], 2, room=20) == [large]
    assert worth_splitting([small, large], 2, room=3) == []
