"""Questions that only a circuit can be asked."""
