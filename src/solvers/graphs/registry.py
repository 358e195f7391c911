"""The best route for each graph problem."""

from collections.abc import Callable
from importlib import import_module

from ...core.errors import InputError, unknown_choice
from ...core.graph import Graph
from ...encoders.graph_problem import GraphProblem, Shape
from ..interface import Settings
from ..optimizer import Optimizer
from ..registry import SOLVERS
from .greedy import Start, dsatur
from .linear_search import LinearSearch

Search = Callable[[Graph, str, Settings], Optimizer[list[int]]]


def _lazy(module: str, name: str) -> Search:
    return lambda *given: getattr(import_module(module, __package__), name)(*given)


# Any other problem is solved through its encoding.
DEDICATED: dict[str, Search] = {
    "vertex-cover": _lazy("..cover.search", "CoverSearch"),
    "independent-set": _lazy("..cover.search", "IndependentSetSearch"),
    "clique": _lazy(".clique", "CliqueSearch"),
    "dominating-set": _lazy("..hitting.search", "dominating_search"),
    "hitting-set": _lazy("..hitting.search", "HittingSearch"),
    "coloring": _lazy("..coloring.search", "ColoringSearch"),
    "hamiltonian-cycle": _lazy("..hamilton.search", "HamiltonSearch"),
}


def require_route(
    problem: GraphProblem, solver: str, encoding: str | None, is_weighted: bool
) -> None:
    problem.checked_encoding(encoding, is_weighted)
    if solver not in (*SOLVERS, "branch"):
        raise unknown_choice("solver", solver, (*SOLVERS, "branch"))
    if solver == "branch" and (
        problem.shape is not Shape.SET or problem.name not in DEDICATED or encoding
    ):
        raise InputError("branch uses no encoding, and finds only sets of vertices")


def optimizer_for(
    problem: GraphProblem,
    graph: Graph,
    target: int | None,
    solver: str,
    encoding: str | None,
    settings: Settings,
) -> Optimizer[list[int]]:
    ours = ("auto", "cdcl", "branch") if problem.shape is Shape.SET else ("auto",)
    if solver in ours and not encoding and problem.name in DEDICATED:
        optimizer = DEDICATED[problem.name](graph, solver, settings)
    else:
        start: Start = None, problem.cost_range(graph)[0]
        # With a target, a named solver or encoding is asked, even where a greedy answer would do.
        if problem.shape is Shape.COLOUR_PER_VERTEX and target is None:
            start = dsatur(graph)
        optimizer = LinearSearch(problem, graph, solver, encoding, settings, start)
    optimizer.target = target
    return optimizer
