/** The other end of node.py: reads cases as JSON, and writes what one of `PROBES` makes of each. */

import { json } from "node:stream/consumers";
import * as fic from "../../fic/web/fic.mjs";
import { findExample } from "../../fic/web/page/example.mjs";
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

  exports: async (url) => Object.keys(await import(url)),

  parse(data) {
    return fic.parse(bytesOf(data)).planes.map(({ layout, blocks, levels }) => ({
      ...layout,
      blocks: listed(blocks),
      levels: base64(levels.buffer),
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

  /** The block that the page shows first. */
  example(data) {
    const drawing = new fic.Drawing(fic.parse(bytesOf(data)));
    return drawing.planes[0].blocks.at(findExample(drawing, 0));
  },

  /** The panel for each block of a plane. */
  panels({ data, plane }) {
    const drawing = new fic.Drawing(fic.parse(bytesOf(data)));
    const rounds = new Rounds(drawing, null);
    rounds.seek(Infinity);
    const { layout, blocks } = drawing.planes[plane];
    return listed(blocks).map((block) => {
      const patches = Object.entries(blockPatches(rounds, plane, block));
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
