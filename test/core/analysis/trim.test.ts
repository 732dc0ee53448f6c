import { expect, it } from 'vitest';
import { open, openModel } from '../../support/case.ts';
import { scratchFolder } from '../../support/scratch.ts';

const PENDULUM = `
input torque [N m]
state angle [rad]
state rate [rad/s]
der(angle) = rate
der(rate) = torque - 9*sin(angle) - 0.4*rate
output angle [rad] = angle
trim given angle
trim torque from -8 to 8 for der(rate)
trim rate for der(angle)
covered angle from -0.2 to 0.2`;

it('trims any model that declares how, and finds its modes there', async () => {
  const flight = await openModel(PENDULUM, { time: [0, 1], torque: [0, 0], angle: [0, 0] });
  expect(await flight.run('trim angle=30 deg', 'modes linear.json')).toMatch(/outside the region.*angle is 0.5236 rad/);
  expect(flight.result().trim.torque).toBeCloseTo(4.5, 8);
  expect(flight.result().modes[0].naturalFrequency).toBeCloseTo(Math.sqrt(9 * Math.cos(Math.PI / 6)), 6);
  expect(JSON.parse(flight.read('linear.json'))).toMatchObject({
    stateUnits: ['rad', 'rad/s'],
    inputUnits: ['N m'],
    B: [[0], [1]],
  });
  expect(await flight.errorOf('trim angle=90deg')).toMatch(
    /no trim here: torque would have to be 9 N m, past its limit of 8/,
  );
  expect(await flight.errorOf('trim torque=1')).toMatch(/solves for torque/);
  expect(await flight.errorOf('trim angel=1')).toMatch(/did you mean angle/);
  expect(await flight.errorOf('trim angle=1 ft')).toMatch(/Cannot convert/);
});

async function standardAircraft() {
  const flight = await open(scratchFolder());
  await flight.run(
    'const mass=300 ix=8000 iy=25000 iz=30000 area=200 span=30 chord=7 avg_v=400',
    'preset sixAxis',
    'param ca0=0.03 caa=0 cNormde=0',
    'flag use_thrust +on',
  );
  return flight;
}

it('trims the standard aircraft, with no data, where its forces balance', async () => {
  const flight = await standardAircraft();
  await flight.run('trim v=400 alt=10000 gamma=3', 'modes');
  const { trim, handling, modes } = flight.result();
  // The standard atmosphere has 0.0017553 slug/ft^3 at this height.
  const [force, weight, theta] = [0.5 * 0.0017553 * 400 ** 2 * 200, 300 * 32.174, (trim.theta * Math.PI) / 180];
  expect(trim.theta - trim.alpha).toBeCloseTo(3, 6);
  expect((force * (0.2 + 0.08 * trim.alpha)) / (weight * Math.cos(theta))).toBeCloseTo(1, 3);
  expect(trim.thrust / (force * 0.03 + weight * Math.sin(theta))).toBeCloseTo(1, 3);
  expect(trim.de).toBeCloseTo((0.02 - 0.012 * trim.alpha) / 0.02, 6);
  expect(trim.staticMargin).toBeCloseTo(0.012 / 0.08, 2);
  expect(handling.loadPerAlpha / ((force * 0.08 * 57.3) / weight)).toBeCloseTo(1, 1);
  expect(modes.map(({ name }) => name)).toEqual(expect.arrayContaining(['short period', 'phugoid', 'Dutch roll']));
});

it('turns at the rate that the bank angle gives', async () => {
  const flight = await standardAircraft();
  await flight.run('trim v=400 alt=10000 phi=45');
  const { p, q, r } = flight.result().trim;
  expect(Math.hypot(p, q, r) / ((57.296 * 32.174) / 400)).toBeCloseTo(1, 1);
  expect(await flight.errorOf('trim v=60 alt=10000')).toMatch(/There is no trim here/);
  expect(await flight.errorOf('trim alt=10000')).toMatch(/trim needs v/);
});

it('says that an aircraft with no derivatives must be fitted first', async () => {
  const flight = await open(scratchFolder());
  await flight.run('const mass=300 iy=25000 area=200 chord=7');
  expect(await flight.errorOf('trim v=400 alt=10000')).toMatch(/no airplane to trim: use identify/);
});

it('takes the middle of the covered region where the mean of a signal lies outside it', async () => {
  const model =
    'input load\ninput push\nstate x\nder(x) = push - 2*load\noutput x = x\ntrim push for der(x)\ncovered load from 4 to 6';
  const flight = await openModel(model, { time: [0, 1], load: [30, 32], push: [0, 0], x: [0, 0] });
  await flight.run('trim');
  expect(flight.result().trim).toMatchObject({ load: 5, push: expect.closeTo(10) });
});
