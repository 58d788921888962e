/** The small functions that recur in docs/format.md. */

/** @type {(value: number, low: number, high: number) => number} */
export function clamp(value, low, high) {
  // Math.min and Math.max are slower, as they must look out for NaN and −0.
  if (value < low) return low;
  if (value > high) return high;
  return value;
}

/** @type {(value: number) => number} The count of binary digits. */
export const bits = (value) => 32 - Math.clz32(value);

/**
 * A logarithmic scale with two steps an octave: 0, 1, 2, 3, 4 for 4–5, 5 for 6–7, ...
 * @param {number} value
 */
export function grade(value) {
  const shift = Math.max(bits(value) - 2, 0);
  return 2 * shift + (value >> shift);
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
