/** Decodes one file, off the page's thread. The page calls it through client.mjs. */

import { unpackAlpha } from "../src/bitstream/alpha.mjs";
import { parse } from "../src/bitstream/body.mjs";
import { unpackLabels } from "../src/bitstream/extras.mjs";
import { addInterpolated, gridOf } from "../src/decoder/interpolation.mjs";
import { Drawing } from "../src/decoder/planes.mjs";
import { Magnifier } from "../src/decoder/region.mjs";
import { smooth } from "../src/decoder/smoothing/filters.mjs";
import { FicError } from "../src/errors.mjs";
import { WHITE } from "../src/model/code.mjs";
import { toPixels } from "../src/model/colour.mjs";
import { clamp } from "../src/model/numbers.mjs";
import { roundBrightnesses } from "./edits.mjs";
import { findExample } from "./example.mjs";
import { difference, noise, pixelsOf, toDrawable, toImage } from "./images.mjs";
import { blockPatches, originalPatch } from "./patches.mjs";
import { pngFile } from "./png.mjs";
import { Rounds } from "./rounds.mjs";

/** @import { Smoothed } from "../src/decoder/region.mjs" */
/** @import { Fields } from "../src/model/blocks.mjs" */
/** @import { Code } from "../src/model/code.mjs" */
/** @import { Drawable } from "./bitmaps.mjs" */
/** @import { Labels } from "./png.mjs" */
/** @import { Box } from "./stage.mjs" */
/** @typedef {Uint8Array<ArrayBuffer>} Bytes */
/** @typedef {"picture" | "change" | "original" | "jpeg" | "error"} View */
/**
 * @typedef {object} Frame
 * @property {number} round
 * @property {number} reach the side of the squares that its chains were confined to, or 0
 * @property {boolean} finished
 * @property {boolean} converged
 * @property {number} decoderRounds in the last frame of a demonstration: those of a real decode
 * @property {number[]} changes in each round so far, from the first
 * @property {Drawable[]} pictures one, or the two sides of the divider
 */

/** Pixels are shown at most so many times as wide as high, or as high as wide. */
const TOP_PIXEL_SHAPE = 16;

/** Milliseconds of rounds, after which the page gets to ask for something else. */
const TURN = 100;

export class OpenFile {
  /** @type {Uint8Array | null} */
  alpha = null;
  /** @type {Record<string, ImageData>} The pixels of the references, once they are needed. */
  read = {};
  /** @type {Smoothed | null} Made when the rounds first finish. */
  smoothed = null;
  /** @type {Magnifier | null} Of the last frame, once a tile of it is asked for. */
  magnifier = null;

  /**
   * @param {Code} code
   * @param {Labels} labels
   * @param {{original?: ImageBitmap, jpeg?: ImageBitmap}} references
   */
  constructor(code, labels, references) {
    this.code = code;
    this.labels = labels;
    this.references = references;
    this.drawing = new Drawing(code);
    this.rounds = new Rounds(this.drawing, null);
  }

