"""Checkers of models, answers and proofs. They share no code with solvers or encoders."""
