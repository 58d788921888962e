"""The page of `fic view`, opened from disk in a real Chromium."""

import io
import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image, ImageColor
from playwright.sync_api import Error, expect, sync_playwright
from skimage import data as samples
from skimage.metrics import peak_signal_noise_ratio

import fic
from fic.cli import main
from fic.web.generate import DECODER
from tests.format.make_golden import GOLDEN, screenshot
from tests.web.node import probe
from tests.web.viewer import Viewer

#: Set in CI, where a missing browser is a failure.
REQUIRE_BROWSER = "FIC_REQUIRE_BROWSER"
BROWSERS = "chromium", "chromium-browser", "google-chrome"
PATIENCE = 30_000  # milliseconds
PHONE = {"viewport": {"width": 320, "height": 640}, "is_mobile": True, "has_touch": True}
RANGE_COLOUR, DOMAIN_COLOUR = "#ff4f8b", "#2fe0f7"
#: As in WebKit, where the worker of a page that was opened from disk cannot read them.
WORKERS_WITHOUT_BLOBS = """Blob = class extends Blob {
    constructor(parts, options) {
        const ban = "if (!self.document) Blob = Blob.prototype.arrayBuffer = null";
        super(options?.type.includes("javascript") ? [...parts, ban] : parts, options);
    }
}"""

GRAY = GOLDEN / "classic-gray.fic"  # 96×96
PHOTO = samples.astronaut()[40:168, 160:288]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        found = next(
            filter(None, map(shutil.which, [*BROWSERS, playwright.chromium.executable_path])), None
        )
        if not found:
            give_up = pytest.fail if os.environ.get(REQUIRE_BROWSER) else pytest.skip
            give_up("no Chromium: install it, or run `playwright install chromium`")
        expect.set_options(timeout=PATIENCE)
        yield playwright.chromium.launch(executable_path=found)


@pytest.fixture
def view(browser, tmp_path):
    """Open a file's page. No test may leave an error, or a request for anything outside it."""
    contexts, faults = [], []

    def open_page(file, size=(96, 96), **settings):
        path = tmp_path / "page.html"
        assert CliRunner().invoke(main, ["view", str(file), "-fo", str(path)]).exit_code == 0
        contexts.append(browser.new_context(**{"reduced_motion": "reduce", **settings}))
        page = contexts[-1].new_page()
        page.add_init_script(WORKERS_WITHOUT_BLOBS)
        own = re.compile(rf"blob:|data:|{re.escape(path.as_uri())}$")
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message))
        page.on("request", lambda request: own.match(request.url) or faults.append(request))
        page.goto(path.as_uri())
        expect(page.locator("#patches .range")).to_be_visible()
        return Viewer(page, size)

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def photo(tmp_path):
    Image.fromarray(PHOTO).save(tmp_path / "photo.png")
    return tmp_path / "photo.png"


def test_it_plays_by_itself_and_can_be_paused(view):
    viewer = view(GRAY, reduced_motion="no-preference")
    expect(viewer["#change"]).to_have_text("has settled")
    assert viewer.shows(fic.decode(GRAY))
    viewer["#play"].dblclick()  # play from the start, and pause
    expect(viewer["#play"]).to_have_attribute("aria-label", "Play")
    viewer.page.keyboard.press(".")
    expect(viewer["#change"]).to_contain_text("changed by")


def test_steps_show_fics_rounds_and_their_change(view):
    viewer = view(GRAY)
    sign = "(patch) => getComputedStyle(patch, '::before').content"
    assert "≈" in viewer["#patches .range"].evaluate(sign)
    viewer.click("#first")
    assert "≈" not in viewer["#patches .range"].evaluate(sign)  # it is not yet its fitted domain
    assert viewer.picture().std() > 50  # noise
    viewer["[value=gray]"].click()
    viewer.click("#first")  # as soon as it has begun to play
    rounds = [fic.decode(GRAY, iters=count, smooth=False) for count in range(3)]
    for button, count in ("#forward", 1), ("#forward", 2), ("#back", 1), ("#forward", 2):
        viewer.click(button)
        expect(viewer["#round"]).to_have_text(f"Round {count}")
        assert viewer.shows(rounds[count])

    change = np.abs(rounds[2] - rounds[1].astype(float))
    told = float(re.search(r"[\d.]+", viewer["#change"].inner_text())[0])
    assert told == pytest.approx(np.sqrt(np.mean(change**2)), abs=0.6)
    viewer.click("[value=change]")
    heat = viewer.picture().sum(axis=2)
    assert np.median(heat[change > 20]) > 300 > 60 > np.median(heat[change == 0])