  /** Unpack the alpha, and tell the page what is in the file. */
  async describe() {
    const { header, planes } = this.code;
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
      version: header.version,
      planes: planes.map(({ blocks, settings }) => ({ blocks, settings })),
      warning,
    };
  }

  /** @param {"gray" | "noise" | ImageBitmap} seed */
  async startFrom(seed) {
    const { header } = this.code;
    const image = typeof seed === "string" ? null : pixelsOf(seed, header);
    this.rounds = new Rounds(this.drawing, seed === "noise" ? noise(header) : image);
  }

  /**
   * Take other maps, and start again from the present picture, so that it is seen to follow.
   * @param {Fields[]} fields of each plane
   */
  async edit(fields) {
    const { code, rounds } = this;
    code.planes.forEach((plane, index) => {
      plane.blocks.fields = fields[index];
      roundBrightnesses(plane);
    });
    // A diverging code leaves samples so large that they would take many rounds to die away.
    const seed = rounds.planes.map((pixels) =>
      pixels.map((each) => clamp(each, -WHITE, 2 * WHITE)),
    );
    this.drawing = new Drawing(code);
    this.rounds = new Rounds(this.drawing, seed);
    this.smoothed = null;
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
    const { round, reach, planes, finished, changes } = this.rounds;
    const isSmoothed = finished && smoothed && view !== "change";
    const image = isSmoothed ? toImage(this.smoothedPicture().picture) : this.image(planes);
    const pictures = await Promise.all(this.compose(view, image));
    const converged = finished && this.rounds.converged;
    const decoderRounds = finished && this.code.header.predicted ? this.drawing.rounds : 0;
    this.magnifier = null;
    return { round, reach, finished, converged, decoderRounds, changes, pictures };
  }

  smoothedPicture() {
    const { code, rounds } = this;
    if (!this.smoothed) {
      const planes = rounds.planes.map((each, at) => smooth(code.planes[at], each));
      this.smoothed = { planes, picture: toPixels(code, planes, null) };
    }
    return this.smoothed;
  }

  /**
   * Draw a part of the finished picture by its maps, unless the rounds have since moved on.
   * @param {Box} region
   * @param {number} depth The scale is 2 to this power.
   * @param {boolean} smoothed as in the last frame
   */
  async tile(region, depth, smoothed) {
    const { finished, iterations } = this.rounds;
    if (!finished) return null;
    this.magnifier ??= new Magnifier(iterations, smoothed ? this.smoothedPicture() : null);
    const image = toImage(this.magnifier.draw(region, depth));
    if (!this.alpha) return toDrawable(image, null, this.labels.profile);
    const { width, height } = this.code.header;
    const alpha = gridOf(region, depth, 1);
    addInterpolated(this.alpha, { width, height, stride: width }, 1, alpha);
    return toDrawable(image, alpha.out, this.labels.profile);
  }

  /**
   * @param {View} view
   * @param {ImageData} image
   */
  compose(view, image) {
    // Applying a profile is slow, so the rounds on the way are shown without it.
    const profile = this.rounds.finished ? this.labels.profile : null;
    const show = (/** @type {ImageData} */ each) => toDrawable(each, this.alpha, profile);
    /** @type {(first: ImageData, second: ImageData) => Promise<Drawable>} */
    const heat = (first, second) => toDrawable(difference(first, second), this.alpha, null);
    if (view === "picture") return [show(image)];
    if (view === "change")
      return [heat(this.rounds.round ? this.image(this.rounds.before) : image, image)];
    if (view !== "error") return [image, this.reference(view)].map(show);
    const original = this.reference("original");
    const images = this.references.jpeg ? [image, this.reference("jpeg")] : [image];
    return images.map((each) => heat(original, each));
  }

  /** @param {Float32Array[]} planes */
  image(planes) {
    return toImage(toPixels(this.code, planes, null));
  }

  /** @param {"original" | "jpeg"} name */
  reference(name) {
    const bitmap = /** @type {ImageBitmap} */ (this.references[name]);
    this.read[name] ??= pixelsOf(bitmap, this.code.header);
    return this.read[name];
  }

  /**
   * @param {number} plane
   * @param {number} index of the block
   */
  async patches(plane, index) {
    const { layout, blocks } = this.code.planes[plane];
    const block = blocks.at(index);
    const patches = blockPatches(this.rounds, plane, block);
    if (!this.references.original) return patches;
    return { ...patches, original: originalPatch(this.reference("original"), layout, block) };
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

const isBitmap = (/** @type {unknown} */ value) => value instanceof ImageBitmap;

/** Answer calls one at a time, in order. The first is `open`, and the others are OpenFile's. */
export function serve() {
  /** @type {OpenFile} */
  let file;
  /** @type {(fic: Bytes, references: OpenFile["references"]) => Promise<void>} */
  const open = async (fic, references) => {
    const code = parse(fic);
    file = new OpenFile(code, await unpackLabels(code), references);
  };
  let queue = Promise.resolve();
  addEventListener("message", ({ data: { method, args } }) => {
    queue = queue.then(async () => {
      try {
        const result = await Reflect.apply(file ? Reflect.get(file, method) : open, file, args);
        const transfer = (result?.pictures ?? [result]).filter(isBitmap);
        postMessage({ result }, { transfer });
      } catch (error) {
        const { message } = /** @type {Error} */ (error);
        postMessage({
          error: error instanceof RangeError ? "too large for this browser" : message,
        });
      }
    });
  });
}
