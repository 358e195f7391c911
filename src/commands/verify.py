"""`verify`: check a model or a proof from any solver."""

from typing import Annotated

import typer
from typer import Option

from ..core.errors import InputError
from ..formats.source import read_source
from ..formats.unpacking import display_name, read_bytes
from ..tasks.decoding import format_for, output_fault, output_in
from ..tasks.loading import as_cnf
from ..tasks.verifying import proof_fault
from . import options as o
from .supervision import json_if_stopped, supervised
from .terminal import emit, emit_json


def verify(
    file: o.CnfFile,
    model: Annotated[
        str | None, Option("--model", metavar="FILE", help="A solver's output with an assignment.")
    ] = None,
    proof: Annotated[
        str | None, Option("--proof", metavar="FILE", help="A DRAT or LRAT proof, text or binary.")
    ] = None,
    proof_format: Annotated[
        str | None,
        Option(
            "--proof-format",
            metavar="NAME",
            help="Override detection: drat, lrat, binary-drat, binary-lrat.",
        ),
    ] = None,
    timeout: o.Timeout = None,
    format: o.FormulaFormat = None,
    strict: o.Strict = False,
    json: o.Json = False,
    output: o.Output = None,
    limits: o.Limits = None,
) -> None:
    """Check a model or a proof. Exits with 0 if it is verified, and 1 if not.

    \b
    Example:
      cnfkit solve hard.cnf --proof hard.drat; cnfkit verify hard.cnf --proof hard.drat
    """
    if (model is None) == (proof is None):
        raise InputError("give either --model FILE or --proof FILE")
    if file == "-" and "-" in (model, proof):
        raise InputError("only one of the two files can be standard input")
    unknown = {"verified": None, "reason": "the check was stopped"}
    with json_if_stopped(json, unknown, output), supervised(timeout) as budget:
        source = read_source(file)
        if proof is None:
            answer = read_source(str(model))
            cnf = as_cnf(source, format or format_for(source, answer), strict, is_stated=True)
            fault = output_fault(cnf, output_in(answer, cnf), budget)
        else:
            cnf = as_cnf(source, format, strict)
            fault = proof_fault(cnf, read_bytes(proof), display_name(proof), proof_format, budget)
    if json:
        emit_json({"verified": fault is None, "reason": fault}, output)
    else:
        emit(["s NOT VERIFIED", f"c {fault}"] if fault else ["s VERIFIED"], output)
    raise typer.Exit(1 if fault else 0)
