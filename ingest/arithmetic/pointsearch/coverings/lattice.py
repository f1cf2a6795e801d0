"""The lattice of eta for one xi, in the complex embeddings of its algebra."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from math import prod

from flint import acb_mat, ctx, fmpz_mat

from ingest.arithmetic.pari import Gen, W, pari
from ingest.arithmetic.pointsearch.coverings.embeddings import embeddings_of
from ingest.arithmetic.pointsearch.selmer_sets.twists import Component
from ingest.arithmetic.pointsearch.sweep.balls import BITS, magnitude, reduction
from ingest.arithmetic.pointsearch.sweep.cases import Cases


def _bits(matrix: fmpz_mat) -> int:
    return max(int(x.bit_length()) for x in matrix.entries())


def _reduction(components: Sequence[Component], r: int) -> fmpz_mat:
    """The change to a basis that is reduced for the size of xi eta^r."""
    precision = 256
    while True:
        embeddings = embeddings_of(components, precision)
        with ctx.workprec(precision):
            matrix = acb_mat(
                [[z * abs(e.xi).root(r) for z in e.basis] for e in embeddings]
            ).transpose()
            # The change of basis is about as large as the matrix times its inverse.
            size, determinant = matrix.nrows(), matrix.det()
            bits = size * max(map(magnitude, matrix.entries())) - magnitude(determinant) + 64
        if determinant.rel_accuracy_bits() < 8:
            precision *= 4
        elif bits > precision:
            precision = bits + 64
        else:
            break
    return reduction(matrix, bits)


def _columns(c: Component) -> Gen:
    """The lattice's basis on the integral basis of the field."""
    return pari.matconcat([pari.nfalgtobasis(c.field.nf, x) for x in c.basis])


def _multiples(c: Component, ideal: Gen) -> Gen:
    """A basis of the lattice times the ideal, in the lattice's coordinates."""
    whole = _columns(c) / _columns(c).content()
    return whole**-1 * pari.idealmul(c.field.nf, pari.mathnf(whole), ideal)


def reduced_basis(c: Component, r: int) -> list[Gen]:
    """The same lattice, with the eta first that make xi eta^r smallest."""
    whole, rows = _columns(c), _reduction([c], r).tolist()
    return [pari.nfbasistoalg(c.field.nf, whole * pari.Col(list(map(int, row)))) for row in rows]


def _shrunk(c: Component, r: int) -> Component:
    """The same, with a short vector moved from eta into xi. That leaves both small."""
    short, *others = reduced_basis(c, r)
    inverse = 1 / short
    return replace(c, xi=c.xi * short**r, basis=[c.field.one, *(x * inverse for x in others)])


class Lattice:
    """The ideals of the components, with a basis that is reduced for the size of xi eta^r."""

    def __init__(self, components: Sequence[Component], r: int) -> None:
        self._components, self._r = [_shrunk(c, r) for c in components], r
        self._change = _reduction(self._components, r)
        embeddings = embeddings_of(self._components, BITS + 4 * _bits(self._change))
        with ctx.workprec(BITS + 4 * _bits(self._change)):
            rows = acb_mat([e.basis for e in embeddings]) * acb_mat(self._change.transpose())
        self.embeddings = [
            replace(e, basis=row) for e, row in zip(embeddings, rows.tolist(), strict=True)
        ]

    def reduced(self) -> list[Component]:
        """In each field, the images of the basis that the lattice's coordinates have."""
        units = fmpz_mat(self._change.nrows(), self._change.nrows()) ** 0
        images = zip(*map(self._eta, units.tolist()), strict=True)
        return [
            Component(c.field, c.xi, list(own))
            for c, own in zip(self._components, images, strict=True)
        ]

    def cases(self) -> list[Cases]:
        """For each bad place, the sublattices of which one holds eta."""
        found, fields = [], [c.field.nf for c in self._components]
        for place in zip(*(c.divisors for c in self._components), strict=True):
            options = list(zip(*place, strict=True))
            norms = [int(prod(map(pari.idealnorm, fields, ideals))) for ideals in options]
            found.append(Cases(norms, cache(partial(self._sublattices, options))))
        return found

    def _sublattices(self, options: Sequence[Sequence[Gen]]) -> list[fmpz_mat]:
        back, found = self._change.inv().numer_denom()[0], []
        for ideals in options:
            blocks = list(map(_multiples, self._components, ideals))
            columns = pari.matconcat(pari.matdiagonal(blocks))
            found.append(fmpz_mat([list(map(int, column)) for column in columns]) * back)
        return found

    def _eta(self, vector: Sequence[int]) -> list[Gen]:
        weights = iter((fmpz_mat([list(vector)]) * self._change).entries())
        return [sum(x * int(next(weights)) for x in c.basis) for c in self._components]

    def values(self, vector: Sequence[int]) -> list[Gen]:
        """xi eta^r in each field, for the eta with these coordinates."""
        pairs = zip(self._components, self._eta(vector), strict=True)
        return [c.xi * eta**self._r for c, eta in pairs]

    def polynomial(self, vector: Sequence[int], terms: int, d: int) -> list[Gen] | None:
        """The coefficients in K of xi eta^r as a polynomial in the root, if it has so few terms."""
        fields = [c.field for c in self._components]

        def column(values: Sequence[Gen]) -> Gen:
            return pari.concat(
                [pari.nfalgtobasis(f.nf, x) for f, x in zip(fields, values, strict=True)]
            )

        powers = [(k, j) for k in range(terms) for j in range(1 if d == 1 else 2)]
        matrix = pari.matconcat([column([f.root**k * f.w**j for f in fields]) for k, j in powers])
        found = list(pari.matinverseimage(matrix, column(self.values(vector))))
        if not any(found):
            return None
        if d == 1:
            return found
        return [pari.Mod(a + b * W, W**2 - d) for a, b in zip(found[::2], found[1::2], strict=True)]
