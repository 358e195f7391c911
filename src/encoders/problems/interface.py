"""What a graph problem provides."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from ...core.cnf import CNF
from ...core.graph import Graph
from ...core.result import Values


class Goal(Enum):
    MINIMISE = auto()
    MAXIMISE = auto()
    DECIDE = auto()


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
class Problem:
    name: str
    goal: Goal
    # The first is the default.
    encodings: tuple[str, ...]
    encode: Callable[[Graph, int, str], CNF]
    decode: Callable[[Graph, int, Values], list[int]] = chosen_vertices
    shape: Shape = Shape.SET

    def size(self, answer: list[int]) -> int:
        return len(set(answer))
