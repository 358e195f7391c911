"""The benchmark harness: its shuffles keep the answer, and it takes no wrong one."""

import sys
from itertools import product
from random import Random

import pytest

import corpus
from race.answers import Answer, competition
from race.cnf import Cnf, Wcnf
from race.families import FAMILIES, cases
from race.graph import Graph
from race.judging import judged
from race.opb import Opb
from support.places import needs_program

SQUARE_WITH_CHORD = Graph(4, [[1, 2], [2, 3], [3, 4], [4, 1], [1, 3]], {2: 5})


def assignments(variables):
    return map(list, product(*((v, -v) for v in range(1, variables + 1))))


def rewritten(instance, seed, path):
    path.write_text("".join(instance.shuffled(Random(seed)).lines()))
    return type(instance).read(path)


@pytest.mark.parametrize("seed", range(10))
def test_a_shuffle_keeps_the_count_and_the_projected_count(seed, tmp_path):
    def counts(cnf):
        models = [model for model in assignments(cnf.variables) if cnf.satisfied(model)]
        return len(models), len({tuple(model[v - 1] for v in cnf.shown) for model in models})

    chance = Random(seed)
    drawn = (chance.sample(range(1, 8), 3) for _ in range(12))
    cnf = Cnf(8, [[chance.choice((v, -v)) for v in clause] for clause in drawn], [1, 2, 5], {})
    shuffled = rewritten(cnf, seed, tmp_path / "in.cnf")
    assert shuffled.clauses != cnf.clauses
    assert counts(shuffled) == counts(cnf)


def test_a_shuffle_flips_signs_and_a_weight_follows_its_literal(tmp_path):
    cnf = Cnf(20, [[v] for v in range(1, 21)], [], dict.fromkeys(range(1, 21), "0.25"))
    shuffled = rewritten(cnf, 1, tmp_path / "in.cnf")
    assert {literal > 0 for [literal] in shuffled.clauses} == {True, False}
    assert {literal for [literal] in shuffled.clauses} == shuffled.weights.keys()


@pytest.mark.parametrize(
    ("kind", "text", "costs"),
    [
        (Wcnf, "p wcnf 2 3 9\n9 1 2 0\n3 -1 0\n4 -2 0\n", [3, 4, 7]),
        (Opb, "min: +3*v1 -4*v2;\n+1 v1 +1 ~v2 >= +1;\n", [-1, 0, 3]),
    ],
)
def test_a_shuffle_keeps_every_cost(kind, text, costs, tmp_path):
    (path := tmp_path / "in").write_text(text)
    instance = kind.read(path)
    for copy in (instance, *(rewritten(instance, seed, path) for seed in range(5))):
        assert sorted(c for c in map(copy.cost, assignments(2)) if c is not None) == costs


@pytest.mark.parametrize(
    ("family", "expected", "right", "wrong"),
    [
        ("pace", 2, (2, [1, 3]), [(2, [2, 4]), (3, [1, 2, 3]), (2, [1, 2, 3]), ("UNSAT",)]),
        ("clique", 3, (3, [1, 2, 3]), [(3, [1, 2, 4]), (3, [1, 1, 3]), (2, [1, 2])]),
        ("weighted-clique", 7, (7, [1, 2, 3]), [(3, [1, 3, 4]), (7, [1, 2, 4])]),
        ("chromatic", 3, (3, [0, 1, 2, 1]), [(3, [0, 1, 0, 2]), (3, [0, 1, 2])]),
        ("dominating-set", 1, (1, [3]), [(1, [2]), (2, [2, 4])]),
        ("hamilton", "SAT", ("SAT", [1, 2, 3, 4]), [("SAT", [1, 3, 2, 4]), ("SAT", [1, 2, 3])]),
    ],
)
def test_wrong_graph_answers_are_rejected(family, expected, right, wrong):
    question, said = FAMILIES[family].question, [Answer(*answer) for answer in (right, *wrong)]
    # Where the table has no answer, the best checked solution stands in for it.
    for tabled in (expected, None):
        outcomes = ["solved", *["wrong"] * len(wrong)]
        assert judged(question, SQUARE_WITH_CHORD, tabled, said) == (outcomes, expected)


def test_wrong_models_verdicts_and_counts_are_rejected():
    cnf = Cnf(2, [[1, 2], [-1]], [], {})
    models = "-1 2", "1 2", "1 -1 2", ""
    said = [competition(f"s SATISFIABLE\nv {model} 0\n") for model in models] + [Answer("UNSAT")]
    assert (
        judged(FAMILIES["competition"].question, cnf, "SAT", said)[0] == ["solved"] + ["wrong"] * 4
    )
    counts = [Answer(10**30), Answer(10**30 + 1)]
    assert judged(FAMILIES["counting"].question, cnf, 10**30, counts)[0] == [
        "solved",
        "wrong",
    ]


@pytest.fixture
def tiny_corpus(tmp_path):
    (folder := tmp_path / "competition").mkdir()
    (folder / "a.cnf").write_text("p cnf 2 2\n1 2 0\n-1 0\n%\n0\n")
    (folder / "b.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    (folder / "answers.tsv").write_text("file\tanswer\na.cnf\tSAT\nb.cnf\tUNSAT\n")
    return tmp_path


def test_the_halves_share_the_files_out(tiny_corpus):
    assert [case.half for case in cases(tiny_corpus, "competition")] == ["even", "odd"]


@needs_program("time")
@pytest.mark.skipif(sys.platform != "linux", reason="the harness needs GNU time")
def test_a_wrong_answer_fails_the_run_only_if_it_is_ours(tiny_corpus, monkeypatch, capsys):
    (liar := tiny_corpus / "liar").write_text("#!/bin/sh\necho s UNSATISFIABLE\n")
    liar.chmod(0o755)
    words = [str(tiny_corpus), "--families", "competition", "--files", "a.cnf", "--peers"]
    corpus.main([*words, "kissat", "--release", str(liar)])
    printed = capsys.readouterr().out
    assert all(row in printed for row in ("cnfkit | 1/1 | 0", "Kissat | 1/1", "release | 0/1 | 1"))

    family = FAMILIES["competition"]
    lying = family._replace(ours=family.ours._replace(command=(str(liar),)))
    monkeypatch.setitem(FAMILIES, "competition", lying)
    with pytest.raises(SystemExit, match="wrong on a.cnf"):
        corpus.main([*words, "none"])
