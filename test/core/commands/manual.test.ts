/** The examples of NASA TM-88280, sections 4 and B, repaired of scanning damage, and the rules stated beside them. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openExample } from '../../support/case.ts';
import { projectPath } from '../../support/scratch.ts';
import { csvOf, times } from '../../support/tables.ts';

const example = (file) => readFileSync(projectPath('resources/examples/longitudinal', file), 'utf8');
const otherStatus = 'version pest-current    2.1\ntitle   OTHER\n';
const threeManeuvers = csvOf({
  time: [0, 20, 40].flatMap((start) => times(101, 0.1).map((t) => start + t)),
  q: Array(303).fill(0),
});
const FILES = {
  'measured.case6': example('measured.csv'),
  'measured.case13': example('measured.csv'),
  three: threeManeuvers,
  'current.flt18.man6': otherStatus,
  'current.case13': otherStatus,
  initialize: 'set bound 7',
  'Startup.X29': 'set bound 8',
};

const prints = (pattern) => (_, printed) => expect(printed).toMatch(pattern);
const writes = (file) => (flight) => expect(existsSync(join(flight.folder, file))).toBe(true);
const sets = (kind, names, expected) => (flight) =>
  names.split(' ').forEach((name) => expect(flight[kind](name), name).toMatchObject(expected));
const option = (expected) => (flight) => expect(flight.status.options).toMatchObject(expected);
const title = (expected) => (flight) => expect(flight.status.title).toBe(expected);
const ends = (flight) => expect(flight.session.hasEnded).toBe(true);
const iterates = (iterations, minMeth) => (flight) =>
  expect([flight.result().iterations, flight.status.options.minMeth]).toEqual([iterations, minMeth]);
const windows =
  (...expected) =>
  (flight) =>
    expect(
      flight.status.windows.map(({ maneuver, start, end }) => [
        maneuver,
        Number(start.toFixed(6)),
        Number(end.toFixed(6)),
      ]),
    ).toEqual(expected);
const charts = (pattern) => (flight) => expect(flight.read('plot.svg')).toMatch(pattern);

/** Commands before a semicolon only prepare. */
const EXAMPLES = [
  ['HELP', prints(/help commands/)],
  ['Help variables', prints(/gradDelta/)],
  ['help iterate', prints(/iterate \[COUNT\]/)],
  ['HELP PARAMETERS', prints(/cNormde +1\/deg/)],
  ['READ', prints(/measured\.csv: 500 samples/)],
  ['Read measured.case6', prints(/measured\.case6: 500 samples/)],
  ['read measured.case13', prints(/measured\.case13: 500 samples/)],
  ['param cmq 1; restore', sets('param', 'cmq', { value: -8.499250165 })],
  ['REST current.flt18.man6', title('OTHER')],
  ['restore current.case13', title('OTHER')],
  ['Save', prints(/Saved current\./)],
  ['save curr.final', writes('curr.final')],
  ['save current.case23.19Nov85', writes('current.case23.19Nov85')],
  ['set title saved; quit', (flight) => (ends(flight), expect(flight.read('current')).toMatch(/title +saved/))],
  ['set title lost; Abort', (flight) => (ends(flight), expect(flight.read('current')).toBe(example('current')))],
  ['write', writes('computed')],
  ['write computed.case12', writes('computed.case12')],
  ['Plot', charts(/>theta</)],
  ['plot +resids +states', charts(/q-res[^]*q-s-hat/)],
  ['plot +res', charts(/an-res/)],
  ['plot +u +extra', charts(/>de<[^]*>qbar</)],
  ['plot +c +ex', charts(/>de<[^]*>qbar</)],
  ['plot +i', charts(/>de</)],
  ['thplot', writes('thplot.svg')],
  ['Iterate', iterates(0, 'newton-raphson')],
  ['it 3', iterates(3, 'newton-raphson')],
  ['set bound 0; set minMeth g; IT 2 newton-raphson', iterates(2, 'newton-raphson')],
  ['iter 3 grad', iterates(3, 'gradient')],
  ['iter 3 newton', iterates(3, 'newton-raphson')],
  ['itx 2 d; iterate 1', iterates(1, 'davidon-fletcher-powell')],
  ['PARAMETER clp=-0.25', sets('param', 'clp', { value: -0.25 })],
  ['param all +off; par cma,cNorma cmde,cNormde +on', sets('param', 'cma cNorma cmde cNormde', { active: true })],
  ['iterate 2; Par Active +Restore', sets('param', 'cmq', { value: -8.499250165 })],
  ['iterate 2; param cmq 5 +r', sets('param', 'cmq', { value: -8.499250165 })],
  ['iterate 9; parm +cr +delta', prints(/bound .*change/)],
  ['param cmq +pr +b +d', prints(/bound .*predicted .*change/)],
  ['param cma,cmde,cmq +fix', sets('param', 'cma cmde cmq', { active: false })],
  ['param cnp -0.25', sets('param', 'cnp', { value: -0.25 })],
  ['parm vary', (_, printed) => expect([/cmq/.test(printed), /cnp/.test(printed)]).toEqual([true, false])],
  ['par all', prints(/gR +0 +fixed/)],
  ['constant mass=1056.0', sets('constant', 'mass', { value: 1056 })],
  ['const ixy,iyz 9; CONST ixy,iyz 0.', sets('constant', 'ixy iyz', { value: 0 })],
  ['Const all', prints(/avg_qbar/)],
  ['const', prints(/avg_qbar/)],
  ['const area 200.0', sets('constant', 'area', { value: 200 })],
  ['state v,alpha,q +on', sets('state', 'v alpha q', { active: true })],
  ['STATE p r lim=12000.', sets('state', 'p r', { limit: 12000, active: false })],
  ['state theta +on limit=1000', sets('state', 'theta', { limit: 1000, active: true })],
  ['state all', prints(/phi +off/)],
  ['state phi +on; state phi -active', sets('state', 'phi', { active: false })],
  ['response beta p r +on', sets('response', 'beta p r', { active: true })],
  ['OUT alpha w=150.', sets('response', 'alpha', { weight: 150 })],
  ['response', (_, printed) => expect([/alpha/.test(printed), /beta/.test(printed)]).toEqual([true, false])],
  ['resp alpha +off', sets('response', 'alpha', { active: false })],
  ['output beta +activate w=100.0', sets('response', 'beta', { active: true, weight: 100 })],
  ['response q wgt 7', sets('response', 'q', { weight: 7 })],
  ['flag use_avg_qbar', prints(/use_avg_qbar +off/)],
  ['Flag use_avg_alpha,use_avg_beta +ON', sets('flag', 'use_avg_alpha use_avg_beta', { active: true })],
  ['flag all +on; FLAG all +off', sets('flag', 'use_avg_v use_avg_phi', { active: false })],
  ['flag all +on; flag use_avg_qBar,use_avg_mach +no', sets('flag', 'use_avg_qbar use_avg_mach', { active: false })],
  ['flag all', prints(/use_avg_theta/)],
  ['show integMeth', prints(/runge-kutta/)],
  ['list integ', prints(/runge-kutta/)],
  ['set integMeth euler', option({ integMeth: 'euler' })],
  ['set integ E; SET integ runge', option({ integMeth: 'runge-kutta' })],
  ['set integ E; set integMeth R', option({ integMeth: 'runge-kutta' })],
  ['sh gradmethod', prints(/gradMeth = /)],
  ['Set GradM 2', option({ gradMeth: 'double-sided' })],
  ['set gradMeth d; set gradMeth single', option({ gradMeth: 'single-sided' })],
  ['set gradMeth d; set gradMeth 1', option({ gradMeth: 'single-sided' })],
  ['sh graddelta', prints(/1e-7/)],
  ['SET GRADD=0.0001', option({ gradDelta: 0.0001 })],
  ['set gradDelta 0.00001', option({ gradDelta: 0.00001 })],
  ['SHOW BOUND', prints(/0\.0001/)],
  ['set bound 1.0e-6', option({ bound: 1e-6 })],
  ['set bound 0.00001', option({ bound: 1e-5 })],
  ['sho msg', prints(/msgLevel = /)],
  ['Set MsgLev=65', option({ msgLevel: 65 })],
  ['set msgLevel 60', option({ msgLevel: 60 })],
  ['show min_meth', prints(/newton-raphson/)],
  ['set minMeth d; set min_meth newton', option({ minMeth: 'newton-raphson' })],
  ['Show Tit', prints(/SIMULATED/)],
  ["SET title 'Space Shuttle Flight 4 Maneuver 3b'", title('Space Shuttle Flight 4 Maneuver 3b')],
  ["set title 'x29 flight 20 case 10'", title('x29 flight 20 case 10')],
  ['set title first word', title('first')],
  [`set title ${'x'.repeat(50)}`, title('x'.repeat(40))],
  ['Sho Stats', prints(/alpha +\d/)],
  ['show stat', prints(/alpha +\d/)],
  ['show statistics', prints(/qbar +\d/)],
  ['Show windows', prints(/maneuver[^]*window/)],
  ['display window', prints(/maneuver[^]*window/)],
  ['disp window', prints(/maneuver[^]*window/)],
  ['read three; SET WINDOW TIME 0 - 10', windows([1, 0, 10])],
  ['read three; set wind 2 man 2 time 0.5 7.5', windows([1, 0, 10], [2, 0.5, 7.5], [3, 0, 10])],
  ['set window time 0.5 9.6', windows([1, 0.5, 9.6])],
  ['set wind 1 time=0.5-9.5', windows([1, 0.5, 9.5])],
  ['read three; set wind man=3 time 1.25 5.55', windows([3, 1.25, 5.55])],
  ['do initialize', option({ bound: 7 })],
  ['Do Startup.X29', option({ bound: 8 })],
  ['SYSTEM echo FILES', prints(/^FILES/)],
  ['sys echo Current.init.f18', prints(/^Current\.init\.f18/)],
  ['read measured; restore current; iter 3 newton; plot; quit', ends],
];

