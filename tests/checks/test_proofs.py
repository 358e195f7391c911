import random
from pathlib import Path

import pytest

import cnfkit
from cnfkit import CNF
from support import brute
from support.making import pigeonhole, random_3sat
from support.places import needs_program
from support.running import run, shell

ALL_FOUR = CNF([[1, 2], [1, -2], [-1, 2], [-1, -2]])
# Nothing here follows by unit propagation from a unit lemma alone.
ALL_EIGHT = CNF([[a, b, c] for a in (1, -1) for b in (2, -2) for c in (3, -3)])


@pytest.fixture
def reason(write):
    return lambda cnf, proof: cnfkit.verify(cnf, proof=write(proof, "proof")).reason


@pytest.mark.parametrize(
    ("cnf", "proof"),
    [
        (ALL_FOUR, "1 0\n0\n"),
        (ALL_FOUR, "1 0 0"),
        (ALL_FOUR, "c hello\r\nd 7 8 0\r\n1 1 0\r\nd 2 1 0\r\n0\r\n"),
        (ALL_FOUR, "1 0\n0\n".encode("utf-16")),
        (ALL_FOUR, b"a\2\0a\0"),
        (ALL_FOUR, b"d\x20\0a\2\0a\0"),
        (ALL_FOUR, "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"),
        (CNF([[1], []]), ""),
        # RAT on a fresh variable, with a huge number.
        (ALL_EIGHT, "2000000000 -1 0\n-2000000000 1 0\n2000000000 2 0\n2000000000 0\n2 0\n0\n"),
        (ALL_FOUR, "5 -3 1 0 0\n6 3 0 -5 1 2 0\n7 0 6 5 3 4 0\n"),
    ],
)
def test_valid_proofs(reason, cnf, proof):
    assert reason(cnf, proof) is None


@pytest.mark.parametrize(
    ("cnf", "proof", "why"),
    [
        (ALL_FOUR, "", "does not reach"),
        (ALL_FOUR, "1 0\n", "does not reach"),
        (ALL_FOUR, "1 0\n2", "cut off"),
        (ALL_FOUR, "1 0\n-", "cut off"),
        (ALL_FOUR, b"a\2\0a", "cut off"),
        (ALL_FOUR, b"a\2\0x\0", "starts no step"),
        (ALL_FOUR, "0\n", "step 1, the empty clause"),
        (ALL_FOUR, "1 d 0\n0\n", "cut off"),
        (ALL_FOUR, "d -1 2 0\n1 0\n0\n", "empty clause"),
        (CNF([[-1, 2], [-1, -2], [1, 3]]), "1 0\n0\n", "step 1 does not follow"),
        (ALL_FOUR, "5 0 0\n", "step 5 does not follow"),
        (ALL_FOUR, "5 1 0 0\n6 0 5 3 4 0\n", "step 5 does not follow"),
        (ALL_FOUR, "5 1 0 1 2 0\n5 d 3 0\n6 0 5 3 4 0\n", "step 6 does not follow"),
        (ALL_FOUR, "5 1 0 1 2 0\n5 0 5 3 4 0\n", "new, positive ID"),
        (ALL_FOUR, "5 1 0 1 2 0\n6 0", "cut off"),
        (ALL_FOUR, "5 -3 1 0 0\n6 3 0 0\n7 0 6 5 3 4 0\n", "step 6 does not follow"),
        # Deleting the reason for a unit must not make its negation RAT.
        (CNF([[1]]), "d 1 0\n-1 0\n0\n", "does not follow"),
    ],
)
def test_invalid_proofs(reason, cnf, proof, why):
    assert why in reason(cnf, proof)


def test_no_proof_refutes_a_satisfiable_formula(reason):
    chance = random.Random(1)

    def clause(most):
        return [
            chance.choice((1, -1)) * chance.randint(1, most) for _ in range(chance.randint(1, 3))
        ]

    accepted = 0
    for _ in range(3000):
        clauses = [clause(4) for _ in range(chance.randint(3, 12))]
        drat, lrat = [], []
        for number in range(len(clauses) + 1, len(clauses) + chance.randint(2, 7)):
            drat.append(["d", *chance.choice(clauses)] if chance.random() < 0.3 else clause(5))
            hints = [chance.choice((1, 1, 1, -1)) * chance.randrange(1, number) for _ in range(3)]
            lrat.append([number, *clause(5), 0, *hints])
        last = [99, 0, *(chance.randrange(1, number + 1) for _ in range(3))]
        for steps in ([*drat, []], [*lrat, last]):
            if reason(clauses, "".join(" ".join(map(str, [*s, 0])) + "\n" for s in steps)) is None:
                assert not brute.models_of(clauses, 4)
                accepted += 1
    assert accepted > 100


def test_a_real_proof_fails_if_cut_or_if_a_clause_is_missing(reason):
    cnf = pigeonhole(5)
    cnfkit.solve(cnf, proof="whole")
    proof = Path("whole").read_bytes()
    assert reason(cnf, proof) is None
    for length in range(0, len(proof) - 2, 97):
        assert reason(cnf, proof[:length].rstrip(b"d "))
    for missing in range(len(cnf)):
        assert reason([clause for number, clause in enumerate(cnf) if number != missing], proof)


@needs_program("cadical")
@pytest.mark.parametrize("flag", ["--binary", "--no-binary"])
def test_cadical_proofs(write, flag):
    for cnf in (pigeonhole(7), random_3sat(170, 1, 4.6), CNF([[1], [-1]]), CNF([[]]), ALL_FOUR):
        assert shell(f"cadical -q {flag} {write(cnfkit.to_dimacs(cnf))} proof").status == 20
        assert run("verify", "input.txt", "--proof", "proof")[:2] == (0, "s VERIFIED\n")
