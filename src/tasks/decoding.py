"""Any solver's output, checked and put back into the user's names."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..core.budget import Budget
from ..core.cnf import CNF
from ..core.errors import InputError, NotAModelError
from ..core.naming import VariableIndex
from ..core.result import UNSET, SolverOutput, Status, Values, completed, literals_of, values_from
from ..core.text import described
from ..formats.solution import read_json_answer, read_solver_output
from ..formats.source import Source
from .solving import Result, decided
from .verifying import model_fault, origin_fault

if TYPE_CHECKING:
    from .graphs.answers import Answer


def output_in(source: Source, cnf: CNF) -> SolverOutput:
    """A solver's output, or that of `solve --json` or `models --json`."""
    document = read_json_answer(source)
    if isinstance(document, dict):
        try:
            return output_of(document, cnf)
        except InputError as error:
            raise source.error(error.cause) from None
    output = document or read_solver_output(source, cnf.num_vars)[0]
    if output is None:
        raise source.error("it holds no verdict such as 's SATISFIABLE', and no DIMACS literals")
    return output


def output_of(model: Mapping[Any, object], cnf: CNF) -> SolverOutput:
    """From values by name, or by number where the CNF has no names."""
    index, literals = VariableIndex(cnf), []
    for key, value in model.items():
        if not (variable := index.get(key)):
            cause = f"the assignment sets {described(key)}, which is no variable of the formula"
            raise InputError(cause)
        if value not in (True, False, None):
            cause = f"the value of {described(key)} must be true or false, not {described(value)}"
            raise InputError(cause)
        if value is not None:
            literals.append(variable if value else -variable)
    return SolverOutput.of_literals(literals, cnf.num_vars)


def _with_helpers(cnf: CNF, values: Values, budget: Budget) -> Values:
    """Values for all the user's variables and no others get some for the helpers, if any fit."""
    own = cnf.user_variables()
    if len(own) == cnf.num_vars or not own:
        return values
    literals = literals_of(values)
    if list(map(abs, literals)) != list(own):
        return values
    if result := decided(cnf.bare(literals), budget):
        return result._values
    fault = origin_fault(cnf, values)
    raise NotAModelError(fault or "no values of the helper variables make it satisfy the clauses")


def _model_in(cnf: CNF, output: SolverOutput, budget: Budget) -> Values:
    """Raises NotAModelError unless it holds a model of the CNF and of what that encodes."""
    if output.status is not Status.SAT:
        raise NotAModelError(f"it says {output.status}, and holds no assignment")
    if output.flaw:
        raise NotAModelError(output.flaw)
    values = _with_helpers(cnf, output.values or values_from((), cnf.num_vars), budget)
    fault = model_fault(cnf, values)
    if fault and not output.values:
        fault = "it says SAT, but holds no assignment; MiniSat writes that to a result file"
    elif fault and (unset := values.count(UNSET, 1)):
        fault += f"; {unset:,} of the {cnf.num_vars:,} variables have no value"
    if fault:
        raise NotAModelError(fault)
    return completed(values)


def output_fault(cnf: CNF, output: SolverOutput, budget: Budget) -> str | None:
    try:
        _model_in(cnf, output, budget)
    except NotAModelError as error:
        return str(error)
    return None


def decode(cnf: CNF, output: SolverOutput, budget: Budget) -> "Result | Answer":
    """A verdict without a model is passed on as the solver's word."""
    status = output.status
    try:
        values = _model_in(cnf, output, budget) if status is Status.SAT else b""
    except NotAModelError as error:
        raise NotAModelError(f"not a model: {error}") from None
    answer = cnf.origin.decode(status, values) if cnf.origin else None
    return Result(status, "external", {}, False, False, cnf, values) if answer is None else answer
