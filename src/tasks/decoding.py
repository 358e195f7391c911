"""Any solver's output, checked and put back into the user's names."""

from typing import TYPE_CHECKING

from ..core.cnf import CNF
from ..core.errors import NotAModelError
from ..core.graph import GraphQuestion
from ..core.result import Status, Values, completed
from ..formats.solution import Claim, read_claim
from ..formats.source import Source
from .solving import Result
from .verifying import graph_answer, model_fault

if TYPE_CHECKING:
    from .graphs.answers import Answer


def claim_in(source: Source) -> Claim:
    claim = read_claim(source)
    if claim.status is None and claim.literals is None:
        raise source.error("no verdict and no assignment in it; is it a solver's output?")
    return claim


def claim_fault(cnf: CNF, claim: Claim) -> str | None:
    """Why the claim holds no model of the CNF and of what it encodes; None if it does."""
    if claim.status in (Status.UNSAT, Status.UNKNOWN):
        return f"it says {claim.status}, and holds no assignment"
    fault = claim.flaw(cnf.num_vars) or model_fault(cnf, claim.values(cnf.num_vars))
    return "it says SAT, but holds no assignment" if fault and claim.literals is None else fault


def decode(cnf: CNF, claim: Claim) -> "Result | Answer":
    """A verdict without a model is passed on as the solver's word."""
    status = claim.status or Status.SAT
    values: Values = b""
    if status is Status.SAT:
        if fault := claim_fault(cnf, claim):
            raise NotAModelError(f"not a model: {fault}")
        values = completed(claim.values(cnf.num_vars))
    if not isinstance(question := cnf.origin, GraphQuestion):
        return Result(status, "external", {}, False, False, cnf, values)

    from ..encoders.problems import problem_named
    from .graphs.answers import answer_from

    found = graph_answer(cnf, question, values) if values else None
    return answer_from(problem_named(question.problem), question.graph, status, found, None)
