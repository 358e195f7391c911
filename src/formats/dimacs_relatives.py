"""Formats that look like DIMACS CNF but ask another question, so that each is refused by name."""

import re

from ..core.cnf import CNF
from .source import Source

WEIGHTED = "this is weighted CNF (WCNF, for MaxSAT), which is for 'optimize'"
_INCREMENTAL = "incremental CNF (iCNF, with 'a' lines of assumptions) is not supported"
_QUANTIFIED = "quantifier lines (QDIMACS) are not supported"
_FIRST_WORDS = {
    r"p\s+wcnf|h\s+-?\d": WEIGHTED,
    r"p\s+inccnf|p\s+icnf": _INCREMENTAL,
    r"p\s+(?:cnf\+|knf)|k\s+\d|[<>]=\s*\d": "cardinality lines (CNF+, KNF) are not supported",
    r"p\s+gcnf|\{\d+\}": "groups of clauses (GCNF) are not supported",
    r"p\s+sate?x?\b": "the DIMACS syntax for formulas ('p sat') is not supported",
    r"p\s+pcnf|vp\s+\d": "a projection is read from 'c p show' comments, under 'p cnf'",
    r"w\s+-?\d": "weights in 'w' lines are not read; write them as 'c p weight 1 0.3 0'",
    r"p\s+(?:edges?|col|td|tw|ds)\b": "this is a graph, not a CNF; give it to 'encode' or 'find'",
}


def relative_named(line: str, may_be_prefix: bool) -> str | None:
    """What the line shows the file to be. Quantifiers stand only between header and clauses."""
    if re.match(r"[aer]\s+-?\d", line):
        is_assumption = line[0] == "a" and (not may_be_prefix or "-" in line)
        return _INCREMENTAL if is_assumption else _QUANTIFIED
    return next((cause for start, cause in _FIRST_WORDS.items() if re.match(start, line)), None)


def is_called_weighted(source: Source, end: int) -> bool:
    """Soft clauses under no header read as clauses too, unless the name or comments tell."""
    told = re.compile(rb'(?im)^c.*(?:"n(?:soft|hard)s"|\bwcnf\b|\bmax-?sat\b)')
    return source.suffix == ".wcnf" or told.search(source.data, 0, end) is not None


def may_be_weighted(cnf: CNF) -> bool:
    """Whether each clause starts with what could be a weight."""
    return len(cnf) > 0 and all(len(clause) > 1 and clause[0] > 0 for clause in cnf)
