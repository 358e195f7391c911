"""Brings a linear constraint to its plainest form."""

from collections.abc import Iterable
from math import gcd
from operator import itemgetter

from ...core.budget import checkpoint
from ...core.sums import Sum, Term, positive_terms

ALWAYS, NEVER = Sum((), 0), Sum((), -1)

# A sum with more terms takes long enough to be worth a look at the clock.
_MANY_TERMS = 1000


def normalized(terms: Iterable[Term], bound: int) -> tuple[list[int], Sum]:
    """For "these terms add up to at most the bound": literals that it forces, and what is left.

    Weights may be negative or zero, and variables repeated.
    """
    weights, constant = positive_terms(terms)
    if len(weights) > _MANY_TERMS:
        checkpoint()
    bound -= constant
    if bound < 0:
        return [], NEVER
    forced = [-literal for literal, weight in weights.items() if weight > bound]
    for literal in forced:
        del weights[-literal]
    # What the false literals must weigh together. One that weighs more does no more good.
    needed = sum(weights.values()) - bound
    if needed <= 0:
        return forced, ALWAYS
    divisor = gcd(*[weight for weight in weights.values() if weight < needed]) or needed
    needed = -(-needed // divisor)
    left = [(literal, min(-(-weight // divisor), needed)) for literal, weight in weights.items()]
    left.sort(key=itemgetter(1), reverse=True)
    whole = Sum(left, sum([weight for _, weight in left]) - needed)
    return forced, Sum(
        [(literal, 1) for literal, _ in left], 1
    ) if whole.is_at_most_one() else whole
