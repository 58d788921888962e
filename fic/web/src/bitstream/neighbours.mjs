/** What the blocks around a node of the tree say about it. That picks its contexts. */

import { ALL_SIDES, CLASS, MID_GRAY, WHITE } from "../model/code.mjs";
import { bits, clamp, grade } from "../model/numbers.mjs";

/** @import { PlaneReader } from "./stream.mjs" */
/** @import { Settings } from "../model/code.mjs" */
/** @import { BlockTable, Fields } from "../model/blocks.mjs" */

/** Room for the blocks that touch a node. */
const [ABOVE, LEFT] = [new Int32Array(8), new Int32Array(8)];

/**
 * The spacing of a block's brightness, in samples. It halves as the block's area grows fourfold.
 * @type {(settings: Settings, w: number, h: number) => number}
 */
export function brightnessStep({ steps }, w, h) {
  const area = bits(w) + bits(h) - 4;
  return Math.max((steps.brightness * (area & 1 ? 181 : 256)) >> (11 + (area >> 1)), 1);
}

/**
 * A rectangle of the tree, and its surroundings. The capitals are numbers of blocks: A and L above
 * it and to its left, FA and FL at the far ends of those edges, and Y and U collocated in planes 0
 * and 1.
 */
export class TreeNode {
  /**
   * @param {Pick<PlaneReader, "blocks" | "luma" | "other" | "layout" | "settings">} reader
   * @param {number} x
   * @param {number} y
   * @param {number} w
   * @param {number} h
   */
  constructor({ blocks, luma, other, layout, settings }, x, y, w, h) {
    this.x = x;
    this.y = y;
    this.w = w;
    this.h = h;
    this.cw = bits(w) - 2;
    this.ch = bits(h) - 2;
    this.area = this.cw + this.ch;
    this.shape = 6 * this.ch + this.cw;
    this.step = brightnessStep(settings, w, h);

    blocks.touching(x, y, w, h, ABOVE, LEFT);
    this.A = ABOVE[0];
    this.L = LEFT[0];
    this.FA = ABOVE[7];
    this.FL = LEFT[7];
    const cx = Math.min(x + (w >> 1), layout.width - 1);
    const cy = Math.min(y + (h >> 1), layout.height - 1);
    this.Y = luma.indexAt(layout.reduction * cx, layout.reduction * cy);
    this.U = other.indexAt(cx, cy);

    this.busy = 0;
    this.spread = 11;
    this.guess = MID_GRAY;
    this.slope = 5;
    if (x || y) this.survey(blocks);
  }

  /**
   * Sum up the eight blocks along the edges.
   * @param {BlockTable} blocks
   */
  survey(blocks) {
    const { brightness, activity } = blocks.fields;
    const { x, y, w, h, step } = this;
    let upper = 0;
    let lower = 0;
    let activities = 0;
    let highest = 0;
    let lowest = WHITE;
    for (let k = 1; k < 8; k += 2) {
      const above = ABOVE[k];
      const left = LEFT[k];
      upper += brightness[above];
      lower += brightness[left];
      activities += activity[above] + activity[left];
      highest = Math.max(highest, brightness[above], brightness[left]);
      lowest = Math.min(lowest, brightness[above], brightness[left]);
    }
    const corner = blocks.indexAt(Math.max(x - 1, 0), Math.max(y - 1, 0));
    const rise = (upper + lower - 8 * brightness[corner]) >> 3;
    this.busy = Math.min(grade(activities >> 4), 11);
    this.spread = Math.min(grade(((2 * (highest - lowest)) / step) | 0), 11);
    this.guess = (((upper * w + lower * h) / (4 * (w + h))) | 0) + (rise >> 2);
    this.slope = signedBits(((2 * rise) / step) | 0);
  }
}

/** @type {(value: number) => number} */
export const signedBits = (value) =>
  value > 0 ? 5 + Math.min(bits(value), 5) : 5 - Math.min(bits(Math.abs(value)), 5);

/** @type {(theirs: number, ours: number) => number} How one side compares with another, 0 to 4. */
export const side = (theirs, ours) => clamp(bits(theirs) - bits(ours), -2, 2) + 2;

/** @type {(fields: Fields, a: number, b: number, node: TreeNode) => number} */
export const fit = ({ w, h }, a, b, node) =>
  w[a] ? 5 * side(w[a], node.w) + side(h[b], node.h) : 12;

/** @type {(fields: Fields, block: number) => number} */
export const quarters = ({ contrast }, block) => Math.abs(contrast[block]) >> 5;

/** @type {(fields: Fields, block: number) => number} */
export const strength = (fields, block) => Math.min((quarters(fields, block) + 1) >> 1, 2);

/**
 * 0 to 15 for a group of four directions, 16 for all sides, and 17 if it is no intra block.
 * @type {(fields: Fields, block: number) => number}
 */
export function intraMode(fields, block) {
  if (fields.class[block] !== CLASS.intra) return 17;
  const direction = fields.direction[block];
  return direction === ALL_SIDES ? 16 : ((direction + 2) >> 2) & 15;
}
