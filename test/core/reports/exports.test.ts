/** What the exported files say, and what is refused. `test/peers` runs them. */
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { functionModel } from '../../../src-core/model/function-model.ts';
import { standardModel } from '../../../src-core/model/standard.ts';
import { writtenModel } from '../../../src-core/reports/exports/equations.ts';
import { open, openExample, openModel } from '../../support/case.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { times } from '../../support/tables.ts';

const time = times(21, 0.1);
const openOwn = (equations, files) => openModel(`input u\n${equations}\n`, { time, u: time, y: time }, files);

describe('source', () => {
  it('reads like the model file, and says where it came from', async () => {
    const flight = await openExample('pendulum');
    await flight.run('iterate 50', 'review', 'export model.m');
    const source = flight.read('model.m');
    expect(source).toMatch(/Data: measured.csv; 751 samples in 1 window\n% Fit: .*Converged[^]*Verdict: sound/);
    expect(source).toContain('%   current from -1.25 to 1.25 A');
    expect(source).toContain('% tanh rounds off the step in dry friction');
    expect(source).toContain('torque = p.motorGain*current - p.weightMoment*sin(angle*radians) - friction;');
    expect(source).toMatch(/p.inertia = 0.03[56]\d+; +% \[kg m\^2\] Moment of inertia about the shaft; \+\/- \d/);

    await flight.run('param dry 0.1', 'export model.m');
    expect(flight.read('model.m')).toMatch(/Fit: none[^]*Verdict: none[^]*p.dry = 0.1;/);
  });

  it('leaves out what is inactive or fixed at zero, and lists delays', async () => {
    const flight = await openExample('longitudinal');
    expect(await flight.run('param deLag -0.04', 'param qLag 0.02', 'export a.py')).toContain('the delay of de');
    const source = flight.read('a.py');
    expect(source).not.toMatch(/cmd1|"d1"|sideForce|use_avg/);
    expect(source).toMatch(/\nDELAYS = \[\n +0.04, +# de, from deLag/);
    expect(source).toMatch(/OUTPUT_DELAYS = \[\n.*\n +0.02, +# q, from qLag/);
  });

  it('takes the values of the window that is asked for', async () => {
    const flight = await openExample('lateral');
    await flight.run('const ix 7777 maneuver=2', 'export one.c', 'export two.c window=2');
    expect(flight.read('one.c')).not.toContain('7777');
    expect(flight.read('two.c')).toMatch(/those of window 2[^]*\.ix = 7777.0,/);
    expect(await flight.errorOf('export two.c window=3')).toMatch(/from 1 to 2/);
    expect(await flight.errorOf('export window=2 two.csv')).toMatch(/takes no window=/);
  });

  it('says that feedback is left out', async () => {
    expect(await (await openExample('unstable')).run('export a.py')).toMatch(/feedback .* is left out/);
  });

  it('is refused while the model lacks what it requires', async () => {
    const flight = await openExample('longitudinal');
    await flight.run('const mass 0');
    expect(await flight.errorOf('export a.py')).toMatch(/mass must be positive/);
  });

  it('needs no data', async () => {
    const flight = await open(scratchFolder({ 'own.model': 'param k = 2\ninput u\noutput y = k*u\n' }));
    await flight.run('export a.py');
    expect(flight.read('a.py')).toMatch(/Data: none[^]*y_out = p\["k"\]\*u_\n/);
  });

  it('refuses by name what it cannot express, and writes nothing', async () => {
    const flight = await openOwn('output y = delay(u, 0.1*u)');
    expect(await flight.errorOf('export a.c')).toMatch(/delay of u is not a fixed time/);
    expect(await flight.errorOf('export "my model.m"')).toMatch(/"my model" cannot be; try my_model.m/);
    expect(await flight.errorOf('export table.m')).toMatch(/try table_model.m/);
    expect(await flight.errorOf('export a.f90')).toMatch(/the model as .py, .m/);
    await flight.run('response y +off');
    expect(await flight.errorOf('export a.c')).toMatch(/No state or response is active/);
    const program = functionModel({ parameters: {}, outputs: ['y'], responses: () => ({ y: 1 }) }, 'code.js', '');
    expect(() => writtenModel(program)).toThrow(/code.js is a program/);
    expect(existsSync(join(flight.folder, 'a.c'))).toBe(false);
  });

  it("keeps a file of the user's that has the name", async () => {
    const flight = await openOwn('output y = u', { 'a.py': 'mine' });
    const [, kept] = /kept as (\S+)\./.exec(await flight.run('export a.py'));
    expect(flight.read(kept)).toBe('mine');
  });
});

describe('a JSBSim aircraft', () => {
  it('says what is only a placeholder, and starts from the last trim', async () => {
    const flight = await openExample('longitudinal');
    const printed = await flight.run('iterate 20', 'trim v=400 alt=5000', 'export jet.xml');
    expect(printed).toMatch(/lateral axis was not identified[^]*Not estimated from these data: cNormq, ca0/);
    expect(printed).toContain('jet.xml and jet-trim.xml. It starts in level flight at 400 ft/s and 5000 ft');
    expect(printed).toMatch(/initial condition is outside the region that the data covered: v is 400/);
    expect(flight.read('jet.xml')).toMatch(/Placeholders, not identified: the landing gear[^]*lateral axis/);
    expect(flight.read('jet-trim.xml')).toContain('<altitude unit="FT">5000</altitude>');
  });

  it.each([
    ['(cm0 +', '(cm0 + 0.001*wake +', /depend on the state wake/],
    ['(cm0 +', '(cm0 + 0.001*time +', /cannot depend on time/],
    ['(cm0 +', '(cm0 + curve(attack, [0, slip + 9], [0, 0.01]) +', /curve whose breakpoints change/],
    ['= pitchAccel\n', '= pitchAccel - 0.1*q\n', /cannot express der\(q\)/],
    ['let sideForce ', 'let sideForce = 0\nlet sideways ', /no level flight at/],
  ])('is refused by name where %j became %j', async (old, changed, message) => {
    const text = `${standardModel().text.replace(old, changed)}\nstate wake\nder(wake) = attack - wake\n`;
    const flight = await openExample('longitudinal', { 'own.model': text });
    await flight.run('state wake +on', 'param clda 0.002', 'param cndr -0.001', 'param cl0 0.001');
    expect(await flight.errorOf('export jet.xml')).toMatch(message);
    expect(existsSync(join(flight.folder, 'jet.xml'))).toBe(false);
  });

  it("says that a trim's own mass is not the aircraft's", async () => {
    const printed = await (await openExample('longitudinal')).run('trim alt=5000 mass=200', 'export jet.xml');
    expect(printed).toContain("It has the case's mass, and not the trim's: for those, first use const mass=200.");
  });

  it('writes neither file while one is in question, or cannot be written', async () => {
    const flight = await openExample('longitudinal', { 'jet-trim.xml': 'mine' });
    await expect(flight.session.gesture(['export jet.xml'], [])).rejects.toThrow(/jet-trim.xml was not written by/);
    mkdirSync(join(flight.folder, 'own-trim.xml'));
    expect(await flight.errorOf('export own.xml')).toMatch(/own-trim.xml: it is a folder/);
    expect(['jet.xml', 'own.xml'].filter((file) => existsSync(join(flight.folder, file)))).toEqual([]);
  });

  it('says that an unstable airframe will not stay in trim', async () => {
    expect(await (await openExample('unstable')).run('iterate 20', 'export a.xml')).toContain('statically unstable');
  });

  it('is refused where there is no airplane', async () => {
    expect(await (await openExample('pendulum')).errorOf('export a.xml')).toMatch(/pendulum.model lacks axialForce/);
    const flight = await openExample('longitudinal');
    await flight.run('param cmde,cNormde 0 +off');
    expect(await flight.errorOf('export a.xml')).toMatch(/No control derivative has a value/);
    await flight.run('const ix=0 span=0');
    expect(await flight.errorOf('export a.xml')).toMatch(/needs ix and span: use const ix=VALUE span=VALUE/);
  });
});
