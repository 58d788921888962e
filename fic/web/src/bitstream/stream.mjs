/** The syntax of a plane: its trees, and the order of each block's fields. */

import { BlockTable } from "../model/blocks.mjs";
import { CLASS, HYBRID, LARGEST_SIDE, MID_GRAY, planeLayout, WHITE } from "../model/code.mjs";
import { clamp, grade } from "../model/numbers.mjs";
import { ROW } from "./contexts.mjs";
import { PADDED, readLevels, readTransform, usualScale } from "./detail.mjs";
import { readIndices } from "./indices.mjs";
import { readMap } from "./maps.mjs";
import { fit, quarters, side, strength, TreeNode } from "./neighbours.mjs";

/** @import { SymbolReader } from "./coder.mjs" */
/** @import { Header, Plane, Settings } from "../model/code.mjs" */

/** Reads the blocks of one plane. Its methods set the fields of the block numbered `at`. */
export class PlaneReader {
  /**
   * @param {SymbolReader} symbols
   * @param {Header} header
   * @param {Settings} settings
   * @param {Plane[]} earlier the planes before this one
   */
  constructor(symbols, header, settings, earlier) {
    const layout = planeLayout(header, earlier.length);
    const blank = new BlockTable(planeLayout({ ...header, width: 1, height: 1 }, 0));
    this.symbols = symbols;
    /** Where the next block begins in the stream, in bits. */
    this.blockStart = symbols.bitsRead;
    this.version = header.version;
    this.mode = header.mode;
    this.layout = layout;
    this.settings = settings;
    this.chroma = layout.index ? 1 : 0;
    this.kind = 2 * header.mode.index + this.chroma;
    this.blocks = new BlockTable(layout);
    this.fields = this.blocks.fields;
    /** The tables that hold `Y` and `U`. One to which nothing was added is blank all over. */
    this.luma = earlier[0]?.blocks ?? blank;
    this.other = earlier[1]?.blocks ?? blank;
    /** The later of the two that is not blank. */
    this.collocated = layout.index > 1 ? this.other : this.luma;
    this.levels = new Int16Array(header.mode.detail ? layout.stride * layout.rows : 0);
    this.padded = new Int16Array(PADDED * (LARGEST_SIDE + 2));
    this.byRow = new Int32Array(LARGEST_SIDE);
    this.byColumn = new Int32Array(LARGEST_SIDE);
  }

  /** @returns {Plane} */
  read() {
    const { layout, settings, blocks, levels } = this;
    const { width, height, tile } = layout;
    for (let y = 0; y < height; y += tile) {
      for (let x = 0; x < width; x += tile) {
        blocks.reserveTile();
        this.fields = blocks.fields;
        this.readTree(x, y, tile, tile);
      }
    }
    blocks.resize(blocks.length);
    return { layout, settings, blocks, levels };
  }

  /** @type {(x: number, y: number, w: number, h: number) => void} */
  readTree(x, y, w, h) {
    if (x >= this.layout.width || y >= this.layout.height) return;
    const node = new TreeNode(this, x, y, w, h);
    const split = this.readSplit(node);
    if (split === "width") {
      this.readTree(x, y, w >> 1, h);
      this.readTree(x + (w >> 1), y, w >> 1, h);
    } else if (split === "height") {
      this.readTree(x, y, w, h >> 1);
      this.readTree(x, y + (h >> 1), w, h >> 1);
    } else {
      this.readBlock(node, this.blocks.add(node));
    }
  }

  /**
   * @param {TreeNode} node
   * @returns {"width" | "height" | null} the side that is halved
   */
  readSplit(node) {
    const { symbols, fields, layout } = this;
    const { w, h, area, Y, U } = node;
    const byWidth = w > layout.cell && h <= 2 * w;
    const byHeight = h > layout.cell && w <= 2 * h;
    if (!byWidth && !byHeight) return null;
    const collocated = layout.index === 2 ? U : Y;
    const edges =
      4 * Math.min(side(fields.w[node.FA], w), 3) + Math.min(side(fields.h[node.FL], h), 3);
    const rows = [
      ROW.splitShape + node.shape,
      ROW.splitFit + fit(fields, node.A, node.L, node),
      ROW.splitKind + 11 * this.kind + area,
      ROW.splitSpread + 3 * node.spread + (area >> 2),
      ROW.splitCollocated +
        25 * layout.index +
        fit(this.collocated.fields, collocated, collocated, node),
      ROW.splitActivity + 11 * node.busy + area,
      ROW.splitEdges + 16 * (area >> 2) + edges,
    ];
    if (!symbols.flag(rows, 0)) return null;
    return (byWidth && byHeight ? symbols.flag(rows, 1) : byHeight) ? "height" : "width";
  }

