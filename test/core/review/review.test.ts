import { describe, expect, it } from 'vitest';
import { reviewWhileIdle } from '../../../src-core/session/idle-review.ts';
import { open, openExample, openModel } from '../../support/case.ts';
import { FAULTS } from '../../support/faults.ts';
import { AIRPLANES, MANEUVERS } from '../../support/flight-simulator.ts';
import { openFlight } from '../../support/flights.ts';
import { seeded } from '../../support/random.ts';
import { scratchExample } from '../../support/scratch.ts';
import { times } from '../../support/tables.ts';
import { expectTruth } from '../../support/truth.ts';

const airplane = AIRPLANES.commuter;
const { cNorma, cma, cmq, cmde } = airplane.derivatives;

async function fittedWith(fault, seed = 7) {
  const spoil = (columns) => ({ ...columns, ...FAULTS[fault]?.(columns, seeded(seed), 'longitudinal') });
  const flight = await openFlight({ airplane, maneuver: MANEUVERS.pitch, seed }, spoil);
  await flight.run('preset longitudinal', 'iterate 100');
  return flight;
}

describe('review', () => {
  it('calls a clean flight sound, leaves it alone, and withdraws that after an edit', async () => {
    const flight = await fittedWith('none');
    const { status } = flight;
    expect(flight.result().verdict).toBe(null);
    expect(await flight.run('review +apply')).toMatch(/^Verdict: sound/);
    expect([flight.result().verdict, flight.status]).toEqual(['sound', status]);
    await flight.run('param cma -0.02');
    expect(flight.result()).toMatchObject({ verdict: null, findings: [] });
  });

  it.each([
    ['lag', 'lag'],
    ['spikes', 'spikes'],
    ['stale', 'stale'],
    ['sign', 'sign'],
    ['radians', 'unit'],
    ['vaneFactor', 'parameter'],
  ])('finds a seeded fault of the kind %s, and mends it in one step for undo', async (fault, kind) => {
    const flight = await fittedWith(fault);
    const { status } = flight;
    await flight.run('review');
    expect(flight.result().findings[0].kind).toBe(kind);
    await flight.run('review +apply');
    expect(flight.result().verdict).toBe('sound');
    expectTruth(flight.result(), { cNorma, cma, cmq, cmde }, 8);
    await flight.run('undo');
    expect(flight.status).toBe(status);
  });

  it('says poor after a plain fit, and first of all in the report', async () => {
    const flight = await fittedWith('none');
    await flight.run('map q = -q', 'iterate 100', 'report report.html');
    expect(flight.result().verdict).toBe('poor');
    expect(flight.read('report.html')).toMatch(/Verdict: poor[^]*<h2>Derivatives/);
  });

  it('looks at the data alone where there is no fit', async () => {
    const time = times(200, 0.05);
    const random = seeded(1);
    const y = time.map((t) => Math.min(Math.sin(t) + 0.01 * random.normal(), 0.8));
    const system = await openModel('param k = 2\noutput y = k*sin(time)\n', { time, y });
    await system.run('review');
    expect(system.result()).toMatchObject({
      verdict: 'doubtful',
      findings: [{ kind: 'clipping', commands: ['map y = unclipped(y)'] }],
    });
  });

  it('fixes one of two parameters that cannot be told apart', async () => {
    const time = times(50, 0.1);
    const random = seeded(2);
    const system = await openModel('param a = 1\nparam b = 1\noutput y = a*b*time\n', {
      time,
      y: time.map((t) => 3 * t + 0.1 * random.normal()),
    });
    await system.run('iterate 20', 'review +apply');
    expect([system.param('b').active, system.result().verdict]).toEqual([false, 'sound']);
  });

  it('frees the initial conditions of each window', async () => {
    const flight = await openExample('lateral');
    await flight.run('param beta0,p0,r0,phi0 0 -each +off', 'iterate 50', 'review');
    expect(flight.result().findings[0].commands).toContain('param beta0,p0,r0,phi0 +on +each');
  });

  it('can be stopped, and then changes nothing', async () => {
    let checksLeft = Infinity;
    const flight = await open(scratchExample('rough-air'), { shouldStop: () => checksLeft-- < 0 });
    await flight.run('set estimator output-error', 'iterate 50');
    const { status } = flight;
    checksLeft = 60;
    expect(await flight.errorOf('review +apply')).toMatch(/Stopped/);
    expect(flight.status).toBe(status);
  });

  it('follows a fit in idle time, and gives way to a request', async () => {
    const flight = await fittedWith('lag');
    await reviewWhileIdle(flight.session, () => true);
    expect(flight.result().verdict).toBe(null);
    await reviewWhileIdle(flight.session, () => false);
    expect(flight.result().verdict).toBe('doubtful');
  });
});

describe('terms', () => {
  const MODEL = 'param k = 1\ninput u\nstate x\ninit(x) = 0\nder(x) = u - k*x # the drag\noutput x = x\n';

  function openCubic() {
    const [time, random] = [times(400, 0.02), seeded(5)];
    const u = time.map((t) => 4 * Math.sin(t * t * 0.3));
    let state = 0;
    const x = time.map((t) => {
      const now = state;
      for (let k = 0; k < 100; k++)
        state += 0.0002 * (4 * Math.sin((t + 0.0002 * k) ** 2 * 0.3) - state - 0.5 * state ** 3);
      return now + 0.01 * random.normal();
    });
    return openModel(MODEL, { time, u, x });
  }

  it('finds a term of a state’s rate, and writes it before the comment', async () => {
    const system = await openCubic();
    await system.run('terms x x u order=3');
    expect(system.read('own.model')).toBe(MODEL);
    expect(system.result().terms).toEqual([{ term: 'x^3', value: expect.closeTo(-0.5, 1), bound: expect.any(Number) }]);
    await system.run('terms x x u order=3 +apply');
    expect(system.read('own.model')).toContain('u - k*x + x_x3*x^3 # the drag');
    expect(system.param('k').value).toBeCloseTo(1, 1);
  });

  it.each([
    ['terms x', /Something is missing/],
    ['terms y u', /Unknown equation "y"/],
    ['terms x w', /Unknown name "w"/],
    ['terms x u order=0', /order must be/],
    ['terms x u x time u+1 u+2 u+3 order=9', /over 200 terms/],
    ['terms x "u)*(u"', /Expected/],
  ])('refuses %s', async (command, message) => {
    expect(await (await openCubic()).errorOf(command)).toMatch(message);
  });
});

it('refuses a side force that pushes the wrong way', async () => {
  const derivatives = { ...airplane.derivatives, cyb: 0.006 };
  const flight = await openFlight({ airplane: { ...airplane, derivatives }, maneuver: MANEUVERS.lateral, seed: 1 });
  await flight.run('preset lateral', 'set weights auto', 'iterate 100');
  expect(await flight.run('review')).toMatch(
    /poor[^]*cyb is 0\.00[56]\d* 1\/deg, and nothing above 0 1\/deg is physical/,
  );
});