it.each(EXAMPLES)('%s', async (line, check) => {
  const flight = await openExample('longitudinal', FILES);
  const commands = line.split('; ');
  await flight.run(...commands.slice(0, -1));
  check(flight, await flight.run(commands.at(-1)));
});

describe('switches', () => {
  const on = '+active +on +yes +vary +enable +t +true -inact -deact -disable -no -f -false -off -fix +ACT'.split(' ');
  it.each([
    ['param', 'cnb'],
    ['state', 'p'],
    ['response', 'p'],
    ['flag', 'use_avg_v'],
  ])('of %s take every synonym, and its opposite', async (kind, name) => {
    const flight = await openExample('longitudinal');
    for (const word of on) {
      await flight.run(`${kind} ${name} ${word}`);
      expect(flight[kind](name).active, word).toBe(true);
      await flight.run(`${kind} ${name} ${word[0] === '+' ? '-' : '+'}${word.slice(1)}`);
      expect(flight[kind](name).active, `the opposite of ${word}`).toBe(false);
    }
  });
});

it('converts a value that has a unit', async () => {
  const flight = await openExample('longitudinal');
  await flight.run('param xa 0.6096 m +on min=none', 'param cma -0.5 1/rad', 'const area=9.290304 m^2 chord=24 in');
  const values = [flight.param('xa'), flight.param('cma'), flight.constant('area'), flight.constant('chord')].map(
    ({ value }) => value,
  );
  expect(values).toEqual([2, -Math.PI / 360, 100, 2].map((value) => expect.closeTo(value, 12)));
});

