/**
 * The rounds of a whole picture, from any seed, with its planes in step.
 *
 * A decoder draws a plane's base in one pass. Here, as a demonstration, it grows out of the seed:
 * chroma from luma uses this round's luma, and chains of copied and intra blocks reach twice as far
 * in each round. Once nothing is left to grow, the base is the decoder's.
 */

import { Iteration } from "../src/decoder/attractor.mjs";
import { Painter } from "../src/decoder/base.mjs";
import { layUnder } from "../src/decoder/planes.mjs";
import { LEVEL, MID_GRAY } from "../src/model/code.mjs";
import { COLOUR_AXES } from "../src/model/colour.mjs";

/** @import { Drawing } from "../src/decoder/planes.mjs" */
/** @import { BlockTable } from "../src/model/blocks.mjs" */
/** @import { Layout } from "../src/model/code.mjs" */
/** @typedef {{width: number, height: number, data: Uint8ClampedArray}} Image RGBA, at full size */
/** @typedef {Image | Float32Array[] | null} Seed A picture, its planes, or gray. */

/** The side of the squares within which chains are followed, before it is doubled for round 1. */
const FIRST_REACH = 8;

export class Rounds {
  round = 0;
  /** @type {Float32Array[]} What `under` has made in this round. */
  #unders = [];
  /** @type {Float32Array[]} Each plane's detail, once asked for. */
  #details = [];
  /** @type {number[]} The root mean square of each round's change, for all that were ever made. */
  changes = [];

  /**
   * @param {Drawing} drawing
   * @param {Seed} seed
   */
  constructor(drawing, seed) {
    this.drawing = drawing;
    this.seed = seed;
    this.painters = drawing.planes.map((plane) => new Painter(plane, this));
    /** Whether each plane has domains in the planes before it. */
    this.follows = drawing.planes.map(
      ({ blocks }) => blocks.having("luma").length + blocks.having("chroma").length > 0,
    );
    this.iterations = this.#start();
    /** The planes as they were before the last round. */
    this.before = this.planes.map((pixels) => pixels.slice());
  }

  #start() {
    this.#unders = [];
    return this.drawing.planes.map((plane) => {
      const pixels = seedPlane(this.seed, plane.layout);
      return new Iteration(plane, pixels.slice(), pixels);
    });
  }

  /**
   * Plane 0 or 1, as the domains of the chroma planes now find it.
   * @param {number} index
   */
  under(index) {
    const { plane, pixels } = this.iterations[index];
    this.#unders[index] ??= layUnder(pixels, plane.layout, this.drawing.planes[2].layout);
    return this.#unders[index];
  }

  /** The side of the squares that this round's chains were confined to, or 0 if they were not. */
  get reach() {
    const side = FIRST_REACH << this.round;
    return this.round && confines(side, this.drawing.planes[0].layout) ? side : 0;
  }

  get planes() {
    return this.iterations.map(({ pixels }) => pixels);
  }

  get converged() {
    return this.iterations.every(({ converged }) => converged);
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
      this.#stepPlane(iteration);
      squares += squaredDistance(layout, before, iteration.pixels);
    }
    this.changes[this.round++] = Math.sqrt(squares / samples) / LEVEL;
  }

  /** @param {Iteration} iteration */
  #stepPlane(iteration) {
    const { layout, blocks } = iteration.plane;
    const { index } = layout;
    const side = FIRST_REACH << (this.round + 1);
    const confined = confines(side, layout);
    const waiting =
      this.follows[index] && this.iterations.slice(0, index).some((at) => !at.finished);
    if (confined || waiting) {
      const painter = this.painters[index];
      this.#details[index] ??= painter.details();
      for (const number of confined ? lastSquareFirst(blocks, side) : Array(blocks.length).keys()) {
        painter.draw(blocks.at(number), this.#details[index], iteration.base);
      }
      iteration.step(iteration.base);
      iteration.settled = false;
    } else {
      const base = this.drawing.base(index);
      iteration.step(base === iteration.base ? undefined : base);
    }
    delete this.#unders[index];
  }
}

/** @type {(side: number, layout: Layout) => boolean} Whether squares cut a plane's chains short. */
const confines = (side, { predicted, width, height }) =>
  predicted && side < Math.max(width, height);

/**
 * The blocks' numbers, in an order in which each finds the squares before its own as yet undrawn.
 * @param {BlockTable} blocks
 * @param {number} side of the squares
 */
function lastSquareFirst({ layout, length, fields }, side) {
  const squares = Int32Array.from(
    { length },
    (_, at) => Math.floor(fields.y[at] / side) * layout.stride + Math.floor(fields.x[at] / side),
  );
  return [...squares.keys()].sort((a, b) => squares[b] - squares[a]);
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
 * @param {Seed} seed
 * @param {Layout} layout
 */
function seedPlane(seed, layout) {
  if (Array.isArray(seed)) return seed[layout.index].slice();
  const { stride, rows } = layout;
  const pixels = new Float32Array(stride * rows);
  if (!seed) return pixels.fill(MID_GRAY);
  const sample = sampler(seed, layout);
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
  const [red, green, blue] = COLOUR_AXES[index].map((weight) => (LEVEL * weight) / 3);
  const offset = index ? MID_GRAY : 0;
  return (x, y) => {
    const at =
      4 * (Math.min(y * reduction, height - 1) * width + Math.min(x * reduction, width - 1));
    return offset + red * data[at] + green * data[at + 1] + blue * data[at + 2];
  };
}
