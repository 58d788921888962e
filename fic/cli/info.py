"""`fic info`: what a file holds, and where its bytes went."""

import dataclasses
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fic.cli import common, terminal
from fic.files import check_output, naming, write_atomic
from fic.options import DecodeOptions

if TYPE_CHECKING:
    from fic.bitstream.describe import Info

_CHANNELS = {1: "gray", 2: "gray with alpha", 3: "colour", 4: "colour with alpha"}


@click.command("info")
@click.argument("file")
@click.option("--picture", metavar="OUT.png", help="Draw the blocks and a sample of the maps.")
@common.force_option
@common.quiet_option
@common.json_option
def command(file: str, picture: str | None, force: bool, quiet: bool, as_json: bool) -> None:
    """Show a .fic file's header, its blocks and where its bytes went.

    \b
    Example:
      fic info photo.fic --picture blocks.png
    """
    from fic.bitstream.describe import describe
    from fic.picture.write import find_format

    if picture is not None:
        with common.checking_usage(), naming(picture):
            find_format(Path(picture).suffix)
        check_output(picture, [file], replace=force)
    with naming(file), click.open_file(file, "rb") as stream:
        data = stream.read()
    with terminal.compile_notice(quiet):
        with naming(file):
            info = describe(data)
        if picture is not None:
            _draw_partition(data, picture, force)
    if as_json:
        terminal.print_json({"input": file, **dataclasses.asdict(info)})
    elif not quiet:
        for line in _report(file, info):
            terminal.say(line)


def _draw_partition(data: bytes, output: str, force: bool) -> None:
    from fic.bitstream.body import read_body
    from fic.bitstream.container import split
    from fic.codec import decode_picture
    from fic.figures.partition import partition_image
    from fic.picture.read import load
    from fic.picture.write import picture_bytes

    with naming(output):
        sections = split(data)
        codes = list(read_body(sections.header, sections.body))
        image = partition_image(decode_picture(data, DecodeOptions()).picture, codes)
        drawing = picture_bytes(load(image), Path(output).suffix)
    write_atomic(output, drawing, replace=force)


def _report(name: str, info: "Info") -> Iterator[str]:
    pixels = info.width * info.height
    ratio, bpp = pixels * info.channels / info.bytes, 8 * info.bytes / pixels
    yield f"{name}: {info.width}×{info.height}, {_CHANNELS[info.channels]}"
    yield f"{info.mode} mode, format version {info.version}"
    yield f"{info.bytes:,} bytes, {ratio:.1f}:1, {bpp:.3f} bpp"
    yield f"{info.blocks:,} blocks in all planes; maps cover {info.map_share:.1%} of the luma area"
    for title, counts in ("Luma blocks", info.block_sizes), ("Bytes", info.byte_shares):
        yield ""
        yield title
        for label, count in counts.items():
            if count:
                yield f"  {label:<10} {count:>10,} {count / sum(counts.values()):>7.1%}"