describe('default file names', () => {
  it('save follows the last restore, and not the last save', async () => {
    const flight = await openExample('longitudinal', FILES);
    expect(await flight.run('save other', 'save')).toMatch(/Saved current\.$/);
    expect(await flight.run('restore other', 'save third', 'save')).toMatch(/Saved other\.$/);
    expect(await flight.run('restore')).toMatch(/Restored other/);
  });

  it('read and write each follow their own last name', async () => {
    const flight = await openExample('longitudinal', FILES);
    expect(await flight.run('read measured.case6', 'write mine', 'read', 'write')).toMatch(
      /mine[^]*Read measured\.case6[^]*Wrote mine/,
    );
  });

  it('a failed command leaves its default alone', async () => {
    const flight = await openExample('longitudinal');
    expect([await flight.errorOf('restore nowhere'), await flight.errorOf('read nowhere')]).toEqual(
      Array(2).fill(expect.stringMatching(/nowhere/)),
    );
    expect(await flight.run('read', 'save')).toMatch(/Read measured\.csv[^]*Saved current/);
  });
});

describe('a faulty command says why, and changes nothing', () => {
  it.each([
    ['state v,alpha,an,q +on', /state.*an/],
    ['param cma,cmqq 3', /cmqq.*cmq\b/],
    ['itr 3 newtn', /newtn/],
    ['parma cma +onn', /\+onn.*\+on/],
    ['const mas 3', /mas.*mass/],
    ['set bond 3', /bond.*bound/],
    ['restroe', /restroe.*restore/],
    ['s', /could be/],
    ['qui', /typed whole/],
    ['abo', /typed whole/],
    ['set msgLevel 101', /0 to 100/],
    ['set statistics 1', /cannot be set/],
    ['set window 3 time 0 1', /window number must be from 1 to 2/],
    ['set window man 2 time 0 1', /maneuver number/],
    ['set window time 5 50', /within its maneuver/],
    ['set window time 5 2', /end after it starts/],
    ['response q weight=-1', /not negative/],
    ['param cma 1,5', /two values/],
    ['param cma 1e999', /1e999/],
    ['iterate -1', /whole number/],
    ['const mass 3 ft', /ft/],
    ['param xa 3 kg', /Cannot convert/],
    ['param cma 3 cmqq', /cmqq.*cmq\b/],
    ['write current', /status file/],
    ['write x.model', /taken for the case's model/],
    ['read current', /use restore current/],
    ["set title 'open", /not closed/],
  ])('%s', async (command, message) => {
    const flight = await openExample('longitudinal');
    const before = flight.session.workspace;
    expect(await flight.errorOf(command)).toMatch(message);
    expect(flight.session.workspace).toBe(before);
  });
});
