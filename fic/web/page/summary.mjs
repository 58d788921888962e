/** The card with a file's name and figures. */

import { element, make } from "./dom.mjs";
import { counted, figure, verdict } from "./wording.mjs";

/** @import { BlockTable } from "../fic.mjs" */
/** @import { Score } from "./wording.mjs" */

const CHANNELS = ["gray", "gray with alpha", "colour", "colour with alpha"];

/**
 * @param {File} file
 * @param {{width: number, height: number, channels: number, mode: string}} facts
 * @param {BlockTable[]} tables
 * @param {Score[]} scores of fic and perhaps JPEG, or none if there is no original
 */
export function showSummary(file, { width, height, channels, mode }, tables, scores) {
  document.title = `${file.name} · fic`;
  document.body.dataset.mode = mode;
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
