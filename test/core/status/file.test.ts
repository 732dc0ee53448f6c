import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { numberField, readFields } from '../../../src-core/status/file/fields.ts';
import { open, openExample, openModel } from '../../support/case.ts';
import { projectPath } from '../../support/scratch.ts';
import { columnsOf, csvOf, times } from '../../support/tables.ts';

const VERSION = 'version pest-current    2.1     31-Mar-86 15:33:30';

async function restoring(...records) {
  const flight = await openExample('longitudinal', { given: [VERSION, ...records].join('\n') });
  return Object.assign(flight, { printed: await flight.run('restore given') });
}

describe('a number field', () => {
  // As gfortran prints them with G16.10, less the optional zero before the point.
  it.each([
    [0.00779839977, ' .7798399770E-02'],
    [-0.368010699, '-.3680106990    '],
    [8.165277248, ' 8.165277248    '],
    [100000, ' 100000.0000    '],
    [0.099999999999, ' .1000000000    '],
    [9999999999.6, ' .1000000000E+11'],
    [1234567890, ' 1234567890.    '],
    [-1.5e-120, '-.1500000000-119'],
    [0, ' .0000000000    '],
  ])('holds %d as G16.10', (value, field) => expect(numberField(value)).toBe(field));

  it('is always 16 columns, and reads back to ten digits beside another', () => {
    const numbers = fc.double({ noNaN: true, min: -1e300, max: 1e300 });
    const check = (a, b) => {
      expect(numberField(a)).toHaveLength(16);
      const line = `param   ${'x'.padEnd(16)}${numberField(a)}${numberField(b)} T`;
      expect(readFields(line, ['name', 'number', 'number', 'logical'])).toEqual([
        'x',
        Number(a.toPrecision(10)),
        Number(b.toPrecision(10)),
        true,
      ]);
    };
    fc.assert(fc.property(numbers, numbers, check), { seed: 5, numRuns: 500 });
  });
});

