"""Recognising camera raw files, of which Pillow would show only the thumbnail."""

import re
from collections.abc import Container
from pathlib import Path

from fic.errors import FicError

#: Many of these are TIFF files that say nothing certain about themselves.
_SUFFIXES = re.compile(
    r"\.(3fr|ari|arq|arw|bay|cr[23w]|dc[rs]|dng|eip|erf|fff|gpr|iiq|k25|kdc|mdc|mef|mos|mrw|nef|nrw"
    r"|or[fi]|pef|ra[fw]|rw[2lz]|sr[2fw]|x3f)",
    re.IGNORECASE,
)
#: Canon's two, Olympus, Panasonic, Fujifilm, Minolta and Sigma.
_SIGNATURES = re.compile(
    rb"....ftypcrx |II....HEAPCCDR|IIR[OS]|MMOR|IIU\0|FUJIFILMCCD|\0MRM|FOVb", re.DOTALL
)
#: Canon and Phase One put these after a TIFF header, where another file may have its pixels.
MARK_OFFSET, MARKS = 8, (b"CR", b"IIII", b"MMMM")
CR2_MARK = b"CR\x02\0"  # with its version
_TAGS = (33421, 33422, 50706)  # CFARepeatPatternDim, CFAPattern, DNGVersion
_PHOTOMETRICS = (32803, 34892)  # colour filter array, linear raw
_COMPRESSIONS = (262, 32767, 32769, 32770, 32772, 34713, 65000, 65535)  # the makers' own


def has_suffix(name: str) -> bool:
    return bool(_SUFFIXES.fullmatch(Path(name).suffix))


def has_signature(prefix: bytes) -> bool:
    return bool(_SIGNATURES.match(prefix))


def is_raw_page(tags: Container[int], photometric: int, compression: int) -> bool:
    """Whether a TIFF page holds a sensor's data, or belongs to a file that does."""
    has_tag = any(tag in tags for tag in _TAGS)
    return has_tag or photometric in _PHOTOMETRICS or compression in _COMPRESSIONS


def refusal() -> FicError:
    return FicError("this is a camera raw file: develop it first, and encode the result")
