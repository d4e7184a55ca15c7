import {arraysSection} from './arrays.js';
import {counted, report} from './data.js';
import {element} from './dom.js';
import {manifoldsSection} from './manifolds.js';
import {summarySection} from './quantity.js';
import {runSections} from './run.js';
import {verdictSection} from './verdict.js';

const seeds = [...new Set(report.parts.map((part) => part.seed).filter(Boolean))];
const facts =
  `${counted(report.chains.length, 'chain')} of ${counted(report.drawsPerChain, 'draw')}` +
  (seeds.length === 1 ? `, seed ${seeds[0]}` : '');
const sections = [summarySection(), ...manifoldsSection(), ...arraysSection(), ...runSections()];
const links = sections.map(({id}) => element('a', {href: `#${id}`}, id[0].toUpperCase() + id.slice(1)));

document.title = `${report.title}: gssc report`;
document.body.append(
  element(
    'header',
    {},
    element('h1', {}, report.title),
    element('span', {className: 'note'}, facts),
    element('nav', {}, ...links),
  ),
  element('main', {}, verdictSection(report.verdict), ...sections),
);
