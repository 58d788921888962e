"""The pictures under test, and the round trips that several sections share."""

import csv
import functools
from collections.abc import Sequence
from pathlib import Path

from fic.compare.bdrate import Point
from fic.compare.curves import LADDERS, fic_round_trips, peer_curve
from fic.compare.metrics import PSNR
from fic.compare.peers import Peer
from fic.compare.roundtrip import RoundTrip, pixel_count
from fic.options import DEFAULT_EFFORT, MAP_KINDS, EncodeOptions
from fic.picture.read import load

RECORDS = Path(__file__).with_name("kodak-gray.csv")


class Sample:
    """One picture, in gray or in colour. Each of its curves is measured once."""

    def __init__(self, path: Path, gray: bool) -> None:
        self.name = path.stem
        self.pixels = load(path, gray).pixels
        self._trials = functools.cache(
            lambda o: dict(fic_round_trips(self.pixels, o, LADDERS[o.mode]))
        )
        self._peer_curve = functools.cache(functools.partial(peer_curve, self.pixels, metric=PSNR))

    def trips(
        self, mode: str, effort: int = DEFAULT_EFFORT, maps: frozenset[str] = MAP_KINDS
    ) -> dict[float, RoundTrip]:
        return self._trials(EncodeOptions(mode, effort=effort, maps=maps))

    def fic_curve(
        self, mode: str, effort: int = DEFAULT_EFFORT, maps: frozenset[str] = MAP_KINDS
    ) -> list[Point]:
        return [trip.point(PSNR) for trip in self.trips(mode, effort, maps).values()]

    def peer_curve(self, peer: Peer) -> list[Point]:
        return list(self._peer_curve(peer).values())

    def recorded_curve(self, codec: str) -> list[Point]:
        """Return another fractal codec's points, if they are on record for this picture."""
        with RECORDS.open(newline="") as file:
            return [
                Point(8 * int(row["bytes"]) / pixel_count(self.pixels), float(row["psnr"]))
                for row in csv.DictReader(file)
                if (row["picture"], row["codec"]) == (self.name, codec)
            ]


class Corpus:
    def __init__(self, paths: Sequence[Path], mars: Path | None) -> None:
        self.paths = list(paths)
        self.mars = mars  # a folder with the user's own Mars binaries
        self.gray = [Sample(path, gray=True) for path in paths]
        originals = (Sample(path, gray=False) for path in paths)
        self.colour = [sample for sample in originals if sample.pixels.ndim == 3]

    def recorded(self, codec: str) -> tuple[list[Sample], str]:
        """Return the gray samples that `RECORDS` has for a codec, and a note on any others."""
        samples = [sample for sample in self.gray if sample.recorded_curve(codec)]
        missing = len(self.gray) - len(samples)
        note = f"skipped for {missing} of {len(self.gray)} pictures: not in `{RECORDS.name}`"
        return samples, note if missing else ""

    def trials_at(self, mode: str, bpp: float) -> list[RoundTrip]:
        """Return one point of a mode's curve, for each gray sample that can reach it."""
        return [trips[bpp] for sample in self.gray if bpp in (trips := sample.trips(mode))]
