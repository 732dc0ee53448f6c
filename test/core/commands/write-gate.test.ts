/** No command and no click destroys a file. */
import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { caseHandlers } from '../../../src-core/session/case-handlers.ts';
import { openCampaign } from '../../../src-main/host/campaign/table.ts';
import { open, openExample } from '../../support/case.ts';
import { pest } from '../../support/pest.ts';
import { projectPath, scratchExample, scratchFolder } from '../../support/scratch.ts';

const example = (name, file) => readFileSync(projectPath('resources/examples', name, file));
const copies = ({ folder }) => readdirSync(folder).filter((name) => name.endsWith('.bak'));

describe.each(['simulate', 'write', 'export', 'design doublet de file='])('%s', (command) => {
  const line = `${command} other.csv`.replace('= ', '=');

  it("keeps another flight's file and says so, but replaces its own", async () => {
    const flight = await openExample('longitudinal', { 'other.csv': 'time,q\n0,1\n' });
    expect(await flight.run('iterate 20', line)).toContain('The old other.csv is kept as other.csv.bak.');
    await flight.run('set window time 0 8', 'iterate 20', line);
    expect([copies(flight), flight.read('other.csv.bak')]).toEqual([['other.csv.bak'], 'time,q\n0,1\n']);
    appendFileSync(join(flight.folder, 'other.csv'), '# my note\n');
    await flight.run(line);
    expect(flight.read('other.csv.2.bak')).toContain('# my note');
  });

  it('asks first when it is a click', async () => {
    const flight = await openExample('longitudinal', { 'other.csv': 'mine' });
    await flight.run('iterate 20');
    const path = join(flight.folder, 'other.csv');
    await expect(flight.session.gesture([line], [])).rejects.toMatchObject({
      path,
      message: expect.stringMatching(/not written by pEst/),
    });
    expect([flight.read('other.csv'), copies(flight)]).toEqual(['mine', []]);
    expect((await flight.session.gesture([line], [path])).ok).toBe(true);
    expect(flight.read('other.csv.bak')).toBe('mine');
  });
});

describe('save', () => {
  const flights = () =>
    scratchFolder({
      'f1.csv': example('longitudinal', 'measured.csv'),
      'f2.csv': example('rough-air', 'measured.csv'),
    });

  it('follows the flight that is read, also back through undo', async () => {
    const flight = await open(join(flights(), 'f1.csv'));
    const { folder } = flight.session.environment.files;
    const titleIn = (file) => /^title +(.*)/m.exec(readFileSync(join(folder, file), 'utf8'))[1];
    await flight.run('set title one', 'save', 'read f2.csv', 'set title two', 'save');
    expect(['current.f1', 'current.f2'].map(titleIn)).toEqual(['one', 'two']);
    await flight.run('undo', 'undo', 'set title three', 'save');
    expect([...['current.f1', 'current.f2'].map(titleIn), copies({ folder })]).toEqual(['three', 'two', []]);
    const later = await open(join(folder, 'f1.csv'));
    expect(await later.run('read f2.csv', 'save')).toContain('kept as current.f2.bak');
    expect(titleIn('current.f2.bak')).toBe('two');
  });

  it("keeps the work on one flight that was saved under another flight's name", async () => {
    const folder = flights();
    await (await open(join(folder, 'f2.csv'))).run('set title two', 'save current.f1');
    const flight = await open(join(folder, 'f1.csv'));
    expect(await flight.run('set title one', 'save')).toContain('kept as current.f1.bak');
    await flight.run('save');
    expect(copies({ folder })).toEqual(['current.f1.bak']);
    expect(readFileSync(join(folder, 'current.f1.bak'), 'utf8')).toMatch(/^title +two/m);
  });

  it("replaces a case's plain status as in 2.1, unless it has changed since it was read", async () => {
    const flight = await openExample('longitudinal', { 'f2.csv': example('rough-air', 'measured.csv') });
    await flight.run('save', 'read f2.csv', 'save');
    expect([copies(flight), flight.read('current')]).toEqual([[], expect.stringMatching(/^data +f2.csv/m)]);
    appendFileSync(join(flight.folder, 'current'), '# my note\n');
    await flight.run('save');
    expect(flight.read('current.bak')).toContain('# my note');
  });
});

