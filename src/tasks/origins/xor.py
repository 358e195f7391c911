"""DIMACS with XOR lines, as CryptoMiniSat reads them."""

from dataclasses import dataclass
from itertools import accumulate, pairwise

from ...checks.models import xor_fault
from ...core.cnf import CNF
from ...core.naming import SerialNames
from ...core.origin import Origin
from ...core.result import Values
from ...encoders.builder import ClauseBuilder


@dataclass(frozen=True)
class XorOrigin(Origin):
    # The clauses and the XOR lines in the file's order, and the places of the latter among them.
    statements: CNF
    xors: list[slice]
    # Where the clauses of each XOR line are in the encoding.
    encoded: list[slice]

    def fault(self, cnf: CNF, values: Values) -> str | None:
        return xor_fault([self.statements.literals[place] for place in self.xors], values)

    def shown(self, values: Values) -> Values:
        return values[: self.statements.num_vars + 1]

    def indices(self) -> set[int]:
        """Which of the statements are XOR lines."""
        starts = [0, *(place.start for place in self.xors)]
        return set(accumulate(self.statements.literals[a:b].count(0) for a, b in pairwise(starts)))

    def statement_of_each_clause(self, cnf: CNF) -> list[int]:
        owners: list[int] = []
        count = 0
        cuts = [0, *(end for at in self.encoded for end in (at.start, at.stop)), len(cnf.literals)]
        for number, (start, stop) in enumerate(pairwise(cuts)):
            clauses = cnf.literals[start:stop].count(0)
            owners += [count] * clauses if number % 2 else range(count, count + clauses)
            count += 1 if number % 2 else clauses
        return owners


def encode_xors(statements: CNF, xors: list[slice]) -> CNF:
    build = ClauseBuilder(statements.num_vars)
    widths = sum(place.stop - place.start for place in xors)
    build.reserve(widths // 2, len(statements.literals) + 16 * widths)
    encoded, done = [], 0
    for place in xors:
        build.add_flat(statements.literals[done : place.start])
        start, done = build.size(), place.stop + 1
        build.add_xor(statements.literals[place])
        encoded.append(slice(start, build.size()))
    build.add_flat(statements.literals[done:])
    cnf = build.finish(statements.names)
    if cnf.names is None and cnf.num_vars > statements.num_vars:
        cnf.names, cnf.has_number_keys = SerialNames(statements.num_vars), True
    cnf.aliases, cnf.counting_scope = statements.aliases, statements.counting_scope
    cnf.origin = statements.origin or XorOrigin(statements, xors, encoded)
    return cnf
