// The trace, the ranks and the density of one quantity, chain by chain.

import {axis, bands, by, colouring, eachSeries, ink, linear, mark, numerals, wholeTicks} from './chart.js';
import {counted, curves, decode, extent, report} from './data.js';
import {plot} from './figure.js';

const chainPlotHeight = 180;
const mostRankedChains = 32;
const chainCount = report.chains.length;
const chainColours = colouring('Chain', report.chains);

/**
 * @param {string} name
 * @param {Sketch} sketch
 */
export function tracePlot(name, sketch) {
  const values = decode(sketch.trace, chainCount).flatMap((trace, chain) =>
    trace.map((value, i) => ({chain, draw: 1 + i * sketch.stride, value, isKnown: !Number.isNaN(value)})),
  );
  const range = extent(values.map((row) => row.value));
  const caption = sketch.stride > 1 ? `Trace, with one draw in ${sketch.stride}.` : 'Trace.';
  return plot(`${name} trace`, `${caption} The chains should overlap, and not drift.`, {
    width: 370,
    height: chainPlotHeight,
    data: [{name: 'draws', values}],
    scales: [linear('x', [0, report.drawsPerChain]), linear('y', range, {padding: 5}), ...chainColours.scales],
    axes: [
      axis('x', 'Draw', wholeTicks([0, report.drawsPerChain])),
      axis('y', name, {
        ...(sketch.density.discrete ? wholeTicks(range) : numerals(range)),
        titleLimit: chainPlotHeight,
      }),
    ],
    legends: chainColours.legends,
    marks: [
      eachSeries('draws', 'chain', [
        mark('line', 'series', {
          x: by('x', 'draw'),
          y: by('y', 'value'),
          defined: {field: 'isKnown'},
          stroke: by('colour', 'chain'),
          strokeWidth: values.length > 1500 ? 0.7 : 1,
          strokeOpacity: 0.8,
          strokeJoin: 'round',
        }),
      ]),
    ],
  }).figure;
}

/**
 * @param {string} name
 * @param {Sketch} sketch
 */
export function rankPlot(name, sketch) {
  const all = decode(sketch.ranks, chainCount);
  const counts = all.slice(0, mostRankedChains);
  const bins = counts[0].length;
  const ranked = chainCount * report.drawsPerChain - (sketch.leftOut || 0);
  const even = ranked / chainCount / bins;
  const top = 1.12 * Math.max(extent(counts.flat())[1], even);
  // Each chain has one unit of the vertical scale, which runs downwards.
  const bars = counts.flatMap((own, chain) =>
    own.map((count, bin) => ({
      chain,
      from: (ranked * bin) / bins,
      to: (ranked * (bin + 1)) / bins,
      base: chain + 1,
      top: chain + 1 - count / top,
    })),
  );
  const which = all.length > counts.length ? ` of the first ${counted(counts.length, 'chain')}` : '';
  return plot(`${name} ranks`, `Ranks${which} among all draws. The bars should keep near the dashes.`, {
    width: 230,
    height: Math.max(chainPlotHeight + (chainColours.legends.length > 0 ? 18 : 0), 13 * counts.length),
    data: [
      {name: 'bars', values: bars},
      {name: 'levels', values: counts.map((_, chain) => ({level: chain + 1 - even / top}))},
    ],
    scales: [
      linear('x', [0, ranked]),
      linear('y', [0, counts.length], {reverse: true}),
      bands('rows', report.chains.slice(0, counts.length)),
      ...chainColours.scales,
    ],
    axes: [
      axis('x', `Rank of ${name}`, {tickCount: 4, titleLimit: 230}),
      axis('rows', 'Chain', {
        tickCount: counts.length,
        ticks: false,
        domain: false,
        labelPadding: 5,
        labelOverlap: false,
      }),
    ],
    marks: [
      mark('rect', 'bars', {
        x: by('x', 'from'),
        x2: {...by('x', 'to'), offset: -0.7},
        y: by('y', 'top'),
        y2: by('y', 'base'),
        fill: by('colour', 'chain'),
        fillOpacity: 0.75,
      }),
      mark('rule', 'levels', {
        x: 0,
        x2: {signal: 'width'},
        y: by('y', 'level'),
        stroke: ink,
        strokeWidth: 0.7,
        strokeDash: {value: [3, 3]},
      }),
    ],
  }).figure;
}

/**
 * @param {string} name
 * @param {Sketch} sketch
 */
export function densityPlot(name, {density}) {
  const share = 0.8 / chainCount;
  const values = curves(density, chainCount).flatMap((curve, chain) =>
    curve.map((point) => ({
      ...point,
      chain,
      from: point.value - 0.4 + chain * share,
      to: point.value - 0.4 + (chain + 1) * share,
    })),
  );
  const range = [density.low, density.high];
  const heights = [0, extent(values.map((row) => row.height))[1]];
  const bars = mark('rect', 'points', {
    x: by('x', 'from'),
    x2: by('x', 'to'),
    y: by('y', 'height'),
    y2: {signal: 'height'},
    fill: by('colour', 'chain'),
  });
  const lines = eachSeries('points', 'chain', [
    mark('line', 'series', {
      x: by('x', 'value'),
      y: by('y', 'height'),
      stroke: by('colour', 'chain'),
      strokeWidth: 1.4,
      interpolate: 'basis',
    }),
  ]);
  const kind = density.discrete ? 'Probability' : 'Density';
  return plot(`${name} density`, `${kind} in each chain${density.clipped ? ', without far outliers' : ''}.`, {
    width: 250,
    height: chainPlotHeight,
    data: [{name: 'points', values}],
    scales: [
      linear('x', density.discrete ? [density.low - 0.6, density.high + 0.6] : range),
      linear('y', [0, 1.04 * heights[1]]),
      ...chainColours.scales,
    ],
    axes: [
      axis('x', name, {...(density.discrete ? wholeTicks(range) : numerals(range)), titleLimit: 250}),
      axis('y', kind, {tickCount: 4, ...numerals(heights)}),
    ],
    legends: chainColours.legends,
    marks: [density.discrete ? bars : lines],
  }).figure;
}
