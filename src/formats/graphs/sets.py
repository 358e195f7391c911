"""Sets to be hit: PACE's `p hs`, or the labels of one set a line."""

import csv
import re
from unicodedata import normalize

from ...core.budget import checkpoint
from ...core.graph import Hypergraph
from ...core.limits import require_within
from ...core.text import counted
from ..dimacs import content_start
from ..source import Source
from .common import is_whole, lines_of, shown, vertex_count, vertex_index, whole_number
from .weights import Stated, with_stated_weights

_BRACKETS = re.compile(r"[{\[(]([^{}\[\]()]*)[}\])]")
_BRACKETED = re.compile(rf"[{{\[(]?\s*(?:{_BRACKETS.pattern}[\s,;]*)+[}}\])]?")


def has_sets_header(source: Source) -> bool:
    return bool(
        re.compile(rb"(?i)p[ \t]+hs[ \t]+\d").match(source.data, content_start(source.data))
    )


def read_sets(source: Source) -> Hypergraph:
    graph = _read_pace(source) if has_sets_header(source) else _read_lines(source)
    require_within("variables", graph.order, "it has", source.name)
    require_within("literals", sum(map(len, graph.sets)), "it has", source.name)
    return graph


def _read_pace(source: Source) -> Hypergraph:
    lines = lines_of(source, "cC%#")
    line, text = next(lines)
    if len(words := text.split()) != 4:
        raise source.error("expected the header 'p hs ELEMENTS SETS'", line)
    order, declared = vertex_count(source, line, words[2]), whole_number(source, line, words[3])
    sets = []
    stated: dict[int, Stated] = {}
    for line, text in lines:
        checkpoint()
        first, *words = text.split()
        if first == "n" and len(words) == 2:
            stated[vertex_index(source, line, words[0], order)] = words[1], line
        else:
            sets.append([vertex_index(source, line, word, order) for word in (first, *words)])
    if len(sets) != declared:
        doubt = "; it may be cut off" * (len(sets) < declared)
        source.warn(
            f"the header declares {counted(declared, 'set')}, but the file has {len(sets):,}{doubt}"
        )
    graph = Hypergraph(order, sets)
    with_stated_weights(graph, source, stated)
    return graph


def _read_lines(source: Source) -> Hypergraph:
    """Labels may hold spaces where some line has commas, semicolons or tabs to part them."""
    lines = list(lines_of(source, "#%"))
    bare = re.sub(r'"[^"\n]*"', "", "\n".join(text for _, text in lines))
    if _BRACKETED.fullmatch(bare):
        inner = ((line, found) for line, text in lines for found in _BRACKETS.findall(text))
        lines = [(line, found.replace("'", '"')) for line, found in inner]
        bare = "\n".join(text for _, text in lines)
    elif header := re.search(r"(?m)^p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+$", bare):
        raise source.error(
            f"expected 'p hs' at the top, found {shown(header[0])}; or give --format"
        )
    separator = next((mark for mark in ",;\t" if mark in bare), " ")
    if separator == "\t" and re.fullmatch(r"[\d\s]*", bare):
        lines, separator = [(line, text.replace("\t", " ")) for line, text in lines], " "
    sets = []
    for line, text in lines:
        checkpoint()
        try:
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
        except csv.Error as error:
            raise source.error(f"not valid CSV: {error}", line) from None
        labels = [normalize("NFC", cell.strip()) for cell in cells if cell.strip()]
        # A spreadsheet's empty row is no set, but `{}` is.
        sets += [labels] * bool(labels or not text.strip())
    if not sets:
        source.warn("it has no sets")
    names = list(dict.fromkeys(label for labels in sets for label in labels))
    places = {
        name: place
        for place, name in enumerate(sorted(names, key=int) if all(map(is_whole, names)) else names)
    }
    return Hypergraph(list(places), ([places[label] for label in labels] for labels in sets))