def test_a_hybrid_file_spreads_from_noise_and_names_its_kinds_of_block(view, tmp_path):
    file = tmp_path / "screen.fic"
    file.write_bytes(screenshot(quality=60))
    viewer = view(file, (200, 110))
    assert viewer.shows(fic.decode(file))
    expect(viewer["#story"]).to_contain_text("a plain copy")
    expect(viewer["#lede"]).to_contain_text("is a block transform code")
    (rounds,) = probe("decoderRounds", [file.read_bytes()])
    expect(viewer["#round"]).to_contain_text(f"Decoded in {rounds} round")
    expect(viewer["#editor"]).to_be_hidden()
    viewer.click("#first")
    for side in 16, 32:
        viewer.click("#forward")
        expect(viewer["#left-tag"]).to_contain_text(f"{side}×{side}")
        expect(viewer["#round"]).to_contain_text("Demonstration")
        assert not viewer.shows(fic.decode(file, smooth=False))
    viewer.click("#last")
    expect(viewer["#left-tag"]).to_be_empty()
    viewer.click("#partition")
    expect(viewer["#legend"]).to_contain_text("% copied")


def test_a_dropped_picture_is_the_seed_and_ends_as_the_same_picture(view):
    viewer, seed = view(GRAY), io.BytesIO()
    Image.fromarray(samples.coins()[:96, :96]).save(seed, "PNG")
    viewer.drop("coins.png", seed.getvalue())
    expect(viewer["[name=seed][value=picture]"]).to_be_checked()
    viewer.click("#first")
    assert viewer.shows(samples.coins()[:96, :96])
    viewer.click("#last")
    assert viewer.shows(fic.decode(GRAY))


def test_pointing_at_a_block_outlines_its_domain_and_gives_its_numbers(view):
    viewer = view(GRAY)
    ((plane,),) = probe("parse", [GRAY.read_bytes()])
    # Its outlines must be whole, and the arrow must keep off their top left corners.
    block = next(
        block
        for block in plane["blocks"]
        if block["y"] and all(0 < block[field] < 80 for field in ("x", "domainX", "domainY"))
    )
    x, y, left, top = (block[field] for field in ("x", "y", "domainX", "domainY"))
    viewer["#canvas"].hover(position=viewer.place(x + 4, y + 4))
    expect(viewer["#patches .range"]).to_contain_text(f"8×8 at {x}, {y}")
    expect(viewer["#patches .domain"]).to_contain_text(f"16×16 at {left}, {top}")
    expect(viewer["#patches .fitted"]).to_contain_text(f"{abs(block['contrast']) / 128:.2f}")
    expect(viewer["#patches .range canvas"]).to_have_attribute("width", "8")
    unsmoothed = fic.decode(GRAY, smooth=False)[y : y + 8, x : x + 8]
    assert np.abs(viewer.canvas("#patches .range canvas")[..., 0] - unsmoothed).max() <= 1
    for colour, corner in (RANGE_COLOUR, (x, y)), (DOMAIN_COLOUR, (left, top)):
        rows, columns = np.nonzero((viewer.canvas() == ImageColor.getrgb(colour)).all(axis=2))
        assert {"x": columns.min(), "y": rows.min()} == pytest.approx(viewer.place(*corner), abs=3)

    viewer["#canvas"].click(position=viewer.place(x + 4, y + 4))
    viewer["#canvas"].hover(position=viewer.place(1, 1))  # a block that was clicked is held
    viewer.page.keyboard.press("ArrowUp")
    expect(viewer["#patches .range"]).to_contain_text(f"at {x}, {y - 8}")


