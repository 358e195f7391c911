"""Sequences of labels that make a string only when it is asked for."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ...core.arrays import IntArray

_BATCH = 1 << 12


class _Labels(Sequence[Any]):
    @abstractmethod
    def _label(self, vertex: int) -> str: ...

    def __getitem__(self, index: Any) -> Any:
        picked = range(len(self))[index]
        return list(map(self._label, picked)) if isinstance(picked, range) else self._label(picked)


@dataclass(frozen=True)
class Packed(_Labels):
    """The scanner's words, which take a fifth of the memory of as many strings."""

    words: bytes
    # Where each word starts, and then where the last one ends.
    offsets: IntArray

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[str]:
        for first in range(0, len(self), _BATCH):
            start, end = self.offsets[first], self.offsets[min(first + _BATCH, len(self))]
            yield from self.words[start : end - 1].decode().split("\0")

    def __getitem__(self, index: Any) -> Any:
        # An answer may look up a million of them.
        if type(index) is int and index >= 0:
            return self.words[self.offsets[index] : self.offsets[index + 1] - 1].decode()
        return super().__getitem__(index)

    def _label(self, vertex: int) -> str:
        return self[vertex]


@dataclass(frozen=True)
class Sides(_Labels):
    """Two sides that are each numbered from 1, as L1, L2, ... and then R1, R2, ..."""

    left: Sequence[Any]
    right: Sequence[Any]

    def __len__(self) -> int:
        return len(self.left) + len(self.right)

    def _label(self, vertex: int) -> str:
        beyond = vertex - len(self.left)
        return f"L{self.left[vertex]}" if beyond < 0 else f"R{self.right[beyond]}"


@dataclass(frozen=True)
class PartlyNamed(_Labels):
    """A vertex without a name goes by its number, from 1."""

    order: int
    names: dict[int, str]

    def __len__(self) -> int:
        return self.order

    def _label(self, vertex: int) -> str:
        return self.names.get(vertex, str(vertex + 1))
