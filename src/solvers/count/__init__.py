"""Exact model counting: projected, weighted, by variable, and sampling. `counter` is the way in."""
