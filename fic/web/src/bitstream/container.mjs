/** A file's header, sections and checksum. */

import { damaged, FicError } from "../errors.mjs";
import { checkSize } from "../limits.mjs";
import { HYBRID, MODES } from "../model/code.mjs";

const SIGNATURE = [0x89, 0x46, 0x49, 0x43];
const NEWEST_VERSION = 2;
const FLAGS = { mode: 3, colour: 4, halfChroma: 8, alpha: 16, profile: 32, metadata: 64 };

const CHECKSUM_BYTES = 4;
const LONGEST_SIZE = 5;

/**
 * Whether bytes start as a .fic file does.
 * @param {Uint8Array} bytes
 */
export function hasSignature(bytes) {
  return SIGNATURE.every((byte, at) => at >= bytes.length || bytes[at] === byte);
}

/**
 * Check a file's header and checksum, and find its parts.
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {number} maxPixels
 */
export function readContainer(bytes, maxPixels) {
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
  return { header, sections: { profile, metadata, alpha }, body: reader };
}

export class ByteReader {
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
