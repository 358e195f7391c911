"""Collects DRAT steps from a compiled solver, and hands them on in batches."""

# The attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined"

import cython
from cython.cimports.cnfkit.core.buffers import to_array
from cython.cimports.cnfkit.solvers.literals import unpacked

from ..core.flat import MARKER
from .interface import ProofSink

DELETION = cython.declare(cython.int, MARKER)


class ProofLog:
    """Does nothing without a sink."""

    def __init__(self, sink: ProofSink | None) -> None:
        self.sink = sink

    def add(self, literals: cython.p_int, size: cython.int) -> cython.void:
        if self.sink is None:
            return
        for index in range(size):
            self.steps.push_back(unpacked(literals[index]))
        self.steps.push_back(0)
        if self.steps.size() >= 1 << 16:
            self.flush()

    def delete(self, literals: cython.p_int, size: cython.int) -> cython.void:
        if self.sink is not None:
            self.steps.push_back(DELETION)
            self.add(literals, size)

    def flush(self) -> cython.void:
        if self.sink is not None and not self.steps.empty():
            self.sink(to_array(self.steps))
            self.steps.clear()
