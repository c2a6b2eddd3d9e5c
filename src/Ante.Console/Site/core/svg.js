/** The room around a plot, for its labels. */
export const margin = { left: 10, right: 54, top: 12, bottom: 22 };

/** @param {string} tag @param {Record<string, string | number>} attributes @param {string} text */
export function shape(tag, attributes, text = '') {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/**
 * Round values that enclose a range. They go below 0 only if it does.
 * @param {number} low
 * @param {number} high
 * @param {number} leastStep
 * @param {number} about How many steps.
 */
export function gridOf(low, high, leastStep, about) {
  const rough = Math.max((high - low) / about, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.max(low < 0 ? -Infinity : 0, Math.floor(low / step - 0.05));
  return Array.from({ length: Math.ceil(high / step + 0.05) - first + 1 }, (_, i) => (first + i) * step);
}
