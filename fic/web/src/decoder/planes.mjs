/** Draw a file's planes, each after those in which its domains may lie. */

import { mirror } from "../model/numbers.mjs";
import { attractorOf } from "./attractor.mjs";
import { Painter } from "./base.mjs";
import { smooth } from "./smoothing/filters.mjs";

/** @import { Code, Layout } from "../model/code.mjs" */

/** A file's planes. Each stage is drawn when it is first asked for, and then kept. */
export class Drawing {
  /** @type {Float32Array[]} */
  #bases = [];
  /** @type {ReturnType<typeof attractorOf>[]} */
  #attractors = [];
  /** @type {Float32Array[]} */
  #unders = [];

  /** @param {Code} code */
  constructor(code) {
    this.planes = code.planes;
  }

  /** @param {number} index */
  base(index) {
    this.#bases[index] ??= new Painter(this.planes[index], this).base();
    return this.#bases[index];
  }

  /** @param {number} index */
  #iterated(index) {
    this.#attractors[index] ??= attractorOf(this.planes[index], this.base(index));
    return this.#attractors[index];
  }

  /** @param {number} index */
  attractor(index) {
    return this.#iterated(index).pixels;
  }

  /** How many rounds the slowest plane takes: 1, if there are no shrunk maps. */
  get rounds() {
    return Math.max(...this.planes.map((_, index) => this.#iterated(index).rounds));
  }

  /**
   * Plane 0 or 1, as the domains of the chroma planes find it.
   * @param {number} index
   */
  under(index) {
    const { planes } = this;
    this.#unders[index] ??= layUnder(this.attractor(index), planes[index].layout, planes[2].layout);
    return this.#unders[index];
  }

  /** @param {boolean} smoothed */
  finish(smoothed) {
    return this.planes.map((plane, index) =>
      smoothed ? smooth(plane, this.attractor(index)) : this.attractor(index),
    );
  }
}

/**
 * Lay a plane on the canvas of a later one, halved if that is coarser, and mirrored.
 * @param {Float32Array} pixels
 * @param {Layout} from
 * @param {Layout} to
 */
export function layUnder(pixels, from, to) {
  const by = to.reduction / from.reduction;
  const [width, height] = [from.width, from.height].map((side) => (side + (side & 1)) / by);
  const columns = new Int32Array(to.stride).map((_, x) => by * mirror(x, width));
  const under = new Float32Array(to.stride * to.rows);
  for (let y = 0; y < to.rows; y++) {
    const row = by * mirror(y, height) * from.stride;
    for (let x = 0; x < to.stride; x++) {
      const at = row + columns[x];
      const below = at + from.stride;
      under[y * to.stride + x] =
        by === 1
          ? pixels[at]
          : (pixels[at] + pixels[at + 1] + pixels[below] + pixels[below + 1] + 2) >> 2;
    }
  }
  return under;
}
