"""WCNF and OPB as people write them, by the optimum that each reading gives."""

import gzip
from decimal import Decimal

import pytest

import cnfkit
from support.running import run

OPB_HEAD = "* #variable= 3 #constraint= 1\n"


@pytest.mark.parametrize(
    ("text", "cost", "variables"),
    [
        ("c new\nh 1 2 0\n3 -1 0\n2 -2 0\n", 2, 2),
        ("3 -1 0\n2 1 0\n", 2, 1),
        ("p wcnf 4 3 9\n9 1 2 0\n3 -1 0\n2 -2 0\n", 2, 4),
        ("p wcnf 1 2 9\n10 1 0\n8 -1 0\n", 8, 1),
        ("p wcnf 1 2\n10 1 0\n80 -1 0\n", 10, 1),
        ("p wcnf 2 2 9\n9 1\n2 0 3 -1 0\n%\n0\n", 0, 2),
        ("p cnf 1 3\n1 0\n-1 0\n-1 0\n", 1, 1),
        ("2 1 2 0\n3 2 1 0\nh -1 0\nh -2 0\n", 5, 2),
        ("7 0\n0 0\n0 1 0\nh -1 0\n", 7, 1),
        ("4 1 -1 0\n5 2 2 0 c twice\nh -2 0\n", 5, 2),
        ("0.1 1 0\n0.2 2 0\n1e-3 3 0\nh -1 0\nh -2 0\nh -3 0\n", Decimal("0.301"), 3),
        ("0.5 1 0\n1.5 1 0\n2.50 -1 0\n", 2, 1),
        (f"{2**62} 1 0\n{2**62 - 1} 2 0\nh -1 0\nh -2 0\n", 2**63 - 1, 2),
        (f"p wcnf 1 2 {2**64 - 1}\n{2**64 - 1} 1 0\n{2**64 - 2} -1 0\n", 2**64 - 2, 1),
        ("h 0\n1 1 0\n", None, 0),
        (OPB_HEAD + "min: +2 x1 -3 x2 ;\n+1 x1 -1 x2 >= 0 ;\n", -1, 3),
        (OPB_HEAD + "min: +2*x1 +3*x2;\n+1*x1 +1*x2 >= +1;\n", 2, 3),
        ("max: 3 a +4 b[1,2] +5 c-d ;\n2 a +3 b[1,2] + 4 c-d <= 5;\n", 7, 3),
        ("min: 1 ~x1 +1 x1 +2 x1 -5 ~x2;\n+1 x2 +1 x2 +1 ~x2 = 2 ; * why\n", 1, 2),
        ("min: x1 + x2 + -2 x3 + 10;\n* between\nx1 - x3\n* within\n > 0;\n", 11, 3),
        ("min: 0.25 x1 +0.5 x2;\n0.5 x1 +0.75 x2 ≥ 0.6;\n", Decimal("0.5"), 2),
        (f"min: +1 x1 +1 x2;\n+{2**200} x1 +1 x2 >= {2**200 + 1};\n", 2, 2),
        ("min: ;\n+1 x10 >= 1;\n", 0, 1),
        ("min: +1 x1;\n>= 1;\n", None, 0),
    ],
)
def test_readings(write, text, cost, variables):
    best = cnfkit.optimize(text, check=True, certify=True, strict=True)
    assert (best.cost, type(best.cost), len(best.model or ())) == (cost, type(cost), variables)
    assert best.status == ("UNSAT" if cost is None else "OPTIMAL")
    assert best.checked and best.certified
    packed = gzip.compress(text.replace("\n", "\r\n").encode("utf-16"))
    assert cnfkit.optimize(write(packed, "in")).cost == cost


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("h 1 2 0\n3 -1", "2:1", "cut off"),
        ("h 1 2 0\n3", "2:1", "cut off"),
        ("p wcnf 2 3 9\n9 1 2 0\n3 -1", "3:1", "cut off"),
        ("h 1 2\n3 -1 0\n", "1:1", "no closing 0"),
        ("3 1 2\nh -1 0\n", "1:1", "no closing 0"),
        ("-3 1 0\nh 1 0\n", "1:1", "negative"),
        ("h 1 x 0\n", "1:5", "expected a literal"),
        ("h 1 0\nnan 1 0\n", "2:1", "expected a weight"),
        ("h 99999999999 0\n", "1", "past the limit"),
        ("p wcnf 2\n", "1:1", "the header must read"),
        ("p wcnf 1 1\n1 1 0\np wcnf 1 1\n", "3:1", "only once"),
        ("c cnfkit format 1\nc cnfkit wcnf 2\n1 1 0\n", "", "upgrade cnfkit"),
        (OPB_HEAD + "+1 x1 +1 x2 >= 1", "2:1", "cut off"),
        (OPB_HEAD + "+1 x1 +1", "2:1", "cut off"),
        (OPB_HEAD + "+1 x1 >= 1\n+1 x2 >= 1;", "3:1", "expected ';'"),
        (OPB_HEAD + "+1 x1 +2 >= 1;", "2:10", "expected a variable"),
        (OPB_HEAD + "+1,5 x1 >= 1;", "2:2", "no number"),
        ("min: +1 x1;\nmax: +1 x1;\n", "2:1", "second objective"),
        ("a & b\n", "1:1", "for 'solve'"),
    ],
)
def test_refusals(text, place, cause):
    done = run("optimize", "-", stdin=text)
    assert (done.status, done.out) == (2, "")
    assert done.err.startswith(f"error: <stdin>:{place}{':' * bool(place)} ") and cause in done.err


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("p wcnf 2 3 9\n9 1 2 0\n", "may be cut off"),
        ('c{\nc "ncls": 2,\nc}\nh 1 0\n', "may be cut off"),
        ("* #variable= 1 #constraint= 2\nmin: ;\n+1 x1 >= 1;\n", "may be cut off"),
        ("p wcnf 1 1 9\n9 2 0\n", "variable 2 occurs"),
        ("p wcnf 1 1 9\n3 1", "no closing 0"),
        ("", "no clauses"),
    ],
)
def test_doubts_are_warnings_unless_strict(text, doubt):
    done = run("optimize", "-", stdin=text)
    assert done.status == 30 and doubt in done.err
    assert run("optimize", "-", "--strict", stdin=text).status == 2


