/** A plane's range blocks. */

import { CLASS, KINDS, MARGIN } from "./code.mjs";
import { bits, clamp } from "./numbers.mjs";

/** @import { Kind, Layout } from "./code.mjs" */

/**
 * @typedef {object} Block A range block. Places and sizes are in pixels of its plane, and may lie
 *   past the edges. A number that does not apply is 0.
 * @property {number} index in file order
 * @property {number} x
 * @property {number} y
 * @property {number} width
 * @property {number} height
 * @property {Exclude<Kind, "palette">} domain
 * @property {number} domainX `shrunk` and `copy`: the domain's top left corner
 * @property {number} domainY
 * @property {number} isometry `shrunk`
 * @property {number} direction of intra prediction: from below left (0) by the corner (32), or ALL_SIDES
 * @property {number} contrast in 128ths
 * @property {number | null} brightness in samples. Null in a predicted plane.
 * @property {"none" | "coefficients" | "palette"} detail what its levels are. A
 *   palette's indices make the whole block, and coefficients are added.
 * @property {number} count of the levels that are not 0, or of the palette's shades that it uses
 */

/** The fields of some blocks, as docs/format.md names them. `class` stands for `domain`. */
export class Fields {
  /** @param {number} length */
  constructor(length) {
    this.x = new Int32Array(length);
    this.y = new Int32Array(length);
    this.w = new Uint8Array(length);
    this.h = new Uint8Array(length);
    this.class = new Uint8Array(length);
    this.contrast = new Int16Array(length);
    this.isometry = new Uint8Array(length);
    this.dx = new Int16Array(length);
    this.dy = new Int16Array(length);
    this.direction = new Uint8Array(length);
    this.transform = new Uint8Array(length);
    this.scale = new Int8Array(length);
    this.brightness = new Int16Array(length);
    this.activity = new Int16Array(length);
    this.background = new Int16Array(length);
    this.sharp = new Uint8Array(length);
    this.count = new Int16Array(length);
    /** What the block takes in the file, with the splits that lead to it from the last. */
    this.bits = new Float32Array(length);
  }
}

/** A plane's blocks, numbered in file order. Millions fit, as each field is a typed array. */
export class BlockTable {
  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    this.length = 0;
    this.cellBits = bits(layout.cell) - 1;
    /** The number of the block that covers each cell. */
    this.owners = new Int32Array((layout.stride * layout.rows) / layout.cell ** 2);
    /** The number of the blank block, whose fields stay 0. There is room for all before it. */
    this.blank = 0;
    this.fields = new Fields(1);
  }

  /**
   * Make room for the blocks of one more tile, which may replace `fields`. The table grows with
   * what a file holds, so a damaged file gets no memory for the size that it claims.
   */
  reserveTile() {
    const needed = this.length + (this.layout.tile / this.layout.cell) ** 2;
    if (needed > this.blank) this.resize(Math.min(2 * needed, this.owners.length));
  }

  /**
   * Add a block whose other fields are 0, and return its number.
   * @param {{x: number, y: number, w: number, h: number}} node
   */
  add({ x, y, w, h }) {
    const { fields, owners, cellBits } = this;
    const index = this.length++;
    fields.x[index] = x;
    fields.y[index] = y;
    fields.w[index] = w;
    fields.h[index] = h;
    for (let row = y; row < y + h; row += 1 << cellBits) {
      const first = this.cellAt(x, row);
      for (let i = 0; i < w >> cellBits; i++) owners[first + i] = index;
    }
    return index;
  }

  /** @param {number} room for so many blocks */
  resize(room) {
    this.blank = room;
    const fields = new Fields(this.blank + 1);
    for (const [name, field] of Object.entries(fields)) {
      field.set(Reflect.get(this.fields, name).subarray(0, this.length));
    }
    this.fields = fields;
  }

  /**
   * @param {number} index
   * @returns {Block}
   */
  at(index) {
    const { fields, layout } = this;
    const x = fields.x[index];
    const y = fields.y[index];
    const w = fields.w[index];
    const h = fields.h[index];
    const kind = fields.class[index];
    const name = KINDS[kind];
    const isometry = fields.isometry[index];
    let domainX = 0;
    let domainY = 0;
    if (kind === CLASS.shrunk) {
      const left = ((2 * x + w - 2 * (isometry & 4 ? h : w)) >> 2) + fields.dx[index];
      const top = ((2 * y + h - 2 * (isometry & 4 ? w : h)) >> 2) + fields.dy[index];
      domainX = 2 * clamp(left, -MARGIN, (layout.width + 1) >> 1);
      domainY = 2 * clamp(top, -MARGIN, (layout.height + 1) >> 1);
    } else if (kind === CLASS.copy) {
      domainX = clamp(x + fields.dx[index], 0, layout.stride - w);
      domainY = clamp(y + fields.dy[index], 0, layout.rows - h);
    }
    const count = fields.count[index];
    return {
      index,
      x,
      y,
      width: w,
      height: h,
      domain: name === "palette" ? "none" : name,
      domainX,
      domainY,
      isometry,
      direction: fields.direction[index],
      contrast: fields.contrast[index],
      brightness: layout.predicted ? null : fields.brightness[index],
      detail: kind === CLASS.palette ? "palette" : count ? "coefficients" : "none",
      count,
    };
  }

  /** @type {(index: number) => Kind} */
  kindAt(index) {
    return KINDS[this.fields.class[index]];
  }

  /**
   * The numbers of the blocks of one kind.
   * @param {Kind} name
   */
  having(name) {
    const kind = KINDS.indexOf(name);
    const numbers = [];
    for (let index = 0; index < this.length; index++) {
      if (this.fields.class[index] === kind) numbers.push(index);
    }
    return numbers;
  }

  /**
   * The number of the block that covers a pixel, or the nearest pixel left of it or above it.
   * @param {number} x
   * @param {number} y
   */
  indexAt(x, y) {
    const { width, height } = this.layout;
    return this.owners[this.cellAt(Math.min(x, width - 1), Math.min(y, height - 1))];
  }

  /**
   * Set `above` and `left` to the blocks that touch a rectangle at each eighth of those edges.
   * @type {(x: number, y: number, w: number, h: number, above: Int32Array, left: Int32Array) => void}
   */
  touching(x, y, w, h, above, left) {
    for (let k = 0; k < 8; k++) {
      const upper = y ? this.indexAt(x + ((k * w) >> 3), y - 1) : this.blank;
      left[k] = x ? this.indexAt(x - 1, y + ((k * h) >> 3)) : upper;
      above[k] = y ? upper : left[k];
    }
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  cellAt(x, y) {
    const { cellBits } = this;
    return (y >> cellBits) * (this.layout.stride >> cellBits) + (x >> cellBits);
  }
}
