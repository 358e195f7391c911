"""Any solver's output, checked and put back into the user's names."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..core.budget import Budget
from ..core.cnf import CNF
from ..core.errors import InputError, NotAModelError
from ..core.naming import VariableIndex
from ..core.result import UNSET, Status, Values, completed
from ..core.text import described
from ..formats.solution import Claim, read_claim, read_json_answer
from ..formats.source import Source
from .solving import Result, decided
from .verifying import model_fault, origin_fault

if TYPE_CHECKING:
    from .graphs.answers import Answer


def claim_in(source: Source, cnf: CNF) -> Claim:
    """A solver's output, or that of `solve --json` or `models --json`."""
    document = read_json_answer(source)
    if isinstance(document, dict):
        try:
            return claim_of(document, cnf)
        except InputError as error:
            raise source.error(error.cause) from None
    claim = document or read_claim(source)
    if claim.status is None and claim.literals is None:
        raise source.error("it holds no verdict such as 's SATISFIABLE', and no DIMACS literals")
    return claim


def claim_of(model: Mapping[Any, object], cnf: CNF) -> Claim:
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
    return Claim(Status.SAT, literals)


def _with_helpers(cnf: CNF, claim: Claim, budget: Budget) -> Claim:
    """A claim on all the user's variables and no others gets values for the helpers, if any fit."""
    own = cnf.user_variables()
    literals = claim.literals or []
    if len(own) == cnf.num_vars or sorted(map(abs, literals)) != list(own) or not literals:
        return claim
    result = decided(cnf.bare(literals), budget)
    if result:
        return Claim(claim.status, result.literals)
    fault = origin_fault(cnf, claim.values(cnf.num_vars))
    raise NotAModelError(fault or "no values of the helper variables make it satisfy the clauses")


def _model_in(cnf: CNF, claim: Claim, budget: Budget) -> Values:
    """Raises NotAModelError unless the claim holds a model of the CNF and of what it encodes."""
    if claim.status in (Status.UNSAT, Status.UNKNOWN):
        raise NotAModelError(f"it says {claim.status}, and holds no assignment")
    if flaw := claim.flaw(cnf.num_vars):
        raise NotAModelError(flaw)
    values = _with_helpers(cnf, claim, budget).values(cnf.num_vars)
    fault = model_fault(cnf, values)
    if fault and claim.literals is None:
        fault = "it says SAT, but holds no assignment; MiniSat writes that to a result file"
    elif fault and (unset := values.count(UNSET, 1)):
        fault += f"; {unset:,} of the {cnf.num_vars:,} variables have no value"
    if fault:
        raise NotAModelError(fault)
    return completed(values)


def claim_fault(cnf: CNF, claim: Claim, budget: Budget) -> str | None:
    try:
        _model_in(cnf, claim, budget)
    except NotAModelError as error:
        return str(error)
    return None


def decode(cnf: CNF, claim: Claim, budget: Budget) -> "Result | Answer":
    """A verdict without a model is passed on as the solver's word."""
    status = claim.status or Status.SAT
    try:
        values = _model_in(cnf, claim, budget) if status is Status.SAT else b""
    except NotAModelError as error:
        raise NotAModelError(f"not a model: {error}") from None
    answer = cnf.origin.decode(status, values) if cnf.origin else None
    return Result(status, "external", {}, False, False, cnf, values) if answer is None else answer
