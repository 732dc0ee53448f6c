import { describe, expect, it } from 'vitest';
import { rereadCommand } from '../../src-core/protocol/read-commands.ts';
import { layOutTime } from '../../src-core/charts/time-axis.ts';
import { drawnWindowCommands, samplesBetween, withEdgeAt } from '../../src-renderer/charts/window-commands.ts';
import { dynamicPressureCommand } from '../../src-renderer/data/dynamic-pressure.ts';

// Two maneuvers of 10 s at 10 Hz, the second an hour after the first.
const time = Float64Array.from({ length: 202 }, (_, sample) =>
  sample < 101 ? sample / 10 : 3600 + (sample - 101) / 10,
);
const axis = layOutTime(time, [
  { first: 0, last: 100 },
  { first: 101, last: 201 },
]);
const windows = [
  { first: 10, last: 30 },
  { first: 50, last: 70 },
];

describe('drawing a window', () => {
  it('stays in the maneuver where the drag began, in either direction', () => {
    expect(samplesBetween(axis, 8, 15)).toEqual({ first: 80, last: 100 });
    expect(samplesBetween(axis, axis.positions[120], 3)).toEqual({ first: 101, last: 120 });
    expect(samplesBetween(axis, 5, 5.01)).toBeNull();
  });

  it('adds a window in free space, timed from the start of its maneuver', () => {
    expect(drawnWindowCommands(axis, windows, { first: 104, last: 150 })).toEqual(['set window 3 man 2 time 0.3 4.9']);
  });

  it('replaces the windows that it overlaps', () => {
    expect(drawnWindowCommands(axis, windows, { first: 20, last: 60 })).toEqual([
      'set window 2 +delete',
      'set window 1 man 1 time 2 6',
    ]);
  });
});

describe('dragging an edge', () => {
  it.each([
    [0, 'last', 4, { first: 10, last: 40 }],
    [0, 'last', 9, { first: 10, last: 49 }],
    [0, 'last', 0, { first: 10, last: 11 }],
    [1, 'first', 0, { first: 31, last: 70 }],
    [1, 'last', 18, { first: 50, last: 100 }],
  ])('of window %i, its %s, to %f s stops at neighbours and ends', (index, edge, position, expected) => {
    expect(withEdgeAt(axis, windows, index, edge, position)).toEqual(expected);
  });
});

it('reading the first file again keeps those that were appended', () => {
  const files = [
    { file: 'a.csv', options: { to: '5' } },
    { file: 'b c.csv', options: { rate: '50' } },
  ];
  expect(rereadCommand({ file: 'a.csv', options: { to: ' ' } }, files)).toBe('read +again +fresh a.csv');
});

it('computes qbar from the airspeed and the altitude as they are mapped, and not without them', () => {
  const signals = [
    { name: 'v', unit: 'ft/s', hasKnownUnit: true },
    { name: 'alt', unit: 'ft', hasKnownUnit: false },
  ];
  const status = { mappings: [{ signal: 'v', expression: 'unit(tas, "kt")' }] };
  expect(dynamicPressureCommand({ signals }, status)).toBe('map qbar = qbar(unit(tas, "kt"), unit(alt, "ft"))');
  expect(dynamicPressureCommand({ signals: signals.slice(1) }, status)).toBe(null);
});
