"""Circuits as networks of lookup tables: equivalence by sweeping, and bounded model checking."""
