/** The syntax of a block's palette indices. */

import { CLASS, TRANSFORM } from "../model/code.mjs";
import { clamp } from "../model/numbers.mjs";
import { hashed, mix, ROW } from "./contexts.mjs";
import { PADDED } from "./detail.mjs";
import { signedBits } from "./neighbours.mjs";

/** @import { TreeNode } from "./neighbours.mjs" */
/** @import { PlaneReader } from "./stream.mjs" */

const PALETTE_ACTIVITY = 32;

/** @type {(reader: PlaneReader, node: TreeNode, at: number) => void} */
export function readIndices(reader, { x, y, w, h, area, L }, at) {
  const { fields, levels, padded } = reader;
  const { stride, index: plane } = reader.layout;
  const uniform = reader.symbols.flag([ROW.indexUniform + area], plane);
  const [columns, rows] = uniform ? [1, 1] : [w, h];
  for (let j = -2; j < rows; j++) {
    for (let i = -2; i < (j < 0 ? w : 0); i++) {
      padded[(j + 2) * PADDED + i + 2] = earlierIndex(reader, x + i, y + j, L);
    }
  }
  const shades = new Set();
  let index = -1;
  for (let j = 0; j < rows; j++) {
    for (let i = 0, here = (j + 2) * PADDED + 2; i < columns; i++, here++) {
      padded[here] = readIndex(reader, here, i === w - 1);
      if (padded[here] !== index) shades.add(padded[here]);
      index = padded[here];
      levels[(y + j) * stride + x + i] = index;
    }
  }
  if (uniform) {
    for (let row = y; row < y + h; row++)
      levels.fill(index, row * stride + x, row * stride + x + w);
  }
  fields.class[at] = CLASS.palette;
  fields.transform[at] = TRANSFORM.palette;
  fields.activity[at] = uniform ? 0 : PALETTE_ACTIVITY;
  fields.background[at] = index;
  fields.count[at] = shades.size;
}

/**
 * What a place outside the block gives as a neighbouring index.
 * @type {(reader: PlaneReader, x: number, y: number, L: number) => number}
 */
function earlierIndex(reader, x, y, L) {
  const { fields } = reader;
  const { width, height, stride } = reader.layout;
  if (x < 0 || y < 0) return fields.background[L];
  const block = reader.blocks.indexAt(x, y);
  if (fields.class[block] !== CLASS.palette) return fields.background[block];
  return reader.levels[Math.min(y, height - 1) * stride + Math.min(x, width - 1)];
}

/** @type {(reader: PlaneReader, here: number, lastColumn: boolean) => number} */
function readIndex(reader, here, lastColumn) {
  const { symbols, padded } = reader;
  const l = padded[here - 1];
  const a = padded[here - PADDED];
  const rows = indexRows(padded, here, lastColumn, 0);
  if (symbols.flag(rows, 0)) return l;
  if (a !== l && symbols.flag(rows, 1)) return a;
  const top = reader.settings.palette.length - 1;
  const guess = clamp(l + a - padded[here - PADDED - 1], 0, top);
  return clamp(guess + symbols.signed(indexRows(padded, here, lastColumn, 1)), 0, top);
}

/**
 * The rows for a palette index: with `e` 0 for its flags, and 1 for its number.
 * @type {(indices: Int16Array, here: number, lastColumn: boolean, e: number) => number[]}
 */
function indexRows(indices, here, lastColumn, e) {
  const up = here - PADDED;
  const l = indices[here - 1];
  const ll = indices[here - 2];
  const a = indices[up];
  const aa = indices[up - PADDED];
  const c = indices[up - 1];
  const r = lastColumn ? a : indices[up + 1];
  const close = +(l === a) + 2 * +(l === c) + 4 * +(a === c) + 8 * +(a === r);
  const pattern = close + 16 * +(l === ll) + 32 * +(a === aa) + 64 * +(l === r);
  const two = mix(mix(e, l), a);
  const four = mix(mix(two, c), r);
  const eight = mix(mix(mix(mix(four, ll), aa), indices[up - 2]), indices[up - PADDED - 1]);
  return [
    ROW.indexPattern + 128 * e + pattern,
    ROW.indexSlopes + 121 * e + 11 * signedBits(l - c) + signedBits(a - c),
    ROW.indexAhead + 121 * e + 11 * signedBits(r - a) + signedBits(l - ll),
    hashed(two),
    hashed(four),
    hashed(eight),
  ];
}
