/** The heart of the decoder: apply the maps to a plane until it stops changing. */

import { CLASS, FULL_CONTRAST, round, TOP_SAMPLE } from "../model/code.mjs";
import { clamp } from "../model/numbers.mjs";
import { MAX_ROUNDS, SETTLED, ShrunkPlane } from "./domains.mjs";

/** @import { Block } from "../model/blocks.mjs" */
/** @import { Plane } from "../model/code.mjs" */

/** A plane on its way to the fixed point of its shrunk maps. */
export class Iteration {
  round = 0;
  settled = false;

  /**
   * @param {Plane} plane
   * @param {Float32Array} base
   * @param {Float32Array} pixels the seed, in the shape of the base. It is drawn over.
   */
  constructor(plane, base, pixels) {
    this.plane = plane;
    this.base = base;
    this.pixels = pixels;
    this.shrunk = new ShrunkPlane(plane.layout);
    this.shrunk.update(pixels);
    this.mapped = plane.blocks.having("shrunk");
  }

  get finished() {
    return this.settled || this.round >= MAX_ROUNDS;
  }

  /** Whether it has settled, other than against the limit of a sample. */
  get converged() {
    const { settled, pixels } = this;
    return settled && !pixels.includes(TOP_SAMPLE) && !pixels.includes(-TOP_SAMPLE);
  }

  /**
   * Make one round.
   * @param {Float32Array} [base] one that takes the place of the last
   */
  step(base) {
    this.base = base ?? this.base;
    if (base || !this.round) this.pixels.set(this.base);
    this.round++;
    const { blocks } = this.plane;
    for (const index of this.mapped) this.#draw(blocks.at(index));
    this.settled = this.shrunk.update(this.pixels) < SETTLED || !this.mapped.length;
  }

  /**
   * Set a block to base + contrast × isometry(shrunk domain − its mean).
   * @param {Block} block
   */
  #draw(block) {
    const { base, pixels, shrunk } = this;
    const { samples } = shrunk;
    const { stride } = this.plane.layout;
    const { width, height } = block;
    const contrast = block.contrast / FULL_CONTRAST;
    const { origin, across, down } = shrunk.walk(block);
    const mean = shrunk.mean(block);
    for (let y = 0; y < height; y++) {
      const row = (block.y + y) * stride + block.x;
      for (let at = row, from = origin + y * down; at < row + width; at++, from += across) {
        pixels[at] = clamp(base[at] + contrast * (samples[from] - mean), -TOP_SAMPLE, TOP_SAMPLE);
      }
    }
  }
}

/**
 * Iterate a plane from its base to its fixed point, and count the rounds.
 * @param {Plane} plane
 * @param {Float32Array} base
 */
export function attractorOf(plane, base) {
  if (!plane.blocks.fields.class.includes(CLASS.shrunk)) return { pixels: base, rounds: 1 };
  const iteration = new Iteration(plane, base, base.slice());
  const rounds = iteration.shrunk.settle(plane.blocks, iteration.mapped);
  iteration.step();
  return { pixels: roundAll(iteration.pixels), rounds: rounds + 1 };
}

/** @param {Float32Array} pixels which are changed in place */
export function roundAll(pixels) {
  for (let at = 0; at < pixels.length; at++) pixels[at] = round(pixels[at]);
  return pixels;
}
