"""Sinz's sequential counter, without the registers that cannot lead to an overflow."""

from collections.abc import Sequence

import cython

from ..builder import ClauseBuilder


def size(n: int, k: int) -> tuple[int, int]:
    registers = k * (n - k)
    return registers, 5 * registers + 2 * n


def at_most(build: ClauseBuilder, literals: Sequence[int], k: cython.int) -> None:
    """Register (count, misses) is true if `count` of the first `count + misses` literals are."""
    add = build.add
    fewer: list[int] = []
    for count in range(k):
        row = build.fresh_block(len(literals) - k)
        for misses, register in enumerate(row):
            if misses:
                add(-row[misses - 1], register)
            if fewer:
                add(-literals[count + misses], -fewer[misses], register)
            else:
                add(-literals[misses], register)
        fewer = row
    for misses, register in enumerate(fewer):
        add(-literals[k + misses], -register)
