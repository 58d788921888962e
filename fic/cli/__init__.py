"""The `fic` command. Each subcommand is the `command` of the module that has its name."""

import gc
import importlib
import os
import sys
from pathlib import Path
from typing import Any, NoReturn

import click

from fic import __version__
from fic.cli import terminal
from fic.cli.interrupt import run_interruptibly
from fic.errors import FicError
from fic.files import cause, standard_output_is_taken

COMMANDS = ("encode", "decode", "info", "build", "view", "compare", "ifs", "compile")
_OBJECTS_PER_COLLECTION = 200_000


class _Program(click.Group):
    """Imports only the subcommand that is run, and turns every expected error into one line."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return importlib.import_module(f"fic.cli.{cmd_name}").command

    def main(self, *args: Any, **kwargs: Any) -> NoReturn:
        try:
            status = super().main(*args, **{**kwargs, "standalone_mode": False})
        except click.exceptions.NoArgsIsHelpError as error:
            error.show()
            status = error.exit_code
        except click.ClickException as error:
            context = getattr(error, "ctx", None)
            hint = f" (see '{context.command_path} --help')" if context else ""
            terminal.error(" ".join(error.format_message().splitlines()).rstrip(".") + hint)
            status = error.exit_code
        except (FicError, OSError, MemoryError) as error:
            terminal.error(cause(error))
            status = 1
        sys.exit(status or 0)

    def __call__(self, *args: Any, **kwargs: Any) -> None:
        """Run as the whole process, and so take charge of its signals."""
        for name in ("stdin", "stdout", "stderr"):
            if getattr(sys, name) is None:  # whoever started us had closed it
                setattr(sys, name, Path(os.devnull).open("r+"))  # noqa: SIM115
        # Importing numba makes many objects and no garbage. Searching them for it, time and again
        # and once more at exit, would take a fifth of a short run.
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        try:
            run_interruptibly(lambda: self.main(*args, **kwargs))
        finally:
            gc.freeze()


@click.group("fic", cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="fic %(version)s")
@click.pass_context
def main(context: click.Context) -> None:
    """Fractal image compression.

    \b
    Example:
      fic encode photo.png      writes photo.fic
      fic decode photo.fic      writes photo.decoded.png
    """
    from fic.picture.pillow_settings import configure_pillow

    context.with_resource(terminal.showing_warnings())
    context.call_on_close(standard_output_is_taken.clear)
    configure_pillow()
