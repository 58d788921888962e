import hashlib
import io
from xml.etree import ElementTree

import pytest
from PIL import Image

from fic.picture import Metadata, Picture, xmp
from fic.picture.write import picture_bytes
from tests.picture.samples import NOISE, rdf, read

TITLE = '<rdf:Description rdf:about="" xmlns:a="urn:a" a:title="été &gt; 写真"/>'
LONG = f"<rdf:Description><b:c><rdf:Description b:d='{'x' * 140_000}'/></b:c></rdf:Description>"
LARGE = rdf(TITLE, LONG, declarations=' xmlns:b="urn:b"')
ROOT = "{adobe:ns:meta/}xmpmeta", None
GOOGLE = "http://ns.google.com/photos/1.0"


def properties(packet):
    """Return the names and values in a packet, which must be well-formed."""
    elements = list(ElementTree.fromstring(packet).iter())
    pairs = {(element.tag, element.text) for element in elements}
    return {pair for pair in pairs.union(*(e.items() for e in elements)) if "rdf" not in pair[0]}


def as_jpeg(packet):
    return picture_bytes(Picture(NOISE[..., 0], metadata=Metadata(xmp=packet)), ".jpg", pytest.fail)


def test_large_xmp_goes_through_a_jpeg_as_extended_xmp():
    data = as_jpeg(LARGE)
    image = Image.open(io.BytesIO(data))
    parts = [content[75:] for _, content in image.applist if b"xmp/extension" in content[:40]]
    guid = hashlib.md5(b"".join(parts)).hexdigest().upper().encode()
    assert len(parts) == 3 and guid in image.info["xmp"] and TITLE.encode() in image.info["xmp"]
    assert properties(b"".join(parts)) == properties(LARGE) - properties(rdf(TITLE)) | {ROOT}
    picture, messages = read(data)
    assert properties(picture.metadata.xmp) == properties(LARGE) and not messages


def test_an_incomplete_extension_gets_a_warning_and_no_pointer():
    picture, messages = read(as_jpeg(LARGE).replace(b"xmp/extension", b"xmp/elsewhere", 1))
    assert properties(picture.metadata.xmp) == properties(rdf(TITLE))
    assert "extended XMP" in messages[0]


@pytest.mark.parametrize(
    "description",
    [
        f"<rdf:Description xmlns:G='{GOOGLE}/camera/' G:MotionPhoto='1' G:MicroVideoOffset='9'/>",
        f'<rdf:Description xmlns:C="{GOOGLE}/container/" xmlns:I="{GOOGLE}/container/item/">'
        '<C:Directory><rdf:Seq><rdf:li><C:Item I:Semantic="GainMap" I:Length="9"/></rdf:li>'
        "</rdf:Seq></C:Directory></rdf:Description>",
        '<rdf:Description xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/">'
        "<hdrgm:Version>1.0</hdrgm:Version></rdf:Description>",
    ],
    ids=["video", "directory", "gain-map"],
)
def test_pointers_at_what_is_gone_are_removed_with_their_namespaces(description):
    cleaned = xmp.without_pointers(rdf(description, TITLE))
    assert properties(cleaned) == properties(rdf(TITLE))
    assert b"google" not in cleaned and b"gain" not in cleaned


def test_other_properties_keep_their_bytes():
    other = '<rdf:Description xmlns:Item="urn:shop" Item:price="3"/>'
    packet = rdf(f'<rdf:Description xmlns:G="{GOOGLE}/camera/" G:BurstID="7"/>', other, TITLE)
    assert xmp.without_pointers(packet) == packet
