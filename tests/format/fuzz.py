"""Fuzz the parser and the decoder with files that pass the checksum, under numba's bounds checks.

    python -m tests.format.fuzz SEED COUNT

Each file must give a picture or a FicError. Anything else, be it a warning, a hang or a crash,
ends the run and leaves the file behind.
"""

import argparse
import contextlib
import faulthandler
import itertools
import json
import os
import tempfile
import warnings
from collections import Counter
from pathlib import Path

# numba reads these as it is imported. Checked kernels must not displace the usual ones.
os.environ["NUMBA_BOUNDSCHECK"] = "1"
os.environ["NUMBA_CACHE_DIR"] = str(Path(__file__).parent / "__pycache__" / "boundscheck")
os.environ["FIC_MAX_PIXELS"] = str(1 << 18)  # an altered size must not take minutes

import numpy as np

import fic
from fic.decoder.domains import shrink
from fic.kernels.workers import Workers
from fic.options import SEEDS
from tests.format.fuzzed import MAKERS, pick

HANG_SECONDS = 300  # the first files also wait for the compiler
FRAMES = 4


def exercise(rng, data):
    """Put a file through `info`, `decode` and one other use. Return "refused" or "decoded"."""
    try:
        info = fic.info(data)
    except fic.FicError:
        info = None
    try:
        pixels = fic.decode(data, threads=1)
    except fic.FicError:
        return "refused"
    assert np.atleast_3d(pixels).shape == (info.height, info.width, info.channels)
    assert sum(info.byte_shares.values()) == len(data)
    other, scale, seed = rng.integers(4), pick(rng, [0.3, 1.5, 2, 3]), pick(rng, SEEDS)
    if other == 0:
        assert fic.decode(data, smooth=False, seed=seed).shape == pixels.shape
    elif other == 1:
        frames = itertools.islice(fic.iterate(data, seed=seed), FRAMES)
        assert all(frame.shape == pixels.shape for frame in frames)
    elif other == 2:
        assert len(fic.maps(data, rng.integers(3) * (info.channels > 2)))
    else:
        with contextlib.suppress(fic.FicError):  # the pixel limit
            assert fic.decode(data, scale=scale, iters=5).shape[2:] == pixels.shape[2:]
    return "decoded"


def require_bounds_checks():
    """Make a kernel read past an array, to be sure that a stray read would be seen."""
    plane, shrunk = np.zeros((400, 400), np.int16), np.zeros((200, 200), np.float32)
    try:
        shrink(plane[:2], shrunk, Workers(1))
    except IndexError:
        return
    raise SystemExit("numba's bounds checks are off")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("seed", type=int)
    parser.add_argument("count", type=int)
    arguments = parser.parse_args()
    faulthandler.enable()
    warnings.simplefilter("error", RuntimeWarning)
    require_bounds_checks()

    outcomes = {maker.__name__: Counter() for maker in MAKERS}
    with tempfile.NamedTemporaryFile(prefix="fuzz-", suffix=".fic", delete=False) as file:
        current = Path(file.name)
    print(f"If this fails, the cause is in {current}", flush=True)
    for index in range(arguments.count):
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        rng = np.random.default_rng([arguments.seed, index])
        maker = MAKERS[index % len(MAKERS)]
        data = maker(rng)
        current.write_bytes(data)
        outcomes[maker.__name__][exercise(rng, data)] += 1
    current.unlink()
    print(json.dumps(outcomes))


if __name__ == "__main__":
    main()
