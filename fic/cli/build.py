"""`fic build`: a table of maps, as CSV, to a .fic file."""

import re
from collections.abc import Mapping
from typing import Any

import click

from fic.cli import common, terminal
from fic.files import is_folder, naming, read_bytes
from fic.lab.options import DEFAULT_STEP, BuildOptions


@click.command("build")
@click.argument("table", metavar="TABLE.csv")
@click.option("-o", "--output", metavar="OUT", help="A file or a folder.  [default: TABLE.fic]")
@click.option("--size", metavar="WxH", help="The picture's size.  [default: all that is covered]")
@click.option(
    "--step",
    type=float,
    metavar="S",
    help=f"The spacing of an 8×8 block's brightness, in gray levels.  [default: {DEFAULT_STEP}]",
)
@click.option("--like", metavar="FILE.fic", help="Take all but the maps from this file.")
@common.force_option
@common.quiet_option
@common.json_option
def command(
    table: str,
    output: str | None,
    size: str | None,
    step: float | None,
    like: str | None,
    force: bool,
    quiet: bool,
    as_json: bool,
) -> None:
    """Write a table of maps as a .fic file.

    The table has the columns of `fic info --maps`, and may have been saved by a spreadsheet.
    - is standard input.

    \b
    Example:
      fic info photo.fic --maps maps.csv
      fic build maps.csv --like photo.fic -o edited.fic
    """
    if like is not None and step is not None:
        raise click.UsageError("--like supplies the step, so it cannot go with --step")
    if is_folder(table):
        raise click.UsageError(f"{table} is a folder, not a table")

    from fic.batch.local import local_pool
    from fic.batch.plan import make_plan
    from fic.cli.convert import Report, convert
    from fic.cli.tasks import Building
    from fic.lab.template import template_like

    with common.checking_usage():
        options = BuildOptions(_parse_size(size), DEFAULT_STEP if step is None else step)
        plan = make_plan([table], output, Building(options), [] if like is None else [like])
    plan.jobs[0].replace, template = force, None
    if like is not None:
        content = read_bytes(like)
        with terminal.compile_notice(quiet), naming(like):
            template = template_like(content)
    report = Report("building", _describe, quiet, as_json)
    convert(plan, Building(options, template), local_pool(None, 1), report)


def _parse_size(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    match = re.fullmatch(r"\s*(\d+)\s*[xX×]\s*(\d+)\s*", text)
    if not match:
        raise click.UsageError(f"--size takes WxH, such as 512x384, not {text!r}")
    return int(match[1]), int(match[2])


def _describe(facts: Mapping[str, Any]) -> str:
    return (
        f"{facts['width']}×{facts['height']} {facts['mode']}, {facts['bytes']} bytes,"
        f" ratio {facts['ratio']:.1f}:1, {facts['bpp']:.3f} bpp, {facts['seconds']:.2f} s"
    )
