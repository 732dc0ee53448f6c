import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decimate, planDrawing } from '../../../src-core/charts/decimate.ts';
import { escapeMarkup } from '../../../src-core/charts/markup.ts';
import { paddedRange, roundTicks, tickLabels } from '../../../src-core/charts/scale.ts';
import { stripChartSvg } from '../../../src-core/charts/strip-chart-svg.ts';
import { layOutTime, nearestSample, outsideWindows, timeTicks } from '../../../src-core/charts/time-axis.ts';
import { windowsOnly } from '../../../src-core/charts/windows-only.ts';

const evenTime = (count) => Float64Array.from({ length: count }, (_, sample) => sample / 100);
const whole = (time) => [{ first: 0, last: time.length - 1 }];
const backwards = Float64Array.of(500, 501, 502, 10, 11, 12);
const twoManeuvers = [
  { first: 0, last: 2 },
  { first: 3, last: 5 },
];

describe('the time axis', () => {
  const axis = layOutTime(backwards, twoManeuvers);

  it('ascends though the clock goes back', () => {
    expect([...axis.positions]).toEqual([0, 1, 2, 2.08, 3.08, 4.08]);
    expect([-5, 1.4, 2.07, 99].map((position) => nearestSample(axis, position))).toEqual([0, 1, 3, 5]);
  });

  it('counts ticks from the start of each maneuver', () => {
    expect(timeTicks(axis, axis, 5).map(({ label }) => label)).toEqual(['0', '1', '0', '1', '2']);
  });

  it('finds what the windows leave out', () => {
    expect(outsideWindows(axis, [{ first: 1, last: 2 }])).toEqual([
      { min: 0, max: 1 },
      { min: 2, max: 4.08 },
    ]);
  });
});

describe('decimation', () => {
  it('keeps a one-sample spike among a million at every zoom', () => {
    const time = evenTime(1_000_000);
    const axis = layOutTime(time, whole(time));
    const zoom = fc.double({ min: -2, max: 4, noNaN: true });
    const property = fc.property(fc.nat(time.length - 1), zoom, fc.constantFrom(-7, 7), (sample, power, height) => {
      const values = new Float64Array(time.length);
      values[sample] = height;
      const visible = { min: time[sample] - 10 ** power / 3, max: time[sample] + 10 ** power };
      const points = decimate(values, planDrawing(axis, visible, 800));
      expect(points).toContain(height);
      expect(points.length).toBeLessThan(1610);
    });
    fc.assert(property, { numRuns: 40, seed: 1 });
  });

  it('breaks the line between maneuvers and where a value is missing', () => {
    const axis = layOutTime(backwards, twoManeuvers);
    const points = decimate(Float64Array.of(1, NaN, 3, 4, Infinity, 6), planDrawing(axis, axis, 800));
    expect([...points]).toEqual([1, NaN, 3, NaN, 4, NaN, 6]);
  });
});

describe('scales', () => {
  it('gives a constant or empty signal a range', () => {
    expect(paddedRange([[5, 5, NaN]])).toEqual({ min: 4.5, max: 5.5 });
    expect(paddedRange([[NaN]])).toEqual({ min: -1, max: 1 });
  });

  it('has two ticks, and no more, where there is room for two', () => {
    expect(tickLabels(roundTicks({ min: -12, max: 12 }, 1))).toEqual(['-10', '10']);
    expect(tickLabels([0.5, 1.5])).toEqual(['0.5', '1.5']);
  });

  it('labels round ticks alike', () => {
    expect(tickLabels(roundTicks({ min: -0.13, max: 0.32 }, 5))).toEqual(['-0.1', '0.0', '0.1', '0.2', '0.3']);
    expect(tickLabels(roundTicks({ min: 0, max: 4e-9 }, 2))).toEqual(['0', '2e-9', '4e-9']);
  });
});

describe('the printable figure', () => {
  const figure = (time, values, text = 'q') => ({
    title: text,
    time,
    maneuvers: whole(time),
    windows: whole(time),
    strips: [{ label: text, unit: text, series: [{ label: `${text}!`, role: 'measured', values }] }],
  });

  it('keeps users’ text as text', () => {
    expect(stripChartSvg(figure(evenTime(3), evenTime(3), '<img src=x>'))).not.toContain('<img');
    expect(escapeMarkup('<a b="c">&\'\u0007\n')).toBe('&lt;a b=&quot;c&quot;&gt;&amp;&#39;?\n');
  });

  it('stays small for a long record', () => {
    const time = evenTime(500_000);
    expect(stripChartSvg(figure(time, time.map(Math.sin))).length).toBeLessThan(40_000);
  });

  it.each([[[1]], [[NaN, NaN]], [[1, NaN, Infinity, 1e308, -1e308]]])('draws only numbers for %j', (values) => {
    expect(stripChartSvg(figure(evenTime(values.length), Float64Array.from(values)))).not.toMatch(/NaN|Infinity/);
  });
});

it('labels a maneuver, and a window cut from it, with its name', () => {
  const maneuvers = twoManeuvers.map((each, i) => ({ ...each, name: `el_${i + 4}` }));
  const figure = {
    title: '',
    time: backwards,
    maneuvers,
    windows: [
      { first: 4, last: 5 },
      { first: 0, last: 1 },
    ],
    strips: [],
  };
  expect(stripChartSvg(figure)).toContain('maneuver 2 (el_5)');
  expect(stripChartSvg(windowsOnly(figure))).toContain('window 1 (el_5)');
});
