/** The other end of node.py: reads cases as JSON, and writes what one of `PROBES` makes of each. */

import { json } from "node:stream/consumers";
import * as fic from "../../fic/web/fic.mjs";
import { Edits, roundBrightnesses } from "../../fic/web/page/edits.mjs";
import { findExample } from "../../fic/web/page/example.mjs";
import { sharesOf, TINTS } from "../../fic/web/page/partition.mjs";
import { blockPatches, domainBox } from "../../fic/web/page/patches.mjs";
import { Rounds } from "../../fic/web/page/rounds.mjs";
import { tableText } from "../../fic/web/page/table.mjs";
import { describeBlock, describeFile, verdict } from "../../fic/web/page/wording.mjs";
import { Magnifier } from "../../fic/web/src/decoder/region.mjs";

const bytesOf = (text) => Buffer.from(text, "base64");
const base64 = (bytes) => bytes && Buffer.from(bytes).toString("base64");
const listed = (table) => Array.from({ length: table.length }, (_, index) => table.at(index));

function finished(code) {
  const rounds = new Rounds(new fic.Drawing(code), null);
  rounds.seek(Infinity);
  return rounds;
}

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
    const rounds = finished(fic.parse(bytesOf(data)));
    const { layout, blocks } = rounds.drawing.planes[plane];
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

  /** The bytes of typed arrays that are in use when a file is refused. */
  refusal(data) {
    try {
      fic.parse(bytesOf(data));
    } catch ({ message }) {
      return { message, bytes: process.memoryUsage().arrayBuffers };
    }
  },

  decoderRounds: (data) => new fic.Drawing(fic.parse(bytesOf(data))).rounds,

  lede(data) {
    const { header, planes } = fic.parse(bytesOf(data));
    const file = { mode: header.mode.name, version: header.version, channels: planes.length };
    return describeFile(file, sharesOf(planes[0].blocks).get("shrunk") ?? 0).join(" ");
  },

  tints: () => TINTS,

  region({ data, region: [x, y, width, height], depth, smooth }) {
    const code = fic.parse(bytesOf(data));
    const { iterations, drawing } = finished(code);
    const planes = drawing.finish(true);
    const smoothed = smooth ? { planes, picture: fic.toPixels(code, planes, null) } : null;
    return base64(new Magnifier(iterations, smoothed).draw({ x, y, width, height }, depth).pixels);
  },

  /** Call methods of `Edits`. The result is what the page would save, and what it would show. */
  edit({ data, calls }) {
    const code = fic.parse(bytesOf(data));
    const edits = new Edits(code.planes);
    for (const [method, ...args] of calls) edits[method](...args);
    const table = tableText(code.planes.map(({ blocks }) => blocks));
    code.planes.forEach(roundBrightnesses);
    const { pixels } = fic.toPixels(code, new fic.Drawing(code).finish(true), null);
    return { table, pixels: base64(pixels), converged: finished(code).converged };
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
