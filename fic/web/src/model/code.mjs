/** What a parsed file is. Planes hold samples: 16ths of a gray level. */

import { clamp } from "./numbers.mjs";

/** @import { BlockTable } from "./blocks.mjs" */

/**
 * @typedef {object} Code A parsed file.
 * @property {Header} header
 * @property {Plane[]} planes
 * @property {Sections} sections
 */

/**
 * @typedef {object} Plane
 * @property {Layout} layout
 * @property {Settings} settings
 * @property {BlockTable} blocks
 * @property {Int16Array} levels each block's, where its pixels will be
 */

/**
 * @typedef {object} Layout A plane's geometry. Its arrays of pixels are `rows` by `stride`.
 * @property {number} index 0 for luma, 1 and 2 for chroma
 * @property {number} width
 * @property {number} height
 * @property {number} reduction how many times coarser than the picture it is
 * @property {number} stride the width in whole tiles, as blocks may hang over the edge
 * @property {number} rows the height, likewise
 * @property {number} tile the side of the largest block
 * @property {number} cell the side of the smallest
 * @property {boolean} predicted whether its blocks are drawn from earlier ones, without a brightness
 */

/**
 * @typedef {object} Header
 * @property {number} version
 * @property {Mode} mode
 * @property {number} width
 * @property {number} height
 * @property {boolean} colour
 * @property {boolean} halfChroma
 * @property {boolean} predicted
 */
/** @typedef {{index: number, name: string, tile: number, cell: number, detail: boolean}} Mode */
/** @typedef {{brightness: number, detail: number}} Steps In 64ths of a gray level. */
/**
 * @typedef {object} Settings What a plane's blocks share.
 * @property {Steps} steps
 * @property {number} matrixSlope of the quantisation matrix
 * @property {boolean} scaled whether each block scales the step
 * @property {boolean} copies whether block copy is on
 * @property {Int16Array} palette its samples, or none
 * @property {{ramps: number, shrinkage: number}} thresholds in samples, at a scale of 0; 0 is off
 */
/** @typedef {Record<"profile" | "metadata" | "alpha", Uint8Array<ArrayBuffer> | null>} Sections */

/** The samples in a gray level. */
export const LEVEL = 16;
export const MID_GRAY = 128 * LEVEL;
export const WHITE = 255 * LEVEL;
export const TOP_SAMPLE = 32767;

/** @type {(value: number) => number} The 300th makes halves round alike in any precision. */
export const round = (value) => clamp(Math.floor(value + (0.5 + 1 / 300)), -TOP_SAMPLE, TOP_SAMPLE);

export const LARGEST_SIDE = 64;

/** @type {Mode[]} */
export const MODES = [
  { index: 0, name: "classic", tile: 8, cell: 8, detail: false },
  { index: 1, name: "adaptive", tile: 64, cell: 2, detail: false },
  { index: 2, name: "hybrid", tile: 64, cell: 4, detail: true },
];
export const CLASSIC = MODES[0];
export const HYBRID = MODES[2];

/**
 * What a block is predicted from, by its class:
 * - `shrunk`: a domain of twice its size. These are the fractal maps, and only they need rounds.
 * - `copy`: block copy, from earlier blocks of its plane.
 * - `border`: intra prediction, from the reference samples along its top and left edges.
 * - `luma`, `chroma`: what lies under it in the finished plane 0 or 1.
 */
export const KINDS = /** @type {const} */ ([
  "none",
  "shrunk",
  "copy",
  "border",
  "luma",
  "chroma",
  "palette",
]);
/** @typedef {typeof KINDS[number]} Kind */
export const CLASS = { none: 0, shrunk: 1, copy: 2, intra: 3, luma: 4, chroma: 5, palette: 6 };
/** Transforms 0 to 3 have a bit for each axis that uses the DST in place of the DCT. */
export const TRANSFORM = { sineAcross: 1, sineDown: 2, palette: 4 };
/** The direction of planar intra prediction, which blends all sides. */
export const ALL_SIDES = 64;
export const FULL_CONTRAST = 128;
/** The contrast of a shrunk map is up to TOP_QUARTERS of these, of either sign. */
export const QUARTER = FULL_CONTRAST / 4;
export const TOP_QUARTERS = 8;
/** How far outside the shrunk plane a domain may reach. */
export const MARGIN = 64;

export const TOP_SCALE = 7;

/**
 * Work out the geometry of plane 0, 1 or 2.
 * @param {Header} header
 * @param {number} index
 * @returns {Layout}
 */
export function planeLayout(header, index) {
  const { tile, cell } = header.mode;
  const reduction = index && header.halfChroma ? 2 : 1;
  const [width, height] = [header.width, header.height].map((side) => Math.ceil(side / reduction));
  const [stride, rows] = [width, height].map((side) => Math.ceil(side / tile) * tile);
  return { index, width, height, reduction, stride, rows, tile, cell, predicted: header.predicted };
}
