/** What the page says of the whole file: its heading, and the card with its figures. */

import { element, make } from "./dom.mjs";
import { sharesOf } from "./partition.mjs";
import { counted, describeFile, figure, verdict } from "./wording.mjs";

/** @import { BlockTable } from "../src/model/blocks.mjs" */
/** @import { Score } from "./wording.mjs" */

const CHANNELS = ["gray", "gray with alpha", "colour", "colour with alpha"];

/**
 * @param {{name: string, size: number}} file
 * @param {{width: number, height: number, channels: number, mode: string, version: number}} facts
 * @param {BlockTable[]} tables
 * @param {Score[]} scores of fic and perhaps JPEG, or none if there is no original
 */
export function showSummary(file, facts, tables, scores) {
  const { width, height, channels, mode } = facts;
  document.title = `${file.name} · fic`;
  const [title, kind, maps] = describeFile(facts, sharesOf(tables[0]).get("shrunk") ?? 0);
  for (const [id, text] of Object.entries({ title, kind, maps })) element(id).textContent = text;
  element("lede").hidden = false;
  element("unedited").hidden = true;
  element("name").textContent = file.name;
  const blocks = tables.reduce((sum, table) => sum + table.length, 0);
  const count = counted(blocks, "block");
  element("facts").textContent = `${width}×${height}, ${CHANNELS[channels - 1]}, ${mode}, ${count}`;

  /** @type {(label: string, bytes: number, samples: number, ...more: string[]) => HTMLElement} */
  const row = (label, bytes, samples, ...more) => {
    const cells = [figure(bytes), `${figure((width * height * samples) / bytes, 1)}:1`, ...more];
    return make("tr", {}, make("th", {}, label), ...cells.map((cell) => make("td", {}, cell)));
  };
  const compared = scores.map(({ label, bytes, psnr }) =>
    row(label, bytes, tables.length, psnr === null ? "exact" : `${figure(psnr, 2)} dB`),
  );
  element("scores").replaceChildren(
    ...(scores.length ? compared : [row("fic", file.size, channels)]),
  );
  element("psnr-title").hidden = !scores.length;

  const extras = scores.length ? file.size - scores[0].bytes : 0;
  element("verdict").textContent = [
    scores.length > 1 ? verdict(scores[0], scores[1]) : "",
    extras ? `Not counted: ${figure(extras)} bytes of alpha, profile or metadata.` : "",
  ]
    .join(" ")
    .trim();
}
