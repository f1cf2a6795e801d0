import pytest

from ingest.arithmetic.algebra.places import places_over, real_places
from ingest.arithmetic.pointsearch.selmer_sets.four_points import _roots
from ingest.arithmetic.quadratic import Quadratic


def near_squares(d, step):
    """Local squares that are no squares in the field, where `step` is locally tiny."""
    roots = Quadratic(3, 5, 2, d), Quadratic(0, 7, 3, d), Quadratic(30), Quadratic(1, -1, 45, d)
    return [root * root * (1 + step) for root in roots]


@pytest.mark.parametrize("d", [-1, -7, 5, 15])
@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_square_roots_at_split_inert_and_ramified_primes(d, p):
    for place in places_over(p, d):
        for x in near_squares(d, Quadratic(p**3, p**4, 1, d)):
            root, _ = _roots(x, place, 40)
            assert place.valuation(root * root / x - 1) > 20
            assert _roots(x * place.uniformizer, place, 40) == []


def test_square_roots_at_both_real_places():
    tiny = Quadratic(1, 1, 1, 2) ** -80
    for place in real_places(2):
        root, _ = _roots(tiny * 3, place, 100)
        error = (root * root / (tiny * 3) - 1) ** 2 * 2**180
        assert place.square_class(error - 1) and _roots(-tiny, place, 100) == []
