/** How hard each block is smoothed. */

import { TOP_SCALE } from "../../model/code.mjs";

/** @import { BlockTable } from "../../model/blocks.mjs" */

/**
 * 1 ÷ the square of a filter's threshold for each block, or 0 if the block is sharp.
 * @param {BlockTable} blocks
 * @param {number} threshold at a scale of 0
 */
export function blockGains({ length, fields: { sharp, scale } }, threshold) {
  const gains = new Float64Array(length);
  for (let index = 0; index < length; index++) {
    const power = (1 << (TOP_SCALE + scale[index])) / (1 << TOP_SCALE);
    if (!sharp[index]) gains[index] = 1 / (threshold * threshold * power);
  }
  return gains;
}
