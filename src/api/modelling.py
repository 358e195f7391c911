"""Building a CNF by hand, with counting constraints."""

from collections.abc import Iterable
from typing import SupportsIndex

from ..core.cnf import CNF, checked_literals
from ..core.errors import InputError
from ..encoders import cardinality
from ..encoders.builder import ClauseBuilder


class Builder:
    """Collects clauses over named variables. The counters take theirs from the same allocator.

    `encoding` is "sequential", "totalizer", "network" or "adder"; by default the size decides.
    """

    def __init__(self) -> None:
        self._build = ClauseBuilder()
        self._variables: dict[str, int] = {}
        self._known: set[int] = set()

    def variable(self, name: str) -> int:
        """The variable of this name, which is made at first use."""
        if name not in self._variables:
            self._variables[name] = self._build.fresh()
            self._known.add(self._variables[name])
        return self._variables[name]

    def add_clause(self, literals: Iterable[SupportsIndex]) -> None:
        self._build.add_clause(self._own(literals))

    def at_most(
        self, literals: Iterable[SupportsIndex], k: int, *, encoding: str | None = None
    ) -> None:
        cardinality.at_most(self._build, self._own(literals), k, encoding)

    def at_least(
        self, literals: Iterable[SupportsIndex], k: int, *, encoding: str | None = None
    ) -> None:
        cardinality.at_least(self._build, self._own(literals), k, encoding)

    def exactly(
        self, literals: Iterable[SupportsIndex], k: int, *, encoding: str | None = None
    ) -> None:
        cardinality.exactly(self._build, self._own(literals), k, encoding)

    def cnf(self) -> CNF:
        """The clauses so far."""
        built = self._build.finish()
        names = {variable: str(name) for name, variable in self._variables.items()}
        return CNF.from_flat(built.literals[:], built.num_vars, names)

    def _own(self, given: Iterable[SupportsIndex]) -> list[int]:
        literals = checked_literals(given, "the constraint")
        if strays := [literal for literal in literals if abs(literal) not in self._known]:
            raise InputError(f"the literal {strays[0]} is not from this builder's variable()")
        return literals
