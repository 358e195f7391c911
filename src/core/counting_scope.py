"""What a DIMACS file says about counting its models."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .errors import InputError

if TYPE_CHECKING:
    from fractions import Fraction


@dataclass
class CountingScope:
    # The variables of `c p show` or `c ind`, by which alone models are told apart.
    projection: list[int] | None = None
    # The lines that give weights or a factor, as they were written.
    lines: list[str] = field(default_factory=list)
    is_weighted: bool = False
    # By variable, when true and when false; and for how many one of those was left out.
    variable_weights: dict[int, tuple["Fraction", "Fraction"]] = field(default_factory=dict)
    completed: int = 0
    # Whether a variable that has no weights weighs one half either way, as for Cachet, and not 1.
    halves_others: bool = False
    # What a preprocessor says that the count must be multiplied by.
    factor: "int | Fraction" = 1
    # A damaged comment matters only to a count, so it is not raised before one.
    flaw: InputError | None = None
    weight_flaw: InputError | None = None
    factor_flaw: InputError | None = None
