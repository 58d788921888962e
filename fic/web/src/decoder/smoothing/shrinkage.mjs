/** The second filter, which takes small DCT coefficients out of overlapping windows. */

import { clamp } from "../../model/numbers.mjs";
import { blockGains } from "./gains.mjs";

/** @import { Block, BlockTable } from "../../model/blocks.mjs" */
/** @import { Plane } from "../../model/code.mjs" */

const WINDOW = 8;
const WINDOWS_OVER_A_PIXEL = 32;
/** A threshold of a 100th of a sample leaves a window as it is. */
const SHARP_GAIN = 100 ** 2;

/**
 * cos(kπ ÷ 16) ÷ 2: the weights of the DCT of eight samples. It is written out wherever it is
 * used, since V8 stops inlining after a few calls, and then allocates for each number.
 */
const [, C1, C2, C3, C4, C5, C6, C7] = Array.from(
  { length: WINDOW },
  (_, k) => Math.cos((k * Math.PI) / 16) / 2,
);

/**
 * Shrink the DCT coefficients of overlapping windows. The windows that share a top row also share
 * the transforms of their columns, so those are made once, into a line for each frequency `v`.
 * @param {Plane} plane
 * @param {Float32Array} pixels
 */
export function shrinkWindows({ layout, blocks, settings: { thresholds } }, pixels) {
  const { width, height, stride } = layout;
  const reach = WINDOW - 1;
  const length = width + 2 * reach;
  const lines = new Float64Array(WINDOW * length);
  // With room for the windows that hang over the top and the bottom.
  const out = new Float32Array(pixels.length + 2 * reach * stride);
  const byBlock = blockGains(blocks, thresholds.shrinkage);
  const gains = new Float64Array(width + reach);
  for (let top = -reach; top < height; top += 2) {
    const rows = Array.from({ length: WINDOW }, (_, i) => clamp(top + i, 0, height - 1) * stride);
    windowGains(blocks, byBlock, top, gains);
    transformColumns(pixels, rows, width, lines);
    for (let v = 0; v < WINDOW; v++) shrinkLine(lines, v * length, v, gains);
    addColumns(lines, width, out, (top + reach) * stride, stride);
  }
  const smoothed = out.subarray(reach * stride);
  for (let index = 0; index < blocks.length; index++) {
    if (!byBlock[index]) copyBlock(blocks.at(index), stride, pixels, smoothed);
  }
  return smoothed;
}

/**
 * Set `gains` to that of each window's block, for the windows with one top row.
 * @type {(blocks: BlockTable, byBlock: Float64Array, top: number, gains: Float64Array) => void}
 */
function windowGains(blocks, byBlock, top, gains) {
  const y = Math.max(top + WINDOW / 2, 0);
  for (let i = 0; i < gains.length; i++) {
    const x = Math.max(i - (WINDOW - 1) + WINDOW / 2, 0);
    gains[i] = byBlock[blocks.indexAt(x, y)] || SHARP_GAIN;
  }
}

/** @type {(block: Block, stride: number, from: Float32Array, to: Float32Array) => void} */
function copyBlock({ x, y, width, height }, stride, from, to) {
  for (let row = y * stride + x; row < (y + height) * stride; row += stride) {
    for (let at = row; at < row + width; at++) to[at] = from[at];
  }
}

/**
 * Set `lines` to the DCT of each column of eight rows, whose ends are repeated outwards.
 * @type {(pixels: Float32Array, rows: number[], width: number, lines: Float64Array) => void}
 */
