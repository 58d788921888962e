/** Intra prediction: a block continues the reference samples along its top and left. */

import { ALL_SIDES, LARGEST_SIDE, MID_GRAY } from "../model/code.mjs";
import { bits } from "../model/numbers.mjs";

/** @import { Block } from "../model/blocks.mjs" */
/** @import { Plane } from "../model/code.mjs" */

/** In 64ths of a pixel a line, by how far a direction is turned from straight. */
export const SLOPES = [0, 3, 6, 9, 13, 16, 19, 23, 27, 30, 34, 38, 43, 47, 53, 58, 64];
const BLURS = [0, 0, 0.25, 0.5, 0.75, 1, 1, 1, 1];
/** Where a line of reference samples has the corner. Before it there is room to extend the line. */
const CORNER = LARGEST_SIDE;

/** Predicts intra blocks from two lines of reference samples, `top` and `side`. */
export class IntraPredictor {
  /** @param {Plane} plane */
  constructor({ layout, blocks }) {
    this.layout = layout;
    this.blocks = blocks;
    this.top = new Float64Array(CORNER + 2 * LARGEST_SIDE + 4);
    this.side = new Float64Array(this.top.length);
    /** How strongly a pixel is drawn to an edge's reference sample, by its distance from it. */
    this.pulls = new Float64Array(LARGEST_SIDE);
  }

  /** @type {(block: Block, canvas: Float32Array, out: Float64Array) => void} */
  predict(block, canvas, out) {
    const { top, side, pulls } = this;
    const { x, y, width, height, direction } = block;
    const corner = Math.max(y - 1, 0) * this.layout.stride + Math.max(x - 1, 0);
    top[CORNER] = side[CORNER] = x || y ? canvas[corner] : MID_GRAY;
    this.#gather(block, canvas, top, 1, 0);
    this.#gather(block, canvas, side, 0, 1);
    const area = bits(width * height) - 3;
    for (let d = 0; d < Math.max(width, height); d++) {
      const rest = Math.max(1 - d / (4 << (area >> 2)), 0);
      pulls[d] = 0.5 * rest * rest * rest;
    }
    if (direction === ALL_SIDES) this.#fromAllSides(width, height, out);
    else this.#fromOneSide(block, BLURS[area - 2], out);
  }

  /**
   * Fill a line from its corner on, in steps of `dx, dy`.
   * @type {(block: Block, canvas: Float32Array, line: Float64Array, dx: number, dy: number) => void}
   */
  #gather({ index, x, y, width, height }, canvas, line, dx, dy) {
    const { layout, blocks } = this;
    for (let n = 1; n < width + height + 4; n++) {
      const px = x - 1 + n * dx;
      const py = y - 1 + n * dy;
      const inside = px >= 0 && py >= 0 && px < layout.width && py < layout.height;
      const known = inside && n <= width + height && blocks.indexAt(px, py) < index;
      line[CORNER + n] = known ? canvas[py * layout.stride + px] : line[CORNER + n - 1];
    }
  }

  /** @type {(w: number, h: number, out: Float64Array) => void} */
  #fromAllSides(w, h, out) {
    const { top: T, side: S, pulls } = this;
    const right = T[CORNER + w + 1];
    const bottom = S[CORNER + h + 1];
    for (let j = 0; j < h; j++) {
      const left = S[CORNER + j + 1];
      const rise = (right - left) / w;
      const depth = (j + 1) / h;
      for (let i = 0; i < w; i++) {
        const above = T[CORNER + i + 1];
        const m = 0.5 * (left + rise * (i + 1) + above + (bottom - above) * depth);
        out[j * w + i] = m + pulls[i] * (left - m) + pulls[j] * (above - m);
      }
    }
  }

  /**
   * Directions from the left are those from above, with the axes exchanged.
   * @type {(block: Block, blur: number, out: Float64Array) => void}
   */
  #fromOneSide({ width, height, direction }, blur, out) {
    const { pulls } = this;
    const upright = direction >= 32;
    const T = upright ? this.top : this.side;
    const S = upright ? this.side : this.top;
    const w = upright ? width : height;
    const h = upright ? height : width;
    const across = upright ? 1 : width;
    const down = upright ? width : 1;
    const turn = upright ? direction - 48 : 16 - direction;
    const s = turn < 0 ? -SLOPES[-turn] : SLOPES[turn];
    const soft = s ? blur / 4 : 0;
    const crisp = s ? (1 - blur) / 2 : 0.5;
    for (let n = 1; s < 0 && n <= h; n++) {
      T[CORNER - n] = S[CORNER + Math.min((n * ((16384 / -s) | 0) + 128) >> 8, h)];
    }
    for (let j = 0; j < h; j++) {
      const t = (j + 1) * s;
      const f = (t & 63) / 64;
      const tap0 = crisp * f * (-1 + f * (2 - f)) + soft * (1 - f);
      const tap1 = crisp * (2 + f * f * (3 * f - 5)) + soft * (2 - f);
      const tap2 = crisp * f * (1 + f * (4 - 3 * f)) + soft * (1 + f);
      const tap3 = crisp * f * f * (f - 1) + soft * f;
      const gap = s < 0 ? 0 : S[CORNER + j + 1] - T[CORNER + ((t + 32) >> 6)];
      for (let i = 0, k = CORNER + (t >> 6); i < w; i++, k++) {
        const sample = tap0 * T[k] + tap1 * T[k + 1] + tap2 * T[k + 2] + tap3 * T[k + 3];
        out[j * down + i * across] = sample + pulls[i] * gap;
      }
    }
  }
}
