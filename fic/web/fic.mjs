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
 * knows of a block only what its `Block` record says.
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
 */

/** What is wrong with a file, in a line that can be shown to the user. */
export class FicError extends Error {
  name = "FicError";
}

export const MAX_PIXELS = 2 ** 26;
export const MID_GRAY = 128;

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
  const symbols = new SymbolReader(stream, PRIORS[1]);
  const planes = settings.map((each, index) =>
    new PlaneReader(symbols, header.mode, planeLayout(header, index), each).read(),
  );
  symbols.finish();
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
function scale(value) {
  const shift = Math.max(bits(value) - 2, 0);
  return 2 * shift + (value >> shift);
}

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
 */
/** @typedef {{index: number, name: string, tile: number, cell: number, detail: boolean}} Mode */
/** @typedef {{brightness: number, detail: number}} Steps In 64ths of a gray level. */
/** @typedef {{ramps: number, shrinkage: number}} Thresholds In gray levels; 0 is off. */
/** @typedef {{steps: Steps, thresholds: Thresholds}} Settings What a plane's blocks share. */
/** @typedef {Record<"profile" | "metadata" | "alpha", Uint8Array<ArrayBuffer> | null>} Sections */

const SIGNATURE = [0x89, 0x46, 0x49, 0x43];
const NEWEST_VERSION = 2;
const FLAGS = { mode: 3, colour: 4, halfChroma: 8, alpha: 16, profile: 32, metadata: 64 };
const METADATA_FLAGS = { resolution: 1, exif: 2, xmp: 4 };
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
  const header = { version, mode, width: reader.size(), height: reader.size(), colour, halfChroma };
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
function readSettings(reader, { mode, colour }) {
  const readStep = () => {
    const code = reader.byte();
    return (16 + (code & 15)) << (code >> 4);
  };
  /** @type {Settings[]} */
  const settings = [];
  for (let index = 0; index < (colour ? 3 : 1); index++) {
    const steps =
      index < 2
        ? { brightness: readStep(), detail: mode.detail ? readStep() : 0 }
        : settings[1].steps;
    const strengths = reader.byte();
    const [ramps, shrinkage] = [strengths >> 4, strengths & 15].map(
      (strength) => strength && (steps.brightness / 64) * 2 ** ((strength - 10) / 2),
    );
    settings.push({ steps, thresholds: { ramps, shrinkage } });
  }
  return settings;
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
  return { index, width, height, reduction, stride, rows, tile, cell };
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
    for (let index = 0; index < LONGEST_SIZE; index++) {
      const byte = this.byte();
      value += (byte & 127) * 128 ** index;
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
 * Unpack raw DEFLATE. The result is null if it is damaged, or longer than `limit` bytes.
 * @param {Uint8Array<ArrayBuffer>} packed
 * @param {number} limit
 */
async function inflate(packed, limit) {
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

/**
 * Unpack a table of PRIORS. Spaces part a group's rows, and a row's numbers are base-64 VLQs, as in
 * source maps: five bits a digit, lowest first, with 32 for "more follow" and the sign in bit 0.
 * @param {Record<string, string>} packed
 * @returns {{groups: Record<string, number>, weights: Int32Array}} each group's first row, and all
 */
export function unpackPriors(packed) {
  /** @type {string[]} */
  const rows = [];
  const groups = Object.fromEntries(
    Object.entries(packed).map(([name, text]) => {
      const first = rows.length;
      rows.push(...text.split(" "));
      return [name, first];
    }),
  );
  const weights = new Int32Array(rows.length * COLUMNS);
  rows.forEach((text, row) => {
    let [at, value, shift] = [row * COLUMNS, 0, 0];
    for (const letter of text) {
      const digit = BASE64.indexOf(letter);
      value |= (digit & 31) << shift;
      shift += 5;
      if (digit & 32) continue;
      weights[at++] = (value & 1 ? -PRIOR_UNIT : PRIOR_UNIT) * (value >> 1);
      value = shift = 0;
    }
  });
  return { groups, weights };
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
   * @param {Record<string, string>} priors
   */
  constructor(stream, priors) {
    super(stream, { short: "its blocks end too soon", long: "something follows its last block" });
    const { groups, weights } = unpackPriors(priors);
    this.groups = groups;
    this.weights = weights;
  }

  /**
   * @param {number[]} rows
   * @param {number} column
   */
  flag(rows, column) {
    const { weights } = this;
    let sum = 512;
    for (let i = 0; i < rows.length; i++) sum += weights[rows[i] * COLUMNS + column];
    const chance = CHANCES[TOP_ODDS + clamp(sum >> 10, -TOP_ODDS, TOP_ODDS)];
    const bit = this.bit(chance);
    const lesson = (((bit << 16) - chance) * 24 + 2048) >> 12;
    for (let i = 0; i < rows.length; i++) weights[rows[i] * COLUMNS + column] += lesson;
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
 * Where a block comes from:
 * - `shrunk`: a part of its plane of twice its size. Only these maps are iterated.
 * - `copy`: a part of its plane of the same size, in earlier blocks.
 * - `border`: the pixels along its top and left edges, continued.
 * - `luma`, `chroma`: what lies under it in the finished plane 0 or 1.
 */
const DOMAINS = /** @type {const} */ (["none", "shrunk", "copy", "border", "luma", "chroma"]);
/** What its levels are. A palette's indices make the whole block, and the others are added. */
const DETAILS = /** @type {const} */ (["none", "coefficients", "pixels", "palette"]);

/**
 * @typedef {object} Block A range block. Places and sizes are in pixels of its plane, and may lie
 *   past the edges. A number that does not apply is 0.
 * @property {number} x
 * @property {number} y
 * @property {number} width
 * @property {number} height
 * @property {typeof DOMAINS[number]} domain
 * @property {number} domainX `shrunk` and `copy`: the domain's top left corner
 * @property {number} domainY
 * @property {number} isometry `shrunk`
 * @property {number | null} direction `border`: where the pixels come from, in degrees clockwise
 *   from above. Null is all sides at once.
 * @property {number} contrast `shrunk`, `luma` and `chroma`
 * @property {number | null} brightness in gray levels. Null if it follows from the border.
 * @property {typeof DETAILS[number]} detail
 * @property {number} count of the levels that are not 0, or of the palette's shades that it uses
 */

const BLOCK_FIELDS = 13;

/** A plane's blocks, in file order. Millions fit, as they are held in typed arrays. */
export class BlockTable {
  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    this.length = 0;
    this.fields = new Float32Array(256 * BLOCK_FIELDS);
    /** The number of the block that covers each cell. */
    this.owners = new Int32Array((layout.stride * layout.rows) / layout.cell ** 2);
  }

  /** @param {Block} block */
  push(block) {
    const start = this.length * BLOCK_FIELDS;
    if (start === this.fields.length) {
      const larger = new Float32Array(2 * start);
      larger.set(this.fields);
      this.fields = larger;
    }
    const { fields } = this;
    const { x, y, width, height } = block;
    fields[start] = x;
    fields[start + 1] = y;
    fields[start + 2] = width;
    fields[start + 3] = height;
    fields[start + 4] = DOMAINS.indexOf(block.domain);
    fields[start + 5] = block.domainX;
    fields[start + 6] = block.domainY;
    fields[start + 7] = block.isometry;
    fields[start + 8] = block.direction ?? NaN;
    fields[start + 9] = block.contrast;
    fields[start + 10] = block.brightness ?? NaN;
    fields[start + 11] = DETAILS.indexOf(block.detail);
    fields[start + 12] = block.count;
    const { cell } = this.layout;
    for (let row = y; row < y + height; row += cell) {
      const first = this.cellAt(x, row);
      for (let i = 0; i < width / cell; i++) this.owners[first + i] = this.length;
    }
    this.length++;
  }

  /**
   * @param {number} index
   * @returns {Block}
   */
  at(index) {
    const { fields } = this;
    const start = index * BLOCK_FIELDS;
    return {
      x: fields[start] | 0,
      y: fields[start + 1] | 0,
      width: fields[start + 2] | 0,
      height: fields[start + 3] | 0,
      domain: DOMAINS[fields[start + 4] | 0],
      domainX: fields[start + 5] | 0,
      domainY: fields[start + 6] | 0,
      isometry: fields[start + 7] | 0,
      direction: Number.isNaN(fields[start + 8]) ? null : fields[start + 8],
      contrast: fields[start + 9],
      brightness: Number.isNaN(fields[start + 10]) ? null : fields[start + 10],
      detail: DETAILS[fields[start + 11] | 0],
      count: fields[start + 12] | 0,
    };
  }

  /**
   * The numbers of the blocks with one kind of domain.
   * @param {Block["domain"]} domain
   */
  having(domain) {
    const kind = DOMAINS.indexOf(domain);
    const numbers = [];
    for (let index = 0; index < this.length; index++) {
      if (this.fields[index * BLOCK_FIELDS + 4] === kind) numbers.push(index);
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
   * @param {number} x
   * @param {number} y
   */
  cellAt(x, y) {
    const { stride, cell } = this.layout;
    return ((y / cell) | 0) * ((stride / cell) | 0) + ((x / cell) | 0);
  }
}

/**
 * @typedef {object} TreeNode A rectangle of the tree, and its surroundings.
 * @property {number} x
 * @property {number} y
 * @property {number} w
 * @property {number} h
 * @property {number} cw
 * @property {number} ch
 * @property {number} area
 * @property {number} step
 * @property {number} fit
 * @property {number} maps
 * @property {number} busy
 * @property {number} guess
 * @property {number} spread
 * @property {number} slope
 */
/** @typedef {{isometry: number, dx: number, dy: number, contrast: number}} CodedMap */

/** @type {CodedMap} */
const NO_MAP = { isometry: 0, dx: 0, dy: 0, contrast: 0 };
const CLASSIC = MODES[0];
const TOP_OFFSET = 32767;
const TOP_BRIGHTNESS = 4080;
const TOP_MAGNITUDE = 16383;
/** How far outside the shrunk plane a domain may reach. */
const MARGIN = 64;
/** The magnitudes of a block have two rows and columns of zeros before them, and a column after. */
const MAGNITUDE_STRIDE = LARGEST_SIDE + 3;

/** Reads the blocks of one plane. */
class PlaneReader {
  /**
   * @param {SymbolReader} symbols
   * @param {Mode} mode
   * @param {Layout} layout
   * @param {Settings} settings
   */
  constructor(symbols, mode, layout, settings) {
    this.symbols = symbols;
    this.mode = mode;
    this.layout = layout;
    this.settings = settings;
    this.kind = 2 * mode.index + (layout.index ? 1 : 0);
    this.blocks = new BlockTable(layout);
    this.levels = new Int16Array(mode.detail ? layout.stride * layout.rows : 0);
    const column = () => new Int16Array(this.blocks.owners.length);
    /** What later blocks ask of earlier ones, by block number. */
    this.earlier = {
      cw: column(),
      ch: column(),
      strength: column(),
      activity: column(),
      brightness: column(),
    };
    this.magnitudes = new Uint8Array(MAGNITUDE_STRIDE * (LARGEST_SIDE + 2));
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
    const node = this.surround(x, y, w, h);
    const split = this.readSplit(node);
    if (split === "width") {
      this.readTree(x, y, w >> 1, h);
      this.readTree(x + (w >> 1), y, w >> 1, h);
    } else if (split === "height") {
      this.readTree(x, y, w, h >> 1);
      this.readTree(x, y + (h >> 1), w, h >> 1);
    } else {
      this.readBlock(node);
    }
  }

  /** @type {(x: number, y: number, w: number, h: number) => TreeNode} */
  surround(x, y, w, h) {
    const { blocks, earlier } = this;
    const cw = bits(w) - 2;
    const ch = bits(h) - 2;
    const area = cw + ch;
    const step = Math.max(
      (this.settings.steps.brightness * (area & 1 ? 181 : 256)) >> (11 + (area >> 1)),
      1,
    );
    if (!x && !y) {
      const first = { fit: 12, maps: 0, busy: 0, guess: 2048, spread: 11, slope: 5 };
      return { x, y, w, h, cw, ch, area, step, ...first };
    }

    let upper = 0;
    let lower = 0;
    let activity = 0;
    let highest = 0;
    let lowest = TOP_BRIGHTNESS;
    for (let k = 1; k < 8; k += 2) {
      const j = (k * h) >> 3;
      const above = y ? blocks.indexAt(x + ((k * w) >> 3), y - 1) : blocks.indexAt(x - 1, j);
      const left = x ? blocks.indexAt(x - 1, y + j) : above;
      upper += earlier.brightness[above];
      lower += earlier.brightness[left];
      activity += earlier.activity[above] + earlier.activity[left];
      highest = Math.max(highest, earlier.brightness[above], earlier.brightness[left]);
      lowest = Math.min(lowest, earlier.brightness[above], earlier.brightness[left]);
    }
    const busy = Math.min(scale(activity >> 4), 11);
    const spread = Math.min(scale(Math.floor((2 * (highest - lowest)) / step)), 11);

    const above = y ? blocks.indexAt(x, y - 1) : blocks.indexAt(x - 1, y);
    const left = x ? blocks.indexAt(x - 1, y) : above;
    const corner = x && y ? blocks.indexAt(x - 1, y - 1) : above;
    const rise = (upper + lower - 8 * earlier.brightness[corner]) >> 3;
    const guess = Math.floor((upper * w + lower * h) / (4 * (w + h))) + (rise >> 2);
    const steepness = Math.min(bits(Math.floor((2 * Math.abs(rise)) / step)), 5);
    const slope = rise > 0 ? 5 + steepness : 5 - steepness;
    const fit = 12 + 5 * clamp(earlier.cw[above] - cw, -2, 2) + clamp(earlier.ch[left] - ch, -2, 2);
    const maps = 3 * earlier.strength[above] + earlier.strength[left];
    return { x, y, w, h, cw, ch, area, step, fit, maps, busy, guess, spread, slope };
  }

  /**
   * @param {TreeNode} node
   * @returns {"width" | "height" | null} the side that is halved
   */
  readSplit({ w, h, cw, ch, area, fit, spread }) {
    const { symbols } = this;
    const { groups } = symbols;
    const byWidth = w > this.layout.cell && h <= 2 * w;
    const byHeight = h > this.layout.cell && w <= 2 * h;
    const rows = [
      groups.splitShape + 6 * ch + cw,
      groups.splitFit + fit,
      groups.splitKind + 11 * this.kind + area,
      groups.splitSpread + 3 * spread + (area >> 2),
    ];
    if (!(byWidth || byHeight) || !symbols.flag(rows, 0)) return null;
    return (byWidth && byHeight ? symbols.flag(rows, 1) : byHeight) ? "height" : "width";
  }

  /** @param {TreeNode} node */
  readBlock(node) {
    const { symbols, mode, earlier } = this;
    const { groups } = symbols;
    const rows = [
      groups.mapKind + 11 * this.kind + node.area,
      groups.mapNeighbours + 9 * mode.index + node.maps,
      groups.mapSpread + 3 * node.spread + (node.area >> 2),
      groups.mapActivity + node.busy,
    ];
    const map = symbols.flag(rows, 0) ? this.readMap(node, rows) : NO_MAP;
    const mapped = map.contrast ? 1 : 0;
    const count = mode.detail && symbols.flag(rows, 2 + mapped) ? this.readDetail(node, mapped) : 0;
    const activity = Math.ceil((256 * count) / (node.w * node.h));
    const brightness = this.readBrightness(node, map.contrast, activity);

    const index = this.blocks.length;
    earlier.cw[index] = node.cw;
    earlier.ch[index] = node.ch;
    earlier.strength[index] = Math.min((Math.abs(map.contrast) + 1) >> 1, 2);
    earlier.activity[index] = activity;
    earlier.brightness[index] = brightness;
    this.blocks.push(this.toBlock(node, map, brightness, count));
  }

  /**
   * @param {TreeNode} node
   * @param {number[]} blockRows
   * @returns {CodedMap}
   */
  readMap({ cw, ch, area, spread }, blockRows) {
    const { symbols, kind } = this;
    const { groups } = symbols;
    const grid = this.mode === CLASSIC ? symbols.flag(blockRows, 1) : 0;
    const isometry = symbols.choice(
      [groups.isometryShape + 6 * ch + cw, groups.isometryKind + 2 * kind + grid],
      8,
    );
    const turn = isometry < 4 ? Math.min(isometry, 1) : 2;
    const family = grid ? 3 : this.mode.index;

    const a = symbols.signed([
      groups.offsetSide + 2 * cw + Math.min(turn, 1),
      groups.offsetKind + 2 * (3 * family + turn),
      groups.offsetOther + 9 * grid,
    ]);
    const b = symbols.signed([
      groups.offsetSide + 2 * ch + Math.min(turn, 1),
      groups.offsetKind + 2 * (3 * family + turn) + 1,
      groups.offsetOther + 9 * grid + 1 + Math.min(bits(Math.abs(a)), 7),
    ]);
    const dx = clamp(grid ? 4 * a + 2 : a, -TOP_OFFSET, TOP_OFFSET);
    const dy = clamp(grid ? 4 * b + 2 : b, -TOP_OFFSET, TOP_OFFSET);

    const rows = [
      groups.contrastKind + 11 * kind + area,
      groups.contrastMap + 6 * turn + Math.min(bits(Math.abs(a) + Math.abs(b)), 5),
      groups.contrastSpread + spread,
    ];
    const magnitude = 1 + symbols.choice(rows, 8);
    return { isometry, dx, dy, contrast: symbols.flag(rows, 7) ? -magnitude : magnitude };
  }

  /**
   * Read a block's levels into `levels`.
   * @param {TreeNode} node
   * @param {number} mapped 1 if the block has a map
   * @returns {number} how many are not 0
   */
  readDetail({ x, y, w, h, cw, ch, area, busy }, mapped) {
    const { symbols, magnitudes: M, byRow: R, byColumn: C } = this;
    const { groups } = symbols;
    const scan = scanOrder(w, h);
    M.fill(0, 0, MAGNITUDE_STRIDE * (h + 2));
    R.fill(0);
    C.fill(0);
    let recent = 0;
    let state = 0;
    let count = 0;
    for (let i = 1; i < scan.length; i++) {
      const v = scan[i] >> (cw + 1);
      const u = scan[i] & (w - 1);
      const at = (v + 2) * MAGNITUDE_STRIDE + u + 2;
      const up = at - MAGNITUDE_STRIDE;
      const sum =
        2 * (M[at - 1] + M[up]) + M[up - 1] + M[up + 1] + M[at - 2] + M[up - MAGNITUDE_STRIDE];
      const near = sum < 8 ? sum : Math.min(scale(sum) + 2, 19);
      const diagonal = Math.min(scale(v + u), 8) - 1;
      const frequency = Math.min(Math.floor((((v << 5) >> ch) + ((u << 5) >> cw)) / 6), 15);
      const rows = [
        groups.levelNear + near,
        groups.levelPlace + 16 * ((area - 2) >> 1) + 2 * diagonal + (v && u ? 0 : 1),
        groups.levelFrequency + 16 * (this.kind & 1) + frequency,
        groups.levelRecent + Math.min(scale(recent >> 5), 19),
        groups.levelLines + 6 * Math.min(bits(R[v] >> 4), 5) + Math.min(bits(C[u] >> 4), 5),
        groups.levelAround + 4 * busy + 2 * mapped + (diagonal > 2 ? 1 : 0),
      ];

      const q = state & 1;
      let m = 0;
      while (m < 7 && symbols.flag(rows, 2 * m + q)) m++;
      if (m === 7) m = Math.min(7 + symbols.number([groups.levelTail + near]), TOP_MAGNITUDE);

      M[at] = Math.min(m, 63);
      R[v] += (256 * Math.min(m, 4) - R[v]) >> 2;
      C[u] += (256 * Math.min(m, 4) - C[u]) >> 2;
      recent += (4096 * Math.min(m, 4) - recent) >> 4;
      state = (state >> 1) ^ (9 * q) ^ (2 * (m & 1));
      if (!m) continue;

      this.levels[(y + v) * this.layout.stride + x + u] = symbols.raw(1) ? q - 2 * m : 2 * m - q;
      count++;
      if (symbols.flag(rows, m > 1 ? 15 : 14)) break;
    }
    return count;
  }

  /** @type {(node: TreeNode, contrast: number, activity: number) => number} */
  readBrightness({ area, step, guess, spread, slope }, contrast, activity) {
    const { groups } = this.symbols;
    const block = 6 * Math.min(Math.abs(contrast), 4) + Math.min(scale(activity) >> 1, 5);
    const change = this.symbols.signed([
      groups.brightnessKind + 11 * this.kind + area,
      groups.brightnessSpread + spread,
      groups.brightnessBlock + block,
      groups.brightnessSlope + slope,
    ]);
    return clamp(guess + step * change, 0, TOP_BRIGHTNESS);
  }

  /**
   * Turn the syntax's whole numbers into pixels and gray levels.
   * @type {(node: TreeNode, map: CodedMap, brightness: number, count: number) => Block}
   */
  toBlock({ x, y, w, h }, { isometry, dx, dy, contrast }, brightness, count) {
    const { width, height } = this.layout;
    const dw = isometry & 4 ? h : w;
    const dh = isometry & 4 ? w : h;
    const left = clamp(((2 * x + w - 2 * dw) >> 2) + dx, -MARGIN, (width + 1) >> 1);
    const top = clamp(((2 * y + h - 2 * dh) >> 2) + dy, -MARGIN, (height + 1) >> 1);
    return {
      x,
      y,
      width: w,
      height: h,
      domain: contrast ? "shrunk" : "none",
      domainX: contrast ? 2 * left : 0,
      domainY: contrast ? 2 * top : 0,
      isometry,
      direction: 0,
      contrast: contrast / 4,
      brightness: brightness / 16,
      detail: count ? "coefficients" : "none",
      count,
    };
  }
}

/** @type {Map<number, Uint16Array>} */
const scanOrders = new Map();

/**
 * The places `v × w + u` of a block's coefficients, in the order of the file.
 * @param {number} w
 * @param {number} h
 */
function scanOrder(w, h) {
  const shape = w * LARGEST_SIDE + h;
  let order = scanOrders.get(shape);
  if (!order) {
    const rank = (/** @type {number} */ at) => at - (at % w) + (at % w) * h;
    order = Uint16Array.from({ length: w * h }, (_, at) => at);
    order.sort((a, b) => rank(a) - rank(b) || a - b);
    scanOrders.set(shape, order);
  }
  return order;
}

// The base ----------------------------------------------------------------------------------------

/** @type {Float64Array[]} */
const dctMatrices = [];

/**
 * The orthonormal DCT-II: frequency `k` at sample `i` is element `k × size + i`.
 * @param {number} size
 */
function dctMatrix(size) {
  dctMatrices[size] ??= Float64Array.from({ length: size * size }, (_, at) => {
    const k = Math.floor(at / size);
    return Math.sqrt((k ? 2 : 1) / size) * Math.cos((Math.PI * k * ((at % size) + 0.5)) / size);
  });
  return dctMatrices[size];
}

/**
 * Draw all of a plane but what its shrunk domains add, once and in file order.
 * @param {Plane} plane
 */
function drawBase(plane) {
  const { layout, blocks } = plane;
  const base = new Float32Array(layout.stride * layout.rows);
  const detail = new Float32Array(LARGEST_SIDE ** 2);
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks.at(index);
    const { width, height } = block;
    const brightness = block.brightness ?? MID_GRAY;
    drawDetail(plane, block, detail);
    for (let y = 0; y < height; y++) {
      const row = (block.y + y) * layout.stride + block.x;
      for (let x = 0; x < width; x++) base[row + x] = brightness + detail[y * width + x];
    }
  }
  return base;
}

const dctLine = new Float64Array(LARGEST_SIDE);

/**
 * Put a block's detail into `out`, row after row. Most levels are 0, and cost nothing.
 * @param {Plane} plane
 * @param {Block} block
 * @param {Float32Array} out
 */
export function drawDetail({ layout, settings, levels }, block, out) {
  const { width, height } = block;
  out.fill(0, 0, width * height);
  if (block.detail === "none") return;
  const step = settings.steps.detail / 64;
  const across = dctMatrix(width);
  const down = dctMatrix(height);
  for (let v = 0; v < height; v++) {
    const row = (block.y + v) * layout.stride + block.x;
    let empty = true;
    for (let u = 0; u < width; u++) {
      const coefficient = levels[row + u] * step;
      if (!coefficient) continue;
      if (empty) dctLine.fill(0);
      empty = false;
      for (let x = 0; x < width; x++) dctLine[x] += coefficient * across[u * width + x];
    }
    if (empty) continue;
    for (let y = 0; y < height; y++) {
      const weight = down[v * height + y];
      for (let x = 0; x < width; x++) out[y * width + x] += weight * dctLine[x];
    }
  }
}

// The attractor -----------------------------------------------------------------------------------

const SETTLED = 1 / 32;
const MAX_ROUNDS = 100;
const TOP_SAMPLE = 4096;

/** A file's planes. Each stage is drawn when it is first asked for, and then kept. */
export class Drawing {
  /** @type {Float32Array[]} */
  #bases = [];
  /** @type {Float32Array[]} */
  #attractors = [];

  /** @param {Code} code */
  constructor(code) {
    this.planes = code.planes;
  }

  /** @param {number} index */
  base(index) {
    this.#bases[index] ??= drawBase(this.planes[index]);
    return this.#bases[index];
  }

  /** @param {number} index */
  attractor(index) {
    this.#attractors[index] ??= new Iteration(this.planes[index], this.base(index)).run();
    return this.#attractors[index];
  }

  /** @param {boolean} smoothed */
  finish(smoothed) {
    return this.planes.map((plane, index) =>
      smoothed ? smooth(plane, this.attractor(index)) : this.attractor(index),
    );
  }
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
  constructor(plane, base, pixels = new Float32Array(base.length).fill(MID_GRAY)) {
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

  run() {
    while (!this.finished) this.step();
    return this.pixels;
  }

  /** Make one round. */
  step() {
    if (!this.round++) this.pixels.set(this.base);
    const { blocks } = this.plane;
    for (const index of this.mapped) this.#draw(blocks.at(index));
    this.settled = this.shrunk.update(this.pixels) < SETTLED;
  }

  /**
   * Set a block to base + contrast × isometry(shrunk domain − its mean).
   * @param {Block} block
   */
  #draw(block) {
    const { base, pixels, shrunk } = this;
    const { samples } = shrunk;
    const { stride } = this.plane.layout;
    const { width, height, contrast } = block;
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
    const { samples, height, stride } = this;
    let moved = 0;
    for (let y = 0; y < height; y++) moved = Math.max(moved, this.#updateRow(pixels, y));
    for (let i = 0; i < MARGIN; i++) {
      for (const y of [-1 - i, height + i]) {
        const source = (MARGIN + mirror(y, height)) * stride;
        samples.copyWithin((MARGIN + y) * stride, source, source + stride);
      }
    }
    return moved;
  }

  /** @type {(pixels: Float32Array, y: number) => number} */
  #updateRow(pixels, y) {
    const { samples, width, mirrored } = this;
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
    for (let i = 0; i < MARGIN; i++) {
      samples[row - 1 - i] = samples[row + mirrored[i]];
      samples[row + width + i] = samples[row + width - 1 - mirrored[i]];
    }
    return moved;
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

// Smoothing ---------------------------------------------------------------------------------------

/**
 * Filter a plane's attractor, which is left as it is.
 * @param {Plane} plane
 * @param {Float32Array} attractor
 */
export function smooth(plane, attractor) {
  const { ramps, shrinkage } = plane.settings.thresholds;
  const pixels = ramps ? addRamps(plane, attractor) : attractor;
  return shrinkage ? shrinkWindows(plane, pixels) : pixels;
}

/**
 * @param {Plane} plane
 * @param {Float32Array} pixels
 */
function addRamps({ layout, blocks, settings: { thresholds } }, pixels) {
  const { stride } = layout;
  const out = pixels.slice();
  /**
   * One edge. It starts at `first` and runs for `length` steps of `along`. The block is `n` steps
   * of `inward` deep.
   * @type {(first: number, along: number, length: number, inward: number, n: number) => void}
   */
  const ramp = (first, along, length, inward, n) => {
    const damping = n / (8 * thresholds.ramps ** 2);
    const slope = 1 / n;
    for (let i = 0, p = first; i < length; i++, p += along) {
      const q = p - inward;
      const d = 1.25 * (pixels[q] - pixels[p]) + 0.25 * (pixels[p + inward] - pixels[q - inward]);
      const lift = (0.5 * d) / (1 + d * d * damping);
      for (let k = 0; 2 * k < n; k++) {
        const share = 1 - (2 * k + 1) * slope;
        out[p + k * inward] += lift * share * share;
      }
    }
  };
  for (let index = 0; index < blocks.length; index++) {
    const { x, y, width, height } = blocks.at(index);
    const corner = y * stride + x;
    const bottom = corner + (height - 1) * stride;
    const columns = Math.min(width, layout.width - x);
    const rows = Math.min(height, layout.height - y);
    if (x > 0) ramp(corner, stride, rows, 1, width);
    if (x + width < layout.width) ramp(corner + width - 1, stride, rows, -1, width);
    if (y > 0) ramp(corner, 1, columns, stride, height);
    if (y + height < layout.height) ramp(bottom, 1, columns, -stride, height);
  }
  return out;
}

const WINDOW = 8;
const WINDOWS_OVER_A_PIXEL = 32;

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
function shrinkWindows({ layout, settings: { thresholds } }, pixels) {
  const { width, height, stride } = layout;
  const reach = WINDOW - 1;
  const length = width + 2 * reach;
  const lines = new Float64Array(WINDOW * length);
  // With room for the windows that hang over the top and the bottom.
  const out = new Float32Array(pixels.length + 2 * reach * stride);
  const gains = Float64Array.from(
    { length: 2 * WINDOW },
    (_, diagonal) => 6 / (thresholds.shrinkage ** 2 * (diagonal + 2)),
  );
  for (let top = -reach; top < height; top += 2) {
    const rows = Array.from({ length: WINDOW }, (_, i) => clamp(top + i, 0, height - 1) * stride);
    transformColumns(pixels, rows, width, lines);
    for (let v = 0; v < WINDOW; v++) shrinkLine(lines, v * length, length, v, gains);
    addColumns(lines, width, out, (top + reach) * stride, stride);
  }
  return out.subarray(reach * stride);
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

/**
 * Transform each run of eight samples in a line, shrink it and transform it back. The sum of the
 * runs takes the line's place, but for its last seven samples.
 * @param {Float64Array} lines
 * @param {number} start
 * @param {number} length
 * @param {number} v the line's vertical frequency
 * @param {Float64Array} gains 1 ÷ the squared threshold, by `v + u`
 */
function shrinkLine(lines, start, length, v, gains) {
  // No coefficient's square is above its run's energy, so a run with less than this vanishes.
  const least = v ? 0.5 / gains[v] : -Infinity;
  let energy = 0;
  for (let i = start; i < start + WINDOW - 1; i++) energy += lines[i] * lines[i];
  // The sums so far for the seven samples that the next run shares with earlier ones.
  let a0 = 0;
  let a1 = 0;
  let a2 = 0;
  let a3 = 0;
  let a4 = 0;
  let a5 = 0;
  let a6 = 0;
  for (let i = start; i + WINDOW <= start + length; i++) {
    const first = lines[i];
    const last = lines[i + 7];
    const runEnergy = energy + last * last;
    energy = runEnergy - first * first;
    if (runEnergy < least) {
      lines[i] = a0;
      a0 = a1;
      a1 = a2;
      a2 = a3;
      a3 = a4;
      a4 = a5;
      a5 = a6;
      a6 = 0;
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
    const f0 = v ? shrink(mean, gains[v]) : mean;
    const f1 = shrink(C1 * d0 + C3 * d1 + C5 * d2 + C7 * d3, gains[v + 1]);
    const f2 = shrink(C2 * (s0 - s3) + C6 * (s1 - s2), gains[v + 2]);
    const f3 = shrink(C3 * d0 - C7 * d1 - C1 * d2 - C5 * d3, gains[v + 3]);
    const f4 = shrink(C4 * (s0 - s1 - s2 + s3), gains[v + 4]);
    const f5 = shrink(C5 * d0 - C1 * d1 + C7 * d2 + C3 * d3, gains[v + 5]);
    const f6 = shrink(C6 * (s0 - s3) - C2 * (s1 - s2), gains[v + 6]);
    const f7 = shrink(C7 * d0 - C5 * d1 + C3 * d2 - C1 * d3, gains[v + 7]);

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
  const [, [redU, , blueU], [redV, greenV, blueV]] = COLOUR_AXES;
  // The array clamps by itself, but it would round halves to even.
  const round = (/** @type {number} */ value) => Math.floor(value + 0.5);
  for (let y = 0; y < height; y++) {
    const [luma, first, second] = readers.map((read) => read(y));
    for (let x = 0, at = y * width * channels; x < width; x++, at += channels) {
      if (colour) {
        const u = first[x] - MID_GRAY;
        const v = second[x] - MID_GRAY;
        pixels[at] = round(luma[x] + redU * u + redV * v);
        pixels[at + 1] = round(luma[x] + greenV * v);
        pixels[at + 2] = round(luma[x] + blueU * u + blueV * v);
      } else {
        pixels[at] = round(luma[x]);
      }
      if (alpha) pixels[at + channels - 1] = alpha[y * width + x];
    }
  }
  return { width, height, channels, pixels };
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
 * @type {Record<number, Record<string, string>>}
 */
// biome-ignore format: a group a line
export const PRIORS = {
  1: {
    splitShape: " jB Z    b J EmB H   H ChB RF WyB O   H U3B TC egC U   Q gB7B JG U4C    W iBrC gBK",
    splitFit: "iGE 2DD 4BnB gBvB GhB iEM 0BE Eb TlB hBhB gCkB Ea lBC tBL zBL kBmB TgB tBM nC lCZ KqB lByB zBY lCQ pCE",
    splitKind: "                        YI uCO kBD sBI iB oBM oB 2BG +BD  hC jCF FH J IH KH mBC iBE kBM gBD    pB bE CF RC AT PK DO XM    lB dF PC TE NK fJ jBR tB",
    splitSpread: "dE PK NK dC VE hBE dC TE RF d TE bD hB RD PH fC NC JC ZC FD CG PC ID KE DC YD cG U kBD uBG oBF yBD wBI +BJ sCJ 4CF",
    mapKind: "AAAA5D AAAA5D AAAA5D AAAA5D 8BgBAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D LxCAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D AAAA5D HAAA5D gBAAA5D UAAA5D iBAAA5D YAAA5D WAAA5D MAAA5D WAAA5D kBAAA5D KAAA5D CAAA5D lDAAA5D 5BAAA5D XAAA5D HAAA5D AAAA5D FAAA5D NAAA5D EAAA5D EAAA5D lBAAA5D ZAAA5D AAAA5D AAAA5D 0CA1BE5D oBAbA5D GAHF5D XAIV5D rCAqBE5D zCA4BR5D xCAmCA5D pDA6CF5D nDAoDR5D AAAA5D AAAA5D 8CALL5D kCAlBN5D qBAVV5D KACX5D tBASA5D vCAqBF5D 5CAyBF5D nDAyBC5D lDA+BA5D",
    mapNeighbours: "1F/B hBtB bJ nBvB yCE 8CkB hBN 2CiB kDwB 3B b P X W a V U gB lCAyBb 5BA4BP /BAWnB 7BA8BH nBAmDK 3BA8BG 5BAgBd nCAwBH vCAOX",
    mapSpread: "1BADK rCHTf lCAGD xBAPM lCChBhB rCAjBL vBAN /BFZN vCAPH pBATH 3BJdZ /BANL dAdF pBNRN 7BAPJ HAZV VNFV zBAEL UAJZ CPIb hBAgBF wBAJb aLYP ZA2BL iCADjB eDgBN NAwCH uCADH mBE2BI VAwCD 6CAFO qBGgCa lBA+CG +CACiC uBKwCgC /BA6EmB",
    mapActivity: "mBzBxCxC SAf7B AAPxB RAApB ZAMjB jBAYf tBAkBV /BAwBD rCAiCK 5CA4CY pDAyDwB vEA2FoD",
    isometryShape: "IgBaWeMD 2BgBUFWE sBiBYtBYDH    8BkBYJaGD YsBgBdeUU SqBatBEQQ GeS7CSYL   oBkBU3BOS QoBkBvBMUU VmByBLcsBQ zBQWjBODC nBKHlBGED   JYmBlCJCC pCeWFHGQ tCAWGAEM /CJIWJK xBCHFAEE   1BUYVAHI pDMCEHCD 9BJAEDDC lBECAAD    jBALCDD nBD jBDC",
    isometryKind: "Z2BcFYSI oD2BmB+BmBCP 7DgCqBTGYc gD6Be8BmBDR zCqBcrDiByBQ  jFqCoCnDQoBwB  hEsCsD3HgByBY  7FwB0BvC ",
    offsetSide: "UnCIIXRlCAAAAAAAArB 6BGaiBGItDAAAAAAAAI JlBYSLTrCAAAAAAAAK sDmBoBiBKA3DAAAAAAAAQ iBTPSDF3B0BaSb1B/CAAO sD8BwB2BSA1BmCkBad9BpGAAQ ciCYLjBcfAAAAAAAAO 2C6CuCuCaUfAAAAAAAAQ C0D8C4CeATAAAAAAAAG 4ByCyC0C0BsBHAAAAAAAAG 1C8CkCoCkCsBHAAAAAAAAK HciBoBYGAAAAAAAAAN",
    offsetKind: "zBHSaGIjBAAAAAAAAE RSqB4B8BC1DAAAAAAAAE OISKDUvBAAAAAAAAQ YUuBoBoBHpEAAAAAAAAK mBQkBKDehBAAAAAAAAS kBiB6BqB0BFpDAAAAAAAAK xBSCQQf9BAAAAAAAAD VaDHPnB3DAAAAAAAAF HAHAHf1BAAAAAAAAF HDTdnB1BjDAAAAAAAAJ EMEGDdVAAAAAAAAF UeYgBevB9BAAAAAAAAH NhBbbHhBVAAAAAAAAF OLXvB7FbvBAAAAAAAAD gBEVJLrBRAAAAAAAAR HPzB/B/EjBjBAAAAAAAAH mBMICJTJAAAAAAAAN GDLLfXfAAAAAAAAP gBwBmC4BuBwBuBWIKFD3BAAC sD2C6D2DmDoDmDeQOVzBnBAAW OIUkBiBqBsBIEGAG9BAAC 8BuBwCgD8CqDsDYKCRftBAAgB yBwBkBoBqBqBsBMKKKG7BAAD 6C6CgD0DsD8D6DcMKXpBpBAAoB",
    offsetOther: "GkBiBgBL/DjJAAAAAAAAJ 9BFFH1BzBzEAAAAAAAAP KGAAzB1B3EAAAAAAAAJ YUWA7BnBxFAAAAAAAAD mBoBWGzBtBrGAAAAAAAAC gBqBWSjBtBpCAAAAAAAAC    gDmD+DmE4DkEmEqBYWGKrFAAC /BtClBiBqBeoBGCGHJDAAQ 5B/BhBiBU4BiBMGFKQLAAY GMackBckBGGALKJAAE qCkC2BmBmBgBqBEDCNAPAAE 8BiC6BoBiBkBqBIEILAdAAK mCmCgCsBmBqBsBMIKHLnBAAM yCsCkC0BqBuBwBKECN1BVAAQ wCgC4C4B2B+ByBWIARtCAAAI",
    contrastKind: "AAAL AAAL AAAL AAAL KEAEIIAW AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL AAAL kCuBPfAJJQ AAAL AAAL AAAL AAAL AAAL AAAL qDyC+BuCeFT0C iCqBUkBJhBjB4B UMEaAlBXsB MNXNfPOY DfPDSqBWM OlBXrBHOGrB EvBLdOaD5B G3BLrBHAFlD H3BLNIJDhC oBzCbNAAAnB O5BFLAAAJ wDqD+B6CkBDHyB 0EsCYuBQCLc iDsBbDJNHa qCejBpBnBNAK wBSnBrBhBGGT gBGnB1BRFDrB aArBlBIAFlC YRZnBDAA1B HjBbPDAAX NLHNAAAD AFFL AAAL AAAL 2BuC6BMZAAS SsBsBbjBPFC ASiBpB1BPAd PWgBlCJEJpC 5Bc2B3BHOC3B 3BEezBADAhC ZZQdAAAtB CpBDPAAAR OzBALAAAF AAAL AAAL oB+BGKICAF iB4BIAAMEZ LsBDnBLDD3B QSThBHAA3B OgBbhBEDF3B ceJdFAAlB AGGVAAAN RKJHAAAF FADL",
    contrastMap: "E9BhCpCnBpBtBxH 6BAhBjCpBdXnF kCQT1BfNZnD +BYHjBTHD5B 8BeIPJCChB 2BwB4B8BiBEHI GPlB9BpBXTI 2BQR1BfPPO kCaFtBZNRM kCaGdPFNI 4BcMJEIED 0BwB2B8BkBQOQ 0BIbpBNAD3B iCiBHtBNCDnB mCiBGbNEFZ yBeMJEWOR uBgBWMaeeL mBsB2BgCgBOKU",
    contrastSpread: "kDsBGbTJP5B kDkBEZTLJ3B iDkBCbTJL3B iDiBAZTJP3B iDgBAbRFL3B 8CaAZRFJ3B yCYDbPFD1B kCUFZNCL3B 4BUDZJAH3B wBWDZHDE3B wBaGZAAD5B 2BoBMXEIDzB",
    levelNear: "zE5DpElF5CtDjCrCvB3BrBdbhB9BpD xC7B/E5ExDhE5CjDnC1C9BlCzBrBjBpC 7BlBlE5DnDpD3C5C/BzChCvBrBhBhBhD rBZhE1DpDrD5C/CvC3C/BjC7B9BX3C dLnD7C3C9CnC5ChCvC7B5BtBtBXnD RF/CpC1CzCrCtChCpC/B9BvBpBX7C HEvC3BtCpCjCnC7B/BzB7BtBvBZpC CKjCtBjChC/B9BhC7BzB9BnBxBXpC QYpBRxBnB1BtBrBtBpBxBjBpBXzB amBLKVLdVffhBhBbjBdrB iB2BMcIQAGJFLNRThBjB sB8BeuBiBoBceOaOOEG3B5B 2BmCuB6B2B8B0B4BqByBmBqBee/B/B mCsCgCqCqCuCqCwCiCoCkC+B4B0B5BlC qC0CyC+CiDiD+CiD4CgD0C6CyCoCtBf mD+C+CoDyD6D0DgEsD4D0DwDqDkDPhB uDoD2DiEuEqEkEqEoEyEsEkEkEqDLT sDoC0D+D8DsEkEiE+D+D8DwD4D6DAD 4BkBqCyC4CkD2C8C0C4CuC4CkC4C AAEEGEEEGEECEE",
    levelPlace: " +C0EgCsDqB4CiBqCoB6BUiBOa2B2B LFZMZHbNVPVALKVC WsBGwBJONKNMPKLKAiC fZjCd5BtB1BjBxBnBpBhBtBjBGN VHtBAlBXvBVxBXnBdjBPaoF aJXFLNRLTLJHFH2C0D MOiBqBWUScDKIQAOKY gBNbTRVXNbTXDJF2CuD RZMMGAEOJHVFAEiB8B ehBxBNVZJZPHRTLD6CoC       wEqH4CuEgCuD2BkD+BmCkB2BiBkB+BmB dXfHdPTJJFLAHJNX amBKsBEWCWGOGUFIGI /BxBvCvB/BxBzBnBvBlBlBjBnBdKM ZDjBCjBTlBPlBLbbZbMkE RRbXTTRRJPJRLJoC0D QMcgBSUQSMOEOEGagB XNlBfZdVVVRFRRTuBX HNMQKOKKFQUAGOqB6C bTnBpBbfVbbVRTJPDpC LLKUIICKKSGAGDFP ZVnBpBbdXZTVRPRNrBlC xBnBPFGAHFCCOCHOCK jBjBvBpBhBjBZZRJDCNDlDjE   0FgI0DuE6CyDsC0CuCkC4B+B0B0B4BQ VZlBTVJPHCFFEOGWH 4BmBWkBQcMWUcOcSQY9B lC3BvC/B1B1BtBnBlBlBXTdZEtB JAbCZNXJXLLJLPLlB XXbdNVNRDRFDHJkBP mBeiBiBiBgBWWaYaSWKK/B jBXjBnBXbTTPRFPLLIxB QMcacaQWaWQGeKMG pBTnBpBdfZZZPLTJPpB/B DDSOOQKMGOWIKENf tBPnBrBbfVbZXPTJRnD7D TPEIAEGIDGAHCG7Bf 5BPlBvBbhBZZXXPRJLhHrI fPDMCHEESAKGME3Bb  wGkIwE2EuD+DkD4CkDkCwC0BgCkBQN T7BlBlBNXAHQCEQGMQZ iCqBoBsBqBcqBcgBqBuBmBiBmBDlC 9BnCrCxCtBrBpBzBFZVPLTaZ MFCOIAECLDDJMUSvB TZjBtBRbDZJhBLJCJmBH oCqBsBiBoBekBeiBcYcOOGrB hBfjBxBfdLXJbDNEDGT oBeyBgBsBgBeYSqBS0BcYhBnB xBfvBxBfhBXbVTPJCJpBlB cSoBaiBmBiBegBgBiBmBgBsBrCxC 5BbvBvBbjBXfPTDTHL1CtB MKkBaecqBoBgBmBUUKQxBhB rCZrBvBfjBXbVXLLNNpJ7I XHQQQSMEIMIMIC5B1B  iGAgFAmEA4DAuDAyCA8BAER VJHXHECQEIIEMMRX yCuBoBuBeyBUsBUsBYSOOFV drBhC/BV1BGJNdDHDDDD UANRDAIJTHCHDFqBO WDrB7BblBHXFTRFEP4BF 2CmBUQcSaKMcGDEIwBE RRpBzBVdPPCnBRNAC0BF sBcgBaaSDGKEMFMAcF jBT3B/BnBpBRvBbjBZTFLUJ UqBYIDIAQCFCAGEHD xBZrBhChBlBRXIAFPKFrCF UIMIKSWOMIOIIGP vCTxB1BZbPbTTDJACnJtF LQuBOYiBKWGKCLJC3BL",
    levelFrequency: "EmCyBiCemBYiBSeYgBUcnHxG W6BgB0BaeacQcWaSa/FvG e0BcoBcaaWUYWYaa/E/G aqBSaWSSSUSWQYUhErF amBOSQQSOSQSSWSpErH WcKOQMSKOKWOWMjD/D MSACGGIEKEGMOM1CpE IMFDCCEAGEECUEtC3D GENFDDEJCEACGIjBV FFTTLJHLDJGLCANe HNbVRLLJDPDJEAiBkC NJdbPTLXNTDJFAkCO NRnBjBbXPZPTLNLLiD2C DXtBnBfdXfNVLVPH0EiG NP1BzBpBjBjBjBVfXfCRkGoH GZlC9BrBnBhBrBVfPRDdsKoN S4BiBsCWkBQcMYIYGQhGpG sB2BUyBKUGaGOMQCK3EnE uBwBGWEIGQHUWSIKtDhE eqBFAEAOGKKMEEMnCvB SeLLAIGAGGDEAEzBzC UWFFOHAYSGACIDxBlC KMPLKLADGIHGAGfnB FFRCADNGFCAHAAZV MDXFJEHUKEFKLDtBrB GLPGJPGELNADAHPO GCLPNNCHKADCAAIO HFXVJNJAEFAAAAeD CJZfHLFHAEAFAA6BC UFXhBJPEAFEAFAA0BO PHdlBDNFAAFAAAAuCC EQfvBRIDNAAAAAA4GW",
    levelRecent: "mBehCkDlBsBZgBRQLCFGuDgB kBWF8BMeMOaQKKMQwCF gBOewBIQCIDHCMEA+CQ iBOCeiBQIYICGEDMiDwB eQdCQCOKEDDCGG6CiC OcExBmBtBgBTUXAAHL+BsD MWpBZdGPUPWDSAQoCwB AUjBvBRhBDhBFTQLODyBuB FSjBtBRTHNAJIFDDaY JOhBxBLLFHGMKAMIHC NOpBxBLRAHGIMMWMtB1B JOtBvBRVFJAGKKSQ3CnD DQjBlBVTFNCEMEQKrErF IUXXTRJLDAIEKI7FhH SeLNLHFHCCEEMG9G/H esBECCIEEGGGKOK3HxI wB6BQSMUOQOQQQUMhI3I +BmCciBaiBYgBceYYaYlC1D  ",
    levelLines: "lBjDWyBYaecasBsB0BsB4BhBxB pB7B7BvBJR PdVFEGNETWDJCCLzB NHAIWSoBecekBUYODlB HKFDIAOMcQacQSId WiBIQDEEGMEMMSOHX pCpC7BlCLFADADADAAZJ ALLXAAAAAAAAAAH EHdhBDFAAAAAAAAAD HG1BhCAPDAAAAAAAIR KUNXEDFCACAAAAQL ceFCNCFJDDAAAATF pBlBpBGAaTQDHAIDAxBlD GAblBCDAAAAAAAAAF QMddIFADDDADAAEd QSVNJJLJNECFDAKvB aeNGJTLVJGDNDHMP esBKYJCHLCPbRLTPX fPIIcWqBkBkBcgBiBiBSrBlD CKnB7BHPDDAAAAAAJ MYXLAHUEACKAFCAd QaJDDLMDGCGMGKI3B akBHIHFHHDFLCCYKd iBqBIUHFLFCHHDDCJZ TGCCMEYQcEcUoBSlBhC EYVZDNFEADACAChBD QgBFDHFJHHRHHAFNjB SiBFCPNLLFNDKOGNxB mBuBIUJFJLJDCFLCNf 2B2BUkBHENJHJLNFDfZ OeISCGGIMGMOQOpBlB agBDQDAHDAFADAA9BN eqBQWNAJHVDGFGLvBlB eqBGSJFJHJJFFFCtBxB yB2BWkBHCPHHJTLFHrBrB iCmCkBwBGODEFDJJJLzB3B",
    levelAround: "aDDDDJJEDNNJNH8C2D zB7BrBrBZZLfVRJRNLqCpB EsB1CC7BZbXTNHHDAMT GAfNJZLJAAAAAA7C9B eJICDHLCDLJJHGqCuD 7B9BjB3BZnBTVNZNPGAqCd GgB1CZbDCCGCOGCD4BO TfLbOKMIDGMGDIb gBASCMGCMIKIGIJiCsC 5B3BjBvBLVPRJZFHEK+BZ AmBtCHfNTDJGAEEAmBS PCzBLJTFECEAGACjCP eDaIcCSGGAFMOA8BiC 3BzBfxBNZNffLJEIMyBV IetBDdDPFCEEEADmBM RTZhBHJFFCACDACZC kBGkBKcQUOQGKKCDuByB vBpBfnBNRLPJREHECiBb CqB3BIvBJPTRFFJFFWC DFXfDFAHJCFCCAxClB mBUqBOgBOcQOMQMUOemB pBhBZpBPTJNHRIVAAWtB KwB1BEbFXMAGFFCDMI HDdJJXCLDFADDAvCX qBUsBUkBWcUUUMGIQec hBXVjBNVNJNDHDHREpB KyBlBWfHfFHFCKKECV AAPLZJHJCGEACDvCjC uBQwBSoBYiBOcMQUIMWiB bPRhBLPFHFAFFEHJT QwBhBepBHNEILHDCDHpB KMTFNRHJDHCDECpDtC yBW4BWqBYgBYYOSIQMGM TJPZHLAHADGEIKdtB W2BVYVQXAbKVDTAVrB EODHHAAVHGEDEFtD/C 2BYgCeuBckBUeOaMYICD NDJXHJCHAJFAKDtB3B a+BDgBVORIdEVEGFtBtB IMQDMAFHENKNAJjDjD +BgBmCgB4BiBsBekBWgBQWMPX FEFNDJADCADCCC9BhC a6BMqBCWTCPOHIbExB7C QYGGCGLANFTJAL5DtD wCsB4C0BoCyB8BsB0BkBuBkBiBexBpC ISMEKEIKKIEIGI3ChD wBgC6BoCqB6Ba2BgBqBWgBIqB5C3E aiBcaaUYUUQOOOQ5DrD",
    levelTail: "qD0D6DgE8CiD4BgCeoBFQzDzBD 4CkDsDsDkCuCeoBFKXNJ 0C2CkDgDiCuCiBkBCQFET wC6CkDqDkCyCUgBGDNAHD sCwC4CgD6BwCWsBOITAJ kC+CkDiE8B2CiBeJICKND oCsCgDiDkCkCkBWFGPFF kCuCyCoD2ByBoBsBLDPCF 4BoC2C8CyBgCciBHAJAVF uBkCsC0C2B4BgBoBHMHLT mB0BgCqCmB0BMcRMPMfH sB2B8BkCWqBEaEIlBHT iCkCoCsCekBAQJUXHhBJ 8C6CgDgDwByBCSPWFCrBJ uDsDyD2DiCoCQWdJhBJpBF sEsEuE0EoDgDyByBGUfHvBPD iFoFgFyF0DsDmCmCYOdRvBLD sF8FmFuFsEiE2CmCgBkBXLfF 2E2E0EyE+DgEmD4CyBsBDHd MMMMKIIIIICFD",
    brightnessKind: "    NXFGKMMKGHhBpBzBAAE           rB1BjBdbTTbxBJ       wBeOOGHZbrBjC9CX WMDFLNVVlBrBvCjBFAAG MCHHDDAEOAAbxBAAI ANRPTXdRjBfRLAAAE IFHJJJFDHHhBPAAAC ENLNRPhBlBbCICFAAC GNLLVVPFNJADEAAC ETPPHLfJJFCAAAAH SPHJbTJHCCDAAAAL ELCCLJHDAAAAAAAnB CRJJFAADAAAAAAAb sBWTNVNlBLFAAAAAAQ aIXdjBPRRVAAAAAAE aETVfXbdzBHAAAAAE GHbXlBbjBjBdFAAAAAC CHXVbTlBnBVNAAAAAH HRffpBdtBZRFAAAAAF ENNZnBRjBPNAAAAAAC NVbNdPdHFAAAAAAH IGFTNVHDFAAAAAAN HDFFACDADAAAAAAK NVLFAADAAAAAAAAK   aeaaQOAFPZnBf5CLAK YagBeUQKKDLTDzBxBAI WaiBkBaWSQMKLAN3BRG OUYUQSOOMGFCXZFG YgBgBiBaYUeSYUQIKZE cckBcYSciBYYYaCMF oBqB0BmBqBiBwBuByB8BmBaqBEDG sB6ByBkCqBsBkB0B4B2BqBoBUQLJ 2B8BkC4B+B2B4BqB8BuB0BgBWOEP   MMKIEJVAJPHAAAAO SIYYKQETVRRLAAAG UgBkBaUIFElBVLTFAAC SQeWOEPAHJLLLAAD gBgBmBkBgBeUKFPEHTFAD gBaYeYSeUEIHHFFAH uBsBqBiBcwBiBgBQUMOQAAH mBiByBwBsBmBqBaUMEMMCDL cwBkByByBkBqBYcOEADFAI",
    brightnessSpread: "HADGHIFQOUOUHJDH QFHDNHRDbLLEFAAH aFFAPANFRNTGJAAH kBDDANFLEPAJDFAAF qBCFCPFPADKRTPAAD uBOACNDNCNJTFFFAD 0BYKENDNARJNGVHAD 6BmBaSJANCPNTLRF mC2BwBkBEFRFRCXLhBHAC 2CkCiC8BgBSTHRFTPVFAC qD4CyCyC4BoBARfNjBhBnBLAG qEgE8DgEsDkDiCuBOQAGbrB1BK",
    brightnessBlock: "jBpBpBjBnBfvBhBnBXfFRJAE GZNDTXhBRjBVJNLFEC INLDRNTJNATCXCGC OACCHAJCDGFMEAHG MDCGGCEKGEHAFCH kBWacWaYaWWKOJdpBN UUSKJLffvBbrBRVFAD FGGIFIEEIADAEAAC SMMDSIDMHAGHAAAD UMGSYOJAHDEF WQSQOUMMDCHADAAG wBkBiBeaWiBiBcYSQJJFP SMIDVRlBjB1BhBpB9BVAAC SOHEAADIIADC WSGGDDJEHPFAAAAH UESSCGDECADAAAAK OQCKGADEECEGHAAa wBeoBYWUcecmBIAPFAG QKGDRNbdtBfhClBPDAE GMGQADFHDEACAAAF WEKOHHDDLLGEDAAI iBIOKEFDDDDHEAAAN gBWWUSWKCKNAFAAAI yBsBuBqBmBsBmBgBoBkBkBeENDD SMKEJHTRdXjBjBpBFAC WIHKFDJDDAAAAAAS cWDKHHJHRAE eWgBWKYAAbHFAAAAJ iBmBaSGEKFDDJADAAR qC2B6ByBuByBsBuBkBuBkBaJRAf",
    brightnessSlope: "6CmCkCiCwBuBWYKOKIbRfG oC2ByBsBSMPFNARTrBFAD gCmBeWDAPDTDZNNJCF 0BUMMHERDPNbTJAAH qBOGKHAPCdNPHJAAJ cIGMAIFEDQHQFLDD oBOIKJCPHTDTJHAAG 0BYOODENEXNXAPAAG gCoBeYAENARDdHXHAE sC2ByBwBWQPDVPNRbNAC 8CqCmCmCwBwBYaIOCEZjBdJ",
  },
};
