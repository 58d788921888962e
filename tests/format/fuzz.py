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
from fic.bitstream.container import HEADER_LIMIT, SIGNATURE, join, split
from fic.decoder.domains import shrink
from fic.kernels.workers import Workers
from fic.options import MODES, SEEDS
from tests.format.made_up import SIDES, made_up_file, with_checksum, with_header

#: What is altered: the golden files, and small ones that use every tool of version 2.
FILES = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("golden/*.fic"))] + [
    made_up_file(np.random.default_rng(seed), mode, (70, 37), tame=True, every_tool=True)
    for seed, mode in enumerate([*MODES, *["hybrid"] * 6])
]
EXTRAS = [
    (sections, name)
    for sections, name in itertools.product(map(split, FILES), ["alpha", "profile", "metadata"])
    if getattr(sections, name)
]
HANG_SECONDS = 300  # the first files also wait for the compiler
SETTINGS_BYTES = 16
FRAMES = 4


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def altered(rng, data, start=0, stop=None):
    """Change up to three of `data[start:stop]`: by one bit, to an extreme or to anything."""
    data = bytearray(data)
    for at in rng.integers(start, len(data[:stop]), rng.integers(1, 4)):
        data[at] = pick(rng, [data[at] ^ 1 << rng.integers(8), 0, 255, rng.integers(256)])
    return bytes(data)


def header_bytes(rng):
    return with_checksum(altered(rng, pick(rng, FILES)[:-4], len(SIGNATURE), HEADER_LIMIT))


def header_fields(rng):
    data = pick(rng, FILES)
    header = split(data).header
    field = pick(rng, header._fields)
    value = getattr(header, field)
    if field == "mode":
        value = pick(rng, MODES)
    elif field == "version":
        value = 3 - value
    elif field in ("width", "height"):
        value = pick(rng, [0, value - 1, value + 1, pick(rng, SIDES), 1 << int(rng.integers(40))])
    else:
        value = not value
    return with_header(data, **{field: value})


def settings(rng):
    sections = split(pick(rng, FILES))
    return join(sections._replace(body=altered(rng, sections.body, stop=SETTINGS_BYTES)))


def stream_bytes(rng):
    sections = split(pick(rng, FILES))
    return join(sections._replace(body=altered(rng, sections.body)))


def random_stream(rng):
    sections = split(pick(rng, FILES))
    length = int(rng.integers(2 * len(sections.body)))
    stream = pick(rng, [rng.bytes(length), bytes(length), b"\xff" * length])
    return join(sections._replace(body=sections.body[:SETTINGS_BYTES] + stream))


def other_sections(rng):
    sections, name = pick(rng, EXTRAS)
    section = altered(rng, getattr(sections, name), stop=pick(rng, [3, None]))
    return join(sections._replace(**{name: section}))


def cut_or_extended(rng):
    content = pick(rng, FILES)[:-4]
    kept = pick(rng, [rng.integers(len(content)), len(content) - 1, len(content)])
    return with_checksum(content[:kept] + rng.bytes(pick(rng, [0, 1, 100])))


def misread(rng):
    """Alter a stream, and then give it the length at which it parses, so that it is drawn."""
    sections = split(pick(rng, FILES))
    body = altered(rng, sections.body) + rng.bytes(4 * len(sections.body))
    shortest, longest = 0, len(body)
    while shortest < longest:
        length = (shortest + longest) // 2
        data = join(sections._replace(body=body[:length]))
        try:
            fic.info(data)
            break
        except fic.FicError as error:
            too_long = "follows" in str(error)
            shortest, longest = (shortest, length) if too_long else (length + 1, longest)
    return data


def made_up_version_1(rng):
    return made_up_file(rng, version=1)


MAKERS = (
    header_bytes,
    header_fields,
    settings,
    stream_bytes,
    random_stream,
    other_sections,
    cut_or_extended,
    misread,
    made_up_file,
    made_up_version_1,
)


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
