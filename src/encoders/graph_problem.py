"""What a graph problem provides."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

from ..core.cnf import CNF
from ..core.errors import InputError, unknown_choice
from ..core.graph import Graph
from ..core.objective import Objective
from ..core.result import Values
from ..core.text import described


class Goal(IntEnum):
    """Its value is what one unit of an answer's size costs."""

    MINIMISE = 1
    MAXIMISE = -1
    DECIDE = 0


class Shape(Enum):
    """What the integers of an answer mean."""

    SET = auto()
    CYCLE = auto()
    COLOUR_PER_VERTEX = auto()


def chosen_vertices(graph: Graph, k: int, values: Values) -> list[int]:
    """Decodes an encoding in which variable i is the i-th vertex."""
    return [vertex for vertex in range(graph.order) if values[vertex + 1] == 1]


def vertex_names(graph: Graph) -> dict[int, str]:
    return dict(enumerate(graph.names(), 1))


@dataclass(frozen=True)
class GraphProblem:
    name: str
    goal: Goal
    # The first is the default.
    encodings: tuple[str, ...]
    encode: Callable[[Graph, int, str], CNF]
    decode: Callable[[Graph, int, Values], list[int]] = chosen_vertices
    shape: Shape = Shape.SET
    # The clauses with an objective, where that is more than a cost on each vertex. It takes a
    # size that some answer has.
    encode_costs: Callable[[Graph, int], CNF] | None = None

    def size(self, answer: list[int]) -> int:
        return len(set(answer))

    def cost(self, answer: list[int]) -> int:
        return self.goal * self.size(answer)

    def cost_range(self, graph: Graph) -> tuple[int, int]:
        """No answer costs less than the first, or more than the second."""
        return min(0, self.goal * graph.order), max(0, self.goal * graph.order)

    def with_objective(self, graph: Graph, k: int = 0) -> CNF:
        """The clauses with no bound, and the cost of a model."""
        if self.encode_costs:
            return self.encode_costs(graph, k)
        cnf = self.encode(graph, self.cost_range(graph)[1], self.encodings[0])
        cnf.objective = Objective.of((vertex + 1, self.goal) for vertex in range(graph.order))
        return cnf

    def checked_bound(self, k: int | None, is_needed: bool = False) -> int | None:
        if k is None and is_needed and self.goal is not Goal.DECIDE:
            raise InputError(f"{self.name} needs its bound: give k, as in -k 3")
        if k is None:
            return None
        if self.goal is Goal.DECIDE:
            raise InputError(f"{self.name} takes no k")
        if not hasattr(k, "__index__") or k < 0:
            raise InputError(f"k must be a whole number, zero or more, not {described(k)}")
        return operator.index(k)

    def checked_encoding(self, encoding: str | None) -> str:
        if encoding is not None and encoding not in self.encodings:
            raise unknown_choice(f"{self.name} encoding", encoding, self.encodings)
        return encoding or self.encodings[0]
