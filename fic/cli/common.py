"""Options that several commands share. `fic.files.check_output` is the check that goes with -f."""

import contextlib
import os
import re
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from fic.errors import FicError
from fic.lab.options import SearchOptions
from fic.options import DEFAULT_EFFORT, MODES

Callback = TypeVar("Callback", bound=Callable[..., Any])

_QUALITY = re.compile(r"[\d.,]*\d[.%]?")
_JOINED_QUALITY = re.compile(r"(?:-f?q=?|--quiet=)(\d[\d.]*)%?|-quality.*|-Q[\d.]*|--q")

force_option = click.option("-f", "--force", is_flag=True, help="Replace existing outputs.")
quiet_option = click.option("-q", "--quiet", is_flag=True, help="Show only warnings and errors.")
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print JSON: one object a line, one line an input."
)
gray_option = click.option("--gray", is_flag=True, help="Drop the colour.")
threads_option = click.option(
    "--threads", type=int, metavar="N", help="Use N cores.  [default: all]"
)

effort_option = click.option(
    "--effort",
    type=int,
    default=DEFAULT_EFFORT,
    show_default=True,
    metavar="1-9",
    help="More takes longer, and compresses better.",
)

#: By the field of `SearchOptions` that each sets: its type, its metavar and its help.
_SEARCH_OPTIONS = {
    "block": (int, "N", "a range's side, 4, 8, 16 or 32"),
    "domain_step": (int, "N", "the even step between domains"),
    "isometries": (int, "1|4|8", "none, the flips, or all"),
    "max_contrast": (float, "C", "the largest contrast, at most 2"),
    "radius": (float, "R", "how far a domain's centre may be from its range's"),
}

_MODE_AND_TARGETS = (
    click.option(
        "--mode",
        type=click.Choice(MODES),
        help="A fractal code of 8×8 blocks, one of blocks that follow the picture, or a block"
        " transform codec."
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


def textbook_options(callback: Callback) -> Callback:
    """Add --textbook and the options that imply it. `pop_search_options` collects them."""
    for name, (kind, metavar, meaning) in reversed(_SEARCH_OPTIONS.items()):
        text = f"Textbook: {meaning}.  [default: {getattr(SearchOptions, name) or 'any'}]"
        flag = "--" + name.replace("_", "-")
        callback = click.option(flag, type=kind, metavar=metavar, help=text)(callback)
    text = "Run the textbook's exhaustive search, in gray."
    return click.option("--textbook", is_flag=True, help=text)(callback)


def pop_search_options(settings: dict[str, Any]) -> SearchOptions | None:
    """Take the `textbook_options` out of a command's settings. Return None if none was given."""
    given = {name: value for name in _SEARCH_OPTIONS if (value := settings.pop(name)) is not None}
    return SearchOptions(**given) if settings.pop("textbook") or given else None


class QuietCommand(click.Command):
    """A command that catches `-q 60`, `-q60` and `-quality`, which are a quality to other tools.

    Here `-q 60` would make a second input, and so a folder of the output's name.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        given = list(args)  # which the parser uses up
        try:
            rest = super().parse_args(ctx, args)
        except click.UsageError:
            for match in filter(None, map(_JOINED_QUALITY.fullmatch, given)):
                raise self._no_quality(ctx, match[1] or "Q") from None
            raise
        is_quiet = not ctx.resilient_parsing and ctx.params["quiet"]  # not in a shell's completion
        for name in ctx.params["inputs"] if is_quiet else ():
            if _QUALITY.fullmatch(name) and not os.path.lexists(name):
                raise self._no_quality(ctx, name.rstrip("%"))
        return rest

    def _no_quality(self, ctx: click.Context, number: str) -> click.UsageError:
        if "quality" in (each.name for each in self.params):
            advice = f"for a quality, give --quality {number}"
        else:
            advice = "--quality is an option of fic encode"
        return click.UsageError(f"-q is --quiet, and takes no number: {advice}", ctx)


def refuse_bare_output(inputs: Sequence[str], output: str | None, suffixes: Container[str]) -> None:
    """Catch `fic encode a.png b.fic`, where the output's name would be a missing input."""
    if output is None and len(inputs) == 2 and not os.path.lexists(inputs[1]):
        first, second = (Path(name).suffix.lower() in suffixes for name in inputs)
        if second and not first:
            raise click.UsageError(
                f"{inputs[1]} does not exist: to name the output, put -o before it"
            )


def paths_of(inputs: Iterable[str]) -> list[str]:
    """Return the inputs as paths, for `check_output` and `write_atomic`."""
    return ["/dev/stdin" if name == "-" else name for name in inputs]


@contextlib.contextmanager
def checking_usage() -> Iterator[None]:
    """Treat a `FicError` as wrong usage (status 2). Elsewhere it is a failed input (status 1)."""
    try:
        yield
    except FicError as error:
        raise click.UsageError(str(error), click.get_current_context()) from error
