"""The variables over which models are told apart."""

from collections.abc import Iterable, Sequence

from ...core.cnf import CNF
from ...core.errors import InputError
from ...core.text import shortened


def chosen_variables(cnf: CNF, only: Iterable[object] | None) -> Sequence[int]:
    """Those that `only` names, or else all of the user's."""
    if only is None:
        return cnf.user_variables()
    by_name = None if cnf.names is None else {name: v for v, name in cnf.names.items()}
    chosen = []
    for name in map(str, [only] if isinstance(only, str) else only):
        if by_name is not None:
            variable = by_name.get(name, 0)
        else:
            variable = int(name) if name.isdecimal() and len(name) < 20 else 0
        if not 1 <= variable <= cnf.num_vars:
            raise InputError(f"the formula has no variable {shortened(name)!r}")
        chosen.append(variable)
    return list(dict.fromkeys(chosen))
