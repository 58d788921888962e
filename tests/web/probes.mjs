/** The other end of node.py: reads cases as JSON, and writes what one of `PROBES` makes of each. */

import { json } from "node:stream/consumers";
import * as fic from "../../fic/web/fic.mjs";
import { blockPatches, domainBox } from "../../fic/web/page/patches.mjs";
import { Rounds } from "../../fic/web/page/rounds.mjs";
import { describeBlock, verdict } from "../../fic/web/page/wording.mjs";

const bytesOf = (text) => Buffer.from(text, "base64");
const base64 = (bytes) => bytes && Buffer.from(bytes).toString("base64");
const listed = (table) => Array.from({ length: table.length }, (_, index) => table.at(index));

const PROBES = {
  async decode({ data, options }) {
    const picture = await fic.decode(bytesOf(data), options);
    return { ...picture, pixels: base64(picture.pixels), profile: base64(picture.profile) };
  },

  parse(data) {
    return fic.parse(bytesOf(data)).planes.map(({ layout, settings, blocks, levels }) => ({
      ...layout,
      ...settings.thresholds,
      blocks: listed(blocks),
      topLevel: levels.reduce((top, level) => Math.max(top, Math.abs(level)), 0),
    }));
  },

  /** The picture after some rounds from gray, reached by way of a later one. */
  round({ data, round }) {
    const code = fic.parse(bytesOf(data));
    const rounds = new Rounds(new fic.Drawing(code), null);
    rounds.seek(round + 2);
    rounds.seek(round);
    return [...fic.toPixels(code, rounds.planes, null).pixels];
  },

  /** The panel for each block of a plane, with `changes` made to the block's record. */
  panels({ data, plane, changes }) {
    const drawing = new fic.Drawing(fic.parse(bytesOf(data)));
    const rounds = new Rounds(drawing, null);
    rounds.seek(Infinity);
    const { layout, blocks } = drawing.planes[plane];
    return listed(blocks).map((record) => {
      const block = { ...record, ...changes };
      const patches = Object.entries(blockPatches(drawing, rounds.iterations[plane], block));
      const rows = ({ width, height, samples }) =>
        Array.from({ length: height }, (_, y) => [...samples.subarray(y * width, (y + 1) * width)]);
      return {
        block,
        box: domainBox(block),
        ...describeBlock(block, layout),
        patches: Object.fromEntries(patches.map(([name, patch]) => [name, rows(patch)])),
      };
    });
  },

  verdict: (scores) => verdict(...scores),
};

const results = [];
for (const each of await json(process.stdin)) {
  try {
    results.push(await PROBES[process.argv[2]](each));
  } catch (error) {
    if (!(error instanceof fic.FicError)) throw error;
    results.push(error.message);
  }
}
process.stdout.write(JSON.stringify(results));
