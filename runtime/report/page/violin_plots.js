// Distributions of numbers that are worked out from each draw of a point: angles and eigenvalues.

import {axis, blue, by, eachSeries, ink, linear, mark, numerals} from './chart.js';
import {curves, extent, rounded} from './data.js';
import {plot} from './figure.js';

/**
 * @param {string} name
 * @param {string} caption
 * @param {string} title
 * @param {Violin} violin
 */
export function anglePlot(name, caption, title, {density, quantiles}) {
  const [values] = curves(density, 1);
  const range = [0, density.high];
  const heights = [0, 1.04 * extent(values.map((point) => point.height))[1]];
  const curve = {x: by('x', 'value'), y: by('y', 'height'), interpolate: 'basis'};
  const bounds = `Half of the draws are within ${rounded(quantiles[2])}°, and 95% within ${rounded(quantiles[4])}° (dashes).`;
  return plot(`${name} angles`, `${caption} ${bounds}`, {
    width: 250,
    height: 200,
    data: [
      {name: 'points', values},
      {name: 'bounds', values: [{value: quantiles[2]}, {value: quantiles[4]}]},
    ],
    scales: [linear('x', range), linear('y', heights)],
    axes: [axis('x', title, numerals(range)), axis('y', 'Density', {tickCount: 4, ...numerals(heights)})],
    marks: [
      mark('area', 'points', {...curve, y2: {signal: 'height'}, fill: blue, fillOpacity: 0.2}),
      mark('line', 'points', {...curve, stroke: blue, strokeWidth: 1.4}),
      mark('rule', 'bounds', {
        x: curve.x,
        y: 0,
        y2: {signal: 'height'},
        stroke: ink,
        strokeWidth: 0.8,
        strokeDash: {value: [3, 3]},
      }),
    ],
  }).figure;
}

/**
 * @param {string} name
 * @param {string} caption
 * @param {string[]} titles Of the two axes.
 * @param {Violin[]} violins
 * @param {boolean} areLogs If not, the vertical axis starts at zero.
 */
export function violinPlot(name, caption, titles, violins, areLogs) {
  const shown = areLogs ? Math.exp : Number;
  const outlines = violins.flatMap(({density}, i) => {
    const [curve] = curves(density, 1);
    const widest = extent(curve.map((point) => point.height))[1];
    return curve.map(({value, height}) => ({
      place: i + 1,
      value: shown(value),
      left: i + 1 - (0.4 * height) / widest,
      right: i + 1 + (0.4 * height) / widest,
    }));
  });
  const boxes = violins.map(({quantiles}, i) => {
    const [q5, q25, q50, q75, q95] = quantiles.map((value) => shown(value));
    return {place: i + 1, q5, q25, q50, q75, q95};
  });
  const range = extent(outlines.map((point) => point.value));
  const x = by('x', 'place');
  return plot(name, `${caption} The bars hold 50% and 90% of the draws.`, {
    width: Math.min(Math.max(64 * violins.length, 210), 280 + 8 * violins.length),
    height: 220,
    data: [
      {name: 'outlines', values: outlines},
      {name: 'boxes', values: boxes},
    ],
    scales: [
      linear('x', [0.4, violins.length + 0.6]),
      areLogs ? linear('y', range, {type: 'log', padding: 6}) : linear('y', [0, 1.03 * range[1]]),
    ],
    axes: [
      axis('x', titles[0], {values: boxes.map((box) => box.place), tickCount: boxes.length, format: 'd'}),
      axis('y', titles[1], areLogs ? {...logTicks(range), format: '~g'} : numerals(range)),
    ],
    marks: [
      eachSeries('outlines', 'place', [
        mark('area', 'series', {
          orient: 'horizontal',
          y: by('y', 'value'),
          x: by('x', 'left'),
          x2: by('x', 'right'),
          interpolate: 'basis',
          fill: blue,
          fillOpacity: 0.3,
        }),
      ]),
      mark('rule', 'boxes', {x, y: by('y', 'q5'), y2: by('y', 'q95'), stroke: ink, strokeWidth: 1}),
      mark('rule', 'boxes', {x, y: by('y', 'q25'), y2: by('y', 'q75'), stroke: ink, strokeWidth: 3.5}),
      mark('symbol', 'boxes', {x, y: by('y', 'q50'), size: 22, fill: 'white', stroke: ink, strokeWidth: 1}),
    ],
  }).figure;
}

/**
 * Round values, each with its label: Vega would leave most of a short logarithmic axis bare.
 * @param {number[]} range
 */
function logTicks([low, high]) {
  const decades = Math.log10(high / low);
  if (decades < 0.5 || decades > 3) return {};
  const first = Math.floor(Math.log10(low));
  const values = [0, 1, 2, 3, 4].flatMap((step) =>
    (decades < 1 ? [1, 1.5, 2, 3, 4, 5, 7] : [1, 2, 5]).map((digit) => digit * 10 ** (first + step)),
  );
  return {values: values.filter((value) => value >= low && value <= high), tickCount: 100};
}