  /** @type {(node: TreeNode, at: number) => void} */
  readBlock(node, at) {
    const { symbols, fields, layout } = this;
    const rows = this.blockRows(node);
    let detailed = 0;
    if (this.settings.palette.length && symbols.flag(rows, 4)) {
      readIndices(this, node, at);
    } else {
      if (symbols.flag(rows, 0)) readMap(this, node, at, rows);
      const kind = fields.class[at];
      if (this.mode.detail) detailed = symbols.flag(rows, kind < 2 ? 2 + kind : 8 + kind);
      if (detailed && layout.predicted) readTransform(this, node, at);
      if (detailed) readLevels(this, node, at);
    }
    if (layout.predicted) this.inherit(node, at, detailed);
    else this.readBrightness(node, at);
    const { bitsRead } = symbols;
    fields.bits[at] = bitsRead - this.blockStart;
    this.blockStart = bitsRead;
  }

  /** @param {TreeNode} node */
  blockRows({ area, spread, busy, A, L, Y, U }) {
    const { fields, mode } = this;
    const plane = this.layout.index;
    const luma = this.luma.fields;
    return [
      ROW.mapKind + 11 * this.kind + area,
      ROW.mapNeighbours + 9 * mode.index + 3 * strength(fields, A) + strength(fields, L),
      ROW.mapSpread + 3 * spread + (area >> 2),
      ROW.mapActivity + busy,
      ROW.mapClasses + (mode === HYBRID ? 49 : 0) + 7 * fields.class[A] + fields.class[L],
      ROW.mapCollocated + 49 * plane + 7 * luma.class[Y] + this.other.fields.class[U],
      ROW.mapCollocatedActivity +
        36 * plane +
        3 * Math.min(grade(luma.activity[Y]), 11) +
        (area >> 2),
    ];
  }

  /**
   * Fill in the fields that a predicted block takes from its neighbours.
   * @type {(node: TreeNode, at: number, detailed: number) => void}
   */
  inherit(node, at, detailed) {
    const { background, scale, sharp, direction } = this.fields;
    const kind = this.fields.class[at];
    const S = direction[at] > 32 ? node.A : node.L;
    if (kind !== CLASS.palette) background[at] = background[S];
    if (detailed) return;
    scale[at] = usualScale(this, node);
    if (kind === CLASS.palette || kind === CLASS.copy) sharp[at] = 1;
    else sharp[at] = kind >= CLASS.luma ? this.luma.fields.sharp[node.Y] : sharp[S];
  }

  /** @type {(node: TreeNode, at: number) => void} */
  readBrightness({ area, step, guess, spread, slope }, at) {
    const { fields } = this;
    const busy = Math.min(grade(fields.activity[at]) >> 1, 5);
    const change = this.symbols.signed([
      ROW.brightnessKind + 11 * this.kind + area,
      ROW.brightnessSpread + spread,
      ROW.brightnessBlock + 6 * Math.min(quarters(fields, at), 4) + busy,
      ROW.brightnessSlope + slope,
    ]);
    const deadZone = this.version > 1 && this.chroma ? step : 0;
    fields.brightness[at] = heldBrightness(guess + step * change, deadZone);
  }
}

/**
 * What a coded brightness stands for. In chroma, a dead zone around mid-gray keeps gray things gray.
 * @param {number} brightness
 * @param {number} deadZone its width, or 0
 */
export function heldBrightness(brightness, deadZone) {
  const tint = 2 * (brightness - MID_GRAY);
  return -deadZone < tint && tint <= deadZone ? MID_GRAY : clamp(brightness, 0, WHITE);
}
