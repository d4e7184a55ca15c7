// What the record of the run says: the model, the time and the command.

import {axis, bands, blue, by, linear, mark} from './chart.js';
import {counted, grouped, report, rounded} from './data.js';
import {element, folding, note, plainTable, section} from './dom.js';
import {figureRow, plot} from './figure.js';

const mostBlocks = 15;

/** @param {Block[]} blocks */
function blockPlot(blocks) {
  const isTimed = blocks[0].seconds !== undefined;
  const barOf = (/** @type {string} */ name, /** @type {Block[]} */ members) => {
    const sum = (/** @type {'seconds' | 'evaluations' | 'moves'} */ key) =>
      members.reduce((total, block) => total + (block[key] || 0), 0);
    return {name, members, cost: sum(isTimed ? 'seconds' : 'evaluations'), perMove: sum('evaluations') / sum('moves')};
  };
  // Blocks that differ only in their indices, such as the labels of a mixture, share a bar.
  const bars = [...grouped(blocks, ({name}) => name.replace(/\[[^\]]*\]/g, '').replace(/^(\w+) to \1$/, '$1'))]
    .map(([name, members]) =>
      barOf(members.length > 1 ? `${name}: ${counted(members.length, 'block')}` : members[0].name, members),
    )
    .sort((a, b) => b.cost - a.cost);
  const others = bars.splice(mostBlocks).flatMap(({members}) => members);
  if (others.length > 0) bars.push(barOf(counted(others.length, 'other block'), others));
  const whole = barOf('', blocks).cost || 1;
  const values = bars.map(({name, cost, perMove}) => ({
    name,
    cost,
    label: `${((100 * cost) / whole).toFixed(0)}%${Number.isFinite(perMove) ? ` (${rounded(perMove, 2)})` : ''}`,
  }));
  return plot(
    'blocks',
    `${isTimed ? 'Time' : 'Evaluations'} by block, summed over the chains. In brackets, the evaluations that a move takes.`,
    {
      width: 280,
      height: 22 * values.length,
      data: [{name: 'bars', values}],
      scales: [
        linear('x', [0, Math.max(...values.map(({cost}) => cost)) || 1]),
        bands(
          'y',
          values.map(({name}) => name),
          {padding: 0.25},
        ),
      ],
      axes: [
        axis('x', isTimed ? 'Seconds' : 'Evaluations'),
        axis('y', '', {tickCount: values.length, ticks: false, labelPadding: 6, labelLimit: 220, labelOverlap: false}),
      ],
      marks: [
        mark('rect', 'bars', {
          x: 0,
          x2: by('x', 'cost'),
          y: by('y', 'name'),
          height: {scale: 'y', band: 1},
          fill: blue,
          tooltip: {field: 'name'},
        }),
        mark('text', 'bars', {
          x: {...by('x', 'cost'), offset: 5},
          y: {...by('y', 'name'), band: 0.5},
          baseline: 'middle',
          text: {field: 'label'},
        }),
      ],
    },
  ).figure;
}

function timeSection() {
  const chains = report.parts.filter((part) => part.generatedFrom === undefined).flatMap((part) => part.chains);
  if (chains.length === 0) return [];
  const table = plainTable(
    ['Chain', 'Warm-up sweeps', 'Sweeps per draw', 'Warm-up (s)', 'Sampling (s)'],
    chains.map((chain) => [
      String(chain.id),
      chain.warmupSweeps.toLocaleString('en'),
      chain.sweepsPerDraw.toLocaleString('en'),
      chain.warmupSeconds.toFixed(3),
      chain.samplingSeconds.toFixed(3),
    ]),
  );
  return [
    section('time', 'Time', [figureRow([...(report.blocks.length > 0 ? [blockPlot(report.blocks)] : []), table])]),
  ];
}

/** @param {Coding} coding */
function codesPart({variables: names, first, count, labels}) {
  const remark =
    counted(count, 'label') +
    (labels.length < count ? `, of which codes.csv has all and this page ${labels.length}` : '');
  return folding(`Codes of ${names.join(', ')}`, remark, false, () => [
    plainTable(
      ['Label', 'Code'],
      labels.map((label, i) => [label, String(first + i)]),
    ),
  ]);
}

function modelSection() {
  const sources = report.parts.flatMap((part) => part.sources);
  if (sources.length + report.codings.length === 0) return [];
  return [
    section('model', 'Model', [
      ...sources.map(({file, text}, i) => folding(file, '', i === 0, () => [element('pre', {}, text)])),
      ...report.codings.map(codesPart),
    ]),
  ];
}

function commandSection() {
  const commands = report.parts.map((part) => part.command).filter(Boolean);
  if (commands.length === 0) return [];
  const {version, model, data} = report.parts[0];
  return [
    section('command', 'Command', [
      element(
        'p',
        {},
        `${commands.length > 1 ? 'These make' : 'This makes'} the same draws again, from the folder in which the run began:`,
      ),
      element('pre', {}, commands.join('\n')),
      note(
        `That needs gssc ${version}, the same kind of processor and compiler, and the same files: ${[model, ...data].join(', ')}. ` +
          'Their digests are in run.json.',
      ),
    ]),
  ];
}

export function runSections() {
  return [...timeSection(), ...modelSection(), ...commandSection()];
}
