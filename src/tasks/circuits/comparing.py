"""Whether two circuits agree at every output."""

from collections.abc import Sequence
from contextlib import suppress

from ...checks.circuits import simulated
from ...core.budget import Budget, Overdue
from ...core.circuit import Circuit
from ...core.errors import CheckError, InputError, TimeLimitError, warn
from ...core.text import numbered_apart, shortened
from ...encoders.tseitin.shapes import with_shapes
from ...solvers.circuits.mapping import Mapper
from ...solvers.circuits.network import Network
from ...solvers.circuits.sweeping import Sweeper
from ..questions.comparison import Comparison, PartlyComparedError

_MOST_LISTED = 8


def compare_circuits(
    first: Circuit, second: Circuit, by_position: bool, budget: Budget
) -> Comparison:
    """Names are the first's."""
    variables, ends = _matched_ports(first, second, by_position)
    budget.begin("comparing")
    network = Network()
    literals = {name: network.add_input() for name in variables}
    inputs = literals, {variables[name]: literal for name, literal in literals.items()}
    sides = []
    for side, circuit in enumerate((first, second)):
        wanted = [pair[side] for pair in ends.values()]
        mapper = Mapper(
            network,
            with_shapes(circuit.gates),
            wanted,
            circuit.nets or range(len(circuit.gates.kinds)),
        )
        if circuit.nets:
            mapper.join_all_but(circuit.nets)
        mapper.place(inputs[side])
        sides.append([*map(mapper.literal, wanted)])
    sweeper = Sweeper(network, list(zip(*sides, strict=True)), budget)
    with suppress(Overdue, TimeLimitError):
        if (found := sweeper.difference()) is None:
            return Comparison(True)
        assignment = {name: found[literal] for name, literal in literals.items()}
        mine = simulated(first, assignment)
        theirs = simulated(second, {variables[name]: value for name, value in assignment.items()})
        outputs = {n: (mine(a), theirs(b)) for n, (a, b) in ends.items() if mine(a) != theirs(b)}
        if not outputs:
            raise CheckError("the two circuits do not differ on the inputs that were found")
        return Comparison(False, assignment, next(iter(outputs.values())), outputs)
    is_proved = dict(zip(ends, sweeper.proved(), strict=True))
    proved, left = ([name for name in ends if is_proved[name] == x] for x in (True, False))
    raise PartlyComparedError(budget.ran_out(), proved, left)


def _matched_ports(
    first: Circuit, second: Circuit, by_position: bool
) -> tuple[dict[str, str], dict[str, tuple[int, int]]]:
    """The second's name for each input and latch, and both references for all that is compared."""
    kinds = "inputs", "latches", "outputs", "bad", "constraints"
    mine, theirs = ({kind: list(getattr(c, kind)) for kind in kinds} for c in (first, second))
    faults = []
    for kind in kinds:
        title = kind.replace("bad", "bad states")
        if not by_position:
            for circuit, own, other in (first, mine, theirs), (second, theirs, mine):
                known = set(other[kind])
                if lone := [name for name in own[kind] if name not in known]:
                    faults.append(f"{title} only in {circuit.name}: {_listed(lone)}")
        elif len(mine[kind]) != len(theirs[kind]):
            faults.append(
                f"{title}: {len(mine[kind])} in {first.name}, {len(theirs[kind])} in {second.name}"
            )
    if faults:
        advice = "; --by-position (by_position=True) matches them in their order" * (
            not by_position and all(len(mine[kind]) == len(theirs[kind]) for kind in kinds)
        )
        raise InputError(f"the ports do not match: {'; '.join(faults)}{advice}")
    partners = {
        kind: dict(zip(mine[kind], (theirs if by_position else mine)[kind], strict=True))
        for kind in kinds
    }
    names: list[str] = []
    pairs = []
    for kind in kinds[2:]:
        names += partners[kind]
        pairs += [
            (getattr(first, kind)[a], getattr(second, kind)[b]) for a, b in partners[kind].items()
        ]
    for a, b in partners["latches"].items():
        if first.latches[a].reset != second.latches[b].reset:
            raise InputError(
                f"the latch {shortened(a)!r} starts with another value in each circuit"
            )
        names.append(f"next({a})")
        pairs.append((first.latches[a].next, second.latches[b].next))
    if first.latches:
        warn(
            "latches are compared as ports, so a difference may be in a state that is never reached"
        )
    ends = dict(zip(numbered_apart(names), pairs, strict=True))
    return partners["inputs"] | partners["latches"], ends


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED:,} more" * (len(names) > _MOST_LISTED)
    return ", ".join(repr(shortened(name)) for name in names[:_MOST_LISTED]) + more
