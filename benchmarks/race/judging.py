"""Which of the answers to one instance are right."""

from collections import Counter
from fractions import Fraction

from .answers import Answer, Value
from .families import Instance, Question

SOLVED, WRONG, TIMEOUT, FAILED = "solved", "wrong", "timeout", "failed"
# Weighted counts are published rounded, and Ganak gives them as doubles.
TOLERANCE = Fraction(1, 10**9)


def agree(one: Value | None, other: Value | None) -> bool:
    if isinstance(one, Fraction) and isinstance(other, Fraction):
        return abs(one - other) <= TOLERANCE * abs(other)
    return one == other


def judged(
    question: Question, instance: Instance | None, expected: Value | None, said: list[Answer]
) -> tuple[list[str], Value | None]:
    """The outcome of each answer, and the value that they were held to.

    A checked solution outranks the table, some of whose values are only the best known. With
    neither, the commonest answer stands, and of equally common ones the last: ours comes first.
    """
    worths = [
        question.worth(instance, answer.solution or [])
        if question.worth and answer.value != "UNSAT"
        else answer.value
        for answer in said
    ]
    shown = [worth for worth in worths if question.worth and worth not in (None, "UNSAT")]
    if shown:
        truth = question.best(shown + [expected] * isinstance(expected, type(shown[0])))
    elif expected is None and any(worth is not None for worth in worths):
        truth = Counter(w for w in reversed(worths) if w is not None).most_common(1)[0][0]
    else:
        truth = expected

    def outcome(answer: Answer, worth: Value | None) -> str:
        if answer.value == "SAT" and isinstance(worth, int):
            return FAILED  # A solution, not proved best.
        return SOLVED if worth == answer.value and agree(worth, truth) else WRONG

    return list(map(outcome, said, worths)), truth
