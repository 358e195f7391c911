"""Where things are, and what to do where they are not."""

import os
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
INSTANCES = ROOT / "instances"
CORPUS = Path(os.environ.get("CNFKIT_CORPUS", ROOT.parent / "shared" / "corpus"))
# The installed commands come first, also where the environment is not activated.
ENVIRONMENT = {
    **os.environ,
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
}

needs_corpus = pytest.mark.skipif(
    not CORPUS.is_dir(), reason="the public corpus is absent; CNFKIT_CORPUS names its folder"
)


def needs_program(name):
    return pytest.mark.skipif(not shutil.which(name), reason=f"{name} is not installed")


def corpus_table(path):
    """The rows below the header; none without the corpus."""
    if not CORPUS.is_dir():
        return []
    return [line.split("\t") for line in (CORPUS / path).read_text().splitlines()[1:]]
