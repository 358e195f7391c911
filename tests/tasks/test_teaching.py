import os
import pty
import select
import subprocess
import sys
import termios
from pathlib import Path
from xml.etree import ElementTree

import pytest

import cnfkit
from cnfkit.core.search_tree import MOST_NODES
from support.making import pigeonhole
from support.running import run

FORMULA = "3 4\nx0 | x1\nx0 | -x1\n-x0 | x2\n-x2 | -x1\n"
TYPED = FORMULA + "PRINT\nEVAL\n1 -1 1\nSAT\nEXIT\n"
PRINTED = "(x0 | x1) & (x0 | -x1) & (-x0 | x2) & (-x2 | -x1)\n"
OPENING = PRINTED + "The value of the Boolean expression is: Unknown\n"
ANSWERS = {
    "ENUM": OPENING + "The expression is SAT with one solution:\n1 0 1\nBye!\n",
    "DEDUCT": f"""{OPENING}Start deductive solver for:
{PRINTED}Make decision x0 = 0:
(x1) & (-x1) & (1) & (-x2 | -x1)
Unit propagate x1 = 1:
(1) & (0) & (1) & (-x2)
Unit propagate x2 = 0:
(1) & (0) & (1) & (1)
Reverse previous decision x0 = 1:
(1) & (1) & (x2) & (-x2 | -x1)
Unit propagate x2 = 1:
(1) & (1) & (1) & (-x1)
Unit propagate x1 = 0:
(1) & (1) & (1) & (1)
The expression is SAT!
Bye!
""",
}


@pytest.mark.parametrize("mode", ANSWERS)
def test_the_shell_through_a_pipe(mode):
    for typed in (TYPED, TYPED.replace("\n", "\r\n").encode("utf-8-sig"), TYPED.encode("utf-16")):
        assert run("shell", mode, stdin=typed) == (0, ANSWERS[mode], "")
    assert run("shell", mode, stdin="1 2\nx0\n-x0\nSAT\n").out.endswith(
        "The expression is unSAT!\n"
    )


def test_the_shell_answers_at_once_at_a_terminal():
    ours, theirs = pty.openpty()
    modes = termios.tcgetattr(theirs)
    modes[1] &= ~termios.OPOST
    modes[3] &= ~termios.ECHO
    termios.tcsetattr(theirs, termios.TCSANOW, modes)
    command = [sys.executable, "-m", "cnfkit", "shell", "DEDUCT"]
    child = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs)

    def exchange(typed, expected):
        os.write(ours, typed.encode())
        shown = b""
        while len(shown) < len(expected) and select.select([ours], [], [], 30)[0]:
            shown += os.read(ours, 4096)
        assert shown.decode() == expected

    try:
        exchange(FORMULA + "PRINT\n", PRINTED)
        exchange(TYPED.partition("PRINT\n")[2], ANSWERS["DEDUCT"].removeprefix(PRINTED))
        assert child.wait(30) == 0
    finally:
        child.kill()


@pytest.mark.parametrize("typed", ["", "3 4\nx0\n", FORMULA, FORMULA + "EVAL\n"])
def test_the_end_of_input_is_quiet(typed):
    assert run("shell", "ENUM", stdin=typed) == (0, "", "")


def test_the_shell_goes_on_after_a_bad_line():
    done = run("shell", "ENUM", stdin="two\n1 1\nx5\nx0\nJUMP\nEVAL\n1 1\nEVAL\n0\nSAT\nPRINT\n")
    assert [line.split(":")[2] for line in done.err.splitlines()] == ["1", "3", "5", "7"]
    assert done.out.startswith("The value of the Boolean expression is: False\n")
    assert done.out.endswith("1\n(x0)\n")


@pytest.mark.parametrize("solver", ["textbook", "deduce"])
def test_a_trace_ends_with_the_right_verdict(solver):
    for cnf in cnfkit.generate(32, seed=5, family="mixed"):
        lines = run("trace", "-", "--solver", solver, stdin=cnfkit.to_dimacs(cnf)).out.splitlines()
        assert [line for line in lines if line.endswith("SAT")] == [cnfkit.solve(cnf).status]


def test_a_huge_tree_is_cut_with_a_note(write):
    done = run("trace", write(cnfkit.to_dimacs(pigeonhole(5))), "--tree", "tree.dot")
    drawing = Path("tree.dot").read_text()
    assert drawing.count(" -> ") == MOST_NODES - 1
    assert f"the first {MOST_NODES} of" in drawing
    assert "The tree is cut" in done.err


def test_names_stay_text_in_pictures(write):
    names = {1: '$x"\\', 2: "<b>&$"}
    file = write(cnfkit.to_dimacs(cnfkit.CNF([[1, 2], [-1, -2]], names=names)))
    for picture in ("t.svg", "t.png", "t.dot"):
        assert run("trace", file, "--tree", picture).status == 0
    assert "!<b>&$" in "".join(ElementTree.parse("t.svg").getroot().itertext())
    assert "!<b>&amp;$" in Path("t.dot").read_text()
    assert Path("t.png").read_bytes().startswith(b"\x89PNG")
