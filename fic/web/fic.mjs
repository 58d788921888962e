/**
 * A decoder of .fic files for browsers and Node, written from docs/format.md alone.
 *
 *     import { decode } from "./fic.mjs";
 *     const { width, height, channels, pixels } = await decode(bytes);
 *
 * `decode` and `FicError` are public. The other exports serve the page of `fic view`, and may
 * change. The sections below follow those of docs/format.md:
 *
 *     container → arithmetic decoding → blocks → base → attractor → smoothing → pixels, alpha
 *
 * Only the first three, and alpha, know the syntax. The rest work from a `Code`, and the page
 * knows of a block only what its `Block` record says. Planes hold samples: 16ths of a gray level.
 */

/**
 * @typedef {object} Picture
 * @property {number} width
 * @property {number} height
 * @property {number} channels 1 gray, 2 gray and alpha, 3 RGB or 4 RGBA
 * @property {Uint8ClampedArray<ArrayBuffer>} pixels rows from the top, with channels interleaved
 * @property {Uint8Array<ArrayBuffer> | null} profile the ICC profile
 * @property {[number, number] | null} dpi pixels an inch, across and down
 */

/**
 * @typedef {object} Code A parsed file.
 * @property {Header} header
 * @property {Plane[]} planes
 * @property {Sections} sections
 */

/**
 * @typedef {object} Plane
 * @property {Layout} layout
 * @property {Settings} settings
 * @property {BlockTable} blocks
 * @property {Int16Array} levels each block's, where its pixels will be
 */

/**
 * @typedef {object} Layout A plane's geometry. Its arrays of pixels are `rows` by `stride`.
 * @property {number} index 0 for luma, 1 and 2 for chroma
 * @property {number} width
 * @property {number} height
 * @property {number} reduction how many times coarser than the picture it is
 * @property {number} stride the width in whole tiles, as blocks may hang over the edge
 * @property {number} rows the height, likewise
 * @property {number} tile the side of the largest block
 * @property {number} cell the side of the smallest
 * @property {boolean} predicted whether its blocks are drawn from earlier ones, without a brightness
 */

/** What is wrong with a file, in a line that can be shown to the user. */
export class FicError extends Error {
  name = "FicError";
}

export const MAX_PIXELS = 2 ** 26;
/** The samples in a gray level. */
export const LEVEL = 16;
export const MID_GRAY = 128 * LEVEL;
const WHITE = 255 * LEVEL;
const TOP_SAMPLE = 32767;

/**
 * Decode a file.
 * @param {Uint8Array | ArrayBuffer} bytes
 * @param {{maxPixels?: number}} [options] A picture with more pixels is refused.
 * @returns {Promise<Picture>}
 */
export async function decode(bytes, { maxPixels = MAX_PIXELS } = {}) {
  const code = parse(bytes, maxPixels);
  const alpha = await unpackAlpha(code);
  const { profile, dpi } = await unpackLabels(code);
  return { ...toPixels(code, new Drawing(code).finish(true), alpha), profile, dpi };
}

/**
 * Check a file, and read its blocks.
 * @param {Uint8Array | ArrayBuffer} bytes
 * @returns {Code}
 */
export function parse(bytes, maxPixels = MAX_PIXELS) {
  if (!(bytes instanceof Uint8Array || bytes instanceof ArrayBuffer)) {
    throw new TypeError("a .fic file must be given as a Uint8Array or an ArrayBuffer");
  }
  const { header, sections, settings, stream } = readContainer(new Uint8Array(bytes), maxPixels);
  const symbols = new SymbolReader(stream, PRIORS[header.version]);
  const tables = settings.map((_, index) => new BlockTable(planeLayout(header, index)));
  const readers = settings.map(
    (each, index) => new PlaneReader(symbols, header, each, tables, index),
  );
  const planes = readers.map((reader) => reader.read());
  symbols.finish();
  for (const { blocks } of planes) blocks.trim();
  return { header, planes, sections };
}

/** @type {(value: number, low: number, high: number) => number} */
function clamp(value, low, high) {
  // Math.min and Math.max are slower, as they must look out for NaN and −0.
  if (value < low) return low;
  if (value > high) return high;
  return value;
}

/** @type {(value: number) => number} */
const bits = (value) => 32 - Math.clz32(value);

/** @param {number} value */
function grade(value) {
  const shift = Math.max(bits(value) - 2, 0);
  return 2 * shift + (value >> shift);
}

/** @type {(value: number) => number} The 300th makes halves round alike in any precision. */
const round = (value) => clamp(Math.floor(value + (0.5 + 1 / 300)), -TOP_SAMPLE, TOP_SAMPLE);

/** @type {(cause: string) => FicError} */
const damaged = (cause) => new FicError(`the file is damaged: ${cause}`);

// Container ---------------------------------------------------------------------------------------

/**
 * @typedef {object} Header
 * @property {number} version
 * @property {Mode} mode
 * @property {number} width
 * @property {number} height
 * @property {boolean} colour
 * @property {boolean} halfChroma
 * @property {boolean} predicted
 */
/** @typedef {{index: number, name: string, tile: number, cell: number, detail: boolean}} Mode */
/** @typedef {{brightness: number, detail: number}} Steps In 64ths of a gray level. */
/**
 * @typedef {object} Settings What a plane's blocks share.
 * @property {Steps} steps
 * @property {number} tilt
 * @property {boolean} scaled
 * @property {boolean} copies
 * @property {Int16Array} palette its samples, or none
 * @property {{ramps: number, shrinkage: number}} thresholds in samples, at a scale of 0; 0 is off
 */
/** @typedef {Record<"profile" | "metadata" | "alpha", Uint8Array<ArrayBuffer> | null>} Sections */

const SIGNATURE = [0x89, 0x46, 0x49, 0x43];
const NEWEST_VERSION = 2;
const FLAGS = { mode: 3, colour: 4, halfChroma: 8, alpha: 16, profile: 32, metadata: 64 };
const METADATA_FLAGS = { resolution: 1, exif: 2, xmp: 4 };
const TOOLS = { tilt: 31, scaled: 32, copies: 64, peaks: 128 };
const MOST_PEAKS = 63;
const BAD_PALETTE = "a palette is out of range";
const CHECKSUM_BYTES = 4;
const LONGEST_SIZE = 5;
const LARGEST_SIDE = 64;
/** Of an unpacked ICC profile, and likewise of EXIF and of XMP. */
const MAX_LABEL_BYTES = 2 ** 24;
/** @type {Mode[]} */
const MODES = [
  { index: 0, name: "classic", tile: 8, cell: 8, detail: false },
  { index: 1, name: "adaptive", tile: 64, cell: 2, detail: false },
  { index: 2, name: "hybrid", tile: 64, cell: 4, detail: true },
];
const [CLASSIC, , HYBRID] = MODES;

/**
 * Whether bytes start as a .fic file does.
 * @param {Uint8Array} bytes
 */
export function hasSignature(bytes) {
  return SIGNATURE.every((byte, at) => at >= bytes.length || bytes[at] === byte);
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {number} maxPixels
 */
function readContainer(bytes, maxPixels) {
  if (!bytes.length) throw new FicError("the file is empty");
  if (!hasSignature(bytes)) throw new FicError("not a fic file");
  const version = new ByteReader(bytes.subarray(SIGNATURE.length)).byte();
  if (version > NEWEST_VERSION) {
    throw new FicError(`format version ${version} is newer than this decoder reads`);
  }
  if (version === 0) throw damaged("its format version is 0");
  const content = bytes.subarray(0, -CHECKSUM_BYTES);
  if (crc32(content) !== new DataView(bytes.buffer).getUint32(content.length)) {
    throw new FicError("the file is damaged or cut short: its checksum does not match");
  }

  const reader = new ByteReader(content.subarray(SIGNATURE.length + 1));
  const flags = reader.byte();
  const mode = MODES[flags & FLAGS.mode];
  const colour = Boolean(flags & FLAGS.colour);
  const halfChroma = Boolean(flags & FLAGS.halfChroma);
  const lastFlag = version === 1 ? FLAGS.profile : FLAGS.metadata;
  if (!mode || flags >= 2 * lastFlag || (halfChroma && !colour)) {
    throw damaged("its header has unknown flags");
  }
  const [width, height] = [reader.size(), reader.size()];
  const predicted = version > 1 && mode === HYBRID;
  const header = { version, mode, width, height, colour, halfChroma, predicted };
  checkSize(header, maxPixels);
  const [profile, metadata, alpha] = [FLAGS.profile, FLAGS.metadata, FLAGS.alpha].map((flag) =>
    flags & flag ? reader.section() : null,
  );
  const settings = readSettings(reader, header);
  return { header, sections: { profile, metadata, alpha }, settings, stream: reader.rest };
}

/**
 * @param {Header} header
 * @param {number} maxPixels
 */
function checkSize({ width, height }, maxPixels) {
  if (!width || !height) throw new FicError(`the picture is empty (${width}×${height})`);
  if (width * height > maxPixels) {
    throw new FicError(`${width}×${height} is past the limit of ${maxPixels} pixels`);
  }
  // Planes are held in whole tiles, so a thin picture takes the memory of one a tile thick.
  const longest = Math.floor(Math.max(maxPixels, MAX_PIXELS) / LARGEST_SIDE);
  if (Math.max(width, height) > longest) {
    throw new FicError(`${width}×${height} is past the limit of ${longest} pixels a side`);
  }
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
    const palette = paletteOf(tools & TOOLS.peaks ? readPeaks(reader) : [], steps.detail);
    const strengths = reader.byte();
    const [ramps, shrinkage] = [strengths >> 4, strengths & 15].map(
      (strength) => strength && (steps.brightness / 4) * 2 ** ((strength - 10) / 2),
    );
    settings.push({
      steps,
      tilt: tools & TOOLS.tilt,
      scaled: Boolean(tools & TOOLS.scaled),
      copies: Boolean(tools & TOOLS.copies),
      palette,
      thresholds: { ramps, shrinkage },
    });
  }
  return settings;
}

/** @param {ByteReader} reader */
function readPeaks(reader) {
  const length = reader.byte();
  if (length > MOST_PEAKS) throw damaged(BAD_PALETTE);
  const peaks = Array.from({ length }, () => 256 * reader.byte() + reader.byte());
  if (peaks.some((peak) => peak > WHITE)) throw damaged(BAD_PALETTE);
  return peaks;
}

/**
 * The peaks, black and white, with even steps between them.
 * @param {number[]} peaks
 * @param {number} step
 */
function paletteOf(peaks, step) {
  if (!peaks.length) return new Int16Array();
  const spacing = Math.max(step >> 1, 16);
  const stops = new Int16Array(new Set([0, ...peaks, WHITE])).sort();
  const palette = [0];
  for (let stop = 1; stop < stops.length; stop++) {
    const [lo, hi] = stops.subarray(stop - 1);
    const n = Math.max(Math.floor((hi - lo + (spacing >> 1)) / spacing), 1);
    for (let i = 1; i <= n; i++) palette.push(lo + Math.floor(((hi - lo) * i) / n));
  }
  return new Int16Array(palette);
}

/**
 * @param {Header} header
 * @param {number} index
 * @returns {Layout}
 */
function planeLayout(header, index) {
  const { tile, cell } = header.mode;
  const reduction = index && header.halfChroma ? 2 : 1;
  const [width, height] = [header.width, header.height].map((side) => Math.ceil(side / reduction));
  const [stride, rows] = [width, height].map((side) => Math.ceil(side / tile) * tile);
  return { index, width, height, reduction, stride, rows, tile, cell, predicted: header.predicted };
}

class ByteReader {
  /** @param {Uint8Array<ArrayBuffer>} bytes */
  constructor(bytes) {
    this.rest = bytes;
  }

  /** @param {number} count */
  take(count) {
    if (count > this.rest.length) throw new FicError("the file is cut short");
    const taken = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(count);
    return taken;
  }

  byte() {
    return this.take(1)[0];
  }

