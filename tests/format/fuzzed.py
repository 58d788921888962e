"""The fuzzer's files, which pass the checksum. Each of `MAKERS` makes one from a generator."""

from pathlib import Path

from fic.bitstream.container import HEADER_LIMIT, SIGNATURE, join, split
from fic.options import MODES
from tests.format.made_up import SIDES, made_up_file, with_checksum, with_header

GOLDEN = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("golden/*.fic"))]
SETTINGS_BYTES = 7


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def altered(rng, data, start=0, stop=None):
    """Change up to three of `data[start:stop]`: by one bit, to an extreme or to anything."""
    data = bytearray(data)
    for at in rng.integers(start, len(data[:stop]), rng.integers(1, 4)):
        data[at] = pick(rng, [data[at] ^ 1 << rng.integers(8), 0, 255, rng.integers(256)])
    return bytes(data)


def header_bytes(rng):
    return with_checksum(altered(rng, pick(rng, GOLDEN)[:-4], len(SIGNATURE), HEADER_LIMIT))


def header_fields(rng):
    data = pick(rng, GOLDEN)
    header = split(data).header
    field = pick(rng, header._fields[1:])
    value = getattr(header, field)
    if field == "mode":
        value = pick(rng, MODES)
    elif field in ("width", "height"):
        value = pick(rng, [0, value - 1, value + 1, pick(rng, SIDES), 1 << int(rng.integers(40))])
    else:
        value = not value
    return with_header(data, **{field: value})


def settings(rng):
    sections = split(pick(rng, GOLDEN))
    return join(sections._replace(body=altered(rng, sections.body, stop=SETTINGS_BYTES)))


def stream_bytes(rng):
    sections = split(pick(rng, GOLDEN))
    return join(sections._replace(body=altered(rng, sections.body)))


def random_stream(rng):
    sections = split(pick(rng, GOLDEN))
    length = int(rng.integers(2 * len(sections.body)))
    stream = pick(rng, [rng.bytes(length), bytes(length), b"\xff" * length])
    return join(sections._replace(body=sections.body[:SETTINGS_BYTES] + stream))


def alpha_or_profile(rng):
    name = pick(rng, ["alpha", "profile"])
    sections = pick(rng, [each for each in map(split, GOLDEN) if getattr(each, name)])
    section = altered(rng, getattr(sections, name), stop=pick(rng, [3, None]))
    return join(sections._replace(**{name: section}))


def cut_or_extended(rng):
    content = pick(rng, GOLDEN)[:-4]
    kept = pick(rng, [rng.integers(len(content)), len(content) - 1, len(content)])
    return with_checksum(content[:kept] + rng.bytes(pick(rng, [0, 1, 100])))


MAKERS = (
    header_bytes,
    header_fields,
    settings,
    stream_bytes,
    random_stream,
    alpha_or_profile,
    cut_or_extended,
    made_up_file,
)
