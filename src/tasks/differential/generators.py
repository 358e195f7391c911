"""Seeded test formulas, small enough to solve at once and to shrink."""

from collections.abc import Callable
from itertools import combinations, product
from random import Random
from typing import NamedTuple

from ...checks.graph_answers import answer_fault
from ...checks.models import formula_fault
from ...core.cnf import CNF
from ...core.errors import unknown_choice
from ...core.formula import Kind
from ...core.formula_builder import FormulaBuilder
from ...core.graph import Graph, GraphQuestion
from ...encoders.problems import problem_named
from ..origins.formula import encode_formula
from ..origins.graph import encode_graph

# Clauses for each variable at which random k-SAT turns from SAT to UNSAT.
_THRESHOLDS = {2: 1.0, 3: 4.26, 4: 9.93, 5: 21.12}
# Listed here, so that a seed keeps its cases when a problem is added.
_PROBLEMS = (
    "vertex-cover",
    "independent-set",
    "clique",
    "coloring",
    "dominating-set",
    "hamiltonian-cycle",
)
_SUBSET_PROBLEMS = "vertex-cover", "independent-set", "clique", "dominating-set"


class Case(NamedTuple):
    cnf: CNF
    # Where it is known without a solver: by construction, or by trying every answer.
    satisfiable: bool | None = None


def _clause(random: Random, num_vars: int, width: int) -> list[int]:
    variables = random.sample(range(1, num_vars + 1), min(width, num_vars))
    return [random.choice((v, -v)) for v in variables]


def _shuffled(random: Random, clauses: list[list[int]]) -> CNF:
    return CNF(random.sample(clauses, len(clauses)))


def _threshold(random: Random) -> Case:
    width = random.choice((2, 3, 3, 3, 4, 5))
    num_vars = random.randint(width, random.choice((8, 120 // width)))
    count = round(num_vars * _THRESHOLDS[width] * random.uniform(0.85, 1.25))
    return Case(CNF([_clause(random, num_vars, width) for _ in range(count)], num_vars))


def _mixed(random: Random) -> Case:
    num_vars = random.randint(1, random.choice((5, 30)))
    widths = random.choices(range(1, 8), (1, 8, 12, 5, 2, 1, 1), k=random.randint(1, 4 * num_vars))
    return Case(CNF([_clause(random, num_vars, width) for width in widths], num_vars))


def _planted(random: Random) -> Case:
    num_vars = random.randint(3, 35)
    hidden = set(_clause(random, num_vars, num_vars))
    drawn = (_clause(random, num_vars, 3) for _ in range(random.randint(2, 7) * num_vars))
    return Case(CNF([clause for clause in drawn if not hidden.isdisjoint(clause)], num_vars), True)


def _circuit(random: Random) -> Case:
    build = FormulaBuilder()
    names = [f"x{number}" for number in range(random.randint(1, 6))]
    nodes = [build.variable(name) for name in names] + [1] * (random.random() < 0.2)
    for _ in range(random.randint(1, 14)):
        kind = Kind(random.randint(Kind.AND, Kind.AT_LEAST))
        width = {Kind.XOR: 2, Kind.IFF: 2, Kind.IMPLIES: 2, Kind.ITE: 3}.get(
            kind, random.randint(1, 4)
        )
        operands = [random.choice(nodes) * random.choice((1, -1)) for _ in range(width)]
        if kind is Kind.AT_LEAST:
            nodes.append(build.at_least(random.randint(0, width + 1), operands))
        else:
            nodes.append(build.gate(kind, operands))
    formula = build.finish(
        [node * random.choice((1, -1)) for node in nodes[-random.randint(1, 3) :]]
    )
    rows = (dict(zip(names, row, strict=True)) for row in product((0, 1), repeat=len(names)))
    satisfiable = any(formula_fault(formula, row) is None for row in rows)
    return Case(encode_formula(formula, polarity=random.random() < 0.5), satisfiable)


def _graph(random: Random) -> Case:
    order, density = random.randint(1, 7), random.random()
    graph = Graph(
        order, [pair for pair in combinations(range(order), 2) if random.random() < density]
    )
    problem = problem_named(random.choice(_PROBLEMS))
    k = None if problem.name == "hamiltonian-cycle" else random.randint(0, order)
    cnf = encode_graph(problem.name, graph, k, random.choice(problem.encodings))
    if k is None or problem.name not in _SUBSET_PROBLEMS:
        return Case(cnf)
    question = GraphQuestion(problem.name, graph, k)
    subsets = combinations(range(order), k)
    return Case(cnf, any(answer_fault(question, list(subset)) is None for subset in subsets))


def _pigeonhole(random: Random) -> Case:
    holes = random.randint(1, 4)
    pigeons = holes + random.randint(0, 1)
    sits = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(pigeons)]
    clashes = [[-a, -b] for hole in zip(*sits, strict=True) for a, b in combinations(hole, 2)]
    return Case(_shuffled(random, sits + clashes), pigeons <= holes)


def _parity(random: Random) -> Case:
    """Two chains add the same bits in different orders, and demand a parity each."""
    bits = last = random.randint(2, 8)
    odd = random.random() < 0.5, random.random() < 0.5
    clauses = []
    for is_odd in odd:
        total, *others = random.sample(range(1, bits + 1), bits)
        for bit in others:
            last += 1
            clauses += [[a * total, b * bit, -a * b * last] for a in (1, -1) for b in (1, -1)]
            total = last
        clauses.append([total if is_odd else -total])
    return Case(_shuffled(random, clauses), odd[0] == odd[1])


def _corner(random: Random) -> Case:
    num_vars = random.randint(1, 4)
    clauses = [_clause(random, num_vars, random.randint(1, 3)) for _ in range(random.randint(1, 4))]
    some = clauses[0]
    match random.randrange(7):
        case 0:
            return Case(CNF([], random.choice((0, num_vars))), True)
        case 1:
            return Case(_shuffled(random, [*clauses, []]), False)
        case 2:
            clauses = [clause[:1] for clause in clauses]
        case 3:
            clauses = [clause + clause[:1] for clause in clauses] + [some, some]
        case 4:
            clauses += [[*some, -some[0]], [some[0], -some[0]]]
        case 5:
            clauses = [[3 * literal for literal in clause] for clause in clauses]
        case _:
            return Case(CNF(clauses, num_vars + random.randint(1, 5)))
    return Case(_shuffled(random, clauses))


GENERATORS: dict[str, Callable[[Random], Case]] = {
    "corner": _corner,
    "mixed": _mixed,
    "threshold": _threshold,
    "planted": _planted,
    "circuit": _circuit,
    "graph": _graph,
    "pigeonhole": _pigeonhole,
    "parity": _parity,
}


def family_of(number: int) -> str:
    return list(GENERATORS)[number % len(GENERATORS)]


def generate_case(seed: int, number: int, family: str | None = None) -> Case:
    """Case `number` of a run. It does not depend on the other cases."""
    if family is not None and family not in GENERATORS:
        raise unknown_choice("family", family, GENERATORS)
    return GENERATORS[family or family_of(number)](Random(f"{seed}/{number}"))
