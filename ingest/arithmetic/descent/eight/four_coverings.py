"""4-coverings of a curve with three rational points of order 2. `lift` finds them over Q.

Parametrise each of the four conics of a 2-covering by quadratic forms p_i. A 4-covering is given by
z = e_i p_i(l_i, m_i) for i = 0, ..., 3, with suitable constants e_i. Each m_i^2 is a multiple of a
tangent, and the product of the four tangents is a constant times the square of a quadratic form G.
The equation m_0 m_1 m_2 m_3 = G(z) picks one of the two components.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations, count, islice
from math import prod
from typing import Any

from ingest.arithmetic.algebra import linear, units
from ingest.arithmetic.algebra.completions import Completion, Local, LocalRing
from ingest.arithmetic.algebra.conics import Parametrisation, parametrise
from ingest.arithmetic.algebra.kinds import Bits, Prime, Subset
from ingest.arithmetic.algebra.places import Number
from ingest.arithmetic.algebra.vectors import quotient
from ingest.arithmetic.descent.eight.full_torsion import (
    KEPT,
    FullTorsion,
    SelmerClass,
    ThreeRoots,
    pair,
)
from ingest.arithmetic.descent.two.two_isogeny import obstruction
from ingest.arithmetic.pari import Gen, pari, to_pari
from ingest.arithmetic.quadratic import Quadratic
from ingest.arithmetic.self_check import SelfCheckFailed

# A basis of the quadratic forms on a 2-covering.
_MONOMIALS = (0, 0), (1, 1), *combinations(range(4), 2)
# An element of F[z_1, z_2, z_3] where each z_i^2 is in the field F, by subsets of the variables.
_Element = list[Number]
# A local point of a 4-covering: its coordinates z, and each (l_i, m_i).
Lifted = tuple[list[Local], list[tuple[Local, Local]]]


@dataclass(frozen=True)
class FourCovering:
    """`constants` has the e_i, and `link` has the coefficients of G.

    All of it has good reduction away from `primes`.
    """

    conics: list[Parametrisation]
    constants: list[Number]
    link: list[Number]
    primes: list[Prime]

    def product(self, local: LocalRing, index: int, z: list[Local], secant: bool = False) -> Local:
        """m_i^2 from the tangent, or l_i m_i from the secant."""
        conic = self.conics[index]
        form = conic.secant if secant else conic.tangent
        scale = local(conic.scale * self.constants[index])
        return local.dot(form, [z[i] for i in KEPT[index]]) / scale

    def lifted(self, local: LocalRing, z: list[Local], m1: Local, m2: Local, m3: Local) -> Lifted:
        """The point with these coordinates, from square roots of its last three m_i^2."""
        link = local.dot(self.link, [z[i] * z[j] for i, j in _MONOMIALS])
        m0 = local.require_nonzero(link / (m1 * m2 * m3))
        return z, [(self.product(local, i, z, True) / m, m) for i, m in enumerate((m0, m1, m2, m3))]

    def over(self, local: Completion, point: list[Local]) -> Lifted | None:
        """A point over that of the 2-covering, if there is one."""
        # Scaling the point by its own value of m_3^2 makes that value a square.
        m3 = local.require_nonzero(self.product(local, 3, point))
        z = [m3 * coordinate for coordinate in point]
        if (m1 := local.sqrt(self.product(local, 1, z))) is None:
            return None
        if (m2 := local.sqrt(self.product(local, 2, z))) is None:
            return None
        return self.lifted(local, z, m1, m2, m3)


def point_of_tangency(
    curve: ThreeRoots, s: Sequence[Number], index: int, conic: Parametrisation
) -> list[Number]:
    """The coordinates of the conic's point of tangency, with z_i^2 in the place of z_i."""
    z = dict(zip(KEPT[index], conic.at(1, 0), strict=True))
    other = (index + 1) % 4
    terms = dict(zip(KEPT[other], curve.conic(s, other), strict=True))
    rest = sum(terms[i] * z[i] * z[i] for i in terms if i != index)
    z[index] = quotient(-rest, terms[index])
    return [z[i] for i in range(4)]


def form_through(points: Sequence[list[Number]]) -> Gen:
    """The quadratic form that vanishes at the eight points over the four points of tangency."""
    # At the i-th point z_i is a square root, so the parts with and without z_i are both 0.
    rows: list[Number] = []
    for index, z in enumerate(points):
        for i, j in _MONOMIALS:
            rows.append(z[i] if i == j == index else 0 if index in (i, j) else z[i] * z[j])
        for i, j in _MONOMIALS:
            rows.append(z[i + j - index] if i != j and index in (i, j) else 0)
    entries = [to_pari(x) if isinstance(x, Quadratic) else x for x in rows]
    solution = pari.matker(pari.matrix(8, 8, entries))[0]
    return solution / solution.content()


