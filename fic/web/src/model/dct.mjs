/** The transforms of a block's detail. */

import { LARGEST_SIDE } from "./code.mjs";

/** @type {(Float64Array | null)[]} */
const transformMatrices = Array(LARGEST_SIDE + 2).fill(null);

/**
 * The orthonormal DST-VII or DCT-II: frequency `k` at sample `i` is element `k × n + i`.
 * @param {number} n
 * @param {number} sine 0 for cosines
 */
export function transformMatrix(n, sine) {
  const key = sine ? n + 1 : n;
  transformMatrices[key] ??= new Float64Array(n * n).map((_, at) => {
    const k = Math.floor(at / n);
    const i = at % n;
    return sine
      ? Math.sqrt(4 / (2 * n + 1)) * Math.sin((Math.PI * (2 * k + 1) * (i + 1)) / (2 * n + 1))
      : Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * k * (i + 0.5)) / n);
  });
  return transformMatrices[key];
}
