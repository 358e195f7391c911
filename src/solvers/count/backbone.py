"""Adds the literals that hold in every model as units, as far as the effort allows."""

import cython
from cython.cimports.cnfkit.solvers.count.learner import Learner
from cython.cimports.cnfkit.solvers.count.propagator import enqueue
from cython.cimports.cnfkit.solvers.firing import fired
from cython.cimports.libcpp.vector import vector

from ...core.budget import Budget
from .problem import CountingProblem


def fix_backbone(problem: CountingProblem, effort: cython.longlong, budget: Budget) -> None:
    """Add the literals that hold in every model as unit clauses, as far as the effort allows.

    A literal is added only after its negation is refuted, so the models stay the same. The formula
    must be satisfiable.
    """
    solver: Learner = Learner(problem, budget, 2000)
    variables, doubtful = cython.declare(vector[cython.int]), cython.declare(vector[cython.int])
    is_used = cython.declare(vector[cython.char])
    is_used.resize(solver.num_vars + 1)
    for dimacs in problem.literals:
        is_used[abs(cython.cast(cython.int, dimacs))] = True
    for variable in range(1, solver.num_vars + 1):
        if is_used[variable] and not solver.values[2 * variable]:
            variables.push_back(variable)
            doubtful.push_back(solver.phases[variable])
    is_steered: cython.bint = False
    while not doubtful.empty() and solver.ticks < effort:
        solver.check_time()
        tried = doubtful.back()
        doubtful.pop_back()
        if solver.values[tried]:
            continue
        # A model rules out all that it differs in.
        if not is_steered:
            is_steered = True
            for literal in doubtful:
                solver.phases[literal >> 1] = literal ^ 1
        verdict: cython.int = solver.assume(tried ^ 1)
        if verdict:
            verdict = solver.satisfy(variables.data(), variables.size(), effort // 20)
        solver.retreat(0)
        if verdict == 0:
            fired("count: backbone")
            enqueue(solver, tried, 0)
            solver.propagate()
        elif verdict > 0:
            kept: cython.size_t = 0
            for literal in doubtful:
                doubtful[kept] = literal
                kept += solver.phases[literal >> 1] == literal
            doubtful.resize(kept)
            is_steered = False
    problem.literals = solver.clauses()
