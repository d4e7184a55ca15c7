// Draws of unit vectors: on a globe, in a close-up of it, and on a circle.

import {axis, by, colouring, ink, linear, mark, numerals} from './chart.js';
import {extent, report, rounded} from './data.js';
import {plot} from './figure.js';

const degree = Math.PI / 180;
const globeRadius = 140;
/** Room around the globe for the names of the axes. */
const globeCentre = globeRadius + 22;

/**
 * @param {number[]} a
 * @param {number[]} b
 */
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

/**
 * In degrees.
 * @param {number[]} vector
 */
function bearings([x, y, z]) {
  return {longitude: Math.atan2(y, x) / degree, latitude: Math.atan2(z, Math.hypot(x, y)) / degree};
}

/** @param {Directions} directions */
function vectorsOf({mean, draws}) {
  return Array.from({length: draws.length / mean.length}, (_, i) =>
    draws.slice(i * mean.length, (i + 1) * mean.length),
  );
}

/**
 * The columns of a frame are told apart by colour, and otherwise the chains are.
 * @param {Geometry} geometry
 */
function colouredDraws({directions, chains}) {
  const isFrame = directions.length > 1;
  const draws = directions.flatMap((one, column) =>
    vectorsOf(one).map((vector, i) => ({vector, chain: chains[i], group: isFrame ? column : chains[i]})),
  );
  return {
    draws: interleaved(draws),
    ...(isFrame
      ? colouring(
          'Column',
          directions.map((_, i) => String(i + 1)),
        )
      : colouring('Chain', report.chains)),
  };
}

/**
 * So that the last chain does not cover the others.
 * @template Item
 * @param {Item[]} items
 */
function interleaved(items) {
  return items
    .map((item, i) => ({item, key: (i * Math.SQRT2) % 1}))
    .sort((a, b) => a.key - b.key)
    .map(({item}) => item);
}

/**
 * @param {HTMLElement} container
 * @param {vega.View} view
 * @param {{longitude: number, latitude: number}} facing
 */
function makeTurnable(container, view, facing) {
  const turn = (/** @type {number} */ right, /** @type {number} */ down) => {
    facing.longitude -= right;
    facing.latitude = Math.max(-90, Math.min(90, facing.latitude + down));
    view.signal('longitude', facing.longitude).signal('latitude', facing.latitude).runAsync();
  };
  container.classList.add('turnable');
  container.tabIndex = 0;
  container.onpointerdown = (start) => {
    let last = start;
    container.setPointerCapture(start.pointerId);
    container.onpointermove = (event) => {
      turn(
        (event.clientX - last.clientX) / globeRadius / degree,
        (event.clientY - last.clientY) / globeRadius / degree,
      );
      last = event;
    };
  };
  container.addEventListener('lostpointercapture', () => {
    container.onpointermove = null;
  });
  const steps = new Map([
    ['ArrowLeft', [-10, 0]],
    ['ArrowRight', [10, 0]],
    ['ArrowUp', [0, -10]],
    ['ArrowDown', [0, 10]],
  ]);
  container.onkeydown = (event) => {
    const step = steps.get(event.key);
    if (!step) return;
    event.preventDefault();
    turn(step[0], step[1]);
  };
}

/**
 * @param {Geometry} geometry
 * @param {string} subject
 */
