"""Counting in unary up a balanced tree: what the totalizer and the network have in common.

A count is a list of literals, whose i-th is forced true when more than i inputs are true.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache

Count = Sequence[int]
Size = tuple[int, int]


def unary_count(literals: Sequence[int], merge: Callable[[Count, Count], Count]) -> Count:
    if len(literals) == 1:
        return literals
    half = len(literals) // 2
    return merge(unary_count(literals[:half], merge), unary_count(literals[half:], merge))


@lru_cache(1024)
def tree_size(n: int, cap: int, merge_size: Callable[[int, int, int], Size]) -> Size:
    @cache
    def below(inputs: int) -> Size:
        if inputs == 1:
            return 0, 0
        halves = inputs // 2, inputs - inputs // 2
        parts = [*map(below, halves), merge_size(min(halves[0], cap), min(halves[1], cap), cap)]
        return sum(part[0] for part in parts), sum(part[1] for part in parts)

    variables, literals = below(n)
    return variables, literals + 1
