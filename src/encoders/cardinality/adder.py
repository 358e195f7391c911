"""Warners' encoding: adders sum the inputs in binary, and a comparator bounds the sum."""

from collections import deque
from collections.abc import Callable, Sequence
from itertools import combinations

from ..builder import ClauseBuilder
from ..parity import add_xor

_LITERALS_PER_ADDER = 50


def size(n: int, k: int) -> tuple[int, int]:
    width = n.bit_length()
    return 2 * (n + width), _LITERALS_PER_ADDER * (n + width) + width * width


def binary_sum(bits: Sequence[int], add: Callable[[list[int]], tuple[int, int]]) -> list[int]:
    """The digits of the sum, lowest first. `add` gives the sum and carry of two or three bits."""
    digits = []
    column = deque(bits)
    while column:
        carries: deque[int] = deque()
        while len(column) > 1:
            digit, carry = add([column.popleft() for _ in range(min(3, len(column)))])
            column.append(digit)
            carries.append(carry)
        digits.append(column[0])
        column = carries
    return digits


def at_most(build: ClauseBuilder, literals: Sequence[int], k: int) -> None:
    digits = binary_sum(literals, lambda bits: _add(build, bits))
    # The sum passes k if it has a 1 where k has a 0, and every 1 that k has above there.
    for place, digit in enumerate(digits):
        if not k >> place & 1:
            above = [-digits[p] for p in range(place + 1, len(digits)) if k >> p & 1]
            build.add(-digit, *above)


def _add(build: ClauseBuilder, bits: list[int]) -> tuple[int, int]:
    digit, carry = build.fresh_block(2)
    add_xor(build, [*bits, -digit])
    for first, second in combinations(bits, 2):
        build.add(-first, -second, carry)
    for others in combinations(bits, len(bits) - 1):
        build.add(*others, -carry)
    return digit, carry
