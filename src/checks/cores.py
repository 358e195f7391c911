"""The arithmetic of a proof by cores."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ..core.errors import CheckError
from ..core.objective import Objective


def after_cores(
    objective: Objective, cores: Iterable[tuple[Sequence[int], int, Sequence[int]]]
) -> Objective:
    """An objective that is no higher, wherever each core has a true literal.

    A core is its literals, a weight, and literals for "two of them are true", "three", and so on.
    With n of its literals true, the first pays for one and each of the others for one more.
    """
    weights, offset = Counter(objective.weights), objective.offset
    for literals, weight, further in cores:
        for literal in literals:
            weights[literal] -= weight
        if weight <= 0 or any(weights[literal] < 0 for literal in literals):
            raise CheckError("a core takes more weight than its literals have")
        offset += weight
        for literal in further:
            weights[literal] += weight
    return Objective.of(weights.items(), offset)
