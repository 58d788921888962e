/** From planes to pixels. */

import { LEVEL, MID_GRAY } from "./code.mjs";

/** @import { Code, Header, Layout } from "./code.mjs" */

/**
 * @typedef {object} Picture
 * @property {number} width
 * @property {number} height
 * @property {number} channels 1 gray, 2 gray and alpha, 3 RGB or 4 RGBA
 * @property {Uint8ClampedArray<ArrayBuffer>} pixels rows from the top, with channels interleaved
 * @property {Uint8Array<ArrayBuffer> | null} profile the ICC profile
 * @property {[number, number] | null} dpi pixels an inch, across and down
 */

/** What one level of each plane adds to red, green and blue. */
export const COLOUR_AXES = [
  [1, 1, 1],
  [Math.sqrt(1.5), 0, -Math.sqrt(1.5)],
  [Math.SQRT1_2, -Math.SQRT2, Math.SQRT1_2],
];
const [, [RED_U, , BLUE_U], [RED_V, GREEN_V, BLUE_V]] = COLOUR_AXES;
export const LANCZOS_TAPS = 6;

/** @type {(t: number) => number} */
const sinc = (t) => (t ? Math.sin(Math.PI * t) / (Math.PI * t) : 1);

/** @type {(distance: number) => number} The weight of a sample that is so many pixels away. */
export const lanczos = (distance) => sinc(distance) * sinc(distance / (LANCZOS_TAPS / 2));

/**
 * Put a file's picture together from its drawn planes.
 * @param {Code} code
 * @param {Float32Array[]} planes
 * @param {Uint8Array | null} alpha
 */
export function toPixels(code, planes, alpha) {
  const readers = code.planes.map(({ layout }, at) => rowReader(code.header, layout, planes[at]));
  return mixPlanes(code.header, readers, alpha);
}

/**
 * @param {{width: number, height: number}} size
 * @param {((y: number) => Float32Array)[]} readers for one plane or three, each of which gives a row
 * @param {Uint8Array | null} alpha
 * @returns {Omit<Picture, "profile" | "dpi">}
 */
export function mixPlanes({ width, height }, readers, alpha) {
  const channels = readers.length + (alpha ? 1 : 0);
  const pixels = new Uint8ClampedArray(width * height * channels);
  for (let y = 0; y < height; y++) {
    const [luma, first, second] = readers.map((read) => read(y));
    const row = pixels.subarray(y * width * channels, (y + 1) * width * channels);
    if (second) mixRow(luma, first, second, row, channels);
    else for (let x = 0; x < width; x++) row[x * channels] = toLevel(luma[x]);
    if (alpha) for (let x = 0; x < width; x++) row[(x + 1) * channels - 1] = alpha[y * width + x];
  }
  return { width, height, channels, pixels };
}

/** @type {(sample: number) => number} A Uint8ClampedArray would round halves to even. */
const toLevel = (sample) => (sample / LEVEL + 0.5) | 0;

/**
 * Turn a row of each plane into red, green and blue.
 * @param {Float32Array} luma
 * @param {Float32Array} first
 * @param {Float32Array} second
 * @param {Uint8ClampedArray} row
 * @param {number} channels
 */
function mixRow(luma, first, second, row, channels) {
  for (let x = 0, at = 0; at < row.length; x++, at += channels) {
    const u = first[x] - MID_GRAY;
    const v = second[x] - MID_GRAY;
    row[at] = toLevel(luma[x] + RED_U * u + RED_V * v);
    row[at + 1] = toLevel(luma[x] + GREEN_V * v);
    row[at + 2] = toLevel(luma[x] + BLUE_U * u + BLUE_V * v);
  }
}

/**
 * Make a function that gives a row of a plane at the size of the picture.
 * @param {Header} header
 * @param {Layout} layout
 * @param {Float32Array} plane
 * @returns {(y: number) => Float32Array}
 */
function rowReader(header, { width, height, stride, reduction }, plane) {
  if (reduction === 1) return (y) => plane.subarray(y * stride);
  const across = lanczosTaps(width, header.width);
  const down = lanczosTaps(height, header.height);
  const narrow = new Float32Array(width);
  const wide = new Float32Array(header.width);
  return (y) => {
    narrow.fill(0);
    for (let tap = y * LANCZOS_TAPS; tap < (y + 1) * LANCZOS_TAPS; tap++) {
      const row = down.sources[tap] * stride;
      const weight = down.weights[tap];
      for (let x = 0; x < width; x++) narrow[x] += weight * plane[row + x];
    }
    const { sources, weights } = across;
    for (let x = 0; x < wide.length; x++) {
      let sum = 0;
      for (let tap = x * LANCZOS_TAPS; tap < (x + 1) * LANCZOS_TAPS; tap++) {
        sum += weights[tap] * narrow[sources[tap]];
      }
      wide[x] = sum;
    }
    return wide;
  };
}

/**
 * The inputs of each output pixel along one axis, and their weights.
 * @param {number} inputs
 * @param {number} outputs
 */
function lanczosTaps(inputs, outputs) {
  const sources = new Int32Array(outputs * LANCZOS_TAPS);
  const weights = new Float32Array(outputs * LANCZOS_TAPS);
  for (let i = 0; i < outputs; i++) {
    const first = ((i + 1) >> 1) - LANCZOS_TAPS / 2;
    const taps = weights.subarray(i * LANCZOS_TAPS, (i + 1) * LANCZOS_TAPS);
    let sum = 0;
    for (let j = Math.max(first, 0); j < Math.min(first + LANCZOS_TAPS, inputs); j++) {
      sources[i * LANCZOS_TAPS + j - first] = j;
      taps[j - first] = lanczos(j + 0.5 - (i + 0.5) / 2);
      sum += taps[j - first];
    }
    for (let tap = 0; tap < LANCZOS_TAPS; tap++) taps[tap] /= sum;
  }
  return { sources, weights };
}
