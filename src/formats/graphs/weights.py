"""The weights of vertices: from a graph's own file, from a table, or from Python."""

import csv
import re
from collections.abc import Hashable, Mapping, Sequence
from unicodedata import normalize

from ...core.errors import InputError, LimitError
from ...core.graph import Graph
from ...core.objective import Amount
from ...core.sums import MACHINE_SUM
from ...core.text import described
from ..numbers import NUMBER, exact_number, weight_of, whole_multiples
from ..source import Source
from .common import is_weight, lines_of, shown

# A weight as it is written, and its line if that is known.
Stated = tuple[str, int | None]


def with_stated_weights(graph: Graph, source: Source, stated: Mapping[int, Stated]) -> Graph:
    """Kept if the source is to be read with weights, where a vertex without one weighs 1."""
    if not source.is_weighted:
        if any(is_weight(word) for word, _ in stated.values()):
            source.warn(
                "vertex weights are dropped: every vertex counts the same; --weighted keeps them"
            )
    elif stated:
        words = (stated.get(vertex, ("1", None)) for vertex in range(graph.order))
        _assign(graph, [_weight(source, *word) for word in words])
    return graph


def assign_weights(graph: Graph, weights: Mapping[Hashable, object]) -> None:
    """Keys are the vertices themselves or, for a graph from a file, what prints as their labels."""
    by_text = {str(key): value for key, value in weights.items()}
    numbers = []
    for label in graph.labels:
        if (
            value := weights.get(label, by_text.get(label) if isinstance(label, str) else None)
        ) is None:
            raise InputError(f"the vertex {described(label)} has no weight")
        numbers.append(weight_of(value))
        if numbers[-1] < 0:
            raise InputError(f"the vertex {described(label)} has a negative weight")
    _assign(graph, numbers)


def read_weight_table(source: Source, graph: Graph) -> None:
    """A label and its weight a line, for every vertex. A first line may be a header."""
    places = {normalize("NFC", name): place for place, name in enumerate(graph.names())}
    found: dict[int, Amount] = {}
    rows = [
        (line, _cells(source, line, text))
        for line, text in lines_of(source)
        if text.strip(',;"\t ')
    ]
    for number, (line, cells) in enumerate(rows):
        place = places.get(normalize("NFC", cells[0]))
        is_header = not found and number < 3 and not any(map(str.isdigit, cells[-1]))
        if place is None and (is_header or cells[0].startswith(("#", "%"))):
            continue
        if len(cells) != 2:
            raise source.error(
                f"expected a label and a weight, found {shown(' '.join(cells))}", line
            )
        if place is None or place in found:
            flaw = "is no vertex of the graph" if place is None else "has a weight already"
            raise source.error(f"{shown(cells[0])} {flaw}", line)
        found[place] = _weight(source, cells[1], line)
    if missing := [name for name, place in places.items() if place not in found]:
        others = f", nor for {len(missing) - 1:,} more" * (len(missing) > 1)
        raise source.error(f"it has no weight for the vertex {shown(missing[0])}{others}")
    _assign(graph, [found[place] for place in range(graph.order)])


def _cells(source: Source, line: int, text: str) -> list[str]:
    bare = re.sub(r'"[^"]*"', "", text)
    separator = next((mark for mark in "\t;,:" if mark in bare), " ")
    if separator == " " and '"' not in text:
        return text.rsplit(None, 1)
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise source.error(f"not valid CSV: {error}", line) from None
    return [cell.strip() for cell in cells if cell.strip()] or [""]


def _weight(source: Source, word: str, line: int | None) -> Amount:
    word = word.strip().removeprefix("+")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", word):
        raise source.error(
            f"ambiguous: {shown(word)} may have a decimal comma, or count thousands", line
        )
    if not NUMBER.fullmatch(digits := word.replace(",", ".", 1).encode()):
        raise source.error(f"expected a weight of zero or more, found {shown(word)}", line)
    return exact_number(digits)


def _assign(graph: Graph, numbers: Sequence[Amount]) -> None:
    weights, graph.decimals = whole_multiples(numbers)
    if sum(weights) >= MACHINE_SUM:
        advice = "; give them fewer decimals" * bool(graph.decimals)
        raise LimitError(f"as whole numbers, the weights must add up to less than 2^62{advice}")
    graph.weights = weights
