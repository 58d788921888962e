"""What the commands show. Results go to standard output, and all else to standard error."""

import contextlib
import json
import math
import re
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import click

from fic.errors import FicWarning

if TYPE_CHECKING:
    from rich.progress import Progress

#: Control characters, and the surrogates that stand for a file name's undecodable bytes.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")

_screen = threading.RLock()
_bars: "list[Progress]" = []  # the bar on the screen, if there is one


def printable(text: str) -> str:
    """Escape whatever in a user's text would break the line or command the terminal."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def say(line: str, *, err: bool = False) -> None:
    """Print one line of plain text, above the progress bar if there is one."""
    encoding = getattr(sys.stderr if err else sys.stdout, "encoding", None) or "utf-8"
    line = printable(line).encode(encoding, "backslashreplace").decode(encoding)
    with _screen:
        for bar in _bars:
            bar.stop()
        click.echo(line, err=err)
        for bar in _bars:
            bar.start()


def note(message: str) -> None:
    """Tell the user something that is not a result."""
    say(f"fic: {message}", err=True)


def warning(message: str) -> None:
    """Report that something was not kept as it was."""
    note(f"warning: {message}")


def error(message: str) -> None:
    """Report a failure. The exit status is the caller's to set."""
    note(f"error: {message}")


def last_words(message: str) -> None:
    """Take down the progress bar, which gives the cursor back, and leave a note."""
    if _screen.acquire(timeout=0.3):  # another thread may be stuck writing to a full pipe
        while _bars:
            _bars.pop().stop()
        note(message)


def print_json(record: Mapping[str, Any]) -> None:
    """Print one object on one line. JSON has no infinity, so an exact picture's PSNR is null."""
    say(json.dumps(_finite(record), allow_nan=False))


def _finite(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@contextlib.contextmanager
def showing_warnings() -> Iterator[None]:
    """Show each Python warning as one line. `fic` does this around every command."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", FicWarning)
        warnings.showwarning = lambda message, *_, **__: warning(str(message).strip())
        yield


@contextlib.contextmanager
def compile_notice(quiet: bool) -> Iterator[None]:
    """Say why the run is slow, if kernels have to be compiled. This imports numba."""
    from fic.kernels.jit import announce_compiling

    def announce() -> None:
        if not quiet:
            note("compiling for this machine, which takes up to 30 s; later runs use the cache")

    with announce_compiling(announce):
        yield


@contextlib.contextmanager
def progress(label: str, quiet: bool) -> Iterator[Callable[[float], None]]:
    """Show a bar, on a terminal only. Yields a function that takes the fraction done."""
    if quiet or not sys.stderr.isatty():
        yield lambda fraction: None
        return
    from rich import progress as columns
    from rich.console import Console

    bar = columns.Progress(
        columns.TextColumn("{task.description}", markup=False),
        columns.BarColumn(),
        columns.TaskProgressColumn(),
        columns.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = bar.add_task(printable(label), total=1)
    with _screen:
        _bars.append(bar)
        bar.start()
    try:
        yield lambda fraction: bar.update(task, completed=fraction)
    finally:
        with _screen:
            bar.stop()
            _bars.remove(bar)
