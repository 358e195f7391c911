"""Edge lists: two labels a row, perhaps a weight, perhaps a header or a line of counts."""

import re
from dataclasses import dataclass
from functools import cached_property

from ...core.graph import Graph, Numbering
from ...core.text import counted, shortened
from ..source import Source
from .cells import Row
from .common import is_whole, note_dropped, note_edge_count, number_in, vertex_count, whole_number

_ENDS = r"(?:node|vertex|vertices|id|name|label|idx|index)"
_HEADERS = [
    (re.compile(first), re.compile(second))
    for first, second in (
        (rf"(?:source|src|from|origin){_ENDS}*", rf"(?:target|dst|dest|destination|to){_ENDS}*"),
        (rf"{_ENDS}+[1au]", rf"{_ENDS}+[2bv]"),
        (rf"start{_ENDS}+", rf"end{_ENDS}+"),
    )
]
_INDEX_HEADINGS = "", "id", "index", "no", "nr", "edge"


@dataclass
class EdgeList:
    # The first and the second label of each edge in turn.
    ends: list[str]
    weighted: bool

    @cached_property
    def labels(self) -> list[str]:
        """Numbers in their order, so that vertex 3 of 1, 2, 3 is variable 3; names as they come."""
        labels = list(dict.fromkeys(self.ends))
        return sorted(labels, key=int) if all(map(is_whole, labels)) else labels

    def graph(self, source: Source, labels: list[str] | int | None = None) -> Graph:
        note_dropped(source, self.weighted)
        if isinstance(labels, int):
            indices = [int(label) - 1 for label in self.ends]
        else:
            labels = labels or self.labels
            _note_lookalikes(source, labels)
            index = {label: place for place, label in enumerate(labels)}
            indices = [index[label] for label in self.ends]
        return Graph(labels, zip(indices[0::2], indices[1::2], strict=True))


def _note_lookalikes(source: Source, labels: list[str]) -> None:
    spellings: dict[str, str] = {}
    for label in labels:
        if len(label) > 2 and (twin := spellings.setdefault(label.casefold(), label)) != label:
            pair = f"{shortened(twin)!r} and {shortened(label)!r}"
            source.warn(f"the labels {pair} differ only in case, and are two vertices")
            return


def named_columns(header: list[str]) -> tuple[int, int] | None:
    """Where a header such as `source,target` puts the two ends."""
    words = [re.sub(r"[\W_]", "", cell).lower() for cell in header]
    for patterns in _HEADERS:
        found = [next((i for i, w in enumerate(words) if p.fullmatch(w)), None) for p in patterns]
        if found[0] is not None and found[1] is not None:
            return found[0], found[1]
    return None


def parse_edges(source: Source, rows: list[Row]) -> EdgeList:
    ends: list[str] = []
    weights: set[str] = set()
    for line, cells in rows:
        if len(cells) != 2 or not (cells[0] and cells[1]):
            # Empty cells come from labels aligned with several tabs, or a missing weight.
            cells = [cell for cell in cells if cell]
            if len(cells) < 2:
                raise source.error(f"an edge needs two labels, but has only {_shown(cells)}", line)
            if len(cells) > 3 or (len(cells) == 3 and number_in(cells[2]) is None):
                cause = f"expected two labels and at most a weight, found {_shown(cells)}"
                advice = "write one edge a line, with double quotes around a label with spaces"
                raise source.error(f"{cause}; {advice}", line)
            weights.update(cells[2:])
        ends += cells[:2]
    return EdgeList(_without_decimals(ends), any(number_in(weight) != 1 for weight in weights))


def parse_headed_edges(source: Source, rows: list[Row]) -> EdgeList:
    """The first row is a header. Columns beyond the two ends are dropped."""
    header, body = rows[0][1] if rows else [], rows[1:]
    if _has_unheaded_index(header, body):
        source.warn("the first column has no heading, so it is taken as row numbers")
        header = ["", *header]
    if len(header) <= 2:
        return parse_edges(source, body)
    if not (columns := named_columns(header)):
        columns = (1, 2) if header[0].lower() in _INDEX_HEADINGS else (0, 1)
        names = " and ".join(repr(shortened(header[column])) for column in columns)
        source.warn(
            f"the columns {names} are taken as the ends; to choose, head them source, target"
        )
    first, second = columns
    for line, cells in body:
        has_ends = max(first, second) < len(cells) and cells[first] and cells[second]
        if not has_ends or any(cells[len(header) :]):
            raise source.error(f"the row {_shown(cells)} does not fit the header", line)
    edges = parse_edges(source, [(line, [cells[first], cells[second]]) for line, cells in body])
    edges.weighted = sum(map(bool, header)) > 2
    return edges


def _has_unheaded_index(header: list[str], body: list[Row]) -> bool:
    """pandas numbers its rows from 0, and R from 1."""
    if not body or any(len(cells) != len(header) + 1 for _, cells in body):
        return False
    column = [cells[0] for _, cells in body]
    return any(column == [str(start + n) for n in range(len(body))] for start in (0, 1))


def counted_graph(source: Source, counts: Row, edges: EdgeList) -> Graph:
    """The vertices are 1 to n, or 0 to n - 1 where a 0 occurs."""
    line, cells = counts
    if len([cell for cell in cells if cell]) != 2:
        raise source.error("expected the numbers of vertices and edges, such as '4 5'", line)
    order, size = vertex_count(source, line, cells[0]), whole_number(source, line, cells[1])
    if size != len(edges.ends) // 2:
        note_edge_count(source, size, len(edges.ends) // 2)
    if not fits_order(edges, order):
        raise source.error(f"the edges do not fit the {counted(order, 'vertex', 'vertices')}", line)
    if not all(map(is_whole, edges.labels)):
        unnamed = [f"(isolated {n})" for n in range(1, order - len(edges.labels) + 1)]
        return edges.graph(source, edges.labels + unnamed)
    if edges.labels and int(edges.labels[0]) == 0:
        shifted = EdgeList([str(int(label) + 1) for label in edges.ends], edges.weighted)
        graph = shifted.graph(source, order)
        graph.labels = Numbering(range(order))
        return graph
    return edges.graph(source, order)


def fits_order(edges: EdgeList, order: int) -> bool:
    if edges.labels and all(map(is_whole, edges.labels)):
        return int(edges.labels[-1]) + (int(edges.labels[0]) == 0) <= order
    return len(edges.labels) <= order


def _without_decimals(ends: list[str]) -> list[str]:
    """NumPy and pandas write the vertex 1 as 1.0 or 1.000e+00."""
    whole = {}
    for label in set(ends):
        if not is_whole(label):
            value = number_in(label) if "." in label or "," in label else None
            if value is None or not value.is_integer() or abs(value) > 2**53:
                return ends
            whole[label] = str(int(value))
    return [whole.get(label, label) for label in ends] if whole else ends


def _shown(cells: list[str]) -> str:
    return repr(shortened(" ".join(cells)))