def test_the_switches_draw_the_partition_and_undo_the_smoothing(view):
    viewer = view(GRAY)
    viewer.click("#smooth")
    assert viewer.shows(fic.decode(GRAY, smooth=False))
    assert not viewer.shows(fic.decode(GRAY))
    plain = viewer.canvas()
    viewer.click("#partition")
    expect(viewer["#legend"]).to_contain_text(f"{fic.info(GRAY).map_share:.0%} shrunk")
    lightened = (viewer.canvas() > plain).all(axis=2)
    assert np.count_nonzero(lightened.mean(axis=0) > 0.8) == 96 // 8


def test_the_picture_is_magnified_and_panned(view):
    viewer = view(GRAY, viewport={"width": 400, "height": 640})
    whole, fitted = viewer.canvas(), int(viewer["#zoom-fit"].inner_text()[:-1])
    viewer.click("#zoom-in")
    viewer.click("#zoom-in")
    assert int(viewer["#zoom-fit"].inner_text()[:-1]) == pytest.approx(4 * fitted, abs=3)
    viewer["#canvas"].click(position={"x": 300, "y": 200})
    before = viewer.canvas()
    viewer.page.mouse.down()
    viewer["#canvas"].hover(position={"x": 300, "y": 240}, force=True)
    viewer.page.mouse.up()
    assert np.mean(viewer.canvas()[40:] == before[:-40]) > 0.95
    viewer.click("#zoom-fit")
    assert np.mean(viewer.canvas() == whole) > 0.9


def test_the_maps_draw_on_past_the_pixels(view):
    viewer = view(GRAY, viewport={"width": 400, "height": 640})
    side = viewer["#canvas"].bounding_box()["width"]
    viewer["#canvas"].hover(position=viewer.place(44, 52))  # the zoom aims at this block's middle
    for presses, across in (3, 0), (6, 1):
        viewer.press(*"+" * presses, *["Shift+ArrowRight"] * across)
        expect(viewer["#zoom-tag"]).to_contain_text("the code’s own, and not the scene’s")
        extent = 96 / 2 ** (3 + 6 * across)
        region = 44 - extent / 2 + across * extent / 8, 52 - extent / 2, extent, extent
        expected = fic.decode(GRAY, region=region, scale=side / extent)
        assert np.mean(np.abs(viewer.canvas()[..., 0] - expected) <= 3) > 0.85
    assert viewer["#zoom-fit"].inner_text() == f"{side / extent:,.0f}×" and side / extent > 1024
    viewer.click("#deep")
    expect(viewer["#zoom-tag"]).to_be_empty()
    assert len(np.unique(viewer.canvas())) <= 4 < len(np.unique(expected))


def built(viewer):
    """Return the file that `fic build` makes of the page's table."""
    name, path = viewer.download("#save-table")
    assert name == "classic-gray.csv"
    return fic.build(np.genfromtxt(path, None, delimiter=",", names=True), like=GRAY)


def test_a_map_is_edited_by_mouse_and_keys_and_the_picture_follows(view):
    viewer, table = view(GRAY), fic.maps(GRAY)
    index = next(
        at for at, row in enumerate(table) if row["contrast"] == 1 and 0 < row["domain_x"] < 60
    )
    block = table[index]
    viewer["#canvas"].click(position=viewer.place(block["x"] + 4, block["y"] + 4))
    grip = viewer.place(block["domain_x"] + 3, block["domain_y"] + 3)
    viewer["#canvas"].drag_to(
        viewer["#canvas"], source_position=grip, target_position=viewer.place(73, 43)
    )
    viewer.press("d", "w")
    viewer["#contrast"].focus()
    viewer.press("ArrowRight", "Tab", "End", "Tab", "Home", "ArrowDown")
    data = built(viewer)
    row = fic.maps(data)[index]
    assert row[["domain_x", "domain_y", "contrast", "isometry"]].tolist() == (72, 38, 1.25, 1)
    assert row["brightness"] > 245
    assert viewer.shows(fic.decode(data)) and not viewer.shows(fic.decode(GRAY))
    with Image.open(viewer.download("#save")[1]) as saved:
        assert np.abs(np.array(saved, int) - fic.decode(data)).max() <= 1

    viewer.press(*["Control+z"] * 7)
    expect(viewer["#undo"]).to_be_disabled()
    assert np.array_equal(fic.maps(built(viewer)), table)
    assert viewer.shows(fic.decode(GRAY))


