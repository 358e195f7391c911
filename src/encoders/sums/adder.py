"""Warners' adders, with a column for each binary digit of the weights."""

from collections.abc import Sequence

from ..cardinality.adder import LITERALS_PER_ADDER, columns_exceeding
from ..cardinality.gates import Gates, Terms
from .groups import Group, Plan, digit_counts, digit_literals


def plan(groups: Sequence[Group], bound: int, most: int) -> Plan | None:
    counts = digit_counts(groups)
    width = len(counts) + len(groups).bit_length()
    size = LITERALS_PER_ADDER * (sum(counts) + width) + width * width
    size += sum(2 * len(group) * len(counts) for group in groups if len(group) > 1)

    def exceeding(gates: Gates) -> Terms:
        columns = [digit_literals(gates, groups, place) for place in range(len(counts))]
        return columns_exceeding(gates, columns, bound)

    return Plan(size, exceeding) if size <= most else None
