"""Every case of cases.toml, saved in each way that people save files."""

import bz2
import gzip
import lzma
import tomllib
from pathlib import Path

import pytest

from support.running import run

CASES = [
    pytest.param(kind, case, id=f"{kind}: {case['what']}")
    for kind, cases in tomllib.loads(Path(__file__).with_name("cases.toml").read_text()).items()
    for case in cases
]
SAVINGS = {
    "plain": str.encode,
    "marked": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\r\n", "\n").replace("\n", "\r\n").encode(),
    "old mac": lambda text: text.replace("\r\n", "\n").replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "unicode minus": lambda text: text.replace("-", "\u2212").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize(("kind", "case"), CASES)
@pytest.mark.slow
def test_case(kind, case, write):
    command = ["find", "vertex-cover"] if kind == "graph" else ["count"]
    for saving, save in SAVINGS.items():
        content = save(case["text"])
        for done in (
            run(*command, write(content), "--json"),
            run(*command, "-", "--json", stdin=content),
        ):
            if case.get("error"):
                assert (done.status, done.out) == (2, ""), saving
                assert done.err.startswith(("error: input.txt:", "error: <stdin>:")), saving
            elif kind == "graph":
                found = done.json()
                assert found["graph"] == {"vertices": case["vertices"], "edges": case["edges"]}, (
                    saving
                )
                assert found["size"] == case["cover"], saving
            else:
                assert done.json()["count"] == case["models"], saving
