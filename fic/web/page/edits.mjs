/** Changing the maps of a pure code, within what a file can hold, and taking changes back. */

import { gainUnit, TOP_GAIN, TOP_OFFSET } from "../src/bitstream/maps.mjs";
import { brightnessStep, TreeNode } from "../src/bitstream/neighbours.mjs";
import { heldBrightness } from "../src/bitstream/stream.mjs";
import { CLASS, QUARTER, TOP_QUARTERS, WHITE } from "../src/model/code.mjs";
import { clamp } from "../src/model/numbers.mjs";
import { domainBox } from "./patches.mjs";

/** @import { BlockTable } from "../src/model/blocks.mjs" */
/** @import { Plane } from "../src/model/code.mjs" */
/** @typedef {Pick<Plane, "blocks" | "settings">} Editable */
/** @typedef {{min: number, max: number, step: number}} Scale The values from `min`, in steps. */
/** @typedef {[field: Uint8Array | Int16Array, index: number, value: number]} OldValue */

const TOP_CONTRAST = TOP_QUARTERS * QUARTER;

/** Changes the planes' tables in place. Contrasts are in 128ths, and brightnesses in samples. */
export class Edits {
  /** @type {OldValue[][]} What each edit has overwritten. */
  #history = [];
  /** Whether a change belongs to the last edit, as those of one drag do. */
  #isOpen = false;
  #planes;
  /** Each block's class in the file, which it gets back when its contrast returns from 0. */
  #classes;

  /** @param {Editable[]} planes */
  constructor(planes) {
    this.#planes = planes;
    this.#classes = planes.map(({ blocks }) => blocks.fields.class.slice());
  }

  /** How many edits can be undone. */
  get count() {
    return this.#history.length;
  }

  /** End an edit. The next change begins another. */
  finish() {
    this.#isOpen = false;
  }

  undo() {
    this.finish();
    for (const [field, index, value] of this.#history.pop()?.reverse() ?? []) field[index] = value;
  }

  /** @type {(plane: number, index: number) => Scale} */
  contrasts(plane, index) {
    const isShrunk = this.#classes[plane][index] < CLASS.luma;
    const step = isShrunk
      ? QUARTER
      : gainUnit(this.#step(plane, index), this.#planes[plane].settings);
    const max = isShrunk ? TOP_CONTRAST : TOP_GAIN - (TOP_GAIN % step);
    return { min: -max, max, step };
  }

  /** @type {(plane: number, index: number) => Scale} */
  brightnesses(plane, index) {
    const step = this.#step(plane, index);
    const min = this.#planes[plane].blocks.fields.brightness[index] % step;
    return { min, max: WHITE - ((WHITE - min) % step), step };
  }

  /**
   * A contrast of 0 takes a block's map away. Any other gives it one, if it has none.
   * @type {(plane: number, index: number, contrast: number) => void}
   */
  setContrast(plane, index, contrast) {
    const { blocks } = this.#planes[plane];
    const inFile = this.#classes[plane][index];
    const held = nearest(contrast, this.contrasts(plane, index));
    this.#set(blocks.fields.contrast, index, held);
    this.#set(blocks.fields.class, index, held ? inFile || CLASS.shrunk : CLASS.none);
    if (inFile === CLASS.none) this.#keepInside(plane, index);
  }

  /** @type {(plane: number, index: number, brightness: number) => void} */
  setBrightness(plane, index, brightness) {
    const held = nearest(brightness, this.brightnesses(plane, index));
    this.#set(this.#planes[plane].blocks.fields.brightness, index, held);
  }

  /** @type {(plane: number, index: number, isometry: number) => void} */
  setIsometry(plane, index, isometry) {
    const { fields } = this.#planes[plane].blocks;
    if (fields.class[index] !== CLASS.shrunk) return;
    const turnsDomain =
      (fields.isometry[index] ^ isometry) & 4 && fields.w[index] !== fields.h[index];
    this.#set(fields.isometry, index, isometry);
    if (turnsDomain) this.#keepInside(plane, index);
  }

  /**
   * Move a shrunk domain's corner to the nearest even pixel that keeps the domain in the plane.
   * @type {(plane: number, index: number, x: number, y: number) => void}
   */
  moveDomain(plane, index, x, y) {
    const { blocks } = this.#planes[plane];
    const block = blocks.at(index);
    const domain = domainBox(block);
    if (block.domain !== "shrunk" || !domain) return;
    /** @type {(wanted: number, room: number, middle: number) => number} In shrunk pixels. */
    const offset = (wanted, room, middle) => {
      const corner = clamp(Math.round(wanted / 2), 0, Math.max(room >> 1, 0));
      return clamp(corner - (middle >> 2), -TOP_OFFSET, TOP_OFFSET);
    };
    const { width, height } = blocks.layout;
    const dx = offset(x, width - domain.width, 2 * block.x + block.width - domain.width);
    const dy = offset(y, height - domain.height, 2 * block.y + block.height - domain.height);
    this.#set(blocks.fields.dx, index, dx);
    this.#set(blocks.fields.dy, index, dy);
  }

  /** Strengthen every shrunk map by a quarter, as far as a file allows. */
  raiseContrasts() {
    for (const { blocks } of this.#planes) {
      const { contrast } = blocks.fields;
      for (const index of blocks.having("shrunk")) {
        const raised = contrast[index] + Math.sign(contrast[index]) * QUARTER;
        this.#set(contrast, index, clamp(raised, -TOP_CONTRAST, TOP_CONTRAST));
      }
    }
  }

  /** @type {(plane: number, index: number) => void} */
  #keepInside(plane, index) {
    const { domainX, domainY } = this.#planes[plane].blocks.at(index);
    this.moveDomain(plane, index, domainX, domainY);
  }

  /** @type {(plane: number, index: number) => number} */
  #step(plane, index) {
    const { blocks, settings } = this.#planes[plane];
    return brightnessStep(settings, blocks.fields.w[index], blocks.fields.h[index]);
  }

  /** @type {(...change: OldValue) => void} */
  #set(field, index, value) {
    if (field[index] === value) return;
    if (!this.#isOpen) this.#history.push([]);
    this.#isOpen = true;
    this.#history[this.count - 1].push([field, index, field[index]]);
    field[index] = value;
  }
}

/** @type {(value: number, scale: Scale) => number} */
const nearest = (value, { min, max, step }) =>
  min + step * Math.round((clamp(value, min, max) - min) / step);

/**
 * Round a plane's brightnesses in place, as `fic build` will. A file holds each as whole steps from
 * a guess that its neighbours give. So after one has changed, later ones move by up to half a step.
 * @param {Plane} plane
 */
export function roundBrightnesses({ layout, settings, blocks }) {
  const { x, y, w, h, brightness } = blocks.fields;
  const surroundings = { layout, settings, blocks, luma: blocks, other: blocks };
  for (let at = 0; at < blocks.length; at++) {
    const { guess, step } = new TreeNode(surroundings, x[at], y[at], w[at], h[at]);
    const steps = (brightness[at] - guess) / step;
    // Black and white may lie between two steps. The outer one is clamped to them.
    const rounding =
      brightness[at] === 0 ? Math.floor : brightness[at] === WHITE ? Math.ceil : Math.round;
    brightness[at] = heldBrightness(guess + step * rounding(steps), layout.index ? step : 0);
  }
}