describe('a model', () => {
  const TERMS = 'terms friction rate order=1 +apply';
  const lacking = example('pendulum', 'pendulum.model')
    .toString()
    .replace('viscous*rate*radians + ', '')
    .replace(/^param viscous.*\n/m, '');

  it('that was edited on disk is kept, and the window asks', async () => {
    const flight = await openExample('pendulum', { 'pendulum.model': lacking });
    appendFileSync(join(flight.folder, 'pendulum.model'), '# from another editor\n');
    await expect(flight.session.gesture([TERMS], [])).rejects.toThrow('pendulum.model has changed since it was read.');
    await expect(caseHandlers(flight.session).saveModel(`${lacking}# mine\n`)).rejects.toThrow(/has changed/);
    await flight.run(TERMS);
    expect(flight.read('pendulum.model.bak')).toBe(`${lacking}# from another editor\n`);
    await expect(caseHandlers(flight.session).saveModel(`${lacking}# an old draft\n`, lacking)).rejects.toThrow(
      /has changed/,
    );
  });

  it.each([
    [
      'Windows-1251',
      (text) => Buffer.from(`# \xcc\xe0\xff\xf2\xed\xe8\xea \x98\x81\n${text}`.replaceAll('\n', '\r\n'), 'latin1'),
    ],
    ['UTF-16', (text) => Buffer.from(`\ufeff# Маятник\n${text}`, 'utf16le')],
  ])('in %s is written back so', async (_, encoded) => {
    const flight = await openExample('pendulum', { 'pendulum.model': encoded(lacking) });
    const edited = `${flight.session.workspace.model.text.replaceAll('\r', '')}param extra = 1\n`;
    await caseHandlers(flight.session).saveModel(edited);
    expect(readFileSync(join(flight.folder, 'pendulum.model'))).toEqual(encoded(`${lacking}param extra = 1\n`));
  });

  it.each([
    ['its own model', () => scratchExample('pendulum', { 'pendulum.model': lacking }), ['iterate 50', 'save'], TERMS],
    [
      'a status of 2.1',
      () => scratchExample('pendulum', { 'pendulum.model': lacking, current: 'version pest-current 2.1\n' }),
      [],
      TERMS,
    ],
    [
      'the standard aircraft',
      () => scratchExample('longitudinal'),
      ['param cmq 0 +off', 'iterate 50', 'save'],
      'terms pitchMoment q order=1 +apply',
    ],
  ])('with terms that were never saved does not change a case with %s', async (_, folderOf, first, terms) => {
    const flight = await open(folderOf());
    await flight.run(...first);
    const saved = flight.result();
    await flight.run(terms);
    expect(flight.result().cost).toBeLessThan(saved.cost / 1.5);
    const reopened = (await open(flight.folder)).result();
    expect([reopened.cost / saved.cost, reopened.converged]).toEqual([expect.closeTo(1, 4), saved.converged]);
    expect(reopened.warnings.join()).toMatch(/has terms that were added after current was saved/);
    await flight.run('save');
    expect((await open(flight.folder)).result().cost / flight.result().cost).toBeCloseTo(1, 4);
  });
});

it('a second campaign keeps the table of the first, whose rows still open with their fits', async () => {
  const folder = scratchExample('longitudinal', { 'a.do': 'iterate 20', 'b.do': 'param cmq +off\niterate 20' });
  const env = { PEST_USER_DATA: scratchFolder() };
  const batch = (file) => pest(['batch', '.', '--do', file, '--out', 't.csv'], { cwd: folder, env });
  batch('a.do');
  batch('a.do');
  expect(existsSync(join(folder, 't.csv.bak'))).toBe(false);
  expect(batch('b.do').stderr).toContain('The old t.csv is kept as t.csv.bak.');
  for (const table of ['t.csv', 't.csv.bak']) {
    const [{ estimates, units }] = openCampaign(join(folder, table)).rows;
    const flight = await open(folder);
    await flight.run(`fits table=${table} case=.`);
    const { parameters, converged } = flight.result();
    for (const { name, value, correctedBound } of estimates)
      expect(parameters[name]).toMatchObject({ value, correctedBound });
    expect([converged, parameters.cmq.active, units.cma, units.alpha]).toEqual([
      true,
      table !== 't.csv',
      '1/deg',
      'deg',
    ]);
  }
});
