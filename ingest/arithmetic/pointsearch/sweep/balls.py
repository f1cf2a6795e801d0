"""FLINT's complex balls, used as plain floating point numbers: only their midpoints count."""

from fractions import Fraction

from flint import acb, acb_mat, arb, fmpq, fmpz_mat

from ingest.arithmetic.pari import Gen

# The precision at which a covering is placed in space. It limits the depth of a sweep.
BITS = 1536


def exact(x: Fraction) -> fmpq:
    return fmpq(x.numerator, x.denominator)


def to_ball(z: Gen) -> acb:
    """From a floating point number of PARI."""
    shift = BITS + 16 - int(z.exponent())
    real, imaginary = (arb((int(x.shift(shift).round()), -shift)) for x in (z.real(), z.imag()))
    return acb(real, imaginary)


def magnitude(z: acb) -> int:
    """About the logarithm of |z| to the base 2."""
    parts = (x.mid().man_exp() for x in (z.real, z.imag))
    return max((int(m.bit_length() + e) for m, e in parts if m), default=-(10**9))


def inverse(matrix: acb_mat) -> acb_mat:
    size = matrix.nrows()
    identity = acb_mat([[int(i == j) for j in range(size)] for i in range(size)])
    return matrix.mid().solve(identity, algorithm="approx")


def to_integers(matrix: acb_mat, bits: int) -> tuple[fmpz_mat, fmpz_mat]:
    """The real and the imaginary part, scaled so that the largest entry has so many bits."""
    parts = [x.mid().man_exp() for z in matrix.entries() for x in (z.real, z.imag)]
    top = max(m.bit_length() + int(e) for m, e in parts if m) - bits
    entries = [m << int(e) - top if e >= top else m >> top - int(e) for m, e in parts]
    real, imaginary = (fmpz_mat(matrix.nrows(), matrix.ncols(), entries[k::2]) for k in (0, 1))
    return real, imaginary


def reduction(matrix: acb_mat, bits: int) -> fmpz_mat:
    """The change to a reduced basis of the lattice of the rows, seen with so many bits."""
    real, imaginary = (part.tolist() for part in to_integers(matrix, bits))
    rows = [x + y for x, y in zip(real, imaginary, strict=True)]
    change: fmpz_mat = fmpz_mat(rows).lll(transform=True)[1]
    return change
