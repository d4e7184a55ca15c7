// Vectors and matrices, entry by entry.

import {axis, bands, blue, by, ink, linear, mark, numerals, wholeTicks} from './chart.js';
import {cell, extent, grouped, statistic} from './data.js';
import {plot} from './figure.js';

export const mostIntervalColumns = 8;
export const mostHeatMapRows = 100;
const mostListedRows = 32;

/** @param {number} marks */
const rendererFor = (marks) => (marks > 2000 ? 'canvas' : 'svg');

/**
 * Medians and intervals, in a panel for each column. Few rows are listed downwards, and many run across.
 * @param {string} name
 * @param {Entry[]} entries
 */
export function intervalPlot(name, entries) {
  const columns = [...grouped(entries, (entry) => String(entry.column)).values()];
  const panels = columns
    .slice(0, mostIntervalColumns)
    .map((column) =>
      column
        .map(({row, quantity}) => ({
          row,
          name: quantity.name,
          lower: statistic(quantity, cell.lower),
          median: statistic(quantity, cell.median),
          upper: statistic(quantity, cell.upper),
        }))
        .filter(({lower, upper}) => Number.isFinite(upper - lower)),
    );
  const rows = extent(entries.map((entry) => entry.row));
  const count = rows[1] - rows[0] + 1;
  const range = extent(panels.flat().flatMap(({lower, upper}) => [lower, upper]));
  const isListed = count <= mostListedRows;
  const [along, across] = isListed ? ['y', 'x'] : ['x', 'y'];
  const width = isListed
    ? Math.min(count < 6 && panels.length > 1 ? 180 : 280, 1000 / panels.length - 20)
    : Math.min(1000, 300 + 4 * count);
  const height = isListed
    ? Math.max(80, Math.min(22 * count, 100 + 10 * count))
    : Math.max(90, 200 / Math.sqrt(panels.length));
  const isDense = count > 250;

  const panel = (/** @type {number} */ i) => ({
    ...mark('group', '', {x: isListed ? i * (width + 20) : 0, y: isListed ? 0 : i * (height + 18), width, height}),
    axes: [
      axis(across, columns.length > 1 ? `Column ${columns[i][0].column}` : name, {
        tickCount: Math.min(width, isListed ? width : 1.5 * height) < 160 ? 3 : 5,
        ...numerals(range),
        titleLimit: isListed ? width : height,
      }),
      ...(i !== (isListed ? 0 : panels.length - 1)
        ? []
        : [
            axis(
              along,
              columns.length > 1 ? `Row of ${name}` : 'Index',
              isListed
                ? {
                    values: Array.from({length: count}, (_, k) => rows[0] + k),
                    tickCount: count,
                    format: 'd',
                    labelOverlap: false,
                  }
                : {tickCount: 10, ...wholeTicks(rows)},
            ),
          ]),
    ],
    marks: [
      ...(isListed ? [mark('rule', `panel${i}`, {y: by('y', 'row'), x: 0, x2: width, stroke: '#eceff2'})] : []),
      ...(range[0] > 0 || range[1] < 0
        ? []
        : [
            mark('rule', '', {
              [across]: {scale: across, value: 0},
              [along]: 0,
              [`${along}2`]: isListed ? height : width,
              stroke: '#999',
              strokeWidth: 0.8,
              strokeDash: {value: [3, 3]},
            }),
          ]),
      mark('rule', `panel${i}`, {
        [along]: by(along, 'row'),
        [across]: by(across, 'lower'),
        [`${across}2`]: by(across, 'upper'),
        stroke: blue,
        strokeWidth: isListed ? 1.8 : 1,
        strokeOpacity: isDense ? 0.35 : 0.9,
      }),
      mark('symbol', `panel${i}`, {
        [along]: by(along, 'row'),
        [across]: by(across, 'median'),
        size: isListed ? 26 : isDense ? 4 : 12,
        fill: ink,
        tooltip: {field: 'name'},
      }),
    ],
  });
  const which = columns.length > panels.length ? `, in its first ${panels.length} columns` : '';
  const signs = entries.some((entry) => entry.quantity.aligned) ? ' Signs are aligned.' : '';
  return plot(
    `${name} intervals`,
    `Medians and 90% intervals of ${name}${which}.${signs}`,
    {
      width,
      height,
      data: panels.map((values, i) => ({name: `panel${i}`, values})),
      scales: [linear(across, range, {padding: 8}), linear(along, [rows[0] - 0.7, rows[1] + 0.7], {reverse: isListed})],
      marks: panels.map((_, i) => panel(i)),
    },
    rendererFor(2 * entries.length),
  ).figure;
}

