"""Train the weights that the arithmetic coder starts from: `fic/bitstream/priors.txt`.

    python -m benchmarks.train_priors OUT.txt FOLDER...

The priors are part of the format. New ones make a new format version, and the old ones must stay.

Each file is coded from the weights so far, which then move a little towards where that file left
them. The encoder's choices depend on the priors too, so a second run, after the result has been
put in place, gains a little more.
"""

from pathlib import Path

import click
import numpy as np

from fic.bitstream.body import read_body
from fic.bitstream.container import split
from fic.bitstream.contexts import GROUPS, PRIOR_BITS, WEIGHT_BITS, priors
from fic.bitstream.stream import write_planes
from fic.codec import compress
from fic.model.code import PlaneCode
from fic.options import MODES, EncodeOptions
from fic.picture.read import load

QUALITIES = (2, 8, 20, 45, 70, 85, 92, 96)
FILES_PER_MODE = 3  # of each picture
EPOCHS = 30
FIRST_PULL, LAST_PULL = 0.5, 0.005
HEADING = """\
# The weights that every file starts from, in 1/32 of a log of odds. See docs/format.md.
# A line is a group, a row in it, and the row's columns. Columns left out are 0.
# Made by benchmarks/train_priors.py from twelve Kodak photographs and images/.
"""


def encode_all(paths: list[Path]) -> list[tuple[str, list[PlaneCode]]]:
    """Encode each picture in each mode, at qualities that take turns."""
    files = []
    for number, path in enumerate(paths):
        for turn in range(FILES_PER_MODE):
            picture = load(path, gray=turn > 0)
            quality = QUALITIES[(number + FILES_PER_MODE * turn) % len(QUALITIES)]
            for mode in MODES:
                sections = split(compress(picture, EncodeOptions(mode, quality)))
                files.append((mode, read_body(sections.header, sections.body)[0]))
    return files


def train(files: list[tuple[str, list[PlaneCode]]]) -> np.ndarray:
    weights, random = priors().astype(np.float64), np.random.default_rng(0)
    for pull in np.geomspace(FIRST_PULL, LAST_PULL, EPOCHS):
        sizes = []
        for index in random.permutation(len(files)):
            written = write_planes(*files[index], np.rint(weights).astype(np.int32))
            weights += pull * (written.weights - weights)
            sizes.append(len(written.data))
        click.echo(f"geometric mean size {np.exp(np.log(sizes).mean()):.1f}", err=True)
    return np.rint(weights / 2 ** (WEIGHT_BITS - PRIOR_BITS)).astype(int)


@click.command()
@click.argument("out", type=click.Path(dir_okay=False, path_type=Path))
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
def main(out: Path, folders: tuple[Path, ...]) -> None:
    """Train on the PNG files in FOLDERS, starting from the present priors."""
    weights = train(encode_all([path for each in folders for path in sorted(each.glob("*.png"))]))
    lines = (
        " ".join([f"{name} {index}:", *map(str, np.trim_zeros(weights[row], "b"))]) + "\n"
        for name, rows in GROUPS.items()
        for index, row in enumerate(rows)
    )
    out.write_text(HEADING + "".join(lines), encoding="ascii")


if __name__ == "__main__":
    main()
