import { describe, expect, it } from 'vitest';
import { open, openExample, openModel } from '../../support/case.ts';
import { AIRPLANES, MANEUVERS } from '../../support/flight-simulator.ts';
import { openFlight } from '../../support/flights.ts';
import { seeded } from '../../support/random.ts';
import { expectTruth } from '../../support/truth.ts';

const FILTER = 'set estimator filter-error';
const pick = (derivatives, names) => Object.fromEntries(names.split(' ').map((name) => [name, derivatives[name]]));

describe('a first-order system with process noise', () => {
  const MODEL = 'param a = 1\nparam b = 1\ninput u\nstate x\ninit(x) = 0\nder(x) = b*u - a*x\noutput x = x\n';
  const [STEP, A, B] = [0.05, 2, 3];

  /** Sampled exactly, with the input held. */
  function record({ process = 0.4, sensor = 0.05, count = 1500 } = {}) {
    const random = seeded(3);
    const decay = Math.exp(-A * STEP);
    const columns = { time: [], u: [], x: [] };
    for (let i = 0, x = 0; i < count; i++) {
      const u = Math.sign(Math.sin(i / 17));
      columns.time.push(i * STEP);
      columns.u.push(u);
      columns.x.push(x + sensor * random.normal());
      x = decay * x + ((1 - decay) * B * u) / A + process * Math.sqrt((1 - decay ** 2) / (2 * A)) * random.normal();
    }
    return columns;
  }

  /** The textbook's scalar filter. */
  function meritOf({ u, x: measured }, a, b, process, sensor) {
    const decay = Math.exp(-a * STEP);
    let [x, variance, merit] = [0, 0, 0];
    measured.forEach((z, i) => {
      if (!Number.isNaN(z)) {
        const spread = variance + sensor ** 2;
        merit += Math.log(spread) + (z - x) ** 2 / spread;
        x += (variance / spread) * (z - x);
        variance -= variance ** 2 / spread;
      }
      x = decay * x + ((1 - decay) * b * u[i]) / a;
      variance = decay ** 2 * variance + (process ** 2 * (1 - decay ** 2)) / (2 * a);
    });
    return merit;
  }

  async function fitted(columns, ...commands) {
    const system = await openModel(MODEL, columns);
    await system.run('set hold u', FILTER, ...commands, 'iterate 100');
    return system;
  }

  it.each([
    ['whole', (x) => x],
    ['with every fifth sample missing', (x) => x.map((value, i) => (i % 5 === 3 ? NaN : value))],
  ])('ends at the minimum of the exact likelihood, %s', async (_, spoil) => {
    const whole = record();
    const columns = { ...whole, x: spoil(whole.x) };
    const { parameters, states, responses, merit, converged } = (await fitted(columns)).result();
    const found = [parameters.a.value, parameters.b.value, states.x.noise, responses.x.noise];
    expect(converged).toBe(true);
    expect(merit).toBeCloseTo(meritOf(columns, ...found), 2);
    for (const index of found.keys())
      for (const factor of [0.99, 1.01])
        expect(meritOf(columns, ...found.with(index, factor * found[index]))).toBeGreaterThan(merit - 0.005);
    expectTruth({ parameters }, { a: A, b: B }, 8);
    expect(Math.abs(states.x.noise - 0.4)).toBeLessThan(3 * states.x.bound);
  });

  it('has the bound that the curvature of that likelihood gives', async () => {
    const columns = record();
    const { parameters, responses } = (await fitted(columns, 'param a 2 +off', 'state x noise=0.4')).result();
    const { value, bound } = parameters.b;
    const at = (b) => meritOf(columns, A, b, 0.4, responses.x.noise);
    expect(at(value + bound) + at(value - bound) - 2 * at(value)).toBeCloseTo(2, 1);
  });

  it.each([
    ['process', { process: 0 }, ({ states }) => states.x.noise],
    ['sensor', { sensor: 0 }, ({ responses }) => responses.x.noise],
  ])('keeps its bounds where there is no %s noise', async (_, noises, noiseOf) => {
    const result = (await fitted(record(noises))).result();
    expect(noiseOf(result)).toBeLessThan(0.02);
    expectTruth(result, { a: A, b: B }, 8);
  });

  it('holds a fixed noise, frees it again, and keeps both kinds through a save', async () => {
    const system = await fitted(record(), 'state x noise=0.2');
    expect(system.result().states.x).toEqual({ active: true, noise: 0.2, bound: null });
    await system.run('state x noise=auto', 'iterate 100', 'save');
    const [before, after] = [system.result(), (await open(system.folder)).result()];
    expect(before.states.x.noise).toBeGreaterThan(0.35);
    expect(after.merit).toBeCloseTo(before.merit, 4);
    expect(after.parameters.a.correctedBound).toBeCloseTo(before.parameters.a.correctedBound, 3);
  });

  it('obeys a prior, and gives each window its own value', async () => {
    const windows = ['set window time 0 30', 'set window 2 time 35 70', 'param b +each'];
    const { parameters } = (await fitted(record(), ...windows, 'param a predicted=2.5 prior=0.001')).result();
    expect(parameters.a.value).toBeCloseTo(2.5, 2);
    expect(new Set(parameters.b.each.map(({ value }) => value)).size).toBe(2);
  });

  it('says what it needs', async () => {
    const system = await openModel(MODEL, record({ count: 50 }));
    await system.run(FILTER, 'state x +off');
    expect(await system.errorOf('iterate 5')).toMatch(/needs an active state/);
    expect(await system.errorOf('state x noise=-1')).toMatch(/not negative/);
  });
});

