"""The fuzzer's files, which pass the checksum. Each of `MAKERS` makes one from a generator."""

import itertools
from pathlib import Path

import numpy as np

import fic
from fic.bitstream.container import HEADER_LIMIT, SIGNATURE, join, split
from fic.options import MODES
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
SETTINGS_BYTES = 16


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
