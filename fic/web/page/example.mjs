/** Finding the block that the page shows before the reader has chosen one. */

import { Iteration } from "../src/decoder/attractor.mjs";
import { Painter } from "../src/decoder/base.mjs";
import { domainBox, turnedDomain } from "./patches.mjs";

/** @import { Drawing } from "../src/decoder/planes.mjs" */
/** @import { Block } from "../src/model/blocks.mjs" */
/** @import { Box } from "./stage.mjs" */

/** About how many blocks of each kind are looked at. */
const CANDIDATES = 4000;
/** Enough rounds to see what is in a block. */
const ROUNDS = 3;
/** A block that is larger than this is no easier to see. */
const AMPLE_SIDE = 16;

/**
 * Find a block whose map shows well: with much in it, and with a domain that is in sight, and if
 * possible turned and some way off.
 * @param {Drawing} drawing
 * @param {number} index of the plane
 * @returns {number} the block's number
 */
export function findExample(drawing, index) {
  const [plane, base] = [drawing.planes[index], drawing.base(index)];
  const iteration = new Iteration(plane, base, base.slice());
  while (iteration.round < ROUNDS && !iteration.finished) iteration.step();
  const painter = new Painter(plane, drawing);
  let best = { index: iteration.mapped[0] ?? plane.blocks.length >> 1, merit: 0 };
  for (const kind of /** @type {const} */ (["shrunk", "copy", "border"])) {
    const numbers = plane.blocks.having(kind);
    for (let i = 0; i < numbers.length; i += Math.ceil(numbers.length / CANDIDATES)) {
      const merit = meritOf(iteration, painter, plane.blocks.at(numbers[i]));
      if (merit > best.merit) best = { index: numbers[i], merit };
    }
  }
  return best.index;
}

/**
 * @param {Iteration} iteration
 * @param {Painter} painter
 * @param {Block} block
 */
function meritOf(iteration, painter, block) {
  const { layout } = iteration.plane;
  const domain = /** @type {Box} */ (domainBox(block));
  const margin = Math.min(layout.width, layout.height) / 16;
  const inside = (/** @type {Box} */ { x, y, width, height }) =>
    Math.min(x, y, layout.width - x - width, layout.height - y - height) >= margin;
  if (!inside(block) || !inside(domain)) return 0;
  const samples = [
    ...(block.domain === "shrunk"
      ? turnedDomain(iteration, block).samples
      : painter.predict(block, iteration.base).subarray(0, block.width * block.height)),
  ];
  const mean = samples.reduce((sum, sample) => sum + sample) / samples.length;
  const structure = block.contrast * Math.hypot(...samples.map((sample) => sample - mean));
  const distance = Math.hypot(domain.x - block.x, domain.y - block.y) / domain.width;
  const size = Math.min(block.width, block.height, AMPLE_SIDE);
  return structure * size * (0.3 + Math.min(distance, 3)) * (block.isometry ? 2 : 1);
}
