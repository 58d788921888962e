/** The rounds of a whole picture, from any seed, with its planes in step. */

import { COLOUR_AXES, Iteration, MID_GRAY } from "../fic.mjs";

/** @import { Drawing, Layout } from "../fic.mjs" */
/** @typedef {{width: number, height: number, data: Uint8ClampedArray}} Image RGBA, at full size */

export class Rounds {
  round = 0;
  /** @type {number[]} The root mean square of each round's change, for all that were ever made. */
  changes = [];

  /**
   * @param {Drawing} drawing
   * @param {Image | null} seed or null for gray
   */
  constructor(drawing, seed) {
    this.drawing = drawing;
    this.seed = seed;
    this.iterations = this.#start();
    /** The planes as they were before the last round. */
    this.before = this.planes.map((pixels) => pixels.slice());
  }

  #start() {
    const { drawing, seed } = this;
    return drawing.planes.map(
      (plane, index) =>
        new Iteration(plane, drawing.base(index), seed ? seedPlane(seed, plane.layout) : undefined),
    );
  }

  get planes() {
    return this.iterations.map(({ pixels }) => pixels);
  }

  get settled() {
    return this.iterations.every(({ settled }) => settled);
  }

  get finished() {
    return this.iterations.every(({ finished }) => finished);
  }

  /**
   * Go to a round, or to the last if there are fewer. The way back leads through the seed.
   * @param {number} round
   * @param {number} deadline by `performance.now()`, after which no more rounds are begun
   * @returns {boolean} whether it got there
   */
  seek(round, deadline = Infinity) {
    if (round < this.round) {
      this.iterations = this.#start();
      this.round = 0;
    }
    while (this.round < round && !this.finished) {
      if (performance.now() > deadline) return false;
      this.#step();
    }
    return true;
  }

  #step() {
    let [squares, samples] = [0, 0];
    for (const iteration of this.iterations) {
      const { layout } = iteration.plane;
      const before = this.before[layout.index];
      before.set(iteration.pixels);
      samples += layout.width * layout.height;
      if (iteration.finished) continue;
      iteration.step();
      squares += squaredDistance(layout, before, iteration.pixels);
    }
    this.changes[this.round++] = Math.sqrt(squares / samples);
  }
}

/** @type {(layout: Layout, first: Float32Array, second: Float32Array) => number} */
function squaredDistance({ width, height, stride }, first, second) {
  let squares = 0;
  for (let y = 0; y < height; y++) {
    for (let at = y * stride; at < y * stride + width; at++) {
      squares += (first[at] - second[at]) * (first[at] - second[at]);
    }
  }
  return squares;
}

/**
 * @param {Image} seed
 * @param {Layout} layout
 */
function seedPlane(seed, layout) {
  const { stride, rows } = layout;
  const sample = sampler(seed, layout);
  const pixels = new Float32Array(stride * rows);
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < stride; x++) pixels[y * stride + x] = sample(x, y);
  }
  return pixels;
}

/**
 * Make a function that gives a sample of one of a picture's planes, also past its right and bottom.
 * @param {Image} image
 * @param {Layout} layout
 * @returns {(x: number, y: number) => number}
 */
export function sampler({ width, height, data }, { index, reduction }) {
  // The axes are orthogonal, and the square of each one's length is 3.
  const [red, green, blue] = COLOUR_AXES[index].map((weight) => weight / 3);
  const offset = index ? MID_GRAY : 0;
  return (x, y) => {
    const at =
      4 * (Math.min(y * reduction, height - 1) * width + Math.min(x * reduction, width - 1));
    return offset + red * data[at] + green * data[at + 1] + blue * data[at + 2];
  };
}
