/** The built-in models and presets that no other test fits, each on simulated data whose truth is known. */
import { expect, it } from 'vitest';
import { open } from '../support/case.ts';
import { AIRPLANES, constantsCommand } from '../support/flight-simulator.ts';
import { scratchFolder } from '../support/scratch.ts';
import { soundSortie } from '../support/sortie.ts';
import { linearSweep } from '../support/sweeps.ts';
import { csvOf } from '../support/tables.ts';

const DEGREES = 180 / Math.PI;
const openColumns = (columns) => open(scratchFolder({ 'measured.csv': csvOf(columns) }));

function expectNear(flight, truth, share) {
  for (const [name, value] of Object.entries(truth))
    expect(Math.abs(flight.param(name).value / value - 1), name).toBeLessThan(share);
}

it.each([
  {
    set: ['model first-order'],
    names: ['u', 'y'],
    truth: { gain: 2.5, timeConstant: 0.2, delay: 0.04 },
    rates: ([x], u) => [(u - x) / 0.2],
    output: ([x]) => 2.5 * x,
  },
  {
    set: ['model hover', 'preset yaw', 'param motorLag 0.05'],
    names: ['ped', 'r'],
    truth: { Nr: -0.8, Nped: 9, delay: 0.04 },
    rates: ([r, motor], u) => [-0.8 * r + 9 * motor, (u - motor) / 0.05],
    output: ([r]) => r * DEGREES,
  },
  {
    set: ['model hover', 'preset heave'],
    names: ['col', 'az'],
    truth: { Zw: -0.5, Zcol: -22, delay: 0.04, motorLag: 0.05 },
    rates: ([w, motor], u) => [-0.5 * w - 22 * motor, (u - motor) / 0.05],
    output: ([w, motor]) => -0.5 * w - 22 * motor,
  },
  {
    // So much damping makes it stable, so that it needs no controller.
    set: ['model hover', 'preset pitch', 'param Xu -1.5'],
    names: ['lon', 'q'],
    truth: { Mu: 0.8, Mq: -4, Mlon: 80, delay: 0.04, motorLag: 0.05 },
    rates: ([q, theta, speed, motor], u) => [
      -4 * q + 0.8 * speed + 80 * motor,
      q,
      -1.5 * speed - 9.80665 * theta,
      (u - motor) / 0.05,
    ],
    output: ([q]) => q * DEGREES,
  },
])('fits a sweep after $set', async ({ set, names: [input, response], truth, rates, output }) => {
  const { time, u, y } = linearSweep({ rates, output, delay: 0.04, seed: 1 });
  const flight = await openColumns({ time, [input]: u, [response]: y });
  await flight.run(...set, 'set estimator frequency', 'guess', 'iterate 50');
  expectNear(flight, truth, 0.04);
});

it('fits all six degrees of freedom at once', async () => {
  const flight = await openColumns(soundSortie({ seed: 1, gust: 0 }));
  await flight.run(constantsCommand(AIRPLANES.trainer), 'preset sixAxis', 'find', 'set weights auto', 'iterate 50');
  const { cNorma, cma, cmq, cmde, cyb, clb, clp, clda, cnb, cnr, cndr } = AIRPLANES.trainer.derivatives;
  expectNear(flight, { cNorma, cma, cmq, cmde, cyb, clb, clp, clda, cnb, cnr, cndr }, 0.05);
});
