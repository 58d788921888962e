"""`fic info`: what a file holds, and where its bytes went."""

import dataclasses
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fic.cli import common, terminal
from fic.files import check_output, is_standard_output, naming, write_atomic, write_standard_output
from fic.options import DecodeOptions

if TYPE_CHECKING:
    from fic.bitstream.describe import Info

_CHANNELS = {1: "gray", 2: "gray with alpha", 3: "colour", 4: "colour with alpha"}


@click.command("info")
@click.argument("file")
@click.option("--picture", metavar="OUT.png", help="Draw the blocks and a sample of the maps.")
@click.option("--maps", metavar="OUT.csv", help="Write each block as a row, for `fic build`.")
@common.force_option
@common.quiet_option
@common.json_option
def command(
    file: str, picture: str | None, maps: str | None, force: bool, quiet: bool, as_json: bool
) -> None:
    """Show what kind of code a .fic file is, its blocks and where its bytes went.

    \b
    Example:
      fic info photo.fic --picture blocks.png --maps maps.csv
    """
    from fic.bitstream.describe import describe, fractal_share

    _check_outputs(file, picture, maps, force=force, as_json=as_json)
    with naming(file), click.open_file(file, "rb") as stream:
        data = stream.read()
    write = partial(write_atomic, replace=force, sources=common.paths_of([file]))
    with terminal.compile_notice(quiet):
        with naming(file):
            info = describe(data)
        if picture is not None:
            write(picture, _partition_bytes(data, picture))
        if maps == "-":
            write_standard_output(_maps_bytes(data))
        elif maps is not None:
            write(maps, _maps_bytes(data))
    if as_json:
        terminal.print_json({"input": file, **dataclasses.asdict(info)})
    elif not quiet and maps != "-":
        for line in _report(file, info, fractal_share(data)):
            terminal.say(line)


def _check_outputs(
    file: str, picture: str | None, maps: str | None, *, force: bool, as_json: bool
) -> None:
    from fic.batch.names import same_name
    from fic.picture.write import find_format

    if "" in (picture, maps):
        raise click.UsageError("a file name is empty")
    if maps and as_json and (maps == "-" or is_standard_output(maps)):
        raise click.UsageError("--json and the maps cannot both go to standard output")
    if picture and maps and same_name(picture, maps):
        raise click.UsageError("--picture and --maps name the same file")
    if picture:
        with common.checking_usage(), naming(picture):
            find_format(Path(picture).suffix)
    for output in picture, maps:
        if output and output != "-":
            check_output(output, common.paths_of([file]), replace=force)


def _maps_bytes(data: bytes) -> bytes:
    from fic.lab.extended import extended_tables
    from fic.lab.spreadsheet import csv_bytes

    return csv_bytes(extended_tables(data))


def _partition_bytes(data: bytes, output: str) -> bytes:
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
        return picture_bytes(load(image), Path(output).suffix)


def _report(name: str, info: "Info", fractal: float) -> Iterator[str]:
    pixels = info.width * info.height
    ratio, bpp = pixels * info.channels / info.bytes, 8 * info.bytes / pixels
    yield f"{name}: {info.width}×{info.height}, {_CHANNELS[info.channels]}"
    yield f"{info.mode} mode, format version {info.version}"
    yield _nature(info)
    yield f"{info.bytes:,} bytes, {ratio:.1f}:1, {bpp:.3f} bpp"
    yield f"{info.blocks:,} blocks in all planes; fractal maps cover {fractal:.1%} of the luma area"
    if info.mode == "hybrid" and info.version > 1:
        yield f"intra prediction and block copy cover {info.map_share - fractal:.1%} of it"
    for title, counts in ("Luma blocks", info.block_sizes), ("Bytes", info.byte_shares):
        yield ""
        yield title
        for label, count in counts.items():
            if count:
                yield f"  {label:<10} {count:>10,} {count / sum(counts.values()):>7.1%}"


def _nature(info: "Info") -> str:
    """Say what kind of code a file is."""
    if info.mode != "hybrid":
        return "a fractal code: each block is a brightness and at most one map"
    if info.version == 1:
        return "a block transform codec, which may also use fractal maps"
    return (
        "a block transform codec with intra prediction, block copy, chroma from luma and a palette"
    )
