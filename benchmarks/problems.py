"""Problem against CPMpy, on its PySAT back end and on CP-SAT with one worker.

Each run is a process of its own, and is timed from the first variable to the answer.
"""

import argparse
import ast
import json
import math
import runpy
import sys
from pathlib import Path
from random import Random
from statistics import geometric_mean
from time import perf_counter
from typing import Any

from harness import main, measure, require, table

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "examples"
ROUTES = "cnfkit", "pysat", "ortools"


def rota(chance: Random) -> tuple:
    staff, shifts = [f"nurse{n}" for n in range(20)], ("early", "late", "night")
    wishes = [
        (name, day, chance.choice(shifts), chance.random() < 0.6, chance.randint(1, 5))
        for name in staff
        for day in chance.sample(range(28), 14)
    ]
    return staff, 28, {"early": 5, "late": 5, "night": 3}, 19, wishes


def killer_sudoku(chance: Random) -> tuple:
    rows, columns = (
        [3 * band + i for band in chance.sample(range(3), 3) for i in chance.sample(range(3), 3)]
        for _ in range(2)
    )
    digits = chance.sample(range(1, 10), 9)
    left = {
        (i, j): digits[(3 * r + r // 3 + c) % 9]
        for i, r in enumerate(rows)
        for j, c in enumerate(columns)
    }
    cages = []
    while left:
        cage = {min(left): left.pop(min(left))}
        for _ in range(chance.randint(2, 5)):
            near = [(i + a, j + b) for i, j in cage for a, b in ((0, 1), (1, 0), (0, -1))]
            if free := [
                place for place in near if place in left and left[place] not in cage.values()
            ]:
                place = chance.choice(free)
                cage[place] = left.pop(place)
        cages.append((sum(cage.values()), list(cage)))
    return (cages,)


def packages(chance: Random) -> tuple:
    """Each range holds one hidden version, or another at random."""
    latest = {f"p{n}": chance.randint(2, 12) for n in range(1000)}
    hidden = {name: chance.randint(1, last) for name, last in latest.items()}
    needs = []
    for number, (name, last) in enumerate(latest.items()):
        for other in sorted({f"p{int(number * chance.random() ** 2)}" for _ in range(3)} - {name}):
            for release in range(1, last + 1):
                held = (
                    hidden[other] if release == hidden[name] else chance.randint(1, latest[other])
                )
                needs.append(
                    (name, release, other, chance.randint(1, held), held + chance.randint(0, 8))
                )
    return latest, needs, chance.sample(list(latest)[500:], 40)


def job_shop(chance: Random) -> tuple:
    jobs = [[(m, chance.randint(1, 99)) for m in chance.sample(range(8), 8)] for _ in range(8)]
    return jobs, 1200


def bin_packing(chance: Random) -> tuple:
    return [chance.randint(20, 100) for _ in range(50)], 150, 26


DATA = {make.__name__: make for make in (rota, killer_sudoku, packages, job_shop, bin_packing)}


def solved(route: str, name: str, seed: int) -> tuple[float, Any]:
    data = DATA[name](Random(seed))
    if route == "cnfkit":
        model = runpy.run_path(str(EXAMPLES / f"{name}.py"))["model"]
        model(*data)  # Loads the library.
        start = perf_counter()
        best = model(*data)[0].solve()
        return perf_counter() - start, best.cost if best else "UNSAT"
    import cpmpy_models
    import ortools.sat.python.cp_model  # noqa: F401
    import pysat.examples.rc2  # noqa: F401

    start = perf_counter()
    m = getattr(cpmpy_models, name)(*data)[0]
    if route == "ortools":
        is_found = m.solve("ortools", num_workers=1)
    else:
        is_found = m.solve("rc2" if m.has_objective() else "pysat")
    cost = int(m.objective_value()) if is_found and m.has_objective() else None
    return perf_counter() - start, cost if is_found else "UNSAT"


def encoded(route: str, _: str, count: int) -> tuple[float, None]:
    """A quarter each of clauses, counts, differences and conditional sums."""
    chance, size = Random(0), count // 5
    if route == "cnfkit":
        from cnfkit import Problem

        start, p = perf_counter(), Problem()
        b, x, add = list(p.booleans("b", size)), list(p.integers("x", 0, 9, size)), p.add
    else:
        import cpmpy as cp

        start, p = perf_counter(), cp.Model()
        b, x, add = list(cp.boolvar(shape=size)), list(cp.intvar(0, 9, shape=size)), p.add
    for _ in range(count // 4):
        i, j, k, *others = chance.sample(range(size), 8)
        add(b[i] | ~b[j] | b[k])
        add(sum(b[n] for n in others) <= 2)
        add(x[i] <= x[j] + 3)
        add(b[k].implies(x[j] + 2 * x[k] <= 20))
    p.cnf() if route == "cnfkit" else cp.SolverLookup.get("pysat", p)
    return perf_counter() - start, None


def _timed(task: str, route: str, name: str, number: int, limit: float) -> tuple[float, Any]:
    run = measure([sys.executable, __file__, "--run", task, route, name, number], limit + 2)
    require(run.seconds == math.inf or not run.status, f"{route} failed on {name}")
    seconds, answer = json.loads(run.output) if run.output else (math.inf, "stopped")
    return min(seconds, limit), answer


def _statements(path: Path, name: str) -> int:
    [function] = (n for n in ast.parse(path.read_text()).body if getattr(n, "name", "") == name)
    return len({node.lineno for node in ast.walk(function) if isinstance(node, ast.stmt)})


def solving(arguments: argparse.Namespace) -> None:
    rows, seeds = [], range(arguments.seed, arguments.seed + arguments.runs)
    for name in arguments.models:
        runs = [
            [_timed("solved", r, name, s, arguments.limit) for r in arguments.routes] for s in seeds
        ]
        for answers in runs:
            require(len({a for _, a in answers} - {"stopped"}) <= 1, f"they disagree on {name}")
        lines = (
            _statements(EXAMPLES / f"{name}.py", "model"),
            _statements(HERE / "cpmpy_models.py", name),
        )
        rows.append(
            (
                name,
                *lines,
                *(geometric_mean(s for s, _ in route) for route in zip(*runs, strict=True)),
            )
        )
    rows.append(("geometric mean", "", "", *map(geometric_mean, list(zip(*rows, strict=True))[3:])))
    title = f"Seconds, over {len(seeds)} instances each; a time-out counts as {arguments.limit:g} s"
    table(title, ("", "lines", "CPMpy's lines", *arguments.routes), rows)


def encoding(arguments: argparse.Namespace) -> None:
    routes = [route for route in arguments.routes if route != "ortools"]
    rows = [(n, *(_timed("encoded", r, "", n, 300)[0] for r in routes)) for n in (10_000, 100_000)]
    table("Seconds to build and encode", ("constraints", *routes), rows)


if __name__ == "__main__" and sys.argv[1:2] == ["--run"]:
    print(
        json.dumps(
            {"solved": solved, "encoded": encoded}[sys.argv[2]](*sys.argv[3:5], int(sys.argv[5]))
        )
    )
elif __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="+", choices=DATA, default=list(DATA))
    parser.add_argument("--routes", nargs="+", choices=ROUTES, default=ROUTES)
    parser.add_argument("--seed", type=int, default=100, help="of the first instance")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--limit", type=float, default=20.0)
    main(parser, {"solving": solving, "encoding": encoding})
