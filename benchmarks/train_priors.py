"""Train the model that the arithmetic coder starts from: `fic/bitstream/priors-2.txt`.

    python -m benchmarks.train_priors OUT.txt FOLDER...

The priors are part of the format. New ones make a new format version, and the old ones must stay.

Each file is coded from the weights so far, which then move a little towards where that file left
them. Each group's learning rate is then moved for as long as the files get smaller. The encoder's
choices depend on the priors too, so a second run, with the result in place, gains a little more.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import click
import numpy as np

from fic.bitstream.body import read_body
from fic.bitstream.container import Header, split
from fic.bitstream.contexts import GROUPS, HASHED, PRIOR_BITS, WEIGHT_BITS, Model, priors
from fic.bitstream.stream import write_planes
from fic.codec import compress
from fic.kernels.workers import available_cores
from fic.model.code import PlaneCode
from fic.options import EncodeOptions
from fic.picture.read import load

QUALITIES = (8, 20, 45, 70, 85, 93, 30)
#: Each picture is coded in each of these ways, at qualities that take turns.
SETTINGS = ({"mode": "hybrid"}, {"tune": "eye"}, {"mode": "adaptive"}, {"mode": "classic"})
#: A folder of fewer pictures is gone through several times, so that it has a say.
FEWEST_PICTURES = 20
EPOCHS = 12
FIRST_PULL, LAST_PULL = 0.3, 0.002
RATE_FACTOR, RATE_FILES = 1.6, 80
#: Screenshots would drive every rate up, at the photographs' expense. Only their own may pass this.
FASTEST, OF_GRAPHICS = 160, ("index", "vector", "hashed")
HEADING = """\
# The model that every file of version 2 starts from. See docs/format.md.
# A group's name is followed by its learning rate, and then by its rows: a row's number, and its
# weights in 1/32 of a log of odds. Rows and columns that are left out are 0.
# Made by benchmarks/train_priors.py from pictures of CID22's training set and of GB82-SC.
"""

File = tuple[Header, list[PlaneCode]]


def encode_all(paths: Sequence[Path]) -> list[File]:
    def encode(job: tuple[Path, dict], turn: int) -> File:
        options = EncodeOptions(**job[1], quality=QUALITIES[turn % len(QUALITIES)], threads=1)
        sections = split(compress(load(job[0]), options))
        return sections.header, list(read_body(sections.header, sections.body))

    jobs = [(path, each) for each in SETTINGS for path in paths]
    with ThreadPoolExecutor(available_cores()) as pool:
        return list(pool.map(encode, jobs, range(len(jobs))))


def train_weights(files: Sequence[File], start: Model, first_pull: float = FIRST_PULL) -> Model:
    weights, random = start.weights[:HASHED].astype(np.float64), np.random.default_rng(0)
    model = start.copy()
    for pull in np.geomspace(first_pull, LAST_PULL, EPOCHS):
        for index in random.permutation(len(files)):
            learner = model.copy()
            write_planes(*files[index], learner)
            weights += pull * (learner.weights[:HASHED] - weights)
            model.weights[:HASHED] = np.rint(weights)
    return model


def mean_size(files: Sequence[File], model: Model) -> float:
    """Return the geometric mean of the files' sizes."""
    with ThreadPoolExecutor(available_cores()) as pool:
        sizes = list(pool.map(lambda file: len(write_planes(*file, model.copy())), files))
    return float(np.exp(np.mean(np.log(sizes))))


def train_rates(files: Sequence[File], model: Model) -> Model:
    files = [
        files[index] for index in np.random.default_rng(0).permutation(len(files))[:RATE_FILES]
    ]
    least = mean_size(files, model)
    for name, rows in GROUPS.items():
        fastest = None if name.startswith(OF_GRAPHICS) else FASTEST
        for factor in (RATE_FACTOR, 1 / RATE_FACTOR):
            before = least
            while True:
                trial = model._replace(rates=model.rates.copy())
                trial.rates[rows] = np.rint(model.rates[rows] * factor).clip(2, fastest)
                if (size := mean_size(files, trial)) >= least:
                    break
                least, model = size, trial
            if least < before:
                break
    return model


def as_text(model: Model) -> str:
    weights = np.rint(model.weights / 2 ** (WEIGHT_BITS - PRIOR_BITS)).astype(int)
    lines = []
    for name, rows in GROUPS.items():
        lines.append(f"{name}: {model.rates[rows.start]}")
        for index in np.flatnonzero(weights[rows].any(axis=1)):
            lines.append(
                " ".join([f"{index}:", *map(str, np.trim_zeros(weights[rows[index]], "b"))])
            )
    return HEADING + "\n".join(lines) + "\n"


@click.command()
@click.argument("out", type=click.Path(dir_okay=False, path_type=Path))
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
def main(out: Path, folders: tuple[Path, ...]) -> None:
    """Train on the PNG files in FOLDERS, starting from the present priors."""
    sets = [sorted(folder.glob("*.png")) for folder in folders]
    files = encode_all(
        [path for paths in sets for path in paths * -(-FEWEST_PICTURES // len(paths))]
    )
    click.echo(f"geometric mean size {mean_size(files, priors()):.1f}", err=True)
    model = train_rates(files, train_weights(files, priors()))
    model = train_weights(files, model, FIRST_PULL / 10)
    click.echo(f"geometric mean size {mean_size(files, model):.1f}", err=True)
    out.write_text(as_text(model), encoding="ascii")


if __name__ == "__main__":
    main()
