"""Proof files: DRAT as text or in binary, and LRAT as text."""

import re
from array import array
from typing import NamedTuple

import cython
from cython.cimports.cnfkit.core.buffers import to_array
from cython.cimports.libcpp.vector import vector

from ..core.errors import unknown_choice
from ..core.flat import MARKER, IntArray
from .dimacs import content_start, word_at
from .integers import scan_integers
from .source import Source

PROOF_FORMATS = ("drat", "binary-drat", "lrat")

DELETION = cython.declare(cython.int, MARKER)
_LARGEST = 2**31 - 1


class Proof(NamedTuple):
    """The file's integers in order, with MARKER for each `d`."""

    steps: IntArray
    is_lrat: bool = False
    # Why the file could not be read to its end, if so. That alone makes it no proof.
    flaw: str | None = None


def read_proof(raw: bytes, name: str, num_clauses: int, format: str | None = None) -> Proof:
    if format is not None and format not in PROOF_FORMATS:
        raise unknown_choice("proof format", format, PROOF_FORMATS)
    if format == "binary-drat" or (format is None and _is_binary(raw)):
        return _read_binary(raw)
    source = Source(raw, name)
    steps, stop = scan_integers(source.data, 0, _LARGEST, ord("d"))
    word = word_at(source.data, stop)
    if stop < len(source.data) and source.data[stop:].strip() != b"-":
        raise source.error_at_byte(stop, f"expected a number or 'd', found {word!r}")
    is_lrat = format == "lrat" or (format is None and _is_lrat(source.data, num_clauses))
    is_cut = word or (steps and steps[-1] != 0)
    return Proof(steps, is_lrat, "the proof is cut off within its last step" if is_cut else None)


def _is_binary(raw: bytes) -> bool:
    """Every binary step ends in a zero byte, which text has only as UTF-16."""
    if re.match(rb"d\0[ \t]\0[-0-9]\0", raw):
        return False
    return raw[:1] == b"a" or (raw[:1] == b"d" and b"\0" in raw)


def _is_lrat(data: bytes, num_clauses: int) -> bool:
    """An LRAT line is `ID d ... 0`, or has a new ID and two lists that each end in 0."""
    start = content_start(data)
    end = data.find(b"\n", start)
    words = data[start : end if end >= 0 else None].split()
    if len(words) < 3 or not re.fullmatch(rb"[0-9]{1,10}", words[0]):
        return False
    return words[1] == b"d" or (words.count(b"0") == 2 and int(words[0]) > num_clauses)


def _read_binary(raw: bytes) -> Proof:
    """A step is `a` or `d`, then each literal as 2 * variable + sign in 7-bit groups, then 0."""
    data: cython.p_const_uchar = raw
    steps = cython.declare(vector[cython.int])
    in_step = False
    number: cython.ulonglong = 0
    shift: cython.int = 0
    for offset in range(len(raw)):
        byte = data[offset]
        if in_step:
            number |= cython.cast(cython.ulonglong, byte & 127) << shift
            shift += 7
            if number >> 32 or shift > 35 or (number == 1 and byte < 128):
                return Proof(array("i"), flaw=f"byte {offset} of the proof is not in a literal")
            if byte < 128:
                variable: cython.int = number >> 1
                steps.push_back(-variable if number & 1 else variable)
                in_step, number, shift = number != 0, 0, 0
        elif byte in (ord("a"), ord("d")):
            in_step = True
            if byte == ord("d"):
                steps.push_back(DELETION)
        else:
            return Proof(array("i"), flaw=f"byte {offset} of the proof starts no step")
    return Proof(
        to_array(steps), flaw="the proof is cut off within its last step" if in_step else None
    )
