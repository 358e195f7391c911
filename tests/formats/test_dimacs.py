import gzip
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cnfkit
from cnfkit import CNF
from support.making import cnfs
from support.running import run


@given(cnfs(), st.none() | st.lists(st.text(), unique=True, max_size=6))
@pytest.mark.slow
def test_round_trip(cnf, names):
    cnf = CNF(cnf, cnf.num_vars, None if names is None else dict(enumerate(names, 1)))
    assert cnfkit.tseitin(cnfkit.to_dimacs(cnf)) == cnf


@given(st.lists(st.text(), unique=True, min_size=2, max_size=12))
@pytest.mark.slow
def test_any_label_survives_encoding_and_decoding(labels):
    text = cnfkit.to_dimacs(cnfkit.encode("vertex-cover", nx.star_graph(labels), 1))
    assert text.isascii()
    answer = cnfkit.decode(text, cnfkit.solve(text))
    assert answer.solution == labels[:1] or len(labels) == 2


def test_comments_stand_anywhere():
    text = (
        "c "
        + "x" * 100_000
        + "\np cnf 3 2\nc\n1 2 c half a clause\ncomment\n3 0 c done\n-1 0\nc end"
    )
    assert list(cnfkit.tseitin(text)) == [(1, 2, 3), (-1,)]


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("1 2 0\n", "no 'p cnf' header"),
        ("p cnf 2 2\n1 2 0\n", "declares 2 clauses"),
        ("p cnf 1 1\n1 2 0\n", "variable 2 occurs"),
        ("p cnf 2 1\n1 2", "no closing 0"),
    ],
)
def test_a_warning_is_an_error_when_strict(text, remark):
    lenient, strict = run("solve", "-", stdin=text), run("solve", "-", "--strict", stdin=text)
    assert (lenient.status, strict.status) == (10, 2)
    assert remark in lenient.err
    assert remark in strict.err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p cnf 2 1\n1 2x 0\n", ":2:3: expected a literal or 0, found '2x'"),
        ("p cnf 2 1\n1 - 2 0\n", ":2:3: expected a literal"),
        ("p cnf 2 2\n1 0\n% note\n-1 0\n", ":3:1: expected a literal"),
        ("p cnf 2 1\na 1 0\n1 2 0\n", "quantifier lines"),
        ("p cnf two 1\n1 0\n", "the header must read"),
        ("p cnf 1 1\n1 0\np cnf 1 2\n", "only once"),
        ("p edge 2 1\ne 1 2\n", "this is a graph"),
        ("2 2\n1 0\n-1 0\n", "put 'p cnf' before them"),
        ("", "it is empty"),
        (b"p cnf 1 1\n1 0\n\0\n-1 0", "binary data"),
        (gzip.compress(b"p cnf 1 1\n1 0\n", mtime=0)[:-6], "damaged or cut off"),
        ("c cnfkit format 2\np cnf 0 0\n", "upgrade cnfkit"),
        (
            'c cnfkit format 1\nc cnfkit var 1 "a\np cnf 1 0\n',
            ":2:14: this cnfkit comment is damaged",
        ),
        ('c cnfkit format 1\nc cnfkit var 1 "a"\np cnf 1 0\n', "incomplete"),
    ],
)
def test_errors_name_place_and_cause(content, message):
    done = run("solve", "-", stdin=content)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_variables_that_the_user_adds_are_theirs():
    text = cnfkit.to_dimacs("(a & b) | c") + "5 -1 0\n"
    with pytest.warns(cnfkit.InputWarning):
        assert list(cnfkit.solve(text).model) == ["a", "b", "c", "5"]


@pytest.mark.parametrize(
    ("name", "count", "decoded"),
    [
        ("formula", 5, None),
        ("vertex-cover", 1, ['b "c"\n']),
        ("coloring", 1, {"é": 2, 'b "c"\n': 1, "[d]": 2}),
        ("hamiltonian-cycle", 2, ["0", "1", "2"]),
    ],
)
def test_files_of_format_1_still_open(name, count, decoded):
    """Users keep such files, so these are never written again."""
    path = Path(__file__).with_name("format-1") / f"{name}.cnf"
    assert cnfkit.count(path) == count
    if decoded:
        solution = cnfkit.decode(path, cnfkit.solve(path)).solution
        assert solution == decoded or sorted(solution) == decoded
