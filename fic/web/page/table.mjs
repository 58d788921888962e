/** A pure code as the CSV that `fic info --maps` writes and `fic build` reads. */

import { FULL_CONTRAST, LEVEL } from "../src/model/code.mjs";
import { domainBox } from "./patches.mjs";

/** @import { BlockTable } from "../src/model/blocks.mjs" */

const NO_DOMAIN = { x: 0, y: 0, width: 0, height: 0 };

/** @param {BlockTable[]} tables of all planes */
export function tableText(tables) {
  const lines = [Object.keys(rowOf(tables[0], 0)).join()];
  for (const table of tables) {
    for (let index = 0; index < table.length; index++)
      lines.push(Object.values(rowOf(table, index)).join());
  }
  return `${lines.join("\n")}\n`;
}

/**
 * @param {BlockTable} table
 * @param {number} index
 */
function rowOf(table, index) {
  const block = table.at(index);
  const domain = domainBox(block) ?? NO_DOMAIN;
  const plane = table.layout.index;
  const otherPlane = ["luma", "chroma"].indexOf(block.domain);
  return {
    plane,
    x: block.x,
    y: block.y,
    width: block.width,
    height: block.height,
    domain_x: domain.x,
    domain_y: domain.y,
    domain_width: domain.width,
    domain_height: domain.height,
    domain_plane: otherPlane < 0 ? plane : otherPlane,
    isometry: block.domain === "shrunk" ? block.isometry : 0,
    contrast: block.contrast / FULL_CONTRAST,
    brightness: table.fields.brightness[index] / LEVEL,
    detail: block.count,
    kind: table.kindAt(index),
    bits: table.fields.bits[index].toFixed(4),
  };
}
