"""networkx graphs to and from ours, and the formats that networkx reads."""

import re
from collections.abc import Callable
from typing import Any

from ...core.errors import warn
from ...core.graph import Graph
from ...core.text import printable, shortened
from ..source import Source


def from_networkx(graph: Any, name: str = "graph") -> Graph:
    if graph.is_directed():
        warn(f"{name}: direction is dropped: an edge either way joins both vertices")
    if any(weight != 1 for *_, weight in graph.edges(data="weight", default=1)):
        warn(f"{name}: weights are dropped: every edge counts the same")
    index = {label: place for place, label in enumerate(graph)}
    return Graph(list(index), ((index[u], index[v]) for u, v in graph.edges()))


def to_networkx(graph: Graph) -> Any:
    import networkx

    result = networkx.Graph()
    result.add_nodes_from(graph.labels)
    result.add_edges_from((graph.labels[u], graph.labels[v]) for u, v in graph.edges())
    return result


def _read(source: Source, title: str, parse: Callable[[Any], Any]) -> Graph:
    import networkx

    try:
        parsed = parse(networkx)
    except MemoryError:
        raise
    except Exception as error:  # networkx lets through whatever a damaged file provokes.
        raise source.error(f"not valid {title}: {printable(shortened(str(error), 200))}") from None
    graph = from_networkx(parsed, source.name)
    graph.labels = graph.names()
    return graph


def read_graphml(source: Source) -> Graph:
    # The text is UTF-8 by now, whatever its declaration says.
    text = re.sub(r"\A\s*<\?xml[^>]*>", "", source.text)
    return _read(source, "GraphML", lambda networkx: networkx.parse_graphml(text))


def read_gml(source: Source) -> Graph:
    def parse(networkx: Any) -> Any:
        # As a multigraph, since networkx otherwise refuses a repeated edge.
        text = re.sub(r"\bmultigraph\s+[01]\b", "", source.text, count=1)
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
        graph = networkx.parse_gml(text, label=None)
        labels = {
            node: str(label) for node, label in graph.nodes(data="label") if label is not None
        }
        if len(set(labels.values())) == len(graph):
            return networkx.relabel_nodes(graph, labels)
        return graph

    return _read(source, "GML", parse)


def read_graph6(source: Source) -> Graph:
    words = re.sub(rb">>(?:graph|sparse)6<<", b"", source.data).split()
    if len(words) != 1:
        raise source.error(f"expected one graph in graph6, found {len(words)}")
    if words[0].startswith(b":~~"):
        raise source.error("sparse6 is read for at most 258,047 vertices")
    if words[0].startswith(b":"):
        return _read(source, "sparse6", lambda networkx: networkx.from_sparse6_bytes(words[0]))
    return _read(source, "graph6", lambda networkx: networkx.from_graph6_bytes(words[0]))
