/** The syntax of a block's map, or of the prediction that takes its place. */

import { ALL_SIDES, CLASS, CLASSIC, FULL_CONTRAST, QUARTER, TOP_QUARTERS } from "../model/code.mjs";
import { bits, clamp } from "../model/numbers.mjs";
import { hashed, mix, ROW } from "./contexts.mjs";
import { intraMode } from "./neighbours.mjs";

/** @import { TreeNode } from "./neighbours.mjs" */
/** @import { PlaneReader } from "./stream.mjs" */
/** @import { Settings } from "../model/code.mjs" */
/** @import { Fields } from "../model/blocks.mjs" */

/**
 * Where a neighbour's direction lies against the four of intra mode `n`, from 0 to 8.
 * @type {(fields: Fields, block: number, n: number) => number}
 */
const towards = (fields, block, n) =>
  intraMode(fields, block) >= 16 ? 8 : Math.min((fields.direction[block] + 4 - 4 * n) & 63, 8);

/**
 * A neighbour's contrast in units, or 0 if it is of another class.
 * @type {(fields: Fields, block: number, kind: number, unit: number) => number}
 */
const units = (fields, block, kind, unit) =>
  fields.class[block] === kind ? Math.floor((2 * fields.contrast[block] + unit) / (2 * unit)) : 0;

export const TOP_OFFSET = 32767;
/** The largest contrast with a domain in another plane. */
export const TOP_GAIN = 1023;

/** @type {(step: number, settings: Settings) => number} What such a contrast is a multiple of. */
export const gainUnit = (step, { palette }) => clamp(step >> (palette.length ? 2 : 1), 1, 32);

/** @type {(reader: PlaneReader, node: TreeNode, at: number, blockRows: number[]) => void} */
export function readMap(reader, node, at, blockRows) {
  const { symbols, layout, mode } = reader;
  if (reader.version > 1 && reader.chroma && mode !== CLASSIC && symbols.flag(blockRows, 5)) {
    const fromChroma = layout.index === 2 && symbols.flag(blockRows, 6);
    readGain(reader, node, at, fromChroma ? CLASS.chroma : CLASS.luma);
  } else if (layout.predicted && symbols.flag(blockRows, 7)) {
    reader.fields.class[at] = CLASS.intra;
    reader.fields.contrast[at] = FULL_CONTRAST;
    reader.fields.direction[at] = symbols.flag(blockRows, 9)
      ? ALL_SIDES
      : readDirection(reader, node);
  } else if (reader.settings.copies && symbols.flag(blockRows, 8)) {
    readCopy(reader, node, at);
  } else {
    readShrunk(reader, node, at, mode === CLASSIC ? symbols.flag(blockRows, 1) : 0);
  }
}

/** @type {(reader: PlaneReader, node: TreeNode, at: number, grid: number) => void} */
function readShrunk(reader, { cw, ch, area, shape, spread }, at, grid) {
  const { symbols, fields, kind } = reader;
  const isometry = symbols.choice(
    [ROW.isometryShape + shape, ROW.isometryKind + 2 * kind + grid],
    8,
  );
  const turn = isometry < 4 ? Math.min(isometry, 1) : 2;
  const family = grid ? 3 : reader.mode.index;

  const a = symbols.signed([
    ROW.offsetSide + 2 * cw + Math.min(turn, 1),
    ROW.offsetKind + 2 * (3 * family + turn),
    ROW.offsetOther + 9 * grid,
  ]);
  const b = symbols.signed([
    ROW.offsetSide + 2 * ch + Math.min(turn, 1),
    ROW.offsetKind + 2 * (3 * family + turn) + 1,
    ROW.offsetOther + 9 * grid + 1 + Math.min(bits(Math.abs(a)), 7),
  ]);
  const rows = [
    ROW.contrastKind + 11 * kind + area,
    ROW.contrastMap + 6 * turn + Math.min(bits(Math.abs(a) + Math.abs(b)), 5),
    ROW.contrastSpread + spread,
  ];
  const magnitude = QUARTER * (1 + symbols.choice(rows, TOP_QUARTERS));
  fields.contrast[at] = symbols.flag(rows, 7) ? -magnitude : magnitude;
  fields.class[at] = CLASS.shrunk;
  fields.isometry[at] = isometry;
  fields.dx[at] = clamp(grid ? 4 * a + 2 : a, -TOP_OFFSET, TOP_OFFSET);
  fields.dy[at] = clamp(grid ? 4 * b + 2 : b, -TOP_OFFSET, TOP_OFFSET);
}

