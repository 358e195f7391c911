"""What a DIMACS file's comments say about counting its models."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .errors import InputError

if TYPE_CHECKING:
    from fractions import Fraction


@dataclass
class CountingScope:
    # The variables of `c p show` or `c ind`, by which alone models are told apart.
    projection: list[int] | None = None
    # What follows each `c p weight`, as it was written.
    weights: list[str] = field(default_factory=list)
    # By variable, when true and when false; and for how many one of those was left out.
    variable_weights: dict[int, tuple["Fraction", "Fraction"]] = field(default_factory=dict)
    completed: int = 0
    # A damaged comment matters only to a count, so it is not raised before one.
    flaw: InputError | None = None
    weight_flaw: InputError | None = None
