/** Draw a part of a picture at any scale: the plain picture enlarged, plus the maps' finer detail. */

import { FULL_CONTRAST } from "../model/code.mjs";
import { mixPlanes } from "../model/colour.mjs";
import { clamp } from "../model/numbers.mjs";
import { agreement } from "./agreement.mjs";
import { addAttractor, byBlock } from "./deep_zoom.mjs";
import { addInterpolated, gridOf } from "./interpolation.mjs";

/** @import { Plane } from "../model/code.mjs" */
/** @import { Iteration } from "./attractor.mjs" */
/** @import { Grid, Region } from "./interpolation.mjs" */
/** @typedef {ReturnType<typeof mixPlanes>} Pixels */
/** @typedef {{planes: Float32Array[], picture: Pixels}} Smoothed The plain decode, without alpha. */

/** The corrections of `agreement` are smooth, so this depth serves for any greater one too. */
const AGREEMENT_DEPTH = 3;
/** Pixels around a region that take part in its agreement, since the corrections spread. */
const AGREEMENT_MARGIN = 5;

export class Magnifier {
  /**
   * @param {Iteration[]} iterations of all planes, finished
   * @param {Smoothed | null} smoothed or null to show the attractor as it is
   */
  constructor(iterations, smoothed) {
    this.iterations = iterations;
    this.smoothed = smoothed;
    this.insides = iterations.map(({ plane }) => insideMaps(plane));
  }

  /**
   * @param {Region} region of the picture, whose sides come to whole pixels at that scale
   * @param {number} depth The scale is 2 to this power.
   */
  draw(region, depth) {
    const picture = this.#drawPlanes(region, depth);
    if (this.smoothed) this.#makeAgree(picture, region, depth, this.smoothed.picture);
    return picture;
  }

  /**
   * Change a region's picture, so that its means are the pixels of the plain decode.
   * @type {(picture: Pixels, region: Region, depth: number, plain: Pixels) => void}
   */
  #makeAgree({ channels, pixels }, region, depth, plain) {
    const around = withMargin(region, plain);
    const coarseDepth = Math.min(depth, AGREEMENT_DEPTH);
    const coarse = this.#drawPlanes(around, coarseDepth);
    const within = { ...region, x: region.x - around.x, y: region.y - around.y };
    const grid = gridOf(within, depth, 2 ** -coarseDepth);
    const whole = { x: 0, y: 0, width: coarse.width, height: coarse.height };
    for (let channel = 0; channel < channels; channel++) {
      const [fine, wanted] = [cropped(coarse, whole, channel), cropped(plain, around, channel)];
      const nudges = agreement(fine, wanted, around, coarseDepth);
      grid.out.fill(0);
      addInterpolated(nudges, { ...whole, stride: whole.width }, 1, grid);
      for (let at = 0; at < grid.out.length; at++) pixels[at * channels + channel] += grid.out[at];
    }
  }

  /** @type {(region: Region, depth: number) => Pixels} */
  #drawPlanes(region, depth) {
    const [width, height] = [region.width, region.height].map((side) => side * 2 ** depth);
    /** @type {Float32Array[]} */
    const details = [];
    const readers = this.iterations.map((iteration, index) => {
      const { layout } = iteration.plane;
      const fine = gridOf(region, depth, layout.reduction);
      addAttractor(iteration, depth, 1, fine);
      addDetailFrom(details, iteration, fine);
      details.push(this.#detail(index, fine));
      if (this.smoothed) {
        fine.out.set(details[index]);
        addInterpolated(this.smoothed.planes[index], layout, 1, fine);
      }
      return (/** @type {number} */ y) => fine.out.subarray(y * width);
    });
    return mixPlanes({ width, height }, readers, null);
  }

  /**
   * What the maps have drawn on a grid that enlarging the plane would not give. At a block's edge
   * that is mostly the seam itself, so there it fades out.
   * @type {(index: number, fine: Grid) => Float32Array}
   */
  #detail(index, fine) {
    const { plane, pixels } = this.iterations[index];
    const [detail, inside] = [fine.out.slice(), new Float32Array(fine.out.length)];
    addInterpolated(pixels, plane.layout, -1, { ...fine, out: detail });
    addInterpolated(this.insides[index], plane.layout, 1, { ...fine, out: inside });
    for (let at = 0; at < detail.length; at++) detail[at] *= clamp(inside[at], 0, 1);
    return detail;
  }
}

/** @type {(region: Region, picture: Pixels) => Region} Whole pixels, within the picture. */
function withMargin(region, { width, height }) {
  const [x, y] = [region.x, region.y].map((start) =>
    Math.max(Math.floor(start) - AGREEMENT_MARGIN, 0),
  );
  const right = Math.min(Math.ceil(region.x + region.width) + AGREEMENT_MARGIN, width);
  const bottom = Math.min(Math.ceil(region.y + region.height) + AGREEMENT_MARGIN, height);
  return { x, y, width: right - x, height: bottom - y };
}

/** @type {(picture: Pixels, region: Region, channel: number) => Float32Array} */
function cropped({ width: stride, channels, pixels }, { x, y, width, height }, channel) {
  const levels = new Float32Array(width * height);
  for (let j = 0; j < height; j++) {
    const row = ((y + j) * stride + x) * channels + channel;
    for (let i = 0; i < width; i++) levels[j * width + i] = pixels[row + i * channels];
  }
  return levels;
}

/**
 * Add what the blocks whose domains lie in earlier planes take from those planes' finer detail.
 * @type {(details: Float32Array[], iteration: Iteration, fine: Grid) => void}
 */
function addDetailFrom(details, iteration, fine) {
  for (const [{ domain, contrast }, { xs, ys, out, origin, down }] of byBlock(iteration, fine)) {
    if (domain !== "luma" && domain !== "chroma") continue;
    const detail = details[domain === "luma" ? 0 : 1];
    for (let row = origin; row < origin + ys.length * down; row += down) {
      for (let at = row; at < row + xs.length; at++)
        out[at] += (contrast / FULL_CONTRAST) * detail[at];
    }
  }
}

/**
 * 1 inside the edge pixels of each block whose map draws finer pixels, and else 0.
 * @param {Plane} plane
 */
function insideMaps({ layout: { stride, rows }, blocks }) {
  const inside = new Float32Array(stride * rows);
  for (const kind of /** @type {const} */ (["shrunk", "luma", "chroma"])) {
    for (const index of blocks.having(kind)) {
      const { x, y, width, height } = blocks.at(index);
      for (let row = y + 1; row < y + height - 1; row++) {
        inside.fill(1, row * stride + x + 1, row * stride + x + width - 1);
      }
    }
  }
  return inside;
}
