"""Graph files. `detect.read_graph` is the way in."""

# Here, so that the help can list them without loading the readers.
GRAPH_FORMATS = (
    "matrix",
    "edges",
    "counted-edges",
    "headed-edges",
    "adjacency",
    "multiline-adjacency",
    "edge-set",
    "dimacs",
    "pace",
    "metis",
    "mtx",
    "konect",
    "pajek",
    "hcp",
    "tgf",
    "lgl",
    "dot",
    "json",
    "graphml",
    "gexf",
    "gml",
    "graph6",
)
SET_FORMATS = "sets", "headed-sets"
