"""The `c p weight` lines of the Model Counting Competition, read exactly."""

from collections.abc import Iterable
from fractions import Fraction

from ..core.counting_scope import CountingScope
from ..core.text import shortened
from .numbers import NUMBER, exact_number
from .source import Source


def read_literal_weights(
    scope: CountingScope, source: Source, lines: Iterable[tuple[int, bytes]], num_vars: int
) -> None:
    """Each line with its offset. A literal that lacks a weight has 1 minus that of its negation."""
    given: dict[int, tuple[Fraction, int]] = {}
    at = 0
    try:
        for at, text in lines:
            literal, weight = _parsed(text.split(), num_vars)
            if given.setdefault(literal, (weight, at))[0] != weight:
                raise ValueError(f"the literal {literal} has another weight already")
        for literal, (weight, place) in given.items():
            at = place
            if -literal not in given and not 0 < weight < 1:
                raise ValueError(
                    f"the literal {-literal} needs a weight, since that of {literal} is not "
                    "between 0 and 1"
                )
            other = given[-literal][0] if -literal in given else 1 - weight
            scope.variable_weights[abs(literal)] = (
                (weight, other) if literal > 0 else (other, weight)
            )
    except ValueError as error:
        scope.weight_flaw = source.error_at_byte(at, f"{error}; --unweighted ignores the weights")
    scope.completed = sum(-literal not in given for literal in given)


def _parsed(words: list[bytes], num_vars: int) -> tuple[int, Fraction]:
    if len(words) < 2 or words[2:] not in ([], [b"0"]):
        raise ValueError("expected 'c p weight LITERAL WEIGHT 0'")
    shown = [shortened(word.decode(errors="replace")) for word in words]
    variable = words[0].removeprefix(b"-")
    if not (variable.isdigit() and len(variable) < 20 and 1 <= int(variable) <= num_vars):
        raise ValueError(f"a weight is for {shown[0]!r}, but the variables are 1 to {num_vars}")
    is_negative = words[1].startswith(b"-")
    parts = words[1][is_negative or words[1].startswith(b"+") :].split(b"/", 1)
    numbers = [Fraction(exact_number(part)) for part in parts if NUMBER.fullmatch(part)]
    if len(numbers) < len(parts) or 0 in numbers[1:]:
        raise ValueError(f"expected a weight such as 0.25, -3e-2 or 1/3, found {shown[1]!r}")
    weight = numbers[0] / numbers[1] if numbers[1:] else numbers[0]
    return int(words[0]), -weight if is_negative else weight
