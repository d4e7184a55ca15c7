// Every element is made here. Strings only ever become text nodes, so nothing in the data can become markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} text */
export function note(text) {
  return element('p', {className: 'note'}, text);
}

/**
 * @param {string} id
 * @param {string} heading
 * @param {Node[]} children
 */
export function section(id, heading, children) {
  return element('section', {id}, element('h2', {}, heading), ...children);
}

/**
 * @param {string[]} headings
 * @param {string[][]} rows
 */
export function plainTable(headings, rows) {
  const row = (/** @type {'th' | 'td'} */ tag, /** @type {string[]} */ cells) =>
    element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  return element(
    'div',
    {className: 'wide'},
    element(
      'table',
      {},
      element('thead', {}, row('th', headings)),
      element('tbody', {}, ...rows.map((cells) => row('td', cells))),
    ),
  );
}

/**
 * A part that folds. Its content is made when it is first open.
 * @param {string} heading
 * @param {string} remark
 * @param {boolean} open
 * @param {() => Node[]} content
 */
export function folding(heading, remark, open, content) {
  const summary = element('summary', {}, element('b', {}, heading), element('span', {className: 'note'}, remark));
  const details = element('details', {open}, summary);
  const fill = () => details.append(...content());
  if (open) fill();
  else details.addEventListener('toggle', fill, {once: true});
  return details;
}

/**
 * The content of one item at a time, with a menu if there are several.
 * @param {string} label
 * @param {string[]} names
 * @param {(index: number) => Node[]} content
 */
export function chooser(label, names, content) {
  const shown = element('div', {}, ...content(0));
  if (names.length === 1) return [shown];
  const menu = element('select', {});
  menu.onchange = () => shown.replaceChildren(...content(menu.selectedIndex));
  for (const name of names) menu.append(element('option', {}, name));
  return [element('div', {className: 'controls'}, element('label', {}, `${label} `, menu)), shown];
}
