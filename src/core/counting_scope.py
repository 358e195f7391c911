"""What a DIMACS file's comments say about counting its models."""

from dataclasses import dataclass, field

from .errors import InputError


@dataclass
class CountingScope:
    # The variables of `c p show` or `c ind`, by which alone models are told apart.
    projection: list[int] | None = None
    # What follows each `c p weight`, as it was written.
    weights: list[str] = field(default_factory=list)
    # A damaged comment matters only to a count, so it is not raised before one.
    flaw: InputError | None = None
