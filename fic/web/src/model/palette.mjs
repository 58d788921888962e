/** A plane's palette. */

import { WHITE } from "./code.mjs";

/**
 * List the major colours, black and white, with even steps between them.
 * @param {number[]} majorColours
 * @param {number} step
 */
export function paletteOf(majorColours, step) {
  if (!majorColours.length) return new Int16Array();
  const spacing = Math.max(step >> 1, 16);
  const stops = new Int16Array(new Set([0, ...majorColours, WHITE])).sort();
  const palette = [0];
  for (let stop = 1; stop < stops.length; stop++) {
    const [lo, hi] = stops.subarray(stop - 1);
    const n = Math.max(Math.floor((hi - lo + (spacing >> 1)) / spacing), 1);
    for (let i = 1; i <= n; i++) palette.push(lo + Math.floor(((hi - lo) * i) / n));
  }
  return new Int16Array(palette);
}