def test_a_code_that_diverges_says_so_until_that_is_undone(view):
    viewer = view(GRAY, reduced_motion="no-preference")
    viewer["#raise"].click(click_count=7)
    expect(viewer["#diverged"]).to_be_visible()
    viewer.press(*["Control+z"] * 7)
    expect(viewer["#change"]).to_have_text("has settled")
    expect(viewer["#diverged"]).to_be_hidden()
    assert viewer.shows(fic.decode(GRAY))


def test_several_pages_work_in_one_notebook_and_cannot_reach_it(browser, tmp_path):
    files = GRAY, GOLDEN / "classic-colour.fic"
    notebook = tmp_path / "notebook.html"
    frames = "".join(fic.view(file)._repr_html_() for file in files)
    notebook.write_text(f'<!doctype html><meta charset="utf-8">{frames}', encoding="utf-8")
    with browser.new_page(reduced_motion="reduce", viewport={"width": 900, "height": 1700}) as page:
        page.goto(notebook.as_uri())
        for file, frame in zip(files, page.main_frame.child_frames, strict=True):
            pixels = fic.decode(file)
            viewer = Viewer(page, pixels.shape[1::-1], frame)
            expect(viewer["#change"]).to_have_text("has settled")
            assert np.mean(np.abs(viewer.picture() - np.atleast_3d(pixels)) <= 1) > 0.8
            assert viewer.download("#save-table")[0] == f"{file.stem}.csv"
            with pytest.raises(Error, match="SecurityError"):
                frame.evaluate("parent.document")
            viewer.click("#first")  # which leaves the next page at its last round


def test_a_picture_is_compared_with_its_original_and_jpeg(view, photo):
    viewer, data = view(photo, (128, 128)), fic.encode(PHOTO)
    decoded = fic.decode(data)
    ours, jpeg = (row.split() for row in viewer["#scores tr"].all_inner_texts())
    psnr, ratio = peak_signal_noise_ratio(PHOTO, decoded), PHOTO.size / len(data)
    assert ours == ["fic", f"{len(data):,}", f"{ratio:.1f}:1", f"{psnr:.2f}", "dB"]
    assert int(jpeg[1].replace(",", "")) == pytest.approx(len(data), rel=0.1)

    viewer.click("[value=original]")
    assert viewer.shows(np.hstack([decoded[:, :64], PHOTO[:, 64:]]))
    viewer["#divider"].drag_to(viewer["#canvas"], target_position={"x": 1, "y": 100})
    assert viewer.shows(PHOTO)
    viewer.click("[value=jpeg]")
    errors = np.abs(viewer.picture() - PHOTO).max(axis=2)
    assert 2 < np.median(errors) < 20
    viewer.click("[value=error]")
    heat = viewer.picture().sum(axis=2)
    assert np.median(heat[errors > 25]) > 2 * np.median(heat[errors < 4])


