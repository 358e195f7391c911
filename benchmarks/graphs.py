"""Vertex cover and colouring: `find` against RC2, and the `clique` encoding against CardEnc."""

import argparse
import json
import math
from pathlib import Path
from statistics import geometric_mean

import cnfkit
from harness import CNFKIT, PEERS, Run, absolute, answers, log, main, measure, require, table

LIMIT = 10.0
COLOURING_LIMIT = 20.0
# What RC2's process may spend on starting and reading, which is not counted.
RC2_GRACE = 3.0
COUNTERS = "seqcounter", "cardnetwrk", "totalizer", "kmtotalizer"


def find(problem: str, path: Path, optimum: int, limit: float) -> Run:
    """Checks the answer with networkx's view of the graph."""
    run = measure([CNFKIT, "find", problem, path, "--json"], limit, capped=True)
    if run.status:
        return run._replace(seconds=math.inf)
    found, graph = json.loads(run.output), cnfkit.read_graph(path)
    if problem == "coloring":
        colours = found["solution"]
        size = len(set(colours.values()))
        is_valid = all(colours[u] != colours[v] for u, v in graph.edges)
    else:
        cover = set(found["solution"])
        size, is_valid = len(cover), all(u in cover or v in cover for u, v in graph.edges)
    require(is_valid and (found["status"], size) == ("OPTIMAL", optimum), f"wrong on {path.name}")
    return run


def pace(arguments: argparse.Namespace) -> None:
    ours, theirs = [], []
    for name, _, _, optimum, _ in answers(folder := arguments.corpus / "pace"):
        ours.append(find("vertex-cover", folder / name, int(optimum), LIMIT))
        peer = measure([*PEERS, "rc2", folder / name], LIMIT + RC2_GRACE, capped=True)
        _, seconds, cost = peer.output.split() if peer.status == 0 else ("c", "inf", optimum)
        require(cost == optimum, f"RC2 is wrong on {name}")
        theirs.append(peer._replace(seconds=float(seconds)))
        log(name, ours[-1].seconds, theirs[-1].seconds)
    rows = [("cnfkit find", *_summary(ours, LIMIT)), ("RC2", *_summary(theirs, LIMIT))]
    table(f"Minimum vertex cover of {len(ours)} graphs", ("", "optimal", "slowest, s", "MB"), rows)


def _summary(runs: list[Run], limit: float) -> tuple[int, float, float]:
    solved = [run for run in runs if run.seconds <= limit]
    seconds, megabytes = (max((run[column] for run in solved), default=0.0) for column in (0, 1))
    return len(solved), seconds, megabytes


def coloring(arguments: argparse.Namespace) -> None:
    folder = arguments.corpus / "coloring"
    runs = [
        find("coloring", folder / name, int(colours), COLOURING_LIMIT)
        for name, _, colours in answers(folder)
    ]
    rows = [_summary(runs, COLOURING_LIMIT)]
    table(f"Chromatic numbers of {len(runs)} graphs", ("optimal", "slowest, s", "MB"), rows)


def at_optimum(arguments: argparse.Namespace) -> None:
    written, refused = [], []
    for name, _, _, optimum, _ in answers(folder := arguments.corpus / "pace"):
        command = [CNFKIT, "encode", "vertex-cover", folder / name, "-k", optimum]
        run = measure(command, capped=True, keep=False)
        require(run.status in (0, 2), f"encode failed on {name}")
        (refused if run.status else written).append(run)
    rows = [("written", *_summary(written, math.inf)), ("refused", *_summary(refused, math.inf))]
    table("encode at the optimum", ("", "graphs", "slowest, s", "MB"), rows)


def encodings(arguments: argparse.Namespace) -> None:
    """MiniSat's time at one below the optimum. Making the DIMACS is not timed."""
    coloured, paced = arguments.corpus / "coloring", arguments.corpus / "pace"
    graphs = [(coloured / name, int(k)) for name, k, _ in answers(coloured) if k != "-"]
    graphs += [(paced / name, int(k)) for name, n, _, k, _ in answers(paced) if int(n) < 2000]
    times: dict[str, list[float]] = {name: [] for name in ("clique", *arguments.counters)}
    for path, optimum in graphs:
        for name, seconds in times.items():
            if name == "clique":
                made = measure([CNFKIT, "encode", "vertex-cover", path, "-k", optimum - 1])
            else:
                made = measure([*PEERS, "counter", path, optimum - 1, name])
            require(made.status == 0, f"{name} did not encode {path.name}")
            Path("in.cnf").write_text(made.output)
            run = measure(["minisat", "in.cnf"], LIMIT)
            require(run.seconds == math.inf or run.status == 20, f"{name} is SAT on {path.name}")
            seconds.append(run.seconds)
        log(path.name, *(seconds[-1] for seconds in times.values()))

    rows = []
    for name, seconds in times.items():
        pairs = zip(seconds, times["clique"], strict=True)
        gains = [min(theirs, LIMIT) / min(ours, LIMIT) for theirs, ours in pairs if theirs > 0.1]
        rows.append((name, sum(s <= LIMIT for s in seconds), len(gains), geometric_mean(gains)))
    header = "encoding", "refuted", "files over 0.1 s", "on those, clique is faster by"
    table(f"MiniSat on {len(graphs)} graphs; a time-out counts as {LIMIT:g} s", header, rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=absolute)
    parser.add_argument("--counters", nargs="+", default=COUNTERS, help="names in PySAT's EncType")
    main(parser, {"pace": pace, "coloring": coloring, "encode": at_optimum, "encodings": encodings})
