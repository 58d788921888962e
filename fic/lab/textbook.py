"""`--textbook`: the exhaustive search, built into a file of the picture's size."""

from fic.kernels.workers import Progress
from fic.lab.build import build
from fic.lab.columns import tables_of
from fic.lab.options import BuildOptions, SearchOptions
from fic.lab.search import search
from fic.picture import Pixels
from fic.picture.notices import Warn


def textbook_file(pixels: Pixels, options: SearchOptions, warn: Warn, progress: Progress) -> bytes:
    """Return the file of a gray picture."""
    height, width = pixels.shape
    tables = tables_of(search(pixels, options, progress))
    return build(tables, BuildOptions((width, height)), None, warn)
