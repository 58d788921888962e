/** Finding the block that the page shows before the reader has chosen one. */

import { Iteration } from "../fic.mjs";
import { domainBox, turnedDomain } from "./patches.mjs";

/** @import { Block, Drawing } from "../fic.mjs" */
/** @import { Box } from "./stage.mjs" */

/** About how many blocks are looked at. */
const CANDIDATES = 4000;
/** Enough rounds to see what is in a block. */
const ROUNDS = 3;
/** A block that is larger than this is no easier to see. */
const AMPLE_SIDE = 16;

/**
 * Find a block whose map shows well: a shrunk one if there is any, with much in it, and with a
 * domain that is turned, in sight and some way off.
 * @param {Drawing} drawing
 * @param {number} plane
 * @returns {number} the block's number
 */
export function findExample(drawing, plane) {
  const iteration = new Iteration(drawing.planes[plane], drawing.base(plane));
  while (iteration.round < ROUNDS) iteration.step();
  const { blocks } = iteration.plane;
  const shrunk = iteration.mapped;
  let best = { index: shrunk[0] ?? blocks.length >> 1, merit: 0 };
  for (let i = 0; i < shrunk.length; i += Math.ceil(shrunk.length / CANDIDATES)) {
    const merit = meritOf(iteration, blocks.at(shrunk[i]));
    if (merit > best.merit) best = { index: shrunk[i], merit };
  }
  return best.index;
}

/**
 * @param {Iteration} iteration
 * @param {Block} block
 */
function meritOf(iteration, block) {
  const { layout } = iteration.plane;
  const domain = /** @type {Box} */ (domainBox(block));
  const margin = Math.min(layout.width, layout.height) / 16;
  const inside = (/** @type {Box} */ { x, y, width, height }) =>
    Math.min(x, y, layout.width - x - width, layout.height - y - height) >= margin;
  if (!inside(block) || !inside(domain)) return 0;
  const { samples } = turnedDomain(iteration, block);
  const mean = iteration.shrunk.mean(block);
  const structure = block.contrast * Math.hypot(...samples.map((sample) => sample - mean));
  const distance = Math.hypot(domain.x - block.x, domain.y - block.y) / domain.width;
  const size = Math.min(block.width, block.height, AMPLE_SIDE);
  return structure * size * (0.3 + Math.min(distance, 3)) * (block.isometry ? 2 : 1);
}
