"""Making small picture files, also of the kinds that Pillow cannot write, and reading them."""

import io
import struct
import zlib

import tifffile
from PIL import Image

from fic.picture.read import load_stream


def saved(image, kind, **settings):
    stream = io.BytesIO()
    image.save(stream, kind, **settings)
    return stream.getvalue()


def read(data, gray=False):
    """Return a file's picture and its warnings."""
    messages = []
    return load_stream(io.BytesIO(data), gray, messages.append), messages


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
