/** The partition over the picture: each block's edges, and a tint for its kind. */

import { contextOf, element, make } from "./dom.mjs";
import { KIND_NAMES, percent } from "./wording.mjs";

/** @import { BlockTable } from "../src/model/blocks.mjs" */
/** @import { Kind } from "../src/model/code.mjs" */

const TINT_OPACITY = 105;
/** @type {Record<Kind, number[]>} RGBA, as in `fic info --picture`. */
export const TINTS = {
  shrunk: [255, 150, 0, TINT_OPACITY],
  copy: [0, 200, 70, TINT_OPACITY],
  border: [130, 170, 255, TINT_OPACITY],
  luma: [255, 60, 200, TINT_OPACITY],
  chroma: [0, 160, 140, TINT_OPACITY],
  palette: [150, 80, 255, TINT_OPACITY],
  none: [0, 0, 0, 0],
};

/** @type {(rgba: number[]) => number} */
const asPixel = (rgba) => new Uint32Array(Uint8Array.from(rgba).buffer)[0];
const EDGE = asPixel([255, 255, 255, 128]);
const EDGE_SHADOW = asPixel([0, 0, 0, 56]);

/**
 * Draw a layer for the canvas. Its cost is that of its pixels, however many blocks there are.
 * @param {BlockTable} table
 * @param {Int32Array} columns of the plane, for each column of the layer, or −1 outside it
 * @param {Int32Array} rows likewise
 */
export function partitionLayer(table, columns, rows) {
  const [width, height] = [columns.length, rows.length];
  const tints = new Map(Object.entries(TINTS).map(([kind, rgba]) => [kind, asPixel(rgba)]));
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const above = new Int32Array(width).fill(-1);
  for (let y = 0; y < height; y++) {
    if (rows[y] < 0) continue;
    for (let x = 0, left = -1, fill = 0; x < width; x++) {
      if (columns[x] < 0) continue;
      const index = table.indexAt(columns[x], rows[y]);
      const at = y * width + x;
      if (index !== left) fill = tints.get(table.kindAt(index)) ?? 0;
      if (index !== left || index !== above[x]) pixels[at] = EDGE;
      else if (pixels[at - 1] === EDGE || pixels[at - width] === EDGE) pixels[at] = EDGE_SHADOW;
      else pixels[at] = fill;
      left = above[x] = index;
    }
  }
  const canvas = new OffscreenCanvas(width, height);
  contextOf(canvas).putImageData(image, 0, 0);
  return canvas;
}

/**
 * Each kind's share of a plane's area, from 0 to 1.
 * @param {BlockTable} table
 */
export function sharesOf(table) {
  const { width, height } = table.layout;
  const { x, y, w, h } = table.fields;
  /** @type {Map<Kind, number>} */
  const shares = new Map();
  for (let at = 0; at < table.length; at++) {
    const area = Math.min(w[at], width - x[at]) * Math.min(h[at], height - y[at]);
    const kind = table.kindAt(at);
    shares.set(kind, (shares.get(kind) ?? 0) + area / (width * height));
  }
  return shares;
}

/** @param {BlockTable} table */
export function showLegend(table) {
  const items = [...sharesOf(table)]
    .sort(([, a], [, b]) => b - a)
    .map(([kind, share]) => {
      const [red, green, blue, alpha] = TINTS[kind];
      const item = make("li", {}, `${percent(share)} ${KIND_NAMES[kind]}`);
      item.style.setProperty("--tint", `rgb(${red} ${green} ${blue} / ${alpha / 255})`);
      return item;
    });
  element("legend").replaceChildren(...items);
}
