"""`fic ifs fit`: find the maps whose attractor is like a shape."""

from dataclasses import astuple
from pathlib import Path

import click

from fic.cli import ifs_report, terminal
from fic.cli.common import force_option, json_option, quiet_option
from fic.cli.ifs_files import PATH, check_picture_output, default_output, write_picture
from fic.files import check_output, is_standard_output, naming, write_atomic, write_standard_output
from fic.limits import MOST_FITTED_MAPS

DEFAULT_MAPS = 4
FITTED_DIGITS = 7  # of each number in the file


@click.command("fit")
@click.argument("source", metavar="PICTURE", type=PATH)
@click.option(
    "--maps",
    "count",
    type=click.IntRange(1, MOST_FITTED_MAPS),
    default=DEFAULT_MAPS,
    show_default=True,
    metavar="N",
    help="How many maps to find.",
)
@click.option(
    "--rng",
    type=click.IntRange(0),
    default=0,
    metavar="SEED",
    help="The search's random seed.  [default: 0]",
)
@click.option(
    "-o", "--output", type=PATH, metavar="OUT.ifs", help="The maps.  [default: PICTURE.ifs]"
)
@click.option(
    "--picture",
    type=PATH,
    metavar="OUT.png",
    help="Also draw the shape, its collage and the attractor.",
)
@force_option
@quiet_option
@json_option
def command(
    source: Path,
    count: int,
    rng: int,
    output: Path | None,
    picture: Path | None,
    force: bool,
    quiet: bool,
    as_json: bool,
) -> None:
    """Find the maps for a shape, and write them as a Fractint .ifs file.

    The maps are in pixels, and the distances are those that `fic ifs collage` gives.

    \b
    Example:
      fic ifs fit leaf.png --maps 6 --picture fit.png     writes leaf.ifs and fit.png
    """
    from fic.batch.plan import STANDARD_STREAM
    from fic.ifs.collage import fit_collage, shape_points
    from fic.ifs.fractint import entry_text
    from fic.ifs.ink import load_ink
    from fic.ifs.inverse.fitting import fit_system

    ink = load_ink(source)
    output = output or default_output(source.with_suffix(".ifs"), force=force)
    piped = str(output) == STANDARD_STREAM or is_standard_output(output)
    if piped and as_json:
        raise click.UsageError("--json and the output cannot both go to standard output")
    _check_outputs(source, None if piped else output, picture, force)

    with naming(source), terminal.compile_notice(quiet):
        with terminal.progress(str(source), quiet) as progress:
            system = fit_system(shape_points(ink), count, rng, progress)
        collage = fit_collage(system, ink)

    data = entry_text(source.stem, system, FITTED_DIGITS).encode()
    if piped:
        write_standard_output(data)
    else:
        write_atomic(output, data, replace=force, sources=[source])
    if picture:
        write_picture(picture, ifs_report.stages_picture(system, ink), force, [source])
    if as_json:
        terminal.print_json(
            {
                "input": str(source),
                "output": str(output),
                "picture": picture and str(picture),
                "maps": count,
                "coefficients": [astuple(w) for w in system.maps],
                "probabilities": system.probabilities,
                **ifs_report.distances(system, collage),
            }
        )
    elif not quiet:
        written = f"wrote {output}" + (f" and {picture}" if picture else "")
        maps, distances = ifs_report.map_lines(system), ifs_report.distance_lines(system, collage)
        for line in (*maps, "", *distances, written):
            terminal.say(line, err=piped)


def _check_outputs(source: Path, output: Path | None, picture: Path | None, force: bool) -> None:
    from fic.batch.names import same_name

    if output and picture and same_name(str(output), str(picture)):
        raise click.UsageError("-o and --picture name the same file")
    if output:
        check_output(output, [source], replace=force)
    if picture:
        check_picture_output(picture, [source], force)
