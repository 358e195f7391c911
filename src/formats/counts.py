"""A count as a decimal number, and as the Model Counting Competition prints it."""

from collections.abc import Iterator
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction

ROUNDED_DIGITS = 40


def _context(digits: int) -> Context:
    return Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX)


def has_decimal(count: Fraction) -> bool:
    return pow(10, count.denominator.bit_length(), count.denominator) == 0


def decimal_of(count: int | Fraction) -> int | Decimal:
    """Exact if its digits end, and else rounded."""
    if count.denominator == 1:
        return count.numerator
    digits = count.numerator.bit_length() + count.denominator.bit_length()
    context = _context(min(digits, MAX_PREC) if has_decimal(Fraction(count)) else ROUNDED_DIGITS)
    return context.divide(Decimal(count.numerator), Decimal(count.denominator))


def count_text(count: int | Fraction) -> str:
    number = decimal_of(count)
    return f"{number:f}" if isinstance(number, Decimal) else str(number)


def competition_lines(
    count: int | Fraction, is_satisfiable: bool, is_projected: bool
) -> Iterator[str]:
    """A weighted count is a Fraction, and can be zero or less although there are models."""
    is_weighted = isinstance(count, Fraction)
    yield "s SATISFIABLE" if is_satisfiable else "s UNSATISFIABLE"
    yield f"c s type {'p' * is_projected}{'w' * is_weighted}mc"
    size = _context(ROUNDED_DIGITS).divide(Decimal(abs(count.numerator)), count.denominator)
    estimate = f"{_context(15).log10(size):f}" if count else "-inf"
    yield f"c s {'neg' * (count < 0)}log10-estimate {estimate}"
    if not isinstance(count, Fraction):
        yield f"c s exact arb int {count}"
    elif has_decimal(count):
        yield f"c s exact arb float {count_text(count)}"
    else:
        yield f"c s exact arb frac {count}"
