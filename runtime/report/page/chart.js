// The pieces of a Vega specification that the plots share. Text from the data goes only where Vega takes a literal
// value, and never into an expression.

export const ink = '#1c2128';
export const blue = '#0072b2';

/** Okabe and Ito's, which most colour-blind readers can tell apart, with brown for their pale yellow. */
export const palette = [blue, '#e69f00', '#009e73', '#cc79a7', '#d55e00', '#56b4e9', '#333333', '#8c6d31'];

const font = 'Helvetica, Arial, sans-serif';
const lettering = {
  labelFont: font,
  labelFontSize: 11,
  labelColor: ink,
  titleFont: font,
  titleFontSize: 12,
  titleFontWeight: 'normal',
  titleColor: ink,
};

export const theme = {
  background: 'white',
  padding: 5,
  locale: {number: {decimal: '.', thousands: ',', grouping: [3], currency: ['', ''], minus: '\u2212'}},
  text: {font, fontSize: 11, fill: ink},
  title: {font, fontSize: 12, fontWeight: 'normal', color: ink, limit: 300},
  axis: {
    ...lettering,
    domainColor: ink,
    tickColor: ink,
    tickSize: 4,
    titlePadding: 6,
    labelOverlap: true,
    labelSeparation: 6,
  },
  legend: {...lettering, titlePadding: 6, columnPadding: 10, offset: 10},
};

/**
 * @param {string} scale
 * @param {string} field
 */
export const by = (scale, field) => ({scale, field});

/**
 * A mark for each row of a table. A property that is no object is a constant.
 * @param {string} type
 * @param {string} data
 * @param {Record<string, string | number | Spec>} properties
 * @returns {Spec}
 */
export function mark(type, data, properties) {
  const update = Object.fromEntries(
    Object.entries(properties).map(([name, value]) => [name, typeof value === 'object' ? value : {value}]),
  );
  return {type, ...(data ? {from: {data}} : {}), aria: false, encode: {update}};
}

/**
 * Marks that draw the table "series", once for each value of a field.
 * @param {string} data
 * @param {string} field
 * @param {Spec[]} marks
 */
export function eachSeries(data, field, marks) {
  return {type: 'group', aria: false, from: {facet: {name: 'series', data, groupby: field}}, marks};
}

/**
 * @param {string} name
 * @param {number[]} domain
 * @param {Spec} more
 */
export function linear(name, domain, more = {}) {
  const [low, high] = domain;
  const margin = low < high ? 0 : Math.abs(low) / 10 || 1;
  return {
    name,
    type: 'linear',
    domain: [low - margin, high + margin],
    range: name === 'x' ? 'width' : 'height',
    zero: false,
    ...more,
  };
}

/**
 * @param {string} name
 * @param {(string | number)[]} domain
 * @param {Spec} more
 */
export function bands(name, domain, more = {}) {
  return {name, type: 'band', domain, range: name === 'x' ? 'width' : 'height', ...more};
}

/**
 * Of the scale "x" or "y".
 * @param {string} scale
 * @param {string} title
 * @param {Spec} more
 */
export function axis(scale, title, more = {}) {
  // Vega takes a title such as "constructor" for a name of its own, unless a space follows, which it does not draw.
  return {
    scale,
    orient: scale === 'x' ? 'bottom' : 'left',
    title: title && `${title} `,
    tickCount: 5,
    titleLimit: 300,
    ...more,
  };
}

/**
 * Exponents for numbers that would be long without them.
 * @param {number[]} domain
 */
export function numerals([low, high]) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  return size >= 1e7 || (size > 0 && size < 1e-4) ? {format: '~e'} : {};
}

/**
 * Ticks at whole numbers only.
 * @param {number[]} domain
 */
export function wholeTicks([low, high]) {
  return high - low <= 10
    ? {values: Array.from({length: high - low + 1}, (_, i) => low + i), format: 'd'}
    : {format: ',d'};
}

/**
 * The scale "colour", of positions in a list of names, and its legend.
 * @param {string} title
 * @param {string[]} names
 */
export function colouring(title, names) {
  const domain = names.map((_, i) => i);
  const legend = {
    fill: 'colour',
    title,
    orient: 'top',
    direction: 'horizontal',
    titleOrient: 'left',
    symbolSize: 60,
    offset: 6,
    encode: {labels: {update: {text: by('names', 'value')}}},
  };
  return {
    scales: [
      {name: 'colour', type: 'ordinal', domain, range: palette},
      {name: 'names', type: 'ordinal', domain, range: names},
    ],
    legends: names.length > 1 && names.length <= palette.length ? [legend] : [],
  };
}