def tangent_identity(
    curve: ThreeRoots,
    s: Sequence[Number],
    conics: Sequence[Parametrisation],
    link: Sequence[Number],
) -> Any:
    """The k with (product of the tangents) = k G^2 on the 2-covering.

    The identity is checked at the 24 points over three abscissas. A quartic form that is not 0
    on the curve has only 16 zeros there, so it holds.
    """
    ratios = []
    for x in islice((x for x in count(1) if x not in curve.roots), 3):
        squares = [quotient(x - e, c) for e, c in zip(curve.roots, s, strict=True)]
        factors = [prod(linear.chosen(squares, Subset(k))) for k in range(8)]

        def times(u: _Element, v: _Element, factors: list[Number] = factors) -> _Element:
            terms = ([u[i] * v[i ^ k] * factors[i & (i ^ k)] for i in range(8)] for k in range(8))
            return list(map(sum, terms))

        z: list[_Element] = [[int(k == 1 << i >> 1) for k in range(8)] for i in range(4)]
        tangents = [
            _combine(conic.tangent, [z[i] for i in kept])
            for conic, kept in zip(conics, KEPT, strict=True)
        ]
        form = _combine(link, [times(z[i], z[j]) for i, j in _MONOMIALS])
        for left, right in zip(reduce(times, tangents), times(form, form), strict=True):
            if left or right:
                ratios.append(quotient(left, right) if right else 0)
    if not ratios or not all(ratio and ratio == ratios[0] for ratio in ratios):
        raise SelfCheckFailed("the product of the four tangents is no multiple of a square")
    return ratios[0]


def _combine(factors: Sequence[Number], elements: Sequence[_Element]) -> _Element:
    terms = ([f * e[k] for f, e in zip(factors, elements, strict=True)] for k in range(8))
    return list(map(sum, terms))


def soluble_constants(
    curve: FullTorsion, s: SelmerClass, conics: Sequence[Parametrisation], primes: list[Prime]
) -> tuple[int, int]:
    """e_1 and e_2, with e_3 = 1, for which the 4-covering has points everywhere locally.

    Over Q_v, the classes of (L_2 L_3, L_1 L_3) fill a coset of the local image of the curve. Up to
    the scales of the tangents, (e_2, e_1) must lie in all those cosets.
    """

    def tangent_classes(local: Completion, z: list[Local]) -> Bits:
        c1, c2, c3 = (
            local.square_class(local.dot(conic.tangent, [z[i] for i in kept]) * local(conic.scale))
            for conic, kept in zip(conics[1:], KEPT[1:], strict=True)
        )
        return pair(c2 ^ c3, c1 ^ c3)

    places = curve.places(primes)
    wanted = [curve.at_a_point(s, place, tangent_classes) for place in places]
    target = obstruction(wanted, [curve.image(place) for place in places])
    subset = curve.choices.solution(curve.obstructions(primes), target)
    if subset is None:
        raise SelfCheckFailed("a class in the kernel of the Cassels pairing does not lift")
    e2, e1, _ = curve.element(subset, primes)
    return e1, e2


def lift(curve: FullTorsion, s: SelmerClass) -> FourCovering | None:
    """A 4-covering with points everywhere locally, over a class in the Cassels pairing's kernel.

    None if a rational point turns up on the 2-covering.
    """
    solved = (curve.solved_conic(s, index) for index in range(4))
    conics = [parametrise(form, c, 1, curve.primes, point) for form, c, point in solved]
    points = [point_of_tangency(curve, s, index, conic) for index, conic in enumerate(conics)]
    if any(Quadratic.of(z[index]).sqrt() is not None for index, z in enumerate(points)):
        return None
    primes = sorted(set(curve.primes).union(*(conic.primes for conic in conics)))
    e1, e2 = soluble_constants(curve, s, conics, primes)
    # L_i = scale_i e_i m_i^2, so (m_0 m_1 m_2 m_3)^2 = ratio G^2 / e_0. That decides e_0.
    link = list(map(int, form_through(points)))
    ratio = tangent_identity(curve, s, conics, link) / (e1 * e2)
    ratio = reduce(lambda value, conic: value / conic.scale, conics, ratio)
    e0 = units.representative(ratio, primes, 1)
    root = (ratio / e0).sqrt()
    assert root is not None
    return FourCovering(conics, [e0, e1, e2, 1], [root * c for c in link], primes)
