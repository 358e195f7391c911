"""A test pattern for each stuck-at fault of a circuit: `python stuck_at.py [CIRCUIT.bench]`.

A pattern shows a fault if the good and the faulty circuit differ on it, which is what `equiv`
finds. A fault that no pattern shows marks logic that is not needed.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

import cnfkit

NAME = r"[^\s(),=]+"
STUCK = "stuck/at"


def faulty_copies(lines: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each net, and each branch of a net that forks, with the circuit that has STUCK for it."""
    nets = re.findall(rf"(?im)^input\s*\(\s*({NAME})", "\n".join(lines))
    nets += [line.partition("=")[0].strip() for line in lines if "=" in line]
    # Each use is a line, and a span in it.
    uses: dict[str, list[tuple[int, int, int]]] = {net: [] for net in nets}
    for place, line in enumerate(lines):
        if "(" in line and not re.match(r"(?i)input\s*\(", line):
            for word in re.compile(NAME).finditer(line, line.index("(")):
                uses[word[0]].append((place, *word.span()))

    def rewired(chosen: list[tuple[int, int, int]]) -> list[str]:
        copy = lines[:]
        for place, start, end in reversed(chosen):
            copy[place] = copy[place][:start] + STUCK + copy[place][end:]
        return copy

    for net in nets:
        yield net, rewired(uses[net])
        for use in uses[net] if len(uses[net]) > 1 else ():
            user, is_gate, _ = lines[use[0]].partition("=")
            yield f"{net} into {user.strip() if is_gate else 'the output'}", rewired([use])


def patterns(text: str) -> Iterator[tuple[str, dict[str, bool] | None]]:
    lines = [bare for line in text.splitlines() if (bare := line.partition("#")[0].strip())]
    for site, copy in faulty_copies(lines):
        for value, constant in enumerate(["gnd", "vdd"]):
            faulty = "\n".join([*copy, f"{STUCK} = {constant}"])
            yield (
                f"{site} stuck at {value}",
                cnfkit.equiv(text, faulty, by_position=True).assignment,
            )


if __name__ == "__main__":
    default = Path(__file__).parents[1] / "instances" / "carry.bench"
    found = list(patterns(Path(sys.argv[1] if sys.argv[1:] else default).read_text()))
    for fault, pattern in found:
        if pattern:
            print(f"{fault}:", *(f"{name}={value:d}" for name, value in pattern.items()))
    print(
        "No pattern shows:", "; ".join(fault for fault, pattern in found if not pattern) or "none"
    )
