/** The syntax of a block's transform coefficients. */

import { CLASS, LARGEST_SIDE, TOP_SCALE } from "../model/code.mjs";
import { bits, clamp, grade } from "../model/numbers.mjs";
import { ROW } from "./contexts.mjs";
import { intraMode } from "./neighbours.mjs";

/** @import { TreeNode } from "./neighbours.mjs" */
/** @import { PlaneReader } from "./stream.mjs" */

const TOP_MAGNITUDE = 16383;

/** Of a block's magnitudes or indices, which have two rows and columns before them and one after. */
export const PADDED = LARGEST_SIDE + 3;

/**
 * @param {PlaneReader} reader
 * @param {TreeNode} node
 */
export function usualScale(reader, { Y, FA, FL }) {
  const { scale } = reader.fields;
  const under = reader.luma.fields.scale[Y];
  return reader.chroma ? under : (scale[FA] + scale[FL]) >> 1;
}

/**
 * Read the transform and the scale.
 * @type {(reader: PlaneReader, node: TreeNode, at: number) => void}
 */
export function readTransform(reader, node, at) {
  const { symbols, fields, settings, chroma } = reader;
  const { transform, scale } = fields;
  const kind = fields.class[at];
  const rows = [
    ROW.transformShape + 36 * chroma + node.shape,
    ROW.transformMap + (kind === CLASS.intra ? intraMode(fields, at) : 18 + kind),
    ROW.transformNeighbours + 5 * transform[node.A] + transform[node.L],
  ];
  transform[at] = symbols.choice(rows, 4);
  if (!settings.scaled) return;
  const change = symbols.signed([
    ROW.scale + 7 * chroma + Math.min(Math.abs(scale[node.FA] - scale[node.FL]), 6),
    ROW.scaleArea + 11 * chroma + node.area,
  ]);
  scale[at] = clamp(usualScale(reader, node) + change, -TOP_SCALE, TOP_SCALE);
}

/** @type {(reader: PlaneReader, node: TreeNode, at: number) => void} */
export function readLevels(reader, { x, y, w, h, cw, ch, area, busy, Y, U }, at) {
  const { symbols, fields, chroma, padded: M, byRow: R, byColumn: C } = reader;
  const kind = fields.class[at];
  const lumaBusy = Math.min(grade(reader.luma.fields.activity[Y]) >> 1, 5);
  const otherBusy = Math.min(bits(reader.other.fields.activity[U]), 5);
  const chromaCollocated = 18 + 6 * lumaBusy + otherBusy;
  const collocated = chroma ? chromaCollocated : intraMode(fields, at);
  const placeRow = ROW.levelPlace + 18 * ((area - 2) >> 1);
  const aroundRow = ROW.levelAround + 4 * busy + (kind ? 2 : 0);
  const transformRow = ROW.levelTransform + 4 * (4 * kind + fields.transform[at]);
  const scan = scanOrder(w, h);
  M.fill(0, 0, PADDED * (h + 2));
  R.fill(0);
  C.fill(0);
  let recent = 0;
  let state = 0;
  let count = 0;
  for (let i = reader.layout.predicted ? 0 : 1; i < scan.length; i++) {
    const v = scan[i] >> (cw + 1);
    const u = scan[i] & (w - 1);
    const here = (v + 2) * PADDED + u + 2;
    const up = here - PADDED;
    const sum = 2 * (M[here - 1] + M[up]) + M[up - 1] + M[up + 1] + M[here - 2] + M[up - PADDED];
    const near = sum < 8 ? sum : Math.min(grade(sum) + 2, 19);
    const diagonal = Math.min(grade(v + u), 8);
    const high = diagonal > 3 ? 1 : 0;
    const band = diagonal < 3 ? Math.min(diagonal, 1) : diagonal < 6 ? 2 : 3;
    const lean = 1 + Math.sign(v * w - u * h);
    const frequency = Math.min(((((v << 5) >> ch) + ((u << 5) >> cw)) / 6) | 0, 15);
    const rows = [
      ROW.levelNear + near,
      placeRow + 2 * diagonal + (v && u ? 0 : 1),
      ROW.levelFrequency + 16 * chroma + frequency,
      ROW.levelRecent + Math.min(grade(recent >> 5), 19),
      ROW.levelLines + 6 * Math.min(bits(R[v] >> 4), 5) + Math.min(bits(C[u] >> 4), 5),
      aroundRow + high,
      transformRow + band,
      ROW.levelCollocated + 6 * collocated + 3 * high + lean,
    ];

    const q = state & 1;
    let m = 0;
    while (m < 7 && symbols.flag(rows, 2 * m + q)) m++;
    if (m === 7) m = Math.min(7 + symbols.number([ROW.levelTail + near]), TOP_MAGNITUDE);

    M[here] = Math.min(m, 63);
    R[v] += (256 * Math.min(m, 4) - R[v]) >> 2;
    C[u] += (256 * Math.min(m, 4) - C[u]) >> 2;
    recent += (4096 * Math.min(m, 4) - recent) >> 4;
    state = (state >> 1) ^ (9 * q) ^ (2 * (m & 1));
    if (!m) continue;

    reader.levels[(y + v) * reader.layout.stride + x + u] = symbols.raw(1) ? q - 2 * m : 2 * m - q;
    count++;
    if (symbols.flag(rows, m > 1 ? 15 : 14)) break;
  }
  fields.count[at] = count;
  fields.activity[at] = Math.ceil((256 * count) / (w * h));
}

/** @type {Map<number, Uint16Array>} */
const scanOrders = new Map();

/**
 * The places `v × w + u` of a block's levels, in the order of the file.
 * @param {number} w
 * @param {number} h
 */
function scanOrder(w, h) {
  const shape = w * LARGEST_SIDE + h;
  let order = scanOrders.get(shape);
  if (!order) {
    // Each key is the rank above the place, so that the plain sort of numbers will do.
    const keys = new Int32Array(w * h);
    for (let at = 0; at < w * h; at++) keys[at] = ((at - (at % w) + (at % w) * h) << 16) | at;
    order = new Uint16Array(keys.sort());
    scanOrders.set(shape, order);
  }
  return order;
}