  size() {
    let value = 0;
    for (let index = 0, weight = 1; index < LONGEST_SIZE; index++, weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw damaged("a size in it is too long");
  }

  section() {
    return this.take(this.size());
  }
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** @param {Uint8Array} bytes */
export function crc32(bytes) {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

/**
 * Unpack raw DEFLATE. The result is null if it is damaged, is longer than `limit` bytes, or ends
 * before `packed` does.
 * @param {Uint8Array<ArrayBuffer>} packed
 * @param {number} limit
 */
async function inflate(packed, limit) {
  const unpacked = await inflateByRuntime(packed, limit);
  // Some runtimes pass over bytes after the end. Then the stream is whole without the last, too.
  return unpacked && !(await inflateByRuntime(packed.subarray(0, -1), limit)) ? unpacked : null;
}

/**
 * @param {Uint8Array<ArrayBuffer>} packed
 * @param {number} limit
 */
async function inflateByRuntime(packed, limit) {
  const unpacker = new DecompressionStream("deflate-raw");
  const reader = new Blob([packed]).stream().pipeThrough(unpacker).getReader();
  const unpacked = new Uint8Array(limit);
  try {
    for (let length = 0; ; ) {
      const { value } = await reader.read();
      if (!value) return unpacked.slice(0, length);
      if (length + value.length > limit) break;
      unpacked.set(value, length);
      length += value.length;
    }
    await reader.cancel();
  } catch {
    // Each runtime throws an error of its own kind for a damaged stream.
  }
  return null;
}

/**
 * @param {Uint8Array<ArrayBuffer>} packed
 * @param {string} name what an error calls it
 */
async function unpackLabel(packed, name) {
  const unpacked = await inflate(packed, MAX_LABEL_BYTES);
  if (!unpacked) throw damaged(`its ${name} does not unpack within ${MAX_LABEL_BYTES} bytes`);
  return unpacked;
}

/**
 * Unpack the ICC profile and the metadata.
 * @param {Code} code
 */
export async function unpackLabels({ sections }) {
  const profile = sections.profile && (await unpackLabel(sections.profile, "ICC profile"));
  if (!sections.metadata) return { profile, dpi: null, exif: null, xmp: null };

  const reader = new ByteReader(sections.metadata);
  const unreadable = () => damaged("its metadata does not unpack");
  const readFraction = () => {
    const terms = [reader.size(), reader.size()];
    if (terms.some((term) => !term || term >= 2 ** 32)) throw unreadable();
    return terms[0] / terms[1];
  };
  const flags = reader.byte();
  /** @type {Picture["dpi"]} */
  const dpi = flags & METADATA_FLAGS.resolution ? [readFraction(), readFraction()] : null;
  const exif = flags & METADATA_FLAGS.exif ? await unpackLabel(reader.section(), "EXIF") : null;
  const xmp = flags & METADATA_FLAGS.xmp ? await unpackLabel(reader.section(), "XMP") : null;
  if (!flags || flags >= 2 * METADATA_FLAGS.xmp || reader.rest.length) throw unreadable();
  return { profile, dpi, exif, xmp };
}

// Arithmetic decoding -----------------------------------------------------------------------------

const COLUMNS = 16;
const PRIOR_UNIT = 2048;
const TOP_ODDS = 640;
const TRAILING_ZEROS = 3;
const NUMBER_START = [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512];
const NUMBER_EXTRA = [0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 6, 7, 8, 15];
const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The chance of a 1, in 65536, by `TOP_ODDS + odds`. */
const CHANCES = new Int32Array(2 * TOP_ODDS + 1);
for (let odds = 0, e = 2 ** 32; odds <= TOP_ODDS; odds++, e = Math.floor((e * 64520) / 65536)) {
  CHANCES[TOP_ODDS + odds] = Math.floor(2 ** 48 / (2 ** 32 + e));
  CHANCES[TOP_ODDS - odds] = 65536 - CHANCES[TOP_ODDS + odds];
}

/** How many rows each group of weights has. The group "split shape" is `splitShape`. */
// biome-ignore format: a table
const GROUP_SIZES = {
  splitShape: 36, splitFit: 25, splitKind: 66, splitSpread: 36, splitGuide: 75,
  splitActivity: 132, splitEdges: 48, mapKind: 66, mapNeighbours: 27, mapSpread: 36,
  mapActivity: 12, mapClasses: 98, mapGuide: 147, mapGuideActivity: 108,
  isometryShape: 36, isometryKind: 12, offsetSide: 12, offsetKind: 24, offsetOther: 18,
  contrastKind: 66, contrastMap: 18, contrastSpread: 12, gainKind: 44, gainGuess: 64,
  gainOther: 14, vectorKnown: 15, vectorLength: 3, bearingShape: 36, bearingAbove: 36,
  bearingLeft: 36, bearingGuide: 36, bearingFar: 36, turnBearing: 48, turnNeighbours: 81,
  turnGuide: 9, transformShape: 72, transformMap: 24, transformNeighbours: 25, scale: 14,
  scaleArea: 22, levelNear: 20, levelPlace: 90, levelFrequency: 32, levelRecent: 20,
  levelLines: 36, levelAround: 48, levelTail: 20, levelTransform: 96, levelGuide: 324,
  indexUniform: 11, indexPattern: 256, indexSlopes: 242, indexAhead: 242,
  brightnessKind: 66, brightnessSpread: 12, brightnessBlock: 30, brightnessSlope: 11,
  hashed: 8192,
};
/** @typedef {keyof typeof GROUP_SIZES} Group */
/** @typedef {Partial<Record<Group, [rate: number, rows: string]>>} Priors */

const GROUPS = /** @type {Group[]} */ (Object.keys(GROUP_SIZES));
/** Each group's first row. */
const ROW = { ...GROUP_SIZES };
const ROWS = GROUPS.reduce((first, group) => {
  ROW[group] = first;
  return first + GROUP_SIZES[group];
}, 0);

/** @type {(key: number, value: number) => number} One step of a hash. */
const mix = (key, value) => Math.imul(key + value + 1, 0x2f0b4c47);

/** @type {(key: number) => number} */
const hashed = (key) => ROW.hashed + (key >>> 19);

/**
 * Unpack a table of PRIORS. Spaces part a group's rows, and a row's numbers are base-64 VLQs, as in
 * source maps: five bits a digit, lowest first, with 32 for "more follow" and the sign in bit 0.
 * @param {Priors} priors
 * @returns {{rates: Int32Array, weights: Int32Array}} by row, and by row and column
 */
function unpackPriors(priors) {
  const rates = new Int32Array(ROWS);
  const weights = new Int32Array(ROWS * COLUMNS);
  for (const group of GROUPS) {
    const [rate, rows] = priors[group] ?? [0, ""];
    rates.fill(rate, ROW[group], ROW[group] + GROUP_SIZES[group]);
    rows.split(" ").forEach((text, row) => {
      for (
        let i = 0, at = (ROW[group] + row) * COLUMNS, value = 0, shift = 0;
        i < text.length;
        i++
      ) {
        const digit = BASE64.indexOf(text[i]);
        value |= (digit & 31) << shift;
        shift += 5;
        if (digit & 32) continue;
        weights[at++] = (value & 1 ? -PRIOR_UNIT : PRIOR_UNIT) * (value >> 1);
        value = shift = 0;
      }
    });
  }
  return { rates, weights };
}

/** Reads bits, each with the probability that it is told. */
class ArithmeticDecoder {
  /**
   * @param {Uint8Array} stream
   * @param {{short: string, long: string}} faults what to say if it ends too soon, or too late
   */
  constructor(stream, faults) {
    this.stream = stream;
    this.faults = faults;
    this.position = 0;
    this.span = 2 ** 32;
    this.low = 0;
    for (let count = 0; count < 4; count++) this.shiftIn();
  }

  shiftIn() {
    const { stream, position } = this;
    if (position >= stream.length + TRAILING_ZEROS) throw damaged(this.faults.short);
    this.low = this.low * 256 + (position < stream.length ? stream[position] : 0);
    this.position++;
  }

  finish() {
    if (this.position < this.stream.length + TRAILING_ZEROS) throw damaged(this.faults.long);
  }

  /** @param {number} chance of a 1, in 65536 */
  bit(chance) {
    const bound = Math.floor(this.span / 65536) * chance;
    const bit = this.low < bound ? 1 : 0;
    if (bit) {
      this.span = bound;
    } else {
      this.span -= bound;
      this.low -= bound;
    }
    for (; this.span < 2 ** 24; this.span *= 256) this.shiftIn();
    return bit;
  }
}

/** Reads flags and numbers, each with the probability that some rows of weights give it. */
class SymbolReader extends ArithmeticDecoder {
  /**
   * @param {Uint8Array} stream
   * @param {Priors} priors
   */
  constructor(stream, priors) {
    super(stream, { short: "its blocks end too soon", long: "something follows its last block" });
    const { rates, weights } = unpackPriors(priors);
    this.rates = rates;
    this.weights = weights;
  }

  /**
   * @param {number[]} rows
   * @param {number} column
   */
  flag(rows, column) {
    const { weights, rates } = this;
    let sum = 512;
    for (let i = 0; i < rows.length; i++) sum += weights[rows[i] * COLUMNS + column];
    const chance = CHANCES[TOP_ODDS + (clamp(sum, -TOP_ODDS << 10, TOP_ODDS << 10) >> 10)];
    const bit = this.bit(chance);
    const error = (bit << 16) - chance;
    for (let i = 0; i < rows.length; i++) {
      weights[rows[i] * COLUMNS + column] += (error * rates[rows[i]] + 2048) >> 12;
    }
    return bit;
  }

  /** @param {number} count */
  raw(count) {
    let value = 0;
    for (let i = 0; i < count; i++) value = 2 * value + this.bit(32768);
    return value;
  }

  /**
   * @param {number[]} rows
   * @param {number} count
   */
  choice(rows, count) {
    let value = 0;
    while (value < count - 1 && this.flag(rows, value)) value++;
    return value;
  }

  /**
   * @param {number[]} rows
   * @param {number} depth
   */
  tree(rows, depth) {
    let value = 1;
    for (let i = 0; i < depth; i++) value = 2 * value + this.flag(rows, value);
    return value - (1 << depth);
  }

  /** @param {number[]} rows */
  number(rows) {
    const k = this.choice(rows, 16);
    return NUMBER_START[k] + this.raw(NUMBER_EXTRA[k]);
  }

  /** @param {number[]} rows */
  signed(rows) {
    const magnitude = this.number(rows);
    return magnitude && this.flag(rows, 15) ? -magnitude : magnitude;
  }
}

// Blocks ------------------------------------------------------------------------------------------

/**
 * Where a block comes from, by its class:
 * - `shrunk`: a part of its plane of twice its size. Only these maps need rounds.
 * - `copy`: a part of its plane of the same size, in earlier blocks.
 * - `border`: the pixels along its top and left edges, continued.
 * - `luma`, `chroma`: what lies under it in the finished plane 0 or 1.
 */
const DOMAINS = /** @type {const} */ (["none", "shrunk", "copy", "border", "luma", "chroma"]);
const CLASS = { none: 0, shrunk: 1, copy: 2, border: 3, luma: 4, chroma: 5, palette: 6 };
/** Below `palette`, a transform has a bit for each axis that takes sines for cosines. */
const TRANSFORM = { sineAcross: 1, sineDown: 2, palette: 4 };
/** The direction of a border that comes from no one side. */
export const ALL_SIDES = 64;
export const FULL_CONTRAST = 128;
/** How far outside the shrunk plane a domain may reach. */
const MARGIN = 64;

/**
 * @typedef {object} Block A range block. Places and sizes are in pixels of its plane, and may lie
 *   past the edges. A number that does not apply is 0.
 * @property {number} index in file order
 * @property {number} x
 * @property {number} y
 * @property {number} width
 * @property {number} height
 * @property {typeof DOMAINS[number]} domain
 * @property {number} domainX `shrunk` and `copy`: the domain's top left corner
 * @property {number} domainY
 * @property {number} isometry `shrunk`
 * @property {number} direction `border`: from below left (0) by the corner (32), or ALL_SIDES
 * @property {number} contrast in 128ths
 * @property {number | null} brightness in samples. Null in a predicted plane.
 * @property {"none" | "coefficients" | "palette"} detail what its levels are. A
 *   palette's indices make the whole block, and coefficients are added.
 * @property {number} count of the levels that are not 0, or of the palette's shades that it uses
 */

/** The fields of some blocks, as docs/format.md names them. `class` stands for `domain`. */
class Fields {
  /** @param {number} length */
  constructor(length) {
    this.x = new Int32Array(length);
    this.y = new Int32Array(length);
    this.w = new Uint8Array(length);
    this.h = new Uint8Array(length);
    this.class = new Uint8Array(length);
    this.contrast = new Int16Array(length);
    this.isometry = new Uint8Array(length);
    this.dx = new Int16Array(length);
    this.dy = new Int16Array(length);
    this.direction = new Uint8Array(length);
    this.transform = new Uint8Array(length);
    this.scale = new Int8Array(length);
    this.brightness = new Int16Array(length);
    this.activity = new Int16Array(length);
    this.ground = new Int16Array(length);
    this.sharp = new Uint8Array(length);
    this.count = new Int16Array(length);
  }
}

/** A plane's blocks, numbered in file order. Millions fit, as each field is a typed array. */
export class BlockTable {
  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    this.length = 0;
    this.cellBits = bits(layout.cell) - 1;
    /** The number of the block that covers each cell. */
    this.owners = new Int32Array((layout.stride * layout.rows) / layout.cell ** 2);
    /** The number of the blank block, which is one more than can be needed. */
    this.blank = this.owners.length;
    this.fields = new Fields(this.blank + 1);
  }

  /**
   * Add a block whose other fields are 0, and return its number.
   * @param {TreeNode} node
   */
  add({ x, y, w, h }) {
    const { fields, owners, cellBits } = this;
    const index = this.length++;
    fields.x[index] = x;
    fields.y[index] = y;
    fields.w[index] = w;
    fields.h[index] = h;
    for (let row = y; row < y + h; row += 1 << cellBits) {
      const first = this.cellAt(x, row);
      for (let i = 0; i < w >> cellBits; i++) owners[first + i] = index;
    }
    return index;
  }

  /** Give back the room that was not needed. */
  trim() {
    this.blank = this.length;
    const fields = new Fields(this.blank + 1);
    for (const [name, field] of Object.entries(fields)) {
      field.set(Reflect.get(this.fields, name).subarray(0, this.length));
    }
    this.fields = fields;
  }

  /**
   * @param {number} index
   * @returns {Block}
   */
  at(index) {
    const { fields, layout } = this;
    const x = fields.x[index];
    const y = fields.y[index];
    const w = fields.w[index];
    const h = fields.h[index];
    const kind = fields.class[index];
    const isometry = fields.isometry[index];
    let domainX = 0;
    let domainY = 0;
    if (kind === CLASS.shrunk) {
      const left = ((2 * x + w - 2 * (isometry & 4 ? h : w)) >> 2) + fields.dx[index];
      const top = ((2 * y + h - 2 * (isometry & 4 ? w : h)) >> 2) + fields.dy[index];
      domainX = 2 * clamp(left, -MARGIN, (layout.width + 1) >> 1);
      domainY = 2 * clamp(top, -MARGIN, (layout.height + 1) >> 1);
    } else if (kind === CLASS.copy) {
      domainX = clamp(x + fields.dx[index], 0, layout.stride - w);
      domainY = clamp(y + fields.dy[index], 0, layout.rows - h);
    }
    const count = fields.count[index];
    return {
      index,
      x,
      y,
      width: w,
      height: h,
      domain: kind === CLASS.palette ? "none" : DOMAINS[kind],
      domainX,
      domainY,
      isometry,
      direction: fields.direction[index],
      contrast: fields.contrast[index],
      brightness: layout.predicted ? null : fields.brightness[index],
      detail: kind === CLASS.palette ? "palette" : count ? "coefficients" : "none",
      count,
    };
  }

  /**
   * The numbers of the blocks with one kind of domain.
   * @param {Exclude<Block["domain"], "none">} domain
   */
  having(domain) {
    const kind = CLASS[domain];
    const numbers = [];
    for (let index = 0; index < this.length; index++) {
      if (this.fields.class[index] === kind) numbers.push(index);
    }
    return numbers;
  }

  /**
   * The number of the block that covers a pixel, or the nearest pixel left of it or above it.
   * @param {number} x
   * @param {number} y
   */
  indexAt(x, y) {
    const { width, height } = this.layout;
    return this.owners[this.cellAt(Math.min(x, width - 1), Math.min(y, height - 1))];
  }

  /**
   * Set `above` and `left` to the blocks that touch a rectangle at each eighth of those edges.
   * @type {(x: number, y: number, w: number, h: number, above: Int32Array, left: Int32Array) => void}
   */
  touching(x, y, w, h, above, left) {
    for (let k = 0; k < 8; k++) {
      const upper = y ? this.indexAt(x + ((k * w) >> 3), y - 1) : this.blank;
      left[k] = x ? this.indexAt(x - 1, y + ((k * h) >> 3)) : upper;
      above[k] = y ? upper : left[k];
    }
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  cellAt(x, y) {
    const { cellBits } = this;
    return (y >> cellBits) * (this.layout.stride >> cellBits) + (x >> cellBits);
  }
}

/** Room for the blocks that touch a node. */
const [ABOVE, LEFT] = [new Int32Array(8), new Int32Array(8)];

/** A rectangle of the tree, and its surroundings. The capitals are numbers of blocks. */
class TreeNode {
  /**
   * @param {PlaneReader} reader
   * @param {number} x
   * @param {number} y
   * @param {number} w
   * @param {number} h
   */
  constructor({ blocks, luma, other, layout, settings }, x, y, w, h) {
    this.x = x;
    this.y = y;
    this.w = w;
    this.h = h;
    this.cw = bits(w) - 2;
    this.ch = bits(h) - 2;
    this.area = this.cw + this.ch;
    this.shape = 6 * this.ch + this.cw;
    const scaled = settings.steps.brightness * (this.area & 1 ? 181 : 256);
    this.step = Math.max(scaled >> (11 + (this.area >> 1)), 1);

    blocks.touching(x, y, w, h, ABOVE, LEFT);
    this.A = ABOVE[0];
    this.L = LEFT[0];
    this.FA = ABOVE[7];
    this.FL = LEFT[7];
    const cx = Math.min(x + (w >> 1), layout.width - 1);
    const cy = Math.min(y + (h >> 1), layout.height - 1);
    this.Y = luma.indexAt(layout.reduction * cx, layout.reduction * cy);
    this.U = other.indexAt(cx, cy);

    this.busy = 0;
    this.spread = 11;
    this.guess = MID_GRAY;
    this.slope = 5;
    if (x || y) this.survey(blocks);
  }

  /**
   * Sum up the eight blocks along the edges.
   * @param {BlockTable} blocks
   */
  survey(blocks) {
    const { brightness, activity } = blocks.fields;
    const { x, y, w, h, step } = this;
    let upper = 0;
    let lower = 0;
    let activities = 0;
    let highest = 0;
    let lowest = WHITE;
    for (let k = 1; k < 8; k += 2) {
      const above = ABOVE[k];
      const left = LEFT[k];
      upper += brightness[above];
      lower += brightness[left];
      activities += activity[above] + activity[left];
      highest = Math.max(highest, brightness[above], brightness[left]);
      lowest = Math.min(lowest, brightness[above], brightness[left]);
    }
    const corner = blocks.indexAt(Math.max(x - 1, 0), Math.max(y - 1, 0));
    const rise = (upper + lower - 8 * brightness[corner]) >> 3;
    this.busy = Math.min(grade(activities >> 4), 11);
    this.spread = Math.min(grade(((2 * (highest - lowest)) / step) | 0), 11);
    this.guess = (((upper * w + lower * h) / (4 * (w + h))) | 0) + (rise >> 2);
    this.slope = signedBits(((2 * rise) / step) | 0);
  }
}

/** @type {(value: number) => number} */
const signedBits = (value) =>
  value > 0 ? 5 + Math.min(bits(value), 5) : 5 - Math.min(bits(Math.abs(value)), 5);

/** @type {(theirs: number, ours: number) => number} How one side compares with another, 0 to 4. */
const side = (theirs, ours) => clamp(bits(theirs) - bits(ours), -2, 2) + 2;

/** @type {(fields: Fields, a: number, b: number, node: TreeNode) => number} */
const fit = ({ w, h }, a, b, node) => (w[a] ? 5 * side(w[a], node.w) + side(h[b], node.h) : 12);

/** @type {(fields: Fields, block: number) => number} */
const quarters = ({ contrast }, block) => Math.abs(contrast[block]) >> 5;

/** @type {(fields: Fields, block: number) => number} */
const strength = (fields, block) => Math.min((quarters(fields, block) + 1) >> 1, 2);

/** @type {(fields: Fields, block: number) => number} */
function bearing(fields, block) {
  if (fields.class[block] !== CLASS.border) return 17;
  const direction = fields.direction[block];
  return direction === ALL_SIDES ? 16 : ((direction + 2) >> 2) & 15;
}

/** @type {(fields: Fields, block: number, n: number) => number} */
const towards = (fields, block, n) =>
  bearing(fields, block) >= 16 ? 8 : Math.min((fields.direction[block] + 4 - 4 * n) & 63, 8);

/** @type {(fields: Fields, block: number, kind: number, unit: number) => number} */
const units = (fields, block, kind, unit) =>
  fields.class[block] === kind ? Math.floor((2 * fields.contrast[block] + unit) / (2 * unit)) : 0;

const TOP_OFFSET = 32767;
const TOP_GAIN = 1023;
const TOP_SCALE = 7;
const TOP_MAGNITUDE = 16383;
const PALETTE_ACTIVITY = 32;
/** Of a block's magnitudes or indices, which have two rows and columns before them and one after. */
const PADDED = LARGEST_SIDE + 3;

/** Reads the blocks of one plane. Its methods set the fields of the block numbered `at`. */
class PlaneReader {
  /**
   * @param {SymbolReader} symbols
   * @param {Header} header
   * @param {Settings} settings
   * @param {BlockTable[]} tables of all planes, of which the earlier will have been read
   * @param {number} index of this plane
   */
  constructor(symbols, header, settings, tables, index) {
    const { layout } = tables[index];
    const blank = new BlockTable(planeLayout({ ...header, width: 1, height: 1 }, 0));
    this.symbols = symbols;
    this.version = header.version;
    this.mode = header.mode;
    this.layout = layout;
    this.settings = settings;
    this.chroma = layout.index ? 1 : 0;
    this.kind = 2 * header.mode.index + this.chroma;
    this.blocks = tables[index];
    this.fields = this.blocks.fields;
    /** The tables that hold `Y` and `U`. One to which nothing was added is blank all over. */
    this.luma = index > 0 ? tables[0] : blank;
    this.other = index > 1 ? tables[1] : blank;
    /** The later of the two that is not blank. */
    this.guide = index > 1 ? this.other : this.luma;
    this.levels = new Int16Array(header.mode.detail ? layout.stride * layout.rows : 0);
    this.padded = new Int16Array(PADDED * (LARGEST_SIDE + 2));
    this.byRow = new Int32Array(LARGEST_SIDE);
    this.byColumn = new Int32Array(LARGEST_SIDE);
  }

  /** @returns {Plane} */
  read() {
    const { layout, settings, blocks, levels } = this;
    const { width, height, tile } = layout;
    for (let y = 0; y < height; y += tile) {
      for (let x = 0; x < width; x += tile) this.readTree(x, y, tile, tile);
    }
    return { layout, settings, blocks, levels };
  }

  /** @type {(x: number, y: number, w: number, h: number) => void} */
  readTree(x, y, w, h) {
    if (x >= this.layout.width || y >= this.layout.height) return;
    const node = new TreeNode(this, x, y, w, h);
    const split = this.readSplit(node);
    if (split === "width") {
      this.readTree(x, y, w >> 1, h);
      this.readTree(x + (w >> 1), y, w >> 1, h);
    } else if (split === "height") {
      this.readTree(x, y, w, h >> 1);
      this.readTree(x, y + (h >> 1), w, h >> 1);
    } else {
      this.readBlock(node, this.blocks.add(node));
    }
  }

  /**
   * @param {TreeNode} node
   * @returns {"width" | "height" | null} the side that is halved
   */
  readSplit(node) {
    const { symbols, fields, layout } = this;
    const { w, h, area, Y, U } = node;
    const byWidth = w > layout.cell && h <= 2 * w;
    const byHeight = h > layout.cell && w <= 2 * h;
    if (!byWidth && !byHeight) return null;
    const G = layout.index === 2 ? U : Y;
    const edges =
      4 * Math.min(side(fields.w[node.FA], w), 3) + Math.min(side(fields.h[node.FL], h), 3);
    const rows = [
      ROW.splitShape + node.shape,
      ROW.splitFit + fit(fields, node.A, node.L, node),
      ROW.splitKind + 11 * this.kind + area,
      ROW.splitSpread + 3 * node.spread + (area >> 2),
      ROW.splitGuide + 25 * layout.index + fit(this.guide.fields, G, G, node),
      ROW.splitActivity + 11 * node.busy + area,
      ROW.splitEdges + 16 * (area >> 2) + edges,
    ];
    if (!symbols.flag(rows, 0)) return null;
    return (byWidth && byHeight ? symbols.flag(rows, 1) : byHeight) ? "height" : "width";
  }

  /** @type {(node: TreeNode, at: number) => void} */
  readBlock(node, at) {
    const { symbols, fields, layout } = this;
    const rows = this.blockRows(node);
    let detailed = 0;
    if (this.settings.palette.length && symbols.flag(rows, 4)) {
      this.readIndices(node, at);
    } else {
      if (symbols.flag(rows, 0)) this.readMap(node, at, rows);
      const kind = fields.class[at];
      if (this.mode.detail) detailed = symbols.flag(rows, kind < 2 ? 2 + kind : 8 + kind);
      if (detailed && layout.predicted) this.readTransform(node, at);
      if (detailed) this.readLevels(node, at);
    }
    if (layout.predicted) this.inherit(node, at, detailed);
    else this.readBrightness(node, at);
  }

  /** @param {TreeNode} node */
  blockRows({ area, spread, busy, A, L, Y, U }) {
    const { fields, mode } = this;
    const plane = this.layout.index;
    const luma = this.luma.fields;
    return [
      ROW.mapKind + 11 * this.kind + area,
      ROW.mapNeighbours + 9 * mode.index + 3 * strength(fields, A) + strength(fields, L),
      ROW.mapSpread + 3 * spread + (area >> 2),
      ROW.mapActivity + busy,
      ROW.mapClasses + (mode === HYBRID ? 49 : 0) + 7 * fields.class[A] + fields.class[L],
      ROW.mapGuide + 49 * plane + 7 * luma.class[Y] + this.other.fields.class[U],
      ROW.mapGuideActivity + 36 * plane + 3 * Math.min(grade(luma.activity[Y]), 11) + (area >> 2),
    ];
  }

  /** @type {(node: TreeNode, at: number, blockRows: number[]) => void} */
  readMap(node, at, blockRows) {
    const { symbols, layout, mode } = this;
    if (this.version > 1 && this.chroma && mode !== CLASSIC && symbols.flag(blockRows, 5)) {
      const fromChroma = layout.index === 2 && symbols.flag(blockRows, 6);
      this.readGain(node, at, fromChroma ? CLASS.chroma : CLASS.luma);
    } else if (layout.predicted && symbols.flag(blockRows, 7)) {
      this.fields.class[at] = CLASS.border;
      this.fields.contrast[at] = FULL_CONTRAST;
      this.fields.direction[at] = symbols.flag(blockRows, 9) ? ALL_SIDES : this.readDirection(node);
    } else if (this.settings.copies && symbols.flag(blockRows, 8)) {
      this.readCopy(node, at);
    } else {
      this.readShrunk(node, at, mode === CLASSIC ? symbols.flag(blockRows, 1) : 0);
    }
  }

  /** @type {(node: TreeNode, at: number, grid: number) => void} */
  readShrunk({ cw, ch, area, shape, spread }, at, grid) {
    const { symbols, fields, kind } = this;
    const isometry = symbols.choice(
      [ROW.isometryShape + shape, ROW.isometryKind + 2 * kind + grid],
      8,
    );
    const turn = isometry < 4 ? Math.min(isometry, 1) : 2;
    const family = grid ? 3 : this.mode.index;

    const a = symbols.signed([
      ROW.offsetSide + 2 * cw + Math.min(turn, 1),
      ROW.offsetKind + 2 * (3 * family + turn),
      ROW.offsetOther + 9 * grid,
    ]);
    const b = symbols.signed([
      ROW.offsetSide + 2 * ch + Math.min(turn, 1),
      ROW.offsetKind + 2 * (3 * family + turn) + 1,
      ROW.offsetOther + 9 * grid + 1 + Math.min(bits(Math.abs(a)), 7),
    ]);
    const rows = [
      ROW.contrastKind + 11 * kind + area,
      ROW.contrastMap + 6 * turn + Math.min(bits(Math.abs(a) + Math.abs(b)), 5),
      ROW.contrastSpread + spread,
    ];
    const magnitude = 32 * (1 + symbols.choice(rows, 8));
    fields.contrast[at] = symbols.flag(rows, 7) ? -magnitude : magnitude;
    fields.class[at] = CLASS.shrunk;
    fields.isometry[at] = isometry;
    fields.dx[at] = clamp(grid ? 4 * a + 2 : a, -TOP_OFFSET, TOP_OFFSET);
    fields.dy[at] = clamp(grid ? 4 * b + 2 : b, -TOP_OFFSET, TOP_OFFSET);
  }

  /**
   * Read the contrast of a luma or chroma map.
   * @type {(node: TreeNode, at: number, kind: number) => void}
   */
  readGain({ step, area, A, L, U }, at, kind) {
    const { fields } = this;
    const unit = clamp(step >> (this.settings.palette.length ? 2 : 1), 1, 32);
    const l = units(fields, L, kind, unit);
    const a = units(fields, A, kind, unit);
    const guess = l && a ? (l + a) >> 1 : l + a;
    const apart = l && a ? Math.min(1 + bits(Math.abs(l - a)), 7) : 0;
    const sign = guess < 0 ? -1 : 1;
    const u = kind === CLASS.luma ? (sign * units(this.other.fields, U, kind, unit)) | 0 : 0;
    const change = this.symbols.signed([
      ROW.gainKind + 11 * (2 * (this.mode.index - 1) + kind - CLASS.luma) + area,
      ROW.gainGuess + 8 * Math.min(bits(Math.abs(guess)), 7) + apart,
      ROW.gainOther + (u < 0 ? 7 : 0) + Math.min(bits(Math.abs(u)), 6),
    ]);
    fields.contrast[at] = clamp(
      (guess + (guess < 0 ? -change : change)) * unit,
      -TOP_GAIN,
      TOP_GAIN,
    );
    if (fields.contrast[at]) fields.class[at] = kind;
  }

  /** @param {TreeNode} node */
  readDirection({ shape, area, A, L, FA, FL, Y, U }) {
    const { symbols, fields, chroma } = this;
    const byU = this.other.fields.class[U] === CLASS.border;
    const guides = (byU ? this.other : this.luma).fields;
    const G = byU ? U : Y;
    const bearingRows = [
      ROW.bearingShape + shape,
      ROW.bearingAbove + 18 * chroma + bearing(fields, FA),
      ROW.bearingLeft + 18 * chroma + bearing(fields, FL),
      ROW.bearingGuide + 18 * chroma + bearing(guides, G),
      ROW.bearingFar + bearing(fields, A),
      ROW.bearingFar + 18 + bearing(fields, L),
    ];
    const n = symbols.tree(bearingRows, 4);
    const turnRows = [
      ROW.turnBearing + 3 * n + (((area - 2) / 3) | 0),
      ROW.turnNeighbours + 9 * towards(fields, FA, n) + towards(fields, FL, n),
      ROW.turnGuide + towards(guides, G, n),
    ];
    return (4 * n + symbols.tree(turnRows, 2) - 2) & 63;
  }

  /** @type {(node: TreeNode, at: number) => void} */
  readCopy({ area, Y, L, A, FL, FA }, at) {
    const { symbols, fields } = this;
    fields.class[at] = CLASS.copy;
    fields.contrast[at] = FULL_CONTRAST;
    /** @type {number[]} */
    const offered = [];
    for (const [i, block] of [Y, L, A, FL, FA].entries()) {
      const theirs = i ? fields : this.luma.fields;
      const vector = (theirs.dy[block] << 16) + theirs.dx[block];
      if (theirs.class[block] !== CLASS.copy || offered.includes(vector)) continue;
      offered.push(vector);
      if (symbols.flag([ROW.vectorKnown + 5 * this.layout.index + i], area)) {
        fields.dx[at] = theirs.dx[block];
        fields.dy[at] = theirs.dy[block];
        return;
      }
    }
    fields.dy[at] = this.readComponent(0);
    fields.dx[at] = this.readComponent(fields.dy[at] ? 1 : 2);
  }

  /** @param {number} context */
  readComponent(context) {
    const { symbols } = this;
    const rows = [ROW.vectorLength + context];
    const length = symbols.tree(rows, 4);
    const key = mix(mix(0, context), length);
    let value = Math.min(length, 1);
    for (let i = 1; i < length; i++) value = 2 * value + symbols.flag([hashed(mix(key, value))], 0);
    return value && symbols.flag(rows, 0) ? -value : value;
  }

  /** @param {TreeNode} node */
  usualScale({ Y, FA, FL }) {
    const { scale } = this.fields;
    const under = this.luma.fields.scale[Y];
    return this.chroma ? under : (scale[FA] + scale[FL]) >> 1;
  }

  /**
   * Read the transform and the scale.
   * @type {(node: TreeNode, at: number) => void}
   */
  readTransform(node, at) {
    const { symbols, fields, settings, chroma } = this;
    const { transform, scale } = fields;
    const kind = fields.class[at];
    const rows = [
      ROW.transformShape + 36 * chroma + node.shape,
      ROW.transformMap + (kind === CLASS.border ? bearing(fields, at) : 18 + kind),
      ROW.transformNeighbours + 5 * transform[node.A] + transform[node.L],
    ];
    transform[at] = symbols.choice(rows, 4);
    if (!settings.scaled) return;
    const change = symbols.signed([
      ROW.scale + 7 * chroma + Math.min(Math.abs(scale[node.FA] - scale[node.FL]), 6),
      ROW.scaleArea + 11 * chroma + node.area,
    ]);
    scale[at] = clamp(this.usualScale(node) + change, -TOP_SCALE, TOP_SCALE);
  }

  /** @type {(node: TreeNode, at: number) => void} */
  readLevels({ x, y, w, h, cw, ch, area, busy, Y, U }, at) {
    const { symbols, fields, chroma, padded: M, byRow: R, byColumn: C } = this;
    const kind = fields.class[at];
    const lumaBusy = Math.min(grade(this.luma.fields.activity[Y]) >> 1, 5);
    const otherBusy = Math.min(bits(this.other.fields.activity[U]), 5);
    const chromaGuide = 18 + 6 * lumaBusy + otherBusy;
    const guide = chroma ? chromaGuide : bearing(fields, at);
    const placeRow = ROW.levelPlace + 18 * ((area - 2) >> 1);
    const aroundRow = ROW.levelAround + 4 * busy + (kind ? 2 : 0);
    const transformRow = ROW.levelTransform + 4 * (4 * kind + fields.transform[at]);
    const scan = scanOrder(w, h);
    M.fill(0, 0, PADDED * (h + 2));
    R.fill(0);
    C.fill(0);
    let recent = 0;
    let state = 0;
    let count = 0;
    for (let i = this.layout.predicted ? 0 : 1; i < scan.length; i++) {
      const v = scan[i] >> (cw + 1);
      const u = scan[i] & (w - 1);
      const here = (v + 2) * PADDED + u + 2;
      const up = here - PADDED;
      const sum = 2 * (M[here - 1] + M[up]) + M[up - 1] + M[up + 1] + M[here - 2] + M[up - PADDED];
      const near = sum < 8 ? sum : Math.min(grade(sum) + 2, 19);
      const diagonal = Math.min(grade(v + u), 8);
      const high = diagonal > 3 ? 1 : 0;
      const band = diagonal < 3 ? Math.min(diagonal, 1) : diagonal < 6 ? 2 : 3;
      const lean = 1 + Math.sign(v * w - u * h);
      const frequency = Math.min(((((v << 5) >> ch) + ((u << 5) >> cw)) / 6) | 0, 15);
      const rows = [
        ROW.levelNear + near,
        placeRow + 2 * diagonal + (v && u ? 0 : 1),
        ROW.levelFrequency + 16 * chroma + frequency,
        ROW.levelRecent + Math.min(grade(recent >> 5), 19),
        ROW.levelLines + 6 * Math.min(bits(R[v] >> 4), 5) + Math.min(bits(C[u] >> 4), 5),
        aroundRow + high,
        transformRow + band,
        ROW.levelGuide + 6 * guide + 3 * high + lean,
      ];

      const q = state & 1;
      let m = 0;
      while (m < 7 && symbols.flag(rows, 2 * m + q)) m++;
      if (m === 7) m = Math.min(7 + symbols.number([ROW.levelTail + near]), TOP_MAGNITUDE);

      M[here] = Math.min(m, 63);
      R[v] += (256 * Math.min(m, 4) - R[v]) >> 2;
      C[u] += (256 * Math.min(m, 4) - C[u]) >> 2;
      recent += (4096 * Math.min(m, 4) - recent) >> 4;
      state = (state >> 1) ^ (9 * q) ^ (2 * (m & 1));
      if (!m) continue;

      this.levels[(y + v) * this.layout.stride + x + u] = symbols.raw(1) ? q - 2 * m : 2 * m - q;
      count++;
      if (symbols.flag(rows, m > 1 ? 15 : 14)) break;
    }
    fields.count[at] = count;
    fields.activity[at] = Math.ceil((256 * count) / (w * h));
  }

  /** @type {(node: TreeNode, at: number) => void} */
  readIndices({ x, y, w, h, area, L }, at) {
    const { fields, levels, padded } = this;
    const { stride, index: plane } = this.layout;
    const uniform = this.symbols.flag([ROW.indexUniform + area], plane);
    const [columns, rows] = uniform ? [1, 1] : [w, h];
    for (let j = -2; j < rows; j++) {
      for (let i = -2; i < (j < 0 ? w : 0); i++) {
        padded[(j + 2) * PADDED + i + 2] = this.earlierIndex(x + i, y + j, L);
      }
    }
    const shades = new Set();
    let index = -1;
    for (let j = 0; j < rows; j++) {
      for (let i = 0, here = (j + 2) * PADDED + 2; i < columns; i++, here++) {
        padded[here] = this.readIndex(here, i === w - 1);
        if (padded[here] !== index) shades.add(padded[here]);
        index = padded[here];
        levels[(y + j) * stride + x + i] = index;
      }
    }
    if (uniform) {
      for (let row = y; row < y + h; row++)
        levels.fill(index, row * stride + x, row * stride + x + w);
    }
    fields.class[at] = CLASS.palette;
    fields.transform[at] = TRANSFORM.palette;
    fields.activity[at] = uniform ? 0 : PALETTE_ACTIVITY;
    fields.ground[at] = index;
    fields.count[at] = shades.size;
  }

  /**
   * What a place outside the block gives as a neighbouring index.
   * @type {(x: number, y: number, L: number) => number}
   */
  earlierIndex(x, y, L) {
    const { fields } = this;
    const { width, height, stride } = this.layout;
    if (x < 0 || y < 0) return fields.ground[L];
    const block = this.blocks.indexAt(x, y);
    if (fields.class[block] !== CLASS.palette) return fields.ground[block];
    return this.levels[Math.min(y, height - 1) * stride + Math.min(x, width - 1)];
  }

  /** @type {(here: number, lastColumn: boolean) => number} */
  readIndex(here, lastColumn) {
    const { symbols, padded } = this;
    const l = padded[here - 1];
    const a = padded[here - PADDED];
    const rows = indexRows(padded, here, lastColumn, 0);
    if (symbols.flag(rows, 0)) return l;
    if (a !== l && symbols.flag(rows, 1)) return a;
    const top = this.settings.palette.length - 1;
    const guess = clamp(l + a - padded[here - PADDED - 1], 0, top);
    return clamp(guess + symbols.signed(indexRows(padded, here, lastColumn, 1)), 0, top);
  }

  /** @type {(node: TreeNode, at: number, detailed: number) => void} */
  inherit(node, at, detailed) {
    const { ground, scale, sharp, direction } = this.fields;
    const kind = this.fields.class[at];
    const S = direction[at] > 32 ? node.A : node.L;
    if (kind !== CLASS.palette) ground[at] = ground[S];
    if (detailed) return;
    scale[at] = this.usualScale(node);
    if (kind === CLASS.palette || kind === CLASS.copy) sharp[at] = 1;
    else sharp[at] = kind >= CLASS.luma ? this.luma.fields.sharp[node.Y] : sharp[S];
  }

  /** @type {(node: TreeNode, at: number) => void} */
  readBrightness({ area, step, guess, spread, slope }, at) {
    const { fields } = this;
    const busy = Math.min(grade(fields.activity[at]) >> 1, 5);
    const change = this.symbols.signed([
      ROW.brightnessKind + 11 * this.kind + area,
      ROW.brightnessSpread + spread,
      ROW.brightnessBlock + 6 * Math.min(quarters(fields, at), 4) + busy,
      ROW.brightnessSlope + slope,
    ]);
    const brightness = guess + step * change;
    const tint = 2 * (brightness - MID_GRAY);
    const neutral = this.version > 1 && this.chroma && -step < tint && tint <= step;
    fields.brightness[at] = neutral ? MID_GRAY : clamp(brightness, 0, WHITE);
  }
}

/**
 * The rows for a palette index: with `e` 0 for its flags, and 1 for its number.
 * @type {(indices: Int16Array, here: number, lastColumn: boolean, e: number) => number[]}
 */
function indexRows(indices, here, lastColumn, e) {
  const up = here - PADDED;
  const l = indices[here - 1];
  const ll = indices[here - 2];
  const a = indices[up];
  const aa = indices[up - PADDED];
  const c = indices[up - 1];
  const r = lastColumn ? a : indices[up + 1];
  const close = +(l === a) + 2 * +(l === c) + 4 * +(a === c) + 8 * +(a === r);
  const pattern = close + 16 * +(l === ll) + 32 * +(a === aa) + 64 * +(l === r);
  const two = mix(mix(e, l), a);
  const four = mix(mix(two, c), r);
  const eight = mix(mix(mix(mix(four, ll), aa), indices[up - 2]), indices[up - PADDED - 1]);
  return [
    ROW.indexPattern + 128 * e + pattern,
    ROW.indexSlopes + 121 * e + 11 * signedBits(l - c) + signedBits(a - c),
    ROW.indexAhead + 121 * e + 11 * signedBits(r - a) + signedBits(l - ll),
    hashed(two),
    hashed(four),
    hashed(eight),
  ];
}

/** @type {Map<number, Uint16Array>} */
const scanOrders = new Map();

/**
 * The places `v × w + u` of a block's levels, in the order of the file.
 * @param {number} w
 * @param {number} h
 */
function scanOrder(w, h) {
  const shape = w * LARGEST_SIDE + h;
  let order = scanOrders.get(shape);
  if (!order) {
    // Each key is the rank above the place, so that the plain sort of numbers will do.
    const keys = new Int32Array(w * h);
    for (let at = 0; at < w * h; at++) keys[at] = ((at - (at % w) + (at % w) * h) << 16) | at;
    order = new Uint16Array(keys.sort());
    scanOrders.set(shape, order);
  }
  return order;
}

// The base ----------------------------------------------------------------------------------------

/** @type {(Float64Array | null)[]} */
const transformMatrices = Array(LARGEST_SIDE + 2).fill(null);

/**
 * The orthonormal DST-VII or DCT-II: frequency `k` at sample `i` is element `k × n + i`.
 * @param {number} n
 * @param {number} sine 0 for cosines
 */
function transformMatrix(n, sine) {
  const key = sine ? n + 1 : n;
  transformMatrices[key] ??= new Float64Array(n * n).map((_, at) => {
    const k = Math.floor(at / n);
    const i = at % n;
    return sine
      ? Math.sqrt(4 / (2 * n + 1)) * Math.sin((Math.PI * (2 * k + 1) * (i + 1)) / (2 * n + 1))
      : Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * k * (i + 0.5)) / n);
  });
  return transformMatrices[key];
}

/** Room for one block, row after row without gaps, and for one row, which is left at 0. */
const square = new Float64Array(LARGEST_SIDE ** 2);
const line = new Float64Array(LARGEST_SIDE);

/**
 * Work out a block's detail, row after row. The result lasts until the next call.
 * @param {Plane} plane
 * @param {number} index of the block
 */
export function blockDetail(plane, index) {
  const { fields } = plane.blocks;
  square.fill(0, 0, fields.w[index] * fields.h[index]);
  if (fields.class[index] === CLASS.palette) putShades(plane, index);
  else addWaves(plane, index);
  return square;
}

/**
 * Set `square` to the samples of a block's palette indices.
 * @type {(plane: Plane, index: number) => void}
 */
function putShades({ layout, settings, blocks: { fields }, levels }, index) {
  const w = fields.w[index];
  for (let j = 0; j < fields.h[index]; j++) {
    const row = (fields.y[index] + j) * layout.stride + fields.x[index];
    for (let i = 0; i < w; i++) square[j * w + i] = settings.palette[levels[row + i]];
  }
}

/**
 * Add the inverse transform of a block's levels to `square`. Most are 0, and cost nothing.
 * @type {(plane: Plane, index: number) => void}
 */
function addWaves({ layout, settings, blocks: { fields }, levels }, index) {
  const w = fields.w[index];
  const h = fields.h[index];
  const step = (settings.steps.detail / 4) * Math.SQRT2 ** fields.scale[index];
  const across = transformMatrix(w, fields.transform[index] & TRANSFORM.sineAcross);
  const down = transformMatrix(h, fields.transform[index] & TRANSFORM.sineDown);
  for (let v = 0, left = fields.count[index]; left > 0; v++) {
    const row = (fields.y[index] + v) * layout.stride + fields.x[index];
    const before = left;
    for (let u = 0; u < w; u++) {
      if (!levels[row + u]) continue;
      const coefficient = levels[row + u] * step * (1 + (settings.tilt / 16) * (v / h + u / w));
      for (let i = 0; i < w; i++) line[i] += coefficient * across[u * w + i];
      left--;
    }
    if (left === before) continue;
    for (let i = 0; i < w; i++) {
      const sample = line[i];
      for (let j = 0; j < h; j++) square[j * w + i] += sample * down[v * h + j];
      line[i] = 0;
    }
  }
}

/** Draws all of a plane but what its shrunk domains add. A canvas is `rows` by `stride` samples. */
export class Painter {
  /**
   * @param {Plane} plane
   * @param {{under(index: number): Float32Array}} others gives plane 0 or 1, as from `layUnder`
   */
  constructor(plane, others) {
    this.plane = plane;
    this.others = others;
    this.prediction = new Float64Array(LARGEST_SIDE ** 2);
    this.border = new Border(plane);
  }

