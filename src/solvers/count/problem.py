"""What is to be counted, and which techniques may be used."""

from dataclasses import dataclass, field
from enum import IntEnum

from ...core.arrays import IntArray


class Role(IntEnum):
    # It only has to have some value that works.
    HIDDEN = 0
    COUNTED = 1
    # Counted, and never removed: it has weights, or its own count is wanted.
    KEPT = 2


@dataclass
class CountingProblem:
    literals: IntArray
    # By variable, from 1.
    roles: bytearray
    # A model of the clauses, as a byte for each variable. Preprocessing needs there to be one.
    model: bytes
    # When true, and when false.
    weights: dict[int, tuple[int, int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Techniques:
    backbone: bool = True
    equivalences: bool = True
    vivify: bool = True
    definitions: bool = True
    eliminate: bool = True
    decompose: bool = True
    # Also search in the order of the variables, which suits our own encodings.
    sweep: bool = False
    # Conflicts before learned clauses are first thinned out.
    reduce_interval: int = 2000
    # The work of the quick attempt's search.
    first_effort: int = 60_000_000
    cache_bytes: int = 400 << 20
