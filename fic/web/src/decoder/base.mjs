/** The base: all of a plane that is known without iterating. */

import {
  CLASS,
  FULL_CONTRAST,
  LARGEST_SIDE,
  MID_GRAY,
  round,
  TOP_SAMPLE,
  TRANSFORM,
  WHITE,
} from "../model/code.mjs";
import { transformMatrix } from "../model/dct.mjs";
import { clamp } from "../model/numbers.mjs";
import { IntraPredictor } from "./intra.mjs";

/** @import { Block } from "../model/blocks.mjs" */
/** @import { Plane } from "../model/code.mjs" */

/** Room for one block, row after row without gaps, and for one row, which is 0 between uses. */
const square = new Float64Array(LARGEST_SIDE ** 2);
const line = new Float64Array(LARGEST_SIDE);

/**
 * Work out a block's detail, row after row. The result lasts until the next call.
 * @param {Plane} plane
 * @param {number} index of the block
 */
export function blockDetail(plane, index) {
  const { fields } = plane.blocks;
  square.fill(0, 0, fields.w[index] * fields.h[index]);
  if (fields.class[index] === CLASS.palette) putPalette(plane, index);
  else addCoefficients(plane, index);
  return square;
}

/**
 * Set `square` to the samples of a block's palette indices.
 * @type {(plane: Plane, index: number) => void}
 */
function putPalette({ layout, settings, blocks: { fields }, levels }, index) {
  const w = fields.w[index];
  for (let j = 0; j < fields.h[index]; j++) {
    const row = (fields.y[index] + j) * layout.stride + fields.x[index];
    for (let i = 0; i < w; i++) square[j * w + i] = settings.palette[levels[row + i]];
  }
}

/**
 * Add the inverse transform of a block's levels to `square`. Most are 0, and cost nothing.
 * @type {(plane: Plane, index: number) => void}
 */
function addCoefficients({ layout, settings, blocks: { fields }, levels }, index) {
  const w = fields.w[index];
  const h = fields.h[index];
  const step = (settings.steps.detail / 4) * Math.SQRT2 ** fields.scale[index];
  const across = transformMatrix(w, fields.transform[index] & TRANSFORM.sineAcross);
  const down = transformMatrix(h, fields.transform[index] & TRANSFORM.sineDown);
  for (let v = 0, left = fields.count[index]; left > 0; v++) {
    const row = (fields.y[index] + v) * layout.stride + fields.x[index];
    const before = left;
    for (let u = 0; u < w; u++) {
      if (!levels[row + u]) continue;
      const coefficient =
        levels[row + u] * step * (1 + (settings.matrixSlope / 16) * (v / h + u / w));
      for (let i = 0; i < w; i++) line[i] += coefficient * across[u * w + i];
      left--;
    }
    if (left === before) continue;
    for (let i = 0; i < w; i++) {
      const sample = line[i];
      for (let j = 0; j < h; j++) square[j * w + i] += sample * down[v * h + j];
      line[i] = 0;
    }
  }
}

/** Draws all of a plane but what its shrunk domains add. A canvas is `rows` by `stride` samples. */
export class Painter {
  /**
   * @param {Plane} plane
   * @param {{under(index: number): Float32Array}} others gives plane 0 or 1, as from `layUnder`
   */
  constructor(plane, others) {
    this.plane = plane;
    this.others = others;
    this.prediction = new Float64Array(LARGEST_SIDE ** 2);
    this.intra = new IntraPredictor(plane);
  }

  /** Make the base. */
  base() {
    const canvas = this.details();
    const { blocks } = this.plane;
    for (let index = 0; index < blocks.length; index++) this.draw(blocks.at(index), canvas, canvas);
    return canvas;
  }

  /** Make a canvas with every block's detail. */
  details() {
    const { layout, blocks } = this.plane;
    const canvas = new Float32Array(layout.stride * layout.rows);
    for (let index = 0; index < blocks.length; index++) {
      if (blocks.fields.count[index]) this.#drawDetail(index, canvas);
    }
    return canvas;
  }

