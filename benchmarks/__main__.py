"""Print the benchmarks as Markdown."""

import time
from collections.abc import Callable
from pathlib import Path

import click

from benchmarks import (
    classic,
    compression,
    ifs,
    machine,
    mars,
    quality,
    scale,
    search,
    speed,
    startup,
    zoom,
)
from benchmarks.corpus import Corpus
from fic.errors import FicError
from fic.picture.write import FORMATS

SECTIONS: dict[str, Callable[[Corpus], str]] = {
    "classic": classic.report,
    "compression": compression.report,
    "quality": quality.report,
    "zoom": zoom.report,
    "speed": speed.report,
    "search": lambda corpus: search.report(corpus.paths),
    "startup": startup.report,
    "scale": scale.report,
    "ifs": lambda _: ifs.report(),
}
IMAGES = Path(__file__).parent.parent / "images"
FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command()
@click.argument("pictures_folder", type=FOLDER, default=IMAGES)
@click.option("--mars", "mars_folder", type=FOLDER, help=f"A folder with your {mars.PROGRAM}.")
@click.option("--only", metavar="SECTION,...", help=f"Any of {', '.join(SECTIONS)}.")
def main(pictures_folder: Path, mars_folder: Path | None, only: str | None) -> None:
    """Measure fic on a folder of pictures (by default images/), beside its targets."""
    names = only.split(",") if only else list(SECTIONS)
    if unknown := [name for name in names if name not in SECTIONS]:
        raise click.UsageError(f"there is no section {unknown[0]!r}")
    if mars_folder and not (mars_folder / mars.PROGRAM).is_file():
        raise click.UsageError(f"{mars_folder} holds no {mars.PROGRAM}")
    paths = sorted(path for path in pictures_folder.iterdir() if path.suffix.lower() in FORMATS)
    if not paths:
        raise click.UsageError(f"{pictures_folder} holds no pictures")
    try:
        corpus = Corpus(paths, mars_folder)
    except FicError as error:
        raise click.ClickException(str(error)) from error

    click.echo(f"{machine.describe()}\n\nPictures: {', '.join(path.stem for path in paths)}.")
    for name in names:
        start = time.perf_counter()
        click.echo(f"\n{SECTIONS[name](corpus).strip()}")
        click.echo(f"[{name} took {time.perf_counter() - start:.0f} s]", err=True)


if __name__ == "__main__":
    main(prog_name="python -m benchmarks")
