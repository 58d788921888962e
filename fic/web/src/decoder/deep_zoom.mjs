/**
 * Deep zoom: the attractor at any place and any scale, without drawing all of the finer grid.
 *
 * A pixel at scale 2ᵏ is its block's base, plus contrast × (a pixel at scale 2ᵏ⁻¹ in the domain,
 * less the domain's mean). That pixel is found in the same way, and so on down to scale 1, where
 * the plain attractor is known. So a pixel costs k look-ups, wherever it is.
 *
 * Positions are in pixels of the plane, and pixel (0, 0) covers the square from 0 to 1.
 */

import { FULL_CONTRAST } from "../model/code.mjs";
import { addInterpolated } from "./interpolation.mjs";

/** @import { Block } from "../model/blocks.mjs" */
/** @import { Iteration } from "./attractor.mjs" */
/** @import { Grid } from "./interpolation.mjs" */

/**
 * Add `gain` × the attractor at a scale of 2 ** `depth` to a grid.
 * @param {Iteration} iteration one that has finished
 * @param {number} depth
 * @param {number} gain
 * @param {Grid} grid
 */
export function addAttractor(iteration, depth, gain, grid) {
  const { plane, base, pixels, shrunk } = iteration;
  // Domains see an odd-sized plane with one more row or column: what hangs over its edge.
  const even = { ...plane.layout, width: 2 * shrunk.width, height: 2 * shrunk.height };
  addInterpolated(depth ? base : pixels, even, gain, grid);
  if (!depth) return;
  for (const [block, part] of byBlock(iteration, grid)) {
    if (block.domain !== "shrunk") continue;
    const contrast = (gain * block.contrast) / FULL_CONTRAST;
    const mean = shrunk.mean(block);
    const { out, origin, across, down } = part;
    for (let j = 0; j < part.ys.length; j++) {
      for (let i = 0; i < part.xs.length; i++)
        out[origin + i * across + j * down] -= contrast * mean;
    }
    addAttractor(iteration, depth - 1, contrast, inDomain(iteration, block, part));
  }
}

/**
 * Cut a grid into rectangles that each lie in one block.
 * @param {Iteration} iteration
 * @param {Grid} grid
 * @returns {Generator<[Block, Grid]>}
 */
export function* byBlock({ plane: { blocks } }, { xs, ys, out, origin, across, down }) {
  for (let top = 0, next = 0; top < ys.length; top = next) {
    next = ys.length;
    for (let left = 0, right = 0; left < xs.length; left = right) {
      const block = blocks.at(blocks.indexAt(xs[left], ys[top]));
      right = endOfRun(xs, left, block.x, block.width);
      const bottom = endOfRun(ys, top, block.y, block.height);
      next = Math.min(next, bottom);
      const isDone = top > 0 && isWithin(ys[top - 1], block.y, block.height);
      if (isDone) continue;
      const corner = origin + left * across + top * down;
      const [columns, rows] = [xs.slice(left, right), ys.slice(top, bottom)];
      yield [block, { xs: columns, ys: rows, out, origin: corner, across, down }];
    }
  }
}

/** @type {(position: number, start: number, side: number) => boolean} */
const isWithin = (position, start, side) => position >= start && position < start + side;

/** @type {(positions: number[], first: number, start: number, side: number) => number} */
function endOfRun(positions, first, start, side) {
  let end = first + 1;
  while (end < positions.length && isWithin(positions[end], start, side)) end++;
  return end;
}

/**
 * The points of its domain from which a block's map takes a grid.
 * @type {(iteration: Iteration, block: Block, grid: Grid) => Grid}
 */
function inDomain({ shrunk }, { x, y, width, height, isometry, domainX, domainY }, grid) {
  const { out, origin, across, down } = grid;
  const us = grid.xs.map((at) => (isometry & 1 ? x + width - at : at - x));
  const vs = grid.ys.map((at) => (isometry & 2 ? y + height - at : at - y));
  const transposed = isometry & 4;
  return {
    xs: (transposed ? vs : us).map((at) => unmirrored(domainX + 2 * at, 2 * shrunk.width)),
    ys: (transposed ? us : vs).map((at) => unmirrored(domainY + 2 * at, 2 * shrunk.height)),
    out,
    origin,
    across: transposed ? down : across,
    down: transposed ? across : down,
  };
}

/**
 * The position inside the plane that one in its mirrored margins shows.
 * @type {(position: number, size: number) => number}
 */
function unmirrored(position, size) {
  if (position >= 0 && position < size) return position;
  const phase = Math.abs(position) % (2 * size);
  return Math.min(phase, 2 * size - phase, size - 1e-9);
}
