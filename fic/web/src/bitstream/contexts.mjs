/** The table of weights: the groups of its rows, and how they start. */

export const COLUMNS = 16;
const PRIOR_UNIT = 2048;

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** How many rows each group of weights has. The group "split shape" is `splitShape`. */
// biome-ignore format: a table
const GROUP_SIZES = {
  splitShape: 36, splitFit: 25, splitKind: 66, splitSpread: 36, splitCollocated: 75,
  splitActivity: 132, splitEdges: 48, mapKind: 66, mapNeighbours: 27, mapSpread: 36,
  mapActivity: 12, mapClasses: 98, mapCollocated: 147, mapCollocatedActivity: 108,
  isometryShape: 36, isometryKind: 12, offsetSide: 12, offsetKind: 24, offsetOther: 18,
  contrastKind: 66, contrastMap: 18, contrastSpread: 12, gainKind: 44, gainGuess: 64,
  gainOther: 14, vectorKnown: 15, vectorLength: 3, intraModeShape: 36, intraModeAbove: 36,
  intraModeLeft: 36, intraModeCollocated: 36, intraModeFar: 36, turnIntraMode: 48, turnNeighbours: 81,
  turnCollocated: 9, transformShape: 72, transformMap: 24, transformNeighbours: 25, scale: 14,
  scaleArea: 22, levelNear: 20, levelPlace: 90, levelFrequency: 32, levelRecent: 20,
  levelLines: 36, levelAround: 48, levelTail: 20, levelTransform: 96, levelCollocated: 324,
  indexUniform: 11, indexPattern: 256, indexSlopes: 242, indexAhead: 242,
  brightnessKind: 66, brightnessSpread: 12, brightnessBlock: 30, brightnessSlope: 11,
  hashed: 8192,
};
/** @typedef {keyof typeof GROUP_SIZES} Group */
/** @typedef {Partial<Record<Group, [rate: number, rows: string]>>} Priors */

const GROUPS = /** @type {Group[]} */ (Object.keys(GROUP_SIZES));
/** Each group's first row. */
export const ROW = { ...GROUP_SIZES };
const ROWS = GROUPS.reduce((first, group) => {
  ROW[group] = first;
  return first + GROUP_SIZES[group];
}, 0);

/** @type {(key: number, value: number) => number} One step of a hash. */
export const mix = (key, value) => Math.imul(key + value + 1, 0x2f0b4c47);

/** @type {(key: number) => number} */
export const hashed = (key) => ROW.hashed + (key >>> 19);

/**
 * Unpack a table of PRIORS. Spaces part a group's rows, and a row's numbers are base-64 VLQs, as in
 * source maps: five bits a digit, lowest first, with 32 for "more follow" and the sign in bit 0.
 * @param {Priors} priors
 * @returns {{rates: Int32Array, weights: Int32Array}} by row, and by row and column
 */
export function unpackPriors(priors) {
  const rates = new Int32Array(ROWS);
  const weights = new Int32Array(ROWS * COLUMNS);
  for (const group of GROUPS) {
    const [rate, rows] = priors[group] ?? [0, ""];
    rates.fill(rate, ROW[group], ROW[group] + GROUP_SIZES[group]);
    rows.split(" ").forEach((text, row) => {
      for (
        let i = 0, at = (ROW[group] + row) * COLUMNS, value = 0, shift = 0;
        i < text.length;
        i++
      ) {
        const digit = BASE64.indexOf(text[i]);
        value |= (digit & 31) << shift;
        shift += 5;
        if (digit & 32) continue;
        weights[at++] = (value & 1 ? -PRIOR_UNIT : PRIOR_UNIT) * (value >> 1);
        value = shift = 0;
      }
    });
  }
  return { rates, weights };
}
