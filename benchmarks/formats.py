"""Converting formulas and reading large files: speed against the peers, growth, and limits."""

import argparse
import gzip
import random
from array import array
from collections.abc import Callable
from itertools import combinations
from pathlib import Path

import cnfkit
from harness import BIN, CNFKIT, PEERS, main, measure, median_run, require, table


def random_tree(operators: int) -> str:
    """AND and OR over literals of 1,000 variables, split at random and fully bracketed."""
    chance, parts = random.Random(1), []
    waiting: list[int | str] = [operators]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            parts.append(item)
        elif item == 0:
            parts.append(f"{chance.choice(('', '!'))}x{chance.randrange(1000)}")
        else:
            left = chance.randrange(item)
            waiting += [")", item - 1 - left, chance.choice((" & ", " | ")), left, "("]
    return "".join(parts)


def random_dimacs(clauses: int) -> str:
    """Random 3-SAT, four clauses to a variable. The last two contradict, so nothing is searched."""
    chance, variables = random.Random(1), clauses // 4
    literals = array("i", bytes(16 * clauses))
    for place in range(3):
        drawn = (chance.randint(1, variables) * chance.choice((1, -1)) for _ in range(clauses))
        literals[place::4] = array("i", drawn)
    return cnfkit.to_dimacs(cnfkit.CNF.from_flat(literals + array("i", [1, 0, -1, 0])))


def random_edges(edges: int) -> str:
    chance = random.Random(1)
    return "".join(f"v{chance.randrange(edges)} v{chance.randrange(edges)}\n" for _ in range(edges))


def random_matrix(cells: int) -> str:
    chance, order = random.Random(1), round(cells**0.5)
    return "".join(" ".join(chance.choices("01", (99, 1), k=order)) + "\n" for _ in range(order))


def reading(function: str) -> list[object]:
    return [BIN / "python", "-c", f"import cnfkit; cnfkit.{function}('in.txt')"]


def tseitin(_: argparse.Namespace) -> None:
    rows = []
    for operators in (100_000, 1_000_000):
        Path("in.txt").write_text(random_tree(operators))
        ours = median_run([BIN / "tseitin", "in.txt"])
        peers = {"limboole -d": median_run([BIN / "limboole", "-d", "in.txt"]).seconds}
        if operators == 100_000:
            peers["PySAT Formula"] = float(measure([*PEERS, "formula", "in.txt"]).output.split()[1])
        rows += [
            (operators, ours.seconds, ours.megabytes, peer, seconds, seconds / ours.seconds)
            for peer, seconds in peers.items()
        ]
    table("tseitin", ("operators", "seconds", "MB", "peer", "its seconds", "speed-up"), rows)


def dimacs(_: argparse.Namespace) -> None:
    size = Path("in.txt").write_text(random_dimacs(4_150_000))
    ours = median_run(reading("read_cnf"))
    theirs = sorted(measure(["minisat", "-no-pre", "in.txt"]) for _ in range(3))[1]
    parsing = float(theirs.output.partition("Parse time:")[2].split()[0])
    rows = [
        ("read_cnf, whole process", ours.seconds, ours.megabytes),
        ("minisat -no-pre, its own parse time", parsing, theirs.megabytes),
        ("ratio", ours.seconds / parsing, ours.megabytes / theirs.megabytes),
    ]
    table(f"Reading {size / 1e6:.0f} MB of DIMACS", ("", "seconds", "MB"), rows)


def growth(_: argparse.Namespace) -> None:
    convert, cover = [CNFKIT, "tseitin", "in.txt"], [CNFKIT, "find", "vertex-cover", "in.txt"]
    inputs: dict[str, tuple[Callable[[int], str], int, list[object]]] = {
        "tseitin, operators in a random tree": (random_tree, 300_000, convert),
        "tseitin, nesting depth": (lambda n: "(a & !" * n + "b" + ")" * n, 100_000, convert),
        "read_cnf, clauses": (random_dimacs, 400_000, reading("read_cnf")),
        "find vertex-cover, edges in a list": (random_edges, 100_000, cover),
        "find vertex-cover, cells of a matrix": (random_matrix, 10**6, [*cover, "--timeout", 0]),
    }
    rows = []
    for title, (make, size, command) in inputs.items():
        runs = []
        for amount in (size, 10 * size):
            Path("in.txt").write_text(make(amount))
            runs.append(median_run(command, 3 if "--timeout" in command else 0))
        rows.append((title, size, *(figure for run in runs for figure in run[:2])))
    table("Growth", ("input", "1×", "seconds", "MB", "seconds at 10×", "MB at 10×"), rows)


def limits(_: argparse.Namespace) -> None:
    inputs = {
        "a header of 10¹² variables": b"p cnf 1000000000000 1\n1 0\n",
        "brackets 2,000,000 deep": b"(" * 2_000_000,
        "5 GiB of spaces in a gzip file": gzip.compress(b" " * 2**26) * 80,
    }
    rows = []
    for title, content in inputs.items():
        Path("in.txt").write_bytes(content)
        run = measure(["sh", "-c", '"$0" solve in.txt 2>&1', CNFKIT], capped=True)
        require(run.status == 2 and "past the limit" in run.output, f"{title} was not refused")
        rows.append((title, run.seconds, run.megabytes))
    table("Refusals under a 2 GB cap", ("input", "seconds", "MB"), rows)


def timeouts(_: argparse.Namespace) -> None:
    chance, order, timeout = random.Random(1), 3000, 2
    pairs = combinations(range(1, order + 1), 2)
    edges = [f"e {u} {v}\n" for u, v in pairs if chance.random() < 0.3]
    Path("in.col").write_text(f"p edge {order} {len(edges)}\n{''.join(edges)}")
    rows = []
    for problem in ("coloring", "clique"):
        run = median_run([CNFKIT, "find", problem, "in.col", "--timeout", timeout], 3)
        rows.append((f"find {problem}", run.seconds - timeout, run.megabytes))
    table(f"--timeout {timeout} on G({order}, 0.3)", ("command", "seconds late", "MB"), rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (tseitin, dimacs, growth, limits, timeouts)}
    main(argparse.ArgumentParser(description=__doc__), parts)
