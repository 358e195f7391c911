"""Graph files. `detect.read_graph` is the way in."""
