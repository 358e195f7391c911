"""Testing solvers against MiniSat: on given files, or on generated cases."""
