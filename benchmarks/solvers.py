"""`auto` against MiniSat, CaDiCaL and Kissat, with every answer checked."""

import argparse
import math
import random
import sys
from collections import defaultdict
from pathlib import Path

import cnfkit
from harness import (
    CNFKIT,
    PEERS,
    Run,
    absolute,
    answers,
    log,
    main,
    measure,
    median_run,
    require,
    table,
)

LIMIT = 20.0
FAMILIES = "random", "structured", "application"
COMMANDS = {
    "cnfkit": [CNFKIT, "solve", "in.cnf"],
    "MiniSat": ["minisat", "-verb=0", "in.cnf", "out.txt"],
    "CaDiCaL": ["cadical", "-q", "in.cnf"],
    "Kissat": [*PEERS, "kissat", "in.cnf"],
}
# What Kissat's process may spend on starting and reading, which is not counted.
KISSAT_GRACE = 3.0

Runs = dict[str, list[Run]]


def shuffled(cnf: cnfkit.CNF, seed: int) -> cnfkit.CNF:
    """The variables renumbered, and the clauses and their literals in another order."""
    chance = random.Random(seed)
    images = [0, *chance.sample(range(1, cnf.num_vars + 1), cnf.num_vars)]
    clauses = [[images[x] if x > 0 else -images[-x] for x in clause] for clause in cnf]
    for items in (clauses, *clauses):
        chance.shuffle(items)
    return cnfkit.CNF(clauses, cnf.num_vars)


def checked_run(solver: str, cnf: cnfkit.CNF, verdict: str) -> Run:
    run = measure(COMMANDS[solver], LIMIT + KISSAT_GRACE * (solver == "Kissat"))
    if run.seconds == math.inf:
        return run
    answer = Path("out.txt") if solver == "MiniSat" else run.output
    require(cnfkit.decode(cnf, answer).status == verdict, f"a wrong verdict from {solver}")
    seconds = float(run.output.split()[1]) if solver == "Kissat" else run.seconds
    return run._replace(seconds=seconds if seconds <= LIMIT else math.inf, output="")


def start_up() -> tuple[Run, Run]:
    """Solving a tiny CNF, and a bare interpreter."""
    Path("tiny.cnf").write_text("p cnf 2 2\n1 2 0\n-1 0\n")
    # In turn, so that a slow spell of the machine falls on both.
    pairs = [
        (median_run([CNFKIT, "solve", "tiny.cnf"], 10, 1), measure([sys.executable, "-c", "pass"]))
        for _ in range(41)
    ]
    ours, bare = (sorted(runs)[len(runs) // 2] for runs in zip(*pairs, strict=True))
    return ours, bare


def race(arguments: argparse.Namespace) -> None:
    tiny, bare = start_up()
    runs: dict[str, Runs] = {family: defaultdict(list) for family in arguments.families}
    for name, verdict in answers(arguments.corpus / "cnf"):
        family = name.partition("/")[0]
        for seed in range(1, 1 + arguments.shuffles * (family in runs)):
            cnf = shuffled(cnfkit.read_cnf(arguments.corpus / "cnf" / name), seed)
            cnfkit.write_dimacs(cnf, "in.cnf")
            for solver in COMMANDS:
                runs[family][solver].append(checked_run(solver, cnf, verdict))
            log(name, seed, *(timed[-1].seconds for timed in runs[family].values()))

    rows = [_row(family, runs[family], arguments.shuffles) for family in runs]
    if "structured" in runs:
        rows.append(
            _row("structured, start-up aside", runs["structured"], arguments.shuffles, tiny)
        )
    header = "family", *COMMANDS, "÷ MiniSat", "÷ Kissat"
    table("PAR-2 seconds for each shuffle, and the runs that finished", header, rows)
    table(
        "Start-up",
        ("tiny CNF, s", "python -c pass, s", "ratio"),
        [(tiny.seconds, bare.seconds, tiny.seconds / bare.seconds)],
    )
    _report_memory(runs, tiny)
    if arguments.plot:
        _plot(runs, arguments.plot)


def _row(title: str, runs: Runs, shuffles: int, discount: Run | None = None) -> list[object]:
    scores, cells = {}, []
    for solver, timed in runs.items():
        waived = discount.seconds if discount and solver == "cnfkit" else 0.0
        times = [max(run.seconds - waived, 0) for run in timed if run.seconds < math.inf]
        scores[solver] = (sum(times) + 2 * LIMIT * (len(timed) - len(times))) / shuffles
        cells.append(f"{scores[solver]:.1f} ({len(times)}/{len(timed)})")
    return [title, *cells, *(scores["cnfkit"] / scores[peer] for peer in ("MiniSat", "Kissat"))]


def _report_memory(runs: dict[str, Runs], tiny: Run) -> None:
    pairs = [
        (ours.megabytes, theirs.megabytes)
        for family in runs.values()
        for ours, theirs in zip(family["cnfkit"], family["MiniSat"], strict=True)
        if ours.megabytes and theirs.megabytes
    ]
    worst = max((ours - tiny.megabytes) / theirs for ours, theirs in pairs)
    table(
        "Peak memory in MB, where both finished",
        ("cnfkit, most", "MiniSat, most", "interpreter", "worst (cnfkit − interpreter) ÷ MiniSat"),
        [(*map(max, zip(*pairs, strict=True)), tiny.megabytes, worst)],
    )


def _plot(runs: dict[str, Runs], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 3.6), layout="constrained")
    for axes, family in zip(
        figure.subplots(1, len(runs), sharey=True, squeeze=False)[0], runs, strict=True
    ):
        for solver, timed in runs[family].items():
            times = sorted(run.seconds for run in timed if run.seconds < math.inf)
            axes.plot(range(1, len(times) + 1), times, ".-", label=solver, markersize=3)
        axes.set(title=family, xlabel="runs finished", yscale="log", ylim=(0.005, LIMIT))
    figure.axes[0].set_ylabel("seconds for each run")
    figure.axes[0].legend(loc="lower right")
    figure.savefig(path, dpi=90)


def proofs(arguments: argparse.Namespace) -> None:
    """Solve each UNSAT file with a proof, and check that proof."""
    totals: dict[str, list[float]] = {family: [0, 0.0, 0.0] for family in (*FAMILIES, "all")}
    for name, verdict in answers(arguments.corpus / "cnf"):
        family = name.partition("/")[0]
        if verdict != "UNSAT" or family not in FAMILIES:
            continue
        cnfkit.write_dimacs(arguments.corpus / "cnf" / name, "in.cnf")
        solving = measure([CNFKIT, "solve", "in.cnf", "--proof", "proof"], 3 * LIMIT)
        if solving.seconds == math.inf:
            log(name, "was not solved")
            continue
        checking = measure([CNFKIT, "verify", "in.cnf", "--proof", "proof"])
        require((solving.status, checking.status) == (20, 0), f"no valid proof for {name}")
        log(name, solving.seconds, checking.seconds)
        for total in (totals[family], totals["all"]):
            total[:] = total[0] + 1, total[1] + solving.seconds, total[2] + checking.seconds
    rows = [(family, *total, total[2] / total[1]) for family, total in totals.items()]
    table("Proofs", ("family", "files", "solving, s", "checking, s", "ratio"), rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=absolute)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    parser.add_argument("--shuffles", type=int, default=3)
    parser.add_argument("--plot", type=absolute, help="write the cactus plot to this file")
    main(parser, {"race": race, "proofs": proofs})
