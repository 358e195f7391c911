"""`equiv`: are two formulas the same?"""

from typing import Annotated

import typer
from typer import Argument, Option

from ..core.errors import InputError
from ..core.text import printable, shortened
from ..formats.source import Source, display_name, read_source
from ..tasks.loading import as_formula
from ..tasks.questions.equivalence import compare
from . import options as o
from .reports import named_lines, truth
from .terminal import emit, emit_json, interruptible, timed


def equiv(
    files: Annotated[
        list[str] | None, Argument(metavar="A B", help="Formulas or CNFs.", show_default=False)
    ] = None,
    texts: Annotated[
        list[str] | None,
        Option("-e", "--expr", metavar="TEXT", help="A formula itself, instead of a file."),
    ] = None,
    timeout: o.Timeout = None,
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
    budget = timed(timeout)
    files, texts = files or [], texts or []
    if len(files) + len(texts) != 2 or files == ["-", "-"]:
        raise InputError("give two formulas, each as a file or with -e TEXT")
    # The format is the files'; text beside a file is detected, so that `-e true` always works.
    sides = [as_formula(read_source(file), format, strict) for file in files]
    sides += [as_formula(Source(text, "-e"), None if files else format, strict) for text in texts]
    with interruptible(budget):
        comparison = compare(sides[0], sides[1], budget)
    if json:
        emit_json(vars(comparison), output)
    elif comparison.values is None:
        emit(["equivalent"], output)
    else:
        names = [*map(display_name, files), *(printable(shortened(text, 60)) for text in texts)]
        values = (f"{name} is {truth(v)}" for name, v in zip(names, comparison.values, strict=True))
        settings = (f"  {line}" for line in named_lines(comparison.assignment or {}))
        emit(["different", *settings, *values], output)
    raise typer.Exit(0 if comparison else 1)
