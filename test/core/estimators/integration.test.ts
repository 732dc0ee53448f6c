/** Sub-steps, stiffness, switches and held inputs, through the commands. The data come from closed forms. */
import { describe, expect, it } from 'vitest';
import { openCase } from '../../../src-main/library.ts';
import { open, openExample, openModel } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { csvOf, times } from '../../support/tables.ts';
import { centralDifferences, largest, rowsOf } from '../dynamics/support.ts';

function noisy(values, size, seed = 1) {
  const random = seeded(seed);
  return values.map((value) => value + size * random.normal());
}

function expectRight({ parameters, converged }, truth, share = 0.02) {
  expect(converged).toBe(true);
  for (const [name, value] of Object.entries(truth)) {
    expect(Math.abs(parameters[name].value - value) / parameters[name].bound, `${name}, in bounds`).toBeLessThan(3.5);
    expect(parameters[name].bound, `the bound of ${name}`).toBeLessThan(share * Math.abs(value));
  }
}

function expectExactSensitivities(flight, tolerance) {
  const { problem } = flight.session.evaluation();
  const rows = rowsOf(problem, problem.start, true);
  problem.unknowns.forEach(({ name }, i) => {
    const differences = centralDifferences(problem, i, 1e-6 * Math.abs(problem.start[i]));
    expect(largest(differences.map((each, row) => each - rows[row].slopes[i])), name).toBeLessThan(
      tolerance * largest(differences),
    );
  });
}

const OSCILLATOR =
  'param w = 29.9\nparam size = 1\nstate x\nstate v\ninit(x) = size\nder(x) = v\nder(v) = -w^2*x\noutput x = x';
const oscillation = (time = times(200, 0.04)) => ({
  time,
  x: noisy(
    time.map((t) => 2 * Math.cos(30 * t)),
    0.01,
  ),
});

describe('auto', () => {
  it('is the default, and gives exactly one Runge-Kutta step where that is enough', async () => {
    const [named, automatic] = [await openExample('lateral'), await openExample('lateral')];
    await named.run('iterate 30');
    expect(await automatic.run('set integMeth auto', 'iterate 30')).not.toMatch(/sub-step/);
    expect(automatic.result().parameters).toEqual(named.result().parameters);
    expect((await openModel(OSCILLATOR, oscillation())).status.options.integMeth).toBe('auto');
  });

  it('takes sub-steps for a fast mode, says so, and keeps the sensitivities exact', async () => {
    const flight = await openModel(OSCILLATOR, oscillation());
    expect(await flight.run('iterate 50')).toMatch(/Integration took \d+ sub-steps a sample/);
    expectRight(flight.result(), { w: 30, size: 2 });
    expectExactSensitivities(flight, 1e-6);
  });

  it('gets there one iteration at a time, and again after a restore', async () => {
    const flight = await openModel(OSCILLATOR, oscillation());
    await flight.run(...Array(8).fill('iterate 1'), 'save');
    const reopened = await open(flight.folder);
    expect(reopened.result().parameters.w.correctedBound / flight.result().parameters.w.correctedBound).toBeCloseTo(
      1,
      1,
    );
    await reopened.run('iterate 1');
    expect(Math.abs(reopened.param('w').value - flight.param('w').value) / flight.param('w').bound).toBeLessThan(0.1);
  });

  it('notices a mode that becomes fast only as the fit goes on', async () => {
    const time = times(100, 0.1);
    const response = (t) => (35 * (35 * Math.sin(t) - Math.cos(t) + Math.exp(-35 * t))) / (35 ** 2 + 1);
    const flight = await openModel('param k = 1\nstate x\ninit(x) = 0\nder(x) = k*(sin(time) - x)\noutput x = x', {
      time,
      x: noisy(time.map(response), 1e-4),
    });
    await flight.run('iterate 100');
    expectRight(flight.result(), { k: 35 });
  });

  it('follows noise-free data to eight digits', async () => {
    const time = [0, 0.5, 1, 3, 7, 15, 16, 30];
    const flight = await openModel('param k = 0.1\nstate x\ninit(x) = 0.1\nder(x) = k*x*(1 - x)\noutput x = x', {
      time,
      x: time.map((t) => 1 / (1 + 9 * Math.exp(-0.4 * t))),
    });
    await flight.run('set gap 100', 'iterate 100');
    expect(flight.param('k').value).toBeCloseTo(0.4, 8);
  });

  it('still reports a model that truly diverges, and where', async () => {
    const flight = await openModel('param k = 1\nstate x\ninit(x) = 1\nder(x) = k*x^2\noutput x = x', {
      time: times(30, 0.1),
      x: times(30, 0.1),
    });
    expect(await flight.errorOf('iterate 5')).toMatch(/^Integration failed at time 1\.\d s/);
  });
});

