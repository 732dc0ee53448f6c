/** The standard aircraft, exported and flown in JSBSim. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { OPERATIONS } from '../../src-core/model/operators.ts';
import { standardModel } from '../../src-core/model/standard.ts';
import { openExample } from '../support/case.ts';
import { csvOf } from '../support/tables.ts';
import { filesOf, fly, largestChange, missOf, rangeOf, STEP } from './jsbsim.ts';

/** A lopsided airplane, so that no sign can be wrong unseen. */
const LOPSIDED = [
  'param all 0 +off',
  ...`ka 1, kb 1, cNorm0 0.08, cNorma 0.08, cNormq 4, cNormde 0.008, cm0 0.02, cma -0.01, cmq -11, cmad -4, cmde -0.018,
    ca0 0.03, caa -0.002, cy0 0.002, cyb -0.014, cyr 0.5, cydr 0.003, cl0 0.001, clb -0.0016, clp -0.4, clr 0.1,
    clda -0.002, cldr 0.0003, cn0 -0.001, cnb 0.003, cnp -0.05, cnr -0.3, cndr -0.0015`
    .split(/,\s+/)
    .map((setting) => `param ${setting}`),
  'const ixz=1500 ixy=400 iyz=-500 xcg=0 ycg=0 zcg=0',
  'flag use_thrust,exact_kinematics +on',
];

async function exported(commands, example = 'longitudinal', files = {}) {
  const flight = await openExample(example, files);
  await flight.run(...commands, 'export plane.xml');
  return flight;
}

const doublet = (name, from, size) =>
  [size, -size, 0].map((value, i) => [from + 0.8 * i, `fcs/${name}-cmd-norm`, value]);

it.each([
  ['with no delay', []],
  ['with servos and delays', ['state deServo,daServo +on', 'param deTau,daTau 0.15', 'param daLag,drLag -0.1']],
])('flies as our own equations do, %s', async (_, commands) => {
  // JSBSim's gravity at this height and speed.
  const files = { 'own.model': standardModel().text.replace('32.174', '32.044') };
  const flight = await exported(['model own.model', ...LOPSIDED, ...commands], 'longitudinal', files);
  const inputs = [...doublet('elevator', 1, 0.08), ...doublet('aileron', 2, 0.2), ...doublet('rudder', 4, 0.2)];
  // At its usual step, JSBSim's own integration misses by 1.4%.
  const record = fly(filesOf(flight), 8, { commands: [...inputs, [3, 'fcs/throttle-cmd-norm', 1]], step: STEP / 8 });
  writeFileSync(join(flight.folder, 'flown.csv'), csvOf(record));
  const names = ['v', 'alpha', 'q', 'theta', 'beta', 'p', 'r', 'phi'];
  await flight.run('read flown.csv', `state ${names} +on`, `response ${names},an +on`);
  const ours = Object.fromEntries(
    flight.session
      .evaluation()
      .simulate('all')
      .responses.map(({ name, values }) => [name, values]),
  );
  for (const name of [...names, 'an']) expect(missOf(record, ours, [name]), name).toBeLessThan(0.005);
});

it.each([
  ['a pitch fit', 'longitudinal', ['iterate 20']],
  ['a roll and yaw fit', 'lateral', ['iterate 20']],
  ['a sortie', 'sortie', ['identify']],
  ['a lopsided airplane, high and fast', 'longitudinal', [...LOPSIDED, 'trim v=800 alt=40000']],
  [
    'one with no rudder, below sea level',
    'longitudinal',
    [...LOPSIDED, 'param cydr,cldr,cndr 0', 'trim v=300 alt=-200'],
  ],
])('holds its height and its wings from the initial condition: %s', async (_, example, commands) => {
  const { alt, phi } = fly(filesOf(await exported(commands, example)), 60);
  expect(largestChange(alt)).toBeLessThan(2);
  expect(largestChange(phi)).toBeLessThan(1);
});

it('delays a surface to within half a step', async () => {
  const files = filesOf(await exported([...LOPSIDED, 'param deLag -0.052']));
  const flown = fly(files, 0.5, { commands: [[0.2, 'fcs/elevator-cmd-norm', 1]], further: ['aero/pest/de'] });
  const [commanded, felt] = [flown.de, flown['aero/pest/de']].map(
    (values) => flown.time[values.findIndex((value) => value > 10)],
  );
  expect(Math.abs(felt - commanded - 0.052)).toBeLessThan(STEP / 2);
  expect(largestChange(flown.q.slice(0, 24))).toBeLessThan(0.01);
});

