"""The step that every covering here has in common.

A function F on a lower covering has values in an algebra A over K. At a rational point it is
xi eta^r up to a factor in K, where xi comes from a finite set that local points determine. Each xi
is a covering, on which eta is r times shorter than F. This only serves the search, so the local
points are samples, and nothing here has to be proved.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product

from ingest.arithmetic.algebra.linear import Echelon
from ingest.arithmetic.algebra.places import Place
from ingest.arithmetic.algebra.root_field import ideal_root
from ingest.arithmetic.finders.class_groups import RootField
from ingest.arithmetic.pari import Gen, pari
from ingest.arithmetic.pointsearch.selmer_sets.local_classes import PowerClasses
from ingest.arithmetic.pointsearch.selmer_sets.quartic_algebra import Element

# No more coverings than this are taken from one set.
_MOST_TWISTS = 32
# These primes tell apart coverings that look alike at the bad ones.
TELLING_PRIMES = (31, 37, 41, 43, 47, 53)

# The valuations at the ideals over one place.
Orders = tuple[int, ...]
# The samples at one place that are xi eta^r times a scalar, each as its index and that one's order.
Factors = list[tuple[int, int]]


@dataclass(frozen=True)
class Component:
    """The part of a covering in one field of A. eta lies in the lattice with this `basis`.

    At a bad place, eta is further divisible by an ideal that depends on the component of the
    reduction that the point meets. `divisors` has for each such place a list of those ideals.
    """

    field: RootField
    xi: Gen
    basis: list[Gen]
    divisors: Sequence[Sequence[Gen]] = ()


@dataclass(frozen=True)
class LocalValues:
    """Values of F at local points. If they are not `complete`, only their valuations count."""

    values: Sequence[Element]
    complete: bool = True


def _annihilator(columns: Sequence[Gen], r: int) -> Gen:
    """A matrix whose kernel modulo r is the span of the columns."""
    forms = pari.matker(pari.matconcat(list(columns)).mattranspose() * pari.Mod(1, r))
    return (forms.lift() if len(forms) else pari.Mat(0 * columns[0])).mattranspose()


def _columns(classes: PowerClasses, elements: Sequence[Element]) -> list[Gen]:
    # PARI's matrices need a row, which a real place of an imaginary algebra does not give.
    rows = [*classes.rows(elements), [0] * len(elements)]
    return [pari.Col(list(column)) for column in zip(*rows, strict=True)]


class _Condition:
    """What one place asks of the exponents e of the generators: `matrix` e = `wanted`.

    `columns` are the classes of the scalars, of the start and of the generators.
    """

    def __init__(self, classes: PowerClasses, columns: list[Gen], local: LocalValues) -> None:
        self.classes, self.samples, r = classes, _columns(classes, local.values), classes.r
        scalars, (self.start, *rest) = (
            columns[: len(classes.scalars)],
            columns[len(classes.scalars) :],
        )
        self._scalars = scalars
        self.generators, self.without_scalars = pari.matconcat(rest), _annihilator(scalars, r)
        free = [*scalars, *(sample - self.samples[0] for sample in self.samples[1:])]
        if not local.complete:
            free += list(pari.matid(len(self.start)))[len(classes.ideals) :]
        forms = _annihilator(free, r)
        self.matrix, self.wanted = forms * self.generators, forms * (self.samples[0] - self.start)

    def factors(self, exponents: Gen) -> Factors:
        own, r = self.start + self.generators * exponents, self.classes.r
        uniformizer, *units = self._scalars
        forms = _annihilator(units, r)
        pairs = product(enumerate(self.samples), range(r))
        return [(i, c) for (i, x), c in pairs if not any(forms * (x - own - c * uniformizer) % r)]

    def orders(self, exponents: Gen, xi: Element) -> list[Orders]:
        """The valuations of eta at the sampled points, each scaled to about the same norm."""
        own, r = self.start + self.generators * exponents, self.classes.r
        valuations = self.classes.valuations(xi)
        own = pari.Col([*valuations, *list(own)[len(valuations) :]])
        steps = [e for _, _, e in self.classes.ideals]
        degrees = [int(ideal.pr_get_f()) for _, ideal, _ in self.classes.ideals]
        unit = sum(e * f for e, f in zip(steps, degrees, strict=True))
        gaps = [sample - own for sample in self.samples]
        gaps = [gap for gap in gaps if not any(self.without_scalars * gap % r)] or gaps
        orders, level = [], None
        for gap in dict.fromkeys(tuple(map(int, gap))[: len(steps)] for gap in gaps):
            scaled = ([v + c * e for v, e in zip(gap, steps, strict=True)] for c in range(r))
            root = [v // r for v in min(scaled, key=lambda vs: any(v % r for v in vs))]
            size = sum(v * f for v, f in zip(root, degrees, strict=True))
            level = size if level is None else level
            shift = (2 * (level - size) + unit) // (2 * unit)
            orders.append(tuple(v + shift * e for v, e in zip(root, steps, strict=True)))
        return list(dict.fromkeys(orders))


def _stack(blocks: Sequence[Gen]) -> Gen:
    return pari.matconcat(pari.Col(list(blocks)))


def _solutions(
    conditions: Sequence[_Condition], r: int, modulo: Sequence[Element]
) -> Iterator[Gen]:
    """The exponents that meet all conditions, one for each class modulo K and these elements."""
    matrix = _stack([c.matrix for c in conditions]) * pari.Mod(1, r)
    first = pari.matinverseimage(matrix, pari.concat([c.wanted for c in conditions]))
    if not len(first):
        return
    signatures = _stack([c.without_scalars * c.generators for c in conditions])
    seen = Echelon(r, len(signatures[0]))
    for element in modulo:
        parts = [c.without_scalars * _columns(c.classes, [element])[0] for c in conditions]
        seen.add(list(map(int, pari.concat(parts))))
    steps = [v for v in pari.matker(matrix).lift() if seen.add(list(map(int, signatures * v)))]
    for weights in product(range(r), repeat=len(steps)):
        yield sum((k * v for k, v in zip(weights, steps, strict=True)), first.lift()) % r


class TwistSet:
    """The xi that are `start` times powers of the generators. Those may be in factored form.

    Away from the sampled places, F and `start` are the ideal of `contents` times an r-th power in
    each field, and each generator is an r-th power of an ideal.
    """

    def __init__(
        self,
        fields: Sequence[RootField],
        r: int,
        generators: Sequence[Element],
        start: Element,
        contents: Sequence[Gen],
    ) -> None:
        self._fields, self._r, self._contents = fields, r, contents
        self._elements = [start, *generators]
        self._values = [
            [field.product([x], [1], r) for field, x in zip(fields, element, strict=True)]
            for element in self._elements
        ]
        self._local: dict[Place, tuple[PowerClasses, list[Gen]]] = {}

    def _condition(self, place: Place, local: LocalValues) -> _Condition:
        if place not in self._local:
            classes = PowerClasses(self._fields, place, self._r)
            self._local[place] = classes, _columns(classes, [*classes.scalars, *self._values])
        return _Condition(*self._local[place], local)

    def _solve(
        self, local: Mapping[Place, LocalValues], modulo: Sequence[Element] = ()
    ) -> Iterator[tuple[Element, Gen, list[_Condition]]]:
        """Each xi with its exponents, and the conditions at the finite places."""
        if not all(samples.values for samples in local.values()):
            return
        fields, r = list(enumerate(self._fields)), self._r
        conditions = [self._condition(place, samples) for place, samples in local.items()]
        for exponents in islice(_solutions(conditions, r, modulo), _MOST_TWISTS):
            powers = [1, *map(int, exponents)]
            xi = [f.product([x[i] for x in self._elements], powers, r) for i, f in fields]
            yield xi, exponents, [c for c in conditions if c.classes.ideals]

    def classes(
        self, local: Mapping[Place, LocalValues], modulo: Sequence[Element]
    ) -> Iterator[tuple[Element, dict[Place, Factors]]]:
        """The xi that meet these local values, one of those that differ by `modulo`."""
        for xi, exponents, conditions in self._solve(local, modulo):
            yield xi, {c.classes.place: c.factors(exponents) for c in conditions}

    def twists(self, local: Mapping[Place, LocalValues]) -> Iterator[list[Component]]:
        """The coverings that meet these local values."""
        for xi, exponents, conditions in self._solve(local):
            orders = [(c.classes, c.orders(exponents, xi)) for c in conditions]
            parts = enumerate(zip(self._fields, xi, self._contents, strict=True))
            yield [_component(f, i, x, content, orders) for i, (f, x, content) in parts]


def _excesses(classes: PowerClasses, orders: list[Orders], floors: Orders) -> list[Orders]:
    """How far the points are above the floors, where K cannot take that away."""
    steps, found = [e for _, _, e in classes.ideals], set()
    for own in orders:
        excess = [v - floor for v, floor in zip(own, floors, strict=True)]
        common = min(v // e for v, e in zip(excess, steps, strict=True))
        found.add(tuple(v - common * e for v, e in zip(excess, steps, strict=True)))
    return sorted(found)


def _component(
    field: RootField,
    index: int,
    xi: Gen,
    content: Gen,
    local: list[tuple[PowerClasses, list[Orders]]],
) -> Component:
    """The ideal of eta has the least orders at the sampled places, and elsewhere offsets xi."""
    nf, r = field.nf, local[0][0].r
    ideals, powers, divisors = [], [], []
    for classes, orders in local:
        floors = tuple(map(min, zip(*orders, strict=True)))
        own = {k: ideal for k, (i, ideal, _) in enumerate(classes.ideals) if i == index}
        for k, ideal in own.items():
            ideals.append(ideal)
            powers.append(
                r * floors[k] - pari.idealval(nf, content, ideal) + pari.nfeltval(nf, xi, ideal)
            )
        if len(excesses := _excesses(classes, orders, floors)) > 1:
            exponents = ([excess[k] for k in own] for excess in excesses)
            divisors.append([pari.idealfactorback(nf, list(own.values()), e) for e in exponents])
    small = pari.idealmul(nf, content, pari.idealfactorback(nf, ideals, powers))
    inverse = ideal_root(nf, pari.idealmul(nf, xi, pari.idealinv(nf, small)), r)
    basis = [pari.nfbasistoalg(nf, column) for column in pari.idealinv(nf, inverse)]
    return Component(field, xi, basis, divisors)
