/** Hide the block edges of a finished plane. */

import { roundAll } from "../attractor.mjs";
import { addRamps } from "./ramps.mjs";
import { shrinkWindows } from "./shrinkage.mjs";

/** @import { Plane } from "../../model/code.mjs" */

/**
 * Filter a plane's attractor, which is left as it is.
 * @param {Plane} plane
 * @param {Float32Array} attractor
 */
export function smooth(plane, attractor) {
  const { ramps, shrinkage } = plane.settings.thresholds;
  if (!ramps && !shrinkage) return attractor;
  const pixels = ramps ? addRamps(plane, attractor) : attractor;
  return roundAll(shrinkage ? shrinkWindows(plane, pixels) : pixels);
}