describe.each(['runge-kutta', 'euler'])('a status that names %s', (method) => {
  it('keeps it, and is warned wherever warnings are shown', async () => {
    const flight = await openModel(OSCILLATOR, oscillation(times(200, method === 'euler' ? 0.002 : 0.02)));
    const printed = await flight.run(`set integMeth ${method}`, 'iterate 50');
    expect(flight.result().integration).toEqual({ method, stepsPerSample: 1 });
    const shown = await flight.run('show warnings', 'report');
    for (const text of [printed, shown, flight.result().warnings.join(), flight.read('report.html')])
      expect(text).toMatch(/too coarse: finer steps would move \w+ by about \S+ bounds\. Use set integMeth auto/);
  });
});

describe('stiff equations', () => {
  const MODEL =
    'param fast = 3000\nparam slow = 0.5\nstate a\nstate b\ninit(a) = 1\nder(a) = -slow*a\nder(b) = slow*a - fast*b\noutput a = a\noutput z = 1000*b';
  const time = times(100, 0.05);
  const data = {
    time,
    a: noisy(
      time.map((t) => Math.exp(-0.8 * t)),
      1e-3,
    ),
    z: noisy(
      time.map((t) => (800 * (Math.exp(-0.8 * t) - Math.exp(-5000 * t))) / 4999.2),
      1e-3,
      2,
    ),
  };

  it.each(['auto', 'stiff'])('are fitted by %s, with exact sensitivities', async (method) => {
    const flight = await openModel(MODEL, data);
    expect(await flight.run(`set integMeth ${method}`, 'iterate 50')).toMatch(/stiff method/);
    expectRight(flight.result(), { fast: 5000, slow: 0.8 });
    expectExactSensitivities(flight, 1e-6);
  });

  it('fail under runge-kutta with advice that helps', async () => {
    const flight = await openModel(MODEL, data);
    await flight.run('set integMeth rk');
    expect(await flight.errorOf('iterate 50')).toMatch(/use set integMeth auto\.$/);
  });

  it('may be given as functions', async () => {
    const model = {
      parameters: { fast: 3000, slow: 0.5 },
      states: ['a', 'b'],
      outputs: ['a', 'z'],
      initial: () => ({ a: 1 }),
      derivatives: ({ parameters: { fast, slow }, states: { a, b } }) => ({ a: -slow * a, b: slow * a - fast * b }),
      responses: ({ states: { a, b } }) => ({ a, z: 1000 * b }),
    };
    const flight = await openCase(scratchFolder({ 'measured.csv': csvOf(data) }), { model });
    await flight.run('iterate 50');
    expectRight(flight.result(), { fast: 5000, slow: 0.8 });
  });
});

