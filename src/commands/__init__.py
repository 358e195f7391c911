"""The command line: parse arguments, call a task, print."""

import atexit
import gc

# Importing and reading make many objects and few cycles, so collecting them is mostly wasted time.
gc.set_threshold(200_000, 100, 100)
atexit.register(gc.freeze)
