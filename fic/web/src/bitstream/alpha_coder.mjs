/** The lossless coder of alpha in version 2. */

import { damaged } from "../errors.mjs";
import { bits } from "../model/numbers.mjs";
import { ArithmeticDecoder } from "./coder.mjs";

/** @import { Header } from "../model/code.mjs" */

export const BAD_ALPHA = "its alpha does not unpack";
const RUN = 16;
const TRUSTS = 4;
const ACTIVITIES = 12;
/** The activity, and five signs. */
const SHAPES = ACTIVITIES * 3 ** 5;
/** One of six zones, the trust, and six kinds. */
const PATTERNS = 6 * TRUSTS * 3 ** 6;
/** The most binary digits of a step between rows, and of a residual. */
const DIGITS = { step: 32, residual: 8 };

/** @type {(count: number) => Uint16Array} Each context is its counts of zeros and of ones. */
const contexts = (count) => new Uint16Array(2 * count);

/** @type {(first: number, second: number) => number} Two signs, as a number from 0 to 8. */
const signs = (first, second) => 3 * Math.sign(first) + Math.sign(second) + 4;

/** Reads the coded alpha of version 2. */
export class AlphaReader extends ArithmeticDecoder {
  repeat = contexts(2);
  same = contexts(1);
  step = contexts(DIGITS.step);
  digit = contexts((DIGITS.step + 1) * DIGITS.step);
  run = contexts(2 * TRUSTS);
  first = contexts(PATTERNS);
  second = contexts(PATTERNS);
  matched = contexts(TRUSTS * ACTIVITIES);
  exact = contexts(SHAPES * TRUSTS);
  residual = contexts(SHAPES * DIGITS.residual);
  seen = new Int32Array(65536);
  streak = 0;

  /**
   * @param {Header} header
   * @param {Uint8Array} section
   */
  constructor({ width, height }, section) {
    super(section.subarray(2), { short: BAD_ALPHA, long: BAD_ALPHA });
    this.lo = section[0];
    this.hi = section[1];
    this.kinds = new Uint8Array(256).fill(2);
    this.kinds[this.lo] = 0;
    this.kinds[this.hi] = 1;
    this.width = width;
    this.height = height;
    this.distance = width;
    this.plane = new Uint8Array(width * height);
  }

  get trust() {
    const { streak } = this;
    return streak >= 16 ? 3 : streak >= 3 ? 2 : streak ? 1 : 0;
  }

  /**
   * @param {Uint16Array} counts
   * @param {number} context
   */
  ask(counts, context) {
    const at = 2 * context;
    const total = counts[at] + counts[at + 1];
    const bit = this.bit(Math.floor(((3 * counts[at + 1] + 1) * 65536) / (3 * total + 2)));
    counts[at + bit]++;
    if (total + 1 === 16384 || Math.min(counts[at], counts[at + 1]) === 128) {
      counts[at] = (counts[at] + 1) >> 1;
      counts[at + 1] = (counts[at + 1] + 1) >> 1;
    }
    return bit;
  }

  /** @type {(counts: Uint16Array, context: number, most: number) => number} */
  nonzero(counts, context, most) {
    const negative = this.ask(counts, context * most);
    let k = 1;
    while (k < most && this.ask(counts, context * most + k)) k++;
    let value = 1;
    for (let j = k - 2; j >= 0; j--) value = 2 * value + this.ask(this.digit, k * DIGITS.step + j);
    return negative ? -value : value;
  }

  read() {
    const { plane, width, height } = this;
    for (let y = 0, source = 0; y < height; y++) {
      if (y && this.ask(this.repeat, source < y - 1 ? 1 : 0)) {
        if (!this.ask(this.same, 0)) source += this.nonzero(this.step, 0, DIGITS.step);
        if (source < 0 || source >= y) throw damaged(BAD_ALPHA);
        plane.copyWithin(y * width, source * width, (source + 1) * width);
        continue;
      }
      source = y;
      for (let x = 0; x < width; ) {
        if (y && x % RUN === 0 && x + RUN <= width && this.readRun(x, y * width + x)) x += RUN;
        else this.readSample(x++, y);
      }
    }
    this.finish();
    return plane;
  }

