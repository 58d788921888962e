"""`fic encode`."""

import math
from collections.abc import Mapping
from typing import Any

import click

from fic.cli import common
from fic.options import TARGETS, TUNES, EncodeOptions


@click.command("encode", cls=common.QuietCommand)
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT", help="A file or a folder.  [default: NAME.fic]")
@common.mode_and_target_options
@common.effort_option
@click.option(
    "--tune",
    type=click.Choice(TUNES),
    default=TUNES[0],
    show_default=True,
    help="Aim for the least error, or for the best look. eye alone implies hybrid.",
)
@common.gray_option
@click.option("--stretch", is_flag=True, help="Make the lowest sample black and the highest white.")
@click.option("--keep-metadata", is_flag=True, help="Store EXIF, XMP and the resolution.")
@common.textbook_options
@common.threads_option
@click.option("--cluster", metavar="ADDRESS", help="Work on the Dask scheduler at this address.")
@common.force_option
@common.quiet_option
@common.json_option
def command(
    inputs: tuple[str, ...],
    output: str | None,
    cluster: str | None,
    force: bool,
    quiet: bool,
    as_json: bool,
    **settings: Any,
) -> None:
    """Compress pictures to .fic files.

    An INPUT is a picture, a folder of them, or - for standard input. With a folder or several
    inputs, OUT is a folder, and a second run skips what is already done.

    \b
    Examples:
      fic encode photo.png                  writes photo.fic
      fic encode photo.jpg --bpp 0.5 -o small.fic
      fic encode photos/ -o out/ --quality 60
      fic encode photo.png --textbook --block 4
    """
    common.refuse_bare_output(inputs, output, [".fic"])
    with common.checking_usage():
        search = common.pop_search_options(settings)
        options = EncodeOptions(**settings)
    if search:
        _check_textbook(options)
    if cluster == "":
        raise click.UsageError("--cluster needs an address, such as tcp://HOST:8786")

    from fic.batch.cluster import cluster_pool
    from fic.batch.local import local_pool
    from fic.batch.plan import make_plan
    from fic.batch.tasks import Encoding
    from fic.cli.convert import Report, convert
    from fic.cli.tasks import Textbook

    task = Textbook(options, search) if search else Encoding(options)
    with common.checking_usage():
        plan = make_plan(inputs, output, task)
    for job in plan.jobs:
        job.replace = force
    place = (
        local_pool(options.threads, len(plan.jobs))
        if cluster is None
        else cluster_pool(cluster, options.threads)
    )
    convert(plan, task, place, Report("encoding", _describe, quiet, as_json))


def _check_textbook(options: EncodeOptions) -> None:
    """Refuse the options that the textbook search would have to ignore."""
    for name in "mode", *TARGETS, "effort", "tune", "keep_metadata":
        if getattr(options, name) != getattr(EncodeOptions, name):
            flag = "--" + name.replace("_", "-")
            raise click.UsageError(f"--textbook and its options cannot go with {flag}")


def _describe(facts: Mapping[str, Any]) -> str:
    raw = facts["width"] * facts["height"] * facts["channels"]
    quality = "exact" if math.isinf(facts["psnr"]) else f"{facts['psnr']:.2f} dB"
    return (
        f"{facts['width']}×{facts['height']} {facts['mode']}, {raw} -> {facts['bytes']} bytes,"
        f" ratio {facts['ratio']:.1f}:1, {facts['bpp']:.3f} bpp, PSNR {quality},"
        f" {facts['seconds']:.2f} s"
    )
