/** The values of a plane between its pixels. */

import { LANCZOS_TAPS, lanczos } from "../model/colour.mjs";
import { clamp } from "../model/numbers.mjs";

/** @typedef {{x: number, y: number, width: number, height: number}} Region */
/**
 * @typedef {object} Grid Points of a plane, and where their samples go.
 * @property {number[]} xs
 * @property {number[]} ys
 * @property {Float32Array} out `xs[i], ys[j]` has the element `origin + i × across + j × down`
 * @property {number} origin
 * @property {number} across
 * @property {number} down
 */

/** So many places between two pixels have weights of their own. */
const PHASES = 512;
const REACH = LANCZOS_TAPS / 2;
const WEIGHTS = Array.from({ length: PHASES }, (_, phase) => {
  const taps = Array.from({ length: LANCZOS_TAPS }, (_, tap) =>
    lanczos(tap + 1 - REACH - phase / PHASES),
  );
  const sum = taps.reduce((total, weight) => total + weight);
  return taps.map((weight) => weight / sum);
});

/** @type {(position: number) => number} In phases, from the centre of pixel −1. */
const inPhases = (position) => Math.floor((position + 0.5) * PHASES + 0.5);
/** @type {(position: number) => number} The first pixel that counts at a position. */
const firstTap = (position) => Math.floor(inPhases(position) / PHASES) - REACH;
/** @type {(position: number) => number[]} */
const weightsAt = (position) => WEIGHTS[inPhases(position) % PHASES];

/**
 * The centres of a region's pixels at a scale of 2 ** `depth`, in a plane `reduction` times coarser.
 * @type {(region: Region, depth: number, reduction: number) => Grid}
 */
export function gridOf({ x, y, width, height }, depth, reduction) {
  const scale = 2 ** depth;
  /** @type {(start: number, side: number) => number[]} */
  const centres = (start, side) =>
    Array.from({ length: side * scale }, (_, at) => (start + (at + 0.5) / scale) / reduction);
  const [xs, ys] = [centres(x, width), centres(y, height)];
  const out = new Float32Array(xs.length * ys.length);
  return { xs, ys, out, origin: 0, across: 1, down: xs.length };
}

/** Room for the first pass of `addInterpolated`. */
let lines = new Float32Array(0);

/**
 * Add `gain` × a plane to a grid: first along the rows that it needs, and then down the columns.
 * The taps are written out, which is twice as fast as a loop over them.
 * @param {ArrayLike<number>} samples
 * @param {{width: number, height: number, stride: number}} layout Past it, the edges are repeated.
 * @param {number} gain
 * @param {Grid} grid
 */
export function addInterpolated(samples, { width, height, stride }, gain, grid) {
  const { xs, ys, out, origin, across, down } = grid;
  const top = firstTap(Math.min(...ys));
  const rows = firstTap(Math.max(...ys)) + LANCZOS_TAPS - top;
  if (lines.length < rows * xs.length) lines = new Float32Array(rows * xs.length);
  for (let i = 0; i < xs.length; i++) {
    const [w0, w1, w2, w3, w4, w5] = weightsAt(xs[i]);
    const left = firstTap(xs[i]);
    const x0 = clamp(left, 0, width - 1);
    const x1 = clamp(left + 1, 0, width - 1);
    const x2 = clamp(left + 2, 0, width - 1);
    const x3 = clamp(left + 3, 0, width - 1);
    const x4 = clamp(left + 4, 0, width - 1);
    const x5 = clamp(left + 5, 0, width - 1);
    for (let j = 0; j < rows; j++) {
      const row = clamp(top + j, 0, height - 1) * stride;
      const first = w0 * samples[row + x0] + w1 * samples[row + x1] + w2 * samples[row + x2];
      const second = w3 * samples[row + x3] + w4 * samples[row + x4] + w5 * samples[row + x5];
      lines[j * xs.length + i] = gain * (first + second);
    }
  }
  for (let j = 0; j < ys.length; j++) {
    const start = (firstTap(ys[j]) - top) * xs.length;
    addRow(lines, start, xs.length, weightsAt(ys[j]), out, origin + j * down, across);
  }
}

/**
 * Add a weighted sum of six rows of `n` samples, from `start` on, to every `across`th of `out`.
 * @type {(rows: Float32Array, start: number, n: number, weights: number[], out: Float32Array, to: number, across: number) => void}
 */
function addRow(rows, start, n, [w0, w1, w2, w3, w4, w5], out, to, across) {
  for (let i = 0, at = start; i < n; i++, at++) {
    const first = w0 * rows[at] + w1 * rows[at + n] + w2 * rows[at + 2 * n];
    const second = w3 * rows[at + 3 * n] + w4 * rows[at + 4 * n] + w5 * rows[at + 5 * n];
    out[to + i * across] += first + second;
  }
}
