"""What the `fic ifs` commands read and write: systems, shapes and pictures."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fic.cli.common import Callback
from fic.errors import FicError
from fic.files import PathLike, check_output, naming, write_atomic

if TYPE_CHECKING:
    from fic.ifs import IFS
    from fic.picture import Picture

PATH = click.Path(path_type=Path, readable=False)


def system_arguments(callback: Callback) -> Callback:
    """Add NAME|FILE and --entry, which `find_system` takes."""
    entry = click.option("--entry", metavar="NAME", help="Which system of FILE, if it has several.")
    return click.argument("source", metavar="NAME|FILE")(entry(callback))


def find_system(source: str, entry: str | None) -> "IFS":
    """Return the preset of that name, or else an entry of that file."""
    from fic.ifs import preset
    from fic.ifs.fractint import load_entry
    from fic.ifs.presets import PRESETS

    if source.lower() in PRESETS:
        if entry is not None:
            raise click.UsageError(f"--entry is for files, and {source} is a preset")
        return preset(source)
    if not Path(source).exists():
        raise FicError(f"{source}: no such file or preset; the presets are {', '.join(PRESETS)}")
    return load_entry(source, entry)


def default_output(path: Path, *, force: bool) -> Path:
    """Check a name that fic chose itself, and return it.

    `fit` turns tree.png into tree.ifs and `render` turns that back, so a file of this name may well
    be the user's original. The usual advice, -f, would lose it.
    """
    if path.is_file() and not force:
        raise FicError(f"{path}: already exists (choose another name with -o)")
    return path


def check_picture_output(path: Path, inputs: Iterable[PathLike], force: bool) -> None:
    """Refuse, before any work is done, a picture that could not be written."""
    from fic.picture.write import find_format

    check_output(path, inputs, replace=force)
    with naming(path):
        find_format(path.suffix)


def write_picture(
    path: Path, picture: "Picture", force: bool, sources: Sequence[Path] = ()
) -> None:
    """Write a picture in the format of its extension."""
    from fic.picture.write import picture_bytes

    with naming(path):
        data = picture_bytes(picture, path.suffix)
    write_atomic(path, data, replace=force, sources=sources)
