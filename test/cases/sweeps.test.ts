/** The frequency domain, on the reference sweeps. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { suggestedPairOf } from '../../src-core/workspace/signal-pairs.ts';
import { open } from '../support/case.ts';
import { responseAt } from '../support/responses.ts';
import { scratchCopy, scratchFolder } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { expectTruth } from '../support/truth.ts';

const expectedOf = (name) => JSON.parse(readFileSync(sharedPath(name, 'expected.json'), 'utf8'));
const openCopy = (name) => open(scratchCopy(sharedPath(name)));
const FIT = ['set estimator frequency', 'iterate 100'];

describeShared('sweeps', () => {
  it('agrees with SciPy on the roll sweep, and follows it with the hover model', async () => {
    const [scipy, flight] = [expectedOf('recorded/roll-sweep'), await openCopy('recorded/roll-sweep')];
    await flight.run('bode column3 column2');
    const { frequency, gain, phase } = flight.result().frequencyResponse;
    for (const [k, omega] of [...scipy.frequency.entries()].filter(([, omega]) => omega >= 3)) {
      const i = frequency.findIndex((each) => each > omega / 1.02);
      expect(Math.abs(gain[i] - scipy.gain[k])).toBeLessThan(1.5);
      expect(Math.abs(((phase[i] - scipy.phase[k] + 900) % 360) - 180)).toBeLessThan(10);
    }
    await flight.run(
      'model hover',
      'map lat = column2',
      'map p = column3',
      'preset roll',
      'param Llat -100',
      'set band 2 35',
      ...FIT,
    );
    expect(flight.result().responses.p.bodeCosts.lat).toBeLessThan(50);
  });

  it('agrees with SIDPAC on the pitch sweep', async () => {
    const [{ sidpac, bandHertz }, flight] = [
      expectedOf('recorded/pitch-sweep'),
      await openCopy('recorded/pitch-sweep'),
    ];
    await flight.run('model second-order', 'map u = stick', 'map y = q', `set band ${bandHertz.join(' ')} Hz`, ...FIT);
    const [b1, b0, delay, frequency, damping] = ['b1', 'b0', 'delay', 'frequency', 'damping'].map(
      (name) => flight.param(name).value,
    );
    for (const [name, value] of Object.entries({ b1, b0, delay, a1: 2 * damping * frequency, a0: frequency ** 2 }))
      expect(Math.abs(value - sidpac[name].value) / sidpac[name].bound, name).toBeLessThan(2);
  });

  it('finds the truth of the hover with its reference', async () => {
    const [{ truth }, flight] = [expectedOf('flights/hover-sweep'), await openCopy('flights/hover-sweep')];
    await flight.run('set reference sweep', ...FIT);
    const { parameters } = flight.result();
    for (const [name, value] of Object.entries(truth))
      expect(Math.abs(parameters[name].value - value) / parameters[name].correctedBound, name).toBeLessThan(3);
    expect(Math.abs(parameters.Lu.value / truth.Lu - 1)).toBeLessThan(0.03);
  });

  it('agrees with output error on the standard aircraft', async () => {
    const [inTime, inFrequency] = [await openCopy('cases/sim-benchmark'), await openCopy('cases/sim-benchmark')];
    await inTime.run('iterate 100');
    await inFrequency.run(...FIT);
    for (const name of ['cyb', 'clb', 'clp', 'clda', 'cnb', 'cnr', 'cndr'])
      expect(Math.abs(inFrequency.param(name).value / inTime.param(name).value - 1), name).toBeLessThan(0.03);
  });
});

describeShared('troubles in the frequency domain', () => {
  it.each(['operating-point', 'sweep-nan', 'held-frequency', 'fast-lag', 'bode-table'])('%s is right', async (name) => {
    const [{ first, truth, withinPercent }, flight] = [
      expectedOf(`troubles/${name}`),
      await openCopy(`troubles/${name}`),
    ];
    await flight.run(...first, 'iterate 100');
    expectTruth(flight.result(), truth, withinPercent);
  });

  it('draws one point for one sine', async () => {
    const flight = await openCopy('troubles/bode-one-sine');
    await flight.run('bode y u');
    expect(flight.result().frequencyResponse).toMatchObject({
      frequency: [expect.closeTo(0.3, 3)],
      gain: [expect.closeTo(-11.68, 1)],
    });
  });

  const openHeave = async () => {
    const flight = await open(
      scratchFolder({ 'measured.csv': readFileSync(sharedPath('formats/faults/sysid-heave.csv')) }),
    );
    await flight.run('model hover', 'map +preset sysid', 'preset heave');
    return flight;
  };

  it('fits the heave axis with gravity and hover throttle in its signals', async () => {
    const flight = await openHeave();
    await flight.run('set hold all', 'iterate 100');
    expectTruth(flight.result(), { Zw: -0.4, Zcol: -30, colTrim: 0.3 }, 1);
    expect(flight.param('azTrim').value).toBeCloseTo(-9.81, 1);
  });

  it('draws the heave axis within its bounds at low frequency, with a reference', async () => {
    const flight = await openHeave();
    await flight.run('set reference SIDD.Targ', 'bode az col');
    const { frequency, gain, gainBound } = flight.result().frequencyResponse;
    const heave = { gain: -1000, zeros: [0], poles: [-0.4, -1 / 0.03] };
    expect(frequency[0]).toBeLessThan(1);
    for (let i = 0; frequency[i] < 3; i++)
      expect(Math.abs(gain[i] - responseAt(heave, frequency[i]).gain)).toBeLessThan(Math.min(3 * gainBound[i], 2.5));
  });

  it.each([
    ['pitch-sweep', 'q', 'stick'],
    ['roll-sweep', 'column3', 'column2'],
    ['simulator-sweep', 'y', 'u'],
  ])('takes %s for %s over %s', async (name, response, input) => {
    const flight = await openCopy(`recorded/${name}`);
    expect(suggestedPairOf(flight.session.evaluation())).toMatchObject({ response, input });
  });
});
