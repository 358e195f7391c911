"""`count` and `models`: how many solutions, and which."""

from collections.abc import Iterator, Sequence
from itertools import islice
from json import dumps
from typing import Annotated, Any

import typer
from typer import Option

from ..core.budget import shielded
from ..core.cnf import CNF
from ..core.errors import InputError, TimeLimitError
from ..core.result import Values
from ..core.text import counted, quoted_if_needed
from ..tasks.loading import as_cnf
from ..tasks.origins.graph import GraphOrigin
from ..tasks.questions import counting
from ..tasks.questions.enumeration import list_models
from ..tasks.questions.projection import chosen_variables, listed_names
from ..tasks.results import named_model
from . import options as o
from .reports import truth
from .supervision import json_if_stopped, supervised
from .terminal import emit, emit_bytes, emit_json, note


def _variables(cnf: CNF, only: str | None, all_variables: bool) -> Sequence[int]:
    chosen = chosen_variables(cnf, None if only is None else listed_names(only, cnf), all_variables)
    if cnf.counting_scope and chosen is cnf.counting_scope.projection:
        note(
            f"note: projected on the {counted(len(chosen), 'variable')} that the file's 'c p show' "
            "or 'c ind' comments give; --all-variables ignores them"
        )
    return chosen


def count(
    file: o.FormulaFile = None,
    text: o.Expression = None,
    unweighted: Annotated[
        bool, Option("--unweighted", help="Ignore the file's 'c p weight' comments.")
    ] = False,
    only: o.Only = None,
    all_variables: o.AllVariables = False,
    names: o.Names = False,
    timeout: o.Timeout = None,
    format: o.FormulaFormat = None,
    strict: o.Strict = False,
    json: o.Json = False,
    output: o.Output = None,
    limits: o.Limits = None,
) -> None:
    """Print the exact number of models. Helper variables are never counted.

    \b
    Example:
      cnfkit count -e 'exactly(2, a, b, c, d)'
    """
    with json_if_stopped(json, {"count": None}, output), supervised(timeout) as budget:
        cnf = as_cnf(o.formula_source(file, text), format, strict, polarity=True, names=names)
        number = counting.count(cnf, _variables(cnf, only, all_variables), budget, unweighted)
    if json:
        emit_json({"count": number}, output)
    else:
        emit([str(number)], output)


def models(
    file: o.FormulaFile = None,
    text: o.Expression = None,
    limit: Annotated[
        int | None, Option("--limit", metavar="N", help="Stop after N models.")
    ] = None,
    only: o.Only = None,
    all_variables: o.AllVariables = False,
    names: o.Names = False,
    timeout: o.Timeout = None,
    format: o.FormulaFormat = None,
    strict: o.Strict = False,
    json: o.Json = False,
    output: o.Output = None,
    limits: o.Limits = None,
) -> None:
    """Print each model once. For a file from encode, these are the solutions themselves.

    \b
    Example:
      cnfkit models -e 'a ^ b ^ c' --limit 3
    """
    if limit is not None and limit < 0:
        raise InputError(f"--limit must be zero or more, not {limit}")
    unknown = {"models": [], "count": 0, "complete": False}
    with json_if_stopped(json, unknown, output), supervised(timeout) as budget:
        cnf = as_cnf(o.formula_source(file, text), format, strict, names=names)
        variables = _variables(cnf, only, all_variables)
        listing = _Listing(cnf, variables, list_models(cnf, variables, budget), limit)
        # Only the search for each model is broken off, so that what is printed stays whole.
        with shielded():
            if json:
                emit_bytes((piece.encode() for piece in listing.json_pieces()), output, live=True)
            else:
                emit(listing.lines(), output, live=True)
    if listing.stopped:
        note(f"note: {listing.stopped} after {counted(listing.count, 'model')}; there may be more")
        raise typer.Exit(3)
    if listing.is_complete and not listing.count:
        note("note: there are no models")


class _Listing:
    def __init__(
        self, cnf: CNF, variables: Sequence[int], found: Iterator[Values], limit: int | None
    ) -> None:
        self._cnf = cnf
        self._names = {variable: cnf.name(variable) for variable in variables}
        self._is_graph = isinstance(cnf.origin, GraphOrigin)
        self._found, self._limit = found, limit
        self.count = 0
        self.is_complete = False
        self.stopped: TimeLimitError | None = None

    def _models(self) -> Iterator[Any]:
        """Each as values by name, or for a graph problem as the names that are true."""
        try:
            for values in islice(self._found, self._limit and min(self._limit, 2**62)):
                self.count += 1
                if self._is_graph:
                    yield [name for variable, name in self._names.items() if values[variable]]
                else:
                    named = named_model(self._cnf, values, list(self._names))
                    yield {str(key): value for key, value in named}
            self.is_complete = self.count != self._limit
        except TimeLimitError as error:
            self.stopped = error

    def lines(self) -> Iterator[str]:
        for model in self._models():
            if self._is_graph:
                yield " ".join(map(quoted_if_needed, model))
            else:
                yield " ".join(
                    f"{quoted_if_needed(n)}={truth(value)}" for n, value in model.items()
                )

    def json_pieces(self) -> Iterator[str]:
        yield '{"models": ['
        for model in self._models():
            yield f"{',' * (self.count > 1)}\n{dumps(model)}"
        yield f'\n], "count": {self.count}, "complete": {truth(self.is_complete)}}}\n'
