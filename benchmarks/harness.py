"""What the benchmarks share: timing a whole process, and printing tables."""

import argparse
import math
import os
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[object]
Part = Callable[[argparse.Namespace], None]

BIN = Path(sys.executable).parent
CNFKIT = BIN / "cnfkit"
PEERS = sys.executable, Path(__file__).with_name("peers.py")
MEMORY_CAP = 2 * 2**30


class Run(NamedTuple):
    # Infinite if the limit was passed.
    seconds: float
    megabytes: float
    status: int
    output: str


def measure(command: Command, limit: float = 600, capped: bool = False, keep: bool = True) -> Run:
    """GNU time reads the peak memory, since a child of this process would inherit our peak."""

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    with (
        tempfile.NamedTemporaryFile("r") as usage,
        tempfile.TemporaryFile("w+", errors="replace") as output,
    ):
        start = time.perf_counter()
        process = subprocess.Popen(
            ["time", "-f", "%M", "-o", usage.name, *map(str, command)],
            stdout=output,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            preexec_fn=cap if capped else None,
        )
        alarm = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        alarm.start()
        try:
            status = process.wait()
        except KeyboardInterrupt:
            # Ctrl-C does not reach a session of its own.
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            alarm.cancel()
        seconds = time.perf_counter() - start
        if status == -signal.SIGKILL:
            return Run(math.inf, 0, status, "")
        output.seek(0)
        return Run(seconds, int(usage.read().split()[-1]) / 1024, status, output.read(-keep))


def median_run(command: Command, status: int = 0, repeats: int = 3) -> Run:
    runs = sorted(measure(command, keep=False) for _ in range(repeats))
    require(all(run.status == status for run in runs), f"unexpected exit status from {command}")
    return runs[len(runs) // 2]


def require(holds: object, fault: str) -> None:
    if not holds:
        sys.exit(f"benchmark failed: {fault}")


def answers(folder: Path) -> list[list[str]]:
    """The rows of the folder's answers.tsv."""
    return [line.split("\t") for line in (folder / "answers.tsv").read_text().splitlines()[1:]]


def log(*words: object) -> None:
    print(*map(_shown, words), file=sys.stderr, flush=True)


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(_shown, row))} |", flush=True)


def _shown(cell: object) -> str:
    if isinstance(cell, float):
        if math.isnan(cell):
            return "-"
        return f"{cell:,.0f}" if cell >= 100 else f"{cell:.3g}"
    return f"{cell:,}" if isinstance(cell, int) else str(cell)


def main(parser: argparse.ArgumentParser, parts: Mapping[str, Part]) -> None:
    """Run the chosen parts, each in an empty working folder."""
    parser.add_argument("--only", action="append", choices=list(parts), help="run just this part")
    arguments = parser.parse_args()
    for program in ("time", "minisat"):
        require(shutil.which(program), f"install the Debian package '{program}'")
    for name in arguments.only or parts:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            parts[name](arguments)


def absolute(path: str) -> Path:
    return Path(path).resolve()
