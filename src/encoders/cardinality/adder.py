"""Warners' encoding: adders sum the inputs in binary, and a comparator bounds the sum."""

from collections import deque
from collections.abc import Sequence
from itertools import chain

from .gates import Gates, Terms

LITERALS_PER_ADDER = 50


def size(n: int, k: int) -> tuple[int, int]:
    width = n.bit_length()
    return 2 * (n + width), LITERALS_PER_ADDER * (n + width) + width * width


def exceeding(gates: Gates, literals: Sequence[int], k: int) -> Terms:
    return columns_exceeding(gates, [literals], k)


def columns_exceeding(gates: Gates, columns: Sequence[Sequence[int]], k: int) -> Terms:
    """A literal of column i counts 2 ** i.

    The sum passes k if it has a 1 where k has a 0, and every 1 that k has above there.
    """
    digits = _binary_sum(gates, columns)
    ones = [place for place in range(k.bit_length()) if k >> place & 1]
    return [
        (digit, *(digits[above] for above in ones if above > place))
        for place, digit in digits.items()
        if not k >> place & 1 and all(above in digits for above in ones if above > place)
    ]


def _binary_sum(gates: Gates, columns: Sequence[Sequence[int]]) -> dict[int, int]:
    """By place, the digits that can be 1."""
    digits = {}
    carries: list[int] = []
    place = 0
    while carries or place < len(columns):
        column, carries = deque(chain(*columns[place : place + 1], carries)), []
        while len(column) > 1:
            taken = [column.popleft() for _ in range(min(3, len(column)))]
            digit, carry = gates.sum_and_carry(taken)
            column.append(digit)
            carries.append(carry)
        if column:
            digits[place] = column[0]
        place += 1
    return digits
