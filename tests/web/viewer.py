"""Using the page in a browser."""

import base64
import io

import numpy as np
from PIL import Image
from playwright.sync_api import expect

_DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
_CANVAS = """async (canvas) => {
    await new Promise(requestAnimationFrame);
    return canvas.toDataURL().split(",")[1];
}"""


class Viewer:
    """A page, as its reader uses it."""

    def __init__(self, page, size, frame=None):
        self.page, self.size, self.root = page, size, frame or page

    def __getitem__(self, selector):
        return self.root.locator(selector)

    def settle(self):
        expect(self["#stage"]).to_have_attribute("aria-busy", "false")

    def click(self, selector):
        self[selector].click()
        self.settle()

    def drop(self, name, content):
        self.page.evaluate(_DROP, [name, base64.b64encode(content).decode()])

    def canvas(self, selector="#canvas"):
        png = base64.b64decode(self[selector].evaluate(_CANVAS))
        return np.array(Image.open(io.BytesIO(png)).convert("RGB"), int)

    def place(self, x, y):
        """Return where a point of the picture is on the canvas, while the whole is in sight."""
        box, (width, height) = self["#canvas"].bounding_box(), self.size
        zoom = min(box["width"] / width, box["height"] / height)
        left, top = (box["width"] - zoom * width) / 2, (box["height"] - zoom * height) / 2
        return {"x": left + zoom * x, "y": top + zoom * y}

    def picture(self):
        """Return the middle of each of the picture's pixels on the canvas."""
        self.settle()
        at = self.place(*(np.arange(side) + 0.5 for side in self.size))
        return self.canvas()[np.ix_(at["y"].astype(int), at["x"].astype(int))]

    def shows(self, pixels):
        """Whether a picture is on the canvas, but for the outlines of a block."""
        return np.mean(np.abs(self.picture() - np.atleast_3d(pixels)).max(axis=2) <= 1) > 0.9

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def download(self, selector):
        """Return the name and the path of the file that a button saves."""
        with self.page.expect_download() as download:
            self[selector].click()
        return download.value.suggested_filename, download.value.path()
