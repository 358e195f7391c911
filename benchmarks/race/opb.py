"""Linear OPB: reading, shuffling, writing, and the worth of an assignment."""

import re
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple, Self

from .cnf import renaming, reordered, true_literals

# Each a coefficient and a literal.
Terms = list[tuple[int, int]]

_TERM = re.compile(r"([+-]?\d+)[\s*]+(~?)([A-Za-z]\w*)")


def _text(terms: Terms) -> str:
    return " ".join(f"{factor:+} {'~' * (x < 0)}x{abs(x)}" for factor, x in terms)


class Opb(NamedTuple):
    variables: int
    objective: Terms
    # Each the terms, ">=" or "=", and the bound.
    constraints: list[tuple[Terms, str, int]]

    @classmethod
    def read(cls, path: Path) -> Self:
        text = re.sub(r"(?m)^\*.*", "", path.read_text(errors="replace"))
        # Shorter names first, so that x1, x2, … keep their numbers.
        names = sorted({name for *_, name in _TERM.findall(text)}, key=lambda x: (len(x), x))
        number = {name: place for place, name in enumerate(names, 1)}
        objective, constraints = [], []
        for statement in text.split(";")[:-1]:
            terms = [
                (int(factor), -number[name] if negated else number[name])
                for factor, negated, name in _TERM.findall(statement)
            ]
            if "min:" in statement:
                objective = terms
            else:
                _, relation, bound = re.split(r"([<>]?=)", statement)
                if relation == "<=":
                    terms, relation, bound = [(-a, x) for a, x in terms], ">=", -int(bound)
                constraints.append((terms, relation, int(bound)))
        return cls(len(names), objective, constraints)

    def shuffled(self, chance: Random) -> Self:
        image = renaming(self.variables, chance)

        def renamed(terms: Terms) -> Terms:
            return reordered(((factor, image[literal]) for factor, literal in terms), chance)

        constraints = ((renamed(terms), *rest) for terms, *rest in self.constraints)
        return self._replace(
            objective=renamed(self.objective), constraints=reordered(constraints, chance)
        )

    def lines(self) -> Iterator[str]:
        yield f"* #variable= {self.variables} #constraint= {len(self.constraints)}\n"
        if self.objective:
            yield f"min: {_text(self.objective)} ;\n"
        for terms, relation, bound in self.constraints:
            yield f"{_text(terms)} {relation} {bound} ;\n"

    def cost(self, model: list[int]) -> int | str | None:
        true = true_literals(model)
        if {abs(literal) for literal in true} != set(range(1, self.variables + 1)):
            return None

        def total(terms: Terms) -> int:
            return sum(factor for factor, literal in terms if literal in true)

        for terms, relation, bound in self.constraints:
            if (value := total(terms)) < bound or (relation == "=" and value > bound):
                return None
        return total(self.objective) if self.objective else "SAT"
