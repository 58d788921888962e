/** A file's body: each plane's settings, and then the coded stream. */

import { damaged } from "../errors.mjs";
import { MAX_PIXELS } from "../limits.mjs";
import { WHITE } from "../model/code.mjs";
import { paletteOf } from "../model/palette.mjs";
import { SymbolReader } from "./coder.mjs";
import { readContainer } from "./container.mjs";
import { PRIORS } from "./priors.mjs";
import { PlaneReader } from "./stream.mjs";

/** @import { ByteReader } from "./container.mjs" */
/** @import { Code, Header, Plane, Settings } from "../model/code.mjs" */

const TOOLS = { matrixSlope: 31, scaled: 32, copies: 64, majorColours: 128 };
const MOST_MAJOR_COLOURS = 63;
const BAD_PALETTE = "a palette is out of range";

/**
 * Check a file, and read its blocks.
 * @param {Uint8Array | ArrayBuffer} bytes
 * @returns {Code}
 */
export function parse(bytes, maxPixels = MAX_PIXELS) {
  if (!(bytes instanceof Uint8Array || bytes instanceof ArrayBuffer)) {
    throw new TypeError("a .fic file must be given as a Uint8Array or an ArrayBuffer");
  }
  const { header, sections, body } = readContainer(new Uint8Array(bytes), maxPixels);
  const settings = readSettings(body, header);
  const symbols = new SymbolReader(body.rest, PRIORS[header.version]);
  /** @type {Plane[]} */
  const planes = [];
  for (const each of settings) planes.push(new PlaneReader(symbols, header, each, planes).read());
  symbols.finish();
  return { header, planes, sections };
}

/**
 * @param {ByteReader} reader
 * @param {Header} header
 */
function readSettings(reader, { mode, colour, predicted }) {
  const readStep = () => {
    const code = reader.byte();
    return (16 + (code & 15)) << (code >> 4);
  };
  const readSteps = () => {
    const brightness = readStep();
    return { brightness, detail: mode.detail && !predicted ? readStep() : brightness };
  };
  /** @type {Settings[]} */
  const settings = [];
  for (let index = 0; index < (colour ? 3 : 1); index++) {
    const steps = predicted || index < 2 ? readSteps() : settings[1].steps;
    const tools = predicted ? reader.byte() : 0;
    const palette = paletteOf(
      tools & TOOLS.majorColours ? readMajorColours(reader) : [],
      steps.detail,
    );
    const strengths = reader.byte();
    const [ramps, shrinkage] = [strengths >> 4, strengths & 15].map(
      (strength) => strength && (steps.brightness / 4) * 2 ** ((strength - 10) / 2),
    );
    settings.push({
      steps,
      matrixSlope: tools & TOOLS.matrixSlope,
      scaled: Boolean(tools & TOOLS.scaled),
      copies: Boolean(tools & TOOLS.copies),
      palette,
      thresholds: { ramps, shrinkage },
    });
  }
  return settings;
}

/** @param {ByteReader} reader */
function readMajorColours(reader) {
  const length = reader.byte();
  if (length > MOST_MAJOR_COLOURS) throw damaged(BAD_PALETTE);
  const majorColours = Array.from({ length }, () => 256 * reader.byte() + reader.byte());
  if (majorColours.some((colour) => colour > WHITE)) throw damaged(BAD_PALETTE);
  return majorColours;
}
