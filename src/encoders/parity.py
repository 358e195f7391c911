"""XOR constraints as clauses. Every helper is defined, so the number of models stays the same."""

from collections.abc import Sequence
from itertools import product

from .builder import ClauseBuilder

# A constraint of n literals takes 2 ** (n - 1) clauses, so a longer one is cut into pieces.
_WIDEST = 4


def add_xor(build: ClauseBuilder, literals: Sequence[int]) -> None:
    """An odd number of the literals is true."""
    piece: list[int] = []
    for place, literal in enumerate(literals):
        if len(piece) == _WIDEST - 1 and place < len(literals) - 1:
            partial_sum = build.fresh()
            _add_piece(build, [*piece, -partial_sum])
            piece = [partial_sum]
        piece.append(literal)
    _add_piece(build, piece)


def _add_piece(build: ClauseBuilder, literals: list[int]) -> None:
    for signs in product((1, -1), repeat=len(literals)):
        if signs.count(-1) % 2 == 0:
            build.add_clause([s * literal for s, literal in zip(signs, literals, strict=True)])
