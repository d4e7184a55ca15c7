// The vectors and matrices that are on no manifold.

import {heatMap, intervalPlot, mostHeatMapRows, mostIntervalColumns} from './array_plots.js';
import {cell, grouped, report, splitName, statistic, variables} from './data.js';
import {chooser, section} from './dom.js';
import {figureRow} from './figure.js';

/**
 * A quantity's last index or two, where its name has so many.
 * @param {Quantity} quantity
 * @param {number} rank
 * @returns {Entry}
 */
export function entryOf(quantity, rank) {
  const [row, column = 1] = splitName(quantity.name).index.slice(-rank);
  return {row, column, quantity};
}

/**
 * "A[2]" for the entry "A[2,5,1]" of an array of matrices.
 * @param {Quantity} quantity
 * @param {number} rank
 */
export function ownerOf(quantity, rank) {
  const {variable, index} = splitName(quantity.name);
  return index.length > rank ? `${variable}[${index.slice(0, -rank).join(',')}]` : variable;
}

/**
 * @param {string} name
 * @param {Entry[]} entries
 */
function arrayFigures(name, entries) {
  const columns = new Set(entries.map((entry) => entry.column)).size;
  const figures = columns <= mostIntervalColumns ? [intervalPlot(name, entries)] : [];
  const corner = entries.filter(({row, column}) => Math.max(row, column) <= mostHeatMapRows);
  if (columns > 1 && (columns > mostIntervalColumns || entries.length === columns * columns)) {
    const which = corner.length < entries.length ? `, up to row and column ${mostHeatMapRows}` : '';
    figures.push(
      heatMap(
        name,
        `The posterior mean of ${name}${which}.`,
        'Mean',
        corner.map(({row, column, quantity}) => ({
          row,
          column,
          value: statistic(quantity, cell.mean),
          text: quantity.cells[cell.mean],
        })),
      ),
    );
  }
  return figureRow(figures);
}

export function arraysSection() {
  const onManifolds = new Set(report.geometries.map(({name}) => splitName(name).variable));
  const arrays = [...variables]
    .filter(([name]) => !onManifolds.has(name) && !name.startsWith('tcrossprod('))
    .flatMap(([, quantities]) => [...grouped(quantities, (quantity) => ownerOf(quantity, 2))])
    .filter(([, quantities]) => quantities.length > 1 && quantities.some(({constant}) => !constant));
  if (arrays.length === 0) return [];
  return [
    section(
      'arrays',
      'Vectors and matrices',
      chooser(
        'Variable',
        arrays.map(([name]) => name),
        (i) => {
          const [name, quantities] = arrays[i];
          return [
            arrayFigures(
              name,
              quantities.map((quantity) => entryOf(quantity, 2)).filter(({row}) => row !== undefined),
            ),
          ];
        },
      ),
    ),
  ];
}
