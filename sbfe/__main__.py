"""`python -m sbfe` is the `sbfe` command."""

from sbfe.cli import main

if __name__ == "__main__":
    main(prog_name="sbfe")