function transformColumns(pixels, [r0, r1, r2, r3, r4, r5, r6, r7], width, lines) {
  const n = lines.length / WINDOW;
  for (let i = 0; i < n; i++) {
    const x = clamp(i - (WINDOW - 1), 0, width - 1);
    const s0 = pixels[r0 + x] + pixels[r7 + x];
    const s1 = pixels[r1 + x] + pixels[r6 + x];
    const s2 = pixels[r2 + x] + pixels[r5 + x];
    const s3 = pixels[r3 + x] + pixels[r4 + x];
    const d0 = pixels[r0 + x] - pixels[r7 + x];
    const d1 = pixels[r1 + x] - pixels[r6 + x];
    const d2 = pixels[r2 + x] - pixels[r5 + x];
    const d3 = pixels[r3 + x] - pixels[r4 + x];
    lines[i] = C4 * (s0 + s1 + s2 + s3);
    lines[i + n] = C1 * d0 + C3 * d1 + C5 * d2 + C7 * d3;
    lines[i + 2 * n] = C2 * (s0 - s3) + C6 * (s1 - s2);
    lines[i + 3 * n] = C3 * d0 - C7 * d1 - C1 * d2 - C5 * d3;
    lines[i + 4 * n] = C4 * (s0 - s1 - s2 + s3);
    lines[i + 5 * n] = C5 * d0 - C1 * d1 + C7 * d2 + C3 * d3;
    lines[i + 6 * n] = C6 * (s0 - s3) - C2 * (s1 - s2);
    lines[i + 7 * n] = C7 * d0 - C5 * d1 + C3 * d2 - C1 * d3;
  }
}

/**
 * Undo `transformColumns`, and add each pixel's share to eight rows of `out` from `start`.
 * @type {(lines: Float64Array, width: number, out: Float32Array, start: number, stride: number) => void}
 */
function addColumns(lines, width, out, start, stride) {
  const n = lines.length / WINDOW;
  const share = 1 / WINDOWS_OVER_A_PIXEL;
  for (let i = WINDOW - 1, at = start; at < start + width; i++, at++) {
    const f1 = lines[i + n];
    const f3 = lines[i + 3 * n];
    const f5 = lines[i + 5 * n];
    const f7 = lines[i + 7 * n];
    const outer = C4 * (lines[i] + lines[i + 4 * n]);
    const inner = C4 * (lines[i] - lines[i + 4 * n]);
    const wide = C2 * lines[i + 2 * n] + C6 * lines[i + 6 * n];
    const narrow = C6 * lines[i + 2 * n] - C2 * lines[i + 6 * n];
    const d0 = C1 * f1 + C3 * f3 + C5 * f5 + C7 * f7;
    const d1 = C3 * f1 - C7 * f3 - C1 * f5 - C5 * f7;
    const d2 = C5 * f1 - C1 * f3 + C7 * f5 + C3 * f7;
    const d3 = C7 * f1 - C5 * f3 + C3 * f5 - C1 * f7;
    out[at] += share * (outer + wide + d0);
    out[at + stride] += share * (inner + narrow + d1);
    out[at + 2 * stride] += share * (inner - narrow + d2);
    out[at + 3 * stride] += share * (outer - wide + d3);
    out[at + 4 * stride] += share * (outer - wide - d3);
    out[at + 5 * stride] += share * (inner - narrow - d2);
    out[at + 6 * stride] += share * (inner + narrow - d1);
    out[at + 7 * stride] += share * (outer + wide - d0);
  }
}

/** What a coefficient's place does to its gain, by `v + u`. */
const BY_DIAGONAL = new Float64Array(2 * WINDOW).map((_, diagonal) => 6 / (diagonal + 2));

/**
 * Transform each run of eight samples in a line, shrink it and transform it back. The sum of the
 * runs takes the line's place, but for its last seven samples.
 * @param {Float64Array} lines
 * @param {number} start
 * @param {number} v the line's vertical frequency
 * @param {Float64Array} gains by run: 1 ÷ the squared threshold
 */
