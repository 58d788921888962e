/** The sections that are packed with DEFLATE: the ICC profile and the metadata. */

import { damaged } from "../errors.mjs";
import { MAX_LABEL_BYTES } from "../limits.mjs";
import { ByteReader } from "./container.mjs";

/** @import { Picture } from "../model/colour.mjs" */
/** @import { Code } from "../model/code.mjs" */

const METADATA_FLAGS = { resolution: 1, exif: 2, xmp: 4 };

/**
 * A stream of bytes. This avoids a Blob, which a worker in WebKit cannot read if its page was opened from disk.
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export function streamOf(bytes) {
  return /** @type {ReadableStream<Uint8Array<ArrayBuffer>>} */ (new Response(bytes).body);
}

/**
 * Unpack raw DEFLATE. The result is null if it is damaged, is longer than `limit` bytes, or ends
 * before `packed` does.
 * @param {Uint8Array<ArrayBuffer>} packed
 * @param {number} limit
 */
export async function inflate(packed, limit) {
  const unpacked = await inflateByRuntime(packed, limit);
  // Some runtimes ignore bytes after the end. If there are any, it also unpacks without its last.
  return unpacked && !(await inflateByRuntime(packed.subarray(0, -1), limit)) ? unpacked : null;
}

/**
 * @param {Uint8Array<ArrayBuffer>} packed
 * @param {number} limit
 */
async function inflateByRuntime(packed, limit) {
  const reader = streamOf(packed).pipeThrough(new DecompressionStream("deflate-raw")).getReader();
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
