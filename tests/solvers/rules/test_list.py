"""The manual lists every rule that reports its firing, and a test demands that each one fires."""

import re
from pathlib import Path

from support.places import ROOT

NAME = r"[a-z ]+: [A-Za-z -]+"


def test_the_source_the_manual_and_the_tests_name_the_same_rules():
    homes = {
        rule: path.relative_to(ROOT / "src" / "solvers").as_posix()
        for path in (ROOT / "src" / "solvers").rglob("*.py")
        for call in re.findall(r"\bfired\((.*)\)", path.read_text())
        for rule in re.findall(f'"({NAME})"', call)
    }
    manual = (ROOT / "docs" / "rules.md").read_text()
    assert dict(re.findall(rf"(?m)^\| `({NAME})` \|.*\| `(\S+)` \|$", manual)) == homes
    tests = "".join(path.read_text() for path in Path(__file__).parent.glob("*.py"))
    assert set(re.findall(f'"({NAME})"', tests)) == homes.keys()
