"""Sinz's sequential counter, without the registers that cannot lead to an overflow."""

from collections.abc import Sequence

from .gates import Gates, Terms


def size(n: int, k: int) -> tuple[int, int]:
    registers = k * (n - k)
    return registers, 5 * registers + 2 * n


def exceeding(gates: Gates, literals: Sequence[int], k: int) -> Terms:
    """Register (count, misses) is true if `count` of the first `count + misses` literals are."""
    # The ways to reach the next count, by the number of misses.
    steps: list[tuple[int, ...]] = [(literal,) for literal in literals[: len(literals) - k]]
    for count in range(1, k + 1):
        row = [gates.any_of(steps[:1])]
        for step in steps[1:]:
            row.append(gates.any_of(((row[-1],), step)))
        steps = list(zip(literals[count:], row, strict=False))
    return steps