  /** @type {(start: number, value: number) => boolean} */
  isRun(start, value) {
    for (let i = start; i < start + RUN; i++) if (this.plane[i] !== value) return false;
    return true;
  }

  /** @type {(x: number, i: number) => boolean} */
  readRun(x, i) {
    const { plane, width, distance } = this;
    const value = plane[x ? i - 1 : i - width];
    if (!this.isRun(i - width, value)) return false;
    const foreseen = distance >= RUN && distance <= i && this.isRun(i - distance, value);
    if (!this.ask(this.run, 2 * this.trust + (foreseen ? 1 : 0))) return false;
    plane.fill(value, i, i + RUN);
    return true;
  }

  /** @type {(x: number, y: number) => void} */
  readSample(x, y) {
    const { plane: A, width, lo, hi, kinds, trust } = this;
    const i = y * width + x;
    const n = y ? A[i - width] : i ? A[i - 1] : lo;
    const w = x ? A[i - 1] : n;
    const nw = x && y ? A[i - width - 1] : n;
    const ne = y && x + 1 < width ? A[i - width + 1] : n;
    const ww = x > 1 ? A[i - 2] : w;
    const nn = y > 1 ? A[i - 2 * width] : n;

    const flat = w === n && n === nw && nw === ne;
    if (!flat) {
      const key = ((w << 24) | (n << 16) | (nw << 8) | ne) + Math.imul((ww << 8) | nn, 40503);
      const slot = Math.imul(key, 0x1e3779b1) >>> 16;
      if (!this.streak && this.seen[slot]) this.distance = i - this.seen[slot];
      this.seen[slot] = i;
    }
    const match = i >= this.distance ? A[i - this.distance] : n;

    const g = w + n - nw;
    const soft = kinds[w] === 2 || kinds[n] === 2;
    const zone = soft ? 1 + +(g > lo) + +(g > lo + 8) + +(g >= hi - 8) + +(g >= hi) : 0;
    const more = trust ? 3 * kinds[match] : 3 * kinds[ww] + kinds[nn];
    const near = 27 * kinds[w] + 9 * kinds[n] + 3 * kinds[nw] + kinds[ne];
    const c = 729 * (TRUSTS * zone + trust) + 9 * near + more;
    const kind = (kinds[w] + (this.ask(this.first, c) ? 0 : 2 - this.ask(this.second, c))) % 3;

    let sample = kind ? hi : lo;
    if (kind === 2) {
      const guess = Math.min(Math.max(g, lo + 1), hi - 1);
      const along = n - nw;
      const down = w - nw;
      const b0 = ne - n - along;
      const b1 = w - ww - along;
      const b2 = n - nn - down;
      const m0 = down - ww + (x > 1 && y ? A[i - width - 2] : nw);
      const m1 = along - nn + (x && y > 1 ? A[i - 2 * width - 1] : nw);
      const { abs } = Math;
      const activity = bits(abs(b0) + abs(m0) + abs(m1) + ((abs(b1) + abs(b2)) >> 1));
      const shape =
        activity < 3
          ? 27 * signs(along, down) + 3 * signs(b0, b1) + Math.sign(b2) + 1
          : 243 * activity + signs(m0, m1);
      const worth = trust > 1 || (trust === 1 && activity > 2) || activity > 4;
      const offered = worth && match !== guess && kinds[match] === 2;
      if (offered && this.ask(this.matched, ACTIVITIES * trust + activity)) sample = match;
      else if (this.ask(this.exact, TRUSTS * shape + (match === guess ? trust : 0))) sample = guess;
      else sample = (guess + this.nonzero(this.residual, shape, DIGITS.residual)) & 255;
    }
    A[i] = sample;
    if (sample !== match) this.streak = 0;
    else if (!flat) this.streak++;
  }
}
