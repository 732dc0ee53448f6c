import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { open, openExample, openModel } from '../../support/case.ts';
import { scratchCopy } from '../../support/scratch.ts';

const unescaped = (text) =>
  text.replace(/&#(\d+);|&(\w+);/g, (_, code, name) =>
    code ? String.fromCharCode(code) : { lt: '<', gt: '>', amp: '&', quot: '"' }[name],
  );
const commandsIn = (page) => unescaped(/<pre[^>]*id="commands">([^<]*)</.exec(page)[1]);

describe('a report', () => {
  it('warns, before the derivatives, of a weight that was given as the mass', async () => {
    const flight = await openExample('longitudinal');
    await flight.run('report right.html', 'const mass 12226', 'report wrong.html');
    expect(flight.read('right.html')).not.toContain('lift coefficient of');
    // 12,226 slugs weigh 393,000 lbf, on 190 ft^2 at about 175 psf.
    expect(flight.read('wrong.html')).toMatch(/this mass needs a lift coefficient of 12:[^]*>Airplane</);
  });

  it('has every part, and needs no other file', async () => {
    const flight = await openExample('lateral');
    await flight.run('iterate 20', 'report out.html');
    const page = flight.read('out.html');
    const hash = createHash('sha256')
      .update(readFileSync(join(flight.folder, 'measured.csv')))
      .digest('hex');
    const { clp } = flight.result().parameters;
    const [, written] = /<b>clp<\/b><\/td><td[^>]*>([^<]*)/.exec(page);
    expect(Math.abs(written - clp.value)).toBeLessThan(clp.correctedBound / 5);
    expect(10 ** -written.split('.')[1].length).toBeGreaterThan(clp.correctedBound / 31);
    for (const part of [
      '<svg',
      'Corrected bound',
      'Correlations',
      'Dutch roll',
      'This result has not been reviewed',
      'der(beta)',
      hash,
      'Converged',
    ])
      expect(page).toContain(part);
    expect(page).not.toMatch(/<script|<link|<img|\ssrc=|\shref=|url\((?!#)|@import/);
  });

  it('says what was flown, then gives the derivatives apart from the sensor terms, then their evidence', async () => {
    const flight = await openExample('longitudinal');
    await flight.run('const mass 5000 kg', 'param qBias +on', 'iterate 20', "set title ''", 'set units SI', 'report');
    const [head, ...rest] = flight.read('report.html').split('<h2>');
    const sections = Object.fromEntries(rest.map((text) => [text.split('<')[0], text]));
    expect(head).toMatch(/<h1>Longitudinal stability and control derivatives: [^<]+<\/h1>/);
    expect(Object.keys(sections).join()).toMatch(
      /^Airplane,Flight condition,Derivatives,Sensor terms,Tests,(Warnings,)?Modes,Match,/,
    );
    expect(sections.Airplane).toContain('<dt>mass</dt><dd>5000 kg</dd>');
    expect(sections['Flight condition']).toMatch(/v \(m\/s\).*alpha \(deg\).*qbar \(Pa\)/);
    expect(sections.Derivatives).toContain('<b>cmq</b>');
    expect(sections.Derivatives).not.toMatch(/qBias|cm0/);
    expect(sections['Sensor terms']).toContain('<b>qBias</b>');
  });

  it("charts the model's own response, and the filter's too where an unstable model leaves the data", async () => {
    for (const [example, traces] of [
      ['rough-air', ['computed']],
      ['unstable', ['computed', 'filtered']],
    ]) {
      const flight = await openExample(example);
      await flight.run('set estimator filter-error', 'iterate 30', 'report');
      expect([...new Set(flight.read('report.html').match(/(?<=>)(computed|filtered)(?=<\/text>)/g))]).toEqual(traces);
    }
  });

  it.each([
    [
      'lateral',
      [
        'map d3 = "da"/2',
        'param p0 r0 +on +each',
        'param clp min=-0.38 max=0 -0.3',
        'param cnp prior=0.01',
        'const mass 290 maneuver=2',
        'flag use_avg_v +on',
        'iterate 2',
        'set weights auto',
        'iterate 3 levenberg',
      ],
    ],
    ['pendulum', ['set window time 1 6', 'set window 2 time 7 9', 'state angle limit=900', 'iterate 30']],
    ['unstable', []],
  ])('of the %s example gives commands that reproduce it, with or without a status file', async (example, commands) => {
    const flight = await openExample(example);
    await flight.run(...commands, 'report');
    const folder = scratchCopy(flight.folder, { again: commandsIn(flight.read('report.html')) });
    for (const current of [true, false]) {
      if (!current) rmSync(join(folder, 'current'), { force: true });
      const again = await open(folder);
      await again.run('do again');
      expect(again.result().cost).toBe(flight.result().cost);
      expect(again.result().parameters).toEqual(flight.result().parameters);
    }
  });

  it("shows the user's text as text", async () => {
    const attack = '<img src=x onerror=alert(1)>';
    const flight = await openModel(
      `# </pre>${attack}\nparam k [${attack}] "${attack}" = 1\noutput y [${attack}] = k*time`,
      { time: [0, 1, 2], y: [0, 1, 3] },
    );
    await flight.run(`set title '${attack}'`, 'iterate 5', 'report', 'plot');
    for (const file of ['report.html', 'plot.svg']) {
      expect(flight.read(file)).not.toContain('<img');
      expect(unescaped(flight.read(file))).toContain(attack);
    }
  });
});

describe('an export', () => {
  // Linear regression: the variance is 1.4, and X'X is [56 12; 12 4].
  const covariance = [
    [0.07, -0.21],
    [-0.21, 0.98],
  ].map((row) => row.map((value) => expect.closeTo(value, 10)));
  async function fitted() {
    const flight = await openModel('param slope [=1+1]\nparam offset\ninput x\noutput y = slope*x + offset', {
      time: [0, 1, 2, 3],
      x: [0, 2, 4, 6],
      y: [0, 3, 4, 9],
    });
    await flight.run('iterate 9');
    return flight;
  }

  it('as JSON has these keys', async () => {
    const flight = await fitted();
    await flight.run('export e.json');
    const exported = JSON.parse(flight.read('e.json'));
    expect(Object.keys(exported)).toEqual([
      'version',
      'title',
      'cost',
      'names',
      'units',
      'values',
      'bounds',
      'correctedBounds',
      'covariance',
      'correctedCovariance',
      'verdict',
      'intervals',
      'grades',
      'fits',
    ]);
    expect(exported).toMatchObject({
      version: 1,
      names: ['slope', 'offset'],
      values: [expect.closeTo(1.4), expect.closeTo(-0.2)],
      covariance,
    });
  });

  it('as CSV has a row for each parameter, and no formula', async () => {
    const flight = await fitted();
    await flight.run('export e.csv');
    const [header, ...rows] = flight
      .read('e.csv')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    expect(header).toEqual(['parameter', 'value', 'bound', 'correctedBound', 'unit', 'cov_slope', 'cov_offset']);
    expect(rows.map((row) => row.slice(5).map(Number))).toEqual(covariance);
    expect(rows[0][4]).toMatch(/^"?'=1\+1/);
  });

  const python = ['python3', '/usr/bin/python3', 'python'].find(
    (name) => spawnSync(name, ['-c', 'import scipy.io']).status === 0,
  );
  it.skipIf(!python)('as MAT loads in SciPy', async () => {
    const flight = await fitted();
    await flight.run('export e.mat');
    writeFileSync(
      join(flight.folder, 'load.py'),
      "import json, scipy.io\nm = scipy.io.loadmat('e.mat', squeeze_me=True)\nprint(json.dumps({k: m[k].tolist() for k in ('names', 'values', 'covariance')}))",
    );
    const loaded = JSON.parse(spawnSync(python, ['load.py'], { cwd: flight.folder, encoding: 'utf8' }).stdout);
    expect(loaded).toEqual({
      names: ['slope', 'offset'],
      values: [expect.closeTo(1.4), expect.closeTo(-0.2)],
      covariance,
    });
  });

  it('is refused for values that are not estimates, and for another extension', async () => {
    const flight = await fitted();
    expect(await flight.errorOf('export e.xls')).toMatch(/\.csv, \.json or \.mat/);
    await flight.run('param slope 2');
    expect(await flight.errorOf('export e.csv')).toMatch(/not estimates/);
  });
});
