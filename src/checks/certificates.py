"""Checks a certificate on the original graph, link by link."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import combinations

from ..core.budget import Budget, checkpoint
from ..core.certificate import Certificate, PartProof
from ..core.graph import Graph, GraphQuestion, Hypergraph, sets_of
from ..core.limits import require_within
from ..core.result import Status
from .drat import drat_fault
from .graph_answers import CHECKS, answer_fault
from .part_formula import PartFormula
from .reduction_log import BrokenLink, Replay, require

CERTIFIED = "vertex-cover", "independent-set", "clique", "dominating-set", "hitting-set"


def certificate_fault(graph: Graph, given: Certificate, budget: Budget) -> str | None:
    """Which link does not hold; None if all do."""
    try:
        _check(graph, given, budget)
    except BrokenLink as error:
        return str(error)
    return None


@contextmanager
def _link(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenLink as error:
        raise BrokenLink(f"{name}: {error}") from None


def _check(graph: Graph, given: Certificate, budget: Budget) -> None:
    is_minimised = CHECKS[given.problem][1]
    if given.status is Status.UNSAT:
        # No answer reaches this weight, or is as light.
        excluded = graph.total_weight() * is_minimised if given.k is None else given.k
    else:
        require(given.solution is not None, "it has no solution")
        fault = answer_fault(GraphQuestion(given.problem, graph, given.k), given.solution or [])
        require(not fault, f"the solution: {fault}")
        if given.status is Status.SAT:
            return
        excluded = graph.weight(given.solution or []) + (-1 if is_minimised else 1)
    if given.problem == "clique":
        graph = _peeled_complement(graph, given, excluded)
    elif given.problem == "dominating-set":
        graph = Hypergraph(
            graph.order, [[v, *us] for v, us in enumerate(graph.neighbours())]
        ).weighted_as(graph)
    if all(sets_of(graph)):
        least = _least_cover(graph, given, budget)
        holds = least > excluded if is_minimised else graph.total_weight() - least < excluded
        require(holds, "the steps and proofs hold, but their bound does not reach the claim")


def _peeled_complement(graph: Graph, given: Certificate, excluded: int) -> Graph:
    """A clique has one vertex of a colour at most. Peeled vertices stay, with the weight 0."""
    around, weights = dict(enumerate(graph.neighbours())), list(graph.each_weight())
    for number, (vertex, colours) in enumerate(given.peeled, 1):
        checkpoint()
        with _link(f"peeling {number}"):
            require(vertex in around, "it names a vertex that is gone")
            alone = around[vertex].difference(*colours)
            for colour in colours:
                require(
                    colour and around[vertex].issuperset(colour), "a colour has no neighbours of it"
                )
                require(
                    all(around[v].isdisjoint(colour) for v in colour),
                    "a colour has joined vertices",
                )
            most = sum(max(weights[v] for v in colour) for colour in colours)
            require(
                most + graph.weight([vertex, *alone]) < excluded,
                "its neighbours could make a better clique",
            )
        weights[vertex] = 0
        for other in around.pop(vertex):
            around[other].remove(vertex)
    require_within("literals", len(around) ** 2, "the complement would have about")
    complement = Graph(
        graph.order, ((u, v) for u, v in combinations(around, 2) if v not in around[u])
    )
    complement.weights = weights
    return complement


def _least_cover(graph: Graph, given: Certificate, budget: Budget) -> int:
    """Parts that share no vertex need their covers each."""
    replay, is_graph = Replay(graph), not isinstance(graph, Hypergraph)
    require(is_graph or not given.steps, "its steps are for edges, not sets")
    for number, (rule, vertices) in enumerate(given.steps, 1):
        checkpoint()
        with _link(f"step {number} ({rule[:20]})"):
            replay.apply(rule, vertices)
    least, unused = replay.paid, set(replay.around)
    for number, part in enumerate(given.parts, 1):
        with _link(f"part {number}"):
            places = {vertex: place for place, vertex in enumerate(part.vertices)}
            require(
                len(places) == len(part.vertices) and unused.issuperset(places),
                "it names a vertex that is gone",
            )
            unused -= places.keys()
            joined = ((u, v) for u in places for v in replay.around[u] if u < v)
            inside = (
                s for s in (joined if is_graph else sets_of(graph)) if all(v in places for v in s)
            )
            own = Hypergraph(len(places), ([places[v] for v in members] for members in inside))
            own.weights = [replay.weights[vertex] for vertex in places]
            least += _part_bound(own, part, budget)
    return least


def _part_bound(graph: Graph, part: PartProof, budget: Budget) -> int:
    formula = PartFormula(graph, part.cliques)
    if part.cores:
        formula.add_cores(part.cores)
        fault = drat_fault(formula.cnf(), part.proof, budget)
        require(not fault, f"its proof is not valid: {fault}")
    return formula.bound
