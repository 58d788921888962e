/** Nudge a zoomed picture, until each plain pixel is the mean of those that it became. */

import { clamp } from "../model/numbers.mjs";
import { addInterpolated, gridOf } from "./interpolation.mjs";

/** Smooth nudges do nearly all of the work. Square ones do the rest, where black meets white. */
const NUDGES = { smooth: 2, square: 6 };

/**
 * What to add to one channel of a zoomed region, which interpolation and clipping have upset.
 * @param {Float32Array} fine its gray levels at a scale of 2 ** `depth`
 * @param {Float32Array} plain the same at a scale of 1
 * @param {{width: number, height: number}} size of `plain`
 * @param {number} depth
 */
export function agreement(fine, plain, { width, height }, depth) {
  const grid = gridOf({ x: 0, y: 0, width, height }, depth, 1);
  const { out: values, down } = grid;
  values.set(fine);
  /** For each fine pixel, the plain one that it lies in. */
  const parents = new Int32Array(values.length);
  for (let y = 0; y < grid.ys.length; y++) {
    for (let x = 0; x < down; x++) parents[y * down + x] = (y >> depth) * width + (x >> depth);
  }
  const share = 4 ** -depth;
  for (let turn = 0; turn < NUDGES.smooth + NUDGES.square; turn++) {
    const missing = plain.slice();
    for (let at = 0; at < values.length; at++) missing[parents[at]] -= share * values[at];
    if (turn < NUDGES.smooth) addInterpolated(missing, { width, height, stride: width }, 1, grid);
    else for (let at = 0; at < values.length; at++) values[at] += missing[parents[at]];
    for (let at = 0; at < values.length; at++) values[at] = clamp(values[at], 0, 255);
  }
  for (let at = 0; at < values.length; at++) values[at] -= fine[at];
  return values;
}