/**
 * Read the contrast of a luma or chroma map.
 * @type {(reader: PlaneReader, node: TreeNode, at: number, kind: number) => void}
 */
function readGain(reader, { step, area, A, L, U }, at, kind) {
  const { fields } = reader;
  const unit = gainUnit(step, reader.settings);
  const l = units(fields, L, kind, unit);
  const a = units(fields, A, kind, unit);
  const guess = l && a ? (l + a) >> 1 : l + a;
  const apart = l && a ? Math.min(1 + bits(Math.abs(l - a)), 7) : 0;
  const sign = guess < 0 ? -1 : 1;
  const u = kind === CLASS.luma ? (sign * units(reader.other.fields, U, kind, unit)) | 0 : 0;
  const change = reader.symbols.signed([
    ROW.gainKind + 11 * (2 * (reader.mode.index - 1) + kind - CLASS.luma) + area,
    ROW.gainGuess + 8 * Math.min(bits(Math.abs(guess)), 7) + apart,
    ROW.gainOther + (u < 0 ? 7 : 0) + Math.min(bits(Math.abs(u)), 6),
  ]);
  fields.contrast[at] = clamp((guess + (guess < 0 ? -change : change)) * unit, -TOP_GAIN, TOP_GAIN);
  if (fields.contrast[at]) fields.class[at] = kind;
}

/**
 * @param {PlaneReader} reader
 * @param {TreeNode} node
 */
function readDirection(reader, { shape, area, A, L, FA, FL, Y, U }) {
  const { symbols, fields, chroma } = reader;
  const byU = reader.other.fields.class[U] === CLASS.intra;
  const collocatedFields = (byU ? reader.other : reader.luma).fields;
  const collocated = byU ? U : Y;
  const intraModeRows = [
    ROW.intraModeShape + shape,
    ROW.intraModeAbove + 18 * chroma + intraMode(fields, FA),
    ROW.intraModeLeft + 18 * chroma + intraMode(fields, FL),
    ROW.intraModeCollocated + 18 * chroma + intraMode(collocatedFields, collocated),
    ROW.intraModeFar + intraMode(fields, A),
    ROW.intraModeFar + 18 + intraMode(fields, L),
  ];
  const n = symbols.tree(intraModeRows, 4);
  const turnRows = [
    ROW.turnIntraMode + 3 * n + (((area - 2) / 3) | 0),
    ROW.turnNeighbours + 9 * towards(fields, FA, n) + towards(fields, FL, n),
    ROW.turnCollocated + towards(collocatedFields, collocated, n),
  ];
  return (4 * n + symbols.tree(turnRows, 2) - 2) & 63;
}

/** @type {(reader: PlaneReader, node: TreeNode, at: number) => void} */
function readCopy(reader, { area, Y, L, A, FL, FA }, at) {
  const { symbols, fields } = reader;
  fields.class[at] = CLASS.copy;
  fields.contrast[at] = FULL_CONTRAST;
  /** @type {number[]} */
  const offered = [];
  for (const [i, block] of [Y, L, A, FL, FA].entries()) {
    const theirs = i ? fields : reader.luma.fields;
    const vector = (theirs.dy[block] << 16) + theirs.dx[block];
    if (theirs.class[block] !== CLASS.copy || offered.includes(vector)) continue;
    offered.push(vector);
    if (symbols.flag([ROW.vectorKnown + 5 * reader.layout.index + i], area)) {
      fields.dx[at] = theirs.dx[block];
      fields.dy[at] = theirs.dy[block];
      return;
    }
  }
  fields.dy[at] = readComponent(reader, 0);
  fields.dx[at] = readComponent(reader, fields.dy[at] ? 1 : 2);
}

/**
 * @param {PlaneReader} reader
 * @param {number} context
 */
function readComponent(reader, context) {
  const { symbols } = reader;
  const rows = [ROW.vectorLength + context];
  const length = symbols.tree(rows, 4);
  const key = mix(mix(0, context), length);
  let value = Math.min(length, 1);
  for (let i = 1; i < length; i++) value = 2 * value + symbols.flag([hashed(mix(key, value))], 0);
  return value && symbols.flag(rows, 0) ? -value : value;
}
