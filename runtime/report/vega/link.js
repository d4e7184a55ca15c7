/* exported linkVega */

/** @typedef {Record<string, unknown>} Exports */

/** @type {Record<string, Exports>} */
const vegaModules = {};
Object.assign(window, {vega: {}});

/**
 * Runs one of Vega's modules, which announces itself through AMD's `define`, and adds what the page uses to `vega`.
 * A module that is absent is empty: the only such one has map projections that no report uses.
 * @param {string} name
 * @param {(define: unknown) => void} run
 */
function linkVega(name, run) {
  /** @type {Exports} */
  const exports = {};
  /** @type {(needs: string[], factory: (...modules: Exports[]) => void) => void} */
  const define = (needs, factory) =>
    factory(...needs.map((need) => (need === 'exports' ? exports : vegaModules[need] || {})));
  run(Object.assign(define, {amd: true}));
  vegaModules[name === 'vega-selection' ? 'vega-selections' : name] = exports;
  if (/^vega-(transforms|view-transforms|encode|geo)$/.test(name)) {
    Object.assign(/** @type {Exports} */ (vegaModules['vega-dataflow'].transforms), exports);
  }
  if (/^vega-(parser|view|interpreter)$/.test(name)) Object.assign(vega, exports);
}
