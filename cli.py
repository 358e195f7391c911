"""`python cli.py ...` is the same as `cnfkit ...`."""

from cnfkit.commands.main import main

if __name__ == "__main__":
    main()
