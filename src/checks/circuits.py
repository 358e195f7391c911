"""Simulates a circuit as it was read."""

from collections.abc import Callable, Iterator, Mapping

from ..core.circuit import Circuit, Trace
from .models import node_values


def simulated(circuit: Circuit, values: Mapping[str, bool]) -> Callable[[int], bool]:
    """Given the inputs and the latches, the value of any reference."""
    by_node = node_values(circuit.gates, values)
    return lambda reference: by_node[abs(reference)] == (1 if reference > 0 else -1)


def replayed(circuit: Circuit, trace: Trace) -> Iterator[list[str]]:
    """At each step, the properties that are true. It ends where the trace breaks a rule."""
    state = trace.initial
    if any(latch.reset not in (None, state[name]) for name, latch in circuit.latches.items()):
        return
    for inputs in trace.steps:
        value = simulated(circuit, inputs | state)
        if not all(map(value, circuit.constraints.values())):
            return
        yield [name for name, reference in circuit.properties.items() if value(reference)]
        state = {name: value(latch.next) for name, latch in circuit.latches.items()}