describe('a switch on time', () => {
  const time = times(80, 0.1);
  const step = (t) => (t > 0 ? 1 - Math.exp(-1.5 * t) : 0);
  const pulse = (on, off) => ({
    time,
    y: noisy(
      time.map((t) => step(t - on) - step(t - off)),
      1e-4,
    ),
  });
  const modelWith = (input) =>
    `param k = 1\nparam on = 2\nparam off = 5\nstate y\ninit(y) = 0\nder(y) = k*(${input} - y)\noutput y = y`;

  it.each([
    'if(time > on and time < off, 1, 0)',
    '(sign(time - on) - sign(time - off))/2',
    '(abs(time - (on + off)/2) < (off - on)/2)',
    'if(not (time <= on), 1, 0) - (time^2 >= off^2)',
    'if((time > on) - (time > off) > 0.5, 1, 0)',
  ])('has its times estimated in %s', async (input) => {
    const flight = await openModel(modelWith(input), pulse(2.337, 4.71));
    await flight.run('iterate 50');
    expectRight(flight.result(), { k: 1.5, on: 2.337, off: 4.71 });
    expectExactSensitivities(flight, 1e-4);
  });

  it('may turn on and off between two samples', async () => {
    const flight = await openModel(modelWith('(abs(time - 2.05) < 0.01)'), pulse(2.04, 2.06));
    await flight.run('param on off +off', 'iterate 50');
    expectRight(flight.result(), { k: 1.5 });
  });
});

describe('hold', () => {
  const [POLE, GAIN, STEP] = [-6, 25, 0.05];
  const random = seeded(5);
  const time = times(300, STEP);
  const [u, w] = [0, 1].map(() => time.map(() => random.normal()));

  /** The exact response to an input that is held, and acts `delay` late. */
  function responseTo(input, delay) {
    const [whole, part] = [Math.floor(delay / STEP), delay % STEP];
    const moved = (x, level, seconds) =>
      x * Math.exp(POLE * seconds) + (GAIN * level * Math.expm1(POLE * seconds)) / POLE;
    let x = 0;
    return time.map((_, i) => {
      const now = x;
      x = moved(moved(x, input[Math.max(i - whole - 1, 0)], part), input[Math.max(i - whole, 0)], STEP - part);
      return now;
    });
  }

  const MODEL =
    'param pole = -4\nparam gain = 20\nparam uLate\nparam wLate\ninput u\ninput w\nstate x\ninit(x) = 0\nder(x) = pole*x + gain*(delay(u, uLate) + delay(w, wLate))\noutput x = x';
  const dataWith = (uLate, wLate) => {
    const other = responseTo(w, wLate);
    return {
      time,
      u,
      w,
      x: noisy(
        responseTo(u, uLate).map((x, i) => x + other[i]),
        0.01,
      ),
    };
  };

  it.each(['auto', 'runge-kutta', 'stiff'])('is right with %s, where interpolation is far off', async (method) => {
    const flight = await openModel(MODEL, dataWith(0, 0));
    await flight.run(`set integMeth ${method}`, 'param uLate wLate +off', 'iterate 50');
    expect(Math.abs(flight.param('gain').value / GAIN - 1)).toBeGreaterThan(0.03);
    await flight.run('set hold all');
    expect(flight.result().parameters.gain.correctedBound).toBeNull();
    await flight.run('iterate 50');
    expectRight(flight.result(), { pole: POLE, gain: GAIN });
  });

  it('lets each held input have its delay estimated', async () => {
    const flight = await openModel(MODEL, dataWith(0.017, 0.068));
    await flight.run('set hold u w', 'param wLate 0.04', 'iterate 50');
    expectRight(flight.result(), { pole: POLE, gain: GAIN, uLate: 0.017, wLate: 0.068 });
  });

  it('is saved, and refuses what is no input', async () => {
    const flight = await openModel(MODEL, dataWith(0, 0));
    await flight.run('set hold U,w', 'set loss robust', 'save');
    expect((await open(flight.folder)).status.options).toMatchObject({
      hold: 'U,w',
      loss: 'robust',
      integMeth: 'auto',
    });
    expect(await flight.errorOf('set hold x')).toMatch(/Unknown input "x"/);
    expect(await flight.errorOf('set hold all u')).toMatch(/must be none, all, or names/);
  });
});
