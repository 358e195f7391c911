"""The usual CP-SAT model of each problem, solved by one worker."""

from collections.abc import Callable

from ortools.sat.python import cp_model

from .answers import Answer
from .cnf import Wcnf
from .graph import Graph
from .opb import Opb, Terms


def _literals(model: cp_model.CpModel, variables: int) -> list:
    """Indexed by literal: a negative one counts from the end."""
    made = [model.new_bool_var("") for _ in range(variables)]
    return [None, *made, *(~variable for variable in reversed(made))]


def _sum(terms: Terms, literals: list) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum([literals[x] for _, x in terms], [a for a, _ in terms])


def _solved(
    model: cp_model.CpModel, answer: Callable[[cp_model.CpSolver], Answer]
) -> Answer | None:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return Answer("UNSAT")
    return answer(solver) if status == cp_model.OPTIMAL else None


def _minimum(model: cp_model.CpModel, literals: list, objective: Terms) -> Answer | None:
    if objective:
        model.minimize(_sum(objective, literals))

    def answer(solver: cp_model.CpSolver) -> Answer:
        variables = range(1, len(literals) // 2 + 1)
        found = [v if solver.boolean_value(literals[v]) else -v for v in variables]
        # Summed here, since the solver gives its objective as a double.
        cost = sum(factor for factor, x in objective if found[abs(x) - 1] == x)
        return Answer(cost if objective else "SAT", found)

    return _solved(model, answer)


def maxsat(wcnf: Wcnf) -> Answer | None:
    model, (variables, hard, weights) = cp_model.CpModel(), wcnf.with_unit_softs()
    literals = _literals(model, variables)
    for clause in hard:
        model.add_bool_or([literals[x] for x in clause])
    return _minimum(model, literals, [(weight, -x) for x, weight in weights.items()])


def opb(problem: Opb) -> Answer | None:
    model = cp_model.CpModel()
    literals = _literals(model, problem.variables)
    for terms, relation, bound in problem.constraints:
        total = _sum(terms, literals)
        model.add(total == bound if relation == "=" else total >= bound)
    return _minimum(model, literals, problem.objective)


def hamilton(graph: Graph) -> Answer | None:
    model = cp_model.CpModel()
    arcs = [(u - 1, v - 1, model.new_bool_var("")) for u, v in sorted(graph.arcs())]
    model.add_circuit(arcs)

    def answer(solver: cp_model.CpSolver) -> Answer:
        after = {u + 1: v + 1 for u, v, taken in arcs if solver.boolean_value(taken)}
        tour = [1]
        while len(tour) < graph.order:
            tour.append(after[tour[-1]])
        return Answer("SAT", tour)

    return _solved(model, answer)
