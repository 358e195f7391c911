"""Lists the statements of the compiled solvers that no run of the coverage build has reached.

GCC's gcov counts the lines of the C++. Cython puts a comment before the C++ of each statement,
which names its place in our own file, and this script follows those comments back.
See docs/contributing.md. The exit status is 1 if any statement was not reached.
"""

import ast
import json
import re
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PLACE = re.compile(r'\s*/\* "([^"]+)":(\d+)$')
EXEMPT = "# pragma: no cover"


def translations() -> Iterator[tuple[Path, Counter[int]]]:
    """Give each file of C++, with how often each of its lines of machine code ran."""
    for notes in (ROOT / "build").rglob("*.gcno"):
        command = ["gcov", "--json-format", "--stdout", str(notes)]
        report = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
        for file in json.loads(report)["files"]:
            if file["file"].endswith(".cpp"):
                runs: Counter[int] = Counter()
                for line in file["lines"]:
                    runs[line["line_number"]] += line["count"]
                yield ROOT / file["file"], runs


def line_counts() -> dict[str, Counter[int]]:
    """Count the runs of each line of our files. A line that has no machine code is missing."""
    counts: dict[str, Counter[int]] = defaultdict(Counter)
    for path, runs in translations():
        place = None
        for number, line in enumerate(path.read_text("utf-8").split("\n"), 1):
            if found := PLACE.match(line):
                place = found
            elif place and number in runs:
                counts[place[1]][int(place[2])] += runs[number]
                place = None
    return counts


def statements(node: ast.AST, text: list[str]) -> Iterator[ast.stmt]:
    """Give the simple statements, but for the exempt ones and those of the checking build."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.If) and re.match(r"CHECKING\b", ast.unparse(child.test)):
            continue
        if isinstance(child, ast.FunctionDef) and child.name.startswith("_check_"):
            continue
        if isinstance(child, ast.stmt) and EXEMPT in text[child.lineno - 1]:
            continue
        if hasattr(child, "body"):
            yield from statements(child, text)
        elif isinstance(child, ast.stmt) and not isinstance(node, ast.Module | ast.ClassDef):
            yield child


def main() -> int:
    total = missed = 0
    for name, counts in sorted(line_counts().items()):
        if not re.fullmatch(r"src/solvers/.*\.py", name):
            continue
        text = (ROOT / name).read_text("utf-8").split("\n")
        for node in statements(ast.parse("\n".join(text)), text):
            lines = range(node.lineno, (node.end_lineno or node.lineno) + 1)
            if runs := [counts[line] for line in lines if line in counts]:
                total += 1
                if not any(runs):
                    missed += 1
                    print(f"{name}:{node.lineno}: {text[node.lineno - 1].strip()}")
    if not total:
        sys.exit("There are no counts. Build with CNFKIT_COVERAGE=1, and run the tests.")
    print(f"{total - missed:,} of {total:,} statements were reached.")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
