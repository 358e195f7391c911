"""The variables over which models are told apart."""

import csv
import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice

from ...core.cnf import CNF
from ...core.errors import InputError
from ...core.naming import VariableIndex

# In double quotes, as in CSV or as we print a name.
_QUOTED = re.compile(r"""\s*("(?:[^"]|"")*+"|"(?:[^"\\]|\\.)*+")\s*(?:[,\n]|\Z)""")
_SEPARATOR = re.compile(r"[,\n]|\Z")
_MOST_COMMAS = 50


def chosen_variables(
    cnf: CNF, only: Iterable[object] | None, all_variables: bool = False
) -> Sequence[int]:
    """Those that `only` names, or else those that the file shows, or else all of the user's."""
    if only is not None:
        index = VariableIndex(cnf)
        integers = cnf.origin.named_integers() if cnf.origin else {}
        chosen: list[int] = []
        for key in [only] if isinstance(only, str) else only:
            chosen += (
                integers[key].variables()
                if isinstance(key, str) and key in integers
                else [index[key]]
            )
        return list(dict.fromkeys(chosen))
    scope = cnf.counting_scope
    if scope is None or scope.projection is None or all_variables:
        return cnf.user_variables()
    if scope.flaw:
        raise scope.flaw
    return scope.projection


def listed_names(text: str, cnf: CNF) -> list[str]:
    """Splits at commas, but not at those within a variable's name, such as `(0, 0)`."""
    if not text.strip():
        raise InputError("--only takes the names of variables, as in --only a,b")
    index, names, at = VariableIndex(cnf), [], 0
    while text[at:].strip():
        readings = _readings(text, at)
        name, at = next((reading for reading in readings if index.get(reading[0])), readings[0])
        names.append(name)
    return names


def _readings(text: str, at: int) -> list[tuple[str, int]]:
    """Each name that may start here, with its end: quoted, then shortest with closed brackets."""
    readings = []
    if quoted := _QUOTED.match(text, at):
        readings.append((next(csv.reader([quoted[1]]))[0], quoted.end()))
        with suppress(ValueError):
            readings.append((json.loads(quoted[1]), quoted.end()))
    ends = islice(_SEPARATOR.finditer(text, at), _MOST_COMMAS)
    bare = [(text[at : end.start()].strip(), end.end()) for end in ends]
    return readings + sorted(bare, key=lambda reading: _has_open_bracket(reading[0]))


def _has_open_bracket(name: str) -> bool:
    return sum(map(name.count, "([{")) != sum(map(name.count, ")]}"))
