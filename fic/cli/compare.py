"""`fic compare`: fic beside other codecs, at the same file size."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fic.cli import common, terminal
from fic.errors import FicError
from fic.files import check_output, naming, read_bytes, write_atomic
from fic.options import TUNES, EncodeOptions

if TYPE_CHECKING:
    from fic.batch.plan import Job
    from fic.compare.evaluation import Evaluation, Request
    from fic.compare.peers import Peer

_PLOT_SUFFIXES = (".png", ".jpg", ".svg", ".pdf")
_MOST_ON_A_SHEET = 16


@click.command("compare", cls=common.QuietCommand)
@click.argument("inputs", metavar="PICTURE...", nargs=-1, required=True)
@click.option(
    "--against",
    default="jpeg",
    metavar="CODECS",
    help="Any of jpeg,webp,jpeg2000,avif,jxl, with commas.  [default: jpeg]",
)
@common.mode_and_target_options
@common.effort_option
@click.option(
    "--tune",
    type=click.Choice(TUNES),
    default=TUNES[0],
    show_default=True,
    help="Tune fic and AVIF for PSNR, or for the eye and judge by SSIMULACRA2.",
)
@common.gray_option
@common.textbook_options
@click.option(
    "--with",
    "files",
    multiple=True,
    metavar="FILE.fic",
    help="Add a row for a file of the picture.",
)
@click.option("--plot", metavar="OUT.png", help="Draw rate–distortion curves, and print BD-rates.")
@click.option("--sheet", metavar="OUT.png", help="Draw the decodes side by side, with a crop.")
@common.force_option
@common.quiet_option
@common.json_option
def command(
    inputs: tuple[str, ...],
    against: str,
    files: tuple[str, ...],
    plot: str | None,
    sheet: str | None,
    force: bool,
    quiet: bool,
    as_json: bool,
    **encoding: Any,
) -> None:
    """Compare fic with JPEG and other codecs, at the same file size.

    A PICTURE may be a folder. With no mode and no target, all three modes are shown, at the size
    that classic gives. --textbook and each --with add a row, at its own size.

    \b
    Example:
      fic compare photo.png
      fic compare photos/ --bpp 0.5 --against jpeg,avif --plot curves.png
    """
    from fic.batch.plan import make_plan
    from fic.batch.tasks import Encoding
    from fic.compare.evaluation import Request
    from fic.compare.extra import require

    with common.checking_usage():
        textbook = common.pop_search_options(encoding)
        options = EncodeOptions(**encoding)
        peers = _parse_peers(against, options.tune)
        _check_figure_names(plot, sheet)
        jobs = make_plan(inputs, None, Encoding(options)).jobs  # what `fic encode` would take
    if files and len(jobs) > 1:
        raise click.UsageError("--with adds a file of one picture, and cannot go with several")
    for peer in peers:
        peer.load_plugin()
    if options.tune == "eye":
        require("ssimulacra2", "--tune eye")
    sources = [*files, *common.paths_of(job.source for job in jobs)]
    for output in filter(None, (plot, sheet)):
        check_output(output, sources, replace=force)
    request = Request(
        options,
        peers,
        with_curves=plot is not None,
        with_panels=sheet is not None,
        textbook=textbook,
        files=_read_files(files),
    )
    with terminal.compile_notice(quiet):
        evaluations = _compare_all(jobs, request, quiet, as_json)
    if plot and evaluations:
        write_atomic(plot, _plot_bytes(evaluations, plot), replace=force, sources=sources)
    if sheet and evaluations:
        write_atomic(sheet, _sheet_bytes(evaluations, sheet), replace=force, sources=sources)
    if len(evaluations) < len(jobs):
        raise SystemExit(1)


def _parse_peers(names: str, tune: str) -> list["Peer"]:
    from fic.compare.peers import peers_for

    peers = peers_for(tune)
    chosen = dict.fromkeys(name.strip().lower() for name in names.split(","))
    for name in chosen:
        if name not in peers:
            raise FicError(f"--against takes {','.join(peers)}, not {name!r}")
    return [peers[name] for name in chosen]


def _read_files(paths: Sequence[str]) -> list[tuple[str, bytes]]:
    """Return each file's name and content. Two of one name are told apart by their paths."""
    names = {path: Path(path).name for path in paths}
    are_distinct = len(set(names.values())) == len(names)
    return [(name if are_distinct else path, read_bytes(path)) for path, name in names.items()]


def _check_figure_names(plot: str | None, sheet: str | None) -> None:
    from fic.batch.names import same_name
    from fic.picture.write import find_format

    if plot is not None and Path(plot).suffix.lower() not in _PLOT_SUFFIXES:
        raise FicError(f"{plot}: the extension must be one of {' '.join(_PLOT_SUFFIXES)}")
    if sheet is not None:
        with naming(sheet):
            find_format(Path(sheet).suffix)
    if plot and sheet and same_name(plot, sheet):
        raise FicError("--plot and --sheet name the same file")


def _compare_all(
    jobs: Sequence["Job"], request: "Request", quiet: bool, as_json: bool
) -> list["Evaluation"]:
    """Compare and print each picture that can be read, and then their mean."""
    from fic.compare import report
    from fic.compare.evaluation import evaluate

    evaluations = []
    for job in jobs:
        try:
            with naming(job.source), terminal.progress(job.source, quiet) as progress:
                evaluations.append(evaluate(job.source, _read(job), request, progress))
        except FicError as error:
            terminal.error(str(error))
            continue
        if as_json:
            terminal.print_json(report.record(evaluations[-1], request.peers))
        elif not quiet:
            _say(report.picture_lines(evaluations[-1]), gap=len(evaluations) > 1)
    if len(evaluations) > 1 and not (as_json or quiet):
        _say(report.mean_lines(evaluations), gap=True)
    return evaluations


def _read(job: "Job") -> bytes:
    if not job.target:  # a folder that is empty or cannot be read
        raise FicError(job.problem)
    with click.open_file(job.source, "rb") as stream:
        return stream.read()


def _say(lines: Iterable[str], gap: bool) -> None:
    for line in ("", *lines) if gap else lines:
        terminal.say(line)


def _plot_bytes(evaluations: Sequence["Evaluation"], output: str) -> bytes:
    from fic.compare.curves import mean_curves
    from fic.compare.plot import plot_bytes

    count = len(evaluations)
    title = Path(evaluations[0].path).name if count == 1 else f"Mean of {count} pictures"
    curves = mean_curves([evaluation.curves for evaluation in evaluations])
    with naming(output):
        return plot_bytes(curves, evaluations[0].metric, title, Path(output).suffix)


def _sheet_bytes(evaluations: Sequence["Evaluation"], output: str) -> bytes:
    from fic.figures.panels import arrange
    from fic.picture.read import load
    from fic.picture.write import picture_bytes

    if len(evaluations) > _MOST_ON_A_SHEET:
        terminal.warning(f"{output}: only the first {_MOST_ON_A_SHEET} pictures are shown")
    rows = [row for evaluation in evaluations[:_MOST_ON_A_SHEET] for row in evaluation.panels]
    with naming(output):
        return picture_bytes(load(arrange(rows)), Path(output).suffix)
