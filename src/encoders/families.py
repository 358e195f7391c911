"""The standard families of formulas, for exercises and for testing solvers."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, permutations, product
from random import Random

from ..core.cnf import CNF
from ..core.errors import InputError
from ..core.formula import FALSE, Formula, Kind
from ..core.formula_builder import FormulaBuilder
from ..core.graph import Edge
from ..core.limits import require_within


def random_clause(random: Random, num_vars: int, width: int) -> list[int]:
    variables = random.sample(range(1, num_vars + 1), min(width, num_vars))
    return [random.choice((v, -v)) for v in variables]


def _require_room(variables: int, literals: int) -> None:
    require_within("variables", variables, "the formula would have")
    require_within("literals", literals, "the formula would have")


def _require_width(width: int, variables: int, clauses: int) -> None:
    if not 1 <= width <= variables:
        raise InputError(f"the width must be from 1 to the number of variables, not {width}")
    _require_room(variables, width * clauses)


def random_sat(random: Random, width: int, variables: int, clauses: int) -> CNF:
    _require_width(width, variables, clauses)
    return CNF((random_clause(random, variables, width) for _ in range(clauses)), variables)


def planted_sat(random: Random, width: int, variables: int, clauses: int) -> CNF:
    """Random clauses, drawn again until a hidden assignment satisfies them."""
    _require_width(width, variables, clauses)
    hidden = random.randbytes(variables + 1)

    def satisfied() -> list[int]:
        while True:
            clause = random_clause(random, variables, width)
            if any(hidden[abs(literal)] % 2 == (literal > 0) for literal in clause):
                return clause

    return CNF((satisfied() for _ in range(clauses)), variables)


def _at_most_one(literals: Iterable[int]) -> Iterator[tuple[int, int]]:
    return ((-a, -b) for a, b in combinations(literals, 2))


def _grid(rows: int, columns: int) -> list[range]:
    return [range(row * columns + 1, (row + 1) * columns + 1) for row in range(rows)]


def _named(groups: Iterable[Iterable[Sequence[int]]], grid: list[range], pattern: str) -> CNF:
    names = {v: pattern.format(r, c) for r, row in enumerate(grid, 1) for c, v in enumerate(row, 1)}
    return CNF((clause for group in groups for clause in group), names=names)


def pigeonhole(pigeons: int, holes: int) -> CNF:
    _require_room(pigeons * max(holes, 1), pigeons * pigeons * holes)
    sits = _grid(pigeons, holes)
    return _named([sits, *map(_at_most_one, zip(*sits, strict=True))], sits, "p{}_h{}")


def queens(size: int) -> CNF:
    _require_room(size * size, 4 * size**3)
    board = _grid(size, size)
    lines: dict[tuple[int, int], list[int]] = {}
    for row, column in product(range(size), repeat=2):
        for line in enumerate((row, column, row + column, row - column)):
            lines.setdefault(line, []).append(board[row][column])
    return _named([board, *map(_at_most_one, lines.values())], board, "r{}_c{}")


def ordering(size: int) -> CNF:
    """A strict partial order in which everything has something below it, which cannot be."""
    _require_room(size * size, 3 * size**3)
    items = range(1, size + 1)
    below = {pair: v for v, pair in enumerate(permutations(items, 2), 1)}
    groups: list[Iterable[Sequence[int]]] = [
        ((-below[a, b], -below[b, a]) for a, b in combinations(items, 2)),
        ((-below[a, b], -below[b, c], below[a, c]) for a, b, c in permutations(items, 3)),
        ([below[a, b] for a in items if a != b] for b in items),
    ]
    names = {v: f"x{a}_below_x{b}" for (a, b), v in below.items()}
    return CNF((clause for group in groups for clause in group), names=names)


def regular_edges(random: Random, order: int) -> list[Edge]:
    """Two random round trips, so that the graph is connected and every degree is 4."""
    if order < 3:
        raise InputError(f"the graph needs at least 3 vertices, not {order}")
    _require_room(2 * order, 32 * order)
    trips = (random.sample(range(order), order) for _ in range(2))
    return [(trip[place - 1], trip[place]) for trip in trips for place in range(order)]


def graph_parity(order: int, edges: Sequence[Edge], is_odd: bool = True) -> CNF:
    """Tseitin's formula: an even number of true edges at each vertex but, if odd, the first.

    Every edge has two ends, so that cannot be.
    """
    ends: list[list[int]] = [[] for _ in range(order)]
    for variable, (u, v) in enumerate(edges, 1):
        for end in (u, v) if u != v else ():
            ends[end].append(variable)
    _require_room(len(edges), sum(len(own) << min(len(own), 200) for own in ends) // 2)
    clauses = (
        [sign * variable for sign, variable in zip(signs, own, strict=True)]
        for vertex, own in enumerate(ends)
        for signs in product((1, -1), repeat=len(own))
        if signs.count(-1) % 2 != (is_odd and vertex == 0)
    )
    return CNF(clauses, len(edges))


def multiplier_miter(bits: int) -> Formula:
    """That a times b is not b times a."""
    _require_room(12 * bits * bits, 100 * bits * bits)
    build = FormulaBuilder()
    a, b = ([build.variable(f"{name}{place}") for place in range(bits)] for name in "ab")
    pairs = zip(_multiplied(build, a, b), _multiplied(build, b, a), strict=True)
    return build.finish([build.gate(Kind.OR, [build.parity(pair) for pair in pairs])])


def _multiplied(build: FormulaBuilder, a: list[int], b: list[int]) -> list[int]:
    total = [FALSE] * (len(a) + len(b))
    for shift, factor in enumerate(b):
        carry = FALSE
        for place, bit in enumerate(a, shift):
            term = build.gate(Kind.AND, (bit, factor))
            differs = build.parity((total[place], term))
            total[place] = build.parity((differs, carry))
            carry = build.gate(Kind.ITE, (differs, carry, term))
        total[shift + len(a)] = carry
    return total