  /** Make the base. */
  base() {
    const canvas = this.details();
    const { blocks } = this.plane;
    for (let index = 0; index < blocks.length; index++) this.draw(blocks.at(index), canvas, canvas);
    return canvas;
  }

  /** Make a canvas with every block's detail. */
  details() {
    const { layout, blocks } = this.plane;
    const canvas = new Float32Array(layout.stride * layout.rows);
    for (let index = 0; index < blocks.length; index++) {
      if (blocks.fields.count[index]) this.#drawDetail(index, canvas);
    }
    return canvas;
  }

  /** @type {(index: number, canvas: Float32Array) => void} */
  #drawDetail(index, canvas) {
    const { layout, blocks } = this.plane;
    const { x, y, w, h } = blocks.fields;
    const width = w[index];
    const detail = blockDetail(this.plane, index);
    for (let j = 0; j < h[index]; j++) {
      const row = (y[index] + j) * layout.stride + x[index];
      for (let i = 0; i < width; i++) canvas[row + i] = round(detail[j * width + i]);
    }
  }

  /**
   * Set a block to its prediction from the canvas, plus its detail.
   * @type {(block: Block, details: Float32Array, canvas: Float32Array) => void}
   */
  draw(block, details, canvas) {
    const { stride, predicted } = this.plane.layout;
    const { width, height } = block;
    const prediction = this.predict(block, canvas);
    const low = predicted ? 0 : -TOP_SAMPLE;
    const high = predicted ? WHITE : TOP_SAMPLE;
    for (let j = 0; j < height; j++) {
      const row = (block.y + j) * stride + block.x;
      for (let i = 0; i < width; i++) {
        canvas[row + i] = clamp(round(prediction[j * width + i] + details[row + i]), low, high);
      }
    }
  }

  /**
   * Work out a block but for its detail, row after row. The result lasts until the next call.
   * @param {Block} block
   * @param {Float32Array} canvas
   */
  predict(block, canvas) {
    const { prediction } = this;
    const { width, height, domain } = block;
    const contrast = block.contrast / FULL_CONTRAST;
    if (domain === "border") {
      this.border.predict(block, canvas, prediction);
    } else if (domain === "copy") {
      this.#fit(block, canvas, block.domainX, block.domainY, 0);
    } else if (domain === "luma" || domain === "chroma") {
      const under = this.others.under(domain === "luma" ? 0 : 1);
      const shift =
        block.brightness === null
          ? this.#edge(block, canvas) - contrast * this.#edge(block, under)
          : block.brightness - contrast * this.#mean(block, under);
      this.#fit(block, under, block.x, block.y, shift);
    } else {
      const flat = block.detail === "palette" ? 0 : (block.brightness ?? this.#edge(block, canvas));
      prediction.fill(flat, 0, width * height);
    }
    return prediction;
  }

  /**
   * Set the prediction to contrast × a rectangle of `source` + `shift`.
   * @type {(block: Block, source: Float32Array, x: number, y: number, shift: number) => void}
   */
  #fit(block, source, x, y, shift) {
    const { width, height } = block;
    const contrast = block.contrast / FULL_CONTRAST;
    const { prediction } = this;
    for (let j = 0; j < height; j++) {
      const row = (y + j) * this.plane.layout.stride + x;
      for (let i = 0; i < width; i++)
        prediction[j * width + i] = contrast * source[row + i] + shift;
    }
  }

  /** @type {(block: Block, source: Float32Array) => number} */
  #mean({ x, y, width, height }, source) {
    let sum = 0;
    for (let j = 0; j < height; j++) {
      const row = (y + j) * this.plane.layout.stride + x;
      for (let i = 0; i < width; i++) sum += source[row + i];
    }
    return sum / (width * height);
  }

  /**
   * The mean of the pixels that touch a block from above or from the left.
   * @type {(block: Block, source: Float32Array) => number}
   */
  #edge({ x, y, width, height }, source) {
    const { layout } = this.plane;
    const above = y ? Math.min(width, layout.width - x) : 0;
    const left = x ? Math.min(height, layout.height - y) : 0;
    let sum = 0;
    for (let i = 0; i < above; i++) sum += source[(y - 1) * layout.stride + x + i];
    for (let j = 0; j < left; j++) sum += source[(y + j) * layout.stride + x - 1];
    return above + left ? sum / (above + left) : MID_GRAY;
  }
}

/** In 64ths of a pixel a line, by how far a direction is turned from straight. */
export const SLOPES = [0, 3, 6, 9, 13, 16, 19, 23, 27, 30, 34, 38, 43, 47, 53, 58, 64];
const BLURS = [0, 0, 0.25, 0.5, 0.75, 1, 1, 1, 1];
/** Where sample 0 of a border's line is held, as a line may be continued backwards. */
const CORNER = LARGEST_SIDE;

/** Continues the pixels along a block's top and side into it. */
class Border {
  /** @param {Plane} plane */
  constructor({ layout, blocks }) {
    this.layout = layout;
    this.blocks = blocks;
    this.top = new Float64Array(CORNER + 2 * LARGEST_SIDE + 4);
    this.side = new Float64Array(this.top.length);
    /** By the distance from an edge. */
    this.pulls = new Float64Array(LARGEST_SIDE);
  }

  /** @type {(block: Block, canvas: Float32Array, out: Float64Array) => void} */
  predict(block, canvas, out) {
    const { top, side, pulls } = this;
    const { x, y, width, height, direction } = block;
    const corner = Math.max(y - 1, 0) * this.layout.stride + Math.max(x - 1, 0);
    top[CORNER] = side[CORNER] = x || y ? canvas[corner] : MID_GRAY;
    this.#gather(block, canvas, top, 1, 0);
    this.#gather(block, canvas, side, 0, 1);
    const area = bits(width * height) - 3;
    for (let d = 0; d < Math.max(width, height); d++) {
      const rest = Math.max(1 - d / (4 << (area >> 2)), 0);
      pulls[d] = 0.5 * rest * rest * rest;
    }
    if (direction === ALL_SIDES) this.#fromAllSides(width, height, out);
    else this.#fromOneSide(block, BLURS[area - 2], out);
  }

  /**
   * Fill a line from its corner on, in steps of `dx, dy`.
   * @type {(block: Block, canvas: Float32Array, line: Float64Array, dx: number, dy: number) => void}
   */
  #gather({ index, x, y, width, height }, canvas, line, dx, dy) {
    const { layout, blocks } = this;
    for (let n = 1; n < width + height + 4; n++) {
      const px = x - 1 + n * dx;
      const py = y - 1 + n * dy;
      const inside = px >= 0 && py >= 0 && px < layout.width && py < layout.height;
      const known = inside && n <= width + height && blocks.indexAt(px, py) < index;
      line[CORNER + n] = known ? canvas[py * layout.stride + px] : line[CORNER + n - 1];
    }
  }

  /** @type {(w: number, h: number, out: Float64Array) => void} */
  #fromAllSides(w, h, out) {
    const { top: T, side: S, pulls } = this;
    const right = T[CORNER + w + 1];
    const bottom = S[CORNER + h + 1];
    for (let j = 0; j < h; j++) {
      const left = S[CORNER + j + 1];
      const rise = (right - left) / w;
      const depth = (j + 1) / h;
      for (let i = 0; i < w; i++) {
        const above = T[CORNER + i + 1];
        const m = 0.5 * (left + rise * (i + 1) + above + (bottom - above) * depth);
        out[j * w + i] = m + pulls[i] * (left - m) + pulls[j] * (above - m);
      }
    }
  }

  /**
   * Directions from the left are those from above, with the axes exchanged.
   * @type {(block: Block, blur: number, out: Float64Array) => void}
   */
  #fromOneSide({ width, height, direction }, blur, out) {
    const { pulls } = this;
    const upright = direction >= 32;
    const T = upright ? this.top : this.side;
    const S = upright ? this.side : this.top;
    const w = upright ? width : height;
    const h = upright ? height : width;
    const across = upright ? 1 : width;
    const down = upright ? width : 1;
    const turn = upright ? direction - 48 : 16 - direction;
    const s = turn < 0 ? -SLOPES[-turn] : SLOPES[turn];
    const soft = s ? blur / 4 : 0;
    const crisp = s ? (1 - blur) / 2 : 0.5;
    for (let n = 1; s < 0 && n <= h; n++) {
      T[CORNER - n] = S[CORNER + Math.min((n * ((16384 / -s) | 0) + 128) >> 8, h)];
    }
    for (let j = 0; j < h; j++) {
      const t = (j + 1) * s;
      const f = (t & 63) / 64;
      const tap0 = crisp * f * (-1 + f * (2 - f)) + soft * (1 - f);
      const tap1 = crisp * (2 + f * f * (3 * f - 5)) + soft * (2 - f);
      const tap2 = crisp * f * (1 + f * (4 - 3 * f)) + soft * (1 + f);
      const tap3 = crisp * f * f * (f - 1) + soft * f;
      const gap = s < 0 ? 0 : S[CORNER + j + 1] - T[CORNER + ((t + 32) >> 6)];
      for (let i = 0, k = CORNER + (t >> 6); i < w; i++, k++) {
        const sample = tap0 * T[k] + tap1 * T[k + 1] + tap2 * T[k + 2] + tap3 * T[k + 3];
        out[j * down + i * across] = sample + pulls[i] * gap;
      }
    }
  }
}

/**
 * Lay a plane on the canvas of a later one, halved if that is coarser, and mirrored.
 * @param {Float32Array} pixels
 * @param {Layout} from
 * @param {Layout} to
 */
export function layUnder(pixels, from, to) {
  const by = to.reduction / from.reduction;
  const [width, height] = [from.width, from.height].map((side) => (side + (side & 1)) / by);
  const columns = new Int32Array(to.stride).map((_, x) => by * mirror(x, width));
  const under = new Float32Array(to.stride * to.rows);
  for (let y = 0; y < to.rows; y++) {
    const row = by * mirror(y, height) * from.stride;
    for (let x = 0; x < to.stride; x++) {
      const at = row + columns[x];
      const below = at + from.stride;
      under[y * to.stride + x] =
        by === 1
          ? pixels[at]
          : (pixels[at] + pixels[at + 1] + pixels[below] + pixels[below + 1] + 2) >> 2;
    }
  }
  return under;
}

// The attractor -----------------------------------------------------------------------------------

const SETTLED = 0.5;
const MAX_ROUNDS = 100;

/** A file's planes. Each stage is drawn when it is first asked for, and then kept. */
export class Drawing {
  /** @type {Float32Array[]} */
  #bases = [];
  /** @type {Float32Array[]} */
  #attractors = [];
  /** @type {Float32Array[]} */
  #unders = [];

  /** @param {Code} code */
  constructor(code) {
    this.planes = code.planes;
  }

  /** @param {number} index */
  base(index) {
    this.#bases[index] ??= new Painter(this.planes[index], this).base();
    return this.#bases[index];
  }

  /** @param {number} index */
  attractor(index) {
    this.#attractors[index] ??= attractorOf(this.planes[index], this.base(index));
    return this.#attractors[index];
  }

  /**
   * Plane 0 or 1, as the domains of the chroma planes find it.
   * @param {number} index
   */
  under(index) {
    const { planes } = this;
    this.#unders[index] ??= layUnder(this.attractor(index), planes[index].layout, planes[2].layout);
    return this.#unders[index];
  }

  /** @param {boolean} smoothed */
  finish(smoothed) {
    return this.planes.map((plane, index) =>
      smoothed ? smooth(plane, this.attractor(index)) : this.attractor(index),
    );
  }
}

/** @type {(plane: Plane, base: Float32Array) => Float32Array} */
function attractorOf(plane, base) {
  if (!plane.blocks.fields.class.includes(CLASS.shrunk)) return base;
  const iteration = new Iteration(plane, base, base.slice());
  iteration.shrunk.settle(plane.blocks, iteration.mapped);
  iteration.step();
  return roundAll(iteration.pixels);
}

/** @param {Float32Array} pixels which are changed in place */
function roundAll(pixels) {
  for (let at = 0; at < pixels.length; at++) pixels[at] = round(pixels[at]);
  return pixels;
}

/** A plane on its way to the fixed point of its shrunk maps. */
export class Iteration {
  round = 0;
  settled = false;

  /**
   * @param {Plane} plane
   * @param {Float32Array} base
   * @param {Float32Array} pixels the seed, in the shape of the base. It is drawn over.
   */
  constructor(plane, base, pixels) {
    this.plane = plane;
    this.base = base;
    this.pixels = pixels;
    this.shrunk = new ShrunkPlane(plane.layout);
    this.shrunk.update(pixels);
    this.mapped = plane.blocks.having("shrunk");
  }

  get finished() {
    return this.settled || this.round >= MAX_ROUNDS;
  }

  /**
   * Make one round.
   * @param {Float32Array} [base] one that takes the place of the last
   */
  step(base) {
    this.base = base ?? this.base;
    if (base || !this.round) this.pixels.set(this.base);
    this.round++;
    const { blocks } = this.plane;
    for (const index of this.mapped) this.#draw(blocks.at(index));
    this.settled = this.shrunk.update(this.pixels) < SETTLED || !this.mapped.length;
  }

  /**
   * Set a block to base + contrast × isometry(shrunk domain − its mean).
   * @param {Block} block
   */
  #draw(block) {
    const { base, pixels, shrunk } = this;
    const { samples } = shrunk;
    const { stride } = this.plane.layout;
    const { width, height } = block;
    const contrast = block.contrast / FULL_CONTRAST;
    const { origin, across, down } = shrunk.walk(block);
    const mean = shrunk.mean(block);
    for (let y = 0; y < height; y++) {
      const row = (block.y + y) * stride + block.x;
      for (let at = row, from = origin + y * down; at < row + width; at++, from += across) {
        pixels[at] = clamp(base[at] + contrast * (samples[from] - mean), -TOP_SAMPLE, TOP_SAMPLE);
      }
    }
  }
}

/**
 * Where `at` falls in ... 1 0 | 0 1 2 | 2 1 0 ...
 * @param {number} at
 * @param {number} size
 */
export function mirror(at, size) {
  const phase = (at < 0 ? -1 - at : at) % (2 * size);
  return phase < size ? phase : 2 * size - 1 - phase;
}

/** A plane at half its size, with a mirrored margin. */
class ShrunkPlane {
  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    this.width = (layout.width + 1) >> 1;
    this.height = (layout.height + 1) >> 1;
    this.stride = this.width + 2 * MARGIN;
    this.samples = new Float32Array(this.stride * (this.height + 2 * MARGIN));
    /** By a column's distance from an edge, outwards: that of its image, inwards. */
    this.mirrored = Int32Array.from({ length: MARGIN }, (_, at) => mirror(at, this.width));
  }

  /**
   * @param {Float32Array} pixels
   * @returns {number} the most that any sample has moved
   */
  update(pixels) {
    let moved = 0;
    for (let y = 0; y < this.height; y++) moved = Math.max(moved, this.#updateRow(pixels, y));
    this.#reflect(this.samples);
    return moved;
  }

  /**
   * Fill the margin.
   * @param {Float32Array} samples
   */
  #reflect(samples) {
    const { width, height, stride, mirrored } = this;
    for (let y = 0, row = MARGIN * stride + MARGIN; y < height; y++, row += stride) {
      reflectRow(samples, row, row + width - 1, mirrored);
    }
    for (let i = 0; i < 2 * MARGIN; i++) {
      const y = i < MARGIN ? i - MARGIN : height + i - MARGIN;
      const source = (MARGIN + mirror(y, height)) * stride;
      samples.copyWithin((MARGIN + y) * stride, source, source + stride);
    }
  }

  /** @type {(pixels: Float32Array, y: number) => number} */
  #updateRow(pixels, y) {
    const { samples, width } = this;
    const below = this.layout.stride;
    const row = (MARGIN + y) * this.stride + MARGIN;
    let moved = 0;
    for (let x = 0, at = 2 * y * below; x < width; x++, at += 2) {
      const sum = pixels[at] + pixels[at + 1] + pixels[at + below] + pixels[at + below + 1];
      const mean = Math.fround(sum / 4);
      const change = Math.abs(mean - samples[row + x]);
      if (change > moved) moved = change;
      samples[row + x] = mean;
    }
    return moved;
  }

  /**
   * Go from the shrunk base to the shrunk attractor. A round needs no more of the last than its
   * shrunk plane, so these rounds draw each block at half its size, in a quarter of the time.
   * @param {BlockTable} blocks
   * @param {number[]} mapped the numbers of those with shrunk maps
   */
  settle(blocks, mapped) {
    const maps = new Int32Array(MAP_FIELDS * mapped.length);
    mapped.forEach((index, at) => {
      maps.set(this.#halfMap(blocks.at(index)), MAP_FIELDS * at);
    });
    const base = this.samples.slice();
    let next = base.slice();
    for (let round = 1, moved = Infinity; round < MAX_ROUNDS && moved >= SETTLED; round++) {
      moved = drawHalves(maps, this.stride, base, this.samples, next);
      this.#reflect(next);
      [this.samples, next] = [next, this.samples];
    }
  }

  /**
   * A block's MAP_FIELDS numbers, for `drawHalves`.
   * @param {Block} block
   */
  #halfMap(block) {
    const { origin, across, down } = this.walk(block);
    const x = block.x >> 1;
    const y = block.y >> 1;
    const w = block.width >> 1;
    const h = block.height >> 1;
    const corner = (MARGIN + y) * this.stride + MARGIN + x;
    const columns = Math.min(w, this.width - x);
    const rows = Math.min(h, this.height - y);
    return [origin, across, down, w, h, corner, columns, rows, block.contrast];
  }

  /**
   * How to read a block's domain, turned: pixel `x, y` is sample `origin + x × across + y × down`.
   * @param {Block} block
   */
  walk({ width, height, isometry, domainX, domainY }) {
    let origin = (MARGIN + (domainY >> 1)) * this.stride + MARGIN + (domainX >> 1);
    let across = isometry & 4 ? this.stride : 1;
    let down = isometry & 4 ? 1 : this.stride;
    if (isometry & 1) {
      origin += (width - 1) * across;
      across = -across;
    }
    if (isometry & 2) {
      origin += (height - 1) * down;
      down = -down;
    }
    return { origin, across, down };
  }

  /** @param {Block} block */
  mean(block) {
    const { samples } = this;
    const { width, height } = block;
    const { origin, across, down } = this.walk(block);
    let sum = 0;
    for (let y = 0; y < height; y++) {
      for (let x = 0, at = origin + y * down; x < width; x += 2, at += 2 * across) {
        sum += samples[at] + samples[at + across];
      }
    }
    return sum / (width * height);
  }
}

