"""The one allocator of fresh variables, and the clauses written over them."""

from array import array
from collections.abc import Iterable, Mapping

import cython
from cython.cimports.cnfkit.core.buffers import extend_array
from cython.cimports.libcpp.vector import vector

from ..core.budget import checkpoint
from ..core.cnf import CNF
from ..core.flat import IntArray
from ..core.limits import require_within


@cython.cclass
class ClauseBuilder:
    used: cython.int
    literals: IntArray
    batch: vector[cython.int]

    def __init__(self, num_vars: int = 0) -> None:
        self.literals = array("i")
        self.reserve(num_vars, 0)
        self.used = num_vars

    def reserve(self, variables: int, literals: int) -> None:
        """Refuse an encoding that would pass a limit, before it is built."""
        subject = "the encoding would have about"
        require_within("variables", self.used + variables, subject)
        require_within("literals", self.size() + literals, subject)

    def fresh(self) -> int:
        self.used += 1
        return self.used

    def fresh_block(self, count: cython.int) -> list[int]:
        self.used += count
        return list(range(self.used - count + 1, self.used + 1))

    def add(self, *literals: int) -> None:
        self.add_clause(literals)

    @cython.ccall
    def add_clause(self, literals: Iterable[int]) -> object:
        for literal in literals:
            self.batch.push_back(literal)
        self.batch.push_back(0)
        if self.batch.size() >= 1 << 16:
            self._flush()
            checkpoint()
        return None

    def add_flat(self, literals: IntArray) -> None:
        """Whole clauses, with a 0 after each."""
        self._flush()
        self.literals.extend(literals)

    def size(self) -> int:
        """The entries so far, closing zeros included."""
        return len(self.literals) + self.batch.size()

    def finish(self, names: Mapping[int, str] | None = None) -> CNF:
        self._flush()
        return CNF.from_flat(self.literals, self.used, names)

    def _flush(self) -> None:
        extend_array(self.literals, self.batch)
        self.batch.clear()
