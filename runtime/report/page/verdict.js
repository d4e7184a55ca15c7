import {element} from './dom.js';

/** @param {Verdict} verdict */
export function verdictSection({grade, headline, evidence, warnings, steps}) {
  const list = (/** @type {string} */ heading, /** @type {HTMLElement[]} */ items) =>
    items.length === 0 ? [] : [element('h3', {}, heading), element('ul', {}, ...items)];
  return element(
    'section',
    {id: 'verdict', className: grade},
    element('h2', {}, headline),
    element('p', {}, evidence),
    ...list(
      'Warnings',
      warnings.map((warning) => element('li', {className: 'warning'}, warning)),
    ),
    ...list(
      'What to try',
      steps.map(({text, command}) => element('li', {}, text, command && element('pre', {}, command))),
    ),
  );
}
