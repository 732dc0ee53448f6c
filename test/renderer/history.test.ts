import { expect, it } from 'vitest';
import { differences } from '../../src-renderer/history/differences.ts';
import { layOutLanes } from '../../src-renderer/history/lanes.ts';

it('gives a branch a lane of its own until it meets its parent', () => {
  const newestFirst = [
    { id: 4, parent: 1 },
    { id: 3, parent: 2 },
    { id: 2, parent: 1 },
    { id: 1, parent: null },
  ];
  expect(layOutLanes(newestFirst)).toEqual([
    { lane: 0, children: [], passing: [], hasParent: true },
    { lane: 1, children: [], passing: [0], hasParent: true },
    { lane: 1, children: [1], passing: [0], hasParent: true },
    { lane: 0, children: [0, 1], passing: [], hasParent: false },
  ]);
});

it('compares what is free or has changed, in units of the larger bound', () => {
  const parameter = (name, value, active, bound = null) => ({ name, value, active, bound, each: null });
  const earlier = [
    parameter('a', 1, true, 0.5),
    parameter('b', 2, false),
    parameter('c', 3, false),
    parameter('old', 1, true),
  ];
  const present = [parameter('A', 2, true, 0.25), parameter('b', 2, false), parameter('c', 4, false)];
  expect(differences(earlier, present)).toEqual([
    { name: 'a', then: 1, now: 2, inBounds: 2 },
    { name: 'c', then: 3, now: 4, inBounds: null },
    { name: 'old', then: 1, now: undefined, inBounds: null },
  ]);
});
