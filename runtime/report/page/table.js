// The summary. Only one page of its rows is in the document at a time, which keeps it quick however many there are.

import {counted, statistic} from './data.js';
import {element} from './dom.js';

const rowsPerPage = 12;
const headings = ['Quantity', 'Mean', 'MCSE', 'SD', '5%', 'Median', '95%', 'Bulk ESS', 'Tail ESS', 'R-hat', 'Warning'];
const troubles = {'not finite': 'not finite', scarce: 'low ESS', disagrees: 'high R-hat'};

/**
 * From 0 for none.
 * @param {Quantity} quantity
 */
export function gravity({trouble}) {
  return Object.keys(troubles).indexOf(trouble || '') + 1;
}

/**
 * Rows without a value come last either way.
 * @param {Quantity[]} quantities
 * @param {number} column
 * @param {number} sign
 */
function sorted(quantities, column, sign) {
  if (column === 0) {
    const {compare} = new Intl.Collator('en', {numeric: true});
    return [...quantities].sort((a, b) => sign * compare(a.name, b.name));
  }
  const keyOf = (/** @type {Quantity} */ quantity) =>
    column === headings.length - 1 ? -gravity(quantity) : statistic(quantity, column - 1);
  return quantities
    .map((quantity) => ({quantity, key: keyOf(quantity)}))
    .sort((a, b) => Number(Number.isNaN(a.key)) - Number(Number.isNaN(b.key)) || sign * (a.key - b.key) || 0)
    .map(({quantity}) => quantity);
}

/**
 * @param {Quantity[]} quantities
 * @param {Quantity} first The one that is chosen at the start.
 * @param {(quantity: Quantity) => void} show
 */
export function summaryTable(quantities, first, show) {
  let ordered = quantities;
  let matches = quantities;
  let page = Math.floor(quantities.indexOf(first) / rowsPerPage);
  let chosen = first;

  const body = element('tbody', {});
  const status = element('span', {className: 'note'});
  status.setAttribute('role', 'status');
  const search = element('input', {
    type: 'search',
    placeholder: 'Search names',
    ariaLabel: 'Search names',
    oninput: filter,
  });
  const previous = element('button', {onclick: () => turnTo(page - 1)}, 'Previous');
  const next = element('button', {onclick: () => turnTo(page + 1)}, 'Next');
  const headers = headings.map((heading, column) =>
    element('th', {scope: 'col'}, element('button', {onclick: () => sortBy(column)}, heading)),
  );

  /** @param {Quantity} quantity */
  function rowOf(quantity) {
    const row = element(
      'tr',
      {onclick: () => choose(quantity)},
      element('td', {}, element('button', {}, quantity.name), quantity.aligned ? ' *' : ''),
      ...quantity.cells.map((text) => element('td', {}, text)),
      element('td', {className: 'trouble'}, quantity.trouble ? troubles[quantity.trouble] : ''),
    );
    row.setAttribute('aria-current', String(quantity === chosen));
    return row;
  }

  /** @param {number} wanted */
  function turnTo(wanted) {
    page = wanted;
    const start = page * rowsPerPage;
    const shown = matches.slice(start, start + rowsPerPage);
    body.replaceChildren(...shown.map(rowOf));
    const [from, to] = [start + 1, start + shown.length].map((place) => place.toLocaleString('en'));
    status.textContent =
      shown.length === 0 ? 'No name matches' : `${from}–${to} of ${counted(matches.length, 'quantity', 'quantities')}`;
    previous.disabled = page === 0;
    next.disabled = start + rowsPerPage >= matches.length;
  }

  /** @param {Quantity} quantity */
  function choose(quantity) {
    chosen = quantity;
    const place = matches.indexOf(quantity);
    turnTo(Math.floor(place / rowsPerPage));
    body.querySelectorAll('button')[place % rowsPerPage].focus({preventScroll: true});
    show(quantity);
  }

  function filter() {
    const text = search.value.trim().toLowerCase();
    matches = ordered.filter(({name}) => name.toLowerCase().includes(text));
    turnTo(0);
  }

  /**
   * Up, then down, then as the model has them.
   * @param {number} column
   */
  function sortBy(column) {
    const before = headers[column].ariaSort;
    const order = before === 'ascending' ? 'descending' : before === 'descending' ? null : 'ascending';
    for (const header of headers) header.removeAttribute('aria-sort');
    if (order) headers[column].setAttribute('aria-sort', order);
    ordered = order ? sorted(quantities, column, order === 'ascending' ? 1 : -1) : quantities;
    filter();
  }

  body.onkeydown = (event) => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const place = page * rowsPerPage + [...body.rows].findIndex((row) => row.contains(document.activeElement));
    const neighbour = matches[place + (event.key === 'ArrowUp' ? -1 : 1)];
    if (neighbour) choose(neighbour);
  };

  turnTo(page);
  show(first);
  return [
    element('div', {className: 'controls'}, search, status, previous, next),
    element(
      'div',
      {className: 'wide'},
      element(
        'table',
        {className: quantities.some(gravity) ? 'troubled' : ''},
        element('thead', {}, element('tr', {}, ...headers)),
        body,
      ),
    ),
  ];
}