/**
 * @param {string} name
 * @param {string} caption
 * @param {string} meaning Of the colours.
 * @param {{row: number, column: number, value: number, text?: string}[]} cells
 */
export function heatMap(name, caption, meaning, cells) {
  const values = cells.filter(({value}) => Number.isFinite(value));
  const [rows, columns] = [cells.map(({row}) => row), cells.map(({column}) => column)].map((indices) =>
    [...new Set(indices)].sort((a, b) => a - b),
  );
  const longer = Math.max(rows.length, columns.length);
  const side = Math.max(4, Math.min(66, Math.floor((longer > 6 ? 300 : 260) / longer)));
  const [width, height] = [columns, rows].map((indices) => Math.max(side * indices.length, 100));
  const [low, high] = extent(values.map(({value}) => value));
  const reach = Math.max(-low, high) || 1;
  const corner = {x: by('x', 'column'), y: by('y', 'row')};
  const labels = values.map((one) => ({
    ...one,
    text: (one.text || (reach < 0.1 || reach >= 100 ? one.value.toPrecision(3) : one.value.toFixed(2)))
      .replace(/^-(?=[0.]*$)/, '')
      .replace(/^-/, '\u2212'),
    colour: Math.abs(one.value) > 0.6 * reach ? 'white' : ink,
  }));
  const edge = (/** @type {number[]} */ indices) => {
    const step = side >= 20 ? 1 : side >= 6 ? 5 : 10;
    const isWhole = indices.length >= 2 * step && indices[indices.length - 1] === indices.length;
    return {
      values: indices.filter((index) => !isWhole || index === 1 || index % step === 0),
      tickCount: indices.length,
      ticks: step > 1,
      tickSize: 3,
      domain: false,
      labelPadding: 3,
      labelSeparation: 3,
    };
  };
  return plot(
    `${name} ${meaning.toLowerCase()}`,
    caption,
    {
      width,
      height,
      data: [{name: 'cells', values: labels}],
      // White is zero, and the two signs are equally dark at equal sizes.
      scales: [
        bands('x', columns),
        bands('y', rows),
        {
          name: 'colour',
          type: 'linear',
          interpolate: 'lab',
          domain: (low < 0 ? [-1, -0.5, 0, 0.5, 1] : [0, 0.5, 1]).map((part) => part * reach),
          range: ['#a63a12', '#eea070', '#fafafa', '#7db3d8', '#0a4f86'].slice(low < 0 ? 0 : 2),
        },
      ],
      axes: [axis('x', 'Column', edge(columns)), axis('y', 'Row', edge(rows))],
      legends: [
        {
          fill: 'colour',
          type: 'gradient',
          title: meaning,
          titleOrient: 'right',
          gradientLength: height,
          gradientThickness: 10,
          labelOffset: 4,
          tickCount: 5,
          ...numerals([low, high]),
        },
      ],
      marks: [
        mark('rect', 'cells', {
          ...corner,
          width: {scale: 'x', band: 1},
          height: {scale: 'y', band: 1},
          fill: by('colour', 'value'),
          stroke: side > 12 ? 'white' : by('colour', 'value'),
          strokeWidth: 0.6,
          tooltip: {field: 'text'},
        }),
        ...(side < 36
          ? []
          : [
              mark('text', 'cells', {
                x: {...corner.x, band: 0.5},
                y: {...corner.y, band: 0.5},
                text: {field: 'text'},
                fill: {field: 'colour'},
                align: 'center',
                baseline: 'middle',
              }),
            ]),
      ],
    },
    rendererFor(values.length),
  ).figure;
}
