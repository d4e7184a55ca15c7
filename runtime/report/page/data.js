/** @type {PageData} */
export const report = JSON.parse(String(/** @type {Element} */ (document.getElementById('data')).textContent));

export const cell = {mean: 0, lower: 3, median: 4, upper: 5, rHat: 8};

/**
 * NaN where the table has a dash.
 * @param {Quantity} quantity
 * @param {number} place
 */
export function statistic(quantity, place) {
  return Number(quantity.cells[place].replace('inf', 'Infinity'));
}

/**
 * The values, in so many series of equal length.
 * @param {Levels} levels
 * @param {number} count
 */
export function decode(levels, count) {
  const notFinite = 255;
  const values = Array.from(atob(levels.bytes), (byte) => byte.charCodeAt(0)).map((byte) =>
    byte === notFinite ? NaN : (levels.origin || 0) + byte * levels.step,
  );
  const length = values.length / count;
  return Array.from({length: count}, (_, i) => values.slice(i * length, (i + 1) * length));
}

/**
 * The points of so many density curves.
 * @param {Densities} densities
 * @param {number} count
 */
export function curves(densities, count) {
  const {low, high} = densities;
  return decode(densities, count).map((heights) =>
    heights.map((height, i) => ({value: low + (high - low) * (i / Math.max(heights.length - 1, 1)), height})),
  );
}

/**
 * "X" and [2, 1] for "X[2,1]".
 * @param {string} name
 */
export function splitName(name) {
  const match = /^([^[]*)\[(\d+(?:,\d+)*)\]$/.exec(name);
  return match ? {variable: match[1], index: match[2].split(',').map(Number)} : {variable: name, index: []};
}

/**
 * In order of first appearance.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => string} keyOf
 */
export function grouped(items, keyOf) {
  /** @type {Map<string, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export const variables = grouped(report.quantities, (quantity) => splitName(quantity.name).variable);

/**
 * @param {number} count
 * @param {string} noun
 * @param {string} plural
 */
export function counted(count, noun, plural = `${noun}s`) {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

/**
 * @param {number} value
 * @param {number} digits
 */
export function rounded(value, digits = 3) {
  return value.toLocaleString('en', {maximumSignificantDigits: digits});
}

/**
 * The least and the greatest of those that are finite.
 * @param {number[]} values
 */
export function extent(values) {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}
