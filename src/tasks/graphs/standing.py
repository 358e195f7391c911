"""How far a search for the best answer has come."""

from dataclasses import dataclass, field

from ...core.graph import Graph
from ...solvers.interface import Settings


@dataclass
class Quest:
    graph: Graph
    # Stop as soon as it is settled whether an answer of this size exists.
    k: int | None
    solver: str
    encoding: str | None
    settings: Settings


@dataclass
class Standing:
    """The best answer so far, and a size that no answer can better. Neither is checked yet."""

    answer: list[int] | None
    bound: int | None
    # Set if the problem has no answer of any size.
    is_impossible: bool = False
    # For a cover that went through reductions: each component left, and its proven bound.
    kernels: list[tuple[Graph, int]] | None = field(default=None, repr=False)
