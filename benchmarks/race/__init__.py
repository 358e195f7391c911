"""Solvers side by side on the corpus. Nothing here imports cnfkit: the checks are independent."""
