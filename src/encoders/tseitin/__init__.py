"""Tseitin's conversion of formulas. `conversion.tseitin` is the way in."""
