import { describe, expect, it } from 'vitest';
import { open, openExample } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { HOVER, HOVER_COMMANDS, hoverSweep, resonanceAt, resonanceSweep } from '../../support/sweeps.ts';
import { csvOf } from '../../support/tables.ts';

const SYSTEM = { frequency: 5, damping: 0.15, delay: 0.07 };
const openColumns = (columns) => open(scratchFolder({ 'measured.csv': csvOf(columns).replaceAll('NaN', '') }));
const sweep = (changes) => resonanceSweep({ ...SYSTEM, noise: 0.01, seed: 1, ...changes });

function expectResponse({ frequency, gain, phase }, decibels, degrees) {
  frequency.forEach((omega, i) => {
    const truth = resonanceAt(SYSTEM, omega);
    expect(Math.abs(gain[i] - truth.gain), `gain at ${omega}`).toBeLessThan(decibels);
    expect(Math.abs(((phase[i] - truth.phase + 900) % 360) - 180), `phase at ${omega}`).toBeLessThan(degrees);
  });
}

describe('bode', () => {
  it('needs no model, and writes a chart and a table', async () => {
    const system = await openColumns(sweep());
    await system.run('set band 0.2 2 Hz', 'bode y u file=found.csv', 'bode y u');
    expectResponse(system.result().frequencyResponse, 0.3, 2);
    expect(system.read('bode.svg')).toContain('y / u');
    expect(system.read('found.csv')).toMatch(/^frequency,gain,phase,coherence,gainBound,phaseBound\n1\.2566/);
  });

  it('takes uneven and missing samples, in two windows that cut the sweep', async () => {
    const [whole, random] = [sweep({ rate: 100 }), seeded(2)];
    const kept = whole.time.map(() => random.uniform() < 0.7);
    const columns = Object.fromEntries(
      Object.entries(whole).map(([name, values]) => [name, values.filter((_, i) => kept[i])]),
    );
    const system = await openColumns({
      ...columns,
      y: columns.y.map((value) => (random.uniform() < 0.02 ? NaN : value)),
    });
    await system.run('set window 1 time 0 47', 'set window 2 time 48 79', 'set band 1 12', 'bode y u');
    expectResponse(system.result().frequencyResponse, 0.7, 5);
  });

  it('takes out a second control that is correlated with the first', async () => {
    const [{ time, u, y }, random] = [sweep(), seeded(3)];
    const dr = u.map((value) => 0.8 * value + 0.5 * random.normal());
    const flight = await openColumns({ time, da: u, dr, p: y.map((value, i) => value + 2 * dr[i]) });
    await flight.run('set band 1 12', 'bode p da');
    expectResponse(flight.result().frequencyResponse, 0.5, 3);
  });

  it.each([
    ['bode y', /Something is missing/],
    ['bode y nothing', /nothing/],
    ['bode y still', /still does not move/],
    ['set band 5 2', /low and a higher frequency/],
    ['set reference nothing', /nothing/],
  ])('refuses %s', async (command, message) => {
    const columns = sweep({ seconds: 10 });
    expect(await (await openColumns({ ...columns, still: columns.u.map(() => 1) })).errorOf(command)).toMatch(message);
  });
});

describe('the frequency estimator', () => {
  it('finds a transfer function and its delay, in a window that neither begins nor ends at trim', async () => {
    const system = await openColumns(sweep());
    await system.run(
      'model second-order',
      'param b1 0 +off',
      'param frequency 4',
      'set estimator frequency',
      'set window time 30 70',
      'iterate 50',
    );
    const { parameters, responses } = system.result();
    for (const [name, truth] of Object.entries({ ...SYSTEM, b0: 25 })) {
      expect(parameters[name].value / truth, name).toBeCloseTo(1, 2);
      expect(Math.abs(parameters[name].value - truth) / parameters[name].correctedBound, name).toBeLessThan(3);
    }
    expect(responses.y.bodeCosts.u).toBeLessThan(5);
    await system.run('report', 'write', 'modes', 'review');
    expect([system.read('report.html').includes('y / u'), system.result().verdict]).toEqual([true, 'sound']);
  });

  it('estimates the skew of a response of the standard aircraft', async () => {
    const flight = await openExample('longitudinal');
    await flight.run('map q = delay(q, 0.06)', 'set estimator frequency', 'param qLag +on', 'iterate 50');
    expect([flight.param('qLag').value, flight.param('cmde').value]).toEqual([
      expect.closeTo(0.06, 2),
      expect.closeTo(-0.018, 3),
    ]);
  });

  it('fits an unstable hover with its reference, keeps that in the status, and asks for it without', async () => {
    const { sweep: injected, ...columns } = hoverSweep({ seed: 5 });
    const flight = await openColumns({ ...columns, 'sweep in': injected });
    await flight.run(...HOVER_COMMANDS.slice(0, -1), 'set band 1 30', 'iterate 50');
    expect(await flight.run('review')).toMatch(/closed loop/);
    await flight.run('set reference "sweep in"', 'iterate 50', 'save');
    const { parameters, cost } = flight.result();
    for (const [name, truth] of Object.entries(HOVER))
      expect(Math.abs(parameters[name].value - truth) / parameters[name].correctedBound, name).toBeLessThan(3);
    expect((await open(flight.folder)).result().cost).toBeCloseTo(cost, 6);
  });

  it('reads ArduCopter’s names through the preset', async () => {
    const { time, sweep: injected, lat, p } = hoverSweep({ seed: 2, seconds: 40 });
    const flight = await openColumns({ time, 'SIDD.Targ': injected, 'RATE.ROut': lat, 'SIDD.Gx': p });
    await flight.run(
      'model hover',
      'map +preset sysid',
      ...HOVER_COMMANDS.slice(1, -1),
      'set reference SIDD.Targ',
      'iterate 50',
    );
    expect(flight.param('Llat').value / HOVER.Llat).toBeCloseTo(1, 1);
  });

  it('is told of a band that was not excited, and refuses what it cannot do', async () => {
    const system = await openColumns(sweep());
    await system.run('model second-order', 'set estimator frequency', 'set band 8 150', 'iterate 50');
    expect(await system.run('review')).toMatch(/the input only excites/);
    await system.run('set band 1 1.05');
    expect(await system.errorOf('iterate 5')).toMatch(/in the band/);
    await system.run('set band auto', 'set loss robust');
    expect(await system.errorOf('iterate 5')).toMatch(/no robust loss/);
  });
});
