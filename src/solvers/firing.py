"""Counts how often each reduction or pruning rule fires.

A test of a rule proves nothing unless the rule has fired, so each rule reports here under its name
in docs/rules.md. Nothing is counted until a test asks for it.
"""

import cython

_counts = cython.declare(dict, None)


def fired(rule: str) -> cython.void:
    """Report that the rule of this name has just removed or decided something."""
    if _counts is not None:
        _counts[rule] = _counts.get(rule, 0) + 1


def count_firings(counts: dict[str, int] | None) -> None:
    """Count in this dict from now on, or stop counting if it is None."""
    global _counts
    _counts = counts
