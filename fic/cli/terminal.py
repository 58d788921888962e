"""What the commands show. Results go to standard output, unless a file does, and all else to
standard error.
"""

import contextlib
import functools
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
from fic.files import standard_output_is_taken

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

#: Control characters, and the surrogates that stand for a file name's undecodable bytes.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")

_screen = threading.RLock()
_bars: "list[Progress]" = []  # the bars on the screen, if there are any


def printable(text: str) -> str:
    """Escape whatever in a user's text would break the line or command the terminal."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def say(line: str, *, err: bool = False) -> None:
    """Print one line of plain text, above the progress bar if there is one."""
    err = err or standard_output_is_taken.is_set()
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
    from fic.kernels.cache import writable_folder
    from fic.kernels.jit import require_jit
    from fic.kernels.watching import watchers

    @functools.cache
    def announce() -> None:
        kept = "later runs use the cache"
        lost = "so will every run, until NUMBA_CACHE_DIR names a folder that can be written"
        if not quiet:
            note(f"compiling for this machine; {kept if writable_folder() else lost}")

    def show() -> contextlib.AbstractContextManager[Callable[[float], None]]:
        announce()
        return progress("compiling", quiet)

    require_jit()  # before any file can be blamed
    watchers.append(show)
    try:
        yield
    finally:
        watchers.remove(show)


@contextlib.contextmanager
def progress(label: str, quiet: bool) -> Iterator[Callable[[float], None]]:
    """Show a bar, on a terminal only. Yields a function that takes the fraction done.

    The bar pulses until it is told a fraction. One that starts meanwhile goes below it.
    """
    if quiet or not sys.stderr.isatty():
        yield lambda fraction: None
        return
    with _screen:
        if not _bars:
            _bars.append(_new_bars())
        bars = _bars[0]
        task = bars.add_task(printable(label), total=None)
        bars.start()
    try:
        yield lambda fraction: _advance(bars, task, fraction)
    finally:
        with _screen:
            if len(bars.tasks) == 1:
                bars.stop()
                _bars.clear()
            bars.remove_task(task)


def _advance(bars: "Progress", task: "TaskID", fraction: float) -> None:
    with contextlib.suppress(KeyError):  # a thread may report after its bar has gone
        bars.update(task, total=1, completed=fraction)


def _new_bars() -> "Progress":
    from rich import progress as columns
    from rich.console import Console

    return columns.Progress(
        columns.TextColumn("{task.description}", markup=False),
        columns.BarColumn(),
        columns.TaskProgressColumn(),
        columns.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
