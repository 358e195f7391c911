"""Random circuits, their meaning, and their text in each format."""

from functools import reduce
from itertools import product
from operator import xor
from typing import NamedTuple

GATES = {
    "AND": all,
    "OR": any,
    "NAND": lambda x: not all(x),
    "NOR": lambda x: not any(x),
    "XOR": lambda x: reduce(xor, x),
    "XNOR": lambda x: not reduce(xor, x),
    "NOT": lambda x: not x[0],
    "BUFF": lambda x: x[0],
}


class Net(NamedTuple):
    inputs: list
    # By name: its next value and its reset; and its kind and its operands.
    latches: dict
    gates: dict
    outputs: list
    constraints: tuple = ()

    def values(self, given):
        values = dict(given)
        for name, (kind, operands) in self.gates.items():
            values[name] = bool(GATES[kind]([values[x] for x in operands]))
        return values

    def rows(self):
        return [dict(zip(self.inputs, row, strict=True)) for row in _bits(len(self.inputs))]

    def table(self):
        return [[self.values(row)[name] for name in self.outputs] for row in self.rows()]

    def depth(self, frames):
        """By a breadth-first search of its states."""
        states = set(
            product(*([False, True] if r is None else [r] for _, r in self.latches.values()))
        )
        for step in range(frames + 1):
            runs = [
                self.values(row | dict(zip(self.latches, state, strict=True)))
                for state in states
                for row in self.rows()
            ]
            runs = [values for values in runs if all(values[c] for c in self.constraints)]
            if any(values[name] for values in runs for name in self.outputs):
                return step
            states = {tuple(values[n] for n, _ in self.latches.values()) for values in runs}
        return None


def _bits(count):
    return product([False, True], repeat=count)


def random_net(chance, inputs=5, gates=25, latches=0, outputs=3):
    names = [f"in{n}" for n in range(inputs)] + [f"q{n}" for n in range(latches)]
    made = {}
    for number in range(gates):
        kind = chance.choice(list(GATES))
        arity = 1 if kind in ("NOT", "BUFF") else chance.choice([2, 2, 2, 3, 7 - 4 * ("X" in kind)])
        made[f"g{number}"] = kind, chance.choices(names + names[-6:] * 2, k=arity)
        names.append(f"g{number}")
    stored = {
        f"q{n}": (chance.choice(names), chance.choice([False, False, True, None]))
        for n in range(latches)
    }
    return Net(names[:inputs], stored, made, names[-outputs:])


def as_bench(net, chance):
    gates = [f"{name} = {kind}({', '.join(x)})" for name, (kind, x) in net.gates.items()]
    gates += [f"{name} = DFF({next})" for name, (next, _) in net.latches.items()]
    ports = [*(f"INPUT({x})" for x in net.inputs), *(f"OUTPUT({x})" for x in net.outputs)]
    return "\n".join([*ports, *chance.sample(gates, len(gates)), ""]).encode()


def as_blif(net, chance):
    resets = {False: "0", True: "re clock 1", None: chance.choice(["", "2", "3"])}
    blocks = [f".latch {next} {name} {resets[r]}" for name, (next, r) in net.latches.items()]
    for name, (kind, operands) in net.gates.items():
        value = chance.random() < 0.5
        rows = [row for row in _bits(len(operands)) if bool(GATES[kind](row)) == value]
        cover = (f"{''.join(str(int(bit)) for bit in row)} {value:d}" for row in rows)
        blocks.append("\n".join([f".names {' '.join(operands)} \\\n {name}", *cover]))
    head = [".model m", f".inputs {' '.join(net.inputs)}", f".outputs {' '.join(net.outputs)}"]
    gates = blocks[len(net.latches) :]
    body = [*blocks[: len(net.latches)], *chance.sample(gates, len(gates))]
    return "\n".join([*head, *body, ".end", ""]).encode()


def as_aiger(net, chance, is_binary=False):
    literals = {name: 2 * n for n, name in enumerate([*net.inputs, *net.latches], 1)}
    first, ands = len(literals) + 1, []

    def both(a, b):
        ands.append((2 * (first + len(ands)), max(a, b), min(a, b)))
        return ands[-1][0]

    for name, (kind, operands) in net.gates.items():
        x = [literals[operand] for operand in chance.sample(operands, len(operands))]
        if "X" in kind:
            made = reduce(lambda a, b: both(both(a, b) ^ 1, both(a ^ 1, b ^ 1) ^ 1), x)
        else:
            made = reduce(both, [a ^ 1 for a in x]) ^ 1 if "OR" in kind else reduce(both, x)
        literals[name] = made ^ (kind in ("NAND", "NOR", "XNOR", "NOT"))
    counts = len(net.inputs), len(net.latches), len(net.outputs), len(ands), 0, len(net.constraints)
    lines = [f"a{'ai'[is_binary]}g {first - 1 + len(ands)} {' '.join(map(str, counts))}"]
    lines += [] if is_binary else [str(literals[name]) for name in net.inputs]
    for name, (next, reset) in net.latches.items():
        row = literals[name], literals[next], literals[name] if reset is None else int(reset)
        lines.append(" ".join(map(str, row[is_binary:])))
    lines += [str(literals[name]) for name in (*net.outputs, *net.constraints)]
    data = "\n".join([*lines, ""]).encode()
    if is_binary:
        data += b"".join(_packed(own - a) + _packed(a - b) for own, a, b in ands)
    else:
        data += b"".join(b"%d %d %d\n" % row for row in chance.sample(ands, len(ands)))
    for mark, names in ("i", net.inputs), ("l", net.latches), ("o", net.outputs):
        data += "".join(f"{mark}{n} {name}\n" for n, name in enumerate(names)).encode()
    return data + b"c\nany \xff text\n" * is_binary


def as_binary_aiger(net, chance):
    return as_aiger(net, chance, True)


def _packed(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _packed(number >> 7)


WRITERS = as_bench, as_blif, as_aiger, as_binary_aiger
