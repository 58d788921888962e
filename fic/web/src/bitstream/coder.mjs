/** The arithmetic decoder, and the numbers that are made of its bits. */

import { damaged } from "../errors.mjs";
import { clamp } from "../model/numbers.mjs";
import { COLUMNS, unpackPriors } from "./contexts.mjs";

/** @import { Priors } from "./contexts.mjs" */

const TOP_ODDS = 640;
const TRAILING_ZEROS = 3;
const NUMBER_START = [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512];
const NUMBER_EXTRA = [0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 6, 7, 8, 15];

/** The chance of a 1, in 65536, by `TOP_ODDS + odds`. */
const CHANCES = new Int32Array(2 * TOP_ODDS + 1);
for (let odds = 0, e = 2 ** 32; odds <= TOP_ODDS; odds++, e = Math.floor((e * 64520) / 65536)) {
  CHANCES[TOP_ODDS + odds] = Math.floor(2 ** 48 / (2 ** 32 + e));
  CHANCES[TOP_ODDS - odds] = 65536 - CHANCES[TOP_ODDS + odds];
}

/** Reads bits, each with the probability that it is told. */
export class ArithmeticDecoder {
  /**
   * @param {Uint8Array} stream
   * @param {{short: string, long: string}} faults what to say if it ends too soon, or too late
   */
  constructor(stream, faults) {
    this.stream = stream;
    this.faults = faults;
    this.position = 0;
    this.span = 2 ** 32;
    this.low = 0;
    for (let count = 0; count < 4; count++) this.shiftIn();
  }

  shiftIn() {
    const { stream, position } = this;
    if (position >= stream.length + TRAILING_ZEROS) throw damaged(this.faults.short);
    this.low = this.low * 256 + (position < stream.length ? stream[position] : 0);
    this.position++;
  }

  /** How many bits have been read, with a fraction. */
  get bitsRead() {
    return 8 * this.position - Math.log2(this.span);
  }

  finish() {
    if (this.position < this.stream.length + TRAILING_ZEROS) throw damaged(this.faults.long);
  }

  /** @param {number} chance of a 1, in 65536 */
  bit(chance) {
    const bound = Math.floor(this.span / 65536) * chance;
    const bit = this.low < bound ? 1 : 0;
    if (bit) {
      this.span = bound;
    } else {
      this.span -= bound;
      this.low -= bound;
    }
    for (; this.span < 2 ** 24; this.span *= 256) this.shiftIn();
    return bit;
  }
}

/** Reads flags and numbers, each with the probability that some rows of weights give it. */
export class SymbolReader extends ArithmeticDecoder {
  /**
   * @param {Uint8Array} stream
   * @param {Priors} priors
   */
  constructor(stream, priors) {
    super(stream, { short: "its blocks end too soon", long: "something follows its last block" });
    const { rates, weights } = unpackPriors(priors);
    this.rates = rates;
    this.weights = weights;
  }

  /**
   * @param {number[]} rows
   * @param {number} column
   */
  flag(rows, column) {
    const { weights, rates } = this;
    let sum = 512;
    for (let i = 0; i < rows.length; i++) sum += weights[rows[i] * COLUMNS + column];
    const chance = CHANCES[TOP_ODDS + (clamp(sum, -TOP_ODDS << 10, TOP_ODDS << 10) >> 10)];
    const bit = this.bit(chance);
    const error = (bit << 16) - chance;
    for (let i = 0; i < rows.length; i++) {
      weights[rows[i] * COLUMNS + column] += (error * rates[rows[i]] + 2048) >> 12;
    }
    return bit;
  }

  /** @param {number} count */
  raw(count) {
    let value = 0;
    for (let i = 0; i < count; i++) value = 2 * value + this.bit(32768);
    return value;
  }

  /**
   * @param {number[]} rows
   * @param {number} count
   */
  choice(rows, count) {
    let value = 0;
    while (value < count - 1 && this.flag(rows, value)) value++;
    return value;
  }

  /**
   * @param {number[]} rows
   * @param {number} depth
   */
  tree(rows, depth) {
    let value = 1;
    for (let i = 0; i < depth; i++) value = 2 * value + this.flag(rows, value);
    return value - (1 << depth);
  }

  /** @param {number[]} rows */
  number(rows) {
    const k = this.choice(rows, 16);
    return NUMBER_START[k] + this.raw(NUMBER_EXTRA[k]);
  }

  /** @param {number[]} rows */
  signed(rows) {
    const magnitude = this.number(rows);
    return magnitude && this.flag(rows, 15) ? -magnitude : magnitude;
  }
}
