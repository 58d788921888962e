/** The shrunk plane, in which the maps find their domains. */

import { FULL_CONTRAST, LARGEST_SIDE, MARGIN, TOP_SAMPLE } from "../model/code.mjs";
import { clamp, mirror } from "../model/numbers.mjs";

/** @import { Block, BlockTable } from "../model/blocks.mjs" */
/** @import { Layout } from "../model/code.mjs" */

export const SETTLED = 0.5;
export const MAX_ROUNDS = 100;

/** A plane at half its size, with a mirrored margin. */
export class ShrunkPlane {
  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    this.width = (layout.width + 1) >> 1;
    this.height = (layout.height + 1) >> 1;
    this.stride = this.width + 2 * MARGIN;
    this.samples = new Float32Array(this.stride * (this.height + 2 * MARGIN));
    /** By a column's distance from an edge, outwards: that of its image, inwards. */
    this.mirrored = Int32Array.from({ length: MARGIN }, (_, at) => mirror(at, this.width));
  }

  /**
   * @param {Float32Array} pixels
   * @returns {number} the most that any sample has moved
   */
  update(pixels) {
    let moved = 0;
    for (let y = 0; y < this.height; y++) moved = Math.max(moved, this.#updateRow(pixels, y));
    this.#reflect(this.samples);
    return moved;
  }

  /**
   * Fill the margin.
   * @param {Float32Array} samples
   */
  #reflect(samples) {
    const { width, height, stride, mirrored } = this;
    for (let y = 0, row = MARGIN * stride + MARGIN; y < height; y++, row += stride) {
      reflectRow(samples, row, row + width - 1, mirrored);
    }
    for (let i = 0; i < 2 * MARGIN; i++) {
      const y = i < MARGIN ? i - MARGIN : height + i - MARGIN;
      const source = (MARGIN + mirror(y, height)) * stride;
      samples.copyWithin((MARGIN + y) * stride, source, source + stride);
    }
  }

  /** @type {(pixels: Float32Array, y: number) => number} */
  #updateRow(pixels, y) {
    const { samples, width } = this;
    const below = this.layout.stride;
    const row = (MARGIN + y) * this.stride + MARGIN;
    let moved = 0;
    for (let x = 0, at = 2 * y * below; x < width; x++, at += 2) {
      const sum = pixels[at] + pixels[at + 1] + pixels[at + below] + pixels[at + below + 1];
      const mean = Math.fround(sum / 4);
      const change = Math.abs(mean - samples[row + x]);
      if (change > moved) moved = change;
      samples[row + x] = mean;
    }
    return moved;
  }

  /**
   * Go from the shrunk base to the shrunk attractor. A round needs no more of the last than its
   * shrunk plane, so these rounds draw each block at half its size, in a quarter of the time.
   * @param {BlockTable} blocks
   * @param {number[]} mapped the numbers of those with shrunk maps
   * @returns {number} how many rounds there have been. The base is what the first makes of gray.
   */
  settle(blocks, mapped) {
    const maps = new Int32Array(MAP_FIELDS * mapped.length);
    mapped.forEach((index, at) => {
      maps.set(this.#halfMap(blocks.at(index)), MAP_FIELDS * at);
    });
    const base = this.samples.slice();
    let next = base.slice();
    let rounds = 1;
    for (let moved = Infinity; rounds < MAX_ROUNDS - 1 && moved >= SETTLED; rounds++) {
      moved = drawHalves(maps, this.stride, base, this.samples, next);
      this.#reflect(next);
      [this.samples, next] = [next, this.samples];
    }
    return rounds;
  }

  /**
   * A block's MAP_FIELDS numbers, for `drawHalves`.
   * @param {Block} block
   */
  #halfMap(block) {
    const { origin, across, down } = this.walk(block);
    const x = block.x >> 1;
    const y = block.y >> 1;
    const w = block.width >> 1;
    const h = block.height >> 1;
    const corner = (MARGIN + y) * this.stride + MARGIN + x;
    const columns = Math.min(w, this.width - x);
    const rows = Math.min(h, this.height - y);
    return [origin, across, down, w, h, corner, columns, rows, block.contrast];
  }

  /**
   * How to read a block's domain, turned: pixel `x, y` is sample `origin + x × across + y × down`.
   * @param {Block} block
   */
  walk({ width, height, isometry, domainX, domainY }) {
    let origin = (MARGIN + (domainY >> 1)) * this.stride + MARGIN + (domainX >> 1);
    let across = isometry & 4 ? this.stride : 1;
    let down = isometry & 4 ? 1 : this.stride;
    if (isometry & 1) {
      origin += (width - 1) * across;
      across = -across;
    }
    if (isometry & 2) {
      origin += (height - 1) * down;
      down = -down;
    }
    return { origin, across, down };
  }

  /** @param {Block} block */
  mean(block) {
    const { samples } = this;
    const { width, height } = block;
    const { origin, across, down } = this.walk(block);
    let sum = 0;
    for (let y = 0; y < height; y++) {
      for (let x = 0, at = origin + y * down; x < width; x += 2, at += 2 * across) {
        sum += samples[at] + samples[at + across];
      }
    }
    return sum / (width * height);
  }
}

/** @type {(samples: Float32Array, first: number, last: number, mirrored: Int32Array) => void} */
function reflectRow(samples, first, last, mirrored) {
  for (let i = 0; i < MARGIN; i++) {
    samples[first - 1 - i] = samples[first + mirrored[i]];
    samples[last + 1 + i] = samples[last - mirrored[i]];
  }
}

const MAP_FIELDS = 9;
/** Room for the sums of a domain's 2×2 samples. */
const quads = new Float64Array((LARGEST_SIDE / 2) ** 2);

/**
 * Make one round from the shrunk plane `last` to the shrunk plane `next`.
 * @param {Int32Array} maps
 * @param {number} stride
 * @param {Float32Array} base shrunk
 * @param {Float32Array} last
 * @param {Float32Array} next
 * @returns {number} the most that any sample has moved
 */
function drawHalves(maps, stride, base, last, next) {
  let moved = 0;
  for (let map = 0; map < maps.length; map += MAP_FIELDS) {
    const origin = maps[map];
    const across = maps[map + 1];
    const down = maps[map + 2];
    const w = maps[map + 3];
    const h = maps[map + 4];
    let total = 0;
    for (let j = 0, to = 0; j < h; j++) {
      for (let i = 0, at = origin + 2 * j * down; i < w; i++, at += 2 * across) {
        const sum = last[at] + last[at + across] + last[at + down] + last[at + across + down];
        quads[to++] = sum;
        total += sum;
      }
    }
    const corner = maps[map + 5];
    const columns = maps[map + 6];
    const rows = maps[map + 7];
    const contrast = maps[map + 8] / (4 * FULL_CONTRAST);
    const mean = total / (w * h);
    for (let j = 0; j < rows; j++) {
      for (let i = 0, at = corner + j * stride; i < columns; i++, at++) {
        next[at] = clamp(base[at] + contrast * (quads[j * w + i] - mean), -TOP_SAMPLE, TOP_SAMPLE);
        const change = Math.abs(next[at] - last[at]);
        if (change > moved) moved = change;
      }
    }
  }
  return moved;
}
