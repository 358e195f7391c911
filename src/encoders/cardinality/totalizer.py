"""Bailleux and Boufkhad's totalizer, counting no further than k + 1."""

from collections.abc import Sequence
from itertools import chain

from .gates import Gates, Terms
from .tree import Count, Size, tree_size, unary_count


def size(n: int, k: int) -> Size:
    return tree_size(n, k + 1, _merge_size)


def _merge_size(left: int, right: int, cap: int) -> Size:
    beyond = max(0, left + right - cap)
    pairs = left * right - beyond * (beyond - 1) // 2
    return min(left + right, cap), 3 * pairs + 2 * (left + right)


def exceeding(gates: Gates, literals: Sequence[int], k: int) -> Terms:
    return [(count_up_to(gates, literals, k + 1)[k],)]


def count_up_to(gates: Gates, literals: Sequence[int], cap: int) -> Count:
    return unary_count(literals, lambda left, right: _merge(gates, left, right, cap))


def _merge(gates: Gates, left: Count, right: Count, cap: int, first: int = 0) -> Count:
    total = []
    for digit in range(first, min(len(left) + len(right), cap)):
        alone = [(side[digit],) for side in (left, right) if digit < len(side)]
        # The digits i of the left and j of the right reach this one where i + j + 1 = digit.
        together = zip(left[max(0, digit - len(right)) :], reversed(right[:digit]), strict=False)
        total.append(gates.any_of(chain(alone, together)))
    return total


class GrowingTotalizer:
    """One whose count is built only as far as it is needed (Martins et al., 2014)."""

    def __init__(self, literals: Sequence[int]) -> None:
        self.size = len(literals)
        half = self.size // 2
        self._halves = [*map(GrowingTotalizer, (literals[:half], literals[half:]))] if half else []
        self.count = [] if half else list(literals)

    def grow(self, gates: Gates, cap: int) -> None:
        if len(self.count) < min(cap, self.size):
            left, right = self._halves
            left.grow(gates, cap)
            right.grow(gates, cap)
            self.count += _merge(gates, left.count, right.count, cap, len(self.count))
