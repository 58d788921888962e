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
  splitShape: 36, splitFit: 25, splitKind: 66, splitSpread: 36, splitCollocated: 75,
  splitActivity: 132, splitEdges: 48, mapKind: 66, mapNeighbours: 27, mapSpread: 36,
  mapActivity: 12, mapClasses: 98, mapCollocated: 147, mapCollocatedActivity: 108,
  isometryShape: 36, isometryKind: 12, offsetSide: 12, offsetKind: 24, offsetOther: 18,
  contrastKind: 66, contrastMap: 18, contrastSpread: 12, gainKind: 44, gainGuess: 64,
  gainOther: 14, vectorKnown: 15, vectorLength: 3, intraModeShape: 36, intraModeAbove: 36,
  intraModeLeft: 36, intraModeCollocated: 36, intraModeFar: 36, turnIntraMode: 48, turnNeighbours: 81,
  turnCollocated: 9, transformShape: 72, transformMap: 24, transformNeighbours: 25, scale: 14,
  scaleArea: 22, levelNear: 20, levelPlace: 90, levelFrequency: 32, levelRecent: 20,
  levelLines: 36, levelAround: 48, levelTail: 20, levelTransform: 96, levelCollocated: 324,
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
function intraMode(fields, block) {
  if (fields.class[block] !== CLASS.border) return 17;
  const direction = fields.direction[block];
  return direction === ALL_SIDES ? 16 : ((direction + 2) >> 2) & 15;
}

