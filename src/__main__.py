"""`python -m cnfkit ...` is the same as `cnfkit ...`."""

from .commands.main import main

if __name__ == "__main__":
    main()
