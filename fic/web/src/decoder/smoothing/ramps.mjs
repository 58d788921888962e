/** The first filter, which spreads the step at a block's edge over the block. */

import { blockGains } from "./gains.mjs";

/** @import { Fields } from "../../model/blocks.mjs" */
/** @import { Layout, Plane } from "../../model/code.mjs" */

/**
 * @param {Plane} plane
 * @param {Float32Array} pixels
 */
export function addRamps({ layout, blocks, settings }, pixels) {
  const out = pixels.slice();
  const gains = blockGains(blocks, settings.thresholds.ramps);
  for (let index = 0; index < blocks.length; index++) {
    if (!gains[index]) continue;
    for (let edge = 0; edge < 4; edge++) {
      addRamp(layout, blocks.fields, index, edge, gains[index], pixels, out);
    }
  }
  return out;
}

/**
 * Add the ramp of one edge of a block to `out`, if there is another block beyond it.
 * @param {Layout} layout
 * @param {Fields} fields
 * @param {number} index of the block
 * @param {number} edge 0 left, 1 right, 2 top or 3 bottom
 * @param {number} gain
 * @param {Float32Array} pixels
 * @param {Float32Array} out
 */
function addRamp({ width, height, stride }, fields, index, edge, gain, pixels, out) {
  const x = fields.x[index];
  const y = fields.y[index];
  const upright = edge < 2;
  const n = upright ? fields.w[index] : fields.h[index];
  const start = upright ? x : y;
  if (edge & 1 ? start + n >= (upright ? width : height) : start === 0) return;
  const length = upright
    ? Math.min(fields.h[index], height - y)
    : Math.min(fields.w[index], width - x);
  const along = upright ? stride : 1;
  const across = upright ? 1 : stride;
  const inward = edge & 1 ? -across : across;
  const first = y * stride + x + (edge & 1) * (n - 1) * across;
  const damping = (n * gain) / 8;
  const slope = 1 / n;
  for (let i = 0, p = first; i < length; i++, p += along) {
    const q = p - inward;
    const d = 1.25 * (pixels[q] - pixels[p]) + 0.25 * (pixels[p + inward] - pixels[q - inward]);
    const lift = (0.5 * d) / (1 + d * d * damping);
    for (let at = p, share = 1 - slope; share > 0; at += inward, share -= 2 * slope) {
      out[at] += lift * share * share;
    }
  }
}