describe('a simulated airplane in rough air', () => {
  const { commuter } = AIRPLANES;

  it.each([
    ['longitudinal', MANEUVERS.pitch, 'cNorma cma cmq cmde'],
    ['lateral', MANEUVERS.lateral, 'cyb clb clp clda cnb cndr'],
  ])('gives its %s derivatives from the preset', async (preset, maneuver, names) => {
    const flight = await openFlight({ airplane: commuter, maneuver, gust: 6, seed: 2 });
    await flight.run(`preset ${preset}`, FILTER, 'iterate 100');
    expectTruth(flight.result(), pick(commuter.derivatives, names), 3);
  });

  it('starts from guess, and finds a late sensor', async () => {
    const late = (columns) => ({ ...columns, an: columns.an.map((_, i) => columns.an[Math.max(i - 2, 0)]) });
    const flight = await openFlight({ airplane: commuter, maneuver: MANEUVERS.pitch, gust: 3, seed: 4 }, late);
    await flight.run('preset longitudinal', FILTER, 'param active 0', 'guess', 'param anLag +on', 'iterate 100');
    expect(flight.param('anLag').value).toBeCloseTo(0.04, 2);
    expectTruth(flight.result(), pick(commuter.derivatives, 'cma cmde'), 3);
  });

  it('keeps the samples of a skewed response whose neighbours are missing, where times are a little uneven', async () => {
    const thinned = ({ time, alpha, ...others }) => ({
      ...others,
      time: time.map((t, i) => t + 1e-4 * Math.sin(i)),
      alpha: alpha.map((_, i) => (i % 3 ? '' : alpha[Math.max(i - 2, 0)])),
    });
    const flight = await openFlight({ airplane: commuter, maneuver: MANEUVERS.pitch, gust: 3, seed: 4 }, thinned);
    await flight.run('preset longitudinal', FILTER, 'param alphaLag 0.04', 'iterate 100');
    expect(flight.result().responses.alpha.rSquared).toBeGreaterThan(0.9);
  });

  it('has a band that holds 95% of the samples, and writes what the filter found', async () => {
    const flight = await openExample('rough-air');
    expect(await flight.run('iterate 100', 'write out.csv')).toMatch(
      /alpha process[^]*R squared, one step +unfiltered/,
    );
    const { responses } = flight.session.evaluation().simulate('all');
    const measured = flight.session.workspace.data.signals.get('an').values;
    const { values, spread } = responses.find(({ name }) => name === 'an');
    const inside = values.filter((value, i) => Math.abs(measured[i] - value) < 1.96 * spread[i]);
    expect(inside.length / values.length).toBeCloseTo(0.95, 1);
    expect(flight.read('out.csv').split('\n')[0]).toMatch(/an-free-hat.*alpha-dist/);
  });

  it('frees a preset’s small terms in either order, but adds nothing to the user’s own choice', async () => {
    for (const [commands, isFreed] of [
      [['preset longitudinal'], false],
      [['preset longitudinal', FILTER], true],
      [[FILTER, 'preset longitudinal'], true],
      [['preset longitudinal', 'param cNormde +off', FILTER], false],
      [['preset longitudinal', 'param cNormq 4', FILTER], false],
    ]) {
      const flight = await openFlight({ maneuver: MANEUVERS.pitch, seed: 1 });
      await flight.run(...commands);
      expect(flight.param('cNormq').active, commands.join('; ')).toBe(isFreed);
    }
  });
});

describe('equation error', () => {
  it('needs no start values, and is exact on clean data with a measured rate', async () => {
    const time = Array.from({ length: 200 }, (_, i) => i / 20);
    const columns = { time, x: time.map(Math.sin), xdot: time.map(Math.cos) };
    columns.u = time.map((t) => (Math.cos(t) + 2 * Math.sin(t)) / 3);
    const model = 'param a\nparam b\ninput u\nstate x\nder(x) = b*u - a*x\noutput x = x\noutput xdot = b*u - a*x\n';
    const system = await openModel(model, columns);
    await system.run('set estimator equation-error', 'iterate 20');
    expect([system.param('a').value, system.param('b').value]).toEqual([expect.closeTo(2, 6), expect.closeTo(3, 6)]);
  });

  it('fits a parameter that enters through a product of parameters alone', async () => {
    const time = Array.from({ length: 200 }, (_, i) => i / 20);
    const columns = { time, x: time.map(Math.sin), xdot: time.map(Math.cos), u: time.map((t) => 6 * Math.cos(t)) };
    const system = await openModel(
      'param k = 1\ninput u\nstate x\nder(x) = u/(2*k)\noutput x = x\noutput xdot = u/(2*k)\n',
      columns,
    );
    await system.run('set estimator equation-error', 'iterate 20');
    expect(system.param('k').value).toBeCloseTo(3, 4);
  });

  it('comes near the truth in rough air, and refuses a state with no measurement by name', async () => {
    const flight = await openFlight({ maneuver: MANEUVERS.pitch, gust: 3, seed: 1, noise: 0.1 });
    await flight.run('preset longitudinal', 'set estimator equation-error', 'iterate 20');
    expect(flight.param('cma').value / AIRPLANES.trainer.derivatives.cma).toBeCloseTo(1, 1);
    const blind = await openFlight({ maneuver: MANEUVERS.pitch, seed: 1 }, (columns) =>
      Object.fromEntries(Object.entries(columns).filter(([name]) => name !== 'alpha')),
    );
    await blind.run('preset longitudinal', 'set estimator equation-error');
    expect(await blind.errorOf('iterate 5')).toMatch(/the data have no alpha/);
  });
});
