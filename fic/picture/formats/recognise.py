"""Telling pictures from other files, whether or not fic can read them.

A picture that was passed over would look as if it had been encoded, so doubt counts for a picture.
"""

import re
from pathlib import Path

from PIL import Image, UnidentifiedImageError

from fic.errors import FicError
from fic.picture.formats import camera_raw
from fic.picture.formats.boxes import brands
from fic.picture.notices import DAMAGE

PREFIX_BYTES = 512
_READ_SUFFIXES = re.compile(
    r"\.(a?png|jpe?g|jpe|jfif?|mpo|jps|tiff?|btf|webp|avifs?|hei[cf]s?|hif|jxl|jp[2cfhx]|j2[ck]"
    r"|bmp|dib|gif|p[abfgnp]m|tga|qoi|fits|fts|psd|pcx|ico|icns|dds|sgi|ras|x[bp]m|eps|[ew]mf)",
    re.IGNORECASE,
)
_READ_SIGNATURES = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II[*+]\0|MM\0[*+]|RIFF....WEBP|\0\0\0\x0c(jP  |JXL )|\xff\x0a"
    rb"|\xff\x4f\xff\x51|SIMPLE  =|BM....\0\0\0\0|qoif|8BPS|P7\nWIDTH|P[1-6Ff]\s+(#|\d+\s+\d)",
    re.DOTALL,
)
_PICTURE_BRANDS = {b"mif1", b"mif2", b"msf1", b"heic", b"heix", b"avif", b"avis"}
#: The formats that fic cannot read: how a file starts, if that is certain, and its extensions.
_UNREAD: dict[str, tuple[bytes | None, str]] = {
    "OpenEXR": (rb"v/1\x01", "exr"),
    "Radiance HDR": (rb"#\?(RADIANCE|RGBE)", "hdr rgbe"),
    "JPEG XR": (rb"II\xbc", "jxr wdp hdp"),
    "JPEG XS": (rb"\xff\x10\xff\x50|\0\0\0\x0cJXS ", "jxs"),
    "JPEG-LS": (None, "jls"),
    "JBIG": (rb"\x97JB2", "jbg jbig jb2"),
    "BPG": (rb"BPG\xfb", "bpg"),
    "FLIF": (rb"FLIF", "flif"),
    "WebP 2": (rb"\xf4\xff\x6f", "wp2"),
    "MNG or JNG": (rb"\x8aMNG|\x8bJNG", "mng jng"),
    "DICOM": (rb".{128}DICM", "dcm dicom"),
    "DPX or Cineon": (rb"SDPX|XPDS|\x80\x2a\x5f\xd7", "dpx cin"),
    "DjVu": (rb"AT&TFORM", "djvu djv"),
    "GIMP": (rb"gimp xcf", "xcf"),
    "deep Photoshop": (rb"8BPS\0\x01.{17}[\x10\x20]", ""),
    "large Photoshop": (rb"8BPS\0\x02", "psb"),
    "layered painting": (None, "kra ora pdn afphoto pspimage clip procreate aseprite"),
    "GPU texture": (rb"\xabKTX|\x13\xab\xa1\x5c|PVR\x03", "ktx ktx2 astc pvr basis"),
    "Amiga IFF": (rb"FORM....(ILBM|PBM )", "ilbm lbm"),
    "ImageMagick": (rb"id=ImageMagick", "miff"),
    "farbfeld": (rb"farbfeld", ""),
    "PICT": (None, "pict pct"),
    "X window dump": (None, "xwd"),
    "wireless bitmap": (None, "wbmp"),
    "XISF": (rb"XISF0100", "xisf"),
    "microscope": (rb"ZISRAWFILE", "czi nd2 lif"),
    "aerial mosaic": (rb"NITF0", "ecw ntf nitf"),
    "SVG": (rb"\s*(<\?xml[^>]*>\s*)?(<!DOCTYPE svg|<svg\b)", "svg svgz"),
    "vector drawing": (None, "ai cdr"),
}
#: Pillow knows these, though they are videos, data or fic's own files.
_NO_PICTURES = "MPEG", "HDF5", "GRIB", "BUFR", "FIC"


def is_picture(path: Path) -> bool:
    """Whether a file has a picture's name or a picture's contents."""
    # A hidden file is judged by its contents alone: macOS leaves a `._a.jpg` that is no picture.
    name = "" if path.name.startswith(".") else path.name
    if _READ_SUFFIXES.fullmatch(Path(name).suffix) or camera_raw.has_suffix(name):
        return True
    if not path.exists():  # a link to nothing
        return bool(_unread_format(b"", name))
    with path.open("rb") as stream:
        prefix = stream.read(PREFIX_BYTES)
        if _READ_SIGNATURES.match(prefix) or brands(prefix) & _PICTURE_BRANDS:
            return True
        if camera_raw.has_signature(prefix) or _unread_format(prefix, name):
            return True
        try:
            return Image.open(stream).format not in _NO_PICTURES
        except UnidentifiedImageError:
            return False
        except DAMAGE as error:  # formats with no signature trip over many other files
            return isinstance(error, Image.DecompressionBombError)


def refuse_by_name(prefix: bytes, name: str) -> None:
    """Refuse a file that Pillow cannot open with the name of its format, if that is known."""
    if camera_raw.has_suffix(name):
        raise camera_raw.refusal()
    if kind := _unread_format(prefix, "" if _READ_SIGNATURES.match(prefix) else name):
        raise FicError(f"fic cannot read {kind} files: convert this one to PNG or TIFF first")


def _unread_format(prefix: bytes, name: str) -> str | None:
    suffix = Path(name).suffix.lower().removeprefix(".")
    for kind, (signature, suffixes) in _UNREAD.items():
        if suffix in suffixes.split() or (signature and re.match(signature, prefix, re.DOTALL)):
            return kind
    return None
