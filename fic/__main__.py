"""`python -m fic`, the same as the `fic` command."""

from fic.cli import main

if __name__ == "__main__":
    main(prog_name="fic")
