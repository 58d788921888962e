"""`fic decode`."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fic.cli import common
from fic.files import is_link, is_stream, naming
from fic.options import SEEDS, DecodeOptions, Region

if TYPE_CHECKING:
    from fic.batch.plan import Plan
    from fic.picture import Picture


@click.command("decode", cls=common.QuietCommand)
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    help="A folder, or a file whose extension picks the format.  [default: NAME.decoded.png]",
)
@click.option(
    "--iters",
    type=int,
    metavar="N",
    help="Apply the maps N times. In hybrid, early rounds are a demonstration."
    "  [default: converge]",
)
@click.option(
    "--seed",
    default=SEEDS[0],
    show_default=True,
    metavar="NAME|PICTURE",
    help=f"Start from {', '.join(SEEDS)} or any picture.",
)
@click.option("--scale", type=float, default=1, metavar="S", help="Decode at S times the size.")
@click.option(
    "--region",
    metavar="X,Y,W,H",
    help="Draw only this part, at a scale of up to 1048576. Finer detail is the code's own.",
)
@click.option("--no-smooth", is_flag=True, help="Leave the edges of the blocks as they are.")
@common.threads_option
@click.option("--animate", metavar="OUT.gif", help="Also write a GIF of the iterations.")
@click.option("--steps", metavar="OUT.png", help="Also write a strip of the first iterations.")
@common.force_option
@common.quiet_option
@common.json_option
def command(
    inputs: tuple[str, ...],
    output: str | None,
    seed: str,
    region: str | None,
    no_smooth: bool,
    animate: str | None,
    steps: str | None,
    force: bool,
    quiet: bool,
    as_json: bool,
    **settings: Any,
) -> None:
    """Turn .fic files back into pictures.

    An INPUT is a .fic file, a folder of them, or - for standard input. With a folder or several
    inputs, OUT is a folder, and a second run skips what is already done there.

    \b
    Examples:
      fic decode photo.fic                  writes photo.decoded.png
      fic decode photo.fic --scale 2 -o large.jpg
      fic decode photo.fic --region 200,100,2,2 --scale 256
      fic decode photo.fic --seed noise --animate noise.gif
    """
    from fic.batch.local import local_pool
    from fic.batch.plan import make_plan
    from fic.batch.tasks import Decoding
    from fic.cli.convert import Report, convert
    from fic.picture.write import FORMATS

    common.refuse_bare_output(inputs, output, FORMATS)
    pictures = [] if seed in SEEDS else [seed]
    with common.checking_usage():
        options = DecodeOptions(smooth=not no_smooth, region=_parse_region(region), **settings)
        plan = make_plan(inputs, output, Decoding(options), also_read=pictures)
        suffix = _suffix(plan, output)
    task = Decoding(options, _load_seed(seed), suffix)
    if animate is not None or steps is not None:
        from fic.cli.watch import Watching

        sources = common.paths_of([*inputs, *pictures])
        task = Watching(options, task.seed, suffix, animate, steps, force, sources)
        task.check(plan)
    for job in plan.jobs:
        # A default output is fic's own to replace, but not so whatever a link leads to.
        job.replace = force or (output is None and not is_link(job.target))
    place = local_pool(options.threads, len(plan.jobs))
    convert(plan, task, place, Report("decoding", _describe, quiet, as_json))


def _parse_region(text: str | None) -> Region | None:
    if text is None:
        return None
    try:
        x, y, width, height = map(float, text.split(","))
    except ValueError:
        raise click.UsageError(f"--region takes four numbers, X,Y,W,H, not {text!r}") from None
    return x, y, width, height


def _suffix(plan: "Plan", output: str | None) -> str:
    """Return the extension that picks the format. A stream that has none gets PNG."""
    from fic.batch.plan import STANDARD_STREAM
    from fic.picture.write import FORMATS, find_format

    target = plan.jobs[0].target
    if plan.is_batch or target == STANDARD_STREAM or is_stream(target):
        suffix = "" if plan.makes_folders else Path(output or "").suffix
        return suffix if suffix.lower() in FORMATS else ".png"
    with naming(target):
        find_format(Path(target).suffix)
    return Path(target).suffix


def _load_seed(seed: str) -> "str | Picture":
    if seed in SEEDS:
        return seed
    if not os.path.lexists(seed):
        raise click.UsageError(f"--seed must be {', '.join(SEEDS)} or a picture, not {seed!r}")
    from fic.picture.read import load

    return load(seed)


def _describe(facts: Mapping[str, Any]) -> str:
    rounds = f"{facts['iterations']} iteration{'' if facts['iterations'] == 1 else 's'}"
    state = "converged" if facts["converged"] else "not converged"
    return f"{facts['width']}×{facts['height']}, {rounds}, {state}, {facts['seconds']:.2f} s"
