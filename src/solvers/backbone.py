"""The literals that hold in every model (Janota et al., 2015)."""

from collections.abc import Callable, Iterable, Sequence

from ..core.budget import Budget
from ..core.result import UNSET, Values
from .cdcl.solver import Cdcl
from .incremental import holds_under


def backbone(
    engine: Cdcl,
    model: Values,
    variables: Iterable[int],
    assumptions: Sequence[int],
    budget: Budget,
    check: Callable[[Values], object] = bool,
) -> list[int]:
    """A model rules out all that it differs in, so the search is steered to differ."""
    doubtful = [v if model[v] else -v for v in variables]
    engine.pin(doubtful)
    forced: list[int] = []
    is_steered = False
    while doubtful:
        if not is_steered:
            advice = bytearray([UNSET]) * len(model)
            for literal in doubtful:
                advice[abs(literal)] = literal < 0
            engine.advise(advice)
        tried = doubtful.pop()
        if is_steered := not holds_under(engine, [*assumptions, -tried], budget):
            forced.append(tried)
        else:
            check(other := engine.model())
            doubtful = [literal for literal in doubtful if other[abs(literal)] == (literal > 0)]
            budget.report({"forced": len(forced), "doubtful": len(doubtful)})
    return forced[::-1]
