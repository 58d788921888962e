"""`fic ifs`: list, describe, draw and fit iterated function systems."""

import dataclasses
import re
from pathlib import Path

import click

from fic.cli import ifs_fit, ifs_render, ifs_report, terminal
from fic.cli.common import force_option, json_option, quiet_option
from fic.cli.ifs_files import (
    PATH,
    check_picture_output,
    find_system,
    system_arguments,
    write_picture,
)
from fic.files import naming

DIMENSION_POINTS = 1_000_000
DECIMALS = 12  # further ones are rounding error


@click.group("ifs")
def command() -> None:
    """Explore iterated function systems, such as the fern.

    \b
    Example:
      fic ifs render fern       writes fern.png
    """


command.add_command(ifs_fit.command)
command.add_command(ifs_render.command)


@command.command("list")
@json_option
def list_presets(as_json: bool) -> None:
    """List the preset systems."""
    from fic.ifs.presets import PRESETS

    for name, system in PRESETS.items():
        maps, contractivity = len(system.maps), system.contractivity
        if as_json:
            terminal.print_json({"name": name, "maps": maps, "contractivity": contractivity})
        else:
            terminal.say(f"{name:<12}{maps} maps, contractivity {contractivity:.3f}")


@command.command()
@system_arguments
@quiet_option
@json_option
def info(source: str, entry: str | None, quiet: bool, as_json: bool) -> None:
    """Show a system's maps, contractivity and dimension.

    The dimension is estimated by counting boxes. If every map is a contracting similarity, the
    similarity dimension is given too, which is exact unless the copies overlap.
    """
    from fic.ifs import IFS, box_dimension

    system = find_system(source, entry)
    # Probabilities shade an attractor and do not shape it. The default ones cover it most evenly.
    even = IFS(system.maps) if system.contractivity < 1 else system
    with naming(source), terminal.compile_notice(quiet):
        dimension = box_dimension(even.chaos_game(DIMENSION_POINTS, rng=0))
    if as_json:
        terminal.print_json(
            {
                "maps": len(system.maps),
                "contractivity": system.contractivity,
                "dimension": dimension,
                "similarity_dimension": system.similarity_dimension,
            }
        )
    elif not quiet:
        terminal.say(f"maps           {len(system.maps)}")
        terminal.say(f"contractivity  {system.contractivity:.4g}")
        dimensions = ifs_report.dimension_lines(system, dimension)
        for line in (*dimensions, "", *ifs_report.map_lines(system)):
            terminal.say(line)


@command.command()
@click.argument("picture", type=PATH)
@system_arguments
@click.option(
    "-o",
    "--output",
    type=PATH,
    metavar="OUT",
    help="The picture of the copies.  [default: PICTURE.collage.png]",
)
@force_option
@quiet_option
@json_option
def collage(
    picture: Path,
    source: str,
    entry: str | None,
    output: Path | None,
    force: bool,
    quiet: bool,
    as_json: bool,
) -> None:
    """Cover a shape with its copies, and check the collage theorem.

    The shape in PICTURE is laid over the attractor, with the same centre and longer side.
    """
    from fic.ifs.collage import fit_collage
    from fic.ifs.ink import load_ink

    system = find_system(source, entry)
    shape = load_ink(picture)
    output = output or picture.with_suffix(".collage.png")
    check_picture_output(output, [picture, source], force)
    with naming(source), terminal.compile_notice(quiet):
        fit = fit_collage(system, shape)
    write_picture(output, fit.picture, force, [picture])
    if as_json:
        files = {"input": str(picture), "output": str(output)}
        terminal.print_json(files | ifs_report.distances(system, fit))
    elif not quiet:
        for line in (*ifs_report.distance_lines(system, fit), f"wrote {output}"):
            terminal.say(line)


# A pair may start with a minus sign, and is no option.
@command.command(context_settings={"ignore_unknown_options": True})
@click.argument("pairs", nargs=-1, metavar="X,Y:X',Y' X,Y:X',Y' X,Y:X',Y'")
@json_option
def solve(pairs: tuple[str, ...], as_json: bool) -> None:
    """Find the map that takes three points to three others.

    Each pair is a point and its image. Prints a b c d e f, where x' = a·x + b·y + e and
    y' = c·x + d·y + f.

    \b
    Example:
      fic ifs solve 0,0:1,0 1,0:1.5,0 0,1:1,0.5     prints 0.5 0 0 0.5 1 0
    """
    from fic.ifs import AffineMap

    try:
        numbers = [float(word) for word in re.findall(r"[^\s,:()]+", " ".join(pairs))]
    except ValueError:
        numbers = []
    if len(numbers) != 12:
        raise click.UsageError("give three pairs of points, each written as X,Y:X',Y'")
    points = list(zip(numbers[::2], numbers[1::2], strict=True))
    w = AffineMap.from_points(points[::2], points[1::2])
    if as_json:
        terminal.print_json({**dataclasses.asdict(w), "contractivity": w.contractivity})
        return
    terminal.say(" ".join(f"{round(n, DECIMALS):z.{DECIMALS}g}" for n in dataclasses.astuple(w)))
    if w.contractivity >= 1:
        terminal.warning(f"the map does not contract (contractivity {w.contractivity:.4g})")