/** @type {(samples: Float32Array, first: number, last: number, mirrored: Int32Array) => void} */
function reflectRow(samples, first, last, mirrored) {
  for (let i = 0; i < MARGIN; i++) {
    samples[first - 1 - i] = samples[first + mirrored[i]];
    samples[last + 1 + i] = samples[last - mirrored[i]];
  }
}

const MAP_FIELDS = 9;

/**
 * Make one round from the shrunk plane `last` to the shrunk plane `next`.
 * @param {Int32Array} maps
 * @param {number} stride
 * @param {Float32Array} base shrunk
 * @param {Float32Array} last
 * @param {Float32Array} next
 * @returns {number} the most that any sample has moved
 */
function drawHalves(maps, stride, base, last, next) {
  let moved = 0;
  for (let map = 0; map < maps.length; map += MAP_FIELDS) {
    const origin = maps[map];
    const across = maps[map + 1];
    const down = maps[map + 2];
    const w = maps[map + 3];
    const h = maps[map + 4];
    let total = 0;
    for (let j = 0, to = 0; j < h; j++) {
      for (let i = 0, at = origin + 2 * j * down; i < w; i++, at += 2 * across) {
        const sum = last[at] + last[at + across] + last[at + down] + last[at + across + down];
        square[to++] = sum;
        total += sum;
      }
    }
    const corner = maps[map + 5];
    const columns = maps[map + 6];
    const rows = maps[map + 7];
    const contrast = maps[map + 8] / (4 * FULL_CONTRAST);
    const mean = total / (w * h);
    for (let j = 0; j < rows; j++) {
      for (let i = 0, at = corner + j * stride; i < columns; i++, at++) {
        next[at] = clamp(base[at] + contrast * (square[j * w + i] - mean), -TOP_SAMPLE, TOP_SAMPLE);
        const change = Math.abs(next[at] - last[at]);
        if (change > moved) moved = change;
      }
    }
  }
  return moved;
}

// Smoothing ---------------------------------------------------------------------------------------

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

/**
 * 1 ÷ the square of a filter's threshold for each block, or 0 if the block is sharp.
 * @param {BlockTable} blocks
 * @param {number} threshold at a scale of 0
 */
function blockGains({ length, fields: { sharp, scale } }, threshold) {
  const gains = new Float64Array(length);
  for (let index = 0; index < length; index++) {
    const power = (1 << (TOP_SCALE + scale[index])) / (1 << TOP_SCALE);
    if (!sharp[index]) gains[index] = 1 / (threshold * threshold * power);
  }
  return gains;
}

/**
 * @param {Plane} plane
 * @param {Float32Array} pixels
 */
function addRamps({ layout, blocks, settings }, pixels) {
  const out = pixels.slice();
  const gains = blockGains(blocks, settings.thresholds.ramps);
  for (let index = 0; index < blocks.length; index++) {
    if (!gains[index]) continue;
    for (let edge = 0; edge < 4; edge++) {
      addRamp(layout, blocks.fields, index, edge, gains[index], pixels, out);
    }
  }
  return out;
}

/**
 * Add the ramp of one edge of a block to `out`, if there is another block beyond it.
 * @param {Layout} layout
 * @param {Fields} fields
 * @param {number} index of the block
 * @param {number} edge 0 left, 1 right, 2 top or 3 bottom
 * @param {number} gain
 * @param {Float32Array} pixels
 * @param {Float32Array} out
 */
function addRamp({ width, height, stride }, fields, index, edge, gain, pixels, out) {
  const x = fields.x[index];
  const y = fields.y[index];
  const upright = edge < 2;
  const n = upright ? fields.w[index] : fields.h[index];
  const start = upright ? x : y;
  if (edge & 1 ? start + n >= (upright ? width : height) : start === 0) return;
  const length = upright
    ? Math.min(fields.h[index], height - y)
    : Math.min(fields.w[index], width - x);
  const along = upright ? stride : 1;
  const across = upright ? 1 : stride;
  const inward = edge & 1 ? -across : across;
  const first = y * stride + x + (edge & 1) * (n - 1) * across;
  const damping = (n * gain) / 8;
  const slope = 1 / n;
  for (let i = 0, p = first; i < length; i++, p += along) {
    const q = p - inward;
    const d = 1.25 * (pixels[q] - pixels[p]) + 0.25 * (pixels[p + inward] - pixels[q - inward]);
    const lift = (0.5 * d) / (1 + d * d * damping);
    for (let at = p, share = 1 - slope; share > 0; at += inward, share -= 2 * slope) {
      out[at] += lift * share * share;
    }
  }
}

const WINDOW = 8;
const WINDOWS_OVER_A_PIXEL = 32;
/** A threshold of a 100th of a sample leaves a window as it is. */
const SHARP_GAIN = 100 ** 2;

/**
 * cos(kπ ÷ 16) ÷ 2: the weights of the DCT of eight samples. It is written out wherever it is
 * used, since V8 stops inlining after a few calls, and then allocates for each number.
 */
const [, C1, C2, C3, C4, C5, C6, C7] = Array.from(
  { length: WINDOW },
  (_, k) => Math.cos((k * Math.PI) / 16) / 2,
);

/**
 * Shrink the DCT coefficients of overlapping windows. The windows that share a top row also share
 * the transforms of their columns, so those are made once, into a line for each frequency `v`.
 * @param {Plane} plane
 * @param {Float32Array} pixels
 */
function shrinkWindows({ layout, blocks, settings: { thresholds } }, pixels) {
  const { width, height, stride } = layout;
  const reach = WINDOW - 1;
  const length = width + 2 * reach;
  const lines = new Float64Array(WINDOW * length);
  // With room for the windows that hang over the top and the bottom.
  const out = new Float32Array(pixels.length + 2 * reach * stride);
  const byBlock = blockGains(blocks, thresholds.shrinkage);
  const gains = new Float64Array(width + reach);
  for (let top = -reach; top < height; top += 2) {
    const rows = Array.from({ length: WINDOW }, (_, i) => clamp(top + i, 0, height - 1) * stride);
    windowGains(blocks, byBlock, top, gains);
    transformColumns(pixels, rows, width, lines);
    for (let v = 0; v < WINDOW; v++) shrinkLine(lines, v * length, v, gains);
    addColumns(lines, width, out, (top + reach) * stride, stride);
  }
  const smoothed = out.subarray(reach * stride);
  for (let index = 0; index < blocks.length; index++) {
    if (!byBlock[index]) copyBlock(blocks.at(index), stride, pixels, smoothed);
  }
  return smoothed;
}

/**
 * Set `gains` to that of each window's block, for the windows with one top row.
 * @type {(blocks: BlockTable, byBlock: Float64Array, top: number, gains: Float64Array) => void}
 */
function windowGains(blocks, byBlock, top, gains) {
  const y = Math.max(top + WINDOW / 2, 0);
  for (let i = 0; i < gains.length; i++) {
    const x = Math.max(i - (WINDOW - 1) + WINDOW / 2, 0);
    gains[i] = byBlock[blocks.indexAt(x, y)] || SHARP_GAIN;
  }
}

/** @type {(block: Block, stride: number, from: Float32Array, to: Float32Array) => void} */
function copyBlock({ x, y, width, height }, stride, from, to) {
  for (let row = y * stride + x; row < (y + height) * stride; row += stride) {
    for (let at = row; at < row + width; at++) to[at] = from[at];
  }
}

/**
 * Set `lines` to the DCT of each column of eight rows, whose ends are repeated outwards.
 * @type {(pixels: Float32Array, rows: number[], width: number, lines: Float64Array) => void}
 */
function transformColumns(pixels, [r0, r1, r2, r3, r4, r5, r6, r7], width, lines) {
  const n = lines.length / WINDOW;
  for (let i = 0; i < n; i++) {
    const x = clamp(i - (WINDOW - 1), 0, width - 1);
    const s0 = pixels[r0 + x] + pixels[r7 + x];
    const s1 = pixels[r1 + x] + pixels[r6 + x];
    const s2 = pixels[r2 + x] + pixels[r5 + x];
    const s3 = pixels[r3 + x] + pixels[r4 + x];
    const d0 = pixels[r0 + x] - pixels[r7 + x];
    const d1 = pixels[r1 + x] - pixels[r6 + x];
    const d2 = pixels[r2 + x] - pixels[r5 + x];
    const d3 = pixels[r3 + x] - pixels[r4 + x];
    lines[i] = C4 * (s0 + s1 + s2 + s3);
    lines[i + n] = C1 * d0 + C3 * d1 + C5 * d2 + C7 * d3;
    lines[i + 2 * n] = C2 * (s0 - s3) + C6 * (s1 - s2);
    lines[i + 3 * n] = C3 * d0 - C7 * d1 - C1 * d2 - C5 * d3;
    lines[i + 4 * n] = C4 * (s0 - s1 - s2 + s3);
    lines[i + 5 * n] = C5 * d0 - C1 * d1 + C7 * d2 + C3 * d3;
    lines[i + 6 * n] = C6 * (s0 - s3) - C2 * (s1 - s2);
    lines[i + 7 * n] = C7 * d0 - C5 * d1 + C3 * d2 - C1 * d3;
  }
}

/**
 * Undo `transformColumns`, and add each pixel's share to eight rows of `out` from `start`.
 * @type {(lines: Float64Array, width: number, out: Float32Array, start: number, stride: number) => void}
 */
function addColumns(lines, width, out, start, stride) {
  const n = lines.length / WINDOW;
  const share = 1 / WINDOWS_OVER_A_PIXEL;
  for (let i = WINDOW - 1, at = start; at < start + width; i++, at++) {
    const f1 = lines[i + n];
    const f3 = lines[i + 3 * n];
    const f5 = lines[i + 5 * n];
    const f7 = lines[i + 7 * n];
    const outer = C4 * (lines[i] + lines[i + 4 * n]);
    const inner = C4 * (lines[i] - lines[i + 4 * n]);
    const wide = C2 * lines[i + 2 * n] + C6 * lines[i + 6 * n];
    const narrow = C6 * lines[i + 2 * n] - C2 * lines[i + 6 * n];
    const d0 = C1 * f1 + C3 * f3 + C5 * f5 + C7 * f7;
    const d1 = C3 * f1 - C7 * f3 - C1 * f5 - C5 * f7;
    const d2 = C5 * f1 - C1 * f3 + C7 * f5 + C3 * f7;
    const d3 = C7 * f1 - C5 * f3 + C3 * f5 - C1 * f7;
    out[at] += share * (outer + wide + d0);
    out[at + stride] += share * (inner + narrow + d1);
    out[at + 2 * stride] += share * (inner - narrow + d2);
    out[at + 3 * stride] += share * (outer - wide + d3);
    out[at + 4 * stride] += share * (outer - wide - d3);
    out[at + 5 * stride] += share * (inner - narrow - d2);
    out[at + 6 * stride] += share * (inner + narrow - d1);
    out[at + 7 * stride] += share * (outer + wide - d0);
  }
}

/**
 * c × clamp(c² × gain − 0.5, 0, 1), without a branch, as no processor could foresee it.
 * @type {(c: number, gain: number) => number}
 */
const shrink = (c, gain) => {
  const ratio = c * c * gain;
  return 0.5 * c * (1 + Math.abs(ratio - 0.5) - Math.abs(ratio - 1.5));
};

/** What a coefficient's place does to its gain, by `v + u`. */
const BY_DIAGONAL = new Float64Array(2 * WINDOW).map((_, diagonal) => 6 / (diagonal + 2));

/**
 * Transform each run of eight samples in a line, shrink it and transform it back. The sum of the
 * runs takes the line's place, but for its last seven samples.
 * @param {Float64Array} lines
 * @param {number} start
 * @param {number} v the line's vertical frequency
 * @param {Float64Array} gains by run: 1 ÷ the squared threshold
 */
function shrinkLine(lines, start, v, gains) {
  // No coefficient's square is above its run's energy, so a run with less than `least` vanishes.
  // In the line of frequency 0 a run's mean is kept, and is not counted.
  const least = 0.5 / BY_DIAGONAL[Math.max(v, 1)];
  const kept = v ? 0 : 1 / WINDOW;
  let energy = 0;
  let sum = 0;
  for (let i = start; i < start + WINDOW - 1; i++) {
    energy += lines[i] * lines[i];
    sum += lines[i];
  }
  // The sums so far for the seven samples that the next run shares with earlier ones.
  let a0 = 0;
  let a1 = 0;
  let a2 = 0;
  let a3 = 0;
  let a4 = 0;
  let a5 = 0;
  let a6 = 0;
  for (let i = start; i < start + gains.length; i++) {
    const gain = gains[i - start];
    const first = lines[i];
    const last = lines[i + 7];
    const runEnergy = energy + last * last;
    const runSum = sum + last;
    energy = runEnergy - first * first;
    sum = runSum - first;
    const flat = kept * runSum;
    if ((runEnergy - flat * runSum) * gain < least) {
      lines[i] = a0 + flat;
      a0 = a1 + flat;
      a1 = a2 + flat;
      a2 = a3 + flat;
      a3 = a4 + flat;
      a4 = a5 + flat;
      a5 = a6 + flat;
      a6 = flat;
      continue;
    }

    const s0 = first + last;
    const s1 = lines[i + 1] + lines[i + 6];
    const s2 = lines[i + 2] + lines[i + 5];
    const s3 = lines[i + 3] + lines[i + 4];
    const d0 = first - last;
    const d1 = lines[i + 1] - lines[i + 6];
    const d2 = lines[i + 2] - lines[i + 5];
    const d3 = lines[i + 3] - lines[i + 4];
    const mean = C4 * (s0 + s1 + s2 + s3);
    const shrunkMean = shrink(mean, gain * BY_DIAGONAL[v]);
    const f0 = v ? shrunkMean : mean;
    const f1 = shrink(C1 * d0 + C3 * d1 + C5 * d2 + C7 * d3, gain * BY_DIAGONAL[v + 1]);
    const f2 = shrink(C2 * (s0 - s3) + C6 * (s1 - s2), gain * BY_DIAGONAL[v + 2]);
    const f3 = shrink(C3 * d0 - C7 * d1 - C1 * d2 - C5 * d3, gain * BY_DIAGONAL[v + 3]);
    const f4 = shrink(C4 * (s0 - s1 - s2 + s3), gain * BY_DIAGONAL[v + 4]);
    const f5 = shrink(C5 * d0 - C1 * d1 + C7 * d2 + C3 * d3, gain * BY_DIAGONAL[v + 5]);
    const f6 = shrink(C6 * (s0 - s3) - C2 * (s1 - s2), gain * BY_DIAGONAL[v + 6]);
    const f7 = shrink(C7 * d0 - C5 * d1 + C3 * d2 - C1 * d3, gain * BY_DIAGONAL[v + 7]);

    const outer = C4 * (f0 + f4);
    const inner = C4 * (f0 - f4);
    const wide = C2 * f2 + C6 * f6;
    const narrow = C6 * f2 - C2 * f6;
    const e0 = C1 * f1 + C3 * f3 + C5 * f5 + C7 * f7;
    const e1 = C3 * f1 - C7 * f3 - C1 * f5 - C5 * f7;
    const e2 = C5 * f1 - C1 * f3 + C7 * f5 + C3 * f7;
    const e3 = C7 * f1 - C5 * f3 + C3 * f5 - C1 * f7;
    lines[i] = a0 + (outer + wide + e0);
    a0 = a1 + (inner + narrow + e1);
    a1 = a2 + (inner - narrow + e2);
    a2 = a3 + (outer - wide + e3);
    a3 = a4 + (outer - wide - e3);
    a4 = a5 + (inner - narrow - e2);
    a5 = a6 + (inner + narrow - e1);
    a6 = outer + wide - e0;
  }
}

// Pixels ------------------------------------------------------------------------------------------

/** What one level of each plane adds to red, green and blue. */
export const COLOUR_AXES = [
  [1, 1, 1],
  [Math.sqrt(1.5), 0, -Math.sqrt(1.5)],
  [Math.SQRT1_2, -Math.SQRT2, Math.SQRT1_2],
];
const [, [RED_U, , BLUE_U], [RED_V, GREEN_V, BLUE_V]] = COLOUR_AXES;
const LANCZOS_TAPS = 6;

/**
 * @param {Code} code
 * @param {Float32Array[]} planes
 * @param {Uint8Array | null} alpha
 * @returns {Omit<Picture, "profile" | "dpi">}
 */
export function toPixels(code, planes, alpha) {
  const { width, height, colour } = code.header;
  const channels = planes.length + (alpha ? 1 : 0);
  const pixels = new Uint8ClampedArray(width * height * channels);
  const readers = code.planes.map(({ layout }, index) =>
    rowReader(code.header, layout, planes[index]),
  );
  for (let y = 0; y < height; y++) {
    const [luma, first, second] = readers.map((read) => read(y));
    const row = pixels.subarray(y * width * channels, (y + 1) * width * channels);
    if (colour) mixRow(luma, first, second, row, channels);
    else for (let x = 0; x < width; x++) row[x * channels] = toLevel(luma[x]);
    if (alpha) for (let x = 0; x < width; x++) row[(x + 1) * channels - 1] = alpha[y * width + x];
  }
  return { width, height, channels, pixels };
}

/** @type {(sample: number) => number} An array of pixels clamps, but it rounds halves to even. */
const toLevel = (sample) => (sample / LEVEL + 0.5) | 0;

/**
 * Turn a row of each plane into red, green and blue.
 * @param {Float32Array} luma
 * @param {Float32Array} first
 * @param {Float32Array} second
 * @param {Uint8ClampedArray} row
 * @param {number} channels
 */
function mixRow(luma, first, second, row, channels) {
  for (let x = 0, at = 0; at < row.length; x++, at += channels) {
    const u = first[x] - MID_GRAY;
    const v = second[x] - MID_GRAY;
    row[at] = toLevel(luma[x] + RED_U * u + RED_V * v);
    row[at + 1] = toLevel(luma[x] + GREEN_V * v);
    row[at + 2] = toLevel(luma[x] + BLUE_U * u + BLUE_V * v);
  }
}

/**
 * Make a function that gives a row of a plane at the size of the picture.
 * @param {Header} header
 * @param {Layout} layout
 * @param {Float32Array} plane
 * @returns {(y: number) => Float32Array}
 */
function rowReader(header, { width, height, stride, reduction }, plane) {
  if (reduction === 1) return (y) => plane.subarray(y * stride);
  const across = lanczosTaps(width, header.width);
  const down = lanczosTaps(height, header.height);
  const narrow = new Float32Array(width);
  const wide = new Float32Array(header.width);
  return (y) => {
    narrow.fill(0);
    for (let tap = y * LANCZOS_TAPS; tap < (y + 1) * LANCZOS_TAPS; tap++) {
      const row = down.sources[tap] * stride;
      const weight = down.weights[tap];
      for (let x = 0; x < width; x++) narrow[x] += weight * plane[row + x];
    }
    const { sources, weights } = across;
    for (let x = 0; x < wide.length; x++) {
      let sum = 0;
      for (let tap = x * LANCZOS_TAPS; tap < (x + 1) * LANCZOS_TAPS; tap++) {
        sum += weights[tap] * narrow[sources[tap]];
      }
      wide[x] = sum;
    }
    return wide;
  };
}

/**
 * The inputs of each output pixel along one axis, and their weights.
 * @param {number} inputs
 * @param {number} outputs
 */
function lanczosTaps(inputs, outputs) {
  const sinc = (/** @type {number} */ t) => Math.sin(Math.PI * t) / (Math.PI * t);
  const sources = new Int32Array(outputs * LANCZOS_TAPS);
  const weights = new Float32Array(outputs * LANCZOS_TAPS);
  for (let i = 0; i < outputs; i++) {
    const first = ((i + 1) >> 1) - LANCZOS_TAPS / 2;
    const taps = weights.subarray(i * LANCZOS_TAPS, (i + 1) * LANCZOS_TAPS);
    let sum = 0;
    for (let j = Math.max(first, 0); j < Math.min(first + LANCZOS_TAPS, inputs); j++) {
      const t = j + 0.5 - (i + 0.5) / 2;
      sources[i * LANCZOS_TAPS + j - first] = j;
      taps[j - first] = sinc(t) * sinc(t / 3);
      sum += taps[j - first];
    }
    for (let tap = 0; tap < LANCZOS_TAPS; tap++) taps[tap] /= sum;
  }
  return { sources, weights };
}

// Alpha -------------------------------------------------------------------------------------------

/**
 * @param {Code} code
 * @returns {Promise<Uint8Array | null>}
 */
export async function unpackAlpha({ header, sections: { alpha: section } }) {
  if (!section) return null;
  const samples = header.width * header.height;
  if (section.length === 1) return new Uint8Array(samples).fill(section[0]);
  if (header.version === 1) return unpackVersion1Alpha(header, section);
  if (section.length === samples) return section;
  if (section.length < 3 || section[0] >= section[1]) throw damaged(BAD_ALPHA);
  return new AlphaReader(header, section).read();
}

const BAD_ALPHA = "its alpha does not unpack";
const RUN = 16;
const TRUSTS = 4;
const ACTIVITIES = 12;
/** The activity, and five signs. */
const SHAPES = ACTIVITIES * 3 ** 5;
/** One of six zones, the trust, and six kinds. */
const PATTERNS = 6 * TRUSTS * 3 ** 6;
/** The most binary digits of a step between rows, and of a residual. */
const DIGITS = { step: 32, residual: 8 };

/** @type {(count: number) => Uint16Array} Each context is its counts of zeros and of ones. */
const contexts = (count) => new Uint16Array(2 * count);

/** @type {(first: number, second: number) => number} Two signs, as a number from 0 to 8. */
const signs = (first, second) => 3 * Math.sign(first) + Math.sign(second) + 4;

/** Reads the coded alpha of version 2. */
class AlphaReader extends ArithmeticDecoder {
  repeat = contexts(2);
  same = contexts(1);
  step = contexts(DIGITS.step);
  digit = contexts((DIGITS.step + 1) * DIGITS.step);
  run = contexts(2 * TRUSTS);
  first = contexts(PATTERNS);
  second = contexts(PATTERNS);
  matched = contexts(TRUSTS * ACTIVITIES);
  exact = contexts(SHAPES * TRUSTS);
  residual = contexts(SHAPES * DIGITS.residual);
  seen = new Int32Array(65536);
  streak = 0;

  /**
   * @param {Header} header
   * @param {Uint8Array} section
   */
  constructor({ width, height }, section) {
    super(section.subarray(2), { short: BAD_ALPHA, long: BAD_ALPHA });
    this.lo = section[0];
    this.hi = section[1];
    this.kinds = new Uint8Array(256).fill(2);
    this.kinds[this.lo] = 0;
    this.kinds[this.hi] = 1;
    this.width = width;
    this.height = height;
    this.distance = width;
    this.plane = new Uint8Array(width * height);
  }

  get trust() {
    const { streak } = this;
    return streak >= 16 ? 3 : streak >= 3 ? 2 : streak ? 1 : 0;
  }

  /**
   * @param {Uint16Array} counts
   * @param {number} context
   */
  ask(counts, context) {
    const at = 2 * context;
    const total = counts[at] + counts[at + 1];
    const bit = this.bit(Math.floor(((3 * counts[at + 1] + 1) * 65536) / (3 * total + 2)));
    counts[at + bit]++;
    if (total + 1 === 16384 || Math.min(counts[at], counts[at + 1]) === 128) {
      counts[at] = (counts[at] + 1) >> 1;
      counts[at + 1] = (counts[at + 1] + 1) >> 1;
    }
    return bit;
  }

  /** @type {(counts: Uint16Array, context: number, most: number) => number} */
  nonzero(counts, context, most) {
    const negative = this.ask(counts, context * most);
    let k = 1;
    while (k < most && this.ask(counts, context * most + k)) k++;
    let value = 1;
    for (let j = k - 2; j >= 0; j--) value = 2 * value + this.ask(this.digit, k * DIGITS.step + j);
    return negative ? -value : value;
  }

