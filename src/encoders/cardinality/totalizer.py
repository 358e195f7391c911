"""Bailleux and Boufkhad's totalizer, counting no further than k + 1."""

from collections.abc import Sequence

import cython

from ..builder import ClauseBuilder
from .tree import Count, Size, tree_size, unary_count


def size(n: int, k: int) -> Size:
    return tree_size(n, k + 1, _merge_size)


def _merge_size(left: int, right: int, cap: int) -> Size:
    beyond = max(0, left + right - cap)
    pairs = left * right - beyond * (beyond - 1) // 2
    return min(left + right, cap), 3 * pairs + 2 * (left + right)


def at_most(build: ClauseBuilder, literals: Sequence[int], k: int) -> None:
    build.add(-count_up_to(build, literals, k + 1)[k])


def count_up_to(build: ClauseBuilder, literals: Sequence[int], cap: int) -> Count:
    return unary_count(literals, lambda left, right: _merge(build, left, right, cap))


def _merge(build: ClauseBuilder, left: Count, right: Count, cap: cython.int) -> Count:
    add = build.add
    total = build.fresh_block(min(len(left) + len(right), cap))
    for side in (left, right):
        for digit, output in zip(side, total, strict=False):
            add(-digit, output)
    for i, first in enumerate(left):
        for second, output in zip(right, total[i + 1 :], strict=False):
            add(-first, -second, output)
    return total
