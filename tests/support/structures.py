"""Random formulas of the shapes that the inprocessing techniques look for."""

from itertools import combinations, count, product

from cnfkit import CNF


def random_clause(chance, num_vars, widths=(2, 3, 3, 3, 3, 3, 4, 5)):
    return [
        chance.choice((1, -1)) * chance.randint(1, num_vars) for _ in range(chance.choice(widths))
    ]


def parity(literals, is_odd):
    signs = product((1, -1), repeat=len(literals))
    return [
        [sign * literal for sign, literal in zip(row, literals, strict=True)]
        for row in signs
        if row.count(-1) % 2 != is_odd
    ]


def random_clauses(chance, num_vars):
    clauses = []
    for _ in range(chance.randint(0, chance.choice([1, 2, 4]) * num_vars)):
        a, b, c = random_clause(chance, num_vars, [3])
        clauses += chance.choices(
            [
                [random_clause(chance, num_vars)],
                [[-a, b], [-a, c], [a, -b, -c]],
                parity([a, b, c], True),
                [[a, -b], [b, -a]],
                [[a]],
            ],
            [40, 4, 2, 1, 0.3],
        )[0]
    return clauses


class Circuit:
    def __init__(self, inputs):
        self.top, self.clauses = inputs, []

    def gate(self, kind, a, b, c=None):
        g = self.top = self.top + 1
        self.clauses += {
            "and": lambda: [[-g, a], [-g, b], [g, -a, -b]],
            "same": lambda: [[-g, a], [g, -a]],
            "xor": lambda: parity([g, a, b], False),
            "xor3": lambda: parity([g, a, b, c], False),
            "and3": lambda: [[-g, a], [-g, b], [-g, c], [g, -a, -b, -c]],
            "ite": lambda: [[-g, -c, a], [-g, c, b], [g, -c, -a], [g, c, -b]],
            "most": lambda: [
                [-s * g, s * x, s * y] for x, y in combinations((a, b, c), 2) for s in (1, -1)
            ],
        }[kind]()
        return g

    def rebuilt(self, kind, a, b, c=None):
        """The same function from AND gates alone."""
        if kind == "xor":
            kind, a, b, c = "ite", -a, a, b
        if kind == "ite":
            return -self.gate("and", -self.gate("and", c, a), -self.gate("and", -c, b))
        if kind == "and3":
            return self.gate("and", self.gate("and", c, a), b)
        return self.gate(kind, a, b, c)

    def differ(self, left, right):
        self.clauses.append([self.gate("xor", a, b) for a, b in zip(left, right, strict=True)])
        return CNF(self.clauses)


KINDS = "and", "same", "xor", "ite", "and", "xor", "ite", "xor3", "and3", "most"


def gated(chance):
    """Random clauses over the wires of a circuit."""
    circuit = Circuit(chance.randint(8, 40))
    for _ in range(chance.randint(0, 40)):
        circuit.gate(chance.choice(KINDS), *random_clause(chance, circuit.top, [3]))
    widths = chance.choice([(3,), (3, 3, 4), (2, 3, 3, 3, 4, 5)])
    extra = max(int(4.3 * circuit.top - 1.3 * len(circuit.clauses)), 5)
    return CNF(circuit.clauses + [random_clause(chance, circuit.top, widths) for _ in range(extra)])


def miter(chance):
    """Two builds of one circuit. Now and then the second has a fault."""
    inputs, size = chance.randint(6, 14), chance.randint(10, 60)
    circuit, rebuilds = Circuit(inputs), chance.choice((0, 0.3, 1))
    left, right = list(range(inputs + 1)), list(range(inputs + 1))
    for _ in range(size):
        kind, picks = chance.choice(KINDS), random_clause(chance, len(left) - 1, [3])
        left.append(circuit.gate(kind, *(left[p] if p > 0 else -left[-p] for p in picks)))
        if chance.random() < 0.5 / size:
            picks[0] *= -1
        build = circuit.rebuilt if chance.random() < rebuilds else circuit.gate
        right.append(build(kind, *(right[p] if p > 0 else -right[-p] for p in picks)))
    return circuit.differ(left[-6:], right[-6:])


