"""Points on conics f(l, m) = c r^2 over a quadratic extension L of K.

With gamma the discriminant of f modulo squares, f is the norm form of a module in L(sqrt(gamma)).
Lattice reduction finds a small value of f, and a norm equation takes that to c.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ingest.arithmetic.algebra import conics, units
from ingest.arithmetic.algebra.choices import FIRST, Choices
from ingest.arithmetic.algebra.extension_conics import completed, parametrise
from ingest.arithmetic.algebra.finder import NoPointFound
from ingest.arithmetic.algebra.kinds import Prime
from ingest.arithmetic.algebra.surds import Surd
from ingest.arithmetic.algebra.vectors import (
    Triple,
    discriminant,
    scaled,
    small_weights,
    value_at,
)
from ingest.arithmetic.finders.class_groups import Extension
from ingest.arithmetic.finders.surd_conics import NormEquations, probable_support
from ingest.arithmetic.pari import Gen, pari
from ingest.arithmetic.quadratic import Quadratic

# So many values of a form are tried for one that is easy to factor, and so many such in turn.
_MOST_VALUES, _MOST_EQUATIONS = 2000, 4
# A random point of a conic comes from one of this many easy values.
_RANDOM_VALUES = 4


def _small_vectors(basis: Sequence[Sequence[Gen]]) -> Iterator[list[Gen]]:
    for weights in small_weights(len(basis)):
        terms = [(k, vector) for k, vector in zip(reversed(weights), basis, strict=True) if k]
        yield [sum(k * vector[i] for k, vector in terms) for i in (0, 1)]


def small_class(field: Extension, x: Gen, primes: Sequence[int]) -> tuple[Gen, Gen]:
    """A small x y^2 in Z[w, sqrt(gap)], and its y."""
    scale = field.shrinking(x, primes)
    scale *= field.denominator(x * scale**2)
    return x * scale**2, scale


def norm_solution(field: Extension, gamma: Gen, nu: Gen, primes: Sequence[Prime]) -> list[Gen]:
    """X and Y for which X^2 - gamma Y^2 is nu times a square. Both are a `small_class`."""
    first, second = field.surd(gamma), field.surd(nu)
    known = sorted({*units.support([first.norm(), second.norm()], primes), *field.base_primes})
    if field.d != 1:
        return list(map(field.from_surd, NormEquations(first, field.d, known).solve(second)))
    w = Quadratic(0, 1, 1, field.gap.a)
    x, y, _ = conics.conic_point(
        (1, 0, -first.x - first.y * w), second.x + second.y * w, w.d, known
    )
    return [
        field.from_surd(Surd(Quadratic.of(z.rational), Quadratic.of(z.surd), field.gap))
        for z in map(Quadratic.of, (x, y))
    ]


def _easy_values(
    field: Extension, form: Triple, action: Gen, primes: Sequence[Prime]
) -> Iterator[tuple[list[Gen], list[Prime]]]:
    """Small vectors of the module, each with the probable primes of its value and the given ones.

    The matrix `action` is the multiplication by sqrt(gamma).
    """
    a, b, _ = form
    axes = [pari.Col(v) for x in field.integers for v in ([x, 0 * x], [0 * x, x])]
    spanning = [*axes, *(action * v for v in axes)]
    whole = pari.matconcat(pari.Col([field.columns(v[i] for v in spanning) for i in (0, 1)]))
    modulus, n = pari.denominator(whole, 1), len(field.integers)
    basis = [
        [pari.nfbasistoalg(field.nf, pari.Col(part)) for part in (column[:n], column[n:])]
        for column in map(list, pari.mathnfmodid(whole * modulus, modulus) / modulus)
    ]
    basis = field.reduced(basis, [(1, [2 * a, b]), (discriminant(form), [0, 1])])
    for vector in islice(_small_vectors(basis), _MOST_VALUES):
        norm = value_at(form, *vector).norm().numerator()
        if support := probable_support(int(norm), primes):
            yield vector, support


def solution(
    field: Extension, form: Triple, c: Gen, primes: Sequence[Prime], choices: Choices
) -> list[Gen]:
    """An (l, m) at which the form is c times a square other than 0."""
    a, b, k = form
    if not a:
        return [(c - k) / b, field.one]
    if (root := field.sqrt(gap := discriminant(form))) is not None:
        # 4 a f is the product of 2 a l + b m + root m and 2 a l + b m - root m.
        m = (4 * a * c - 1) / (2 * root)
        return [(1 + (root - b) * m) / (2 * a), m]
    gamma, scale = small_class(field, gap, primes)
    action = pari.matrix(2, 2, [-b, -2 * k, 2 * a, b]) * scale
    values = _easy_values(field, form, action, primes)
    first = choices.index(_RANDOM_VALUES)
    for vector, support in islice(values, first, first + _MOST_EQUATIONS):
        nu, _ = small_class(field, c * value_at(form, *vector), support)
        with suppress(NoPointFound):
            x, y = norm_solution(field, gamma, nu, support)
            return list((x + y * action) * pari.Col(vector))
    raise NoPointFound("no point was found on a conic over a quadratic extension")


def small_points(
    field: Extension, diagonal: Triple, primes: Sequence[Prime], choices: Choices = FIRST
) -> Iterator[Triple]:
    """Endless small, nearly primitive zeros of a diagonal form.

    On a parametrisation, the size of a point is about the square of a Hermitian form in (l, m).
    Up to a constant, that form is the size of the derivative in l.
    """
    form, c = (diagonal[0], 0 * field.one, diagonal[1]), -diagonal[2]
    first = completed(field, form, c, solution(field, form, c, primes, choices))
    conic = parametrise(field, form, c, scaled(field.clearing(first), first), primes)
    axes = [v for x in field.integers for v in ([x, 0 * x], [0 * x, x])]
    slopes = [(x, [2 * p[0], p[1]]) for x, p in zip(diagonal, conic.forms, strict=True)]
    for vector in _small_vectors(field.reduced(axes, slopes)):
        point = conic.at(*vector)
        yield scaled(field.clearing(point), point)
