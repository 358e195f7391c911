"""A cardinality network (Asín et al.): Batcher's odd-even merge sort, cut to k + 1 outputs."""

from collections.abc import Sequence
from functools import cache

from .gates import Gates, Terms
from .tree import Count, Size, tree_size, unary_count

_LITERALS_PER_COMPARATOR = 7


def size(n: int, k: int) -> Size:
    return tree_size(n, k + 1, merge_size)


def merge_size(left: int, right: int, cap: int) -> Size:
    count = _comparators(left, right, cap)
    return 2 * count, _LITERALS_PER_COMPARATOR * count


@cache
def _comparators(left: int, right: int, cap: int) -> int:
    left, right = min(left, cap), min(right, cap)
    if left * right <= 1:
        return left * right
    odd = _comparators((left + 1) // 2, (right + 1) // 2, cap // 2 + 1)
    even = _comparators(left // 2, right // 2, cap // 2)
    return odd + even + min(left + right - 1, cap) // 2


def exceeding(gates: Gates, literals: Sequence[int], k: int) -> Terms:
    return [(unary_count(literals, lambda left, right: merge(gates, left, right, k + 1))[k],)]


def merge(gates: Gates, left: Count, right: Count, cap: int) -> Count:
    left, right = left[:cap], right[:cap]
    if not left or not right:
        return left or right
    if len(left) == len(right) == 1:
        return _compare(gates, left[0], right[0], cap)
    odd = merge(gates, left[0::2], right[0::2], cap // 2 + 1)
    even = merge(gates, left[1::2], right[1::2], cap // 2)
    merged = [odd[0]]
    for first, second in zip(even, odd[1:], strict=False):
        merged += _compare(gates, first, second, cap - len(merged))
    # At most one of the two has a digit left over.
    merged += [*even[len(odd) - 1 :], *odd[len(even) + 1 :]]
    return merged[:cap]


def _compare(gates: Gates, first: int, second: int, wanted: int) -> list[int]:
    """The two inputs sorted, of which only the first `wanted` are built."""
    either = gates.any_of(((first,), (second,)))
    return [either] if wanted == 1 else [either, gates.any_of(((first, second),))]