export function globePlot(geometry, subject) {
  const {draws, scales, legends} = colouredDraws(geometry);
  const means = geometry.directions.map(({mean}) => mean);
  const middle = bearings([0, 1, 2].map((i) => means.reduce((sum, mean) => sum + mean[i], 0)));
  // Seen a little from the side, a sphere looks less like a disc.
  const aside = means.length > 1 ? 5 : 18;
  const facing = {
    longitude: middle.longitude + aside,
    latitude: middle.latitude + (middle.latitude > 30 ? -aside : aside),
  };
  const projected = (/** @type {string} */ name, /** @type {Spec[]} */ values) => ({
    name,
    values,
    transform: [
      {type: 'geopoint', projection: 'globe', fields: ['longitude', 'latitude']},
      {
        type: 'formula',
        as: 'isNear',
        expr:
          'sin(latitude * PI / 180) * sin(datum.latitude * PI / 180) + ' +
          'cos(latitude * PI / 180) * cos(datum.latitude * PI / 180) * ' +
          'cos((datum.longitude - longitude) * PI / 180) >= 0',
      },
    ],
  });
  const shape = (/** @type {string} */ data, /** @type {Record<string, string | number>} */ style) => ({
    ...mark('shape', data, style),
    transform: [{type: 'geoshape', projection: 'globe'}],
  });
  const position = {x: {field: 'x'}, y: {field: 'y'}};
  const outwards = (/** @type {string} */ field) => ({field, mult: 1.09, offset: -0.09 * globeCentre});
  const axisOpacity = {signal: 'datum.isNear ? 0.9 : 0.35'};
  const {figure, container, view} = plot(
    `${geometry.name} sphere`,
    `Draws of ${subject}, pale on the far side; a cross marks the mean. Drag, or use the arrow keys, to turn the sphere.`,
    {
      width: 2 * globeCentre,
      height: 2 * globeCentre,
      signals: Object.entries(facing).map(([name, value]) => ({name, value})),
      projections: [
        {
          name: 'globe',
          type: 'orthographic',
          scale: globeRadius,
          translate: [globeCentre, globeCentre],
          rotate: {signal: '[-longitude, -latitude, 0]'},
          precision: 0.1,
        },
      ],
      data: [
        {name: 'outline', values: [{type: 'Sphere'}]},
        {
          name: 'graticule',
          transform: [
            {
              type: 'graticule',
              stepMinor: [30, 30],
              extentMinor: [
                [-180, -89.9],
                [180, 89.9],
              ],
            },
          ],
        },
        projected(
          'draws',
          draws.map(({vector, group}) => ({...bearings(vector), group})),
        ),
        projected('means', means.map(bearings)),
        projected(
          'axes',
          ['x', 'y', 'z'].map((name, i) => ({name, ...bearings([0, 1, 2].map((j) => Number(i === j)))})),
        ),
      ],
      scales,
      legends,
      marks: [
        shape('outline', {fill: '#f7f9fb', stroke: ink, strokeWidth: 0.9}),
        shape('graticule', {stroke: '#b9c2cb', strokeWidth: 0.6}),
        mark('rule', 'axes', {
          ...position,
          x2: globeCentre,
          y2: globeCentre,
          stroke: ink,
          strokeWidth: 0.7,
          strokeDash: {value: [2, 3]},
          opacity: axisOpacity,
        }),
        mark('symbol', 'axes', {...position, size: 12, fill: ink, opacity: axisOpacity}),
        mark('symbol', 'draws', {
          ...position,
          size: 9,
          fill: by('colour', 'group'),
          opacity: {signal: 'datum.isNear ? 0.6 : 0.1'},
        }),
        mark('symbol', 'means', {...position, ...cross, opacity: {signal: 'datum.isNear ? 1 : 0.25'}}),
        mark('text', 'axes', {
          x: outwards('x'),
          y: outwards('y'),
          text: {field: 'name'},
          fontSize: 13,
          fontStyle: 'italic',
          align: 'center',
          baseline: 'middle',
          opacity: axisOpacity,
        }),
      ],
    },
    'canvas',
  );
  makeTurnable(container, view, facing);
  return figure;
}

const cross = {shape: 'M-1,0H1M0,-1V1', size: 70, stroke: ink, strokeWidth: 1.2};

/**
 * The azimuthal equidistant projection about the mean, in which distances from that are true.
 * @param {Geometry} geometry
 * @param {number} column
 */
