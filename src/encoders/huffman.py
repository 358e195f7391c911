"""Huffman's optimal prefix code."""

import heapq
from collections.abc import Mapping


def huffman_code(counts: Mapping[str, int]) -> dict[str, str]:
    """The code of each symbol, in the order of the symbols. A lone symbol gets `0`."""
    codes = dict.fromkeys(sorted(counts), "")
    # A group is its weight and its symbols, which also settle ties.
    groups = [(counts[symbol], [symbol]) for symbol in codes]
    heapq.heapify(groups)
    while len(groups) > 1:
        lightest, next_lightest = heapq.heappop(groups), heapq.heappop(groups)
        for bit, (_, symbols) in zip("01", (lightest, next_lightest), strict=True):
            for symbol in symbols:
                codes[symbol] = bit + codes[symbol]
        heapq.heappush(groups, (lightest[0] + next_lightest[0], lightest[1] + next_lightest[1]))
    return {symbol: code or "0" for symbol, code in codes.items()}
