"""A 4-covering by theta functions.

On a 2-covering y^2 = g(x, z) with the parameter u, each x - t z is a constant times the square of
the theta function that vanishes at the root t. So the images of eta are constants times the four
theta functions of u = 2v, and v is the parameter of the 4-covering.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import permutations, product
from math import prod

from flint import acb, acb_mat, arb, ctx

from ingest.arithmetic.isogenies.two_isogenies import two_torsion_form
from ingest.arithmetic.pari import from_pari, known_primes
from ingest.arithmetic.pointsearch.coverings.embeddings import Embedding
from ingest.arithmetic.pointsearch.coverings.lattice import Lattice
from ingest.arithmetic.pointsearch.coverings.two_cover import BinaryQuartic
from ingest.arithmetic.pointsearch.selmer_sets.four_selmer import (
    four_coverings,
    needs_class_group,
    subfield,
)
from ingest.arithmetic.pointsearch.selmer_sets.twists import Component
from ingest.arithmetic.pointsearch.sweep.balls import BITS, inverse
from ingest.arithmetic.pointsearch.sweep.covering import Covering
from ingest.arithmetic.pointsearch.sweep.theta import HALF, ThetaSystem, Torus, tori
from ingest.arithmetic.quadratic import Quadratic
from ingest.arithmetic.torsion import torsion_subgroup
from ingest.arithmetic.weierstrass import Curve, Point

_ZERO = Fraction(0)
# These functions vanish at u = 0, 1/2, (1 + tau)/2 and tau/2.
CHARACTERISTICS = (HALF, HALF), (HALF, _ZERO), (_ZERO, _ZERO), (_ZERO, HALF)


@lru_cache(maxsize=16)
def _squares(torus: Torus) -> tuple[acb, acb, acb]:
    """The squares of the last three functions at u = 0."""
    with ctx.workprec(BITS):
        _, two, three, four = acb(0).modular_theta(torus.tau)
        return two * two, three * three, four * four


def _constants(
    torus: Torus, roots: Sequence[acb], lead: Quadratic
) -> tuple[tuple[int, ...], list[acb]]:
    """An order of the roots, and the c with x - t z = c theta(u)^2 for each root in that order.

    At u = 0 these are the differences to the first root. At u = 1/2 the squares of the functions
    are those at 0, exchanged in pairs. The right order is the one that makes both ways agree.
    For j = 0 or 1728 several do. At a real place, the right one has (dx/du)^2 / g positive.
    """
    two, three, four = _squares(torus)
    sign = (lead if torus.sign > 0 else lead.conjugate()).sign() if torus.is_real else 0

    def attempt(order: tuple[int, ...]) -> tuple[arb, tuple[int, ...], list[acb]]:
        a, b, c, d = (roots[i] for i in order)
        later = [(a - b) / two, (a - c) / three, (a - d) / four]
        first = later[1] * four / two * (b - a) / (b - c)
        other = later[2] * three / two * (b - a) / (b - d)
        slope = first * later[0] * (two / (a - b)) ** 2 / (later[1] * later[2])
        error = abs(first / other - 1) + abs(slope.sgn() - sign) / 2 ** (BITS // 4)
        return error.mid(), order, [first, *later]

    return min((attempt((0, *rest)) for rest in permutations((1, 2, 3))), key=lambda t: t[0])[1:]


def is_at_place(embedding: Embedding, torus: Torus) -> bool:
    """Whether an embedding of the algebra extends the place."""
    w = embedding.w
    return bool(((w.real if torus.is_real else w.imag) > 0) == (torus.sign > 0))


class FourCovering:
    """A 4-covering over a quartic whose Jacobian is this curve.

    `matrices` take the four theta functions to the lattice's coordinates, at each infinite place.
    """

    def __init__(
        self, below: BinaryQuartic, jacobian: Curve, components: Sequence[Component]
    ) -> None:
        self.below, self.tori, self.lattice = below, tori(jacobian), Lattice(components, 2)
        # A quartic of an isogenous curve gives a covering of half the degree.
        self.degree = 16 if jacobian == below.curve else 8
        embeddings, self.matrices = self.lattice.embeddings, []
        lead = from_pari(below.g.pollead(), jacobian.d)
        with ctx.workprec(BITS):
            columns = inverse(acb_mat([e.basis for e in embeddings])).tolist()
            for torus in self.tori:
                own = [i for i, e in enumerate(embeddings) if is_at_place(e, torus)]
                order, constants = _constants(torus, [embeddings[i].root for i in own], lead)
                own = [own[i] for i in order]
                scales = [
                    (c / embeddings[i].xi).mid().sqrt() for c, i in zip(constants, own, strict=True)
                ]
                rows = [[row[i] * s for i, s in zip(own, scales, strict=True)] for row in columns]
                self.matrices.append(acb_mat(rows).mid())

    def point(self, vector: Sequence[int]) -> Point | None:
        found = self.lattice.polynomial(vector, 2, self.below.curve.d)
        return self.below.point(-found[0] / found[1]) if found and found[1] else None

    def covering(self) -> Covering:
        systems = [ThetaSystem(torus, CHARACTERISTICS, 2) for torus in self.tori]
        torsion, cases = self.tori[0].torsion, self.lattice.cases()
        return Covering(self.degree, systems, self.matrices, torsion, self.point, cases)


def over(below: BinaryQuartic, jacobian: Curve) -> list[FourCovering]:
    """The 4-coverings over a quartic that have points everywhere locally, up to torsion.

    Translation by a torsion point permutes them, and keeps the heights of their points. Where the
    norms of xi do not show that, one covering is taken if there can be no more than its translates.
    """
    d, modulo = jacobian.d, []
    translates = 2 ** sum(n % 2 == 0 for n in torsion_subgroup(jacobian).structure)
    with known_primes(below.primes):
        if two_torsion_form(jacobian) == below.curve and not needs_class_group(below.fields, d):
            modulo = below.torsion_norms(gap := subfield(below.fields, d))
            products = map(prod, product(*((Quadratic(1), x) for x in (*modulo, gap))))
            translates = sum(Quadratic.of(x).sqrt(d) is not None for x in products)
        found = list(four_coverings(below.g, below.fields, d, below.primes, modulo))
    found = [own for own in found if all(below.wants(c.field, c.xi) for c in own)]
    if len(found) <= translates:
        found = found[:1]
    return [FourCovering(below, jacobian, components) for components in found]
