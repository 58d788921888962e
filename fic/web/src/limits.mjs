/** How much a file may ask the decoder to allocate. */

import { FicError } from "./errors.mjs";
import { LARGEST_SIDE } from "./model/code.mjs";

/** @import { Header } from "./model/code.mjs" */

export const MAX_PIXELS = 2 ** 26;

/** Of an unpacked ICC profile, and likewise of EXIF and of XMP. */
export const MAX_LABEL_BYTES = 2 ** 24;

/**
 * @param {Header} header
 * @param {number} maxPixels
 */
export function checkSize({ width, height }, maxPixels) {
  if (!width || !height) throw new FicError(`the picture is empty (${width}×${height})`);
  if (width * height > maxPixels) {
    throw new FicError(`${width}×${height} is past the limit of ${maxPixels} pixels`);
  }
  // Planes are held in whole tiles, so a thin picture takes the memory of one a tile thick.
  const longest = Math.floor(Math.max(maxPixels, MAX_PIXELS) / LARGEST_SIDE);
  if (Math.max(width, height) > longest) {
    throw new FicError(`${width}×${height} is past the limit of ${longest} pixels a side`);
  }
}
