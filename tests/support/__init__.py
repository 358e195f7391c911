"""What the tests share: the MiniSat oracle, brute force, strategies and a command runner."""
