/** The squares of a deep zoom. They are fetched one by one, so the reader never waits for more. */

import { bitmapOf } from "./bitmaps.mjs";
import { coalesced } from "./client.mjs";
import { setBusy } from "./dom.mjs";

/** @import { Drawable } from "./bitmaps.mjs" */
/** @import { Box } from "./stage.mjs" */
/** @typedef {{key: string, box: Box, depth: number}} Tile At a scale of 2 ** `depth`. */
/** @typedef {(box: Box, depth: number) => Promise<Drawable | null>} Source Null, if the picture has gone. */

/** In a tile's own pixels. */
const SIDE = 256;
/** A view is first drawn so many halvings coarser, which takes a tile or two. */
const PREVIEW = 2;
/** The most tiles to keep, unless the view needs more. */
const ROOM = 160;

export class Tiles {
  /** @type {Source | null} */
  source = null;
  /** @type {Map<string, Tile & {bitmap: ImageBitmap}>} The oldest first. */
  #drawn = new Map();
  /** @type {Tile[]} The most urgent first. */
  #wanted = [];

  /** @param {() => void} onTile */
  constructor(onTile) {
    this.onTile = onTile;
  }

  /** @param {Source | null} source of another picture, or none */
  reset(source) {
    for (const { bitmap } of this.#drawn.values()) bitmap.close();
    this.#drawn.clear();
    this.#wanted = [];
    this.source = source;
  }

  /**
   * Ask for the tiles of a view, in place of any others.
   * @param {Box} view
   * @param {number} depth or 0 for no tiles
   * @param {{width: number, height: number}} size of the picture
   */
  want(view, depth, size) {
    const depths = [depth - PREVIEW, depth].filter((each) => each > 0);
    this.#wanted = depths.flatMap((each) => covering(view, each, size));
    if (this.#next) this.#fetch();
  }

  /**
   * The tiles at hand that are no finer than a depth, in the order in which to paint them.
   * @param {number} depth
   */
  upTo(depth) {
    const tiles = [...this.#drawn.values()].filter((tile) => tile.depth <= depth);
    return tiles.sort((a, b) => a.depth - b.depth);
  }

  get #next() {
    return this.#wanted.find(({ key }) => !this.#drawn.has(key));
  }

  #fetch = coalesced(async () => {
    setBusy("tiles", true);
    try {
      for (let tile = this.#next; tile && this.source; tile = this.#next) {
        const { source } = this;
        const picture = await source(tile.box, tile.depth);
        if (!picture) return;
        const bitmap = await bitmapOf(picture);
        if (source === this.source) this.#keep({ ...tile, bitmap });
        else bitmap.close();
      }
    } finally {
      setBusy("tiles", false);
    }
  });

  /** @param {Tile & {bitmap: ImageBitmap}} tile */
  #keep(tile) {
    this.#drawn.set(tile.key, tile);
    for (const { key, bitmap } of this.#drawn.values()) {
      if (this.#drawn.size <= ROOM) break;
      if (this.#wanted.some((wanted) => wanted.key === key)) continue;
      bitmap.close();
      this.#drawn.delete(key);
    }
    this.onTile();
  }
}

/**
 * The tiles of one depth that a view needs, from its middle outwards.
 * @type {(view: Box, depth: number, size: {width: number, height: number}) => Tile[]}
 */
function covering(view, depth, { width, height }) {
  const side = SIDE / 2 ** depth;
  /** @type {(start: number, length: number, limit: number) => number[]} */
  const starts = (start, length, limit) => {
    const first = Math.floor(Math.max(start, 0) / side);
    const count = Math.ceil(Math.min(start + length, limit) / side) - first;
    return Array.from({ length: count }, (_, at) => (first + at) * side);
  };
  const tiles = starts(view.y, view.height, height).flatMap((y) =>
    starts(view.x, view.width, width).map((x) => ({
      key: `${depth} ${x} ${y}`,
      box: { x, y, width: Math.min(side, width - x), height: Math.min(side, height - y) },
      depth,
    })),
  );
  const distance = (/** @type {Tile} */ { box }) =>
    Math.hypot(box.x - view.x + (side - view.width) / 2, box.y - view.y + (side - view.height) / 2);
  return tiles.sort((a, b) => distance(a) - distance(b));
}
