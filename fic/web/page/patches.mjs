/** The small pictures of the panel: each stage by which a block is made. */

import { blockDetail } from "../src/decoder/base.mjs";
import { FULL_CONTRAST, LEVEL, MID_GRAY } from "../src/model/code.mjs";
import { COLOUR_AXES } from "../src/model/colour.mjs";
import { mirror } from "../src/model/numbers.mjs";
import { sampler } from "./rounds.mjs";

/** @import { Iteration } from "../src/decoder/attractor.mjs" */
/** @import { Block } from "../src/model/blocks.mjs" */
/** @import { Layout } from "../src/model/code.mjs" */
/** @import { Image, Rounds } from "./rounds.mjs" */
/** @import { Box } from "./stage.mjs" */
/**
 * @typedef {object} Patch
 * @property {number} plane whose colours it has
 * @property {number} width
 * @property {number} height
 * @property {Float32Array} samples row after row. NaN is nothing.
 */
/** @typedef {"domain" | "shrunk" | "turned" | "fitted" | "detail" | "range" | "original"} PatchName */

/** About how many times as long as thick the reference samples are drawn. */
const SLIMNESS = 6;

/**
 * Where a block's domain lies, in pixels of the block's plane. For an intra block, this is the block
 * with its reference samples.
 * @param {Block} block
 * @returns {Box | null}
 */
export function domainBox({ x, y, width, height, domain, domainX, domainY, isometry }) {
  if (domain === "none") return null;
  if (domain === "border") return { x: x - 1, y: y - 1, width: width + 1, height: height + 1 };
  if (domain === "copy") return { x: domainX, y: domainY, width, height };
  if (domain !== "shrunk") return { x, y, width, height };
  const [across, down] = isometry & 4 ? [height, width] : [width, height];
  return { x: domainX, y: domainY, width: 2 * across, height: 2 * down };
}

/**
 * The stages by which the next round will make a block, and the block as it is now.
 * @param {Rounds} rounds
 * @param {number} index of the block's plane
 * @param {Block} block
 * @returns {Partial<Record<PatchName, Patch>>}
 */
export function blockPatches(rounds, index, block) {
  const iteration = rounds.iterations[index];
  const { plane, base, pixels, shrunk } = iteration;
  const { layout } = plane;
  const { width, height } = block;
  const prediction = rounds.painters[index].predict(block, base);
  const fitted = patch(index, width, height, (x, y) => prediction[y * width + x]);
  const detail = blockDetail(plane, block.index);
  const zero = block.detail === "palette" ? 0 : MID_GRAY;
  const patches = {
    fitted,
    detail: patch(index, width, height, (x, y) => zero + detail[y * width + x]),
    range: cut(layout, pixels, block),
  };
  const box = domainBox(block);
  if (!box) return patches;
  if (block.domain !== "shrunk")
    return { ...patches, domain: sameSizeDomain(rounds, iteration, block, box) };

  const unturned = { ...block, width: box.width / 2, height: box.height / 2, isometry: 0 };
  const turned = turnedDomain(iteration, block);
  const mean = shrunk.mean(block);
  turned.samples.forEach((sample, at) => {
    fitted.samples[at] += (block.contrast / FULL_CONTRAST) * (sample - mean);
  });
  const domain = cut(layout, pixels, box, true);
  return { ...patches, domain, shrunk: turnedDomain(iteration, unturned), turned };
}

/**
 * A shrunk domain, in the shape of its block.
 * @param {Iteration} iteration
 * @param {Block} block
 */
export function turnedDomain({ plane, shrunk }, block) {
  const { origin, across, down } = shrunk.walk(block);
  const { width, height } = block;
  return patch(
    plane.layout.index,
    width,
    height,
    (x, y) => shrunk.samples[origin + x * across + y * down],
  );
}

/**
 * A domain that is not shrunk.
 * @param {Rounds} rounds
 * @param {Iteration} iteration of the block's plane
 * @param {Block} block
 * @param {Box} box
 */
function sameSizeDomain(rounds, { plane: { layout }, base }, { domain }, box) {
  if (domain === "copy") return cut(layout, base, box);
  if (domain === "border") return thickened(cut(layout, base, box));
  const { plane, pixels } = rounds.iterations[domain === "luma" ? 0 : 1];
  return cut(plane.layout, pixels, scaled(box, layout.reduction / plane.layout.reduction), true);
}

/**
 * The first row and column of a patch, drawn thickly enough to be seen, and nothing within them.
 * @param {Patch} whole
 */
function thickened({ plane, width, height, samples }) {
  const more = Math.floor(Math.max(width, height) / SLIMNESS);
  return patch(plane, width + more, height + more, (column, row) => {
    const [x, y] = [Math.max(column - more, 0), Math.max(row - more, 0)];
    return x && y ? NaN : samples[y * width + x];
  });
}

/**
 * What the encoder was aiming at.
 * @param {Image} original
 * @param {Layout} layout
 * @param {Block} block
 */
export function originalPatch(original, layout, block) {
  const sample = sampler(original, layout);
  return patch(layout.index, block.width, block.height, (x, y) => sample(block.x + x, block.y + y));
}

/** @type {(box: Box, by: number) => Box} */
export const scaled = ({ x, y, width, height }, by) => ({
  x: x * by,
  y: y * by,
  width: width * by,
  height: height * by,
});

/**
 * @param {Layout} layout
 * @param {Float32Array} pixels
 * @param {Box} box
 * @param {boolean} mirrored whether the plane is mirrored past its edges, as for shrunk domains
 */
function cut({ index, width, height, stride, rows }, pixels, box, mirrored = false) {
  return patch(index, box.width, box.height, (column, row) => {
    const x = mirrored ? mirror(box.x + column, width + (width & 1)) : box.x + column;
    const y = mirrored ? mirror(box.y + row, height + (height & 1)) : box.y + row;
    return x >= 0 && y >= 0 && x < stride && y < rows ? pixels[y * stride + x] : NaN;
  });
}

/**
 * @param {number} plane
 * @param {number} width
 * @param {number} height
 * @param {(x: number, y: number) => number} sample
 * @returns {Patch}
 */
function patch(plane, width, height, sample) {
  const samples = Float32Array.from({ length: width * height }, (_, at) =>
    sample(at % width, Math.floor(at / width)),
  );
  return { plane, width, height, samples };
}

/**
 * A patch as RGBA: its plane's share of the colour, with the other planes at mid-gray.
 * @param {Patch} patch
 */
export function patchPixels({ plane, samples }) {
  return Uint8ClampedArray.from({ length: 4 * samples.length }, (_, at) => {
    const sample = samples[at >> 2];
    if (at % 4 === 3) return Number.isNaN(sample) ? 0 : 255;
    return (MID_GRAY + COLOUR_AXES[plane][at % 4] * (sample - MID_GRAY)) / LEVEL;
  });
}
