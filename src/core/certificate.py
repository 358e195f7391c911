"""Evidence that a set of vertices is the best, or that there is none within some bound."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .arrays import IntArray
from .result import Status


class PartProof(NamedTuple):
    """A lower bound for some of the vertices that the reduction steps leave.

    Its terms are numbered: the vertices in turn, each clique, and then the counts of each core.
    """

    vertices: list[int]
    # Each its terms and its share of their weights.
    cliques: list[tuple[list[int], int]]
    # Each its terms, its share of their weights, and how many counts it adds, from two up.
    cores: list[tuple[list[int], int, int]]
    # DRAT steps, which show that every core has a true term.
    proof: IntArray


@dataclass
class Certificate:
    problem: str
    # OPTIMAL or SAT for the solution; UNSAT for none within k.
    status: Status
    k: int | None
    solution: list[int] | None
    is_weighted: bool
    # For a clique: vertices that no better one has, each with a colouring of its neighbours.
    peeled: list[tuple[int, list[list[int]]]] = field(default_factory=list)
    # Each a rule's name and its vertices.
    steps: list[tuple[str, list[int]]] = field(default_factory=list)
    parts: list[PartProof] = field(default_factory=list)