  /** @type {(index: number, canvas: Float32Array) => void} */
  #drawDetail(index, canvas) {
    const { layout, blocks } = this.plane;
    const { x, y, w, h } = blocks.fields;
    const width = w[index];
    const detail = blockDetail(this.plane, index);
    for (let j = 0; j < h[index]; j++) {
      const row = (y[index] + j) * layout.stride + x[index];
      for (let i = 0; i < width; i++) canvas[row + i] = round(detail[j * width + i]);
    }
  }

  /**
   * Set a block to its prediction from the canvas, plus its detail.
   * @type {(block: Block, details: Float32Array, canvas: Float32Array) => void}
   */
  draw(block, details, canvas) {
    const { stride, predicted } = this.plane.layout;
    const { width, height } = block;
    const prediction = this.predict(block, canvas);
    const low = predicted ? 0 : -TOP_SAMPLE;
    const high = predicted ? WHITE : TOP_SAMPLE;
    for (let j = 0; j < height; j++) {
      const row = (block.y + j) * stride + block.x;
      for (let i = 0; i < width; i++) {
        canvas[row + i] = clamp(round(prediction[j * width + i] + details[row + i]), low, high);
      }
    }
  }

  /**
   * Work out a block but for its detail, row after row. The result lasts until the next call.
   * @param {Block} block
   * @param {Float32Array} canvas
   */
  predict(block, canvas) {
    const { prediction } = this;
    const { width, height, domain } = block;
    const contrast = block.contrast / FULL_CONTRAST;
    if (domain === "border") {
      this.intra.predict(block, canvas, prediction);
    } else if (domain === "copy") {
      this.#fit(block, canvas, block.domainX, block.domainY, 0);
    } else if (domain === "luma" || domain === "chroma") {
      const under = this.others.under(domain === "luma" ? 0 : 1);
      const shift =
        block.brightness === null
          ? this.#edge(block, canvas) - contrast * this.#edge(block, under)
          : block.brightness - contrast * this.#mean(block, under);
      this.#fit(block, under, block.x, block.y, shift);
    } else {
      const flat = block.detail === "palette" ? 0 : (block.brightness ?? this.#edge(block, canvas));
      prediction.fill(flat, 0, width * height);
    }
    return prediction;
  }

  /**
   * Set the prediction to contrast × a rectangle of `source` + `shift`.
   * @type {(block: Block, source: Float32Array, x: number, y: number, shift: number) => void}
   */
  #fit(block, source, x, y, shift) {
    const { width, height } = block;
    const contrast = block.contrast / FULL_CONTRAST;
    const { prediction } = this;
    for (let j = 0; j < height; j++) {
      const row = (y + j) * this.plane.layout.stride + x;
      for (let i = 0; i < width; i++)
        prediction[j * width + i] = contrast * source[row + i] + shift;
    }
  }

  /** @type {(block: Block, source: Float32Array) => number} */
  #mean({ x, y, width, height }, source) {
    let sum = 0;
    for (let j = 0; j < height; j++) {
      const row = (y + j) * this.plane.layout.stride + x;
      for (let i = 0; i < width; i++) sum += source[row + i];
    }
    return sum / (width * height);
  }

  /**
   * The mean of the pixels that touch a block from above or from the left.
   * @type {(block: Block, source: Float32Array) => number}
   */
  #edge({ x, y, width, height }, source) {
    const { layout } = this.plane;
    const above = y ? Math.min(width, layout.width - x) : 0;
    const left = x ? Math.min(height, layout.height - y) : 0;
    let sum = 0;
    for (let i = 0; i < above; i++) sum += source[(y - 1) * layout.stride + x + i];
    for (let j = 0; j < left; j++) sum += source[(y + j) * layout.stride + x - 1];
    return above + left ? sum / (above + left) : MID_GRAY;
  }
}
