"""Second opinions on a graph answer: MiniSat's, or a checked proof that nothing better exists."""

from dataclasses import replace

from ...core.budget import Budget
from ...core.errors import CheckError
from ...core.graph import Graph, GraphQuestion
from ...core.result import SolverOutput, Status, values_from
from ...core.text import counted
from ...encoders.graph_problem import Shape
from ...encoders.problems import problem_named
from ...solvers.interface import Settings
from ...solvers.pysat_adapter import minisat_accepts
from ...solvers.registry import run_solver
from ..origins.graph import encode_graph
from ..solving import SolveRequest, solve_cnf
from ..verifying import confirm_with_minisat, require_model

# Beyond this, a whole graph's proof is not even tried if its kernel's will do.
_LARGEST_WHOLE = 500
_WHOLE_SLICES = 100


def minisat_finds(question: GraphQuestion, answer: list[int], budget: Budget) -> bool:
    """MiniSat must satisfy the question, and accept a set of vertices as assumptions."""
    cnf = encode_graph(question.problem, question.graph, question.k)
    if problem_named(question.problem).shape is Shape.SET:
        chosen = set(answer)
        literals = (v + 1 if v in chosen else -v - 1 for v in range(question.graph.order))
        if minisat_accepts(cnf, values_from(literals, cnf.num_vars), budget) is False:
            raise CheckError("MiniSat rejects the answer")
    oracle = run_solver("minisat", cnf, Settings(budget))
    if oracle.status is Status.UNSAT:
        raise CheckError("an answer was found, but MiniSat says that there is none")
    if oracle.status is Status.SAT:
        require_model(cnf, oracle.values, "MiniSat")
    return oracle.status is Status.SAT


def minisat_refutes(question: GraphQuestion, budget: Budget) -> bool:
    cnf = encode_graph(question.problem, question.graph, question.k)
    return confirm_with_minisat(cnf, SolverOutput(Status.UNSAT), "the search", budget)


def certificate(
    question: GraphQuestion, kernels: list[tuple[Graph, int]] | None, settings: Settings
) -> str | None:
    """Proves the question unsatisfiable, and says what the proof covers. None if time runs out."""
    what = question.problem + ("" if question.k is None else f" with k = {question.k}")
    is_unreduced = kernels is None or [g.order for g, _ in kernels] == [question.graph.order]
    brief = replace(settings, budget=settings.budget.slices(_WHOLE_SLICES))
    whole = settings if is_unreduced else brief
    if (is_unreduced or question.graph.order <= _LARGEST_WHOLE) and _is_proved(question, whole):
        return (
            f"A checked DRAT proof refutes the CNF of {what} on the whole graph. "
            "It does not cover the step from the graph to that CNF."
        )
    if kernels is None or is_unreduced:
        return None
    if not all(
        _is_proved(GraphQuestion("vertex-cover", g, b - 1), settings) for g, b in kernels if b
    ):
        return None
    if not kernels:
        return f"No proof was checked: the reduction rules alone exclude {what}."
    vertices = counted(sum(graph.order for graph, _ in kernels), "vertex", "vertices")
    return (
        f"Checked DRAT proofs refute a smaller cover of each component that the reduction rules "
        f"leave ({counted(len(kernels), 'component')}, {vertices}), which excludes {what}. "
        "They do not cover those rules, nor the step from a component to its CNF."
    )


def _is_proved(question: GraphQuestion, settings: Settings) -> bool:
    cnf = encode_graph(question.problem, question.graph, question.k)
    status = solve_cnf(cnf, SolveRequest("cdcl", settings, certify=True)).status
    if status is Status.SAT:
        raise CheckError("the search excluded an answer that exists")
    return status is Status.UNSAT
