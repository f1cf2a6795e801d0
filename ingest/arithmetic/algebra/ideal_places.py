"""The places of any number field that PARI has, and the classes of numbers there.

They serve to find numbers that are then checked, so no proof rests on them.
"""

from collections.abc import Callable
from functools import cached_property
from random import Random

from ingest.arithmetic.algebra import linear
from ingest.arithmetic.algebra.kinds import Bits, SquareClass
from ingest.arithmetic.algebra.pairings import pack
from ingest.arithmetic.algebra.places import Place, tame_symbol
from ingest.arithmetic.pari import Gen, pari

# The coordinates of a unit at one prime ideal, modulo r-th powers.
Logarithm = Callable[[Gen], list[int]]

# cypari2 cannot return the unit part that nfeltval leaves in its last argument.
orders_and_units = pari(
    "(nf, ideal, xs) -> my(u); Mat([[nfeltval(nf, x, ideal, &u), u]~ | x <- xs])~"
)


def unit_logarithm(nf: Gen, ideal: Gen, r: int) -> Logarithm:
    return (_wild if ideal.pr_get_p() == r else _tame)(nf, ideal, r)


def _tame(nf: Gen, ideal: Gen, r: int) -> Logarithm:
    """That of the power residue symbol, if the residue field has the r-th roots of unity."""
    exponent, remainder = divmod(int(ideal.pr_get_p() ** ideal.pr_get_f()) - 1, r)
    if remainder:
        return lambda _: []
    reduction = pari.nfmodprinit(nf, ideal)
    if r == 2:
        return lambda unit: [int(not pari.nfmodpr(nf, unit, reduction).issquare())]
    zeta = pari.polrootsmod(pari.polcyclo(r) * pari.nfmodpr(nf, 1, reduction))[0]
    powers = [zeta**k for k in range(r)]
    return lambda unit: [powers.index(pari.nfmodpr(nf, unit, reduction) ** exponent)]


def _wild(nf: Gen, ideal: Gen, r: int) -> Logarithm:
    """Over r, a unit is a power if it is 1 beyond the order r e/(r - 1)."""
    order = r * int(ideal.pr_get_e()) // (r - 1) + 1
    group = pari.idealstar(nf, pari.idealpow(nf, ideal, order), 1, r)
    kept = [i for i, n in enumerate(group.bid_get_cyc()) if n % r == 0]
    return lambda unit: [int(k) for i, k in enumerate(pari.ideallog(nf, unit, group)) if i in kept]


class RealEmbedding(Place):
    """The real place with this index, counted from 1 as in PARI."""

    def __init__(self, nf: Gen, index: int) -> None:
        self.nf, self.index, self.p, self.dimension = nf, index, 0, 1

    def square_class(self, x: Gen) -> SquareClass:
        return SquareClass(int(pari.nfeltsign(self.nf, x, self.index) < 0))

    def hilbert(self, first: SquareClass, second: SquareClass) -> int:
        return first & second


class IdealPlace(Place):
    """A prime ideal. A square class starts with the parity of the valuation."""

    def __init__(self, nf: Gen, ideal: Gen) -> None:
        self.nf, self.ideal, self.p = nf, ideal, int(ideal.pr_get_p())
        self.f = int(ideal.pr_get_f())
        self.dimension = 2 + (self.p == 2) * self.f * int(ideal.pr_get_e())
        self._logarithm = unit_logarithm(nf, ideal, 2)
        self._classes: dict[Gen, SquareClass] = {}

    def square_class(self, x: Gen) -> SquareClass:
        if x not in self._classes:
            (order,), (unit,) = orders_and_units(self.nf, self.ideal, [x])
            self._classes[x] = SquareClass(pack([int(order), *self._logarithm(unit)]))
        return self._classes[x]

    @cached_property
    def _wild_symbols(self) -> tuple[list[Bits], list[Bits]]:
        """A basis of the square classes, and the rows of PARI's Hilbert symbols on it."""
        random, numbers, span = Random(2), [], list[Bits]()
        while len(span) < self.dimension:
            x = pari.Col([random.randrange(1, 64) for _ in self.nf.nf_get_zk()])
            if linear.extend(span, self.square_class(x)):
                numbers.append(x)
        rows = ([pari.nfhilbert(self.nf, x, y, self.ideal) < 0 for y in numbers] for x in numbers)
        return list(map(self.square_class, numbers)), list(map(pack, rows))

    def hilbert(self, first: SquareClass, second: SquareClass) -> int:
        if self.p != 2:
            return tame_symbol(first, second, self.p**self.f)
        basis, rows = self._wild_symbols
        one, other = linear.solve(basis, first), linear.solve(basis, second)
        assert one is not None and other is not None
        return (linear.total(rows, one) & other).bit_count() % 2