  read() {
    const { plane, width, height } = this;
    for (let y = 0, source = 0; y < height; y++) {
      if (y && this.ask(this.repeat, source < y - 1 ? 1 : 0)) {
        if (!this.ask(this.same, 0)) source += this.nonzero(this.step, 0, DIGITS.step);
        if (source < 0 || source >= y) throw damaged(BAD_ALPHA);
        plane.copyWithin(y * width, source * width, (source + 1) * width);
        continue;
      }
      source = y;
      for (let x = 0; x < width; ) {
        if (y && x % RUN === 0 && x + RUN <= width && this.readRun(x, y * width + x)) x += RUN;
        else this.readSample(x++, y);
      }
    }
    this.finish();
    return plane;
  }

  /** @type {(start: number, value: number) => boolean} */
  isRun(start, value) {
    for (let i = start; i < start + RUN; i++) if (this.plane[i] !== value) return false;
    return true;
  }

  /** @type {(x: number, i: number) => boolean} */
  readRun(x, i) {
    const { plane, width, distance } = this;
    const value = plane[x ? i - 1 : i - width];
    if (!this.isRun(i - width, value)) return false;
    const foreseen = distance >= RUN && distance <= i && this.isRun(i - distance, value);
    if (!this.ask(this.run, 2 * this.trust + (foreseen ? 1 : 0))) return false;
    plane.fill(value, i, i + RUN);
    return true;
  }

  /** @type {(x: number, y: number) => void} */
  readSample(x, y) {
    const { plane: A, width, lo, hi, kinds, trust } = this;
    const i = y * width + x;
    const n = y ? A[i - width] : i ? A[i - 1] : lo;
    const w = x ? A[i - 1] : n;
    const nw = x && y ? A[i - width - 1] : n;
    const ne = y && x + 1 < width ? A[i - width + 1] : n;
    const ww = x > 1 ? A[i - 2] : w;
    const nn = y > 1 ? A[i - 2 * width] : n;

    const flat = w === n && n === nw && nw === ne;
    if (!flat) {
      const key = ((w << 24) | (n << 16) | (nw << 8) | ne) + Math.imul((ww << 8) | nn, 40503);
      const slot = Math.imul(key, 0x1e3779b1) >>> 16;
      if (!this.streak && this.seen[slot]) this.distance = i - this.seen[slot];
      this.seen[slot] = i;
    }
    const match = i >= this.distance ? A[i - this.distance] : n;

    const g = w + n - nw;
    const soft = kinds[w] === 2 || kinds[n] === 2;
    const zone = soft ? 1 + +(g > lo) + +(g > lo + 8) + +(g >= hi - 8) + +(g >= hi) : 0;
    const more = trust ? 3 * kinds[match] : 3 * kinds[ww] + kinds[nn];
    const near = 27 * kinds[w] + 9 * kinds[n] + 3 * kinds[nw] + kinds[ne];
    const c = 729 * (TRUSTS * zone + trust) + 9 * near + more;
    const kind = (kinds[w] + (this.ask(this.first, c) ? 0 : 2 - this.ask(this.second, c))) % 3;

    let sample = kind ? hi : lo;
    if (kind === 2) {
      const guess = Math.min(Math.max(g, lo + 1), hi - 1);
      const along = n - nw;
      const down = w - nw;
      const b0 = ne - n - along;
      const b1 = w - ww - along;
      const b2 = n - nn - down;
      const m0 = down - ww + (x > 1 && y ? A[i - width - 2] : nw);
      const m1 = along - nn + (x && y > 1 ? A[i - 2 * width - 1] : nw);
      const { abs } = Math;
      const activity = bits(abs(b0) + abs(m0) + abs(m1) + ((abs(b1) + abs(b2)) >> 1));
      const shape =
        activity < 3
          ? 27 * signs(along, down) + 3 * signs(b0, b1) + Math.sign(b2) + 1
          : 243 * activity + signs(m0, m1);
      const worth = trust > 1 || (trust === 1 && activity > 2) || activity > 4;
      const offered = worth && match !== guess && kinds[match] === 2;
      if (offered && this.ask(this.matched, ACTIVITIES * trust + activity)) sample = match;
      else if (this.ask(this.exact, TRUSTS * shape + (match === guess ? trust : 0))) sample = guess;
      else sample = (guess + this.nonzero(this.residual, shape, DIGITS.residual)) & 255;
    }
    A[i] = sample;
    if (sample !== match) this.streak = 0;
    else if (!flat) this.streak++;
  }
}

const ALPHA_METHOD = { alongRows: 1, downColumns: 2, twoLevels: 4 };
const ALPHA_COMPRESSORS = ["DEFLATE", "bzip2", "LZMA2"];

/**
 * @param {Header} header
 * @param {Uint8Array<ArrayBuffer>} section
 */
async function unpackVersion1Alpha({ width, height }, section) {
  const reader = new ByteReader(section);
  const method = reader.byte();
  const compressor = ALPHA_COMPRESSORS[method >> 3];
  if (!compressor) throw damaged("its alpha has an unknown method");
  if (compressor !== "DEFLATE") {
    throw new FicError(`its alpha is packed with ${compressor}, which only fic itself can unpack`);
  }
  const levels = method & ALPHA_METHOD.twoLevels ? reader.take(2) : null;
  const rowBytes = levels ? (width + 7) >> 3 : width;
  const data = await inflate(reader.rest, rowBytes * height);
  if (data?.length !== rowBytes * height) throw damaged(BAD_ALPHA);

  const alpha = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    let sum = 0;
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const sample = levels ? (data[y * rowBytes + (x >> 3)] >> (7 - (x & 7))) & 1 : data[at];
      sum = method & ALPHA_METHOD.alongRows ? sum + sample : sample;
      alpha[at] = y && method & ALPHA_METHOD.downColumns ? sum + alpha[at - width] : sum;
    }
  }
  return levels ? alpha.map((sample) => levels[sample & 1]) : alpha;
}

// Priors ------------------------------------------------------------------------------------------

/**
 * By format version; see `unpackPriors`. `python -m fic.web.priors` writes the rest of this file.
 * @type {Record<number, Priors>}
 */
