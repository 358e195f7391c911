"""What a solver said, read from its output; None if it gave no final answer."""

import json
import re
from fractions import Fraction
from typing import NamedTuple

# "SAT", "UNSAT", an optimum or a count. Equivalent, safe and a valid refutation are "UNSAT".
Value = str | int | Fraction


class Answer(NamedTuple):
    value: Value
    solution: list[int] | None = None
    # Given only by a peer whose start-up and reading are not counted.
    seconds: float | None = None


def tabled(text: str) -> Value | None:
    """A cell of answers.tsv."""
    if text in ("SAT", "yes"):
        return "SAT"
    if text in ("UNSAT", "no", "safe") or text.startswith("equivalent"):
        return "UNSAT"
    # The table cuts a longer count off.
    is_unknown = text == "-" or len(text) == 300
    return None if is_unknown else _number(text.removeprefix("unsafe, depth "))


def _number(text: str) -> int | Fraction:
    value = Fraction(text)
    return int(value) if value.denominator == 1 else value


def competition(output: str) -> Answer | None:
    """The `s`, `o` and `v` lines of the SAT, MaxSAT and pseudo-Boolean competitions."""
    verdicts, costs, values = (re.findall(rf"(?m)^{mark} (.*\S)", output) for mark in "sov")
    words = " ".join(values).replace("x", "").split()
    if verdicts == ["UNSATISFIABLE"]:
        return Answer("UNSAT")
    if verdicts not in (["SATISFIABLE"], ["OPTIMUM FOUND"]):
        return None
    if len(words) == 1 and set(words[0]) <= {"0", "1"}:
        model = [v if bit == "1" else -v for v, bit in enumerate(words[0], 1)]
    else:
        model = [int(word) for word in words if word != "0"]
    return Answer(int(costs[-1]) if verdicts == ["OPTIMUM FOUND"] and costs else "SAT", model)


def minisat(output: str) -> Answer | None:
    if found := re.search(r"(?m)^(UNSAT|SAT)$\n?([-\d ]*)", output):
        return Answer(found[1], [int(word) for word in found[2].split()[:-1]])
    return None


def cliquer(output: str) -> Answer | None:
    if found := re.search(r"size=\d+, weight=(-?\d+):([\d ]*)", output):
        return Answer(int(found[1]), list(map(int, found[2].split())))
    return None


def abc(output: str) -> Answer | None:
    if found := re.search(r"was asserted in frame (\d+)", output):
        return Answer(int(found[1]))
    if re.search("Networks are equivalent|No output asserted|Explored all reachable", output):
        return Answer("UNSAT")
    return Answer("SAT") if "NOT EQUIVALENT" in output else None


def python_peer(output: str) -> Answer | None:
    """The line that peers.py prints, among whatever the library printed."""
    if found := re.search(r"(?m)^answer (.*)", output):
        value, *rest = json.loads(found[1])
        return Answer(Fraction(value) if isinstance(value, float) else value, *rest)
    return None


def count(output: str) -> Answer | None:
    return Answer(_number(output)) if output.strip() else None


def cnfkit_json(output: str) -> Answer | None:
    match found := json.loads(output or "{}"):
        case {"verified": bool(holds)} | {"equivalent": bool(holds)}:
            return Answer("UNSAT" if holds else "SAT")
        case {"status": "UNSAT"}:
            return Answer("UNSAT")
        case {"depth": int(depth)}:
            return Answer(depth)
        case {"status": "SAT" | "OPTIMAL" as status, "solution": solution}:
            if isinstance(solution, dict):
                solution = [solution[label] for label in sorted(solution, key=int)]
            value = "SAT" if status == "SAT" else found.get("weight") or found["size"]
            return Answer(value, list(map(int, solution)))
    return None
