"""`fic view`: a page that shows a file in the browser, and what is inside it."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from fic.cli import common, terminal
from fic.errors import FicError


@click.command("view")
@click.argument("file")
@click.option("-o", "--output", metavar="OUT.html", help="The page.  [default: NAME.html]")
@click.option("--original", metavar="PICTURE", help="Compare the .fic file with this, and JPEG.")
@common.force_option
@common.quiet_option
@common.json_option
def command(
    file: str, output: str | None, original: str | None, force: bool, quiet: bool, as_json: bool
) -> None:
    """Write a web page that decodes a file, round by round and block by block.

    FILE is a .fic file, or a picture that is encoded first and serves as the original. The page
    needs no network and no server. At a terminal and without -o, it opens in the browser.

    \b
    Examples:
      fic view photo.png                    writes photo.html
      fic view photo.fic --original photo.png -o lesson.html
    """
    from fic.batch.local import local_pool
    from fic.batch.plan import STANDARD_STREAM, make_plan
    from fic.cli.convert import Report, convert
    from fic.files import is_folder
    from fic.picture.read import load
    from fic.web.source import UNNAMED
    from fic.web.task import Viewing

    name = UNNAMED if file == STANDARD_STREAM else Path(file).name
    with common.checking_usage():
        if file != STANDARD_STREAM and is_folder(file):
            raise FicError(f"{file} is a folder, and a page shows one file")
        plan = make_plan([file], output, Viewing(name), [] if original is None else [original])
        if original == "":
            raise FicError("--original needs a picture")
    (job,) = plan.jobs
    job.replace = force
    task = Viewing(name, None if original is None else load(original))
    report = Report("making the page", _describe, quiet, as_json)
    convert(plan, task, local_pool(None, 1), report)
    if output is None and _someone_is_watching():
        _open_in_browser(job.target)


def _describe(facts: Mapping[str, Any]) -> str:
    return f"{facts['width']}×{facts['height']} {facts['mode']}, a page of {facts['bytes']} bytes"


def _someone_is_watching() -> bool:
    """Whether this is a terminal with a display. Without one, a text browser would take over."""
    remote = "SSH_CONNECTION" in os.environ
    built_in = sys.platform in ("darwin", "win32") and not remote
    display = built_in or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    return bool(display) and sys.stdout.isatty()


def _open_in_browser(page: str) -> None:
    import webbrowser

    if not webbrowser.open(Path(page).resolve().as_uri()):
        terminal.warning(f"{page}: no browser was found to open it")