def multiplier_miter(bits, rebuilds):
    circuit = Circuit(2 * bits)

    def multiply(gate):
        columns = [[] for _ in range(2 * bits + 1)]
        for i, j in product(range(bits), repeat=2):
            columns[i + j].append(gate("and", 1 + i, 1 + bits + j))
        for place, column in enumerate(columns[:-1]):
            while len(column) > 1:
                a, b = column.pop(0), column.pop(0)
                total, carry = gate("xor", a, b), gate("and", a, b)
                if column:
                    c = column.pop(0)
                    total, carry = gate("xor", total, c), gate("ite", c, a, total)
                column.append(total)
                columns[place + 1].append(carry)
        return [column[0] for column in columns[:-1]]

    left = multiply(circuit.gate)
    return circuit.differ(left, multiply(circuit.rebuilt if rebuilds else circuit.gate))


def equations(chance):
    num_vars = chance.randint(10, 32)
    clauses = [random_clause(chance, num_vars) for _ in range(chance.choice((0, 2, num_vars)))]
    for _ in range(num_vars + chance.randint(-6, 2)):
        scope = chance.sample(range(1, num_vars + 1), chance.choice((2, 3, 3, 3, 4, 5)))
        clauses += parity(scope, chance.getrandbits(1))
    return CNF(clauses)


def tseitin_parity(graph):
    """One vertex has odd degree, which cannot be."""
    numbers = {frozenset(edge): number for number, edge in enumerate(graph.edges, 1)}
    scopes = [[numbers[frozenset(edge)] for edge in graph.edges(vertex)] for vertex in graph]
    return CNF([c for place, scope in enumerate(scopes) for c in parity(scope, place == 0)])


def at_most(literals, bound, fresh=None):
    if fresh is None or bound != 1:
        return [[-literal for literal in group] for group in combinations(literals, bound + 1)]
    clauses, before = [], None
    for literal in literals:
        seen = next(fresh)
        clauses += [[-literal, seen]] + ([[-before, seen], [-before, -literal]] if before else [])
        before = seen
    return clauses


def placement(chance):
    """Pigeons that need some holes, and holes with room for some. About half can be placed."""
    holes, room, need = chance.randint(3, 6), chance.choice((1, 1, 2)), chance.choice((1, 1, 2))
    pigeons = min(holes * room // need + chance.randint(0, 1), 8)
    numbers = count(1)
    sits = [
        {hole: next(numbers) for hole in range(holes) if hole < need or chance.random() < 0.85}
        for _ in range(pigeons)
    ]
    clauses = [list(c) for row in sits for c in combinations(row.values(), len(row) - need + 1)]
    for hole in range(holes):
        column = [row[hole] for row in sits if hole in row]
        clauses += at_most(column, room, chance.choice((None, numbers)))
    for row in sits[: chance.choice((0, pigeons))]:
        clauses += at_most(list(row.values()), need)
    for _ in range(min(chance.choice((0, 0, 1, 3)), len(clauses) - 1)):
        clauses.pop(chance.randrange(len(clauses)))
    return CNF(clauses)


def products(chance):
    """Each of some literals with each of some remainders, among random clauses."""
    num_vars = chance.randint(60, 90)
    clauses = [random_clause(chance, num_vars, [3]) for _ in range(int(3.7 * num_vars))]
    for _ in range(chance.randint(1, 3)):
        literals = random_clause(chance, num_vars, [5, 6, 7])
        remainders = [random_clause(chance, num_vars, [1, 2, 2, 3]) for _ in range(7)]
        clauses += [[literal, *rest] for literal in literals for rest in remainders]
    return CNF(clauses)


def mutilated_chessboard(side):
    squares = set(product(range(side), repeat=2)) - {(0, 0), (side - 1, side - 1)}
    dominoes = [
        {(x, y), other}
        for x, y in sorted(squares)
        for other in ((x + 1, y), (x, y + 1))
        if other in squares
    ]
    covers = [[n for n, domino in enumerate(dominoes, 1) if s in domino] for s in sorted(squares)]
    return CNF(covers + [clause for cover in covers for clause in at_most(cover, 1)])


def scrambled(cnf, chance):
    names = [
        0,
        *(chance.choice((v, -v)) for v in chance.sample(range(1, cnf.num_vars + 1), cnf.num_vars)),
    ]
    clauses = [[names[x] if x > 0 else -names[-x] for x in chance.sample(c, len(c))] for c in cnf]
    return CNF(chance.sample(clauses, len(clauses)), cnf.num_vars)


def structured(chance):
    cnf = chance.choice([gated, gated, gated, miter, equations, placement, products])(chance)
    return scrambled(cnf, chance) if chance.random() < 0.5 else cnf
