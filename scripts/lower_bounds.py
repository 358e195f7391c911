"""Builds and tests cnfkit with the lowest version that pyproject.toml allows of each requirement.

Any arguments after the options go to pytest. Run it with the oldest Python that we support.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EXTRAS = "plot", "cluster", "test"


def lowest(requirement: str) -> str:
    """`name>=1.2,<3` becomes `name==1.2`. One with no lower bound stays as it is."""
    return re.sub(r">=([^,;]+)[^;]*", r"==\1", requirement)


def run(*command: object) -> None:
    if status := subprocess.run(list(map(str, command)), cwd=ROOT).returncode:
        sys.exit(status)


def install_and_test(folder: Path, pytest_arguments: list[str]) -> None:
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    project = declared["project"]
    requirements = [*declared["build-system"]["requires"], *project["dependencies"]]
    requirements += [line for extra in EXTRAS for line in project["optional-dependencies"][extra]]
    pinned = sorted(set(map(lowest, requirements)))
    print(*pinned, flush=True)

    venv.create(folder, with_pip=True)
    python = folder / "bin" / "python"
    run(python, "-m", "pip", "install", "-q", *pinned)
    # Without isolation, so that the pinned Cython and setuptools do the building.
    run(python, "-m", "pip", "install", "-q", "--no-build-isolation", "--no-deps", ROOT)
    run(python, "-m", "pytest", *pytest_arguments)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the environment there")
    arguments, rest = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as temporary:
        install_and_test((arguments.keep or Path(temporary)).resolve(), rest)