export function closeUpPlot(geometry, column) {
  const directions = geometry.directions[column];
  const {mean, radii} = directions;
  const {longitude, latitude} = bearings(mean);
  const [turn, tilt] = [longitude * degree, latitude * degree];
  const east = [-Math.sin(turn), Math.cos(turn), 0];
  const north = [-Math.sin(tilt) * Math.cos(turn), -Math.sin(tilt) * Math.sin(turn), Math.cos(tilt)];
  const values = vectorsOf(directions).map((vector, i) => {
    const [x, y] = [dot(vector, east), dot(vector, north)];
    const sine = Math.hypot(x, y);
    const stretch = sine > 0 ? Math.atan2(sine, dot(vector, mean)) / sine / degree : 0;
    return {x: x * stretch, y: y * stretch, chain: geometry.chains[i]};
  });
  const reach = 1.05 * Math.max(radii[1], extent(values.flatMap(({x, y}) => [Math.abs(x), Math.abs(y)]))[1]) || 1;
  const isColumn = geometry.directions.length > 1;
  const side = geometry.directions.length > 2 ? 165 : 250;
  const subject = isColumn ? `column ${column + 1}` : 'the same';
  const range = [-reach, reach];
  const {scales, legends} = colouring('Chain', report.chains);
  const centre = {x: side / 2, y: side / 2};
  return plot(
    `${geometry.name} close-up ${column + 1}`,
    `Close-up of ${subject}, about latitude ${latitude.toFixed(1)}° and longitude ${longitude.toFixed(1)}°. ` +
      `The circles, of ${rounded(radii[0])}° and ${rounded(radii[1])}°, hold 50% and 95% of the draws.`,
    {
      width: side,
      height: side,
      data: [
        {name: 'draws', values: interleaved(values)},
        {name: 'circles', values: radii.map((radius) => ({size: ((side * radius) / reach) ** 2}))},
      ],
      scales: [linear('x', range), linear('y', range), ...scales],
      axes: [
        axis('x', 'Degrees east of the mean', numerals(range)),
        axis('y', 'Degrees north of the mean', numerals(range)),
      ],
      legends,
      ...(isColumn ? {title: `Column ${column + 1}`} : {}),
      marks: [
        mark('symbol', 'draws', {
          x: by('x', 'x'),
          y: by('y', 'y'),
          size: side / 25,
          fill: by('colour', 'chain'),
          opacity: 0.65,
        }),
        mark('symbol', 'circles', {...centre, size: {field: 'size'}, fill: 'none', stroke: ink, strokeWidth: 0.9}),
        mark('symbol', '', {...centre, ...cross}),
      ],
    },
  ).figure;
}

/**
 * @param {Geometry} geometry
 * @param {string} subject
 */
export function circlePlot(geometry, subject) {
  const {draws, scales, legends} = colouredDraws(geometry);
  const side = 250;
  const reach = 1.3;
  const values = draws.map(({vector, group}, i) => {
    const radius = 0.9 + 0.2 * ((i * Math.LN2) % 1);
    return {x: radius * vector[0], y: radius * vector[1], group};
  });
  const position = {x: by('x', 'x'), y: by('y', 'y')};
  const ticks = {values: [-1, 0, 1], format: 'd'};
  return plot(
    `${geometry.name} circle`,
    `Draws of ${subject}, spread a little off the circle. A line points to the mean.`,
    {
      width: side,
      height: side,
      data: [
        {name: 'draws', values},
        {name: 'means', values: geometry.directions.map(({mean: [x, y]}) => ({x, y}))},
      ],
      scales: [linear('x', [-reach, reach]), linear('y', [-reach, reach]), ...scales],
      axes: [axis('x', 'First coordinate', ticks), axis('y', 'Second coordinate', ticks)],
      legends,
      marks: [
        mark('symbol', '', {
          x: side / 2,
          y: side / 2,
          size: (side / reach) ** 2,
          fill: 'none',
          stroke: '#999',
          strokeWidth: 0.9,
        }),
        mark('symbol', 'draws', {...position, size: 9, fill: by('colour', 'group'), opacity: 0.6}),
        mark('rule', 'means', {...position, x2: side / 2, y2: side / 2, stroke: ink, strokeWidth: 1.2}),
      ],
    },
  ).figure;
}
