"""`fic ifs render`: draw an attractor, by the chaos game or the deterministic algorithm."""

import collections
import re
from pathlib import Path

import click

from fic.cli import terminal
from fic.cli.common import force_option, json_option, quiet_option
from fic.cli.ifs_files import (
    PATH,
    check_picture_output,
    default_output,
    find_system,
    system_arguments,
    write_picture,
)
from fic.files import check_output, naming, write_atomic

DEFAULT_POINTS = 5_000_000
DEFAULT_SIZE = 800
LARGEST_SIZE = 8192
MOST_ITERS = 1000


@click.command("render")
@system_arguments
@click.option(
    "--method",
    type=click.Choice(["chaos", "deterministic"]),
    help="[default: chaos, or deterministic with --start, --iters or --animate]",
)
@click.option(
    "--start",
    type=PATH,
    metavar="PICTURE",
    help="Deterministic: start from this picture.  [default: a filled box]",
)
@click.option(
    "--iters",
    type=click.IntRange(0, MOST_ITERS),
    metavar="N",
    help="Deterministic: apply the maps N times.  [default: until it settles]",
)
@click.option(
    "--points",
    type=click.IntRange(1),
    metavar="N",
    help=f"Chaos: draw N points.  [default: {DEFAULT_POINTS}]",
)
@click.option(
    "--rng", type=click.IntRange(0), metavar="N", help="Chaos: the random seed.  [default: 0]"
)
@click.option(
    "--size",
    type=click.IntRange(1, LARGEST_SIZE),
    default=DEFAULT_SIZE,
    show_default=True,
    metavar="PIXELS",
    help="The picture's longer side.",
)
@click.option(
    "--colour", "--color", "by_map", is_flag=True, help="Give each map's copy its own colour."
)
@click.option(
    "-o",
    "--output",
    type=PATH,
    metavar="OUT",
    help="The picture.  [default: NAME.png, FILE.png or FILE.ENTRY.png]",
)
@click.option(
    "--animate", type=PATH, metavar="OUT.gif", help="Also show the attractor taking shape."
)
@force_option
@quiet_option
@json_option
def command(
    source: str,
    entry: str | None,
    method: str | None,
    start: Path | None,
    iters: int | None,
    points: int | None,
    rng: int | None,
    size: int,
    by_map: bool,
    output: Path | None,
    animate: Path | None,
    force: bool,
    quiet: bool,
    as_json: bool,
) -> None:
    """Draw the attractor of a preset, or of a Fractint .ifs file."""
    from fic.ifs.density import chaos_frames
    from fic.ifs.deterministic import deterministic_frames
    from fic.ifs.ink import load_ink

    method = _choose_method(
        method,
        for_chaos=points is not None or rng is not None,
        for_deterministic=start is not None or iters is not None,
        animated=animate is not None,
    )
    system = find_system(source, entry)
    output = output or default_output(_picture_name(source, entry), force=force)
    _check_outputs(output, animate, [Path(source), *([start] if start else [])], force)
    ink = load_ink(start) if start else None

    with naming(source), terminal.compile_notice(quiet), terminal.progress(source, quiet) as show:
        if method == "chaos":
            counts = _point_counts(points or DEFAULT_POINTS, animated=animate is not None)
            drawing = chaos_frames(system, size, counts, rng=rng or 0, by_map=by_map, progress=show)
        else:
            drawing = deterministic_frames(
                system, size, start=ink, rounds=iters, by_map=by_map, progress=show
            )
        frames = collections.deque(drawing, maxlen=None if animate else 1)

    write_picture(output, frames[-1], force)
    if animate:
        from fic.figures.convergence import animation_bytes

        write_atomic(animate, animation_bytes(frames), replace=force)
    height, width = frames[-1].pixels.shape[:2]
    if as_json:
        terminal.print_json(
            {
                "input": source,
                "output": str(output),
                "method": method,
                "width": width,
                "height": height,
            }
        )
    elif not quiet:
        terminal.say(f"wrote {output} ({width}×{height})" + (f" and {animate}" if animate else ""))


def _choose_method(
    method: str | None, for_chaos: bool, for_deterministic: bool, animated: bool
) -> str:
    if method is None:
        method = "deterministic" if for_deterministic or (animated and not for_chaos) else "chaos"
    if method == "chaos" and for_deterministic:
        raise click.UsageError("--start and --iters are for the deterministic method")
    if method == "deterministic" and for_chaos:
        raise click.UsageError("--points and --rng are for the chaos method")
    return method


def _picture_name(source: str, entry: str | None) -> Path:
    label = "" if entry is None else "." + re.sub(r"[^\w-]", "_", entry)
    return Path(source).with_suffix(f"{label}.png")


def _check_outputs(output: Path, animate: Path | None, inputs: list[Path], force: bool) -> None:
    check_picture_output(output, inputs, force)
    if animate:
        if animate.suffix.lower() != ".gif":
            raise click.UsageError(f"--animate writes a .gif, not {animate}")
        if animate.resolve() == output.resolve():
            raise click.UsageError("-o and --animate name the same file")
        check_output(animate, inputs, replace=force)


def _point_counts(points: int, animated: bool) -> list[int]:
    """Return how many points each frame shows: twice as many as the one before."""
    return [points >> k for k in reversed(range(points.bit_length() if animated else 1))]
