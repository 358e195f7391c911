"""A reduced decision diagram with a layer for each group (Abío et al., 2012).

A node says that the groups from its layer on add up to more than some room. It stands for a whole
interval of rooms, which keeps the diagram small also where the weights are large.
"""

import math
import sys
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, groupby

from ...core.budget import checkpoint
from ..cardinality.gates import Gates, Terms
from .groups import Group, Plan

_ALWAYS_TRIED = 1000
# The two leaves. Every other node has the number of its place after them.
_FITS, _EXCEEDS = 0, 1
# Where it leads with no literal of its group true, and with each that makes a difference.
_Node = tuple[int, list[tuple[int, int]]]


def plan(groups: Sequence[Group], bound: int, most: int, are_chains: bool = False) -> Plan | None:
    """In a chain each literal implies the lighter ones, and only the heaviest true one counts."""
    rests = [*accumulate((group[0][1] for group in reversed(groups)), initial=0)][::-1]
    if _ALWAYS_TRIED < most < sys.maxsize and _estimate(groups, bound, rests) > 2 * most:
        return None
    # By layer, in order: the least room of each known node, and its most room and number.
    lows: list[list[float]] = [[-math.inf, rest] for rest in rests]
    known: list[list[tuple[float, int]]] = [[(-1, _EXCEEDS), (math.inf, _FITS)] for _ in rests]
    nodes: list[_Node] = []
    size = 0
    waiting = [(0, bound)]
    while waiting:
        layer, room = waiting[-1]
        starts, ends = lows[layer + 1], known[layer + 1]
        low: float = 0
        high: float = rests[layer] - 1
        children = []
        for literal, weight in ((0, 0), *groups[layer]):
            place = bisect_right(starts, room - weight) - 1
            end, child = ends[place]
            if room - weight > end:
                waiting.append((layer + 1, room - weight))
                break
            children.append((literal, child))
            low = low if child == _EXCEEDS else max(low, starts[place] + weight)
            high = high if child == _FITS else min(high, end + weight)
        else:
            number = children[0][1]
            if are_chains:
                lighter = [*children[2:], children[0]]
                children = [a for a, b in zip(children[1:], lighter, strict=True) if a[1] != b[1]]
            if edges := [edge for edge in children if edge[1] != number]:
                nodes.append((number, edges))
                number = len(nodes) + 1
            if (size := size + 2 + 3 * len(edges)) > most:
                return None
            place = bisect_right(lows[layer], room)
            lows[layer].insert(place, low)
            known[layer].insert(place, (high, number))
            waiting.pop()
            checkpoint()
    return Plan(size, lambda gates: _exceeding(gates, nodes))


def _estimate(groups: Sequence[Group], bound: int, rests: list[int]) -> int:
    """A layer has no more nodes than there are sums above it, below it, or within reach."""
    above, below = _spreads(groups), _spreads(groups[::-1])[::-1]
    size = 0
    for layer, group in enumerate(groups):
        reach = min(bound, rests[layer]) - max(0, bound - rests[0] + rests[layer])
        step = max(above[layer][1], below[layer][1])
        size += (2 + 3 * len(group)) * min(above[layer][0], below[layer][0], reach // step + 1)
    return size


def _spreads(groups: Sequence[Group]) -> list[tuple[int, int]]:
    """For each prefix: how many sums it can have at most, and what divides them all."""
    spreads = [(1, 0)]
    for weights, run in groupby([weight for _, weight in group] for group in groups):
        count, divisor = spreads[-1]
        for length, _ in enumerate(run, 1):
            total = (
                count * (length + 1) if len(weights) == 1 else spreads[-1][0] * (len(weights) + 1)
            )
            spreads.append((min(total, 2**40), math.gcd(divisor, *weights)))
    return spreads


def _exceeding(gates: Gates, nodes: list[_Node]) -> Terms:
    """The root is the last node, and needs no variable."""
    literals = [0, 0]

    def terms_of(skipped: int, edges: list[tuple[int, int]]) -> Terms:
        terms = [(x,) if child == _EXCEEDS else (x, literals[child]) for x, child in edges]
        return terms if skipped == _FITS else [*terms, (literals[skipped],)]

    for node in nodes[:-1]:
        literals.append(gates.any_of(terms_of(*node)))
    return terms_of(*nodes[-1])
