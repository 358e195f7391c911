"""The best route for each graph problem."""

from collections.abc import Callable

from ...core.errors import InputError, unknown_choice
from ...core.graph import Graph
from ...encoders.graph_problem import GraphProblem, Shape
from ..cover.search import CoverSearch, IndependentSetSearch
from ..interface import Settings
from ..optimizer import Optimizer
from ..registry import SOLVERS
from .clique import CliqueSearch
from .greedy import STARTS, Start
from .linear_search import LinearSearch
from .vertex_sets import VertexSetSearch

# Any other problem is solved through its encoding.
DEDICATED: dict[str, Callable[[Graph, str, Settings], Optimizer[list[int]]]] = {
    "vertex-cover": CoverSearch,
    "independent-set": IndependentSetSearch,
    "clique": CliqueSearch,
}


def require_route(problem: GraphProblem, solver: str, encoding: str | None) -> None:
    problem.checked_encoding(encoding)
    if solver not in (*SOLVERS, "branch"):
        raise unknown_choice("solver", solver, (*SOLVERS, "branch"))
    if solver == "branch" and (problem.name not in DEDICATED or encoding):
        raise InputError(f"branch uses no encoding, and solves only {', '.join(DEDICATED)}")


def optimizer_for(
    problem: GraphProblem,
    graph: Graph,
    target: int | None,
    solver: str,
    encoding: str | None,
    settings: Settings,
) -> Optimizer[list[int]]:
    is_ours = solver in ("auto", "cdcl", "branch") and not encoding
    by_cores = is_ours and problem.shape is Shape.SET
    start: Start = None, problem.cost_range(graph)[0]
    # With a target, a named solver or encoding is asked, even where a greedy answer would do.
    is_free = by_cores or target is None or (solver, encoding) == ("auto", None)
    if problem.name in STARTS and is_free:
        start = STARTS[problem.name](graph)

    optimizer: Optimizer[list[int]]
    if is_ours and problem.name in DEDICATED:
        optimizer = DEDICATED[problem.name](graph, solver, settings)
    elif by_cores:
        optimizer = VertexSetSearch(problem, graph, settings, start)
    else:
        encoding = problem.checked_encoding(encoding)
        optimizer = LinearSearch(problem, graph, solver, encoding, settings, start)
    optimizer.target = target
    return optimizer


def kernels_of(optimizer: Optimizer[list[int]]) -> list[tuple[Graph, int]] | None:
    """If the search went through reductions: each component left, and its proven bound."""
    search = optimizer.whole if isinstance(optimizer, CliqueSearch) else optimizer
    return search.kernels() if isinstance(search, CoverSearch) else None