/** @type {(fields: Fields, block: number, n: number) => number} */
const towards = (fields, block, n) =>
  intraMode(fields, block) >= 16 ? 8 : Math.min((fields.direction[block] + 4 - 4 * n) & 63, 8);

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
    this.collocated = index > 1 ? this.other : this.luma;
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
      ROW.splitCollocated + 25 * layout.index + fit(this.collocated.fields, G, G, node),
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
      ROW.mapCollocated + 49 * plane + 7 * luma.class[Y] + this.other.fields.class[U],
      ROW.mapCollocatedActivity + 36 * plane + 3 * Math.min(grade(luma.activity[Y]), 11) + (area >> 2),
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
    const collocatedFields = (byU ? this.other : this.luma).fields;
    const G = byU ? U : Y;
    const intraModeRows = [
      ROW.intraModeShape + shape,
      ROW.intraModeAbove + 18 * chroma + intraMode(fields, FA),
      ROW.intraModeLeft + 18 * chroma + intraMode(fields, FL),
      ROW.intraModeCollocated + 18 * chroma + intraMode(collocatedFields, G),
      ROW.intraModeFar + intraMode(fields, A),
      ROW.intraModeFar + 18 + intraMode(fields, L),
    ];
    const n = symbols.tree(intraModeRows, 4);
    const turnRows = [
      ROW.turnIntraMode + 3 * n + (((area - 2) / 3) | 0),
      ROW.turnNeighbours + 9 * towards(fields, FA, n) + towards(fields, FL, n),
      ROW.turnCollocated + towards(collocatedFields, G, n),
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
      ROW.transformMap + (kind === CLASS.border ? intraMode(fields, at) : 18 + kind),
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
    const chromaCollocated = 18 + 6 * lumaBusy + otherBusy;
    const collocated = chroma ? chromaCollocated : intraMode(fields, at);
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
        ROW.levelCollocated + 6 * collocated + 3 * high + lean,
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
    // Each is c × clamp(r − 0.5, 0, 1), without a branch, as no processor could foresee it.
    const c0 = C4 * (s0 + s1 + s2 + s3);
    const r0 = c0 * c0 * gain * BY_DIAGONAL[v];
    const shrunk = 0.5 * c0 * (1 + Math.abs(r0 - 0.5) - Math.abs(r0 - 1.5));
    const f0 = v ? shrunk : c0;
    const c1 = C1 * d0 + C3 * d1 + C5 * d2 + C7 * d3;
    const r1 = c1 * c1 * gain * BY_DIAGONAL[v + 1];
    const f1 = 0.5 * c1 * (1 + Math.abs(r1 - 0.5) - Math.abs(r1 - 1.5));
    const c2 = C2 * (s0 - s3) + C6 * (s1 - s2);
    const r2 = c2 * c2 * gain * BY_DIAGONAL[v + 2];
    const f2 = 0.5 * c2 * (1 + Math.abs(r2 - 0.5) - Math.abs(r2 - 1.5));
    const c3 = C3 * d0 - C7 * d1 - C1 * d2 - C5 * d3;
    const r3 = c3 * c3 * gain * BY_DIAGONAL[v + 3];
    const f3 = 0.5 * c3 * (1 + Math.abs(r3 - 0.5) - Math.abs(r3 - 1.5));
    const c4 = C4 * (s0 - s1 - s2 + s3);
    const r4 = c4 * c4 * gain * BY_DIAGONAL[v + 4];
    const f4 = 0.5 * c4 * (1 + Math.abs(r4 - 0.5) - Math.abs(r4 - 1.5));
    const c5 = C5 * d0 - C1 * d1 + C7 * d2 + C3 * d3;
    const r5 = c5 * c5 * gain * BY_DIAGONAL[v + 5];
    const f5 = 0.5 * c5 * (1 + Math.abs(r5 - 0.5) - Math.abs(r5 - 1.5));
    const c6 = C6 * (s0 - s3) - C2 * (s1 - s2);
    const r6 = c6 * c6 * gain * BY_DIAGONAL[v + 6];
    const f6 = 0.5 * c6 * (1 + Math.abs(r6 - 0.5) - Math.abs(r6 - 1.5));
    const c7 = C7 * d0 - C5 * d1 + C3 * d2 - C1 * d3;
    const r7 = c7 * c7 * gain * BY_DIAGONAL[v + 7];
    const f7 = 0.5 * c7 * (1 + Math.abs(r7 - 0.5) - Math.abs(r7 - 1.5));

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
    splitShape: [160, " rB hB    vB OD RiB nB   lB TZ ML UQ H   jB QZ iBN yBgB S   H sBV 2BH yBkB    O qBjB kCuB"],
    splitFit: [98, "kDE qCL sBT 2BT wBb kCK qB aN cZ Qb wBc egB 1EV jBC nB mBU Oc fG xB 1BV aM Ea lBK tBc pCD"],
    splitKind: [98, "                       vB XK 6BQ qBT +BC 4BL sCa mCC kCa +BG  X hBH aC HE G PJ JD XN VG TC    1C 5B RD JC ML QE WL EQ    Z fI FG JC KH AD KL CC"],
    splitSpread: [61, "fC RD DE hBE ZF PF hBC b NF lBC bC X nB XC HC jB RC CK f JC ME VC GC aC H U eG MD oBD wBG gBD gCF 8BI iCD wDJ sDK"],
    splitCollocated: [160, "            QE             iDG yCjB 0B7C G5B O uCkB sBC QxC N5B N1B kB6C OwC 5CC tBX zBD GsB P0B rBY vBE jBI F bgB lBK diB VI uD 0CrB yBrD GpB G 0CqB yBC W/C FxB VjB sBiD S4C jDC rBD zBX AwB LqB hBQ fH fZ J Ve pBD fK bK"],
    splitActivity: [9, " F C KD TD bD pBD vBD jCH pC vDV    G VG hB jBD ZC jBL RJ JL    G VD b ZF LD bF LD FL     VF XC RC JE JF CL SL    F RH L JF AE FF CI DC    J RC HE E GF CF MC GE    J HD E IF K KC I KG    J EC K QF QD O UI YO    H K QF UD MC YF QH WE    F U U aE QF YE MD SC    C Y gBC iBF YD oBG WD WW    C e eE gBK YD qBM QE SM"],
    splitEdges: [157, "mBC HM PN jBK CP tBD jBT vBN Z vBJ yDS DL JO fO  E 4BN KD Pb XF IH dF hBP rBI P fJ 2DW KG P XD GH GM wCK qBC Fd JM mBG FD lBT vBK aU LG 0Ca CG HN Zb AC UK"],
    mapKind: [160, "AAAA5D AAAA5D AAAA5D AAAA5D xCiBAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D 3DzCAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D XAAA5D VAAA5D rBAAA5D tBAAA5D vCAAA5D 3CAAA5D 9CAAA5D hDAAA5D pCAAA5D 1BAAA5D 1DAAA5D PAAA5DuBb QAAA5DGP UAAA5DS qBAAA5DUM OAAA5DSe KAAA5Dcc OAAA5DyBe kBAAA5DoCW gDAAA5DgEN sDAAA5DoEJ gCAAA5DuDY AAAA5D AAAA5D sDAlEG1DAAcyCoBhBF oDAxCT3DAAKnBDZI 4CApBHrEAAFNCPnB kCAYgBhEAAZnBDHJ yBAsCsBlDAADZHEU gBA2DSnDAAYGFCqB sBAsEGZAA3BkDEegB 0BAqFFpDAAEoBKMS wCAsER3FAAyDSlBwBJ AAAA5D AAAA5D uBAvEL9ElCFUuCSVrBnClB yBA5CN5E9BGW8DbvBXvBtB mBAvCVtFbAcwERrB3CrClC sBADX3FRAAoEf7CrBZpB mBAuBAnFEGU6DfjBCW oBA2CFhFQKAkDXMuBgCiB qCAqCF7C+BMC8CfgCwB2CuB kCA+BC5DkCUmEeLIwBsD0B IASAzE+BsB8DkBpBxBUsDkB"],
    mapNeighbours: [160, "9EZ Ad CL pBhB yBL wBU lBP sBQ 4BkB lBAAAAuBE fAAAAsBE fAAAAmBK lBAAAAsB TAAAA0BO dAAAAyBM nBAAAAkB bAAAAsBK lBAAAAwBL iCAanBEJIgCgDSFPGjB 2BAcNAHYqBUDXGUT wCAqBCXNDyBuDRNASD 8BAsBLJDQwBcNhBJON +CA0BKXcca0BAfcMJ mCA+BKCKIyB+BhBcWYa kCAUnBNEFoB6DTLNKC 4BAqBAlBMGaoCfbYWa mCA2CqBnBSPSsDvBRIUW"],
    mapSpread: [160, "XA1BiBCWPmBoCLHRb 5BCrBGHMH4BgCtBfiBFH tCAFDlCLEkDwBpBVoBMK bAPMAQR xBAhBhBAQP 3CAjBLAG ZANAAYL rBAZNAQN zCAPHASH XATHAOP fJdZAMR lCANLAS RAdFAKN PNRNAKP zBAPJAVJ DAZVAGL ANFVAFP nBAELACP UAJZAJC WPIbAJP PAgBFACP uBAJbAPI qBJYPALC IA2BLAHD 8BADjBARU 0BFgBNAPE iBAwCHAP kCADHAfkB 6BG2BIANU gBAwCDAJC uCAFOAZU iCEgCaAHc YA+CGAIQ 4CACiCADDCAGAQ kCIgEgCJGgBEAMAGe VA8EmBiCsCuBAADAO6CsB"],
    mapActivity: [98, "gCtBjFhCdSENaiBrCpD/C/C uCAnC9BhBMIMpCaT7BpBjB iCA7BnBJQMFWMZtBXN 4BAjBjBJQOSQEFhBTJ wBAXTAUAEmCJjBdLL gBAQJAWGIoBNbNKK cAexBJWMIyEVhBFQG EAqCKCaASsCXLSeM PAgDWXiBEciEbGoBgBqB fAiEiBJqBJuBEfe4B2Ba tBA6E0BFuBFoCchBsByCkCoC vCAqHoDO0BmBqDPZmB+E4CI"],
    mapClasses: [160, "1BEAAAP bCAAAhBN   HAAAASvB GAAAAS4B  XCAAAhB NAAAAzBV   EAAAAP5B QAAAANuB                RAAAAKlB DAAAAPnB   oBAAAAqBtC iBAAAAaE  RAAAAKwB QAAAANa   oBAAAAiBK +BAAAAuBuC         nEAZAxCwBD+CPwCmB2BDX jCAgBCHAAXvBSDU xBApBFUxBAtDeDHcDD hBAlBKjB1BZ2FA6BMIOE YACAtBc7CYAuBAWHO iBATAPyCoDOAKAIJZ tCAvBDwBpBCzBI/BV5BDD fAWYCAAlCPsBEO zDAqBGFAAXNWDE EAACAAAAHAAG jCAYORAAVrCUCD   NAHAGAACAD pBA9BFzBpBD5BAXCIOE VAAFDAAJHAAC gDACDU9BP/C0DRISKC mCAEADhCIAkBhBETKM +BAEAfMpBdGAAmBTI OAAAFQUNAHFCHM qCAAAwBfAhEsB1CnB7BED lBAJCtBzBPkGP8BQaED pDAgBSEAAZxBWCI qBAvBAqB/BNf2BXKNJ QA7BNEhCH0GpBsBUGOF 0BAaAjBG7BwCEoBDoBOF mCAVAFUsCoBAkBFYKD wBAADkC/BAIMpDLpCS lBAOAnBWzBkBEgBDoBWG  8BAIAtBOtBlBMRAUhBE oBAEA3BAzBiDGqBJeOD 2BAyBA9B+BlDcMoBHyBM4B kDAWAf4BQWAYKgBGoB qBAJA6BkBNJALFFFC fADANuBoCIAKAkBZb  OAAALgBaTAAAAIE 6BAIAEG8BqBAcCCJJ mCAMAPyBFUAmBEgBWW 8DAGArBiCiDcCiBXiBQI cAFAiCS+BDALAJDf lDAzBAeDARG7CEjBO FADCAAAAFDCH qCASA0BPHnE+BnCRhCH wBAmBAwB5BHkBFnDD5CDD gCAIAeoBxBNAVFIRE uBAFAWqBuCCALAJGd oBAUEyCNA1Ca/EtB3CQE"],
    mapCollocated: [160, "YCkCuCoBAAcgDFPwB                                                 XSyCAiCHAkGCmBYmByB       6D4BaAPXAUAdAHuC       uCAOAf1CAlH8EnC3BQlB       oCA4BAExBAoGaHEgBmB                     ZA/BAgEeAIgB3CLtBnC       tDvCMAnBUbgCAsCAOcqB iCLAAAHe UAAAHbEXADSHZJ AACAhBbLgEAaAI2BwC IA0BAvCiBhBoEAwCAWIuC  tBAjBAuCiE4CEAHARKP RGAADHpBAAAAAFI gEOAAAZW  iBAAAAYlBCAPADQf aAEAAWZCAEAXZQ   hCAnCApC8Ba3CCFbVPrC  0FAUAnC1C2BlJqCPnCUhBH kCAVAzBvBJhFavCLIGY 0DAOAtCQGtGSHEGbG  hBAVASuBiB1EOJ5BHQvB rCAfARNtB+DAcAFGoB  iCAMAjBKRQCNTXgBW +BAUApB3BNiGILULcsC QAyBAxBJnB6GCuBQCGgC  IAFAuCoCHIAhBEMiBU               jCA5DAI4BMKCPQjCDpD  TAJADqBjBnCCZyB6BzBrB mBAhBAIGcuCCrBLEIX +BAZAgBmCAiBCkBNH/B9B  yBAxBAsCyDkDgBCMWQsBtB"],
    mapCollocatedActivity: [38, "aAMUHAAVuBCHG qBCOmBSAAlBMAJU WAPAQAAUSPTC                                  /BAtBAfbATGJV1C5B VE/BATGAvBWlBjC9BvB pCAtEAYzBAEKzDTrEjD HAAAAAAAAAAD xCAnBAJVACAROrCrC JAXAbvBAFAMOX3B FACAAHAAACADF nBAZAFNAEANApB3B UAUACNAAAEEAZ AAAAADAAAEAC LAVAAPACAJAb1B KAMAALAAADACP LAFADRACALAZL DAJAPDAMAPAPV WAWAFAAEALCUQ FAAAAJAAADAF SAJACNADALAEP MAQAAHACAJAUiB lBAdACRADAECpBnB aAMAICAKAHEEK SAWAEAACACDiBgB LADAAJAAAFADJ cAKAAAAIAJDKM UAMAAEAAAHAUc FADALKAAAFFdf aAkBAHEASAEIgBY OASADMAAAMEqBuB NADAFEAGALADlB mBAiBAGAAEAOEuBkB SAUAAMACAUCcyB 6BAUANYAQGLCYU kCAiBAMOARGWO4BuB AAAANGAIAUCSI sCASAmBeAeCiBE0C6B gDA+BA+BUAaAwBAqDsD aAaAGcACAoBA0BkD jBAFAHXHPCJRZLX FFtBAHMDEGZT5BdlB RA7CAqBAkBHGjCNvChCtD  lBAVAAdCEACAtBRf 9BAJAVVAGAMAjB1BpB AAAAADAAADAD AAJAAFGCAGAdPd KACAFHRGAIADfN  DADAALNAADALXP EADAAHCCAFAJVL FAAAAGCAADAFAF GADAFICEARARRP MAIAFCGEACAARK  GALAAPOCAGAFJJ eAHAAHJEAEAFJU HADADDKEAADHDN GAHAHGCIAECDCF WAKAFQFEAFAIAI DAAACFEAADAFAD EACADHFGACACED UAMADMECACAOQM AAFAHCNDAACJFD WAMAAIFGAJAOSK SAAADWLEAOAYQe AADADHMAAAEDAN cAMAJKFDAECSKU eAKAAiBEAASDGcmB iBACAyBKLQANCQMmB 2BAHATQCCACKkBkBgB oBAFAbeGGAIAMgBS 0BAKACaAeAOa8C0CU mCAkBAXiBIsBASKyCwCmC aAoBADyBEGAUAiB6B2C"],
    isometryShape: [160, "Q+BiBWWeL wBwBoBEQSC oBsBkBdSUX    uB0BcJYSL awBkBZMQU WmBoBZAEI Q8BDpCoBMR   qBWYjBSQJ YWwBjBGGc CSyBRiBiBI ZYQTHGY X8BrCjCUGH   qBCsB7CADD RKkBfYGO zBYWmBSFW rDOCSJUJ 1DNrBHAEE   OfsBvBCAF xCiBaSEIC lDFVADDC hFPFAAD    rBKHLDD 7CDED lEAEGH"],
    isometryKind: [160, "/BkCONYaE 6C8CsBwCgBQR vDmCaZScS qC6CwBsCiBKJ lDWalDyBqB  7EsBqB7CiBiBY  9DiDkE5HgByBY  7FwB0BvC"],
    offsetSide: [160, "Y5CJKTtBjDAAAAAAAAtC kCLIWCF9EAAAAAAAAG V5BKWPV5CAAAAAAAAI sDcSUAPtEAAAAAAAAW qBfzBWCRvCwBcST5BlFAAM qD2BqByBKJ1C2BUWf7CrIAAY wB+BQVlBgBjBAAAAAAAAS 0BuCsCiCOgBpBAAAAAAAAW Q+D4CwCgBUVAAAAAAAAG QoD0CmDoCkCJAAAAAAAAO jEkD8CoC6BsCHAAAAAAAAQ EyBuB4B2BGAAAAAAAAAF"],
    offsetKind: [160, "5CZaiBSKtBAAAAAAAAF VJoCYSAtEAAAAAAAAJ FKKQAM7BAAAAAAAAK KS2BMDN/EAAAAAAAAG SUeGFOlBAAAAAAAAO qB6B0CoByBH/DAAAAAAAAI pCNLGMdrCAAAAAAAAF fCfMKf1EAAAAAAAAH DCFDAZjCAAAAAAAAD XX3BGArB/DAAAAAAAAN AOAGFVZAAAAAAAAF WsBkBsBsBnB/CAAAAAAAAL mCNbhBRhBVAAAAAAAAR UJxEvB7FbvBAAAAAAAAX wBQALNfRAAAAAAAAI DxBhD/B/EjBjBAAAAAAAAS mBMICJTJAAAAAAAAN GDLLfXfAAAAAAAAP c0B4C0BoBmBoBQCGTd7BAAC qCqD6E6DsDyDgEiBWSDd7CAAkB KEOeemBwBGCGDZ/BAAF oB0BuC8CkDuDkEWMQJnBjCAAoB yBmBaiBiBoBwBKAADH9BAAD yC6C+CwDqD0DoEaKERRlCAAuB"],
    offsetOther: [160, "WuBwBmBL5DzKAAAAAAAAN rBJnBG3BzBrFAAAAAAAAT GInBEtBnBxFAAAAAAAAH QCGA5BhBtGAAAAAAAAF YULCzBnBpHAAAAAAAAH caFKrBrB9CAAAAAAAAJ    8CiDiE4DuD6DsEkBKKVzBzFAAD xB9BNWWauBCAFLVDAAW 3BzBPcacuBCJJXENAAS IMcgBYesBEJLTTLAAI 4B0ByBagBqBuBKHHNRXAAI 8B0B0BoBmBoByBODFVTnBAAM mCiCiC0BqBuB0BMEELP7BAAU kCkCqC2B6B0B4BUMGAbxBAAQ kBuDqC+BsCkC2BQ0B2B8BgBNAAJ"],
    contrastKind: [160, "AAAL AAAL AAAL AAAL eqBAFPJRI AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL wDwDQRfJNS AAAL AAAL AAAL AAAL AAAL AAAL 8CoCWcnBddgD kC8BIGlBjBRgC iBmBHJjBVbsB QKVZfVTQ JJbHSILO HhBjBZYFQf VfLYqBpBaZ AhCJNwB1BhBhE U5BsCGuC1CCrD yD7C8CtCqBzBArD sDjFEbAAAL iGoE8BwBY+BYoB oFgDQWIyBwBS 2DgCRPlBFciB 0C0BdnB1BfTE +BejBnBfVdC 2BOrB5BECE1B QItBXYwBOhC KRnBLkBmBUvD N3BlBQmBYPpC YjDFFUKT7B uC7EDXAAAN AAAL AAAL 2B0CuBIbAAS DwCiDrBTdD 8BqCsDZaHhB1B sBuDyCAwCW/B5B hBqC6CDLJA5B pBQmBXWDDlC ZZQdAAAtB CpBDPAAAR OzBALAAAF AAAL AAAL oB+BGKICAF iB4BIAAMEZ LsBDnBLDD3B QSThBHAA3B OgBbhBEDF3B ceJdFAAlB AGGVAAAN RKJHAAAF FADL"],
    contrastMap: [160, "H7B1BjCJhBNxI 6BSL1BNbCzG kCUAjBDPGjE yBOCZHHD5B iCcQFKGKlB wCoByBkBsBYMK QJPtBXZlBW wBMDnBLRVS kCaKjBJJJU oCeQVCNXK qCgBWAMADF 4CqB2BwBwBeOG 2CaSxBAMPvC 8CoBWhBJDI5B +CkBUdAPClB yCiBWTCPHZ yCkBiBMSEHN wCiB2ByBuBgBSO"],
    contrastSpread: [98, "8CeQREDDpC iDcMPDHLhC iDaORDLR/B kDYKRAHJ/B mDaMTDLL/B iDUIVFJL9B 6CQKVDHF7B oCQMVGDC5B gCWQTGAG3B gCaYVKIK5B gCgBaZKGQ5B gCyBqBfOMS3B"],
    gainKind: [160, "6BPJfnBtDtC1BtFtDAAAAAoC wBlBjBhB1CvCvExBS9B3CAAAAqC 4BvBrBlBxBpC7DrDPKhBaJAAmC 2BrBVhBpBV1CpDvDLgBfAAAgC wBrBTdjBnB3BrDjEpB1BAAAA8B gCdCGPDbD1BzB/B/BAAA0B iCZDMCKXvBrBVnDnBfAAmB mCJOiBSOREEZpCLnBAAgB 0CNaeUYAIGFGtBHdAU iCAaamByBOsBJgCDpBPVAO oBASSqCoBgBkBQiCH4BtCAAF 4B6CYxBrCjBzCQ5BOlBAAAAe mCiCaf5CpD3CjC5CtBAAAAAY 0B6BkBH9B3C7DzEjC9CAAAAAa qB+B6BQjBfpClD5DhCzBAAAAW 4B6BsBURhBzB9BvCjETwBTAAU gC2BgCGPITRjCJ/EpBAAAC mCqB4BSMEjBZblB7B/CAAAC 4CgCmBoB2BEEL3BQPPzBAAN yCsCiByB4BkBEJQPMI/C sCsC6CgB6BcGEmBdUamBhBAE YUwCM2BOmBQ4BCKQCbAU   0BgCaePShBtBtBpB2BImEFbc 8BsCeSCMdrBzBf7B0BxCAAc 4BiCwBeQKXATLNO3BtCAS 0BiCoBiBWYLGDaHDlBpBZU wB2BwBgBYcHEAQMNpEzBAS 4BwBwBsBUcKKEQcJpCxBAO yBsB2BkBoBiBDGKoBWiBzC5BAM qBakB2BoBkBGcIUcAtCIdI KKoB2BuB2BQgBEgC0BqB9DlBAK   R6EqD2DqCeRRnBRCdjBD DqE0DqCkCgBqBJFjBKZ6BJbF IkE4D4CyC4BwBYFOnBFAjBd FyE4D+C8C2BkBmBaUiBAOdvBH FmFwDqEkD+BmBsBSkBcQJYnBL E6F4DuDmD+BwBYSUoBcZ7CAV AiF8D4DyCkDuBYeWSU3BRoBL G0FgEkCwC8B+BWamBiBuBJzDAJ 7BiF8C4C8BU8BYGXgCeqB7CAE"],
    gainGuess: [160, "4SEAICQQgBMWMCxBvBfT   uL9CvD7CjCjDVZAAAAAAA9B +JgB5BlDxDzC3BAPAAAAAAzB gIgDwCsB1CrCpBnDMfAAAAAX yF6CoE+CwEkClCjDDzBAAAAAQ 2F0C8CmC2C+D6D+DWO8C+C5CAAe pDA9B1B/B7BZL1BWUNNAAvC hExBjCxC9BTrBzB8BUD1BAAAnE nC/C3C1CxDNlCZCCCDAAA/G P4BtDhDlDJXAAAAAAAAV wB6C1BhDhDPbjCPVAAAAArB oDoE2CK1BvCtCAnDCDAAAAR mE+E2DsF+EmC3CpD9CDAAAAAF gEiDsDuDsE4E+DoD2BsBC0D3DAAc 7BxCQQ1BjBlBbvBL0BTjBAAK tCpDPK7BpBrBEIMDAZAAJ 1B/DzBNlCrCtBRzBWAZAAAT tB1DtCbvCjClClCZKbAAAAlB MaLpC7CrCpB5BAAAAAAApB 4BsDgDuChChDtCvBzBZAAAAAZ 2B+F0CyCmDyClBvFbYV uCwDkE+D8E0DyDmDOsBwB+B3CAAQ 3BZvBfKSfdnBpBjBLhBAAkB lCtBjCtBLHnBH3B/B5BEJAAU nB3CrCjCflBPnBhBSmBNoBLAI lB/B5CrCxBVxBjCbNAUHAAC NGhC/C/BpB1BvBnDUYUJAAN gBiDYS1BjC7BtCWvCDAAAAJ 6BkF4C8D4CsDjBrChCgB5BVAAAO qDqDuFoFoGyF+E+CEJV/B3BAAR 1BcANRTWYNVbnD4BrBA2B hCCLLtBLEuBpBtBlCYXAAqB hB7BnCflCnBMOhB3BrBbDAAa nBpBxB1BlCvCjBPNpB3CADAAW dkBtBxBpC/BnBpBxCZzBDAAAQ JuCcChC/BpBZT1DLAAAAE SwD4DsB+BeR9CjCIvBAAAAO yCyD4EoEmFoF2F4EADMzDpBAAD hC4B4BEiBACKeQhBR/CLAqC nCmBePOPNGoBsBThChCAAuB dhClBFpBrBTKDPDWbAAY hBG9BHpBnBlBdXLiBlBLAAkB biBVbrBXvCJSFf9BNAAW TkCgBQVtBrCtBfEVLXAAW O+C4CkCiBOxB1BTvB/BILAAK 8BwE0FiFwFqE2DsDqBFD1BhCDAI rC2BgBkCqCoB0BwBeSYUJPf2C 5C8B+BSoBPYaUagC+C3BPR2B ftDTPNlBJAqBoBgDqB7BgBRM rBXMlBKxBVKHJaLdAAoB bYNFJtBbVtBZHPORAa Ze2BuBEdjBTblBZXLAAgB NwB2CYwBITHhChBFRKLAe M+BgF+D6FqF6C0BqBLzBZjBJAgB xCgB2BmB6BkC+B2BwB2CmBqBuCzDA0C vCmC8BUsE2B8B+C8BqCoDyDmGtET8D HzEbKOMaGgBWuB0B0DzBAc rBIRcZgBdkBOLMwB0CjBAa tBJIcdAOEHHhB2BfAAe XWsBqBcJAAEZpBLZAAmB hBG2BiBqCiBKVAb3BXLAA4B VK4D0DsFmE2CwB2BchBDEVAmB"],
    gainOther: [160, "EyByB8BgBkBUaMMVDlC9BLT ENLFGAJADAACAAAS KPERZLCGFAHAAAAiB UQEKVVHLOENCAAAa WgBkBSCDALRHCIDAAK QgCkBKcJQHRLLFAAAE J0C8ByB0BkBecGDSURAAjB  RHCRENEJADAAAAAF JJHNfGJDIEEFAAAM GGFOFLLEEGEEDAAY DkBUMGMbLPKACAAAW K2BwB2BEcKbDGDAEDAc cuCyBsBsBgBOoBLQaSIFAiB"],
    vectorKnown: [840, " AAIXHCIUUoBkD AAPRCOWiBT1B/C AAArCnDhBZtC3BnBlB AAA7B3BVpBe1ElD9B AAqFyF4GwHqG0FwDwFkH AA6BOoD4BPLtBnB AAqBkDsB8CoCsBEnB AAAAmBHoBnCnB AAAAmBAOnBGnB AAgG2HkF8F8FkF6GqD2C AAGkBiBIqBiCHApC AAqBSJVnCHHAqC AAAAmBAG AAAAAAnBAG"],
    vectorLength: [2150, "wF7DZnRxE2BxHA1H6BPJvC/J 2Cf4CpSb6B/FA5FiBWgBjBxN kU/C+G7QwNS9FAAwNsCEtBhL"],
    intraModeShape: [160, "       AYTlBvBmCtBmBf9BHSHZEQ AOATHaZ+BpCOENOfYQ AUuBFTPXmB1D+CQDAhBEY    AO7BPhB6BJNkB7BKOAPPZ AMXXCsBJUKRYMHJFH ACJHOGNc7BoBSDLPAM AJqBSQjBSU9C6BbMFVnB   AE5BAhBuBDvDuBhBPGXe/B9B AEnBLHgBDVaVYSASDd AAXJCQAODFIIMDSJ AdGQYRISbSDJYESD AXsCgBY1CDnB/CgCxBpBXChBf   AMdaAIe/CgCrBrBIEQhBtB AGVSQIMbyBdKDCLKnB ATYOORXnBJIWhBCAAO ApCmC2BCxCmBXhBoC1BXUUIQ    APDeHFUnD0BSdcLyBvB7B Ab0BiBG1BJzCYHd1BZoBzBT A5CuEsDgB3DaUWG9D1C7CH7BS"],
    intraModeAbove: [160, "AnB1DiCxDjBF+C7BXZsBLOZuB A3BlDU5BrBJ2BYvBjCbtBXRU A/BrCKelBWIiBhCGUyCNTG AzBzBWgCvBKTI2BVEGChBN ArCqCWQ5CNvCOA9BANGxCL ApCqCFW9BfhBgCuBiCjBLTTT AzB6CFFyBXUZQ+BpBXEad AnB8ChCSyCnBZK8BUKjBJJO AW+BzDeyCtBrBfUUajBVXhB AamB3DiCyBVvBInBGkBiBvBNI AgCGhDgBOevBDSbAeVFc AgCYpBANyB/BemBCCkBcRH AgCgB4BMfwBnDVKrBbNgBzBnB A4BJ+CXbeFvBDHEFgBuC9B A2CV4DTAqBuChBAOThBgBuCtB AwB5BoD3CLWyD5B7BNxC3BgB2BgB ATEIDVCLAOFAFGLC AGmBYIjBIzBNMdEGIrB ANhCwC7BYfoCjBa7BIjBZ8B6B AjCnCqBPLO+BHXpBPlCiBXQ AtBpC+BQb5BOa3CFkBPpCxBW AjBvBCuBd4BbeGpCiBSyCpDlC AvDwCDU9CHbgBK/BOAXrCJ ArCWlBWtB1BZoClBFlBmBYMmB ArC4BjBZ0BgBeDDIZAhCRa AbiCxBmBwBrBvBzBuBLQLL3BjC ADmC7BP2BhBlBZDsBeQtBYiB AGgC7BfEAVxBfuBAURazC AyBalB8BqBRxBNbqBwBEQHR AwBZf4BjBczBDegBpCuBClBzB A0BMeTGQ/CIuBvBnCRMbN A4BC0BgBIkBEKgD+CEVgBUd A6B9BuC1BUgBQjCCYUrBIyBL A6BpBwCtCkBnBmCXE9CnBIKqCe AXQCEFLPJJXHEFCS ALaNCPNTFARCYFDG"],
    intraModeLeft: [24, "AxB/CG3CKFgBnBRDEMDFM AvC/DW5BEOa+B5BJACJAa A5C3DJ4BRCC4B9BHAIJAE AlCtCI2C3BGAcqBbPLMC A5B+BImC1CHdQsB1BJJDZD A/BoCEuBZTJCayBZNEGC AlBiDJMsBZDHOuBXVELJ ARgDvBFyCzBJRAeqBdDCD Aa8BhCC+B3BJJECedPAD AiCgBnCCYVACJMKkBfFO AqCC5BLCiBSLIIDebJV A+BaRMAsBjBFAEFMYTP AsCe0BCTUjCNSfJGYnBH A2BAsBPASRJFLGDKoBT AsBT4BpBAYcXFTCGGcjB AatBuB/BDCgCxBFGDHMImB AKFKDTKAFFHEEOIE AEeUEdCfFKfPGJdF AblBIfFFGNHCDDCEG A1B1BGbCDCCHCGCDE AvBnBKeHDGUNDHCCFG A7BfEmBbAFCEbACAJ A5B0BEevBENCgBbHGGH ApBeHMGFJCGCLDFDF ATuBXEQPDDAKEIAH AOmBVFKdKDCMIXFHH ASYTAaRACAIQFJFE AkBGTCCDDACAFDFDF AkBCdEEQTAHAAITGF AcCTADSJDCHECQDD AoCMsBLADjBAEJDDAdF AiBFQAHGJDAFACEOF AeDSDCGiBDCADAEOF AKVOZFAQVAFFEAGO ASQMHCKCRDFIJCHC AQSGFIIPKACECGI"],
    intraModeCollocated: [24, "                 AFkBIKVIfNMZDACfN AlD7EsBjEGA0B1CJDECDMe AlE3EItDCAG0CjBAADDCE AtEjFA6CLDEsB1CDAEADC AlF5EOuEpBGFQsCjBCCAD A5F4EQ6BtGMjBC6BnELDIVD A9E4EFKxDFJAI8D5BJC AjF+EDEkEHCDCoCjDFH A3DiFhCD6FnCDAAOgD7BHCF AuD0BvFCsClFDADA6BrDNAE A4EQpFCOtDJCDDM4C/BLC AgFKxFGCmDLAHGAgCzDLD AoFFrEAE6EjBDCFAO4DfE AkGgBiFENsBrFCANAGuBnEG A0EF+EFEE3CFEDGEDqE3B AsEP4ELDGyEFADADE0BvC A6CrCwEhCAEoF1BDADAAGiD AIYOEVKbLQbDHKFJ AFMUGhBIPPHrBACKJJ"],
    intraModeFar: [15, "APtBmBnBDFuBtBFFCECIe AdVEXFJAWVHCHHC ATnBLYJGFWbDIMLC AfrBOoBfCJEcVDFFC AlBkBaSlCHdGU7BDFMfC A7BwBGEfTFKK4BRFFAH A9B+BJMkBbKHCwBfLHCH AjBkCxBIwCzBIAGYYdLIH AUgB3CDuBlCGFHCYTVAF A2BI9CMYnBLFLHOUfH AuBFtCOQiBPACDAmBhBCE AkCOlBGN+BvBCCHCQmBdF AqBayBI1ByBlCISrBADkB1BR A2BFyBCPkBfHARCEWQV AULuCdEOWHECHDGqBV AGrBiCpBAE+BbHFAAKOc AAGQERGEDINALEDC AJDSINAHHCZATHd AjB1CUpCEFchBPDAGAKQ AjBlCUVDEWadDICHIS ArBnCGqBVEIyBVLFIREE A5BZKsCjCEJOUjBLFCJ AxByBeqBxCLjBKY5BPGIfD A1B2CGcXPLASqBnBNDEG AvBiDTO+BbAFI4BRLCJ AT4C5BFuC1BDPEmBgBrBGCF AuByBxCF6B9BDJEDoBfNJC A6BFpCESVFELIKUfJI A0BJ5BDKiBOFCMEoBbAZ AgCMnBQE8BlBJGFFGkBFL AmBIuBRpBShCPSpBIGQ3BP AqBJwBANcZFFPAIGaV AcG6BbIYeLENHEGwBT AGnB8B1BCE4BlBFLDAGMa AFAIGREREIbAFHP AMDIHVGTCATEJEfC"],
    turnIntraMode: [160, "AnBoCvB Ab6BnB ARWd AZXS AVNS AEMG AQjBc AUPE AYRiB AYvBY AahBI AYDS AyCPjB AuCM5B AgFHxE APGP AjBRP A5BhBb AtBUS AXHM ApBAL AjBEQ ARfmB AWRJ ATNS AADkB ANdK AHVoB AFQa AKED AOjByB AODa AkBOmB AOnBa AUlBa AaSwB A4BmCvD A4B6BvC AsCsB3C APIL AbGT AbJV ApB0BQ ApBDD AnBaK AZSG AVXN AXNM"],
    turnNeighbours: [98, "ArBXY AzBbN AjB5BL AdKH AJXT AOFJ ADCC AAEC ArBVL AnBdH AlCxBc ApCjCF AlBCH AECH AEDC APDT AOCI AvBfD A3BxBV AlD/BF A1DjChB AnCCjB AXTP AfM ALjBE ALCN AlC9Bb AhBFP A3BEJ AvCAX A/BwBpB AFmBnB AKWG ADCD APG ArBYb ALDP AHFV AjBCnB AKsBrB AwDyBvD AwCgBa AcSI AeAO AyBa/B AMHI AMIM AKFO ADcN A8CwBmB A6DQ6C AwCIqB A0BGkB A+BOyB ATKG ADEF AGFJ ADJK A4BOe AwCI4B AiCOmB AYUM AgBIW AIIM ACIS ALMF AOaF AqBOU AgCHgB AuBCc AYFQ AqBLY A3BZ A5BbP ArCdV AfyBd AiCajC AoCa2B AqBmBe AoBFQ AQHR"],
    turnCollocated: [38, "AvCzBJ AjDrBH AtEtCT A/B6BhC A6C6B3C AgE4B8C A2CYY AoCAsB AQHX"],
    transformShape: [24, "       pBkB0EuB Ha4BE WsBNH    HQ0BC SOYL sBmBPR wB4BpB   MN2B iBCYD 2BSFL mCoBXD mBwB1BF   mBlBK 0BNEH sBGVF gBOvBD    QjBC EJbD IXpCF        tCwC4E2B 1BkB8CQ vByBeD    vBcmDQ rBmBqCE VkBMD V8BhBF   tBjBqCE RNqC RDJD HOnBD H8B9B   VxBY JXT AHb HmB9B    L5BN ZfL RIvDD"],
    transformMap: [160, "oB+CyCU wBY8FO sBGyEU cf6DJ FPsBP gBZgDR oBD4DK 6ByBwDkB mC2BmDa +B4CmCU kBsD2BG YqFHH AwBDX W4EDJ aoGqBG qB0GuBQ oEiCyB1D  xCIjB5B tHNDC FwC4B0D  pBIvBO xBNHiB"],
    transformNeighbours: [61, "CYQ ISS QkBO KoBK RaE MEmB OTU WaQ WSS NAO IKS MKQ MuBjB SYI ANE OAmB SAgB UKa WQO PUT RJM ZNI HIC CKL bNE"],
    scale: [160, "jEnCTvCnFAAAAAAAAAAL P3DlDnEhCAAAAAAAAAArI nBhEpEhBAAAAAAAAAAAjD 0E4C5FxBAAAAAAAAAAAvG qD8BrDFAAAAAAAAAAAjD YgBOPAAAAAAAAAAAN  tG9CtC9CDAAAAAAAAAAtC 7ExE5CbLAAAAAAAAAAhE 5DpB/CfJAAAAAAAAAA1D 3BG3BAAAAAAAAAAAAnC SMCJAAAAAAAAAAAT aUCJAAAAAAAAAAAN"],
    scaleArea: [38, "  6BI7BZDAAAAAAAAAAnF qBMTpBTAAAAAAAAAA1E cChBfTAAAAAAAAAA5D GNbbLAAAAAAAAAAtB JpBrBTDAAAAAAAAAAX b1BjBFAAAAAAAAAAAO nB3BPAAAAAAAAAAAAK zBhBJAAAAAAAAAAAAO nCJLAAAAAAAAAAAAe   LEHDAAAAAAAAAAAX XRRDAAAAAAAAAAA7B hBpBJHAAAAAAAAAAAnC 5BtBLFAAAAAAAAAAA1B jCzBRDAAAAAAAAAAAvB 1CdFDAAAAAAAAAAAF 5BTDDDAAAAAAAAAAE /BFNAAAAAAAAAAAAI 7BLJAAAAAAAAAAAAI"],
    levelNear: [61, "lF1DrF3FvDrE7CrDjCxC5B3BpBlBlBpC hD7B9ElFrD7D9ChDrC/C3ClCtC1BVhC rCnBnEzE/CzDpC9C/BvChCjCjBvBLtC 9BdjEpEjDvDrChDpC1CnCnCtB/BDjC vBPtDxDzCnDpC1C9BvCxBjCjB5BDnC fHlDhDzC7CpCzC/BpC3BlCnBtBF1B XC5C3CnC1C9BrC7BhCvBjCnBxBF3B PKtCpCjCrC/BnC9B/B5B5BpBnBFpB DY5B1BzB7BvB5BvB3BlBxBdnBJjB KqBjBhBdhBdlBhBlBZnBXfNf U2BPPJLLPRRJVPRbnB gB+BCAMKMMEEKACFrB5B sBoCSSiBegBiBaccaQQvC3C gC0CmBmB2B0B4B4B0B4B6ByBoBmBrCnD mCgD0B0BgCoCoCwCkCuCoCoC6B8B/BlD 4CmD6B+BuC8C6CmD4C+CkDiDwCmCnBpC mDkE4CgDuDwDsD4D2DyD6D8DmD6CTf 8DwC6D0D4DkEmEgEuEuEwDmE+D2DAF +CqCoDyD0D4D+DsE2DkE6DoEwDsE EGMSQYOaSYSYKQ"],
    levelPlace: [98, " gDAwCA2BAiBAYASAGAgDqG  ckCA8BLgBHiBNaLWVOmBgC ELvBUrBTtBPrBTpBZfTayC IcfefDdIfAXFdDS6B FTnCJ7Bf/BhBzBfvBhBpBfWO OElBejBFhBKhBDVPnBToBkF uBGjBNdXVXTdLTdf6CiD cCMeEOIUDGGWHCsBsB kBWtBnBjBdbhBjBZlBpBDfyC0B MLHOHFDGDKnBPGFuCuE yBF1BhBhBbTVLT5BXPE2CqB       oDAgDAoCA0BAsBAgBAaAmCkF  cwDFwBHeDeDaDaLUoB6B Td5BDtBXrBTpBVnBbhBNWe EWfQdCVEXGRGVAaa hBxBlCV7BnBxBdrBfpBlBhBdSQ CAbYVGPQTMVIRES0C CZhBXdXTdbbTXRZ8B6D eIOcKOKUMOOQHGsBmB NFpBlBjBhBdjBZfbXVXwBZ cHEUGMGQAUKGEGiCoD XDzBzBnBjBjBjBtBfXZZLG5B CHDAHECGAGAIYHuBS fD3BzB1BlBlBjBjBhBJLVT3BjE NdPNCEJEGFOQAJsB4B bV7B/BpBhBbrBRQRGTbhDjF   2DAmEAsDA2CAsCA8BA0BAc8C  oBqESgBQiBSeSaQYEUUa VZzBXtBblBVTfTZfVU KYVFXCLEPCPINAKf tB5BrChBzBnBxBdpBnBnBlBfdIvB DERSJKFOFQFKLOJX TbnBfZdZbVbRZPVgBb kBWYaSUQaOMQWKIYlC hBdrBlBhBhBhBZXdLhBHLKxD aQUeSQOeOSSYOOOhB vBXxBxBrBnBfjBnBZVVLNjBlC GDCKEIKGIQGMGQR1B 3BVxBxBpBnBfdjBZRXNN1CvF CLAGFIKQIMMASIjBjB /BRvBxBtBnBXhBfZLbTJ1F7K PHDDAGQEEMaAQQxB1B  kEAwFAuEA4DAyDA+CA2CADmB  4BqG0ByBsB0BsBwBuBwBuBsBeiBAG FfvBvBdXZXVLZhBDRCrB QgBDEGKCMMKEEGUN5B pBxB/BzBlBlBhBjBhBbVjBTZElB KGHEGOIUOaMaMKL9B RRbfRfTdHbRVJHWf yBkBgBWmBWcWaUQcSSQ9B jBZlBnBdjBffTjBNPNLMjB iBYiBkBaegBegBagBcaUHf 1BdzBxBlBlBhBlBhBXTVXN5BtC SKQOQUKWUUQcAQnC/C 9BjBvBtBnBlBbfZfPVANpD5D KOaWUYSmBUmBaYMSvCxC 3ClBrBpBhBjBTbbTNPHP/GhM RFMQKIMQSQWgBSYjDlE  sEAiGAiFAuEAiEAqDAmDAFQ  yBqCgCsC+B+B+B2B4B+B0BiCyBwBM2B lBNVlBPMNPACLOmBMvBZ acKJSUIeSkBqBagBmBWN vBlBtB7BnBbHRCLaIaHJL QGFLaKmBKIAKQeYmBM AHXrBJZRXDfJZIToBJ gC2BmBMOaaUacDaOU2CC RNjBZPRLbHPRPVATJ qBgB0BqBcqBWqByBwB0BccsBYK tBZxB5BjBvBrBlBTfXZEHZN IWQCWaYKEMYYHQPF 3BbrBvBdZZZRVZbTVlCD MaaUKakBekBCCiBSSvBF lDtBrBrBfhBRbbZVPFJlI5I VceEiBQWaeKYOGa9DxB"],
    levelFrequency: [98, "iCyBgD+DkCuC+BiCwB6BsByBoByBrH/I 6ByBuC+C4B6BuBuBoBsBkBiBiBgB9G9I 2BwBgCkCqBsBiBccaYYaWlGtI qBuBuByBcgBcQWUUQYSvFpH gBiBgBiBUUQISIKIMKpFtJ acYcMMGEOGEEIIlElF MMIKCCEFEFADIGzDlG FCAAFFDDAHEFGEhDjG HFLFNPLTHRPJCA9BhC TVRVTXTbHRAVLCfU TXfdZfZbNRPXRHMgD lBdhBnBXlBVfLfPVHNoB2D lBZrB3BjBtBfjBhBhBRTPVyCqE hBR5B9BrB5BpBpBrBrBJfZhB8DyG rBR/BtC3B7BpB1BNzBFfPLoFqI DDpCtCzBlCjB1BnBpBVhBRvByI+O kBmB0BkDW2BU2BMsBSwBIa/F/F qBsBkB8BQgBUiBIYKUOI9E3E oBkBUgBIQEUCGAQGK1DrE akBDKJEDAHAXGON3CrD YWLFPNNDCLLCNInCpE UKXNTdbNPLhBJDdrBhC GCpBfThBjBhBVDJVDFVvC PP5BtBbZVIZLDNDELb GRxBxBjBhBlBfDjBANRHSe Cf/B9BlC7BEbhBVDFDD0B6C GVxCvC/BvBNbCAADFFwC4C RR/BxCLXNHEJAAAAgEF CJ7C3CVjBJTAACFDD2EI QKrCnDZtBANFCDFACiF6B EIhC1CFhBDDCDDCAA0HW kCsB5BlDLEAHEACDAA8KwC"],
    levelRecent: [15, "qCexBoChBkBPcCQIEDG6EiD 4BiBVkBMUKOaQKKMQwDa mBcPeEGCGDFCMEAoDkB sBaXSaKGaICGEDMsDiC iBYfDAVQKCDDEGGkDsC YmBR3BUhCiBxBOjBDNHNkCkE IWdfVRREJWFUAUkD0B FSpB3BXvBRhBLVLJKDyCmC TIjB7BTXLbFVGREDmCe dElB/BPVLTAHGFCIyBI lBFtBhCTXNPDJEAIEUrB nBHnB7BTRJPFACAKCVrC hBFfxBVTLLFDAEKIpChE VAVhBTNHLFAEGKElE5F DKFRJFFHHAGCIGjG5H OYMAGKEEAIMCOG3H7I emBWMSYSQMUQSWIvIxJ sBqBgBQagBecaakBWmBSvC5D"],
    levelLines: [98, "RrDIgBSaUWKeYccUPnC lBxChBlBNTGFGADAAAHH DlBVDAIGKCUIHEST9B FLJFIDMKWQmBSYOLjB DQHLCNKJQFOGUKDhB ImBFFDNDLANEDIAFb zBzCnChCPNDFADADAAhBT VdPrBAAAAAAAAAAC JNnBtCFDAAAAAAAAIH REjC/BHTFDAAAAAAMT FapBzBLTFAACAAAAKH UuBAEHPHNADDDAAHL TpBbADQPMIMGCCEnBlC TNfjCEHAAAAAAAAEJ KEbtBHAGDHFADAAE1B GQdbVPFTDCJDAEIpC KiBRNHPATTHTRDHIzB cyBHEFNTEHLXHKPLd PPLHKEQMKIkBWUUXlC PIhBrCPTDAAEAEACEP ISddVJEHLJKDDECzB IaXXPXFLAFGEGOOxB OmBLJPTJLENCAIFMnB a0BEGHNDHHHAKEAJR JIHFEJKDOEUOWKbtB DaddJVHCADACACTN KgBNLRXAXAVRVDHR1B MkBPLRXHLHJDDDDHzB c0BDGPTNRFRHPNCLV sBiCMUDJFJFLLECFbO IkBFEDHFHGFCEKEdtB ewBCGAKNADHAFAAnBL c0BDKJNPATCARLRpBnB YyBCKHNJFHJJEHAjBb oBgCKSFJLJFHLELJjBL 2BsCWeICDDDFJCFFtBD"],
    levelAround: [24, "aTZLHZGTMLQROA4CyC JfFDCAAERGFFNFoB9B IM3BVnBbdhBZXXNPHgCkC xBb3CnChBhBVhBRFCLFAM/B eCTRLdRVVNDHPGiC+C zBxBhChCbdVNRZNPCDkChB KUpBRhBXbXZRXXVTuB0B pBVzCnCvBxBblBfXDIDCQd cIJADNEEKAEAFHyBqC fnBpBhCPpBLRJbCNIGuBd KYfJVLRPNNNJDViBoB nBJ7BzBnBlBPZHZTNVJAnB cHEEGOFWCVHICLsBoC lBVpBzBZhBZfdLNEGEqBV MYXJTHTLPJRHHDcgB hBL1BxBfdRTbLPLHLHZ gBMKADDCGLAEULHwBkC jBfnBpBVhBLLRLIPEFiBb OcRANHLHHAFDDDSa dFvBnBZZVRbFLPDLT3B eCSUMCCEKOAGAOqB2B dTdfLRHdHVITCDOtB QiBLCHCJIFCDHCAKO dCnBbdRLJPLFRLDb5B kBSYSSKQOUMMQKKWqB XRVZTPJVARHCPPIvB UiBDKAGAIACDAKACK VGfVNNLDHAFKFFnBjC oBIWQYWQYQYGMAHMiB TNTdRVPXRLTPEJAN WmBIQGOEKGIEEGGJF POXLJDFACCDEAH1BxC oBYkBWgBOYQMSKMKQII HFDLJJLJNJNFEIX1B cqBQSOUMOMSMIOOTV JWNFCDDCEIGCECjCzC wBasBgBgBUiBQYSQCSQFI AGFFJCDDDEGDCCpB1B iBuBaYWaUaWQSQQMhBhB DeDCGCEKQIOAGGxC/C 0Be8BesBeoBYcSWKUMLN KMMKCCIGQFICIE/B3B oByBkBgBegBaecWaUWSvBvB CmBGMMMKOSSAMIMhDhD 8BoBqCsBgCsB2BqByBiBoBiBiBejBlC UcaYQOSOSMSOUOjDrD yB4B2BqBwBsBuBoBuBiBoBegBYtC9C M0BUaaYUWYYQUOQ3D3D"],
    levelTail: [160, "wCgDsD0DmC0CmB2BOiBLMlCzBd SiCoCiDwBoCKoBHKXNJ yBiCkCsCc0BOQPWZCT UkB2BqCO6BUiBPFNAHD kB2BgCuCWuBGiBPMZDLD WyBe4BGaMaNAEMPD kB2B+BoCcqBDMbMVHH YmBwBkCEkBFWTFRAF euB+BmCcoBIAjBFhBHdF iB2BiCoCWmBDChBZnBLd iBuB6BmCckBNFdhB7BDnBFD sB0B8BqCcqBHCvBfxBHjBD 8BkCmCuCesBAIjBX/BPtBND uC2C6C+CqB2BEWjBN9Bb9BL iDqDuDwD+BmCQaXTvBNtCT iEmEoEuE+CkDuB0BKQLL5CpBL iF6E6E+E0DwDmCoCYiBHIvC7BJ 8F+F+FgGgEoEgDiDcsBEDrCP +G2G+GmGmF+E8D+DwC+BeoBvCZ kCkCkCkC4BwB6B2ByBcYAPF"],
    levelTransform: [15, "eARACAIADAEADA+B8B NJbTJPJLJADJCEqB8B LDPLLJHHFDCAAEemB EGJEDAHDGCAACGCX MAKAGACAFAEACAL DANDPFLCNDAANHAS DAJDJFAAJCADLGC KKDICCDACAEADDNR OAQAEAMACAAAFAAI NDRFLHPAHCHKHJCF DDFADFADDAHDADHO IIAIDAFDGAFAHDPL AAKAGAGAIAIACAnBpB CGAKDFFGLFJAACdP AGDCFCDFCGGAIFAR MODMDALAHFNFCFPF 0BA2CA+BAoBAiBAYAOAY8C VEhBTDLAADAAAAAWC DCDAAAAAAAAAAAO KH C AD DAACACAAAAAAAAF AC   AAAAAAAAAAAAAAD AEAAAAAAAAAAAAC AAAAAAAAAAAAAAC    jBA/BAhBAbAPADADAUH PDRPPDNLDEDDFAHN HEFNGADKIECACCHE EEPLAJDEADAAAAKE XAhBAXARAEAAAAAV LAPLDAHFDAFCADPD DNGHDMGGCECAAAAC AOCEAGCCADAAAAED lBApBANAFACAAACAXL RJJFFACDDADEADPD NGJAADAGDGACAAT HJCKDDAAAAAAAAF pBA9CAvBALAJACADAUR HGXVPGEDGFAAADNN HMRFIMFKDDDDADNF DKLJCFDAAAAAAAPF VAvBAjBARATANAFAaL PTVJTNRHRNPHLJSe FNJFJFHDHACACCQY EHIKKIIEGGCEIGQN GAMACAEACAGACAdT EJEIDAFDFAHAJFHI AFCCHAADFCFEAEOM EDGGCACAAADGECWR OAYAMAKAKAIAKAnBN CJECDFFDLFLAHFFQ DHCCFADDHAFAHGOQ EDGGAEDDJDFDCEUT QAYASASAOAKAMAV3B OAMIEAADFDHFDDFC EEEEFADDHDJCFESI ECEGDDFFDHHDLDWR WAJAAAEAGAIAEA0BuB GGADIAMIGGIIKUUgB ACCLAFCDKIUDCDQC PFCJCCEEJFGCAFiBF EAeASAGAEAEAAAN GCGEEAEHAEEFAGAK GEKEAEFESEFDCLG LFIAAFFFDEDGFDcD MAoBAaASADAAAGAAS AAECFDAELLJAEKCO IEGCACICECCDJFCH JDGHJKCJFCAAFDW KA0BAYAUAQAIAFApBnB MKQGCCJJLDDJJJNP KIIKACGLDJLDADJH FACDRLDADFDFAAQE QARAFALAAAFAGAyByB KGOEQEGOUMODKDO EIECMDFADJAFEAER VANVPRCFAAAAAAY AAMAAAHAAAJAGAEG GFGIGIKCLAEFFFCD IKGEFEDIDHFEAAAD RCLZCDDAACACACQ GAgBAQACACAEAFACE CAUACFFACHCDHEDH OGFIKHADCCAFADDE LGFTCDAAAAAAAAG AAYAMADAKAJACAfL SEEEAACNGFHDADRN MKADDDDDAAACAALD FDJVACAAAAAAAAI"],
    levelCollocated: [157, "HLGLKNGDHXEFDIOC GqBAaCUAWEHEMCIWgB RDChBAPDHCDCFIViBW GHACAKEFHDMIEAZrB 0CgCgBkBcUWaOWCSDKMvB CCJCFCCAAERHMJIF jBbLhBHZAREHPLCJfZ JUESCOIMEOKDHeIJ UYQCGAUESIDMUKiBD TfTHRFVDHEOFPE9BZ uBoBIYUiBKQISEMHOhB1B gBcGMAIKNGMEMMDLL rBnBEbDLLLFDRFIC5Bd XUEHDCGDIGOGKMbF WgBSQUMSESWcEKFWoB ZfLNPTZXlBHFXTGzBhB HHEGFHJAMVHTJMVjB iBkBQaaUOKKGCEKEEY lBnBCRDTHPHJRLAjB3Bd XVMAKHIRIVEFIRff UcQaWUQSWSKQCECsB ZhBTJTNNPNHVJPEnBX TTJGLDPRMANbNFDN ecOOKMMMMGLGPAOsB 9B7BFRFTNHJAAPNFhCJ XjCCLDRAFEJAPDDVE cSYYWSSQSSWOMMSyC tBxBRJNHDJDFPJNNXE XdNNRDNZPREVIJ SFQWQMGMIIEMDDMoC pBxBJZJVJJTFDEJFjCtB VlBDFAXCHJVJIHfLC egBYWcQSUSQIYSKMwB hBnBXPJRNDNXFMHAxBP JTRHZRTDFFFJTFJJ eWQOIMCQMMIMISSiC fnBAZDHJDPPCCAFxBT VUCHFDFPNKJGNHDW WSOEMCIEEAKCENQmB ZfTLPPVVVRDAIL1Bd KENIILERPDOLIEbX oBiBOOKKGGIFCIDEGS dPFbFFNNLDDRAKZP LMHYTITYTKZFPOSe KaANHHECDFCAFFeS VdJANHAHTEVRDJxC3C wBgBSkBDIIGLCFWHUnBnB gBSOWGQCUMQCDEIDZ JDIVAFKHDEKNEWJF HeHcPMRGFANRHCae DHAXFPAJLAFCHPaU CNCIHADCATFKOGhCvB kDqCeeQgBKGgBMOGCKP3B MCAOAKKGECIFCGDpB IMAHDNEIHHAJCGUR LWJKNINDPEZCNDaK RhBHfDTPTHLTZXLUD iBIIQIQCUHEXWNKlBpC 4B6BUiBKGSMMZJQZFH9B LPTLVLbVTKFRPAd/B WcOIIKKECIGDQAOM VMLNTFHOHCPZLICG nBlBLrBRVNfAPNfHJRjB sBcMWQOIWIFALKOGhB MYHDCJVFfMJDLdLT dfbXbPlBTLbTCHFTE c0BYkBUUYcQYUWSSKmB bVDLFTFDCXFDTFJU vBxBLpBPVNfFbFRNRxB sBgBOQKSKKIACIFFSM RZNRTJHZLHOXNFQP hBnBXZTVTZRLHNRPH cQYoBWYWaSQYWQOc6C T/BGjBCVGVCRGDFVXP 9BlCNhBHbPPJNJDFTlB YIMUIMKSQMYKOEeoC ZlBVLXVMTDFCVDJUpB tBxBTLNTPDDNGPIDGW euBgBiBcWUSQaUaODMmB lBPCLDLCGADFHLKdR tBpBLjBJdAdNZNNAPlBO kBYKUKSDYOKAFKGWiB PNjBEDFVJbCVRLPYT ZlBXPXLbLFVDRPlBCC WsBeYWUYISGUMQDKJ bECILCEIAADONEXL tBhBJtBDjBTVZNHRJVTZ oBiBMOIKEMFMGAAOMC CLdFDHFRHbCAIPOL bdVPZLRXVTJQDAGC ScUKSOWQWOIDMMaV XMCQHALJAOKmBDgBFC hBhBTnBPjBddRfFhBMnBGC gBQGOKQOKEJAUICHxC gBuBGIEMORRGFdLOTjB NXZLLFJCPQTQCPNT KEaGQEKGMGKEKEHE UFiBEcCUDUDQFKFGjB MQSCQAMCKCICGDUkB DFHDJFFCFDDJADSV OWDCHDFCADAFCGkBhB EMJANFLAHFFLFFqBc HAEFAEDFECAGCJEuB AHONEFINONKNMHFoB FDFLAFDFEDDAALW8B HKACCMAOEMDCFEdT KWEQOQOSIQGEPQcR CSAKEKEOEMHEFAFd JbDEONaOKDDMNFMW cjBhBCVPFVIFGEDFmCkC kBHACOJAISHOXGPeqC TPWcKgBFDICAGHDAD GLALDEAKAADAAAFI CVFDHGCTIADDADGH HfvBVZDHDDFCACAWG SN3CT7BEXD1BANAHA8CyD aIxBZAVLGGNEADAsBgB nBRLEAJAAAAAAAAW HDCHDAAAAAAAAAC JGFVDCADAAAAAAiBK NRhBIGFDJCACACCiB KQpBHTEAGdGCGCD0BE KHVZACACAAACAAcS QFHIDAADAAAAAAY CAGGCDD JJFACAACDFAAAAmB IDHNFJJJFAAAAAGH IHMEXDDANADAFAiBmB UUFLCMEALFAEAFRF VHAGEGFFAAAAAAE eADCAGADAAAAAAG FCPFAEAEADAAAAU OIRAOFDADAAAAAdD OAhBILDIAAAPADAFY FACjBADEADAAAAAFC TLDFAAAAAAAAAAC EJAAAAAAAAAAAAD HSDLAAAAAAAAAAO DLiBHDEGDAAEAEDAF eJKHNAIAHAAAJAYS LJDFAFDCAAAADAFD JWDDADAAAAAAAAH AAAAAAAAAAAAAAD CKDSAFAAAAAAAAL HXCKHDKADbDQGVME GQVQVRAHLINKDKuByB aLDDGhBOIYgBIJGEgBoB RRbFPQFKEJFEADSD KZDQNDGHGAHAAAK ADHHANJPMKMGKCaD XlBfFPEQNMRAAFCWI KErBVxBGtBEfFHFAAkCyC YCdVTENKCNGDGE6BiB 7BTEXFJAAAAAAAAc WOHPAAAAAAAAAAM dHJfFFAAAAAAAAgB AANFDXVQCECCGAWI CKrBJLKTJIFKDTHee QDMYEIUKaEETHEQG bKRPARDDFAAAAAW ALENAANAAAAAAAgB LJAPPdDCAAAAAAM FZIFAOIKFKMFKCHD ADANEACGCAICOAMD OAMHNIGCKKAJMDQF DCGMWKLTGCFAAAe LSHRAAAAAAAAAAa LJRJCFHGALAAAAM SIDJCCEDFAAADAHC FJECKCPAAACACADE UAFGODGCHCAAADHF tBbEFAAAAAAAAAAJ DNGDDAAAAAAAAAC EEEYAIAEADAAAAI ASCCEHEAEAEAEAP MCEAPADAAAAAAAD FGLJACACACACACL GHEFDAAAAAAAAAL FEAAAAAAAAAAAAD ACDFAAAAAAAAAAD GNUOWGMFUEICONFR GHFQLDCDHNSLIJca QCUGeCGECGGJMOMD ANPIGEELXAACFDE SGXSKULCAAHDJDM LHGQfINPDZCDFLUC ZLvBNhBJPRFAAAAAKL JJpBXXARFNAdAFAyBS MY7BhCTNDCCHDCDEmBI RXTNALAAAAAAAAL QQHNAAAAAAAAAAD PDTbAFAAAAAAAAmB DLZhBKTMEPKNAAEDE VHTPpBIRGFDVHRAYU IDRMVCIJUEFLAHO lBRIlBHFAFAAAAAAuBC bADGAFAAAAAAAAS NSOxBTAFCAEAFAAkB AEEGKYJKQQMHTEFD IQEFNKNEAAECHDIa GEAKYOAIMSIJAEPD NJHdKADDDFAAAAc EJNNGAGCDCHDADO XDGEJNFAAFAAAAe YHOWGAEAFEDDAFHL RFJaELHAAANAAAJI ANQVIHFLHFFAAAMH NFEPGFACACACAC AKDMAAAAACAAADD TFHEAHAAAAAAAAH VMQHDGFFAAADAAYI MEEGHDFAGAEAEAAD XEDHCGEHCACAFAN NCFNAAAAAAAAAAR ICADAAAAAAAAAAI IPGADAAAAAAAAAH IDYUcIUMyBEaYAaTH ILEUCQHLNJFVAMEG MHOIoBAgBESRMjBKACS CHaMUUFNNHCMFMGO SHaGAPHMCIGGDPM FHDSFAYJlBEKIQPID NTbrBDNNGFAAAFAiBgB CGpBfzBAGAdAPADA0BiB WORVNTJIJCCCHDMV XdJdDFAAAAAAAAW ANJHAAAAAAAAAAO IeDHLRAAAAAAAAiB KRGLPVjBGCLPCACGH HNdPZADIPJDACAUkB HJcCGLHTJNHHJJQR RZVPDJADAAAAAAkB CMJRAEAEAFAAAAc PIJNEdJAAAAAAAqB OJCLMQAPGHDILELH AWHEEYJFZHEACANC SEMDYJQFFAPEJAED ETCFECNJDJAAAAc UiBFRACEFFAAAAAS CASXLECLNLAAAAc GLIGUDADDCHJDAXN MJKFFEPIPAHCCCGK LGILTDAJCRFDEAVI VHIKCDEDIDDACCG UJGCACGGGECFCAF DRGGRLFFDAAAAAWC IaEOELADFEDFCAb HQUGKEOAOATCGADW NLSSEFGCRFDDCARE NVJZEGDDAAAAAAR MDMWDMCGAHAAAAP XMOGLLAAAAAAAAX GHiBUaCaKYIWYIJZR MNOQGIGXKMCIEHLT OAYMcCCDOGaIUGNN DHMIIIADGKLQRTNJ CSESGOOCAHANMIDD AAMMKMaAceGSXCJD PHVTTGPIAGDLAAMP DMjBPnBAAFLARAAAkBe SNEHKARNJAELCCU ZFXLFHAFAAAAAAO SFDJAAAAAAAAAAN FDMTGFJCAAAAAAXD RJDTTNADGHLEGDGD LEJQPFREzBIPFVFSK MMGCFMIxBMFNKTDMO jBHNtBFXCACAHAAAQ GCNJADAAAAAAAAN RKPHEHHMAJAAAAUF KFaJWJnBcNMFJAGLV JNFWRGPAROLAVFC GOIAKGMbHCHQDJCC NGHNXJJRAHAAACOC OiBSICGIGHCAEAFyB VCdEXZJPAEAAAFM APOCOQGKPVEIQHlBL GZMHDIEePCNOFATb MCCHDDIMMNELAGJL XKOLOGATEHNECAVF KQUQJFCMIHDAAAb VHXRIFEGANLCJNPD FJYWIADFGKUOEHrBO KHUWKCMDPDACGFzBZ HCKSYOHKFSPPCKXN LVQVNINIGCEIGCnBD DHEgBIGEEJEADACR RGQVHFDGJMFAAAhBF KKiBaeQWKWOUAQI9BpC OIWiBSGOMQIIFMUnB3B UOkBOeGYDYGQDUKtB5B AESUMMOEIWUMMMtBP UYaeKOHOITREAFtBZ GUUSIKECOAIRQKXb PNZEaHTJMEECAAFD EDhBSdRCElBCFFRA4BqB SSRLDXKNUHFDEAQC ZJLnBCIAEFHAAAALC DkBIFFAAADAAAAAI KOGREAGFAEFFADTC NLNLLJFVAJAAAHPV EORRXHLAFFCAPAMO YQNAGAFORQFQOAIQ DNVjBRTEHFAAAAAVD mBSFPEFDAAAAAAAN KGTCRjBACDFAAAAOD CFIFQJTCJPFDAGXH CCFRPGfPAHHCRDHQ QCGCEPCFGPHJCCTP HFVFDPAGCHAGDFDJ mBSRHJDAGAHAAAAC HQnBTRPGRLFAAAAF DKQMGDFAOAFACDlBnB JCGKAUNXRCbFdLPR IFEIOXVVVLHNUNbZ NARFPbHKCJAAAJbL ccGGAJLFCFCACAF HAPVtBbLRGHEGDGNF EKiBWMEMNKRGHXE9CrC EGeYFFKHCJHLNMhC3B OYkBOSAWRKHGLJT/BxB AMKCIJMTPCLAEPhCb QgBKMVXXGDJALAA3BL DSCEJIdJfUJXHAbhB"],
    indexUniform: [2150, "  nI9DtH 9GzCjD jFhChE 5DA3B pBA0B bekF qB4C0G byBiF 0B4E2I"],
    indexPattern: [328, "9E/F 9E vBtC  ZzB   C lExB  nCoB  gBd    T3E X b3B  iCnB   C hBrC  lCU  6CC    7FlB H /E6B  xC1C   lB zGoB  tE8E  hBC    3C5B C 3DyB  O5C   rD 1EvB  zDwC  dI    tB9C  Hd  ME     2B      0B YjC  Rd  wCM     sC      oB jDV  hCuD  7BjB     uE      6C IpB  xByC  kBQ     2B      T sD8CsC0CSSlBtBxDvDnEjDAAAP 0DiEyDkDmBoBNTvDhDzDPAAAd kL2BoBiBLD5BZjDxCjBAAAAV  8JsC6BoBMYjBOYhCtB   wBuBWgBDTbMjBFPAAAAb CuBsB8BSUJJjCtC9BlBAAAN  yGOQCHDbN1BVRAAAAR  kIMSMDFlBVpBpBbAAAAV    UmC8BkCgBcPN9BzCpDAAAAJ M6CqDuBQgBKNjCzCzBAAAAb 4MmBMENVtBlB9B7BhEAAAAN  +EGAQVRYAFnBJAAAAY   sBEFHFJJCGXL zEUQiBAGLLT1BTAAAAR  kEGFACNCEDPX  iCjBnBjBlBPdRZIHAAAAM    oDsCoCsCSD9BvBpD1CxBAAAAR oD6DgEmCCqBjBhBtEzDhCAAAAlB 8HISeRXxBrCtClCAAAAAF  uLgD2CgCkBgBIb1DxC7BAAAAD   0CcOYLRfhBnBpBZAAAAG wBmC2B+BaMNN9BzDtDAAAAR  0FAFYPP7BaFOVAAAAuB  kNUIIJEHTnB1B1DZAAAL    EiBMiBfN1BzBxCGYZAAAC awCqD0BeqBiBSjCxB3BAAAAP 0HbRLHLFiBJDjCAAAAH  6EFAILAFKDTNAAAAC   sGIKFJNdbxBfpBAAAAG hEHRQTjBvBbvBlBVAAAAJ  wEPNLLPMKyBWdAAAAI  8FhBXLDKMOYS3BDAAAG    sDmDgDqDsB2BJH1CjChD  mH0C4B2BON7CjBaDPAAAA9B  0GmC6BqBCTtCMpBAAAAAAZ     GqCsC4BWSCP5CjCnCAAAAX      cNAMQCIkBQYjBAAAAJ cgDmCwBgBqBCKnB3BpBAAAAM  oFmBYcOQSUT9CPAAAAJ  2BSViB/BtBJvBKFAAAAAF     lD+BmCKMaIZlBjCZAAAAd      YjBblBPLCVMYFAAAAG yD2DoDiBZ6BnCN9C  0D+CuC4BUyDEH3BAAAAAAiB  0IoDsC2BmCSTMxCbAAAAAI     yB6CkDsBGqBsBH3B1DlBAAAAV      8BUOERIMTH/CVAAAAO hBeiCOuCyBAADdFAAAAiC  0CLFKQaYoBTGJAAAAV  kCTREfnBtCFTAAAAAAR     kCmDwCoCgBgBIiB9B3B/BAAAAI      2FCAJEQASa6BDlBAAAH"],
    indexSlopes: [525, "QW kCjD yD9D 0C/G yCtG MlD UrG gB5F OtF V1E 7ChE lDkC UgB 6CxB 4DrE wDlE OhC yB/C kBjC S7B vBpB hEvC 1CqC jCuC ewB gDjB uD/B MX 8BJ mBS HC zBV 9Ef vI+C 5DgD hCoD UqC uCW HS 8B4B c6B byB 1CY tDkB rGwD 3EqD pCyD NwD gB EmC 4B6D emD L2B 3BiB 9DoB jFkB 1De 1CwB tBsB LiC 4D XsC nB4B 3CiB zEa 3FQ lEC xC8B J6B Y4C +BuD K0C 0B ZmE 3BqD 1C8C 5DsD pEY /BqB E2B gB4B iC+B AW qDe uBqC 5ByD hD0C 3FuC /DJ tBC FC mBR +BH OjB mDV iDjB oByB /BwC 1E4B xDd hCtB CrC e5B uBpC a3C 0DjD 4DpB 8CvC Uc xDY 5D1B 7CxD hB7E JvE 0B1F axE 6D1E mD5G wDlF yBvD HrB YsBRqF0CsC6CkCKnBpEAAAA/L YkBLwBe0BkBaoCkCxDAAAAzI kBFfEgBqDoBmCWpDAAAAApF iBpBJRHLCpBuBaSZAAAtC RMUxBLAXnBlBAAAAAAW wE4CyC2B0BkCgBSjBApDAAAAnD 2BmC6B8B+BoCoBYtBfAAAAAvG qCwBqCgD8DoDsCuBfzDAAAAA5F qDsCgC+ByCsDwCOPjEAAAAAhC oD2DgEyD+C0CkCK1D7CAAAAA9B uD2B6CgDsDyCSjD7DAAAAAApB HCjB6BYAIIiC6BjDAAAAvG QqBsBuBkBQqBwBVlC9BAAAAlG OGmBFUiBgBC3CXFAAAA3E gBdSwBwBqBmBRZTDAAAA1C NATGuBMATtBhBAAAAAS iHgCwByBoBJ7BLlBzB9BAAAAlD yB8B8CciBD3ChCNoBHAAAA1F 8BiBsCwB6BJnCfFGNAAAA3C 8CsCkCgCkCD7BnBnBrBAAAAAxC oEoC+BkCoBDzB/BnCZAAAAAH yCsCqCyD4BSR/BjCMNAAAAH KjBRFFwBS6ByBXfAAAAhE NPYCIUuBN1BrBNAAAA/D gBMIiBmByBhB3CKvBNAAAAlF YZSISKPAXrBAAAAA3C OmBDVfXSwB3BNAAAAApB mJaYArBLnBhBVK9BAAAAtC IcQrCpClCRXPAAAAAA/F cdD1BnCrB1BxDTAAAAAAtC gBcL7BzCrB7BlBjCAAAAAAC wC+BqBLlBIPvBZjBAAAAAc uBqBuBaYgC+BUjCxBAAAAAmC NvBYJDL/BzB2BFJAAAAtB ZtBYCGNKCZrCAAAAArB HhBXDYRFoB6B3BFAAAAtC sBRMU5B9BJUaanBAAAAxC oBSWVzBhCP6B+BYFAAAAR 2K7BNgBXZrBSjBpBRAAAAZ nBzC3CXtDK5DQhBAAAAAArE fjExCJpCb5CVePAAAAAP KrBnBxBtCtB9B5BpBLAAAAA2B wBLEYAPhBhBVfAAAAA2C iBYsBiCyBkCwBYlCfAAAAA+E EOVFSJVhClCAAAAAAsB RVfRPEgBFxBbAAAAAW RSjBXjBZcM9Bb 1BKCrBhBvBO0B6BNF OevDlB1BrB5BKWYLAAAAd 2JgBLFbLIAhBlBTAAAAiC xDmK3ClC5BzDnBgBPAAAAAAP 5BjD5BrB9BXDLRAAAAAAkE TLAhChC1BrBFOLAAAAA4E TSoBcenBrCXPZAAAAAoF qBiBiCqC4BoCkBoBSFNAAAA4I 4EwCmCmC8B+BoBAtBVtCAAAAtD kH8B0BuBiBKrBhBfxCbAAAAtD 2IwBcLrBGHfrBOpCAAAApC uJRLOPNjBARpBPAAAAC yIaHHRL1BIhBLHAAAAkD iV0BgBWbpBlCf9B1C3ElBAAAL oJaNEZEdgBDjBNAAAApC kJhBNAVHbYRvBXAAAAZ iJANLjBRbRhB/BRAAAA4B wHmBgBoBQPlCftBA3BAAAAqC mG6BmCoCyBiBZLrBPhCAAAA2C oBoDyCiDoC2C8BctEHAAAAA9I ecwBWoBR9B3CITAAAAArH LKHhClC1CYqBhBRAAAAA9F 1BxC5Cf9BnBlDKVAAAAAA9D 5D2K9CxBtBzEjBHAAAAAAAgB 2IsBJMZLlBChBhBAAAAA5B hBC9C1C7CrBYNHZAAAAA6B QyBKrBtCpBqBhBcRAAAAAe PWTTGjBDa1CAAAAAAqB ZQEIMNFLApBAAAAAqB pBDeNdJjCWIWLAAAAnB 4B6B+B2B0CuC+BmBJTZAAAA5F QEoB4ByBdzBjBWjBAAAAA9D LbNjCpC1BlCLdAAAAAAvC fhEjDDlCjBaFZAAAAAAH 9BvCrBZ3B5CtDQFAAAAAAsF yJXDSPNZNK7CAAAAAI rBuBShB7BpBqBpBTAAAAAA8B HlBSiBhChClC/D9BAAAAAA4D HjBDaUNjBtBnCAAAAAAyD tBzBKGSAfDXaHAAAAkD hBhBLGTtBFjBmEYTAAAA2B 0C2B0BgBwB+C2CcOhEAAAAAxD uBsBgBamBQnC5CHrBAAAAAnC UCGnChDbtBbjCAAAAAAF DnBbzB/C/BhCmBhCAAAAAAmC JIQnBxBNxBoBfJAAAAAuG 4IEFPZVXHTlCDDAAAoC dWJELbG2BrBLAAAAAmC lBTCWuBRhBHGRAAAAAuD rBZUYqCmCrBZ1BlCAAAAA8F nBViBFYacfFTLAAAAgF 9CfFtBNaIHgB6BtBAAAAiE qBmCyD4C6BuBuBO5C9BAAAAAxC kDoCqCgC2BAjCpB5CdAAAAAlB qDmC6BFOL3B9BMzBAAAAAI YEQ0BDZtCpBUnBAAAAA8B Ve4BScFnBjBgCXAAAAAwF 6GuBWgBIXzBnBrBgB5BAAAAyC FPVQYSgBQc5BAAAAA+B zBxBIcQgCQfD3BAAAAAmD jCKmBFgBsB4BGzBhCAAAAAoF xCYiCkB+BoBuB2DGGlDAAAA6G rCCaIQ2B8BqD8B+BhEAAAA+H 6BwByCyDuC4BwB9CjCAAAAAAzB 6C4CmDuCkCUO3B9BrBAAAAAV oCmBqBoBgBuC8BKnBtBHAAAAgB 2BM6BS0BsDmCK1BnBAAAAAsD OqDyBuBgBoC+CIHlBAAAAA8F mFwCsCmCQIEC3BJPZAAAsD hBHYbdFKaRiBJAAAAH 9B9BpBD9BRcuBVOPAAAA8B jCNVfnBMEiCiBqC7BAAAA2D xDGuBMAUqC8CuC2D/DAAAA0H jDgC8C0BsB8DyC0DmFwFD3EAAAsM"],
    indexAhead: [328, "fqB 9BZ tBX 5ClD A5B vBf 1BgB TW FU EgB NyB Vf lBW xBzB hBtD ZxD fZ MpB KpB AO CqB G4C pBnB TC nBX b7C Z3C PhB WX MV GgB GmB JsD TpB JZ FpB C/B KnC AlB mBR oBY Sc auB T4D PqD Ua SR iBxB mB7C WlB 0BN sBU e2B MkD c8D diC hBkB fgB hBH HzB kBL QjB Rd bM VyB d2C CoD H2C MuB cK WS QpB qBnC WnC CnB bvB NoB NuC OwB AI MK QD ArB OjD L/C lBtC btB VV AY Ne VgB HC QV VhB jBtC xB3C tBjC lBtC rBG VqB RgB hByB AU DX pBhB 5BhC 1BrC /B9B fR zBtB ZyB dqC fsC wBa HF xBN lC7C hDhD tCR lCmB NmC daAsBLRjBTGRFAAAA+F sB4B6BqDsBeCRbJFAAAA2H 2D2EmC0CkDoCeaPIRAAAAqH 8CsDsDmDkE4D2CCrBgBVAAAAyG uC+BwEkCuDgEeMM0BXAAAA0E iFyCqCuCqBgBGUVZjDAAAAgC uBiCcEsBXrB3BONAAAAAqB oBiCQGOxBjBI3BAAAAAAc qBG6BSEEoBmBVTAAAAAqB gBSwB+BQGIgCZQNAAAA2B SmCuBoCmBSoB0BJKpBAAAAsB hBTJWFAJOXhBAAAAAoD NtBbdPPLHJARAAAA6F qBiCeMZVhBMKVFAAAAkG uEiDqDqCwBLflBnBNAAAAA6G 6DuC8C4CiCG1BdlBHAAAAAkF uE6B2BuBcYPNnCTpBRAAAoC YNKMINiB7BNAAAAAA4B HHVJEiBelBQKHAAAA8B YOGME4BYJgBXHAAAAa oCkBiBQQuBKNvBMXAAAAwB mCYOOoBgBAFrBENAAAAiB LCH6BSEGbtCeRAAAAyD JFXJDLCsBfAFAAAA+C vBxBrBnBPLLWjBFJAAAA0E wBQbjBzBnBRvBxBEPAAAAkG mBOcVpBvB1BnBRFAAAAA4E 0DmBqBgBPbVbvBvBTAAAA+B QZVJ5B5BDnBRAAAAAAuB WLVFtB7BNaPFAAAAAwB mBEQKV3BROtBbAAAAAqB qBUUMRNKhCyBGFAAAAO 8BayBcJEGScSRAAAAlB pBTPmBfoBTfbHaDAAAwC ZTINLJCKtDJAAAAAmC ZdrBZXJTrBADFAAAA0C xBnClBnBtBdEPpBJAAAAA6D Q3BtCzB9BfvB5BNAAAAAAmE 2CaHLXTZR7BILAAAAwB C1BZtBbjCEbJAAAAAAsB KNf3BjBbckBnBHAAAAAc oBJZJGpBjCLzBAAAAAAD gCKZPGOTjBnCDAAAAAN 4BNKSHAXLYJAAAAAV JiBF0BYOUTTFAAAAAgC nBVTFiBA9BhBlBKFAAAA4B AbfnB1BJKVEHAAAAA4B VhCxB5BpBdtBEHJAAAAA6B 7CnC9B1B7BV7BCVAAAAAAsD yDPGILNXA1BpBAAAAAiB F3BrB1B3BPrCNHAAAAAAC HtBP7B3BdXTJAAAAAAL EpBjBT1BnCRcTAAAAAAb QfDGEtClBFMLAAAAAd JoCRa7BK7BbAAAAAAAjD oEwBiCyCqBsBuBoBLjBpCNAAAuB 4D6B0B2BgBsBMOH1BtBLAAA+B +D2BkBoBEKCGbvCpBAAAAuC yD0BcIVTNdXdjBAAAA4C qDQEHTCxBXZzBgBRAAAwC mIiCyBmBLAhBNvClC/EbAAAJ 4CRMAPHhBVlB3BAAAAAnC 0CMECTRbR5BAbAAAA9C iDeSeDPZX1BvCJAAAAjD 2CkBuBqBQQAPhCJjCAAAAxC 6CwBsB6BYaAQ5BKhCAAAAxC nBtBaRnBEoBnBSPAAAAA5B CDdLHEKFPNAAAAAS FHAIRfPiBSNAAAAAO eDRlBjBhBdhBeHAAAAAI ZFrBjBpBXVZEFAAAAAU 4CLDCLF5BV1BSLAAAAd jDnClBhC7CnBaCHAAAAAA/B 5CpC7C7BpBRGFhBCAAAAApB 3C7BlB1BftBKjBNAAAAAAnC vDoBeWhBP1BTdAAAAAAlC zCMArBWMjDnB3BAAAAAAzD CQuBJNPoBwB4BPHAAAAP 6BWCQHJKhB1CIHAAAAP yBaNDAVYJeJFAAAAP kCWFdHDrBf0BtBAAAAAV qBGJNjBhBjB/BaLAAAAAE 0DcGGNNHTP7BJAAAArB M7BxBpBzBTDqCKPAAAAAvD /B/BnBrB/BffqBXDAAAAAtD 3BxBvBblCfjCbpBAAAAAA5C tCHKLRItBpBNkBFAAAAjC lBVEpBNiBjDffnBAAAAAlC 4C0BgC0B6BcmCkBYFvBAAAAlB wCgC8BuBmBgBgBS6BhCADAAA3B wCqBsBoBIOELSlCAAAAArB +BcQeJEtBjBZJAAAAAd aUQLTR3CIZDAAAAAZ mE2BuBiBPJIIZ1BlBAAAA/B qBMQRdjBDaZDAAAAA5D kBGZblBTfM1BJAAAAAvF PjBbpBrBPMbgBJVAAAAhF hBFIddJtB3BTFAAAAA9D hBbPjBGMpBdiCtBAAAAAxD yCoCsCqCqCsCgBcyBckBVAAAvC yDyC4B6BmCkCwBIgBPPNAAA9B sDuC2BqBuBoBuBDOdRDAAAX 2BgCiBQkCmBQQDvCgBDAAAT eEcFUWGdLFAAAAAT wEoCkCgCeiBPHlBnCvBAAAApC qDNyBwCgDmBpBR+BlBAAAAAhD wCwCuBkCoBKZS/BeNAAAAnG 4B+BwBeHNJW9BTAAAAA5G QLCJVhBHuBXZRAAAApG aeMeLetBFFRFAAAA3E 0CuB6BoCiCqCiDwCcF7CFAAA5C 2CkCwBiD2CkCgCmB8BYWTAAAH +C4B6BuCiCyB6BmBEgBJF gDYDEWQWX/BMDAAAAd YCQFFUGgBFdAAAAApC 2FuC6CgD8B+BcMd9BjCAAAAnC 6EsC0D2C6CuDyCyCiBbDAAAArE 8C+BgCSoC0CyCkBYlBFAAAAnF +BgDuC6BkCqC4BWOORAAAAvH wDkCgBgCqBaSiBSbLAAAA1H mCALsBmCDEFnBKDAAAAtI"],
    brightnessKind: [160, "    ANJAFFFHnBjB/BjChEHAC           hBjCzBpBxBjB1BxBnCpD5CAAAAD       6BkBSKHTpB9B3DzDzFzGTAAG mBSCDPNbjB3BlCtDxC/DAAE aUEDJJHHLRZtBjFNAI CNVVVXZLLFZRzBJAC GHLFLFCGWgBekBvBnBAC HRVZXXRFGiBKcfFAE HLLJJAYQ+B2BgB+BWnBHD LXTPJNNImBoB6BsBcEL DJLACEakCuD4C6D0D+CiCMT HEFFELGsBcJsCoBkCFAzB 9BZ1BhBAKmBwCkDgDwCuCmCeKvB wBKVlB3B9B7DjE/CPAAAAAD cHZnB5BxBnDnD5DfPAAAAD UFTbrBvB9B/C1D5BNFAAAG ITXdpBrB3BzBtDfHHAAAC GLPPVVlBZnB1BpDJ GLVRZRbdhBAbJDAAE OHJHHEDPNaiBRXDAK IFFGRHLFQHMHHAAG UDEOMUeiBsBY2BYqDjBAE MFOMGaYuBkCsBqBmBLHGO jBlBPJLMSc6BGYDHADN   aeaaQOAFPZnBf5CLAK YagBeUQKKDLTDzBxBAI WaiBkBaWSQMKLAN3BRG OUYUQSOOMGFCXZFG YgBgBiBaYUeSYUQIKZE cckBcYSciBYYYaCMF oBqB0BmBqBiBwBuByB8BmBaqBEDG sB6ByBkCqBsBkB0B4B2BqBoBUQLJ 2B8BkC4B+B2B4BqB8BuB0BgBWOEP   MMKIEJVAJPHAAAAO SIYYKQETVRRLAAAG UgBkBaUIFElBVLTFAAC SQeWOEPAHJLLLAAD gBgBmBkBgBeUKFPEHTFAD gBaYeYSeUEIHHFFAH uBsBqBiBcwBiBgBQUMOQAAH mBiByBwBsBmBqBaUMEMMCDL cwBkByByBkBqBYcOEADFAI"],
    brightnessSpread: [160, "9BDEOGMGUEIjBHfPCJ JVDCHGCKDOZFDDAH MXFEDIASIUOeNDAF eTFEHEDMEGOHHAAD wBRNEHIDMAaYNT 6BKPAJCCMEIcKLF iCgBDLPEJICMIAdH kC0BeGXHHACMKCLL 0CkC6BkBLRTAAEUYzBH mD0CsCoCYEjBHJEOiBfHAD yDkDiDiDiCeVnBfLXK3BLAF 8EqEsEoE0DmD2BeXTzBbf5BvBF"],
    brightnessBlock: [160, "tBdRRbVjBZdLTGfVeL GZNDTXhBRjBVJNLFEC INLDRNTJNATCXCGC OACCHAJCDGFMEAHG MDCGGCEKGEHAFCH kBWacWaYaWWKOJdpBN SSSOAFXPXJPhBxBFDD FGGIFIEEIADAEAAC SMMDSIDMHAGHAAAD UMGSYOJAHDEF WQSQOUMMDCHADAAG wBkBiBeaWiBiBcYSQJJFP YQOGLNZbXDHFhBZAD SOHEAADIIADC WSGGDDJEHPFAAAAH UESSCGDECADAAAAK OQCKGADEECEGHAAa wBeoBYWUcecmBIAPFAG aSOGHHRPRDFTrBAD GMGQADFHDEACAAAF WEKOHHDDLLGEDAAI iBIOKEFDDDDHEAAAN gBWWUSWKCKNAFAAAI yBsBuBqBmBsBmBgBoBkBkBeENDD kBWSMHFRNVJJRnBGTC WIHKFDJDDAAAAAAS cWDKHHJHRAE eWgBWKYAAbHFAAAAJ iBmBaSGEKFDDJADAAR qC2B6ByBuByBsBuBkBuBkBaJRAf"],
    brightnessSlope: [160, "+CmC+B+BuBqBUWAMLHhC3BbM wC2B2BwBYORDHGPF1BFAM qCuBiBYAGLILELHHPCK 2BcQSCIHMHQEGTAAK oBOMUAIDEFEMFNAAD OIUYGMCKMK0BWgBENF mBQQSCKJGCMNHJAAD 0BcQSCIHELCPCRAAL qCsBiBYCGJKAKCRZHAN 4C6B4B0BWMNALGDIrBNAR 4CoCiCgCwBsBWSEKDgB7BfLV"],
    hashed: [1280, ""],
  },
};
