"""`find`: a graph problem from file to checked answer."""

from collections.abc import Iterator
from typing import Annotated

import typer
from typer import Option

from ..core.errors import InputError
from ..core.graph import Graph
from ..core.result import Status
from ..core.text import counted
from ..encoders.problems import checked_bound, problem_named
from ..formats.graphs.dimacs import pace_cover_lines
from ..formats.pictures.canvas import picture_type
from ..formats.pictures.graph import require_drawable
from ..solvers.interface import Settings
from ..tasks.graphs import finding
from ..tasks.graphs.answers import Answer
from ..tasks.graphs.plotting import plot_answer
from ..tasks.graphs.standing import Quest
from ..tasks.loading import as_graph
from . import options as o
from .reports import answer_json, headline, solution_lines
from .supervision import supervised
from .terminal import emit, emit_json, note_endless

_EXIT_STATUSES = {Status.OPTIMAL: 0, Status.SAT: 0, Status.UNSAT: 1, Status.UNKNOWN: 3}


def find(
    problem: o.ProblemName,
    file: o.GraphFile,
    k: o.Bound = None,
    solver: Annotated[
        str,
        Option("--solver", metavar="NAME", help=f"{o.SOLVER_HELP} Or branch, which uses no SAT."),
    ] = "auto",
    encoding: o.Encoding = None,
    check: o.Check = False,
    certify: o.Certify = False,
    timeout: o.Timeout = None,
    seed: o.Seed = 0,
    plot: Annotated[
        str | None, Option("--plot", metavar="FILE", help="Draw the answer to a .svg or .png file.")
    ] = None,
    vc: Annotated[bool, Option("--vc", help="Print a vertex cover in PACE's .vc format.")] = False,
    format: o.GraphFormat = None,
    json: o.Json = False,
    output: o.Output = None,
    limits: o.Limits = None,
) -> None:
    """Solve a graph problem; without -k, find the optimum.

    Exits with 0 if found, 1 if none exists, and 3 at the time limit or Ctrl-C.

    \b
    Examples:
      cnfkit find vertex-cover graph.txt -k 3
      cnfkit find coloring graph.txt --plot colours.svg
    """
    checked_bound(problem_named(problem), k)
    if vc and (json or problem != "vertex-cover"):
        raise InputError("--vc is for vertex-cover, and does not go with --json")
    if plot:
        picture_type(plot)
    note_endless(solver, timeout)
    graph = as_graph(file, format)
    if plot:
        require_drawable(graph)
    with supervised(timeout) as budget:
        quest = Quest(graph, k, solver, encoding, Settings(budget, seed))
        answer = finding.find(problem, quest, check, certify)

    if json:
        emit_json(answer_json(answer, graph), output)
    elif vc:
        remarks = [headline(answer, k), *_remarks(answer, graph)]
        emit(pace_cover_lines(graph, answer._numbers, remarks), output)
    else:
        emit([headline(answer, k), *solution_lines(answer), *_remarks(answer, graph)], output)
    if plot:
        plot_answer(graph, answer, plot, headline(answer, k))
    is_unconfirmed = (check and not answer.checked) or (certify and not answer.certificate)
    raise typer.Exit(3 if is_unconfirmed else _EXIT_STATUSES[answer.status])


def _remarks(answer: Answer, graph: Graph) -> Iterator[str]:
    if answer.status is Status.UNKNOWN:
        bounds = {"at least": answer.lower_bound, "at most": answer.upper_bound}
        if known := [f"{word} {bound:,}" for word, bound in bounds.items() if bound is not None]:
            yield f"The search was stopped; the optimum is {' and '.join(known)}."
    size = f"{counted(graph.order, 'vertex', 'vertices')} and {counted(graph.size, 'edge')}"
    yield f"Checked on the graph, which has {size}." if answer else f"The graph has {size}."
    if answer.checked:
        yield "MiniSat agrees."
    if answer.certificate:
        yield answer.certificate
