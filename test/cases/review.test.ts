/** The review and the search for terms, on the reference cases. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { open } from '../support/case.ts';
import { scratchCopy } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { expectTruth } from '../support/truth.ts';

const expectedOf = (name) => JSON.parse(readFileSync(sharedPath(name, 'expected.json'), 'utf8'));

describeShared('review', () => {
  it.each([
    ['troubles/held-roll', /da is held/],
    ['troubles/held-aircraft', /de is held/],
    ['troubles/spikes', /x has 3 spikes/],
    ['troubles/closed-loop', /closed loop/],
    ['troubles/clipped-gyro', /p is clipped/],
    ['troubles/stale-output', /x is stale/],
    ['troubles/wrapped-output', /psi wraps/],
    ['troubles/noisy-input', /alpha is noisy/],
    ['troubles/local-minimum', /local minimum/],
    ['troubles/name-like-a-position', /za is fixed/],
    ['troubles/two-sweeps-one-reference', /One reference cannot tell/],
    ['troubles/radians-labelled-degrees', /in radians/],
    ['flights/rough-pitch', /Turbulence/, ['preset longitudinal']],
    ['flights/rough-lateral', /Turbulence/, ['preset lateral']],
  ])('names the cause in %s, and mends it', async (name, cause, preset = []) => {
    const { first = preset, truth, withinPercent = 1.5 } = expectedOf(name);
    const flight = await open(sharedPath(name));
    await flight.run(...first, 'iterate 100', 'review');
    expect(flight.result().verdict).toMatch(/doubtful|poor/);
    expect(flight.result().findings[0].message).toMatch(cause);
    await flight.run('review +apply');
    expectTruth(flight.result(), truth, withinPercent);
  });

  it('notes the unusual sign of a rudder, and is right', async () => {
    const { first, truth, withinPercent } = expectedOf('troubles/reversed-rudder');
    const flight = await open(sharedPath('troubles/reversed-rudder'));
    await flight.run(...first, 'iterate 100', 'review +apply');
    expectTruth(flight.result(), truth, withinPercent);
  });

  it('leaves a right fit of an unstable closed loop as it is', async () => {
    const flight = await open(sharedPath('recorded/unstable-closed-loop'));
    await flight.run('set estimator filter-error', 'iterate 100');
    const { status } = flight;
    await flight.run('review +apply');
    expect([flight.status, flight.result().verdict]).toEqual([status, 'sound']);
  });

  it('calls a second-order model of a whole sweep poor, and not that of its short period', async () => {
    const flight = await open(sharedPath('recorded/simulator-sweep'));
    await flight.run('model second-order', 'set estimator frequency', 'set band 0.1 10', 'iterate 100', 'review');
    expect(flight.result().tests[0]).toMatchObject({ passed: false, message: expect.stringMatching(/weighted error/) });
    await flight.run('set band 1 10', 'iterate 100', 'review');
    expect(flight.result().tests[0].passed).toBe(true);
  });

  it('finds that the Twin Otter’s alpha is late', async () => {
    const flight = await open(sharedPath('cases/real-twin-otter'));
    await flight.run('iterate 100', 'review');
    const [{ kind, commands }] = flight.result().findings;
    await flight.run(...commands);
    expect([kind, flight.param('alphaLag').value]).toEqual(['lag', expect.closeTo(0.027, 3)]);
  });

  it('takes noise that grows with the signal for no spikes', async () => {
    const flight = await open(sharedPath('troubles/proportional-noise'));
    await flight.run('iterate 100', 'review');
    expect(flight.result().verdict).toBe('sound');
  });
});

describeShared('terms', () => {
  it('finds exactly the two of the nonlinear flight, and writes them into a copy of the model', async () => {
    const flight = await open(scratchCopy(sharedPath('flights/nonlinear-pitch')));
    await flight.run('preset longitudinal', 'terms pitchMoment attack elevator order=3 +apply');
    const [{ terms }, expected] = [flight.result(), expectedOf('flights/nonlinear-pitch')];
    expect(terms.map(({ term }) => term)).toEqual(Object.keys(expected.terms));
    for (const { term, value, bound } of terms) expect(Math.abs(value - expected.terms[term])).toBeLessThan(3 * bound);
    expect(flight.read('aircraft.model')).toContain('control3) + pitchMoment_attack2*attack^2');
  });

  it('finds none in a linear flight', async () => {
    const flight = await open(sharedPath('cases/sim-longitudinal'));
    await flight.run('terms pitchMoment attack elevator order=3');
    expect(flight.result().terms).toEqual([]);
  });

  it.each(['Cm', 'CZ'])('repeats SIDPAC’s steps for %s', async (target) => {
    const model = `param constant\ninput alpha\ninput qhat\ninput de\ninput v\nconst speed = mean(v)\noutput ${target} = constant\n`;
    const flight = await open(scratchCopy(sharedPath('recorded/twin-otter-regression'), { 'own.model': model }));
    const { pool, cut, [target]: expected } = expectedOf('recorded/twin-otter-regression').stepwise;
    await flight.run(`terms ${target} ${pool.join(' ').replace('mean(v)', 'speed')} order=1 cut=${cut}`);
    const describe = ({ term, action, partialF }) => [term, action, Number(partialF.toPrecision(3))];
    expect(flight.result().termSteps.map(describe)).toEqual(expected.steps.map(describe));
  });
});
