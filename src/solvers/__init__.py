"""Solvers behind one interface. They never print."""
