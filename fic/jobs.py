"""Which jobs an encode or a decode consists of. Each `@kernel` names the jobs that need it."""

from contextlib import AbstractContextManager

from fic.bitstream.container import HEADER_LIMIT, VERSION, read_header
from fic.kernels.ahead import expecting
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture


def encoding(picture: Picture, options: EncodeOptions) -> AbstractContextManager[None]:
    """Expect the jobs of an encode, which also draws what it has coded."""
    mode = options.chosen_mode
    jobs = ["encode", f"encode {mode}", "smooth", *_drawing(mode, VERSION)]
    if mode == "hybrid":
        jobs.append("repeats")
    if picture.alpha is not None:
        jobs.append("alpha")
    return expecting(*jobs)


def decoding(data: bytes, options: DecodeOptions) -> AbstractContextManager[None]:
    """Expect the jobs of a file's decode."""
    header = read_header(data[:HEADER_LIMIT])
    wanted = {"smooth": options.smooth, "alpha": header.has_alpha, "region": options.region}
    return expecting(*_drawing(header.mode, header.version), *filter(wanted.get, wanted))


def _drawing(mode: str, version: int) -> list[str]:
    """Return the jobs that lead from a file's blocks to its pixels."""
    parse = "detail" if mode == "hybrid" else "no detail"
    base = "predict" if mode == "hybrid" and version > 1 else "brightness"
    return [parse, base, "iterate", "colour"]