describe('reading', () => {
  it('takes the records of appendix A', async () => {
    const flight = await restoring(
      'title   F18 FLIGHT 11 LONG MAN 3',
      'param   cNormde          .7798399770E-02 .8341009928E-02 T .0001045977',
      'param   clp             -.3680106990    -.3680106990     F .0000000000',
      'const   ixz              1870.199950',
      'flag    use_avg_alpha    T',
      'state   p                t 100000.0000',
      'output  ay                               F 25.00000000',
      'option  integ           euler',
      'option  min             davidon-fletcher',
      'option  gradMeth        single-sided',
      'option  gradDelt         .1000000000E-05',
      'option  bound            .1000000000E-02',
      'option  msgLevel           20',
    );
    expect(flight.status.title).toBe('F18 FLIGHT 11 LONG MAN 3');
    expect(flight.param('cNormde')).toMatchObject({
      predicted: 0.00779839977,
      value: 0.008341009928,
      active: true,
      bound: 0.0001045977,
    });
    expect([flight.param('clp').value, flight.constant('ixz').value, flight.flag('use_avg_alpha').active]).toEqual([
      -0.368010699,
      1870.19995,
      true,
    ]);
    expect([flight.state('p'), flight.response('ay')]).toMatchObject([
      { name: 'p', active: true, limit: 1e5 },
      { name: 'ay', active: false, weight: 25 },
    ]);
    expect(flight.status.options).toMatchObject({
      integMeth: 'euler',
      minMeth: 'davidon-fletcher-powell',
      gradMeth: 'single-sided',
      gradDelta: 1e-6,
      bound: 1e-3,
      msgLevel: 20,
    });
  });

  it('takes records as people type them: any case, blanks, stopping early, and the last one winning', async () => {
    const flight = await restoring('PARAM CMA -1 -2 f', 'param cmq -3', 'const mass 1', 'const\tmass\t2.5D2');
    expect(flight.param('cma')).toMatchObject({ predicted: -1, value: -2, active: false });
    expect(flight.param('cmq')).toMatchObject({ predicted: -3, value: -8.499250165, active: true });
    expect(flight.constant('mass').value).toBe(250);
  });

  it("takes Fortran's exponents of three digits, and its times padded with blanks", async () => {
    const flight = await restoring(
      'param   cma             0.1000000000-1000.2000000000-100 t',
      'window    10.42.19. 58  10.42.25.  8',
    );
    expect(flight.param('cma')).toMatchObject({ predicted: 1e-101, value: 2e-101 });
    expect(flight.status.windows).toEqual([{ maneuver: 1, start: 0.55, end: 6.5 }]);
  });

  it('warns of an older version and of an unknown name', async () => {
    const flight = await openExample('longitudinal', {
      old: 'version pest-current    1.6\nconst mas 3\nconst area 7\n',
    });
    expect(await flight.run('restore old')).toMatch(/read as 2\.1[^]*old:2: .*mas.*mass/);
    expect(flight.constant('area').value).toBe(7);
  });

  it.each([
    ['title x', /not a status file/],
    [`${VERSION}\nconst mass 1\nparam cma 1 two`, /^given:3: expected a number, but found "two"/],
    [`${VERSION}\nconst mass 1\nformat workstation 4`, /newer pEst Workstation/],
    [`${VERSION}\n${'#'.repeat(2 ** 20)}`, /1 MiB/],
  ])('changes nothing when it fails (%#)', async (given, message) => {
    const flight = await openExample('longitudinal', { given });
    const before = flight.status;
    expect(await flight.errorOf('restore given')).toMatch(message);
    expect(flight.status).toBe(before);
  });

  const isNewIn3 = (line) => /^\w+ +(cmad|\w+(Tau|Servo|Vane)) /.test(line);

  it('opens format 1 whole', async () => {
    const current = readFileSync(projectPath('test/fixtures/status/format-1'), 'utf8');
    const flight = await openExample('lateral', { current });
    expect(flight.status).toMatchObject({
      title: 'Format 1, simulated',
      mappings: [{ signal: 'd3', expression: '(da - "dr")/2' }],
      windows: [
        { maneuver: 1, start: 0.5, end: 7.98 },
        { maneuver: 2, start: 0.5, end: 9 },
      ],
      options: { weights: 'auto', gap: 2, minMeth: 'levenberg-marquardt' },
    });
    expect([flight.param('clp').min, flight.param('clp').max, flight.param('cnp').prior]).toEqual([-1, 0, 0.02]);
    expect(flight.param('p0').each).toEqual([
      { value: 0.1522714171, bound: 0.03409618529 },
      { value: 0.2355400099, bound: 0.02833585647 },
    ]);
    expect(flight.constant('mass').byManeuver).toEqual([{ maneuver: 2, value: 290 }]);
    await flight.run('save');
    const isNew = (line) => isNewIn3(line) || /^\w+ +(cav|cmv|qbar_follows_v|use_thrust|thrust|psi|v[ned]) /.test(line);
    expect(
      flight
        .read('current')
        .split('\n')
        .slice(1)
        .filter((line) => !isNew(line)),
    ).toEqual(current.replace('workstation 1', 'workstation 3').split('\n').slice(1));
  });

  it('opens format 2 whole', async () => {
    const current = readFileSync(projectPath('test/fixtures/status/format-2'), 'utf8');
    const flight = await openExample('rough-air', { current });
    expect(flight.status.options).toMatchObject({
      estimator: 'filter-error',
      hold: 'de',
      loss: 'robust',
      band: '0.5,12',
      reference: 'de',
    });
    expect([flight.state('q').noise, flight.state('alpha').noise > 0, flight.response('an').noise > 0]).toEqual([
      0.1,
      true,
      true,
    ]);
    await flight.run('save');
    expect(
      flight
        .read('current')
        .split('\n')
        .slice(1)
        .filter((line) => !isNewIn3(line)),
    ).toEqual(current.replace('workstation 2', 'workstation 3').split('\n').slice(1));
  });

  it('opens format 3 whole', async () => {
    const current = readFileSync(projectPath('test/fixtures/status/format-3'), 'utf8');
    const { fits, account, calibration, converged, warnings } = (await openExample('sortie', { current })).result();
    expect(Object.entries(fits).map(([name, { verdict }]) => [name, verdict])).toEqual([
      ['longitudinal', 'sound'],
      ['lateral', 'sound'],
    ]);
    expect(fits.longitudinal.parameters.cma).toMatchObject({ active: true, correctedBound: expect.any(Number) });
    expect([account[0], Object.keys(calibration), converged]).toEqual([
      expect.stringMatching(/^Sensors/),
      expect.arrayContaining(['alpha']),
      true,
    ]);
    expect(warnings.join()).not.toMatch(/damaged|have changed/);
  });
});

