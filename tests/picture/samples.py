"""Making small picture files, also of the kinds that Pillow cannot write, and reading them."""

import io
import struct
import zlib

import numpy as np
import tifffile
from PIL import Image

from fic.picture import formats
from fic.picture.read import load_stream

NOISE = np.random.default_rng(0).integers(0, 256, (16, 24, 4), np.uint8)


def saved(image, kind, **settings):
    stream = io.BytesIO()
    image.save(stream, kind, **settings)
    return stream.getvalue()


def read(data, gray=False, stretch=False):
    """Return a file's picture and its warnings."""
    messages = []
    return load_stream(io.BytesIO(data), gray, messages.append, stretch=stretch), messages


def samples_of(data):
    return formats.read_file(io.BytesIO(data), lambda _: None)


def assert_near(pixels, expected, slack=1):
    assert pixels.shape == np.shape(expected)
    assert abs(pixels.astype(int) - expected).max() <= slack


def box(kind, *parts):
    """Return one of the boxes of AVIF, HEIF, JPEG 2000 and JPEG XL."""
    content = b"".join(parts)
    return (8 + len(content)).to_bytes(4) + kind + content


def with_bytes(data, at, new):
    return data[:at] + new + data[at + len(new) :]


def rdf(*descriptions, declarations=""):
    """Return an XMP packet."""
    namespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    start = f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{namespace}"{declarations}>'
    return (start + "".join(descriptions) + "</rdf:RDF></x:xmpmeta>").encode()


def every_source(path, data):
    """Yield a file as a path, as a file object, and as Pillow images before and after loading."""
    path.write_bytes(data)
    yield path
    yield io.BytesIO(data)
    for is_loaded in False, True:
        for origin in path, io.BytesIO(data):
            with Image.open(origin) as image:
                if is_loaded:
                    image.load()
                yield image


def raw_png(size, depth, colour_type, row, **more):
    """Write a PNG of one row, with more chunks by their names."""
    chunks = {"IHDR": struct.pack(">IIBB3x", *size, depth, colour_type), **more}
    chunks |= {"IDAT": zlib.compress(b"\0" + row), "IEND": b""}
    bodies = (name.encode() + content for name, content in chunks.items())
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        (len(body) - 4).to_bytes(4) + body + zlib.crc32(body).to_bytes(4) for body in bodies
    )


def tiff(samples, *more_pages, byteorder="<", bigtiff=False, **settings):
    """Write a TIFF with tifffile. Each further page is a pair of samples and settings."""
    stream = io.BytesIO()
    with tifffile.TiffWriter(stream, byteorder=byteorder, bigtiff=bigtiff) as writer:
        for page, own in (samples, settings), *more_pages:
            writer.write(page, metadata=None, software=False, **own)
    return stream.getvalue()


def retagged(data, **values):
    """Overwrite tags of a TIFF's first page, with values that tifffile would not write."""
    stream = io.BytesIO(data)
    with tifffile.TiffFile(stream) as file:
        for name, value in values.items():
            file.pages[0].tags[name].overwrite(value)
    return stream.getvalue()
