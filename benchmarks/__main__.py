"""Print the benchmarks as Markdown."""

import time
from collections.abc import Callable
from pathlib import Path

import click
from PIL import AvifImagePlugin

from benchmarks import (
    attractor,
    classic,
    compression,
    ifs,
    machine,
    maps,
    mars,
    memory,
    quality,
    scale,
    speed,
    startup,
    zoom,
)
from benchmarks.cache import Cache
from benchmarks.corpus import Corpus, Folder
from benchmarks.release import Release, is_checkout
from benchmarks.timing import THREADS
from fic.errors import FicError
from fic.files import cause


def _search(corpus: Corpus) -> str:
    from benchmarks import search  # it needs threadpoolctl

    return search.report(corpus.kodak.paths)


Sections = dict[str, Callable[[Corpus], str]]
#: These give the same figures on a busy machine.
SIZES: Sections = {
    "classic": classic.report,
    "attractor": attractor.report,
    "compression": compression.report,
    "maps": maps.report,
    "quality": quality.report,
    "memory": memory.report,
}
TIMES: Sections = {
    "speed": speed.report,
    "scale": scale.report,
    "zoom": zoom.report,
    "startup": startup.report,
    "search": _search,
    "ifs": ifs.report,
}
SECTIONS = SIZES | TIMES
GROUPS = {"sizes": SIZES, "times": TIMES}
IMAGES = Path(__file__).parent.parent / "images"
FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command()
@click.argument("kodak", type=FOLDER, default=IMAGES)
@click.option("--photos", type=FOLDER, default=IMAGES, help="Photographs to score by SSIMULACRA2.")
@click.option("--screens", type=FOLDER, default=IMAGES, help="Screenshots.")
@click.option("--mars", "mars_folder", type=FOLDER, help=f"A folder with your {mars.PROGRAM}.")
@click.option("--release", type=FOLDER, help="A checkout of fic 2.0.")
@click.option(
    "--cache",
    type=click.Path(file_okay=False, path_type=Path),
    help="Keep the other codecs' sizes and scores here, for later runs.",
)
@click.option(
    "--only",
    metavar="SECTION,...",
    default=",".join(GROUPS),
    help=f"Any of {', '.join(SIZES)} (together: sizes), and of {', '.join(TIMES)} (together:"
    " times, which need a quiet machine).",
)
def main(
    kodak: Path,
    photos: Path,
    screens: Path,
    mars_folder: Path | None,
    release: Path | None,
    cache: Path | None,
    only: str,
) -> None:
    """Measure fic on the pictures in KODAK. Every folder of pictures is images/ by default."""
    names = [name for each in only.split(",") for name in GROUPS.get(each, [each])]
    if unknown := [name for name in names if name not in SECTIONS]:
        raise click.UsageError(f"there is no section {unknown[0]!r}")
    if mars_folder and not (mars_folder / mars.PROGRAM).is_file():
        raise click.UsageError(f"{mars_folder} holds no {mars.PROGRAM}")
    if release and not is_checkout(release):
        raise click.UsageError(f"{release} is no checkout of fic 2.0")
    AvifImagePlugin.DEFAULT_MAX_THREADS = THREADS
    try:
        folders = [Folder(path) for path in (kodak, photos, screens)]
        click.echo(f"{machine.describe()}\n")
        for line in dict.fromkeys(map(_listing, folders)):
            click.echo(line)
        _print_sections(
            names, Corpus(*folders, Cache(cache), mars_folder, release and Release(release))
        )
    except (FicError, OSError) as error:
        raise click.ClickException(cause(error)) from error


def _listing(folder: Folder) -> str:
    return f"- {folder.name}: {', '.join(path.stem for path in folder.paths)}."


def _print_sections(names: list[str], corpus: Corpus) -> None:
    for name in names:
        start = time.perf_counter()
        click.echo(f"\n{SECTIONS[name](corpus)}")
        click.echo(f"[{name} took {time.perf_counter() - start:.0f} s]", err=True)


if __name__ == "__main__":
    main(prog_name="python -m benchmarks")
