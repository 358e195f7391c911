"""Warners' encoding: adders sum the inputs in binary, and a comparator bounds the sum."""

from collections import deque
from collections.abc import Sequence

from .gates import Gates, Terms

_LITERALS_PER_ADDER = 50


def size(n: int, k: int) -> tuple[int, int]:
    width = n.bit_length()
    return 2 * (n + width), _LITERALS_PER_ADDER * (n + width) + width * width


def exceeding(gates: Gates, literals: Sequence[int], k: int) -> Terms:
    """The sum passes k if it has a 1 where k has a 0, and every 1 that k has above there."""
    digits = _binary_sum(gates, literals)
    return [
        (digit, *(digits[above] for above in range(place + 1, len(digits)) if k >> above & 1))
        for place, digit in enumerate(digits)
        if not k >> place & 1
    ]


def _binary_sum(gates: Gates, bits: Sequence[int]) -> list[int]:
    """The digits, lowest first."""
    digits = []
    column = deque(bits)
    while column:
        carries: deque[int] = deque()
        while len(column) > 1:
            taken = [column.popleft() for _ in range(min(3, len(column)))]
            digit, carry = gates.sum_and_carry(taken)
            column.append(digit)
            carries.append(carry)
        digits.append(column[0])
        column = carries
    return digits
