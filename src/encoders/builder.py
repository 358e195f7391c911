"""The one allocator of fresh variables, and the clauses written over them."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

import cython
from cython.cimports.cnfkit.core.buffers import extend_array
from cython.cimports.libcpp.vector import vector

from ..core.arrays import IntArray
from ..core.budget import checkpoint
from ..core.cnf import CNF
from ..core.limits import require_within

# An XOR of n literals takes 2 ** (n - 1) clauses, so a longer one is cut into pieces.
WIDEST_XOR = cython.declare(cython.size_t, 4)


@cython.cclass
class ClauseBuilder:
    used = cython.declare(cython.int, visibility="readonly")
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
        self._close_clause()
        return None

    def any_of(self, terms: Iterable[Iterable[int]]) -> int:
        """A fresh variable that each conjunction of literals implies."""
        self.used += 1
        literal: cython.int
        for term in terms:
            for literal in term:
                self.batch.push_back(-literal)
            self.batch.push_back(self.used)
            self._close_clause()
        return self.used

    def forbid(self, terms: Iterable[Iterable[int]], unless: Sequence[int] = ()) -> None:
        """No conjunction of literals is true, unless one of the other literals is."""
        literal: cython.int
        for term in terms:
            for literal in term:
                self.batch.push_back(-literal)
            for literal in unless:
                self.batch.push_back(literal)
            self._close_clause()

    def sum_and_carry(self, bits: Sequence[int]) -> tuple[int, int]:
        digit = self.fresh()
        self.add_xor([*bits, -digit])
        carry = self.any_of(combinations(bits, 2))
        for others in combinations(bits, len(bits) - 1):
            self.add(*others, -carry)
        return digit, carry

    def add_xor(self, literals: Sequence[int]) -> None:
        """An odd number of them is true. Helpers are defined, so the models stay as many."""
        piece = cython.declare(vector[cython.int])
        for place, literal in enumerate(literals):
            if piece.size() == WIDEST_XOR - 1 and place < len(literals) - 1:
                self.used += 1
                piece.push_back(-self.used)
                self._add_short_xor(piece)
                piece.assign(1, self.used)
            piece.push_back(literal)
        self._add_short_xor(piece)

    @cython.cfunc
    def _add_short_xor(self, literals: vector[cython.int]) -> cython.void:
        """A clause against each assignment with an even number of true literals."""
        width: cython.int = literals.size()
        true: cython.int
        for true in range(1 << width):
            if (true ^ true >> 1 ^ true >> 2 ^ true >> 3) & 1 == 0:
                for place in range(width):
                    self.batch.push_back(literals[place] * (1 - 2 * (true >> place & 1)))
                self._close_clause()

    @cython.cfunc
    def _close_clause(self) -> cython.void:
        self.batch.push_back(0)
        if self.batch.size() >= 1 << 16:
            self._flush()
            checkpoint()

    def add_flat(self, literals: IntArray) -> None:
        """Whole clauses, with a 0 after each."""
        self._flush()
        self.literals.extend(literals)

    def size(self) -> int:
        """The entries so far, closing zeros included."""
        return len(self.literals) + self.batch.size()

    def since(self, size: int) -> IntArray:
        """The clauses that were added after it had this size."""
        self._flush()
        return self.literals[size:]

    def finish(self, names: Mapping[int, str] | None = None) -> CNF:
        self._flush()
        return CNF.from_flat(self.literals, self.used, names)

    def _flush(self) -> None:
        extend_array(self.literals, self.batch)
        self.batch.clear()