def test_another_file_is_opened_and_saved_with_its_alpha_profile_and_metadata(view, photo):
    viewer, exif = view(photo), Image.Exif()
    with Image.open(GOLDEN / "profile-and-alpha.png") as image:
        exif[0x010E] = "A description"
        image.info.update(dpi=(200, 100), exif=exif.tobytes(), xmp=b"<x:xmpmeta/>")
        data = fic.encode(image, mode="classic", keep_metadata=True)
    viewer.drop("other.fic", data)
    expect(viewer["#facts"]).to_contain_text("33×30, colour with alpha")
    expect(viewer["[value=jpeg]"]).to_be_hidden()
    name, path = viewer.download("#save")
    with Image.open(path) as saved:
        assert name == "other.decoded.png"
        assert np.abs(np.array(saved, int) - fic.decode(data)).max() <= 1
        assert saved.info["icc_profile"] == image.info["icc_profile"]
        assert saved.info["dpi"] == pytest.approx((200, 100), abs=0.02)
        assert (saved.getexif()[0x010E], saved.info["xmp"]) == ("A description", b"<x:xmpmeta/>")
    viewer.settle()
    drawn = viewer.canvas().any(axis=2)
    shape = drawn.any(axis=0).sum() / drawn.any(axis=1).sum()
    assert shape == pytest.approx(33 / 2 / 30, abs=0.03)  # the pixels are half as wide as high


def test_a_bad_file_is_named_with_its_cause_and_the_picture_stays(view):
    viewer = view(GRAY)
    for name, content, cause in [
        ("cut.fic", GRAY.read_bytes()[:-9], "checksum does not match"),
        ("notes.txt", b"Some words", "neither a fic file nor a picture"),
    ]:
        viewer.drop(name, content)
        expect(viewer["#message"]).to_contain_text(re.compile(f"{name}: .*{cause}"))
        assert viewer.shows(fic.decode(GRAY))


def test_a_files_name_stays_text(view, tmp_path):
    name = "<img src=x> $title &amp; <!--<script> é.fic"
    viewer = view(Path(shutil.copy(GRAY, tmp_path / name)))
    expect(viewer["#name"]).to_have_text(name)
    viewer.drop(f"</b>{name}", b"")
    expect(viewer["#message"]).to_contain_text(f"</b>{name}: the file is empty")
    assert viewer.page.title().startswith(name) and viewer["img"].count() == 0


def test_alpha_that_no_browser_unpacks_is_left_out_with_a_warning(view):
    viewer = view(GOLDEN / "made-up-alpha.fic")
    expect(viewer["#message"]).to_contain_text("bzip2, which only fic itself can unpack, so it is")


@pytest.mark.parametrize("name", ["classic-gray", "alpha-constant"])
def test_the_example_in_the_docs_draws_a_file(browser, name):
    text = (Path(__file__).parents[2] / "docs" / "viewer.md").read_text(encoding="utf-8")
    files = {"fic.mjs": DECODER, "photo.fic": GOLDEN / f"{name}.fic"}

    def answer(route):  # in place of a server
        if path := files.get(route.request.url.rpartition("/")[2]):
            route.fulfill(path=path, content_type="text/javascript")
        else:
            route.fulfill(
                body=re.search("```html(.*?)```", text, re.S)[1], content_type="text/html"
            )

    with browser.new_page() as page, Image.open(GOLDEN / f"{name}.png") as image:
        page.route("**", answer)
        page.goto("http://localhost/")
        expect(page.locator("canvas")).to_have_attribute("width", str(image.width))
        drawn = Viewer(page, image.size).canvas("canvas")
        assert np.abs(drawn - np.array(image.convert("RGB"))).max() <= 3  # a canvas premultiplies


def test_it_fits_a_phone_answers_a_tap_and_follows_dark_mode(view, photo):
    viewer = view(photo, (128, 128), **PHONE)
    assert viewer["html"].evaluate("(root) => root.scrollWidth") == PHONE["viewport"]["width"]
    viewer["#canvas"].tap(position=viewer.place(20, 28))
    expect(viewer["#patches .range"]).to_contain_text("at 16, 24")

    def lightness():
        return Image.open(io.BytesIO(viewer.page.screenshot())).convert("L").getpixel((2, 2))

    light = lightness()
    viewer.page.emulate_media(color_scheme="dark")
    assert lightness() < 50 < 200 < light
