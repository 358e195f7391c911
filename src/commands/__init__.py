"""The command line: parse arguments, call a task, print."""
