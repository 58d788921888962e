import io

import imageio.v3 as iio
import numpy as np
import pytest
from PIL import ExifTags, Image, ImageCms, ImageDraw, ImageFile
from skimage import data

import fic
import fic.pillow
from fic.errors import FicWarning
from tests.picture.samples import raw_png

PHOTO = Image.fromarray(data.astronaut()[60:121, 180:255])
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def saved(image, **options):
    file = io.BytesIO()
    image.save(file, "FIC", **options)
    return file.getvalue()


def opened(file):
    return Image.open(io.BytesIO(file))


@pytest.mark.parametrize("mode", ["L", "LA", "RGB", "RGBA"])
def test_a_path_round_trips_as_it_does_through_the_api(mode, tmp_path):
    image, path = PHOTO.convert(mode), tmp_path / "a.FIC"
    if mode.endswith("A"):
        image.putalpha(PHOTO.getchannel("B"))
    image.save(path)
    assert path.read_bytes() == fic.encode(image)
    with Image.open(path) as result:
        assert (result.format, result.mode, result.size) == ("FIC", mode, image.size)
        assert np.array_equal(result, fic.decode(path))


@pytest.mark.parametrize(
    "options",
    [{"quality": 60, "effort": 1}, {"mode": "adaptive", "bpp": 1}, {"gray": True}],
)
def test_the_encoders_options_are_passed_on_and_other_formats_ones_ignored(options):
    assert saved(PHOTO, optimize=True, **options) == fic.encode(PHOTO, **options) != saved(PHOTO)


def test_a_bad_option_leaves_no_file(tmp_path):
    with pytest.raises(ValueError, match="quality"):
        PHOTO.save(tmp_path / "a.fic", quality=0)
    assert not list(tmp_path.iterdir())


def test_a_profile_is_kept_unless_the_caller_drops_it():
    image = opened(saved(PHOTO, icc_profile=PROFILE))
    assert "icc_profile" not in PHOTO.info
    assert image.info["icc_profile"] == PROFILE
    assert opened(saved(image)).info["icc_profile"] == PROFILE
    assert "icc_profile" not in opened(saved(image, icc_profile=None)).info


def test_opening_reads_only_the_header():
    whole = saved(PHOTO, quality=95)
    file = io.BytesIO(whole)
    assert Image.open(file).size == PHOTO.size
    assert file.tell() <= 64 < len(whole)


def test_every_truncated_or_altered_file_raises_os_error():
    whole = saved(PHOTO.resize((16, 16)), mode="classic", icc_profile=PROFILE)
    for at in range(len(whole)):
        for damaged in whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]:
            with pytest.raises(OSError):
                opened(damaged).load()


def test_verify_finds_damage_that_opening_cannot():
    whole = saved(PHOTO)
    opened(whole).verify()
    image = opened(whole[:-1])
    with pytest.raises(OSError):
        image.verify()


def test_verify_after_load_passes_and_load_after_verify_says_why_not():
    image = opened(saved(PHOTO))
    image.load()
    image.verify()
    image = opened(saved(PHOTO))
    image.verify()
    for use in image.load, image.verify:
        with pytest.raises(OSError, match="open it again"):
            use()


@pytest.mark.parametrize("piece", [1, 100, 100_000])
def test_the_parser_takes_a_file_in_pieces(piece):
    whole = saved(PHOTO, icc_profile=PROFILE, dpi=(300, 300))
    parser, short = ImageFile.Parser(), ImageFile.Parser()
    for at in range(0, len(whole), piece):
        parser.feed(whole[at : at + piece])
    assert np.array_equal(parser.close(), fic.decode(whole))
    short.feed(whole[:-9])
    with pytest.raises(OSError):
        short.close()


@pytest.mark.parametrize(("depth", "row", "key"), [(2, b"\x90", 2), (4, b"\x70", 7)])
def test_the_colour_key_of_a_shallow_png_is_kept(tmp_path, depth, row, key):
    (tmp_path / "a.png").write_bytes(raw_png((2, 1), depth, 0, row, tRNS=key.to_bytes(2)))
    for image in Image.open(tmp_path / "a.png"), opened((tmp_path / "a.png").read_bytes()):
        assert fic.decode(saved(image))[..., 1].tolist() == [[0, 255]]


def credits(orientation=1):
    exif = Image.Exif()
    exif.update({ExifTags.Base.Artist: "Me", ExifTags.Base.Orientation: orientation})
    return exif


@pytest.mark.parametrize("exif", [credits(), credits().tobytes(), credits().tobytes()[6:]])
def test_given_metadata_is_stored(exif):
    image = opened(saved(PHOTO, exif=exif, xmp=b"<x/>", dpi=(300, 300)))
    assert dict(image.getexif()) == dict(credits())
    assert (image.info["xmp"], image.info["dpi"]) == (b"<x/>", (300, 300))


def test_an_images_own_metadata_is_stored_only_when_asked_for():
    image = opened(saved(PHOTO, exif=credits(), xmp="<x/>", dpi=(300, 300)))
    assert opened(saved(image)).info == {}
    assert opened(saved(image, keep_metadata=True)).info == image.info
    assert opened(saved(image, keep_metadata=True, exif=b"")).info.keys() == {"xmp", "dpi"}


def test_a_given_orientation_is_applied_once_and_reset():
    file = io.BytesIO()
    PHOTO.save(file, "JPEG", exif=credits(6))
    for source in PHOTO, Image.open(file):
        image = opened(saved(source, exif=credits(6)))
        assert image.size == PHOTO.size[::-1] and dict(image.getexif()) == dict(credits())


@pytest.mark.parametrize(
    "option", [{"lossless": True}, {"exif": b"junk"}, {"xmp": 5}, {"dpi": 72}, {"dpi": (0, 1)}]
)
def test_what_cannot_be_honoured_is_an_error(option):
    with pytest.raises(fic.FicError, match=next(iter(option))):
        saved(PHOTO, **option)


def test_stretch_is_passed_on():
    dull = PHOTO.point(lambda level: 100 + level // 8)
    assert np.ptp(fic.decode(saved(dull, stretch=True))) > 200 > np.ptp(fic.decode(saved(dull)))


@pytest.mark.filterwarnings("error")
def test_small_text_gets_a_warning_unless_the_mode_was_chosen():
    page = Image.new("L", (120, 40), "white")
    ImageDraw.Draw(page).text((4, 12), "The quick brown fox")
    saved(page, mode="classic")
    with pytest.warns(FicWarning, match="small text"):
        saved(page)


def test_save_all_takes_one_frame_and_refuses_more():
    assert saved(PHOTO, save_all=True) == saved(PHOTO)
    file = io.BytesIO()
    PHOTO.save(file, "TIFF", save_all=True, append_images=[PHOTO])
    for image, more in (PHOTO, {"append_images": [PHOTO]}), (Image.open(file), {}):
        with pytest.raises(fic.FicError, match="holds one picture"):
            saved(image, save_all=True, **more)


def test_imageio_writes_and_reads_with_a_mode_of_each_kind(tmp_path):
    path = tmp_path / "a.fic"
    iio.imwrite(path, np.asarray(PHOTO), plugin="pillow", mode="RGB", fic_mode="adaptive")
    assert path.read_bytes() == fic.encode(PHOTO, mode="adaptive")
    assert np.array_equal(iio.imread(path), fic.decode(path))
    assert saved(PHOTO, mode="RGB") == saved(PHOTO)
