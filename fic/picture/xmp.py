"""XMP, which is edited as text so that all but the changed properties keep their bytes."""

import hashlib
import re

#: The properties that point at other parts of a file, which are gone from fic's: the video of a
#: motion photo, a gain map or a depth map. Each is a namespace, its usual prefixes and its names.
_POINTERS = (
    (b"http://ns.google.com/photos/1.0/camera/", b"GCamera|Camera", b"(?:MicroVideo|MotionPhoto)"),
    (b"http://ns.oplus.com/photos/1.0/camera/", b"OpCamera", b""),
    (b"http://ns.google.com/photos/1.0/container/", b"Container|GContainer", b""),
    (b"http://ns.google.com/photos/1.0/container/item/", b"Item", b""),
    (b"http://ns.google.com/photos/dd/1.0/device/", b"Device", b"Container"),
    (b"http://ns.adobe.com/hdr-gain-map/1.0/", b"hdrgm", b""),
    (b"http://ns.apple.com/HDRGainMap/1.0/", b"HDRGainMap", b""),
    (b"http://ns.apple.com/pixeldatainfo/1.0/", b"apdi", b""),
)
_NOTE = b"http://ns.adobe.com/xmp/note/"
_EXTENSION_POINTER = _NOTE, b"xmpNote", b"HasExtendedXMP"
_EXTENSION_GUID = re.compile(rb"""HasExtendedXMP\s*(?:=\s*["']|>)\s*([0-9A-Fa-f]{32})""")
_VIDEO = re.compile(rb""":(?:MicroVideo|MotionPhoto)\s*(?:=\s*["']|>)\s*1|["'>]video/mp4""")

_QUOTED = rb"""(?:"[^"]*"|'[^']*')"""
_DECLARATION = re.compile(rb"\sxmlns:([\w.-]+)\s*=\s*(" + _QUOTED + rb")")
_ATTRIBUTES = rb"(?:\s+[\w:.-]+\s*=\s*" + _QUOTED + rb")*+\s*"
_OPEN, _END = b"<rdf:Description", b"</rdf:RDF>"
_DESCRIPTION_TAG = re.compile(_OPEN + _ATTRIBUTES + rb"/?>|</rdf:Description\s*>")
_PADDING = re.compile(rb"(?<=>)\s+(?=<\?xpacket end)")
_EXTENSION_START = (
    b'<x:xmpmeta xmlns:x="adobe:ns:meta/">'
    b'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
)


def to_bytes(xmp: object) -> bytes:
    """Return XMP that is given in any of Pillow's forms. It is empty if it is none of them."""
    if isinstance(xmp, tuple) and len(xmp) == 1:
        xmp = xmp[0]
    return xmp.encode() if isinstance(xmp, str) else xmp if isinstance(xmp, bytes) else b""


def announces_video(packet: bytes) -> bool:
    return bool(_VIDEO.search(packet))


def without_pointers(packet: bytes) -> bytes:
    """Remove the properties that point at a video, a gain map or a depth map in the file."""
    for pointer in _POINTERS:
        packet = _without(packet, *pointer)
    return packet


def extension_guid(packet: bytes) -> bytes | None:
    """Return the name of the extension in which a JPEG holds what did not fit in this packet."""
    found = _EXTENSION_GUID.search(packet)
    return found[1] if found else None


def merged(packet: bytes, extension: bytes) -> bytes:
    """Return one packet with the properties of both, and no pointer at an extension."""
    packet = _without(packet, *_EXTENSION_POINTER)
    more = b"".join(_standing_alone(each, extension) for each in _descriptions(extension))
    return packet.replace(_END, more + _END, 1)


def split(packet: bytes, room: int) -> tuple[bytes, bytes] | None:
    """Undo `merged`: move the largest descriptions to an extension until the rest fits in `room`.

    Returns None if the packet is not laid out in a way that allows it.
    """
    rest, moved = _PADDING.sub(b"\n", packet), b""
    for description in sorted(_descriptions(packet), key=len, reverse=True):
        rest = rest.replace(description, b"", 1)
        moved += _standing_alone(description, packet)
        if len(rest) + len(_pointer_at(b"")) <= room and _END in rest:
            extension = _EXTENSION_START + moved + _END + b"</x:xmpmeta>"
            return rest.replace(_END, _pointer_at(extension) + _END, 1), extension
    return None


def _pointer_at(extension: bytes) -> bytes:
    guid = hashlib.md5(extension, usedforsecurity=False).hexdigest().upper().encode()
    return _OPEN + b' rdf:about="" xmlns:xmpNote="%s" xmpNote:HasExtendedXMP="%s"/>' % (_NOTE, guid)


def _descriptions(packet: bytes) -> list[bytes]:
    """Return the outermost rdf:Description elements, which hold all the properties."""
    found, depth, start = [], 0, 0
    for tag in _DESCRIPTION_TAG.finditer(packet):
        start = start if depth else tag.start()
        depth += -1 if tag[0].startswith(b"</") else 0 if tag[0].endswith(b"/>") else 1
        if depth == 0:
            found.append(packet[start : tag.end()])
    return found


def _standing_alone(description: bytes, packet: bytes) -> bytes:
    """Return a description that itself declares the namespaces of the elements around it."""
    opening = _DESCRIPTION_TAG.findall(description)[0]
    own = {b"x", b"rdf", *dict(_DECLARATION.findall(opening))}
    around = {each[1]: each[0] for each in _DECLARATION.finditer(packet, 0, packet.find(_OPEN))}
    missing = b"".join(text for prefix, text in around.items() if prefix not in own)
    return _OPEN + missing + description.removeprefix(_OPEN)


def _without(packet: bytes, namespace: bytes, usual_prefixes: bytes, name_start: bytes) -> bytes:
    """Remove some properties of a namespace, and then its declaration if nothing else uses it."""
    declared = {prefix: uri[1:-1] for prefix, uri in _DECLARATION.findall(packet)}
    prefixes = {prefix for prefix, uri in declared.items() if uri == namespace}
    prefixes |= set(usual_prefixes.split(b"|")) - set(declared)
    for prefix in (re.escape(each) for each in prefixes if each in packet):
        name = prefix + b":" + name_start + rb"\w*+"
        element = rb"<(" + name + rb")" + _ATTRIBUTES + rb"(?:/>|>.*?(?:</\1\s*>|\Z))"
        packet = re.sub(element, b"", packet, flags=re.DOTALL)
        packet = re.sub(rb"\s" + name + rb"\s*=\s*" + _QUOTED, b"", packet)
        if not re.search(rb"[<\s]" + prefix + b":", packet):
            packet = re.sub(rb"\sxmlns:" + prefix + rb"\s*=\s*" + _QUOTED, b"", packet)
    return packet
