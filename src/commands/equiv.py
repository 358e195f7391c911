"""`equiv`: are two formulas the same?"""

from typing import Annotated

import typer
from typer import Argument, Option

from ..core.cnf import CNF
from ..core.errors import InputError
from ..core.naming import with_comment_names
from ..core.text import printable, shortened
from ..formats.source import read_source
from ..formats.unpacking import display_name
from ..tasks.loading import as_formula
from ..tasks.questions.equivalence import compare
from . import options as o
from .reports import named_lines, truth
from .supervision import json_if_stopped, supervised
from .terminal import emit, emit_json


def equiv(
    files: Annotated[
        list[str] | None, Argument(metavar="A B", help="Formulas or CNFs.", show_default=False)
    ] = None,
    texts: Annotated[
        list[str] | None,
        Option("-e", "--expr", metavar="TEXT", help="A formula itself, instead of a file."),
    ] = None,
    timeout: o.Timeout = None,
    names: o.Names = False,
    format: o.FormulaFormat = None,
    strict: o.Strict = False,
    json: o.Json = False,
    output: o.Output = None,
    limits: o.Limits = None,
) -> None:
    """Compare two formulas. Exits with 0 if they are equivalent, and 1 if they differ.

    \b
    Examples:
      cnfkit equiv -e '!(a & b)' -e '!a | !b'
      cnfkit equiv rules.txt -e true
    """
    files, texts = files or [], texts or []
    if len(files) + len(texts) != 2 or files == ["-", "-"]:
        raise InputError("give two formulas, each as a file or with -e TEXT")
    unknown = dict.fromkeys(["equivalent", "assignment", "values"])
    with json_if_stopped(json, unknown, output), supervised(timeout) as budget:
        sides = [as_formula(read_source(file), format, strict) for file in files]
        # The format is the files'; text beside a file is detected, so `-e true` always works.
        text_format = None if files else format
        sides += [as_formula(o.expression_source(text), text_format, strict) for text in texts]
        if names:
            sides = [with_comment_names(s) if isinstance(s, CNF) else s for s in sides]
        comparison = compare(sides[0], sides[1], budget)
    if json:
        emit_json(vars(comparison), output)
    elif comparison.values is None:
        emit(["equivalent"], output)
    else:
        titles = [*map(display_name, files), *(printable(shortened(text, 60)) for text in texts)]
        values = (
            f"{name} is {truth(v)}" for name, v in zip(titles, comparison.values, strict=True)
        )
        settings = (f"  {line}" for line in named_lines(comparison.assignment or {}))
        emit(["different", *settings, *values], output)
    raise typer.Exit(0 if comparison else 1)