function shrinkLine(lines, start, v, gains) {
  // No coefficient's square is above its run's energy, so a run with less than `least` vanishes.
  // In the line of frequency 0 a run's mean is kept, and is not counted.
  const least = 0.5 / BY_DIAGONAL[Math.max(v, 1)];
  const kept = v ? 0 : 1 / WINDOW;
  let energy = 0;
  let sum = 0;
  for (let i = start; i < start + WINDOW - 1; i++) {
    energy += lines[i] * lines[i];
    sum += lines[i];
  }
  // The sums so far for the seven samples that the next run shares with earlier ones.
  let a0 = 0;
  let a1 = 0;
  let a2 = 0;
  let a3 = 0;
  let a4 = 0;
  let a5 = 0;
  let a6 = 0;
  for (let i = start; i < start + gains.length; i++) {
    const gain = gains[i - start];
    const first = lines[i];
    const last = lines[i + 7];
    const runEnergy = energy + last * last;
    const runSum = sum + last;
    energy = runEnergy - first * first;
    sum = runSum - first;
    const flat = kept * runSum;
    if ((runEnergy - flat * runSum) * gain < least) {
      lines[i] = a0 + flat;
      a0 = a1 + flat;
      a1 = a2 + flat;
      a2 = a3 + flat;
      a3 = a4 + flat;
      a4 = a5 + flat;
      a5 = a6 + flat;
      a6 = flat;
      continue;
    }

    const s0 = first + last;
    const s1 = lines[i + 1] + lines[i + 6];
    const s2 = lines[i + 2] + lines[i + 5];
    const s3 = lines[i + 3] + lines[i + 4];
    const d0 = first - last;
    const d1 = lines[i + 1] - lines[i + 6];
    const d2 = lines[i + 2] - lines[i + 5];
    const d3 = lines[i + 3] - lines[i + 4];
    // Each is c × clamp(r − 0.5, 0, 1), without a branch, as no processor could foresee it.
    const c0 = C4 * (s0 + s1 + s2 + s3);
    const r0 = c0 * c0 * gain * BY_DIAGONAL[v];
    const shrunk = 0.5 * c0 * (1 + Math.abs(r0 - 0.5) - Math.abs(r0 - 1.5));
    const f0 = v ? shrunk : c0;
    const c1 = C1 * d0 + C3 * d1 + C5 * d2 + C7 * d3;
    const r1 = c1 * c1 * gain * BY_DIAGONAL[v + 1];
    const f1 = 0.5 * c1 * (1 + Math.abs(r1 - 0.5) - Math.abs(r1 - 1.5));
    const c2 = C2 * (s0 - s3) + C6 * (s1 - s2);
    const r2 = c2 * c2 * gain * BY_DIAGONAL[v + 2];
    const f2 = 0.5 * c2 * (1 + Math.abs(r2 - 0.5) - Math.abs(r2 - 1.5));
    const c3 = C3 * d0 - C7 * d1 - C1 * d2 - C5 * d3;
    const r3 = c3 * c3 * gain * BY_DIAGONAL[v + 3];
    const f3 = 0.5 * c3 * (1 + Math.abs(r3 - 0.5) - Math.abs(r3 - 1.5));
    const c4 = C4 * (s0 - s1 - s2 + s3);
    const r4 = c4 * c4 * gain * BY_DIAGONAL[v + 4];
    const f4 = 0.5 * c4 * (1 + Math.abs(r4 - 0.5) - Math.abs(r4 - 1.5));
    const c5 = C5 * d0 - C1 * d1 + C7 * d2 + C3 * d3;
    const r5 = c5 * c5 * gain * BY_DIAGONAL[v + 5];
    const f5 = 0.5 * c5 * (1 + Math.abs(r5 - 0.5) - Math.abs(r5 - 1.5));
    const c6 = C6 * (s0 - s3) - C2 * (s1 - s2);
    const r6 = c6 * c6 * gain * BY_DIAGONAL[v + 6];
    const f6 = 0.5 * c6 * (1 + Math.abs(r6 - 0.5) - Math.abs(r6 - 1.5));
    const c7 = C7 * d0 - C5 * d1 + C3 * d2 - C1 * d3;
    const r7 = c7 * c7 * gain * BY_DIAGONAL[v + 7];
    const f7 = 0.5 * c7 * (1 + Math.abs(r7 - 0.5) - Math.abs(r7 - 1.5));

    const outer = C4 * (f0 + f4);
    const inner = C4 * (f0 - f4);
    const wide = C2 * f2 + C6 * f6;
    const narrow = C6 * f2 - C2 * f6;
    const e0 = C1 * f1 + C3 * f3 + C5 * f5 + C7 * f7;
    const e1 = C3 * f1 - C7 * f3 - C1 * f5 - C5 * f7;
    const e2 = C5 * f1 - C1 * f3 + C7 * f5 + C3 * f7;
    const e3 = C7 * f1 - C5 * f3 + C3 * f5 - C1 * f7;
    lines[i] = a0 + (outer + wide + e0);
    a0 = a1 + (inner + narrow + e1);
    a1 = a2 + (inner - narrow + e2);
    a2 = a3 + (outer - wide + e3);
    a3 = a4 + (outer - wide - e3);
    a4 = a5 + (inner - narrow - e2);
    a5 = a6 + (inner + narrow - e1);
    a6 = outer + wide - e0;
  }
}
