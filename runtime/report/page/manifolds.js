// The pictures that suit each manifold parameter.

import {heatMap, intervalPlot} from './array_plots.js';
import {entryOf, ownerOf} from './arrays.js';
import {counted, grouped, report, splitName, variables} from './data.js';
import {chooser, folding, note, section} from './dom.js';
import {figureRow} from './figure.js';
import {circlePlot, closeUpPlot, globePlot} from './sphere_plots.js';
import {anglePlot, violinPlot} from './violin_plots.js';

const unfoldedVariables = 4;
/** Of the circle that holds 95% of the draws, in degrees. Beyond it, the globe shows enough. */
const widestCloseUp = 25;

/** @param {Geometry} geometry */
function directionFigures(geometry) {
  const {name, type, rows, columns, directions} = geometry;
  if (directions.length === 0) return [];
  const line = columns === 1 ? `the direction of the line ${name}` : `the normal of the plane ${name}`;
  const subject =
    type === 'grassmann' ? `${line}, on the side of its mean` : columns === 1 ? name : `the columns of ${name}`;
  if (rows === 2) return [circlePlot(geometry, subject)];
  return [
    globePlot(geometry, subject),
    ...directions.flatMap(({radii}, column) => (radii[1] > widestCloseUp ? [] : [closeUpPlot(geometry, column)])),
  ];
}

/** @param {Geometry} geometry */
function loadingFigures({name, type}) {
  if (type === 'grassmann' || type === 'spd') return [];
  const rank = type === 'unit_vector' ? 1 : 2;
  const own = (variables.get(splitName(name).variable) || []).filter((quantity) => ownerOf(quantity, rank) === name);
  return [
    intervalPlot(
      name,
      own.map((quantity) => entryOf(quantity, rank)),
    ),
  ];
}

/** @param {Geometry} geometry */
function angleFigures({name, type, rows, columns, angles, directions}) {
  const closeUpShowsIt = rows === 3 && directions.length === 1 && directions[0].radii[1] <= widestCloseUp;
  if (angles.length === 0 || closeUpShowsIt) return [];
  if (type === 'unit_vector')
    return [anglePlot(name, `The angle between ${name} and its mean.`, 'Angle (degrees)', angles[0])];
  if (type === 'rotation') {
    if (rows <= 3)
      return [anglePlot(name, `The angle by which ${name} is turned from its mean.`, 'Angle (degrees)', angles[0])];
    return [anglePlot(name, `The geodesic distance of ${name} from its mean.`, 'Distance (degrees)', angles[0])];
  }
  const between = `between ${type === 'stiefel' ? 'the span of ' : ''}${name} and the mean subspace`;
  const count = Math.min(columns, rows - columns);
  if (count === 1) return [anglePlot(name, `The principal angle ${between}.`, 'Principal angle (degrees)', angles[0])];
  return [
    violinPlot(
      `${name} angles`,
      `The ${angles.length < count ? `${angles.length} largest ` : ''}principal angles ${between}.`,
      ['Principal angle, largest first', 'Degrees'],
      angles,
      false,
    ),
  ];
}

/** @param {Geometry} geometry */
function matrixFigures({name, rows, projector, covariance, correlation, logEigenvalues}) {
  const figure = (
    /** @type {Submatrix} */ {indices, entries},
    /** @type {string} */ meaning,
    /** @type {string} */ caption,
    /** @type {string} */ part,
  ) =>
    indices.length === 0
      ? []
      : [
          heatMap(
            name,
            `${caption}${indices.length < rows ? `, in ${part}` : ''}.`,
            meaning,
            entries.map((value, k) => ({
              row: indices[k % indices.length] + 1,
              column: indices[Math.floor(k / indices.length)] + 1,
              value,
            })),
          ),
        ];
  const corner = `its first ${covariance.indices.length} rows and columns`;
  const some = logEigenvalues.length < rows ? `${logEigenvalues.length} largest ` : '';
  return [
    ...figure(
      projector,
      'Mean projector',
      `The posterior mean of the projector tcrossprod(${name})`,
      `the ${projector.indices.length} coordinates where its diagonal is largest`,
    ),
    ...figure(covariance, 'Mean', `The posterior mean of ${name}, entry by entry`, corner),
    ...figure(correlation, 'Mean correlation', `The mean of the correlations that ${name} implies`, corner),
    ...(logEigenvalues.length === 0
      ? []
      : [
          violinPlot(
            `${name} eigenvalues`,
            `The ${some}eigenvalues of ${name}.`,
            ['Eigenvalue, largest first', 'Value (logarithmic scale)'],
            logEigenvalues,
            true,
          ),
        ]),
  ];
}

/** @param {Geometry} geometry */
function pointFigures(geometry) {
  if (geometry.draws === 0)
    return [note(`There are no pictures of ${geometry.name}, since some of its draws are not finite.`)];
  const figures = [
    ...directionFigures(geometry),
    ...loadingFigures(geometry),
    figureRow([...angleFigures(geometry), ...matrixFigures(geometry)]),
  ];
  const plotted =
    geometry.chains.length > 0 && geometry.chains.length < geometry.draws
      ? `, and ${geometry.chains.length.toLocaleString('en')} of them are shown as dots`
      : '';
  const all = report.chains.length * report.drawsPerChain;
  return [
    figureRow(figures),
    note(
      `The root mean square distance of ${geometry.name} from its mean is ${geometry.spread}. ` +
        `The pictures rest on ${counted(geometry.draws, geometry.draws < all ? 'evenly spaced draw' : 'draw')}${plotted}.`,
    ),
  ];
}

export function manifoldsSection() {
  if (report.geometries.length === 0) return [];
  const parts = [...grouped(report.geometries, ({name}) => splitName(name).variable)].map(
    ([variable, points], place) => {
      const {type, rows, columns} = points[0];
      const sizes = type === 'stiefel' || type === 'grassmann' ? `${rows}, ${columns}` : rows;
      return folding(variable, `${type}[${sizes}]`, place < unfoldedVariables, () =>
        chooser(
          'Element',
          points.map(({name}) => name),
          (i) => pointFigures(points[i]),
        ),
      );
    },
  );
  const others = report.points - report.geometries.length;
  return [
    section('manifolds', 'Manifolds', [
      ...parts,
      ...(others > 0
        ? [note(`Of long arrays only the first elements are pictured, which leaves out ${counted(others, 'point')}.`)]
        : []),
    ]),
  ];
}