it("obeys the usual commands, whatever the record's signs", async () => {
  const files = filesOf(await exported(LOPSIDED));
  const after = (name) => fly(files, 0.5, { commands: [[0, `fcs/${name}-cmd-norm`, 1]] });
  expect(after('elevator').q.at(-1)).toBeLessThan(-5);
  expect(after('aileron').p.at(-1)).toBeGreaterThan(5);
  expect(after('aileron').da.at(-1)).toBeLessThan(-15);
  expect(after('rudder').r.at(-1)).toBeLessThan(-5);
  expect(after('throttle').v.at(-1)).toBeGreaterThan(files.start.match(/at ([\d.]+) ft\/s/)[1] * 1.002);
  expect(files.aircraft.replace(/<flight_control[^]*<\/flight_control>/, '')).not.toMatch(/cmd-norm|fcs\/pest/);
});

it('stands on its wheels in a breeze, and takes off', async () => {
  const { aircraft } = filesOf(await exported(['iterate 20']));
  const start =
    '<initialize name="parked"><altitude unit="FT">2.8</altitude><vwind unit="KTS">10</vwind><winddir unit="DEG">120</winddir><vnorth unit="KTS">0</vnorth></initialize>';
  const commands = [
    [0, 'fcs/throttle-cmd-norm', 0],
    [10, 'fcs/throttle-cmd-norm', 1],
    [80, 'fcs/elevator-cmd-norm', -0.2],
  ];
  const flown = fly({ aircraft, start }, 90, { commands, further: ['velocities/vg-fps'] });
  const parked = (values) => values.slice(600, 1200);
  expect(Math.max(...parked(flown['velocities/vg-fps']))).toBeLessThan(0.1);
  expect(rangeOf(parked(flown.theta)) + rangeOf(parked(flown.phi))).toBeLessThan(0.1);
  expect(flown.alt.at(-1)).toBeGreaterThan(50);
});

it('has every operation, table and curve, under any name', async () => {
  const call = (name, a, b) =>
    name === 'negate'
      ? `-${a}`
      : /^(\W+|and|or)$/.test(name)
        ? `${a} ${name} ${b}`
        : `${name}(${[a, b].slice(0, OPERATIONS[name].slopes.length)})`;
  const probes = Object.entries(OPERATIONS).flatMap(([name, { value }]) => [
    [call(name, 'größe', '(2*größe)'), value(0.3, 0.6)],
    ...(/^(log|\/)$/.test(name) ? [] : [[call(name, 'naught', 'größe'), value(0, 0.3)]]),
  ]);
  // By hand. A curve through the points of a parabola is that parabola, between the inner ones.
  probes.push(
    ['if(größe, 2, 3) - 4/größe/2*3 - 1', -19],
    ['table(größe, [0, 1, 2], [1, 1 + größe, 0]) + table(größe, [1, 2], [5, 6])', 6.09],
    ['curve(größe, [-1, 0, 1, 2], [1, 0, 1, 4])', 0.09],
    ['curve(größe + 7, [0, 1], [1, 2])', 8.3],
    ['curve(größe, größe + 0.2, [-1, 0, 1, 2], [0, 1], [[1, 3], [0, 0], [1, 3], [4, 12]])', 0.18],
  );
  const lets = probes.map(([expression], i) => `let probe${i} "--> <&" = ${expression}\n`);
  const text = standardModel().text.replace(
    '(cm0 +',
    `(cm0 + 1e-9*(${probes.map((_, i) => `probe${i}`).join(' + ')}) +`,
  );
  const model = `${text}\nlet naught = attack - attack\nlet größe = 0.3 + naught\n${lets.join('')}`;
  const flight = await exported(['model own.model', ...LOPSIDED, 'set title "a -- b --> ]]> &"'], 'longitudinal', {
    'own.model': model,
  });
  const further = probes.map((_, i) => `aero/pest/probe${i}`);
  const flown = fly(filesOf(flight), 0.2, { further });
  probes.forEach(([expression, expected], i) =>
    expect(flown[further[i]].at(-1), expression).toBeCloseTo(expected, expression.includes('curve') ? 2 : 7),
  );
});