describe('the consistency check', () => {
  const data = columnsOf(readFileSync(projectPath('resources/examples/longitudinal/measured.csv'), 'utf8'));
  const moved = (name, by) => csvOf({ ...data, [name]: data[name].map((value) => value + by) });

  it.each([
    ['the same data', moved('time', 0), true],
    ['times 0.4 ms apart', moved('time', 0.0004), true],
    ['times 3 ms apart', moved('time', 0.003), false],
    ['another average', moved('de', 0.001), false],
  ])('with %s', async (_, other, isConsistent) => {
    const flight = await openExample('longitudinal', { other });
    await flight.run(
      'set window time 1 5',
      'const avg_v 123',
      'param cmq -1',
      'save first',
      'param cmq -2',
      'read other',
    );
    expect([flight.status.windows[0].start, flight.constant('avg_v').value === 123]).toEqual([0, false]);
    expect(/inconsistent/.test(await flight.run('restore first'))).toBe(!isConsistent);
    expect([
      flight.param('cmq').value,
      flight.status.windows[0].start > 0.9,
      flight.constant('avg_v').value === 123,
    ]).toEqual([-1, isConsistent, isConsistent]);
  });
});

describe('writing', () => {
  it('stays readable with 16,000 maneuvers', async () => {
    const time = times(32_000, 1).map((i) => 5 * Math.floor(i / 2) + (i % 2) / 2);
    const flight = await openModel('param a\noutput y = a', { time, y: time.map(() => 3) });
    await flight.run('iterate 2', 'save');
    const again = await open(flight.folder);
    expect([again.status.windows.length, again.param('a').value]).toEqual([16_000, 3]);
  });

  it('keeps every record of 2.1 in its columns', async () => {
    const flight = await openExample('lateral');
    await flight.run('iterate 20', 'save');
    const [name, number, logical, clock] = [
      '\\w[\\w ]{15}',
      '[ -][\\d.]{11}(E[+-]\\d\\d| {4}|$)',
      ' [TF]',
      '  \\d\\d\\.\\d\\d\\.\\d\\d\\.\\d{3}',
    ];
    const forms = {
      version: 'pest-current {4}2\\.1 {5}\\d\\d-\\w{3}-\\d\\d \\d\\d:\\d\\d:\\d\\d',
      title: '.{0,40}',
      param: name + number + number + logical + number,
      const: name + number,
      input: name + number,
      extra: name + number,
      flag: name + logical,
      state: name + logical + number,
      output: name + number + logical + number,
      maneuver: clock + clock,
      window: clock + clock,
      option: `${name}(${number}|[a-z-]{1,16}|[ \\d]{5})`,
      format: 'workstation 3',
      result: '\\|.*\\|',
    };
    for (const line of flight.read('current').trimEnd().split('\n'))
      expect(line.slice(8), line).toMatch(new RegExp(`^${forms[line.slice(0, 8).trim()]}$`));
    expect((await open(flight.folder)).result().parameters.clp).toEqual(
      Object.fromEntries(
        Object.entries(flight.result().parameters.clp).map(([key, value]) => [
          key,
          typeof value === 'number' ? expect.closeTo(value, 6) : value,
        ]),
      ),
    );
  });

  it.each([
    ['past 99 hours', times(50, 0.1).map((t) => 1.7e9 + t), 'man 1 time 1 3'],
    ['below zero', times(50, 0.1).map((t) => t - 2), 'man 1 time 1 3'],
    ['that repeat', [...times(50, 0.1), ...times(50, 0.1)], 'man 2 time 1 3'],
    ['closer than a millisecond', times(50, 1e-4), 'time 0.0012 0.0033'],
  ])('keeps a window with times %s', async (_, time, window) => {
    const flight = await openModel(
      'param aVeryLongParameterNameIndeed = 1.25\noutput y = aVeryLongParameterNameIndeed',
      { time, y: time.map((_, i) => i) },
    );
    await flight.run(`set window ${window}`, 'save');
    expect((await open(flight.folder)).result()).toMatchObject({
      cost: flight.result().cost,
      warnings: flight.result().warnings,
    });
  });
});
