"""DIMACS CNF and WCNF: reading, shuffling, writing, and the worth of an assignment."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple, Self

Clause = list[int]


def renaming(variables: int, chance: Random) -> list[int]:
    """The image of each literal, with random signs. A negative one indexes from the end."""
    images = [chance.choice((v, -v)) for v in chance.sample(range(1, variables + 1), variables)]
    return [0, *images, *(-image for image in reversed(images))]


def reordered(items: Iterable, chance: Random) -> list:
    chance.shuffle(items := list(items))
    return items


def true_literals(model: list[int]) -> set[int]:
    """Empty if the model sets a variable both ways, so that it then satisfies nothing."""
    true = set(model)
    return set() if any(-literal in true for literal in true) else true


def clauses_in(path: Path) -> Iterator[Clause]:
    """One at a time, so that a peer's memory is its own."""
    clause = []
    with path.open(errors="replace") as file:
        for line in file:
            if line.lstrip()[:1] not in "cp":
                for literal in map(int, line.split()):
                    if literal:
                        clause.append(literal)
                    else:
                        yield clause
                        clause = []
    if clause:
        yield clause


def _line(*words: object) -> str:
    return " ".join(map(str, words)) + " 0\n"


class Cnf(NamedTuple):
    variables: int
    clauses: list[Clause]
    # For counting: the variables of the projection, and the weights of literals as written.
    shown: list[int]
    weights: dict[int, str]

    @classmethod
    def read(cls, path: Path) -> Self:
        variables, shown, weights = 0, set(), {}
        for line in path.read_text(errors="replace").splitlines():
            match line.split() if line[:1] in "cp" else []:
                case ["p", "cnf", declared, *_]:
                    variables = int(declared)
                case ["c", "ind", *listed] | ["c", "p", "show", *listed]:
                    shown.update(map(int, listed))
                case ["c", "p", "weight", literal, weight, *_]:
                    weights[int(literal)] = weight
        clauses = list(clauses_in(path))
        used = max((abs(literal) for clause in clauses for literal in clause), default=0)
        return cls(max(variables, used), clauses, sorted(shown - {0}), weights)

    def shuffled(self, chance: Random) -> Self:
        image = renaming(self.variables, chance)
        clauses = (reordered((image[x] for x in clause), chance) for clause in self.clauses)
        return self._replace(
            clauses=reordered(clauses, chance),
            shown=sorted(abs(image[variable]) for variable in self.shown),
            weights={image[literal]: weight for literal, weight in self.weights.items()},
        )

    def lines(self) -> Iterator[str]:
        yield f"p cnf {self.variables} {len(self.clauses)}\n"
        if self.shown:
            yield _line("c p show", *self.shown)
        yield from (_line("c p weight", *pair) for pair in self.weights.items())
        yield from (_line(*clause) for clause in self.clauses)

    def satisfied(self, model: list[int]) -> str | None:
        return None if any(map(true_literals(model).isdisjoint, self.clauses)) else "SAT"


class Wcnf(NamedTuple):
    variables: int
    hard: list[Clause]
    soft: list[tuple[int, Clause]]

    @classmethod
    def read(cls, path: Path) -> Self:
        top, is_plain, hard, soft = None, False, [], []
        for line in path.read_text(errors="replace").splitlines():
            words = line.split()
            if not words or words[0].startswith("c"):
                continue
            if words[0] == "p":
                is_plain, top = words[1] == "cnf", int(words[4]) if words[4:] else None
                continue
            weight, *literals, _ = ["1", *words] if is_plain else words
            if weight == "h" or (top is not None and int(weight) >= top):
                hard.append(list(map(int, literals)))
            elif int(weight):
                soft.append((int(weight), list(map(int, literals))))
        clauses = *hard, *(clause for _, clause in soft)
        return cls(max((abs(x) for clause in clauses for x in clause), default=0), hard, soft)

    def shuffled(self, chance: Random) -> Self:
        image = renaming(self.variables, chance)

        def renamed(clause: Clause) -> Clause:
            return reordered((image[literal] for literal in clause), chance)

        return self._replace(
            hard=reordered(map(renamed, self.hard), chance),
            soft=reordered(((weight, renamed(clause)) for weight, clause in self.soft), chance),
        )

    def lines(self) -> Iterator[str]:
        yield from (_line("h", *clause) for clause in self.hard)
        yield from (_line(weight, *clause) for weight, clause in self.soft)

    def cost(self, model: list[int]) -> int | None:
        is_false = true_literals(model).isdisjoint
        if any(map(is_false, self.hard)):
            return None
        return sum(weight for weight, clause in self.soft if is_false(clause))

    def with_unit_softs(self) -> tuple[int, list[Clause], dict[int, int]]:
        """The variables, the hard clauses, and the weight that each soft literal adds up to."""
        variables, hard, weights = self.variables, list(self.hard), Counter()
        for weight, clause in self.soft:
            if len(clause) != 1:
                variables += 1
                hard.append([*clause, -variables])
            weights[clause[0] if len(clause) == 1 else variables] += weight
        return variables, hard, weights