// biome-ignore format: a group a line
const PRIORS = {
  1: {
    splitShape: [24, " jB Z    b J EmB H   H ChB RF WyB O   H U3B TC egC U   Q gB7B JG U4C    W iBrC gBK"],
    splitFit: [24, "iGE 2DD 4BnB gBvB GhB iEM 0BE Eb TlB hBhB gCkB Ea lBC tBL zBL kBmB TgB tBM nC lCZ KqB lByB zBY lCQ pCE"],
    splitKind: [24, "                        YI uCO kBD sBI iB oBM oB 2BG +BD  hC jCF FH J IH KH mBC iBE kBM gBD    pB bE CF RC AT PK DO XM    lB dF PC TE NK fJ jBR tB"],
    splitSpread: [24, "dE PK NK dC VE hBE dC TE RF d TE bD hB RD PH fC NC JC ZC FD CG PC ID KE DC YD cG U kBD uBG oBF yBD wBI +BJ sCJ 4CF"],
    mapKind: [24, "AAAA5D AAAA5D AAAA5D AAAA5D 8BgBAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D LxCAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D HAAA5D gBAAA5D UAAA5D iBAAA5D YAAA5D WAAA5D MAAA5D WAAA5D kBAAA5D KAAA5D CAAA5D lDAAA5D 5BAAA5D XAAA5D HAAA5D AAAA5D FAAA5D NAAA5D EAAA5D EAAA5D lBAAA5D ZAAA5D AAAA5D AAAA5D 0CA1BE5D oBAbA5D GAHF5D XAIV5D rCAqBE5D zCA4BR5D xCAmCA5D pDA6CF5D nDAoDR5D AAAA5D AAAA5D 8CALL5D kCAlBN5D qBAVV5D KACX5D tBASA5D vCAqBF5D 5CAyBF5D nDAyBC5D lDA+BA5D"],
    mapNeighbours: [24, "1F/B hBtB bJ nBvB yCE 8CkB hBN 2CiB kDwB 3B b P X W a V U gB lCAyBb 5BA4BP /BAWnB 7BA8BH nBAmDK 3BA8BG 5BAgBd nCAwBH vCAOX"],
    mapSpread: [24, "1BADK rCHTf lCAGD xBAPM lCChBhB rCAjBL vBAN /BFZN vCAPH pBATH 3BJdZ /BANL dAdF pBNRN 7BAPJ HAZV VNFV zBAEL UAJZ CPIb hBAgBF wBAJb aLYP ZA2BL iCADjB eDgBN NAwCH uCADH mBE2BI VAwCD 6CAFO qBGgCa lBA+CG +CACiC uBKwCgC /BA6EmB"],
    mapActivity: [24, "mBzBxCxC SAf7B AAPxB RAApB ZAMjB jBAYf tBAkBV /BAwBD rCAiCK 5CA4CY pDAyDwB vEA2FoD"],
    isometryShape: [24, "IgBaWeMD 2BgBUFWE sBiBYtBYDH    8BkBYJaGD YsBgBdeUU SqBatBEQQ GeS7CSYL   oBkBU3BOS QoBkBvBMUU VmByBLcsBQ zBQWjBODC nBKHlBGED   JYmBlCJCC pCeWFHGQ tCAWGAEM /CJIWJK xBCHFAEE   1BUYVAHI pDMCEHCD 9BJAEDDC lBECAAD    jBALCDD nBD jBDC"],
    isometryKind: [24, "Z2BcFYSI oD2BmB+BmBCP 7DgCqBTGYc gD6Be8BmBDR zCqBcrDiByBQ  jFqCoCnDQoBwB  hEsCsD3HgByBY  7FwB0BvC"],
    offsetSide: [24, "UnCIIXRlCAAAAAAAArB 6BGaiBGItDAAAAAAAAI JlBYSLTrCAAAAAAAAK sDmBoBiBKA3DAAAAAAAAQ iBTPSDF3B0BaSb1B/CAAO sD8BwB2BSA1BmCkBad9BpGAAQ ciCYLjBcfAAAAAAAAO 2C6CuCuCaUfAAAAAAAAQ C0D8C4CeATAAAAAAAAG 4ByCyC0C0BsBHAAAAAAAAG 1C8CkCoCkCsBHAAAAAAAAK HciBoBYGAAAAAAAAAN"],
    offsetKind: [24, "zBHSaGIjBAAAAAAAAE RSqB4B8BC1DAAAAAAAAE OISKDUvBAAAAAAAAQ YUuBoBoBHpEAAAAAAAAK mBQkBKDehBAAAAAAAAS kBiB6BqB0BFpDAAAAAAAAK xBSCQQf9BAAAAAAAAD VaDHPnB3DAAAAAAAAF HAHAHf1BAAAAAAAAF HDTdnB1BjDAAAAAAAAJ EMEGDdVAAAAAAAAF UeYgBevB9BAAAAAAAAH NhBbbHhBVAAAAAAAAF OLXvB7FbvBAAAAAAAAD gBEVJLrBRAAAAAAAAR HPzB/B/EjBjBAAAAAAAAH mBMICJTJAAAAAAAAN GDLLfXfAAAAAAAAP gBwBmC4BuBwBuBWIKFD3BAAC sD2C6D2DmDoDmDeQOVzBnBAAW OIUkBiBqBsBIEGAG9BAAC 8BuBwCgD8CqDsDYKCRftBAAgB yBwBkBoBqBqBsBMKKKG7BAAD 6C6CgD0DsD8D6DcMKXpBpBAAoB"],
    offsetOther: [24, "GkBiBgBL/DjJAAAAAAAAJ 9BFFH1BzBzEAAAAAAAAP KGAAzB1B3EAAAAAAAAJ YUWA7BnBxFAAAAAAAAD mBoBWGzBtBrGAAAAAAAAC gBqBWSjBtBpCAAAAAAAAC    gDmD+DmE4DkEmEqBYWGKrFAAC /BtClBiBqBeoBGCGHJDAAQ 5B/BhBiBU4BiBMGFKQLAAY GMackBckBGGALKJAAE qCkC2BmBmBgBqBEDCNAPAAE 8BiC6BoBiBkBqBIEILAdAAK mCmCgCsBmBqBsBMIKHLnBAAM yCsCkC0BqBuBwBKECN1BVAAQ wCgC4C4B2B+ByBWIARtCAAAI"],
    contrastKind: [24, "AAAL AAAL AAAL AAAL KEAEIIAW AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL kCuBPfAJJQ AAAL AAAL AAAL AAAL AAAL AAAL qDyC+BuCeFT0C iCqBUkBJhBjB4B UMEaAlBXsB MNXNfPOY DfPDSqBWM OlBXrBHOGrB EvBLdOaD5B G3BLrBHAFlD H3BLNIJDhC oBzCbNAAAnB O5BFLAAAJ wDqD+B6CkBDHyB 0EsCYuBQCLc iDsBbDJNHa qCejBpBnBNAK wBSnBrBhBGGT gBGnB1BRFDrB aArBlBIAFlC YRZnBDAA1B HjBbPDAAX NLHNAAAD AFFL AAAL AAAL 2BuC6BMZAAS SsBsBbjBPFC ASiBpB1BPAd PWgBlCJEJpC 5Bc2B3BHOC3B 3BEezBADAhC ZZQdAAAtB CpBDPAAAR OzBALAAAF AAAL AAAL oB+BGKICAF iB4BIAAMEZ LsBDnBLDD3B QSThBHAA3B OgBbhBEDF3B ceJdFAAlB AGGVAAAN RKJHAAAF FADL"],
    contrastMap: [24, "E9BhCpCnBpBtBxH 6BAhBjCpBdXnF kCQT1BfNZnD +BYHjBTHD5B 8BeIPJCChB 2BwB4B8BiBEHI GPlB9BpBXTI 2BQR1BfPPO kCaFtBZNRM kCaGdPFNI 4BcMJEIED 0BwB2B8BkBQOQ 0BIbpBNAD3B iCiBHtBNCDnB mCiBGbNEFZ yBeMJEWOR uBgBWMaeeL mBsB2BgCgBOKU"],
    contrastSpread: [24, "kDsBGbTJP5B kDkBEZTLJ3B iDkBCbTJL3B iDiBAZTJP3B iDgBAbRFL3B 8CaAZRFJ3B yCYDbPFD1B kCUFZNCL3B 4BUDZJAH3B wBWDZHDE3B wBaGZAAD5B 2BoBMXEIDzB"],
    levelNear: [24, "zE5DpElF5CtDjCrCvB3BrBdbhB9BpD xC7B/E5ExDhE5CjDnC1C9BlCzBrBjBpC 7BlBlE5DnDpD3C5C/BzChCvBrBhBhBhD rBZhE1DpDrD5C/CvC3C/BjC7B9BX3C dLnD7C3C9CnC5ChCvC7B5BtBtBXnD RF/CpC1CzCrCtChCpC/B9BvBpBX7C HEvC3BtCpCjCnC7B/BzB7BtBvBZpC CKjCtBjChC/B9BhC7BzB9BnBxBXpC QYpBRxBnB1BtBrBtBpBxBjBpBXzB amBLKVLdVffhBhBbjBdrB iB2BMcIQAGJFLNRThBjB sB8BeuBiBoBceOaOOEG3B5B 2BmCuB6B2B8B0B4BqByBmBqBee/B/B mCsCgCqCqCuCqCwCiCoCkC+B4B0B5BlC qC0CyC+CiDiD+CiD4CgD0C6CyCoCtBf mD+C+CoDyD6D0DgEsD4D0DwDqDkDPhB uDoD2DiEuEqEkEqEoEyEsEkEkEqDLT sDoC0D+D8DsEkEiE+D+D8DwD4D6DAD 4BkBqCyC4CkD2C8C0C4CuC4CkC4C AAEEGEEEGEECEE"],
    levelPlace: [24, "   +C0EgCsDqB4CiBqCoB6BUiBOa2B2B LFZMZHbNVPVALKVC WsBGwBJONKNMPKLKAiC fZjCd5BtB1BjBxBnBpBhBtBjBGN VHtBAlBXvBVxBXnBdjBPaoF aJXFLNRLTLJHFH2C0D MOiBqBWUScDKIQAOKY gBNbTRVXNbTXDJF2CuD RZMMGAEOJHVFAEiB8B ehBxBNVZJZPHRTLD6CoC         wEqH4CuEgCuD2BkD+BmCkB2BiBkB+BmB dXfHdPTJJFLAHJNX amBKsBEWCWGOGUFIGI /BxBvCvB/BxBzBnBvBlBlBjBnBdKM ZDjBCjBTlBPlBLbbZbMkE RRbXTTRRJPJRLJoC0D QMcgBSUQSMOEOEGagB XNlBfZdVVVRFRRTuBX HNMQKOKKFQUAGOqB6C bTnBpBbfVbbVRTJPDpC LLKUIICKKSGAGDFP ZVnBpBbdXZTVRPRNrBlC xBnBPFGAHFCCOCHOCK jBjBvBpBhBjBZZRJDCNDlDjE     0FgI0DuE6CyDsC0CuCkC4B+B0B0B4BQ VZlBTVJPHCFFEOGWH 4BmBWkBQcMWUcOcSQY9B lC3BvC/B1B1BtBnBlBlBXTdZEtB JAbCZNXJXLLJLPLlB XXbdNVNRDRFDHJkBP mBeiBiBiBgBWWaYaSWKK/B jBXjBnBXbTTPRFPLLIxB QMcacaQWaWQGeKMG pBTnBpBdfZZZPLTJPpB/B DDSOOQKMGOWIKENf tBPnBrBbfVbZXPTJRnD7D TPEIAEGIDGAHCG7Bf 5BPlBvBbhBZZXXPRJLhHrI fPDMCHEESAKGME3Bb    wGkIwE2EuD+DkD4CkDkCwC0BgCkBQN T7BlBlBNXAHQCEQGMQZ iCqBoBsBqBcqBcgBqBuBmBiBmBDlC 9BnCrCxCtBrBpBzBFZVPLTaZ MFCOIAECLDDJMUSvB TZjBtBRbDZJhBLJCJmBH oCqBsBiBoBekBeiBcYcOOGrB hBfjBxBfdLXJbDNEDGT oBeyBgBsBgBeYSqBS0BcYhBnB xBfvBxBfhBXbVTPJCJpBlB cSoBaiBmBiBegBgBiBmBgBsBrCxC 5BbvBvBbjBXfPTDTHL1CtB MKkBaecqBoBgBmBUUKQxBhB rCZrBvBfjBXbVXLLNNpJ7I XHQQQSMEIMIMIC5B1B    iGAgFAmEA4DAuDAyCA8BAER VJHXHECQEIIEMMRX yCuBoBuBeyBUsBUsBYSOOFV drBhC/BV1BGJNdDHDDDD UANRDAIJTHCHDFqBO WDrB7BblBHXFTRFEP4BF 2CmBUQcSaKMcGDEIwBE RRpBzBVdPPCnBRNAC0BF sBcgBaaSDGKEMFMAcF jBT3B/BnBpBRvBbjBZTFLUJ UqBYIDIAQCFCAGEHD xBZrBhChBlBRXIAFPKFrCF UIMIKSWOMIOIIGP vCTxB1BZbPbTTDJACnJtF LQuBOYiBKWGKCLJC3BL"],
    levelFrequency: [24, "EmCyBiCemBYiBSeYgBUcnHxG W6BgB0BaeacQcWaSa/FvG e0BcoBcaaWUYWYaa/E/G aqBSaWSSSUSWQYUhErF amBOSQQSOSQSSWSpErH WcKOQMSKOKWOWMjD/D MSACGGIEKEGMOM1CpE IMFDCCEAGEECUEtC3D GENFDDEJCEACGIjBV FFTTLJHLDJGLCANe HNbVRLLJDPDJEAiBkC NJdbPTLXNTDJFAkCO NRnBjBbXPZPTLNLLiD2C DXtBnBfdXfNVLVPH0EiG NP1BzBpBjBjBjBVfXfCRkGoH GZlC9BrBnBhBrBVfPRDdsKoN S4BiBsCWkBQcMYIYGQhGpG sB2BUyBKUGaGOMQCK3EnE uBwBGWEIGQHUWSIKtDhE eqBFAEAOGKKMEEMnCvB SeLLAIGAGGDEAEzBzC UWFFOHAYSGACIDxBlC KMPLKLADGIHGAGfnB FFRCADNGFCAHAAZV MDXFJEHUKEFKLDtBrB GLPGJPGELNADAHPO GCLPNNCHKADCAAIO HFXVJNJAEFAAAAeD CJZfHLFHAEAFAA6BC UFXhBJPEAFEAFAA0BO PHdlBDNFAAFAAAAuCC EQfvBRIDNAAAAAA4GW"],
    levelRecent: [24, "mBehCkDlBsBZgBRQLCFGuDgB kBWF8BMeMOaQKKMQwCF gBOewBIQCIDHCMEA+CQ iBOCeiBQIYICGEDMiDwB eQdCQCOKEDDCGG6CiC OcExBmBtBgBTUXAAHL+BsD MWpBZdGPUPWDSAQoCwB AUjBvBRhBDhBFTQLODyBuB FSjBtBRTHNAJIFDDaY JOhBxBLLFHGMKAMIHC NOpBxBLRAHGIMMWMtB1B JOtBvBRVFJAGKKSQ3CnD DQjBlBVTFNCEMEQKrErF IUXXTRJLDAIEKI7FhH SeLNLHFHCCEEMG9G/H esBECCIEEGGGKOK3HxI wB6BQSMUOQOQQQUMhI3I +BmCciBaiBYgBceYYaYlC1D"],
    levelLines: [24, "lBjDWyBYaecasBsB0BsB4BhBxB pB7B7BvBJR PdVFEGNETWDJCCLzB NHAIWSoBecekBUYODlB HKFDIAOMcQacQSId WiBIQDEEGMEMMSOHX pCpC7BlCLFADADADAAZJ ALLXAAAAAAAAAAH EHdhBDFAAAAAAAAAD HG1BhCAPDAAAAAAAIR KUNXEDFCACAAAAQL ceFCNCFJDDAAAATF pBlBpBGAaTQDHAIDAxBlD GAblBCDAAAAAAAAAF QMddIFADDDADAAEd QSVNJJLJNECFDAKvB aeNGJTLVJGDNDHMP esBKYJCHLCPbRLTPX fPIIcWqBkBkBcgBiBiBSrBlD CKnB7BHPDDAAAAAAJ MYXLAHUEACKAFCAd QaJDDLMDGCGMGKI3B akBHIHFHHDFLCCYKd iBqBIUHFLFCHHDDCJZ TGCCMEYQcEcUoBSlBhC EYVZDNFEADACAChBD QgBFDHFJHHRHHAFNjB SiBFCPNLLFNDKOGNxB mBuBIUJFJLJDCFLCNf 2B2BUkBHENJHJLNFDfZ OeISCGGIMGMOQOpBlB agBDQDAHDAFADAA9BN eqBQWNAJHVDGFGLvBlB eqBGSJFJHJJFFFCtBxB yB2BWkBHCPHHJTLFHrBrB iCmCkBwBGODEFDJJJLzB3B"],
    levelAround: [24, "aDDDDJJEDNNJNH8C2D zB7BrBrBZZLfVRJRNLqCpB EsB1CC7BZbXTNHHDAMT GAfNJZLJAAAAAA7C9B eJICDHLCDLJJHGqCuD 7B9BjB3BZnBTVNZNPGAqCd GgB1CZbDCCGCOGCD4BO TfLbOKMIDGMGDIb gBASCMGCMIKIGIJiCsC 5B3BjBvBLVPRJZFHEK+BZ AmBtCHfNTDJGAEEAmBS PCzBLJTFECEAGACjCP eDaIcCSGGAFMOA8BiC 3BzBfxBNZNffLJEIMyBV IetBDdDPFCEEEADmBM RTZhBHJFFCACDACZC kBGkBKcQUOQGKKCDuByB vBpBfnBNRLPJREHECiBb CqB3BIvBJPTRFFJFFWC DFXfDFAHJCFCCAxClB mBUqBOgBOcQOMQMUOemB pBhBZpBPTJNHRIVAAWtB KwB1BEbFXMAGFFCDMI HDdJJXCLDFADDAvCX qBUsBUkBWcUUUMGIQec hBXVjBNVNJNDHDHREpB KyBlBWfHfFHFCKKECV AAPLZJHJCGEACDvCjC uBQwBSoBYiBOcMQUIMWiB bPRhBLPFHFAFFEHJT QwBhBepBHNEILHDCDHpB KMTFNRHJDHCDECpDtC yBW4BWqBYgBYYOSIQMGM TJPZHLAHADGEIKdtB W2BVYVQXAbKVDTAVrB EODHHAAVHGEDEFtD/C 2BYgCeuBckBUeOaMYICD NDJXHJCHAJFAKDtB3B a+BDgBVORIdEVEGFtBtB IMQDMAFHENKNAJjDjD +BgBmCgB4BiBsBekBWgBQWMPX FEFNDJADCADCCC9BhC a6BMqBCWTCPOHIbExB7C QYGGCGLANFTJAL5DtD wCsB4C0BoCyB8BsB0BkBuBkBiBexBpC ISMEKEIKKIEIGI3ChD wBgC6BoCqB6Ba2BgBqBWgBIqB5C3E aiBcaaUYUUQOOOQ5DrD"],
    levelTail: [24, "qD0D6DgE8CiD4BgCeoBFQzDzBD 4CkDsDsDkCuCeoBFKXNJ 0C2CkDgDiCuCiBkBCQFET wC6CkDqDkCyCUgBGDNAHD sCwC4CgD6BwCWsBOITAJ kC+CkDiE8B2CiBeJICKND oCsCgDiDkCkCkBWFGPFF kCuCyCoD2ByBoBsBLDPCF 4BoC2C8CyBgCciBHAJAVF uBkCsC0C2B4BgBoBHMHLT mB0BgCqCmB0BMcRMPMfH sB2B8BkCWqBEaEIlBHT iCkCoCsCekBAQJUXHhBJ 8C6CgDgDwByBCSPWFCrBJ uDsDyD2DiCoCQWdJhBJpBF sEsEuE0EoDgDyByBGUfHvBPD iFoFgFyF0DsDmCmCYOdRvBLD sF8FmFuFsEiE2CmCgBkBXLfF 2E2E0EyE+DgEmD4CyBsBDHd MMMMKIIIIICFD"],
    brightnessKind: [24, "    NXFGKMMKGHhBpBzBAAE           rB1BjBdbTTbxBJ       wBeOOGHZbrBjC9CX WMDFLNVVlBrBvCjBFAAG MCHHDDAEOAAbxBAAI ANRPTXdRjBfRLAAAE IFHJJJFDHHhBPAAAC ENLNRPhBlBbCICFAAC GNLLVVPFNJADEAAC ETPPHLfJJFCAAAAH SPHJbTJHCCDAAAAL ELCCLJHDAAAAAAAnB CRJJFAADAAAAAAAb sBWTNVNlBLFAAAAAAQ aIXdjBPRRVAAAAAAE aETVfXbdzBHAAAAAE GHbXlBbjBjBdFAAAAAC CHXVbTlBnBVNAAAAAH HRffpBdtBZRFAAAAAF ENNZnBRjBPNAAAAAAC NVbNdPdHFAAAAAAH IGFTNVHDFAAAAAAN HDFFACDADAAAAAAK NVLFAADAAAAAAAAK   aeaaQOAFPZnBf5CLAK YagBeUQKKDLTDzBxBAI WaiBkBaWSQMKLAN3BRG OUYUQSOOMGFCXZFG YgBgBiBaYUeSYUQIKZE cckBcYSciBYYYaCMF oBqB0BmBqBiBwBuByB8BmBaqBEDG sB6ByBkCqBsBkB0B4B2BqBoBUQLJ 2B8BkC4B+B2B4BqB8BuB0BgBWOEP   MMKIEJVAJPHAAAAO SIYYKQETVRRLAAAG UgBkBaUIFElBVLTFAAC SQeWOEPAHJLLLAAD gBgBmBkBgBeUKFPEHTFAD gBaYeYSeUEIHHFFAH uBsBqBiBcwBiBgBQUMOQAAH mBiByBwBsBmBqBaUMEMMCDL cwBkByByBkBqBYcOEADFAI"],
    brightnessSpread: [24, "HADGHIFQOUOUHJDH QFHDNHRDbLLEFAAH aFFAPANFRNTGJAAH kBDDANFLEPAJDFAAF qBCFCPFPADKRTPAAD uBOACNDNCNJTFFFAD 0BYKENDNARJNGVHAD 6BmBaSJANCPNTLRF mC2BwBkBEFRFRCXLhBHAC 2CkCiC8BgBSTHRFTPVFAC qD4CyCyC4BoBARfNjBhBnBLAG qEgE8DgEsDkDiCuBOQAGbrB1BK"],
    brightnessBlock: [24, "jBpBpBjBnBfvBhBnBXfFRJAE GZNDTXhBRjBVJNLFEC INLDRNTJNATCXCGC OACCHAJCDGFMEAHG MDCGGCEKGEHAFCH kBWacWaYaWWKOJdpBN UUSKJLffvBbrBRVFAD FGGIFIEEIADAEAAC SMMDSIDMHAGHAAAD UMGSYOJAHDEF WQSQOUMMDCHADAAG wBkBiBeaWiBiBcYSQJJFP SMIDVRlBjB1BhBpB9BVAAC SOHEAADIIADC WSGGDDJEHPFAAAAH UESSCGDECADAAAAK OQCKGADEECEGHAAa wBeoBYWUcecmBIAPFAG QKGDRNbdtBfhClBPDAE GMGQADFHDEACAAAF WEKOHHDDLLGEDAAI iBIOKEFDDDDHEAAAN gBWWUSWKCKNAFAAAI yBsBuBqBmBsBmBgBoBkBkBeENDD SMKEJHTRdXjBjBpBFAC WIHKFDJDDAAAAAAS cWDKHHJHRAE eWgBWKYAAbHFAAAAJ iBmBaSGEKFDDJADAAR qC2B6ByBuByBsBuBkBuBkBaJRAf"],
    brightnessSlope: [24, "6CmCkCiCwBuBWYKOKIbRfG oC2ByBsBSMPFNARTrBFAD gCmBeWDAPDTDZNNJCF 0BUMMHERDPNbTJAAH qBOGKHAPCdNPHJAAJ cIGMAIFEDQHQFLDD oBOIKJCPHTDTJHAAG 0BYOODENEXNXAPAAG gCoBeYAENARDdHXHAE sC2ByBwBWQPDVPNRbNAC 8CqCmCmCwBwBYaIOCEZjBdJ"],
  },
  2: {
    splitShape: [98, " jB Z    b J DmB nB   H DhB WD YK D   xB OJ mBJ wBO I   N qBL oBF kBU    H eN yBU"],
    splitFit: [24, "+DE 0CL qBf UR Qf 0CM 2BD YZ CX NR qBe egB pBE fE pBE US Dc dK 1BC 3BL UW NG lB zBI 7BI"],
    splitKind: [38, "                        YI uCO kBD sBI iB oBM oB 2BG +BD  hC jCF FH J IH KH mBC iBE kBM gBD    9B xB HD F OH  EE RW    b jB JG RF FF hBL bN jBD"],
    splitSpread: [98, "nBE FH qBI dC VE hBE dC TE RF d TE bD hB RD PH fC NC JC ZC FD CG PC ID KE DC YD cG U kBD uBG oBF yBD wBI +BJ kCC qCJ"],
    splitGuide: [38, "            GC             0CI iCN uB7B CH R mCY qBE QhC Fd PD kB8B GgC nCC lBP dH AG LY hBQ ZI PE E FC TD fH Z iDM +BZ c/B CP  +BiB qBC KtC HJ PF eyB EgC 3CJ jBN bG LE HK fF ZG dH D LE hBD fF RD"],
    splitActivity: [15, "   F b dH vB vBD hCD nCJ tDH    R dG nBD pBE ZE fN VJ WH    H ZD dE bH LF XC HH OH    P dC ZC PE HC FD  OD    F VJ JC F DC DD KI KH    J P HC CF KC CD QH DJ    D FF E EF IE UF eJ KG    C KD ME QJ QF OH WM QM    G M QE U M cL MH MG    G Y YF kB YF UK C IG    K iBD kBD wBC QD UE CG KC    Q kBG mBC YE aF eM OK IQ"],
    splitEdges: [157, "      X V  nB W Q  P O e KF LM FC SG RD jB VK FO NH ZP UF QO QT CP SN UK wBM UH CJ KQ QO bD dC be cG RF ZD DQ Qd FnB CP SE"],
    mapKind: [1029, "AAAA5D AAAA5D AAAA5D AAAA5D 8BgBAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D LxCAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D HAAA5D gBAAA5D UAAA5D iBAAA5D YAAA5D WAAA5D MAAA5D WAAA5D kBAAA5D KAAA5D CAAA5D lDAAA5D 5BAAA5D XAAA5D HAAA5D AAAA5D FAAA5D NAAA5D EAAA5D EAAA5D lBAAA5D ZAAA5D AAAA5D AAAA5D yCApBF9DAACOWHF +CAZWxDAAFQPIG HAFS5DAAJOLDnB jBAIL9DAAdCLDL 1BAoBQhDAALFVZM /BAgCPnDAAmBOHOiB lDAuDGlCAAlBSFJkB xCA+DF3DAAMKcPS 5DAmBR1FAA6BGTLP AAAA5D AAAA5D gDAlCLrECNsBQQRXLO 4CAnBNpEHGaWEKNXT KApBVpEJPWaDEvB1BzB QAAXtECCcWHJPNd aAAApEEOyBWbNGUE eAwBF7EcMoBQFToBuBoB NAmCF3EQIoBWbMUciB EA8BClEeEoBICEmBsBW lBACAvEoBkBeMlBPTUU"],
    mapNeighbours: [643, "1F/B hBtB bJ nBvB yCE 8CkB hBN 2CiB kDwB 3B b P X W a V U gB pBAaXRKEkBeCXJIV VAsBNGOQ0BCEEIOE EAcjBNbLMwBfJNQK VAuBLUQUeDHJSKH MAoCKZqBKoBCIFgBKF DA8BETDWqBKNEIFU XACALIJUaVRNGG LA4BJZSE4BGNJUKY OAeKfUNK2ChBTCHK"],
    mapSpread: [38, "DAZeEFC+BiCJJLXG uCHTGHSI2CyBnBdkBMH yDAZDxByBUyCgBhBdyBgCwB xBAPM lCChBhB rCAjBL vBAN /BFZN vCAPH pBATH 3BJdZ /BANL dAdF pBNRN 7BAPJ HAZV VNFV zBAEL UAJZ CPIb hBAgBF wBAJb aLYP ZA2BL iCADjB eDgBN NAwCH uCADH mBE2BI VAwCD 6CAFO qBGgCa lBA+CG +CACiC uBKyCgCAEDAACAEE dAqEmBOMEAAAAAK"],
    mapActivity: [402, "pBzBrDrCtBMApBgBFpChD9C9C DArBhBpBEOHjBOFxBpBX CApBpBTFAGKAHtBb KAHhBHGGUKCFdP OADZGCGAYJXfLE AAIfGCaUSHNRMI QAObGIeSuCTbFSe DA8BCUCAeULHMaO FAuCQVYEoBYTYkBeoB RAiDaXKhBiBCXQ0B0BiB fA+D0BKMH4BERa0CgCa vBA2FkDSOHiDAFQ2EwBE"],
    mapClasses: [24, "                                                 rCACExBIKwCJ4BIeKJ XAICFAAFPIAE WATAQnBA3DWJIFF VAOErBRJkGAuBGaGE SAKAXKlCaAWDKHH MAJAJe4BMAEAACD jBAxBAsBPC9BIjBNF ZAKKFAAVNOAI nBAQCFAAFFIAC CAACDAAFH XAGIAAACDKAO    lBAvBAZHD1BGPED DAAAAAADD kDAXAMlBA5EqBPNEH sBAFALLANMdFNF QADALWDLEADDP  4BAVAYDAvEWXfV XAUIrBhBPwFFkBAaGC jBAOIDAAEJOAK cAJAcZDvBMZKPD AAKGd1BPoHDcGQSG cAiBATCnB0BCYDgBOE gBACADKqBUAFACIC UAPAuBDCWG9BKpBDC FAQAJEzBYESDWG  SAFAPNDXIFFAN MAUATInB2BEUAiBID oBAeAtBuB7CuBGcJkBKW 2BAIANaYQAMAICW YADAiBQADANAGE CAHAIYwBKACAIAR  AAAACD SAIACOsBUAEACOE sBAMAHYDQAGAGKK 0CAIAdiCiDcASEMAO KADASMSDAAACAG hCA/BAFHAFEnBGTGD AAACAAADF 6BARAUJAlEYdZhB KAFASNA0BGjCGrBFD MAAASSPAAFCIF OADAKUaAADADCJ mBATAiCNCjCUhDf1BDD"],
    mapGuide: [402, "0BAO8BgBAAA0CVpBiB                                                 FAaAWKAsDAKAWW       IASAANAEAPADO       oCAlBA/BhDApG8BNzBPpB       +BAkBAxBpBA2FEdAKkB                     QApBA2CgBAPOjBDSd       /BAVAZcJSAQAJGS  F MAFAHHAWADAKgBoB gBAUAZgCZcAgBAEFkB  TAFASYUCADAAEJ FAAAAADAAAAAC   GAAAAFHAAFAECD DAAAAEEAADADFH   RAPATKOAAADAAZ  4BAFAV5BAjCQFMHFN OAFADRDFAFDFCH oBAAADDCTCCMAFJ  CACAEGEAAAAAAL LAPAVHjBgBAEAPHO  FADADADAAAAADC 2BAHATpBC2CAlBDJYsB cAIAZOhBwCAWAHEe  IADAQUaAAAACAE               fAnBADcJAAJDDAL  EADAAGCCAAACHF OACAKGOIALAGEa kBAFAN0BREAGCEDpB  kCAHAW+ByCDAAAMMjB"],
    mapGuideActivity: [24, "aAUUFAAFwBAFE SAQkBUAAfSDJU IAfAOAAUQLVE                                  rBAnBAVRANGFLfjB NAzBAdKA1BUjBfvBnB pBA/CAcnBALKxBJpB3B H xBAXAFZACAPAff FASALrBAIAIGEhB DAAAAFAAAAAD VARADJAEAJARd AAOADHACAEAGF  HAJAADAAANALV KAGAAHAAACAIC JADAAJACAFADD MAFAHFAIAHARX QAMADNACACAQU FAAAADAAAAAD IAFADVACANAET OAKAAHAAAFAGQ VATAAJAAADATR MAQAAJAKADAAL MAOAAKACAIAKe HAAAAAAAADAFD WAMAAHAGAJAKH OAKAACAAADAGQ PADAJCAAAHDXX SAUAHCAMADAWQ SAMAAGACAGAQe JAHAAFACAJANT UASAFGAEAGAaI SAEAAMACAEAKS mBAKACFAIGPAQI YAUAqBUACEKDQY GALAHWAEACAGI mBAQASFAgBCeEkBgB wBAyBAGcAkBA2BAoCyC UAEAAcACAGAIoB PAFAFAADAFAFDJ RAtBAPKNIEVDdJf XApCATFMEEXHPd9B  NALAAJACADAHDH hBAAALCCGACAJJJ  AAFAAFIEAJAJDF IAIADFCGAGAFPH  FADAAFEAADAADD IACAAFFCAFAAAC AAAAAAAAADADAD HADADLCEANCHHL EASADAGEACACF  FAFAAHCCAHAFC MAFAAFCEADAHDC FAAADADAAAAAC FAAADFHGAGEHCH SAMADSHCAAAEDQ  KAAAAHHGAAAAI aAEAAKFCACACCE CADADAHAADADAC EADADANGADACFC UAEAAQHEAGAEKU AAAAADADAACCAD GADAFCFCAACGFL WACAAQDAAAACCS kBAAAWmBGKAPCKEM yBAFAMaUKAICDKF YALANMEEADAGI eAGAGECcAUAacI eAeAHcMkBAiBCwBiCkC kBAUAAiBUEAEAES8B"],
    isometryShape: [24, "IgBaWeMD 2BgBUFWE sBiBYtBYDH    8BkBYJaGD SsBgBdeUU QqBctBEQQ CeS7CSYL   oBkBU3BOS KoBkBvBMUU RoByBLcsBQ xBQWjBODC nBKHlBGED   LYmBlCJCC jCeWFHGQ tCAWGAEM /CJIWJK xBCHFAEE   1BUYVAHI pDMCEHCD 9BJAEDDC lBECAAD    jBALCDD nBD jBDC"],
    isometryKind: [24, "Z2BcFYSI oD2BmB+BmBCP 7DgCqBTGYc gD6Be8BmBDR zCqBcrDiByBQ  jFqCoCnDQoBwB  tEuCwD3HgByBY  7FwB0BvC"],
    offsetSide: [38, "UnCIIXRlCAAAAAAAArB 6BGaiBGItDAAAAAAAAI TnBCQNTrCAAAAAAAAM sDmBkBiBIA3DAAAAAAAAQ mBRdQFF3B0BaSb1B/CAAI sD8BuB0BSA1BmCkBad9BpGAAS sB6BORjBcfAAAAAAAAK 2C4CsCwCcUfAAAAAAAAQ IwD6C6CeATAAAAAAAAI 4ByCyC0C0BsBHAAAAAAAAG 1C8CkCoCkCsBHAAAAAAAAK HciBoBYGAAAAAAAAAN"],
    offsetKind: [24, "zBHSaGIjBAAAAAAAAE RSqB4B8BC1DAAAAAAAAE OISKDUvBAAAAAAAAQ YUuBoBoBHpEAAAAAAAAK mBQkBKDehBAAAAAAAAS kBiB6BqB0BFpDAAAAAAAAK xBSCQQf9BAAAAAAAAD VaDHPnB3DAAAAAAAAF HAHAHf1BAAAAAAAAF HDTdnB1BjDAAAAAAAAJ EMEGDdVAAAAAAAAF UeYgBevB9BAAAAAAAAH AhBdjBLhBVAAAAAAAAF SXhCvB7FbvBAAAAAAAAJ gBIRJLrBRAAAAAAAAR HV/B/B/EjBjBAAAAAAAAH mBMICJTJAAAAAAAAN GDLLfXfAAAAAAAAP gBwBmC4BuBwBuBWIKFD3BAAC sD2C6D2DmDoDmDeQOVzBnBAAW OIUkBiBqBsBIEGAG9BAAC 8BuBwCgD8CqDsDYKCRftBAAgB yBwBkBoBqBqBsBMKKKG7BAAD 6C6CgD0DsD8D6DcMKXpBpBAAoB"],
    offsetOther: [24, "SoBkBYN/DjJAAAAAAAAH pBPNH1BzBzEAAAAAAAAP EKPAzB1B3EAAAAAAAAP UOEA7BnBxFAAAAAAAAD gBiBIGzBtBrG gBqBWSjBtBpCAAAAAAAAE    gDmD+DmE4DkEmEqBYWGKrFAAC /BtClBiBqBeoBGCGHJDAAQ 5B/BhBiBU4BiBMGFKQLAAY GMackBckBGGALKJAAE qCkC2BmBmBgBqBEDCNAPAAE 8BiC6BoBiBkBqBIEILAdAAK mCmCgCsBmBqBsBMIKHLnBAAM yCsCkC0BqBuBwBKECN1BVAAQ wCgC4C4B2B+ByBWIARtCAAAI"],
    contrastKind: [24, "AAAL AAAL AAAL AAAL KEAEIIAW AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL kCuBPfAJJQ AAAL AAAL AAAL AAAL AAAL AAAL qDyC+BuCeFT0C iCqBUkBJhBjB4B UMEaAlBXsB MNXNfPOY DfPDSqBWM OlBXrBHOGrB EvBLdOaD5B G3BLrBHAFlD H3BLNIJDhC oBzCbNAAAnB O5BFLAAAJ wDqD+B6CkBDHyB 0EsCYuBQCLc iDsBbDJNHa qCejBpBnBNAK wBSnBrBhBGGT gBGnB1BRFDrB aArBlBIAFlC YRZnBDAA1B HjBbPDAAX NLHNAAAD AFFL AAAL AAAL 2ByC4BIbAAS SwByBfhBNDC GgB0BnBvBTAf TUiB5BDDJpC 3BgB6BzBHOC5B 3BEexBCDAhC ZZQdAAAtB CpBDPAAAR OzBALAAAF AAAL AAAL oB+BGKICAF iB4BIAAMEZ LsBDnBLDD3B QSThBHAA3B OgBbhBEDF3B ceJdFAAlB AGGVAAAN RKJHAAAF FADL"],
    contrastMap: [24, "CzBxBjClBnBrBxH 8BIfnCnBfXpF mCUPtBZTZxD gCYFfRJD/B 8BgBIPJCChB 2BwB4B8BiBEHI GPlB9BpBXTI 2BQR1BfPPO kCcDvBZNRS iCaIfNFNO 4BcMHGIE 0BwB2B8BkBQOQ 0BIbpBNAD3B iCiBHtBNCDnB mCiBGbNEFZ yBeMJEWOR uBgBWMaeeL mBsB2BgCgBOKU"],
    contrastSpread: [24, "mDmCiBPFTN9B kDkBEZTLJ3B iDkBCbTJL3B iDiBAZTJP3B iDgBAbRFL3B 8CaAZRFJ3B yCYDbPFD1B kCUFZNCL3B 4BUDZJAH3B wBWDZHDE3B wBaGZAAD5B 2BoBMXEIDzB"],
    gainKind: [1029, "                        SGdTrBRTCbDNHJAAY WRnBdddpBrBJPRJLAAS OZRjBlBlBZAXESQLNAiB SVXV1BTbTXdbVFAAsB QdNbPZRLlBCbFTAAW aRLJXJXPLIMRFDAU YJQHAGFJDCEGTAAY WPRSFAZKKDANADAO PXScAHIWKSIRLAAO   pBwBUcWcISCLPHFDAN JsBoBUaGcISJFSENAF V+BcciBuBeWFAaPIAHC DuBqBSaJHGSKbOHDAO HwCa4BoBSWKSIKWATAT M0CoBsB8BaKNQCMQXDAT FwC+B6BsBkBMRFAAMNFAH EoCsBaiBakBFaQiBYITAP vCuCoBqBQJ0BSKHEAAH"],
    gainGuess: [643, "oLkBceYkBGgBOQHE9BPFL   kDzB5BXACCDAAAAAAAb iCIHbZCDD eKOKEHNAAAAAAAAH MEGEGEJFAAAAAAAI EACCCCEEDD zBTvBhBxBfRDAEEADAAxC vBTnBjBbGPDDAAAAAAzC b5BtBTFHAAAAAAAAA/C IITDFDAAAAAAAAAF YqBDpBnBAADAAAAAAAN gBoBgBQNVPCCCD SOOOSIJLDAAAAAAD WIKKOQSMGRFAAAAF XlCIQvBlBhBTDFDAAAAH lBhCDHfVXFCEACDAAV HrCdFNpBCELAAAAAAV HvChBXpBRDCDAAAAAAf UJJLRTAAAAAAAAAV UYaMhBDNAAAAAAAAV WIOKOMLHF UKKKOQSSQIDIHAAG fLZKKULpBTJHDDAAgB fNnBZFJbNFAFAAAAS d9B1BlBVMRDCFCDAAAE TpB9BzBVHEJDFAAAAAC GCZ7BbPELDDAAAAAV QYAAHdAAAAAAAAAJ WOUMMYLJFAAAAAAE SOOOQQSCDDACDAAP fkBQAPLeDHRMHADAuB ZUWWPDGOVPHCDAAa VRTNFfSNJDCCDAAJ XETbTdPGLDCCDAAM FsBHEXZNHFFCDAAAO SwBMKfhBTHFDAAAAAC WWYQaCQJPCDAAAAV IMMMQEMOAEDADAAC xBkCmCgB6BWFJWUDRLAAqB lBeaQaCIDccKXHAAqB XTDEFHIEJADFAAAJ XSJOPHXNNAAAAAAO JiBFPPDjBNKJACDAAiB NeegBUrBlBJACEADAAa OgBcUKSXVCDDAAAAe OIMKOQSGKKLDEDAI lCkBeoByBoBmBWFQQGNDAyB tBOkBKmBKiBWMDGDFDAiB HNIMEQNKLAAEDAAL lBMQGKDGHCACEFAAU hBgBFSKONKKELAEDAQ VYaaWESJJRACDAAM LagBYiBaQPfFACDAAd YWQUeaeUGTJCDAAK fgBiBmBckBcoBYeUWMRAmC tBUUOcaSYSUKIaRA6B NJHEEMEHFEACEDAF bIGCKECAFDCCEDAI LMOKHGFHCNAAAAAS FYUSSFECMNHADAAI DMQMWCSFJFJAAAAM TOOOUWUGKDCCHAAK"],
    gainOther: [24, "MyCqCyCyBwBgBmBQcKOpBdDT FLHCADAAAAAAAAAO DDLLFHAAAAAAAAAY CGGALAEADAAAAAAY FSOMKGCDAAAAAAAY GYYQMGEJDDAAAAAI AQMKKGKCCECEFAAH  FJADAACAADAAAAAK NJHFAFAAAAAAAAAU EIHGHDF AcGGDDFAAAAAAAAQ DSIIACDAAAAAAAAD HEEAECAAAAAAAAAD"],
    vectorKnown: [1344, " AAKYUUYiBYgCqC AAHeWgBaMAHM AAAjDrCThBlCTGN AAA9BrBZ3BJjBdF AA6CiC+DgEmEiE2C0BgC AAIAoBcEAC AAFIDO AAAAAAC  AAEkB0BiBoBIUMoB AAAGCIAAC AAAADI"],
    vectorLength: [3440, "gGvDfrJ7EiCzHA3HkCfC9C7B sCxB6BpKjCqC1FAjGuBeWPjF sM5CqH/I4FKvFAA4FiDS5BrD"],
    bearingShape: [1029, "       AeTdZ2BhB2BLnBCcCHcG AeEPKOP2B/BaCbCRgBH AiBaFhBNJoBtCwCUPWAMa    AM1BXLuBANyBfEIIDDZ AQJTEmBFUQPKINPE ACGJEMJMtBiBQFNJNH AWQOHXIYjBuBNUCEPF   AHzBECcSvCuBhBRFXYjBhB AAdHMWLXiBNEmBRKHV ADXEGMFAEFIAMPQ AJWKeZaGEaZbJYGS AgBYkBMjCQREIvBARFJe   ACFSEFMjCqBnBHLCWPX AEOIONDZFKKEbXIX ARYQLlBJhBPCUAQHCG AjByBQMzBYbDKpBCGOPD    A7BiBDNlBNlBOEDQHFX AxBqBMFXCdIHHNEKH AlC0DoBAtCGFEEnCREDNI"],
    bearingAbove: [1029, "ApBpC6B/BGAuC/BLJMMALyB AvBhCGfHNeIpBPCHEHI A3B/BFOdEMiBfRMWNKM A5BfAgCxBMZMwBVHHTSJ A/B2BM2BlCDxCGEzBATM7BT AnC6BNCzBVTecoBbHANJ A1BwCNAkBNFHCoBdRAOV AdsC1CG0CpBCQQMSpBGON AU8BrDCyBrBFJGOWdVGN AmBYnDgBgBXhBKREQkBvBPD AwBDpCMOkBZMDbRqBfEK AkCGXHLmB1BQCKEOcfD AkCgBsBQ5BqB5CCcdGNmB5BJ AwBhBuCKZcbAJPACsBwBf A0BdkDvBSW0BXGQFDM8BjB AUxBwDnBHDqDjBbCLVDgBe AjBCSCTHCISCDRALO ATWYGXEhBHIRDEClBE AHjBiBJAAQRFAAAAEO APPEHADIKCDADAAG ATVCPCGGFNADADGG AbLDKNCDIALHAED AjCmBSFvBCAOKjBECFJC ADMFAPTAFDIHJEAJ APeEEYJFEAEEJFEF APcLGQXEDIMHGJJE AFcfDSZHDDFQSPGJ AQIfHHKHNCKLDZHE AUIhBQFFHAAHKlBYUN A8BAhBEDaTAEEHODnBH A4BCYIVCrCIONCALJV AwBFQNSgBGHFDAEELX ACAoBbFKMPDODAOeG AsBPcXDTsBFCHEQEGO AVUEUDLPFGbCHSCD AXmBJMLFAFMRKCTFO"],
    bearingLeft: [24, "AfhCQ5BDCcbJAEECCO A7B5CQlBFAWmBfDCEDCK ApChDCwBLGAerBJDGH AjCtBIkCpBGFGkBVFCCED AjC0BcyBxCHhBGgBxBHHCZ A9BsCIWbFAAMsBXJAFI AxBqCLAqBNOFGkBZJCF ALoCxBDoCnBLHAMmBjBDEC AUiB9BCyBxBHDCIShBJDD A2BS9BEQbDAFEIgBjBHE AiCD1BDGcEDEEAYTHJ A4BKXECoBXCCCAIWHP AkCKyBLVQ7BLGRAMWlBH AuBAgBHAQTFFFCCGeR AoBPqBbIIYNADFCCQT AWjBmBrBDC2BXDAFCIIU AUKCKJKHJDPDFOCI AIQSLXEPAEbFAHPJ AJTGRAAAHFAAAACC AVZCLFAEID ATREMDACGFDDAACE AfLAYNAACGNCAAD ArBiBCSrBEFDSfAAAFC AZaDGADDAEFHDD AJaNAMLAAAK AKSRAKNCAAGCLAAF AQMTAMNCAACKLDAD ASAFACHCACCCACAD ASETAEEFAAACGL AQCFCCIFACACAID AWDQFFCRDAFAADND ASAKDAEHDADAAAGH AOAKAAACAAAAAAGF ACLIJCACHAAAAACC AUMOCEMHJCHFGEHE AOQIJEGHFDAGECDG"],
    bearingGuide: [24, "                 AJiBIKXEfJMbACAbL AjBzBWvBCAalBDAACACO ArBzBCpBAAAeHAAAAC A7B/BCgBFAEKrBAAAAAC ArCpCE0BPAAIkBRACAC AjE8CCaxDEJAY5CADGHD A7CoCAC/BDAAEqCTD AzCiCDCoCFAAAatBAAAD AtCiCRA+CTDAAE0BLDAD A+BQvCAc1CAAACQ/BF AgCEtCCG5BFAAAEyBXD A0CA9CCCyBDADAAazBF AuCFzCCCsCLACDACyBL AwEGsDAHUrDAAFAAUjDF AyCDsCDAExBDAAAAAsCZ A8BF6BFAAiCDAAADAOV Aef0BfACmCVAAAACCmB AGSMCPGJHUNCEFCD AJFOILEDFLZAHFKH"],
    bearingFar: [15, "Ab5BsBrBADyBpBFFCEAIe AbnBETAFGORFCDACC ApBnBFQJCIQbFGGJCG AvBrBGqBbEHEcPDDH A1BwBYiBvCEdIW9BFFIbD AjC6BHCpBNJII2BVHDDD A7B8BRIyBXKDCmBZJFEH AtB+BzBEsCxBECGQchBFEF AQoB7CDwBjCAAHAadRDF AyBMlDOYlBLDHDIiBtBDD A2BC9COOoBTCCHCahBDC AsCKnBCL6B1BEEFEUoBfF A0BgB6BIxBuB/CEOhBCAkBjCL A6BLgCDNgBdHARCCUeb A0BN+CbEKsBLCGHDI0Bf AczB0CrBFA2CbHDDAGSkB AFOSMLAPHINDHEF ALEMEXFLCAXDJFZE AhBvCY/BFAabJFCCCIQ ArBrCQfHAWcXAECDEI A5BvCIiBPGEoBbPDEJEC ArChBIqC1BGHIiBdACACF A/BkCkB6BhDHlBGkB/BHDGbD AlC2CIYZFDDMgBjBJDDI A1BiDPE2BRMDC2BVLAHE AT4C3BFyC3BHHAUcpBECD A2BoB1CA4B7BHDCGcnBNJD A+BIrCESbFCHCIYdJC AiCD7BCQiBIAAGIelBCL AkCIbEEwBfDCAAGmBFN AwBMyBLjBUhCNKjBCQS1BL A0BFqBHDYbFFJAEIcV AsBL0BZCKYLADFCCeT AQnByBrBGC+BZFFDEEIU AFCQGXKRHKTCEDJK AMCIFTKVLFPCFGVC"],
    turnBearing: [24, "AvBef AZKR ADC ALNS ADDE AE AGVW AQDO ADF AWTc AQHI ACDG AmBCX A8BMvB AkDI/C AZFD AhBH AjBPH AhBOa AJHM AN AVGK APRU ACED APNM ADIO ACFC AENY AEKM AAD AGbkB ANDK AECE AOVU ASPU AMDE AgBsBvC AkBqBnC A2BM3B AJKE ATAD AJDE AVgBK AbDG ADAG AZMC ARVJ AFDC"],
    turnNeighbours: [38, "AbPE AVJF AJDF ANAD AHAC AAC AACD AAAC AhCZF AZR AZPF AVND AVD AHAD ADCC AHDD AAFC A1BdZ ARJH AnBND A1BZL AtBJP AADP AECC AAF AH A5BjBP ARHF AbJD ApBAL AtBYP ADWP AGIF AAEF ACDC AjBUZ  ADC ARFN AIcZ A4CmBrC AsBGG AUCE AIDC AoBOxB AEC AAC AAAG AMED A0BKI A8BGoB AeCO AOAI AsBMa ACDC AACC AMAD AIC AQES AeGY AiBEM AKAE AwBeiB AD AAD ADD ACCD AKCE AMCI AUEM AMEC A0BCa ApCVI A9BlBT AlCbF AZab AiCQzB AgCGsB AsBgBgB A4BES AGFF"],
    turnGuide: [24, "AtBRH A9BVP AxCrBT AtBejB AkCoBnC AoCW0B A8BIW AwBGO AOCV"],
    transformShape: [24, "       PSmCuB ESqBE QgBAH    CIiBC QSYL ckBCR gB0BN   KHoB UMeD iBaOL sBqBFD SajBF   eNM cAOH eUJF ISVD    OPI DEFD LIdF        hBgBkC2B dMeQ pBIED    dQsBQ bMeE NOCD NWXF   jBbSE DDqB LNJD NFTD PYX   TlBI NHJ FFR JWb    NfH hBFJ NQnCD"],
    transformMap: [251, "cyBmBU MH4BO KRmBU FpBkBJ VbCP CbaR AbkBK OOqBkB QSca QeSU HkBCG R+BZH ZKXX N+BfJ VuCDG AuCMQ 0Bce1D  jBAf5B 1DLLC 4BgDkC0D  pBClBO pBVFiB"],
    transformNeighbours: [61, ""],
    scale: [24, ""],
    scaleArea: [24, ""],
    levelNear: [61, "1EhExE7E7CxDtCxC1BlCrBpBhBhBlB1C zCjCvEtEnDrDzC1CnCvCjC/B3BvBPrC hCtBvD3D3CjDrC1ChCnC5BhCtBnBHzC vBfvDvDzChDlCzCvCpC/BjCtB5BDxC nBR3C3CpCzC7BtCjCnCrB/BtBnBDvC ZJvCpCpCtClChCzB5B7B7BlBrBF/B RAlC/B9BpCzBhC5B7BzB9BlBxBA7B HG9BvB7B7B1B1B7B7B3BxBvBhBDzB ESnBblBtBrBzBpBzBjBpBdhBFjB QkBTFTVVdbZXdRZRf aqBCICCHFHLJJJNPpB iBwBOWSWSYMOQOGCtBnB 0BiCcsBoBmBqBkBgBkBgBgBSUjCtC 4BmCsBuB0B2B8B6B2B2B0B6BwBgB7BrC kC0CyB6BqCqCuCkCsCwCmCuCiCyBtBpB gD2CgCsC8C+CgDoDqDgDkD+C4CwCPlB sDoD0D8DgE8DsDgE2DiEmE+DgEsDLT sDqC2D2D+DsEkEiEiEgE8DyD4D6DAD 4BkBqCyC4CkD2C8C0C4CwC4CmC4C AAEEGEEEGEECEE"],
    levelPlace: [98, " 6BAsBAOACAFANARAmCkD  iBuCW+BEsBCgBKcEYASmBwB AJZYfHdHbVXJRDOY WiBAoBFOHIDEJIHAK6B VT7BR7BjBzBf5BbtBdpBPID AEXWZAhBChBAZTXNgBkF kBEVLLTHHJPECDLyCmD SIQcQSQSKISOJSkBgB oBIhBjBLfFVRNXJJPkC8C KHEKCKGGJEVNFEiCuC mBNpBZTRHZTHPTLDyCsC       gCA0BAiBASAKACADAwBiC  qBkES0BIwBEoBWeGcEeeY PXhBIXPfJTFVFTPCD OgBDeFWAMDYAOAEKO xBvB3BZ9BpBxBjBlBlBlBfjBTAC JARUVCRCXEbCTTAiD NXdVXRTVLTPNANyBuD UOSeOUSUWWMSEAee PJlBjBZjBVfRZTZPXkBJ SAKYKMAMEMIAMG0BkD ZFtBrBbjBRXZRbXNLJxB FDEKEMHQEMQCCDWF bFtBpBZbTXRlBNJVH5BzC VTRFDDJFGEKQFOYS fTvBpBfhBnBXZTHANL9C1E   wCA2CAkCAsBAiBAeAUAMU  +BiFiB2BcyBekBeqBaUWYOH JRfFXNXEEPERDDM YeHOEWIUGQCWESAvB 1BzBhCfnBftBbbhBVPhBdDrB JETQRMREJKGEEITf bdfbVZRVXLFbFNWR aSUaUUSeeQWQWSQ5B lBblBhBddhBbZdLZVLE7B MQSYUQOiBIaYaaKIF xBblBpBlBfZhBbRPXHNvB5B EAFKQMGSEQWOKCbjB 1BTpBpBZdRZZVVRAL3CjE AHCKSICODMKCECjBd 9BRjBxBNfPPdRNVLTnGlJ bHDCIGECSHHRIGvBd  gDAgEA+CAyCAoCAuBAuBALT  wCkH8BkC4BqC+B+B8B4B+B8B4BqBHL GbVZTPLCQCHMCGId gBmBWQcWeaYeaakBWJhC tBtBlCpBlBhBnBlBRbJPHbWZ MEDCOMMMJMFHMIAtB XTfnBTZFbDbHAFDcJ qBiBWYUOSKSOKWOMCtB nBdnBrBfdPhBNhBLRAJKT aQYUaaaMScOsBcWRnB 1BhBrBrBlBjBdrBTRRRFPvBnB OKMKUSUQeWiBmBesB1BxC zBfrBlBddNfTRDTRJzCxB KKOSUUUiBYqBcYUYtBnB 1ChBpBnBTfLRXPNNLJ5HvJ VLOQMKKOGMDQCGtC3B  0DAiEAgDAqCAsBAmBAcAQC  mCyBwC+B0CkBkDQ8CQqCK0BGEO PLFRHGCMIKCIOOVV 0BmBceqBoBY0BWwBcUOYOR jBhBtB1BTtBCTNfALAECF cALPIKOGXJEAACuBO AFfvBNfJRJNNJIJmCF iCqBQCYUeUKeIAEKuCG RNfhBdVRLCnBNAEDqBF oBiBkBUgBSCOMKMJMAgBF jBZvB7BrBlBNlBdZPLJVWH IeSGFGAOHFCAECDD 1BXrBpBxBZZXEFDXKApCF UUKSEOWMKGOIIGV 1CdrBtBfhBFZDNADACpI5F jBAaKUYKSGMCLJCvBL"],
    levelFrequency: [98, "0B4BuC6C4B0BsBuBqBoBkBoBkBoBpG5F qB2B6BiCsBkBiBgBgBcegBgBY9FtG oBwBqBuBkBceeeaUcagBvF7G esBccaWiBUceYcgBe3ErF WiBSQaSaSaWUOSW5E7H YaMOOMUSSUWWSUxD3D GOEGKGQIKOUGIM/CrE FEADEIMAIKMOICrC3D AANHDHCHCAAIKG3BjB JLPTPHLHPDCXDHba LNXZVXTNJLLTJPUkC VRjBdhBXZXbZZRHN0BY TTlBnBdbdpBjBhBTTLXqC6C NHxBvBnBxBjBtBfxBRnBVLmEwF RJ9B5BxBrBzBtBhBrBdtBDRsFsH IDlCrCzB1BfnCflBVXChBmJ8M YoBmByCWkBKkBKOISFGhFzD gBmBa0BQSOUDKGEGQpE7D kBiBOaQEMSEFOWOIzD1E WkBDOLACDEIGCCI9ChC YWJEHFJJKECCAE1CzD YaJAIXHCGCEEEF/BnC OMXRAbHJGIFCECxB7B AG1BRFRHCHDDLAAfb EAhBlBVLCIGFAILHJR NTxBnBJPCGNLDHDHWW TLlB1BTPAFEAAAFF2BmB jCjBnB/BHNJEEJAAAAoDD tBVxBzBNLFNACCFDDqEI NNdpBHPALFCDFACuEe VHjBrBATDACDDCAA6EI mCiBRpBHMAHEACDAAwImC"],
    levelRecent: [15, "gCOxB0CVmBFgBEQKGCGiE2C uBST8BMYMOaQKKMQ+CK qBSGkBIMCGDHCMEAwCa sBSPQgBOGYICGEDMyC2B gBUlBCIROGEDDCGGwCmC UmBV1BiB7BiBjBQhBDHHNyBwD EUhBlBLHJIPYESASyCwB HSpB3BbrBRdLdIJOC+BgC RIhB5BTXDbANMJKKuBY ZGnB/BPZHNIDCJOAcC hBCrBhCTbJPDDGDQIDxB jBCpB5BZZJRFFCCECtB3C bEfvBZXNNAHHAIInD5E PKTfXTJTNFDAMC/EvG AUAPJFLJJDEAMArG9H WiBOEGMCEAMEGKEzH3I oBuBgBQUaYYMcUUQQlIpJ 4BgCmBaeqBgBiBkBiBmBeeWpC3D"],
    levelLines: [61, "R7CWmBSMcOUkBkBmBsBuBPlC dnC/BlBLVAAAAAAAAJ DdXDEIRIPWAHCGLrB HHFCKAaKaUeWgBSFd HOCDCFWFYFYSSMCX EcICEAMFGHKEIKAb xBtC5BjCJHADADADAAnBL TXLZAAAAAAAAAAD EJhBnBDFAAAAAAAAYD DG1B/BDPDAAAAAAAOR AQPZEFDCACAAAAYL GmBCCPAFLDDAAAAZF RjBdGDOTSDDAKDCflC AFdnBCDAAAAAAAAIH QKjBTKJADDDADAAElB KMVPbTPLNCCFDAMvB McLDFTHRLIFHFHKb WqBKMFKDHENbLLRFX RPDDMGgBQmBQmBecKXrC NErBxBHPDDAAAAAAED IQVVDHSCACMADCIjB GYTPNRCFJIGGEIMzB MgBFDHLHJJJFLIOId UoBGKAFAHFDJHFAHX NECCMHMEUGaMaMbvB ESVXFPFEADACACRD IcFALHHKLRFJAFJjB KcJDHNCLALHKOAJlB csBKOJHRNELJHCHNT kB0BSaCEFFJLLCAAbJ EaIIGAKAIGMGGKf3B aeAIAAHDAFADAA9BN asBMIFCNARHEHCNfjB YqBIIFDHHFHJJDDdrB oByBUYEIFAHJPJJCbX yB8BgBmBSODICAHFFApBV"],
    levelAround: [24, "aNRAFPHPMNANAPuCuC lBpBXZDRCXZLJRLN2B9B GS9BRlBXlBbhBPLNJD6BwB lBVzC7BFdJJHGCDDARhC cDEHJPDHDLELTEmCuC xBtB3B7BdjBVRPZNREFiChB GUvBLdRhBTRDPAHAsBgB fZ7B7BNTAHHAKIAKFH cKEDLPGIOCEIFJ4B+B nBnBrB3BThBHVLbDJGKsBb GajBHXATPHFLDHLiBgB hBJ1BnBbdJJCFFADEVb gBFOGGCKKGLEGCHyBgC dflBrBTbTnBhBLLEIMsBX KWVFXVZFRJPCEAea bNvBpBPNHLLAAFAAVJ eISEKCSUIGIMHFwB2B hBbjBjBPhBNJNREHGAeb KeTGRDLDLEANFFYK XJrBhBXXHFHIHICCnBtB eKYOQCKKKGOQSQmBoB dZdnBPLARLRMVCDatB MgBTGNGHCFJFJJDKE XHfTVLFTLDAAFFrBrB eMgBMeSSYUOGKGQiBc VRPbNLDJADEEDDItB OgBHMDGFCDELIIAAH RAdPNNRHGGGIGA3B3B kBKgBUYYSGIGHSEGOiB TPPfTLPHPJLLILDX SiBESDGGMJEFEHAHX LEZJLJFFFDHDFCjCpC mBYqBcoBOSMUYeMQSIK NJHTJHDNFDAAKKdpB YoBKUKOEGEQDDLGXb HMNDHFALPACDEH5CvC oBY0BgBoBgBcYUOIIUMJG JAHLJFTJHFRHCL1BzB cuBSaOYMQIGSEOMlBrB CSAGFFLFDNGHHPlD/C yBgB4BeqBoBoBgBeYUMgBMPN CEGDCHGCOEGICInCnC gByBciBacUYWQQMSEzB9B IeGOFCFCCEFNAC1D5C gCoBsCuBiCwB6BiBwBqBqBiBmBanBhC QSaQOKESUCKAEDpDrD 0B4ByBsBuBoBqBoBoBeiBcWY1CrD OoBUeOOKKMEEIGIpErD"],
    levelTail: [38, "0CkDqD2DsCyCqB2BIeRGpD5BF wC4CmDsDgCuCaoBFKXNJ oBiC0CyCuBiCUeCQFET uBiC4CiD8BwCOgBGDNAHD kB+BoCqCyBiCOmBIITAJ oB+ByCiD0BoCeaJICKND uB2BkC0CqB4BUWFGPFF uB8B8B4CiBqBkBmBJDPCF ayB8B6BakBJQRFJAVF kBuB+BiCUYGYRMNLT iBsByBgCSiBRIfETMfH sByB4BiCUiBLFXEjBHV 8BgCoCoCYeTEpBKdJhBJ yC6C4C+CkBwBNEjBGRArBJ qDsDwDyD+BgCWGnBRnBRpBF oEsE0EuE4C0CuBsBFYnBJzBPD +EgFkFwFyDyD6BgCOOjBTvBLD oF+FoFqFmEkE4CoCamBbLfF 2E4E2E0E+DiEoD2C0BqBDHd MMMMKIIIIICFD"],
    levelTransform: [24, ""],
    levelGuide: [98, "GAFJEJLFCDADDEO MSOOEIGGDEADIDMQ LKHZDADNADACDDQ ECFCJMDEADCCAADL wBiBKKDIDDDGAAAAID AEJDDIADCCCAADMD dLAfJVKPFAEFDDPD EIUCSCCCEAGAEAGK YUGGKNLCAAEFCFa XVbRAIGDHCCCAEDJ egBEIEMDDDAAAAAFD YgBEGCDGACGACADJN bZJfPLDFCAFHADhBD NGEJFIKAMDGEEETF agBCWMDSEACDDCCWF lBVLhBDPKJFGAEDHX VFHNJCAAADCFAAH iBiBOcWOANADJDCAKG bfJNNAEGADAJJHjBD VZQCAGMACAGCHHjBF UYMoBOODKAOGJDGIJ bRZVfVLTHLLHDFfH TADGDRDDHDCACAEF iBcSSCSOQECEQDCOS 1BvBLRNJVPLPVAPF3BX VxBGJDDGJGDGFCDdL aUUcSQIMSQFKKHMmB tBfLNVNJAXAJFDCRR bRAVHVEPCCALAAEF OCIMMICIAAAGFCSoB jBrBNNPRLJNHFCHFzBH NRGAEJACFDFCDERD cYQYQQMKAGEGGIEI jBfVVHTVHHHNGFNlBC LHHHTTDHACACADL cQWMWaWSKEKEGCcqB bfTHFAFNNREHDAdH NGCLJIGEICAACALI kBMCIMHDFADKCDCUI jBXbZNVLVHJDDJLdH HNGMACCEDHADACCD iBYSWQOKIKFCGHAIJ ZJLdJRICFFLHCEXH CHIGCDCCEDDAIEUS KMNNGAHKEAEDGHa VXADVNPNALHHJAxBP qBOKcOKJEECDDAAFD aOSYGSDYKQIHEETL JEHRDCDAHADAGJPD FGNMLKFEEACAAAQO CFAZLDFFLACCAFIE CDIGRIIAAJEAEAtBP qCsBOeEMEIAADCCERD KAACIDAGGAGGECFJ GILFDDFCFFCDACQH EATFJCAGPCJACASC RbHTLPANLAFJFCCG cKEOEGCICGFDALnBT kBcGSKALFCAACDCRJ TPVTAJALADACDCd WWIOHQLLDAHHDJDF TKHJGFHENCADCCEC dZHlBDTDHCFFDFJL iBWSSACCIIGAHDAHT UMKACJAECCDHAARF ZVhBXJRRDFNAEDDFF cgBUcUSAMDKDEFEIO VAEFJJDAEDEADCFC lBlBAZTTLXFLDDAFbH oBgBSYOQaWAKCMEIYD NVJFJKHNDCADDDKD nBbXbRLFDJHCCCGHC eUMsBUaOcGSEcUSa2B RtBDXCLIEIAAFCDRH 3B5BPbDVLLNADKLFnBN UMMMKKCMDGOFACiBe VbJDCHCGFACAAAQF rBfHDIGMQMEAJESIG aYcqBMYOWKINHLCAU VFGGFFFJJHEDDAFH hBdLZNHbRJFAHDDN kBWCUEIDCECJJJCYS JCNCENNDHACFDCKD bdTVVDJFDIJFJAOD esBQgBMQEAOFEEIEQD VDHKJIFACDHDHAPG nBVGfFZJRAFLEDED mBcAKAFJLDFAAACMD MDFHDFFFAAAAACGF ZRTHHNLNHAAADJaC aaMSGDKANFCCAFUD JAMKFKHACGLFDASH fbZlBLZFJLDCHJJAH cWEQECEDIFHCDFJN YUEDJCDJDAAAAALF bZfbHTDLFFDCADFG QGcQQKMIIGEHEDL WDoBIiBMYCaIUHIHDlB OKSGUIKGIIIDGDIU ACDDJFFADFEDFASb USDGJFDELALGELiBR EIFHLFJAHFCDAEqBY HHGHDGDCJCJJHFDI KFYHUCYJcHWCSGFW AFCLEDDADDHDPDIK CEAIAADAHHFHDCXnB SSIWKSIDKAACCDaH MKEQECCCJEECGIHT THTPLHLAFACAAAYG aLTFFAOACADAAAyB8B SCXJNHAFFFDACCekB LRHJEDACAAAAAAM FAAACCACACAAAAI NNLNAFAAAAAAAAUC AHRADDAAAAAAAAW DFXAJAJACAAAAAgBa MGDDFFAAAAAAAAQC HFAAAAAAAAAAAAI  AJAC FCFDAAAAAAAAAAE FCDDHAFAAAAAAAMK KCAAADAAAAAAAAIC DFAAAAAAAAAAAAE AC FH AEEFAAAAAAAAAAF DAFAAACADAAADAGC JCDDAAAAAAAAAAF CCACAAAAAAAAAAE DD FFAAAAAAAAAAAAC ADCCCAAAAAAAAAE AAAAAAAAAAAAAAAE DDD CAAAAAAAAAAAAAC  CAAAAAAAAAAAAAC DD CACAEAAACAAAAADE ACACACACAAAAAAFC AAAAAAAAAAAAAAC C ADACAAAAAAAAAAC JGCEJADAAAAAADUD EFHEFDHAFALADAiBS GCDJJECFDDDAAAaC NJFCDFACAAAAAAa EAADAAAAAAAAAAE DCHAAAADAAAAAAY RDFDDAAADAAAAAC IFPAGADAAAAAAASK CEHCADAAAAAAAAKD AFAAAAAAAAAAAAC AD CAAAAAAAAAAAAAE ECCCDC DCJDAAAAAAAAAAE EAACAAAAAAAAAAED ADAAAAAAAAAAAAC  DC DDCAAAAAAAAAAAE DDDACACAAAAAAAC FD AAAAAAAAAAAAAAC  F             GFAICGLCGJAAAAMD EDHDAAGACAFAEASM EAHGAHDHDCAACAQ DPHCCEAFAAAAAAY DDDCAD dFHHDDCAACAAAAiBC FALFDAAAAAAAAAOC GCJCHACAFACAAAWG EEFFDAAAAAAAAAGC EGADAAAAAAAAAAD  FCADAAAAAAAAAAC IFHDADAAAAAAAAIC CCJAFAEACADAAADE LJAAAAADAAAAAAIC AFAAAAAAAAAAAAGC  EDACAAAAAAAAAAE ACFCAAAAAAAAAAE CAAAAAAAAAAAAAG AACDAAAAAAAAAAH AAAAAAAAAAAAAAC  ADAAAAAAAAAAAAC EAAAC AADADAAAAAAAAAEC ADCACAAAAAAAAAC CDAAAAAAAAAAAAC  D AAAAAAAAAAAAAAC CACAAAAAAAAAAACC     IAESEADEHDCCAGLC GFMHAEMAMAEDDAEC KDCFHADCJGDDDHIC DHINHAAFCADAAAkB DCCDCCCDAAAAAAGC THJPCADDAAAAAASC PDLFDDAAAAAAAAIC QAHAJAHADADAAAKK CDDDDDAAAAAADAKC DADFAAAAAAAAAAK C DAAAAAAAAAAAAAE ENFFDFDAAADAAADD DCJDEACAAAAAAACC DACJEDDDDAAAAADC HJDHAAAAAAAAAAE ADAAAAAAAAAAAAE JJADAAAAAAAAAAK AAFHDAD AAJACAAADAAAAAG RRDAADACAD AAAAAAAAAAAAAAI C HHAAAAAAAAAAAAI ADAAAAAAAAAAAAC DACCCAC DEDAADAAAAAAAAD ADADAAAAAAAAAAC  DFACAAAAAAAAAAE ADADAAAAAAAAAAD  DADEAAAAAAAAAAD ACAAAC  DC ELQIEKEADDHHDAPH KCSJKFMAICECFAEJ IDODKEDAHLDCACJD GDIFEQAICFDCCAI EKCKDHACAAAAAAK NHPFHHDDAAADADKG CJFACDAADAAAAACD EEFACAEACAAACAMI JJFDADDAAAAAAAE DOAGADAAAAAAAAC ADAAAAAAAAAAAAC LDDD LHHAFFAAAAAAAAF CCEAKAFADAFAAAK KGDJDDAAAAAAAAI DODHAAAAAAAAAAC DAAAAAAAAAAAAAD HADFAAAAAAAAAAG DAFEFDAAAAAAAAH ODAGCDFAAACAAAAE NGACCFDFAAAAAAAD KFDFAAAAAAAAAAJC ACAAAAAAAAAAAAC RLACAAAAAAAAAAG UDKACCAADAAAAALD AHEACAEAAAAACADC EHEACDAADAAAAAH AaEADDAAAAAAAAH HCAAAAAAAAAAAAD PFDCDAAAAAAAAAC NFCDECFDAAAAAAF FFAADAAAAAAAAAFD EADCACADAAAAAAF CFADAAAAAAAAAAF AEAAAAAAAAAAAAC DDAAAAAAAAAAAAE EGUOOKDGCKMJHHpBd IMaSQGOGUDKIWAjBjB QQUCGFFGDFDDFElBjB HGJHAJFCDAIDDAZD SSIKKKDIDFAEDFLS GQGDJGFJIAFNALDM PDAECCCCCEACACDC QAADMCGAEAAADAGO CAHDCECDAAAAAAID NJEAGAAAFCAAAAE DEEDAAAADAAAAAC NFDHDAAAAAAAADJ LGACGDDDCADADAGF MEFCCDDAAACAAAHG SKCLDDDCAAACADM HNDDAAADAAAAAAD DADCADAAAAAAAAF HJDF DPCDFFAAADAAAAFC KDECAADAAAAAAAFQ CEAADMFDAAAAAAJD PNDHCAAAAAAAAAKD DDDAAAAAAAAAAAG RAAAAAAAAAAAAACC FGHCEAADDAAAAAJD DGYFACDDAADAAARF IDJFHHDDADAAAAJD ZJFHDAADAAAAAAG EAADCAAAAAAAAADC RFJPDDAAAAAAAAU AFUFFNANPJNDDAhCV ECkBESCEDKDOANDzBf KWUCHHKNJNHFGAnBb ZDbhBZVDHDDDFAAvBC LQGIJCDDADAAAATC DaNLLHLZHHADDANM"],
    indexUniform: [80, "  5GhD7D xF/ChD vEhC1C 5DZL /BNK 5BLU HEK KgBE 6CiEsC"],
    indexPattern: [840, "rEhG 1E zBzC  flC   iB /DjB  nCoB  ab    b9E jB zBxB  +B3B   H RhC  lCY  6CF    9FrB J tE0B  /CpD   nB 3GyB  hEyE  dM    vChB P vDkB  MtD   xD xDlB  /CmC  NF    nBtC  A1B  AD     4B      uC kBxB  TP  4CU     uD      yB zCF  tB4D  lCxB     oF      2C aF  1BoC  mBI     uC      H qCuCqCoCCY/B5B/DxDAAAAAnB iDoD8C6B4BgBhBjBpDbAAAAAJ oHyBmByBGGxBV/BAAAAAAd  uG0B4BqBESjBRxBAAAAAAF   YMFUOGQEPAAAAAAR Q0BqCuCWYtBRxCfAAAAAhB  oDOWgBLFnBTHAAAAAAZ  mFQDCnBJ9BJPAAAAAAV    eqC2CuCUYdP3DNAAAAAH sBiCoCyBeQXLZ yIaHUbf3BjBvDZAAAAAR  2CCFYnBAQHLAAAAAAS   eQLQHMDbHAAAAAAK rDeWiBGCDRfAAAAAAL  yCIDNZIHVLRAAAAAN  mBtBdAnBKHXDAAAAAAE    +CwCoCmCuBYjB1BhCAAAAAAX 4C2C8CwBHDlBfbAAAAAAb +DIYWPgBVTHAAAAAAX  wHuC6C0BWCVdzCAAAAAAL   0BMCMdfHVPAAAAAAY oCkCiCmCEKbrBrDRAAAAAL  4CkBDAvBZLAFAAAAAAqB  6IMFANJFftCpBAAAAAN    KwBSeSChBJNAAAAAAG oByBsC+BgCNKDXAAAAAAK 0EdPPeOjBMXAAAAAAH  sCKFEHEGDHAAAAAAG   4DUQPZtBfdlBLAAAAAC rDRfAfnBTNhBJAAAAAN  8CQGNPNKFQAHAAAAC  4DXPLHNGFLHH    gEkDoDgDmBiBtBhBpCAAAAAAR  2DiBqCWfXNAAAAAAAApB  iDuB4BsBZGGDHAAAAAAV     C8B0B6BacRGrBHAAAAAL      OYHUeXQyBVAAAAAAR yBqCoC2BoBgBlBCLGHAAAAJ  0CGqByBOiBkBLZAAAAAArB  MCFHDEIAGFAAAAAW     R0BcWSCPCNAAAAAAQ      MpBMjBRSpBCDDAAAAAO 2BqBmBIWKPHFAAAAAAG  YMaYUSTAAAAAAAAmB  kF8CmC6BYRAXD     kCmB8B0BUDSHNAAAAAAM      kBONTVIOlBNAAAAAAF TWSNQCEDFAAAAAAI  aNCOEKNAAAAAAAAC  UcRNZAAAAAAAAAAT     sBuCiBqBwCFiByBpBAAAAAAO      kCKGCDCDWQLRAAAAb"],
    indexSlopes: [840, "DW 2BZ 6BzD gCjB 2BnB bpE K1C FvD hBrE dlD DF zC0B DC sBN mClD sBlC CxC OrD R/C TpC 3BrB 9BtC zCoB tB6B cwB gDtB +C/B Cb kBL kBC FN /C9B 1C/B 1BU /C4B nCkD WG sCF LQ sCW UuB NQ 1CR 1CE zBoC jD6B /CoD VmD Q FqB sB8C Y8C lB2B zBG nCG vEC 9Da hCyB rBgB A+B 2C PiC jB0B pCgB 9EQ zFc tDU 1Ca a0B Y+B uBmD SuC a nBwD vBoD 1BkC f0B 9CF /BD Ic e4B 0BgB Ga 0CY UqC rCoD 1CyB 7BU nEpB 1Bd ZD eN oCxB erB 8CC 0CvB mBuB nCuC lCgC hDd hBtB bjD L/C 2BxC SpD wBlD wCxC 4CpC GJ vCc HJ lCzC vBnD PlD a7C wBxE ctB yB3B wCvC mCrC PT oCEyC4Cc6B4B4BnBLAAAAA7F mCuBqCsBgBoB0BDGLAAAAA1G cEWKwBaIiCfFAAAAAvF UxBhBdHFGHDAAAAAAxC XafbrBNHHAAAAAAAb +B8BgCwB8ByCqCnBfNAAAAAhD AmBOoByBsBiBCLAAAAAA3C SUIoB6BqByCSTFAAAAA3C sCoCgBe+BsCgCFfAAAAAAf qBkC8BgB2ByBMTRAAAAAArB CGGGIGIHAAAAAAAG WI2BwBqBmCYJDLAAAAAjG oB6ByDmD4CwB8BGhBtBAAAAAlG SQewBsBYgBPHJAAAAA5F oBHQYVWUTRAAAAAA1D RWPfPNGVFAAAAAAR qEyByBgCcJnBpBbDAAAAAjD OyBeQeFhCVAAAAAAAjE wBKemBqBblCFJAAAAAAlD qBqBiBIgBC7BFJAAAAAArB yBsB0BkBaV5CZAAAAAAAP oBamB4BsBKTtBAAAAAAAgB kBLIDWGH4BhBAAAAAA9D YJYwBuBGHtBHJAAAAAhE +BoB8BwCmBqCzBpCpBHAAAAAlF oBIoB2BqBjBDpBPFAAAAA1B cmCLUPPZJLAAAAAAb kGiBsBTnBVtB5BjBAAAAAAzC eyBdxB3BIFGFAAAAAAlE +Bdc9B/BDNHJAAAAAApC QAXf3BTxCDAAAAAAAO iBegBfXZPpBAAAAAAAQ uBJwBCaoB8BjBRAAAAAAe FfFUlBdVDAAAAAAAhB JTADVdMHPAAAAAAxB ML0BoBiCPJPJJAAAAAlB 0CO4BKlB5BlCSVAAAAAAjD +BOYbVQdaP iH9BLGxBZJLdJAAAAAZ X/B1CHnBKdADAAAAAA3C jBjDnBMtBTRV iB9BdRpBT5BAFAAAAAAY gBGVckB9BZjBHAAAAAAsC amBgBeDoBoBMRAAAAAA0D 1BQCKUJhB RLpBGUfTPJAAAAAAD AuCVLXPNHJAAAAAAF LQ2BtBlBZNQPAAAAAAM GsC7BAdRPUdAAAAAAlB 6EyBMCjBMNZhBAAAAAA0B /BuCxClBHUhBMFAAAAAAD J3CxBdlBMhBXAAAAAAAoD WWM1BhBAdTAAAAAAAiE fMUDIVlBGDAAAAAA4C AcgBqBkBDuBaNFAAAAAgE iCqBuCqCqBkCgBbrBDAAAAA3D gEsB2BmCoBHjBrBdFAAAAAnD wFqBcbZJrBpBjBAAAAAA5C yFbRQNVPLfHAAAAAH 8DSYDLdTPRAAAAAAgD kL8BEAzB1BnBjB1CXRAAAAP kEAKXbOEKODHAAAAnD qFXTXfXzBQCNAAAAAd 8FSlBLddnBLjBAAAAAAmC qEecsBTSvBNjBAAAAAAiC 6CY8BmCbqBFKZNAAAAAmD HmBe2BeiBeoBdAAAAAA1E 0BkBUesBF1BTFAAAAAApE QqBAhBfJLXAAAAAAAxE R5BlCSILtBIDAAAAAArE 1C2C7BlBLFZHAAAAAAAd 2EwBMFlBGIDAJAAAAA1B XoBpCnChDNFFHAAAAAAY RkBkBvB9BdPMIFAAAAA0B COZUgBdZMLAAAAAAW fqBIdOAKHLAAAAAAoB NcIIfOXCDAAAAAAiB GYkBkBa6BuCEfAAAAAAvD 6BJsB8BMX/BhBAAAAAAApD cLS/BjCFPJLAAAAAAvC lBlDRGPOtBXDAAAAAAf bpBzBJlBdNQFAAAAAAmD yFjBVOZhBPYPJAAAAAC aiBA3BjBxBHKHAAAAAAqB TZWmBtBlC/BVHAAAAAAmE WNc6Ba7B/BPLAAAAAAqD RRCaMDULVAAAAAAiD pBVHIDrBcCCFAAAAAmB oBMUOoB0B8CEbHAAAAAtB gCmBcGiBTnCpBFAAAAAAhB mBcRhBZFxBPJAAAAAAT HpBdVZtBJTHAAAAAAsB SqCiB1BlBDDjBFAAAAAAqD 4FWfHzBZdGjBDAAAAAwC YiBnBjBVxBdJFAAAAAAqB RNawBiBvClBnBFAAAAAAgD nB4BgCqBkCWtB3BjBFAAAAAoF VOcDcQYStBAAAAAAkF /BnBNZWeoBcEFAAAAAiE KcuBkC+BmBc5BDAAAAAAhC iCUwBeWnB9BdAAAAAAAJ eCEVHdpBNHAAAAAAO S5BEeKjBVCAFAAAAAmB XHMJAFjBLDAAAAAA4C uEqBgBkBJXfFjBDAAAAAsC IKGARNVAFAAAAAA6B RtBGeSCiBfXAAAAAAqD jBQYIKqBYOVHAAAAA2F lBuB6C2CoC4BkC8CpCTAAAAA0H 3C2BaKGiBmCyCUTAAAAAsF GDGICAHAAAAAAAAE uBiC0BuBqBeUCTAAAAAAE qByBDeQwBeNLHAAAAAgB SHYGcqBmBDPAAAAAA2C FORYSWIEAFAAAAA0C oC6BuB4BMcMCRFHAAAAoD HNXDGIGPDAAAAAAe PHIeRAOWJAAAAAAwC jCPMFJCcUHFAAAAAkE xD4BiBKRmBkC6BSNAAAAA0F 3DAMeZqBgCWXGHAAAAiF"],
    indexAhead: [525, "NU xBb CL VtB HT pB3B lCC PT SE ac EiB brC jBgB pBhB nBrB TtB df LT CM HwB EY U2B nBZ AM rBJ VjC tC/B dd Fb KO HoB JiB EyB PL JT UV J7B a7B CT iBF MyB OuB sB6B EiC LM R QE cxB chC WjB gBgB oBQ MiB MsB HwB fO bS Le f Hb aP Wb JN ZM d+B TuD lBJ J0B NmB OuB cQ QhB gB/C czB YJ AhB IT RgB AmB FN PW uB CZ Y3C E3C TpC XX PC KI PI bgB AO KP Lb CrC P5B rB5B tBjB XP bM PP lBS nB PH jChB lBZ XlC xCb pCH tBK rB bD 9BO vBR jBU xBV TN fX 5BM /BU CI KFIJMFJAAAAAAAAE UcIaOIRbFAAAAAA4E MgBUgB8B6BkCGPAAAAAAiF gB2BWe6BuBkCMXAAAAAAwD ISiBYwBoBUePAAAAAAwC iC8BsC4CoBaMJrBFAAAAAyC AEPMETLAAAAAAAAY NYIWQJXAAAAAAAAW IVIGCeKKJAAAAAAY IMCNMCALAAAAAAAW OICQiBRAWNAAAAAAG OVQMDLPDGFAAAAA5B UjBPHjBRpBXFAAAAAAgD gBiBWHLVJbNAAAAAAuF wCwB8B4BqBHfONAAAAAAkF qCyB8BuC6BKVLPAAAAAA6D 2CgC4B+BoBKTJhCAAAAAAmC eCAHJFILAAAAAAAoB wBOQKFPNRFAAAAAAqB KMGSFTLTAAAAAAA8B +BYWjBWiBJHPAAAAAAsB JKKCJMNFAAAAAAAc YJiBgBFOXxBAAAAAAAV CJEGVOhBPIFAAAAAoC PfpBTPdNHVAAAAAAwD 0BUnBJZlBRLJAAAAAA2E 4BOUPjBflBXGFAAAAA+D 6DwBgBmBEZjBI1BAAAAAAoC GKFVNLCEHAAAAAAiB sBkBfPNpBZDFAAAAAAqB Y0BkBYJP/BCNAAAAAA2B EkBaDRvBZEFAAAAAAgB UUOONRDEF GWgBQFeOONAAAAAAL 9BDUWCdbRFAAAAAAW GfdFxBDUdJAAAAAAsC xB5BbCxB5BHLJAAAAAA8D WtB5BXPnCRXFAAAAAAqD iDeCLLVZRZFAAAAA+B oBlBCpCTfbJAAAAAAAK gDeZvBvBXTJAAAAAAAoB 0BaHWCbfFDAAAAAAG ccSbHMZDF AZLPNEDAAAAAAAAf QKMCGSQMLAAAAAAI tBLkBAXDCFJAAAAAAa ClBQrBlBDfDJAAAAAAmC HtBpBjBTArBRFAAAAAAgC 9BtCnBlBCRXJAAAAAAA+C sDZDLJbVJRAAAAAAa mBTNrBFNzBFAAAAAAAC mBXNrCZdJLAAAAAAAC uBREMZlBbDAAAAAAAZ SVDGFNNDFAAAAAAnB PINCDHJAAAAAAAAb 2CkB2B6BSYOUjBLAAAAAC gD2BqB0BWWGZjCFAAAAAgB 6D2BsB8BHIRKvBZAAAAA0B 6C2BMDEbLNdRAAAAA8C 2CWNFPKVfbJAAAAA0C 8GiCkBiBNTfAnDpBXAAAAH 2CFGDPAbfANAAAAAvC uCUEFPHXZhBFAAAAAtC oCoBSmBILvBFzBDAAAAAtC +BaoB8BEDHVvBAAAAAA7B mBkBsBuBPEFaZAAAAAAzB aRDKKCKPDAAAAAAU wBNKeEbeAJDAAAAAU CYOqBaEdbGHAAAAAU SFLNVfLLFAAAAAAW eDlBpBKlBjBCAAAAAAAH 8BRCITOvBjBIFAAAAAzB nCxBN1BnBFNJAAAAAAAxC xCjBnCVbEZHFAAAAAAX zCjBOdpBPfFDAAAAAA7B hCYQObPjBXAAAAAAAF 5BMOATDFAAAAAAAAG gBaYoBHCWPAFAAAAAlB wBKSgBMQFAHFAAAAAX 0BUEUqBYMVVFAAAAAZ oBoBFADjBDdRAAAAAAK aLAXZTRFFAAAAAAE mDcDALARnBPHAAAAAhC UjCnBIXOXDFAAAAAA7D hCpBjBdjCNNRFAAAAAA7C 9BNbJnBpBKGLAAAAAAnC jCOUmBVNrBHJAAAAAApB rBGIJpBCF uBoBgBaWeWWHJAAAAAhB iC8BeiBDaAdCJAAAAA7C mDwC2BqCSeHcjBFAAAAAxB 4CwBIqBoBkBAJfFAAAAAb UiBYUHWnBpBDAAAAAAb +D0B4BWRHDE9BFAAAAA7C UWMGXLeDLAAAAAArE WKTAFQfGRAAAAAAjF fZCnBLNM3BNAAAAAAlE pBcGM1BHRHHAAAAAAtC rBGSIhBPEGAAAAAAAd wBkBoBkB8ByCiBKHJAAAAA3C +DyC2CiCsCmCwBbNPAAAAA5C 8CaiBiBsBgBiBYIPAAAAA3B +BOgB0B6BWcENFAAAAAP 4BoB6BScOGJP kEuCoCgCuBeHhBzBFFAAAAjC oBEaUmBICGCFAAAAAlC mDkCuBkC0BgBTCTAAAAAAvF yBsB8BeYGUFZAAAAAAxF bEXDEOFDJAAAAAA5E dGSWdRNAAAAAAAA1B 0BWUcIyBW4BaPAAAAAnC iBwBUYqBqBsB0BONAAAAAV wBekB2BoBuB2B8BbFAAAAAhB uBagBeaWcLNAAAAAAX WLKCYCQeNAAAAAAE 4C+BwB4C0B+BKYvBLAAAAAlB gBiBuBYkBoBgBOFFAAAAA7B mBccSkB4BgCSRAAAAAAzC aSgBekBmB6BEPAAAAAAvD uBWALaOUXGFAAAAAxD HGGIMMXAAAAAAAAR"],
    brightnessKind: [24, "    NXFGKMMKGHhBpBzBAAE           rB1BjBdbTTbxBJ       wBeOOGHZbrBjC9CX WMDFLNVVlBrBvCjBFAAG MCHHDDAEOAAbxBAAI ANRPTXdRjBfRLAAAE IFHJJJFDHHhBPAAAC ENLNRPhBlBbCICFAAC GNLLVVPFNJADEAAC ETPPHLfJJFCAAAAH SPHJbTJHCCDAAAAL ELCCLJHDAAAAAAAnB CRJJFAADAAAAAAAb sBWTNVNlBLFAAAAAAQ aIXdjBPRRVAAAAAAE aETVfXbdzBHAAAAAE GHbXlBbjBjBdFAAAAAC CHXVbTlBnBVNAAAAAH HRffpBdtBZRFAAAAAF ENNZnBRjBPNAAAAAAC NVbNdPdHFAAAAAAH IGFTNVHDFAAAAAAN HDFFACDADAAAAAAK NVLFAADAAAAAAAAK   aeaaQOAFPZnBf5CLAK YagBeUQKKDLTDzBxBAI WaiBkBaWSQMKLAN3BRG OUYUQSOOMGFCXZFG YgBgBiBaYUeSYUQIKZE cckBcYSciBYYYaCMF oBqB0BmBqBiBwBuByB8BmBaqBEDG sB6ByBkCqBsBkB0B4B2BqBoBUQLJ 2B8BkC4B+B2B4BqB8BuB0BgBWOEP   MMKIEJVAJPHAAAAO SIYYKQETVRRLAAAG UgBkBaUIFElBVLTFAAC SQeWOEPAHJLLLAAD gBgBmBkBgBeUKFPEHTFAD gBaYeYSeUEIHHFFAH uBsBqBiBcwBiBgBQUMOQAAH mBiByBwBsBmBqBaUMEMMCDL cwBkByByBkBqBYcOEADFAI"],
    brightnessSpread: [24, "HADGHIFQOUOUHJDH QFHDNHRDbLLEFAAH aFFAPANFRNTGJAAH kBDDANFLEPAJDFAAF qBCFCPFPADKRTPAAD uBOACNDNCNJTFFFAD 0BYKENDNARJNGVHAD 6BmBaSJANCPNTLRF mC2BwBkBEFRFRCXLhBHAC 2CkCiC8BgBSTHRFTPVFAC qD4CyCyC4BoBARfNjBhBnBLAG qEgE8DgEsDkDiCuBOQAGbrB1BK"],
    brightnessBlock: [24, "jBpBpBjBnBfvBhBnBXfFRJAE GZNDTXhBRjBVJNLFEC INLDRNTJNATCXCGC OACCHAJCDGFMEAHG MDCGGCEKGEHAFCH kBWacWaYaWWKOJdpBN UUSKJLffvBbrBRVFAD FGGIFIEEIADAEAAC SMMDSIDMHAGHAAAD UMGSYOJAHDEF WQSQOUMMDCHADAAG wBkBiBeaWiBiBcYSQJJFP SMIDVRlBjB1BhBpB9BVAAC SOHEAADIIADC WSGGDDJEHPFAAAAH UESSCGDECADAAAAK OQCKGADEECEGHAAa wBeoBYWUcecmBIAPFAG QKGDRNbdtBfhClBPDAE GMGQADFHDEACAAAF WEKOHHDDLLGEDAAI iBIOKEFDDDDHEAAAN gBWWUSWKCKNAFAAAI yBsBuBqBmBsBmBgBoBkBkBeENDD SMKEJHTRdXjBjBpBFAC WIHKFDJDDAAAAAAS cWDKHHJHRAE eWgBWKYAAbHFAAAAJ iBmBaSGEKFDDJADAAR qC2B6ByBuByBsBuBkBuBkBaJRAf"],
    brightnessSlope: [24, "6CmCkCiCwBuBWYKOKIbRfG oC2ByBsBSMPFNARTrBFAD gCmBeWDAPDTDZNNJCF 0BUMMHERDPNbTJAAH qBOGKHAPCdNPHJAAJ cIGMAIFEDQHQFLDD oBOIKJCPHTDTJHAAG 0BYOODENEXNXAPAAG gCoBeYAENARDdHXHAE sC2ByBwBWQPDVPNRbNAC 8CqCmCmCwBwBYaIOCEZjBdJ"],
    hashed: [1280, ""],
  },
};
