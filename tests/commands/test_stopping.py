"""Time limits and signals, in every phase. A phase that is never left would hang its test."""

import json
import os
import pty
import select
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import cnfkit
from cnfkit.core import budget
from cnfkit.tasks import loading
from support.making import hard_formula
from support.running import interrupt, run, wait_until

HARD = cnfkit.to_dimacs(hard_formula())
ENDLESS = "sh -c 'echo $0 > started; sleep 600 & sleep 600' {}"


@pytest.fixture
def stuck_reader(monkeypatch):
    def read(*_):
        while True:
            budget.checkpoint()

    monkeypatch.setattr(budget, "GRACE_SECONDS", 0)
    monkeypatch.setattr(loading, "read_formula", read)
    monkeypatch.setattr("cnfkit.formats.graphs.detect.read_graph", read)


@pytest.mark.parametrize(
    ("command", "status", "empty"),
    [
        ("solve in", 0, "model"),
        ("optimize in --format wcnf", 0, "cost"),
        ("find clique in", 3, "solution"),
        ("count in", 3, "count"),
        ("models in", 3, "complete"),
        ("explain in", 3, "conflict"),
        ("equiv in in", 3, "equivalent"),
        ("verify in --proof in", 3, "verified"),
        ("decode in in", 3, "model"),
    ],
)
def test_a_command_stopped_while_reading_prints_its_json(
    stuck_reader, write, command, status, empty
):
    write("a", "in")
    done = run(*command.split(), "--timeout", 0, "--json")
    assert (done.status, done.json()["status"]) == (status, "UNKNOWN")
    assert not done.json()[empty]


@pytest.mark.parametrize("command", ["tseitin in", "encode clique in -k 1", "trace in"])
def test_a_stopped_conversion_writes_no_file(stuck_reader, write, command):
    write("a", "in")
    assert run(*command.split(), "--timeout", 0, "-o", "out").status == 3
    assert os.listdir() == ["in"]


def test_the_library_obeys_its_limit_while_reading(stuck_reader, write):
    assert cnfkit.solve("a", timeout=0).status == "UNKNOWN"
    assert cnfkit.find("clique", write("a b"), timeout=0).status == "UNKNOWN"
    for ask in (cnfkit.count, cnfkit.models, cnfkit.explain):
        with pytest.raises(cnfkit.TimeLimitError):
            ask("a", timeout=0)


@pytest.mark.slow
def test_input_that_never_comes_is_not_waited_for_and_shows_progress(write):
    os.mkfifo("pipe")
    ours, theirs = pty.openpty()
    done = subprocess.run(
        [sys.executable, "-m", "cnfkit", "solve", "pipe", "--timeout", "0.8"],
        stdout=subprocess.PIPE,
        stderr=theirs,
        env={**os.environ, "TERM": "xterm"},
        timeout=60,
    )
    assert done.stdout.endswith(b"s UNKNOWN\n")
    assert select.select([ours], [], [], 0)[0]
    assert b"reading" in os.read(ours, 65536)


def test_the_lrat_check_polls_even_if_the_clauses_stay_few(write):
    steps = (f"{n} 1 0 1 0\n{n} d {n} 0\n" for n in range(2, 60_000))
    with pytest.raises(cnfkit.TimeLimitError):
        cnfkit.verify([[1]], proof=write("".join(steps)), timeout=0)


@pytest.mark.parametrize(
    ("by", "flags"),
    [
        (signal.SIGTERM, []),
        (signal.SIGXCPU, ["--solver", "minisat"]),
        (signal.SIGTERM, ["--jobs", 2]),
        (signal.SIGINT, ["--proof", "p.drat"]),
    ],
)
@pytest.mark.slow
def test_each_signal_gives_unknown_and_leaves_no_file(write, by, flags):
    done = interrupt("solve", write(HARD), *flags, by=by)
    assert (done.status, done.out.splitlines()[-1]) == (0, "s UNKNOWN")
    assert "Traceback" not in done.err
    assert os.listdir() == ["input.txt"]


@pytest.mark.parametrize("flags", [["--jobs", 2], ["--solver", "kissat"]])
@pytest.mark.slow
def test_no_worker_outlives_a_killed_parent(write, flags):
    assert interrupt("solve", write(HARD), *flags, by=signal.SIGKILL).status == -signal.SIGKILL


def has_started():
    return os.path.exists("started") and Path("started").read_text().endswith("\n")


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.slow
def test_no_external_solver_or_its_file_outlives_a_killed_parent(write, jobs):
    def is_settled():
        time.sleep(0.1)
        return has_started()

    arguments = "crosscheck", write("p cnf 1 0\n"), "--external", ENDLESS, "--jobs", jobs
    interrupt(*arguments, when=is_settled, by=signal.SIGKILL)
    wait_until(lambda: not Path(Path("started").read_text().strip()).parent.exists(), 10)


@pytest.mark.slow
def test_fuzz_interrupted_while_shrinking_reports_the_fault_with_status_130(write):
    solver = "sh -c 'test -e once && echo > started && sleep 600; echo > once; exit 3'"
    done = interrupt("fuzz", "--external", solver, "--json", when=has_started)
    report = json.loads(done.out)
    assert (done.status, report["interrupted"], len(report["failures"])) == (130, True, 1)
