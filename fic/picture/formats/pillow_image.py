"""What a Pillow image says of itself, whatever format it came from."""

import re
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL.ExifTags import Base

from fic.picture import Metadata, Pixels, exif, xmp
from fic.picture.depth import usual_range
from fic.picture.metadata import checked_dpi, dpi_of_density, metadata_of_directory
from fic.picture.notices import DAMAGE, MORE_FRAMES, Warn
from fic.picture.samples import Samples, pixels_in_mode

#: The keys of `info` for metadata that is neither EXIF nor XMP, and what to call each.
_UNKEPT = {"comment": "a comment", "id_section": "a comment", "photoshop": "IPTC and the like"}


def read(image: Image.Image, _stream: IO[bytes] | None, warn: Warn) -> Samples:
    """Read the current frame, and warn if it is the first of several."""
    if has_more_frames(image):
        warn(MORE_FRAMES)
    return read_frame(image, warn)


def read_frame(image: Image.Image, warn: Warn, file_exif: object = None) -> Samples:
    """Load the current frame, after which Pillow may close the file.

    `file_exif` is for a format whose EXIF Pillow does not leave untouched in `info`.
    """
    is_deep = _has_16_bit_tiles(image)
    image.load()
    samples = _colours(image)
    metadata, orientation = _metadata(image, file_exif or image.info.get("exif"), warn)
    return samples._replace(
        alpha=_alpha(image),
        bits=16 if is_deep else samples.bits,
        profile=image.info.get("icc_profile"),
        metadata=metadata,
        orientation=orientation,
        unkept=tuple(name for key, name in _UNKEPT.items() if image.info.get(key)),
    )


def has_more_frames(image: Image.Image) -> bool:
    """Say so of an image's first frame only, since the caller has chosen any other."""
    try:
        return image.tell() == 0 and getattr(image, "is_animated", False)
    except DAMAGE:  # there is a second frame, and it is damaged
        return True


def is_loaded(image: Image.Image) -> bool:
    """Whether the pixels are in memory, where the caller may have changed them."""
    return not getattr(image, "tile", None)


def unchanged_twin(image: Image.Image, stream: IO[bytes]) -> Image.Image | None:
    """Open an image's file again. Return that if the image still has the file's pixels."""
    # Pillow reads some TIFF files one way by their names, and another way from a stream.
    names = [name for name in [getattr(image, "filename", None)] if name and is_loaded(image)]
    twin = Image.open(names[0] if names else stream)
    twin.seek(image.tell())
    if not is_loaded(image):
        return None if getattr(image, "_reduce", 0) else twin  # JPEG 2000's smaller sizes
    with twin:
        twin.load()
        is_same = twin.size == image.size and twin.tobytes() == image.tobytes()
        twin.getexif()
        return twin if is_same and twin.getpalette() == image.getpalette() else None


def with_callers_edits(samples: Samples, image: Image.Image, twin: Image.Image) -> Samples:
    """Return a file's samples with the profile and the metadata in which its image differs."""
    if image.info.get("icc_profile") != twin.info.get("icc_profile"):
        samples = samples._replace(profile=image.info.get("icc_profile"))
    (metadata, orientation), (file_metadata, file_orientation) = (
        _metadata(each, each.info.get("exif"), lambda _: None) for each in (image, twin)
    )
    if metadata != file_metadata:
        samples = samples._replace(metadata=metadata)
    return samples if orientation == file_orientation else samples._replace(orientation=orientation)


def keyed_alpha(colours: NDArray[Any], key: Any) -> Pixels:
    """Return the alpha that hides the (H, W, channels) pixels of one colour."""
    return (colours != key).any(axis=2) * np.uint8(255)


def _has_16_bit_tiles(image: Image.Image) -> bool:
    """Pillow reads some 16-bit files into 8-bit modes, and says so only until it has loaded."""
    tiles = getattr(image, "tile", None)
    return bool(tiles and re.search(r"(RGB.?|\bLA?|CMYK);16[BLN]|SGI16", str(tiles[0])))


def _colours(image: Image.Image) -> Samples:
    if image.mode[0] in "IF":
        colours = np.atleast_3d(np.asarray(image))
        bits = 8 * colours.itemsize
        # Mode I has no set range, but Pillow fills it to 16 bits from a deep PGM file.
        white = 65535 if image.format == "PPM" and image.mode == "I" else None
        return Samples(colours, bits=bits, white=white or usual_range(colours, bits).high)
    if image.mode in ("CMYK", "LAB"):
        return Samples(pixels_in_mode(image, image.mode), is_lab=image.mode == "LAB")
    return Samples(pixels_in_mode(image, "L" if image.mode in ("1", "L", "LA", "La") else "RGB"))


def _alpha(image: Image.Image) -> Pixels | None:
    if not image.has_transparency_data:
        return None
    if image.mode in ("P", "PA"):
        return pixels_in_mode(image.convert("RGBA").getchannel("A"), "L")[..., 0]
    if image.mode in ("LA", "La", "RGBA", "RGBa"):
        return pixels_in_mode(image.getchannel(image.mode[-1]), "L")[..., 0]
    colours, key = np.atleast_3d(np.asarray(image)), np.asarray(image.info["transparency"])
    if key.dtype.kind != "i" or key.size != colours.shape[2]:
        return None  # left over from a mode that the caller has since converted
    if image.mode == "1":
        key = key != 0
    elif colours.itemsize == 1 and key.max() > 255:
        key = key >> 8  # of a 16-bit picture, of which only the high bytes are left
    return keyed_alpha(colours, key)


def _metadata(image: Image.Image, file_exif: object, warn: Warn) -> tuple[Metadata, object]:
    """Return an image's metadata and its orientation."""
    info = image.info
    dpi = checked_dpi(info.get("dpi")) or dpi_of_density(
        info.get("aspect") or info.get("resolution")
    )
    if image.format == "PCX" and Metadata(dpi=dpi).pixel_aspect != 1:
        dpi = None  # many programs put the size of the screen there
    plain = Metadata(b"", xmp.to_bytes(info.get("xmp") or info.get("XML:com.adobe.xmp")), dpi)
    try:
        directory = image.getexif()
        orientation = directory.get(Base.Orientation, 1)
    except DAMAGE:
        warn("the EXIF data is damaged, so the picture is taken as upright")
        return plain, 1
    try:
        if image.format == "TIFF":
            return metadata_of_directory(directory), orientation
        content = exif.to_bytes(file_exif)
        if not content or _has_been_edited(directory, content):
            content = exif.to_bytes(directory)
    except DAMAGE:
        warn("the EXIF data is damaged, and is dropped")
        return plain, orientation
    return plain._replace(exif=content), orientation


def _has_been_edited(directory: Image.Exif, content: bytes) -> bool:
    """Whether the caller has changed `getexif()`. If not, the file's own bytes lose less."""
    try:
        original = exif.parse(content)
        if Base.Orientation in directory:  # which Pillow may have taken from the XMP
            original[Base.Orientation] = directory[Base.Orientation]
        return original.tobytes() != directory.tobytes()
    except DAMAGE:  # what Pillow cannot write again is kept as it came
        return False
