import {theme} from './chart.js';
import {report} from './data.js';
import {element} from './dom.js';

/** About 380 dots an inch at the size on the screen. */
const pngScale = 4;
const warningLevel = 2;

/**
 * @param {Blob} content
 * @param {string} name
 */
function download(content, name) {
  const href = URL.createObjectURL(content);
  element('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * A plot with its caption, and buttons that save it.
 * @param {string} name For the saved files.
 * @param {string} caption
 * @param {Spec} spec
 * @param {'svg' | 'canvas'} renderer A canvas is quicker where there are thousands of marks.
 */
export function plot(name, caption, spec, renderer = 'svg') {
  const container = element('div', {});
  // Vega would otherwise compile its expressions, which the page's security policy forbids.
  const view = new vega.View(vega.parse({...spec, description: caption}, theme, {ast: true}), {
    container,
    renderer,
    expr: vega.expressionInterpreter,
    logLevel: warningLevel,
  });
  const stem = `${report.title}-${name}`.replace(/\W+/g, '-').replace(/^-/, '').slice(0, 100);
  const saveSvg = async () => download(new Blob([await view.toSVG()], {type: 'image/svg+xml'}), `${stem}.svg`);
  const savePng = async () => (await view.toCanvas(pngScale)).toBlob((blob) => blob && download(blob, `${stem}.png`));
  const figure = element(
    'figure',
    {},
    container,
    element(
      'figcaption',
      {},
      `${caption} `,
      element(
        'span',
        {className: 'save'},
        element('button', {title: 'Save this figure as SVG', onclick: saveSvg}, 'SVG'),
        element('button', {title: 'Save this figure as PNG', onclick: savePng}, 'PNG'),
      ),
    ),
  );
  figure.dataset.name = name;
  figure.setAttribute('aria-busy', 'true');
  view.runAsync().then(() => figure.removeAttribute('aria-busy'));
  return {figure, container, view};
}

/** @param {HTMLElement[]} figures */
export function figureRow(figures) {
  return element('div', {className: 'figures'}, ...figures);
}
