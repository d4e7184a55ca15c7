// The summary, and under it the plots of the quantity that is chosen there.

import {densityPlot, rankPlot, tracePlot} from './chain_plots.js';
import {cell, counted, report, statistic} from './data.js';
import {element, note, section} from './dom.js';
import {figureRow} from './figure.js';
import {gravity, summaryTable} from './table.js';

/** @param {Quantity} quantity */
function chainPlots({name, sketch, constant, cells}) {
  if (constant) return [note(`It is ${cells[cell.median]} in every draw, up to rounding.`)];
  if (!sketch)
    return [note('The page had no room for these plots. A run that keeps fewer variables (--keep) has them all.')];
  if (sketch.trace.bytes === '') return [note('No draw is finite.')];
  const plots = figureRow([tracePlot(name, sketch), rankPlot(name, sketch), densityPlot(name, sketch)]);
  if (!sketch.leftOut) return [plots];
  return [note(`The plots leave out ${counted(sketch.leftOut, 'draw')} without a finite value.`), plots];
}

/** The one in the worst trouble, or else the first of the model's own that varies. */
function firstToShow() {
  const merit = (/** @type {Quantity} */ quantity) => [
    gravity(quantity),
    quantity.trouble
      ? statistic(quantity, cell.rHat) || 0
      : Number(Boolean(quantity.sketch) && !quantity.name.endsWith('__')),
  ];
  return report.quantities.reduce((best, quantity) => {
    const [ours, theirs] = [merit(quantity), merit(best)];
    return (ours[0] - theirs[0] || ours[1] - theirs[1]) > 0 ? quantity : best;
  });
}

export function summarySection() {
  if (report.quantities.length === 0) return section('summary', 'Summary', [note('The draws hold no quantities.')]);
  const plots = element('div', {id: 'quantity'});
  const table = summaryTable(report.quantities, firstToShow(), (quantity) =>
    plots.replaceChildren(element('h3', {}, quantity.name), ...chainPlots(quantity)),
  );
  const notes = ['Click a heading to sort, or a row to plot it.'];
  if (report.quantities.some(({aligned}) => aligned)) {
    notes.push('* The model leaves a sign open, so these draws were first brought into one mirror image.');
  }
  if (report.geometries.some(({type}) => type === 'grassmann')) {
    notes.push('A subspace X has no one basis, so entries of its projector tcrossprod(X) stand for it.');
  }
  return section('summary', 'Summary', [...table, note(notes.join(' ')), plots]);
}
