"""Options that several commands share. `fic.files.check_output` is the check that goes with -f."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import click

from fic.errors import FicError
from fic.options import MODES

Callback = TypeVar("Callback", bound=Callable[..., Any])

force_option = click.option("-f", "--force", is_flag=True, help="Replace existing outputs.")
quiet_option = click.option("-q", "--quiet", is_flag=True, help="Show only warnings and errors.")
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print JSON: one object a line, one line an input."
)
gray_option = click.option("--gray", is_flag=True, help="Drop the colour.")
threads_option = click.option(
    "--threads", type=int, metavar="N", help="Use N cores.  [default: all]"
)

_MODE_AND_TARGETS = (
    click.option(
        "--mode",
        type=click.Choice(MODES),
        help="Fixed 8×8 blocks, blocks that follow the picture, or those with detail added."
        "  [default: classic, or hybrid with a target]",
    ),
    click.option("--quality", type=float, metavar="Q", help="Target: a quality from 1 to 100."),
    click.option("--bpp", type=float, metavar="B", help="Target: at most B bits per pixel."),
    click.option("--ratio", type=float, metavar="R", help="Target: at least R:1 compression."),
    click.option("--psnr", type=float, metavar="DB", help="Target: a PSNR of at least DB."),
)


def mode_and_target_options(callback: Callback) -> Callback:
    """Add --mode, --quality, --bpp, --ratio and --psnr, named as in `EncodeOptions`."""
    for option in reversed(_MODE_AND_TARGETS):
        callback = option(callback)
    return callback


@contextlib.contextmanager
def checking_usage() -> Iterator[None]:
    """Treat a `FicError` as wrong usage (status 2). Elsewhere it is a failed input (status 1)."""
    try:
        yield
    except FicError as error:
        raise click.UsageError(str(error), click.get_current_context()) from error
