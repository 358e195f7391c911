"""Optimisation problems as their files state them: weighted CNF, and linear constraints."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from .arrays import IntArray
from .cnf import CNF
from .sums import Term


@dataclass(frozen=True)
class WeightedCnf:
    """A model of the hard clauses costs the weights of the soft ones that it leaves false."""

    # It has the number of all variables, and their names.
    hard: CNF
    soft: CNF
    # Zero or more, and in units of 10 ** -decimals.
    weights: list[int]
    decimals: int = 0


@dataclass(frozen=True)
class LinearConstraints:
    """Each keeps the weights of its true literals between two limits, where it has them."""

    names: Mapping[int, str]
    # With a 0 after each constraint; and a weight for each entry, those zeros included.
    literals: IntArray
    weights: list[int]
    lowest: list[int | None]
    highest: list[int | None]
    # The byte at which each constraint starts.
    offsets: list[int]
    # In units of 10 ** -decimals. The literal 0 stands for a constant.
    objective: list[Term] | None = None
    decimals: int = 0
    is_maximised: bool = False

    def terms(self) -> Iterator[list[Term]]:
        start = 0
        for _ in self.offsets:
            end = self.literals.index(0, start)
            yield list(zip(self.literals[start:end], self.weights[start:end], strict=True))
            start = end + 1


def all_soft(cnf: CNF) -> WeightedCnf:
    hard = CNF.from_flat(cnf.literals[:0], cnf.num_vars, cnf.names)
    hard.aliases, hard.has_number_keys = cnf.aliases, cnf.has_number_keys
    return WeightedCnf(hard, cnf, [1] * len(cnf))
