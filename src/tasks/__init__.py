"""Whole jobs, composed from formats, encoders, solvers and checks."""
