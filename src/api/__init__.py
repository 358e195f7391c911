"""The library's functions, which `cnfkit` exports: take loose arguments and call a task.

A formula is any of: a CNF, lists of integers, a SymPy Boolean, a `str` with its text in any
syntax, or a path object that names its file. A graph is a networkx graph or the name of its file.
"""
