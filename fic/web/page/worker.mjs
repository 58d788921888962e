/** Decodes one file, off the page's thread. The page calls it through client.mjs. */

import { Drawing, FicError, parse, smooth, toPixels, unpackAlpha, unpackLabels } from "../fic.mjs";
import { findExample } from "./example.mjs";
import { difference, noise, readPicture, toBitmap, toImage } from "./images.mjs";
import { blockPatches, originalPatch } from "./patches.mjs";
import { pngFile } from "./png.mjs";
import { Rounds } from "./rounds.mjs";

/** @import { Block, Code } from "../fic.mjs" */
/** @import { Labels } from "./png.mjs" */
/** @typedef {"picture" | "change" | "original" | "jpeg" | "error"} View */
/**
 * @typedef {object} Frame
 * @property {number} round
 * @property {number} reach the side of the squares that its chains were confined to, or 0
 * @property {boolean} finished
 * @property {boolean} settled
 * @property {number[]} changes in each round so far, from the first
 * @property {ImageBitmap[]} bitmaps one, or the two sides of the divider
 */

/** Pixels are shown at most so many times as wide as high, or as high as wide. */
const TOP_PIXEL_SHAPE = 16;

/** Milliseconds of rounds, after which the page gets to ask for something else. */
const TURN = 100;

export class OpenFile {
  /** @type {Uint8Array | null} */
  alpha = null;
  /** @type {Labels} */
  labels = {};
  /** @type {Map<string, Promise<ImageData>>} The pictures that are slow to make, and stay alike. */
  kept = new Map();

  /**
   * @param {Code} code
   * @param {{original?: Blob, jpeg?: Blob}} references
   */
  constructor(code, references) {
    this.code = code;
    this.references = references;
    this.drawing = new Drawing(code);
    this.rounds = new Rounds(this.drawing, null);
  }

  /** Unpack the extras, and tell the page what is in the file. */
  async describe() {
    const { header, planes } = this.code;
    this.labels = await unpackLabels(this.code);
    const [across, down] = this.labels.dpi ?? [1, 1];
    let warning = "";
    try {
      this.alpha = await unpackAlpha(this.code);
    } catch (error) {
      if (!(error instanceof FicError)) throw error;
      warning = `${error.message}, so it is shown and saved without its transparency`;
    }
    return {
      width: header.width,
      height: header.height,
      pixelShape: Math.min(Math.max(down / across, 1 / TOP_PIXEL_SHAPE), TOP_PIXEL_SHAPE),
      channels: planes.length + (this.code.sections.alpha ? 1 : 0),
      mode: header.mode.name,
      tables: planes.map(({ blocks }) => blocks),
      warning,
    };
  }

  /** @param {"gray" | "noise" | Blob} seed */
  async startFrom(seed) {
    const { header } = this.code;
    const image = seed instanceof Blob ? await readPicture(seed, header) : null;
    this.rounds = new Rounds(this.drawing, seed === "noise" ? noise(header) : image);
  }

  /**
   * Go towards a round for a moment.
   * @param {number} round
   */
  async approach(round) {
    const arrived = this.rounds.seek(round, performance.now() + TURN);
    return { arrived, round: this.rounds.round };
  }

  /**
   * Draw the present round.
   * @param {View} view
   * @param {boolean} smoothed whether it is, if it is the last
   * @returns {Promise<Frame>}
   */
  async frame(view, smoothed) {
    const { code, rounds } = this;
    const { round, reach, planes, finished, settled, changes } = rounds;
    const smoothedImage = async () =>
      this.image(planes.map((each, at) => smooth(code.planes[at], each)));
    const image = await (finished && smoothed && view !== "change"
      ? this.keep("smoothed", smoothedImage)
      : this.image(planes));
    const bitmaps = await Promise.all(await this.compose(view, image));
    return { round, reach, finished, settled, changes, bitmaps };
  }

  /**
   * @param {View} view
   * @param {ImageData} image
   */
  async compose(view, image) {
    // Applying a profile is slow, so the rounds on the way are shown without it.
    const profile = this.rounds.finished ? this.labels.profile : null;
    const show = (/** @type {ImageData} */ each) => toBitmap(each, this.alpha, profile);
    /** @type {(first: ImageData, second: ImageData) => Promise<ImageBitmap>} */
    const heat = (first, second) => toBitmap(difference(first, second), this.alpha, null);
    if (view === "picture") return [show(image)];
    if (view === "change")
      return [heat(this.rounds.round ? this.image(this.rounds.before) : image, image)];
    if (view !== "error") return [image, await this.reference(view)].map(show);
    const original = await this.reference("original");
    const images = this.references.jpeg ? [image, await this.reference("jpeg")] : [image];
    return images.map((each) => heat(original, each));
  }

  /** @param {Float32Array[]} planes */
  image(planes) {
    return toImage(toPixels(this.code, planes, null));
  }

  /** @param {"original" | "jpeg"} name */
  reference(name) {
    const file = /** @type {Blob} */ (this.references[name]);
    return this.keep(name, () => readPicture(file, this.code.header));
  }

  /**
   * @param {string} name
   * @param {() => Promise<ImageData>} make
   */
  keep(name, make) {
    const image = this.kept.get(name) ?? make();
    this.kept.set(name, image);
    return image;
  }

  /**
   * @param {number} plane
   * @param {Block} block
   */
  async patches(plane, block) {
    const patches = blockPatches(this.rounds, plane, block);
    if (!this.references.original) return patches;
    const { layout } = this.code.planes[plane];
    return { ...patches, original: originalPatch(await this.reference("original"), layout, block) };
  }

  /** @param {number} plane */
  async example(plane) {
    return findExample(this.drawing, plane);
  }

  /**
   * The finished picture, from gray whatever the page is showing.
   * @param {boolean} smoothed
   */
  async png(smoothed) {
    return pngFile(toPixels(this.code, this.drawing.finish(smoothed), this.alpha), this.labels);
  }
}

/** Answer calls one at a time, in order. The first is `open`, and the others are OpenFile's. */
export function serve() {
  /** @type {OpenFile} */
  let file;
  /** @type {(fic: Blob, references: OpenFile["references"]) => Promise<void>} */
  const open = async (fic, references) => {
    file = new OpenFile(parse(await fic.arrayBuffer()), references);
  };
  let queue = Promise.resolve();
  addEventListener("message", ({ data: { method, args } }) => {
    queue = queue.then(async () => {
      try {
        const result = await Reflect.apply(file ? Reflect.get(file, method) : open, file, args);
        postMessage({ result }, { transfer: result?.bitmaps ?? [] });
      } catch (error) {
        const { message } = /** @type {Error} */ (error);
        postMessage({
          error: error instanceof RangeError ? "too large for this browser" : message,
        });
      }
    });
  });
}