def test_plain_clauses_under_no_header_are_not_taken_for_weights(write):
    assert "ambiguous" in run("optimize", write("1 2 0\n", "in.cnf")).err
    assert run("optimize", "in.cnf", "--format", "dimacs").out.endswith(
        ("v 01\n", "v 10\n", "v 11\n")
    )


@pytest.mark.parametrize("command", ["solve", "count", "models", "explain", "tseitin"])
@pytest.mark.parametrize("text", ["h 1 0\n2 -1 0\n", "min: +1 x1;\n+1 x1 >= 0;\n"])
def test_other_commands_do_not_drop_costs(command, text):
    done = run(command, "-", stdin=text)
    assert (done.status, done.out) == (2, "") and "'optimize'" in done.err


def test_other_commands_take_constraints():
    text = OPB_HEAD + "+3 x1 +2 x2 >= 2 ;\n"
    assert (cnfkit.count(text), cnfkit.count(cnfkit.to_dimacs(text))) == (6, 6)
    assert {"x1": False, "x2": True, "x3": True} in cnfkit.models(text)
    assert cnfkit.solve("h 1 2 0\nh -1 0\n", check=True).model == {1: False, 2: True}
    clash = "+1 a +1 b +1 c >= 2;\n+1 d >= 0;\n+1 d >= 1;\n2 a +3 b\n +4 c <= 4 ;\n"
    assert [(s.index, s.line, s.text) for s in cnfkit.explain(clash)] == [
        (0, 1, "+1 a +1 b +1 c >= 2;"),
        (3, 4, "2 a +3 b\n +4 c <= 4 ;"),
    ]
