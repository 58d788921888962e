/** The public function, and all else that fic.mjs exports. */

import { unpackAlpha } from "./bitstream/alpha.mjs";
import { parse } from "./bitstream/body.mjs";
import { unpackLabels } from "./bitstream/extras.mjs";
import { Drawing } from "./decoder/planes.mjs";
import { MAX_PIXELS } from "./limits.mjs";
import { toPixels } from "./model/colour.mjs";

export { unpackAlpha } from "./bitstream/alpha.mjs";
export { parse } from "./bitstream/body.mjs";
export { crc32, hasSignature } from "./bitstream/container.mjs";
export { unpackLabels } from "./bitstream/extras.mjs";
export { Iteration } from "./decoder/attractor.mjs";
export { blockDetail, Painter } from "./decoder/base.mjs";
export { SLOPES } from "./decoder/intra.mjs";
export { Drawing, layUnder } from "./decoder/planes.mjs";
export { smooth } from "./decoder/smoothing/filters.mjs";
export { FicError } from "./errors.mjs";
export { MAX_PIXELS } from "./limits.mjs";
export { BlockTable } from "./model/blocks.mjs";
export { ALL_SIDES, FULL_CONTRAST, LEVEL, MID_GRAY } from "./model/code.mjs";
export { COLOUR_AXES, toPixels } from "./model/colour.mjs";
export { mirror } from "./model/numbers.mjs";

/** @import { Picture } from "./model/colour.mjs" */

/**
 * Decode a file.
 * @param {Uint8Array | ArrayBuffer} bytes
 * @param {{maxPixels?: number}} [options] A picture with more pixels is refused.
 * @returns {Promise<Picture>}
 */
export async function decode(bytes, { maxPixels = MAX_PIXELS } = {}) {
  const code = parse(bytes, maxPixels);
  const alpha = await unpackAlpha(code);
  const { profile, dpi } = await unpackLabels(code);
  return { ...toPixels(code, new Drawing(code).finish(true), alpha), profile, dpi };
}
