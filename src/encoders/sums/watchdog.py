"""The global polynomial watchdog (Bailleux et al., 2009), with sorting networks.

Each binary digit of the weights is counted in unary, and half of the count is carried to the next.
A constant is added so that the bound falls on a multiple of the top digit, which alone is compared.
"""

from collections.abc import Sequence
from functools import partial

from ..cardinality import network
from ..cardinality.gates import Gates, Terms
from ..cardinality.tree import Count, tree_size, unary_count
from .groups import Group, Plan, digit_counts, digit_literals


def plan(groups: Sequence[Group], bound: int, most: int) -> Plan | None:
    counts = digit_counts(groups)
    top = len(counts) - 1
    limit = (bound >> top) + 1
    size = carried = 0
    for place, count in enumerate(counts):
        cap = limit << (top - place)
        size += tree_size(count, cap, network.merge_size)[1] if count else 0
        size += network.merge_size(count, carried, cap)[1]
        carried = (min(count + carried, cap) + 1) // 2
    size += sum(2 * len(group) * len(counts) for group in groups if len(group) > 1)
    return Plan(size, lambda gates: _exceeding(gates, groups, bound, top)) if size <= most else None


def _exceeding(gates: Gates, groups: Sequence[Group], bound: int, top: int) -> Terms:
    limit = (bound >> top) + 1
    tare = (limit << top) - (bound + 1)
    carries: Count = []
    for place in range(top + 1):
        merge = partial(network.merge, gates, cap=limit << (top - place))
        literals = digit_literals(gates, groups, place)
        count = merge(unary_count(literals, merge) if literals else [], carries)
        carries = count[0::2] if tare >> place & 1 else count[1::2]
    return zip(count[limit - 1 : limit])
