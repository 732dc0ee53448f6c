import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assemble } from '../../../src-core/data/assemble.ts';
import { MAPPING_PRESETS } from '../../../src-core/flight/signals/presets.ts';
import { proposeMappings } from '../../../src-core/flight/signals/proposals.ts';
import { describeShared, sharedPath } from '../../support/shared.ts';
import { AIRCRAFT, columnOf, expectClose, plainTable, readFile, recordingOf, wantedOf } from './support.ts';

const presetFor = (name, recording) => MAPPING_PRESETS.find((preset) => preset.name === name).mappings(recording);

/** The inputs, extras and outputs that a model file declares. */
const wantedBy = (model) =>
  [...model.matchAll(/^(?:input|extra|output) +(\w+) +\[(.*?)\]/gm)].map(([, name, unit]) => ({ name, unit }));

test('usual names are proposed, unless a column has the right name or the wrong unit', () => {
  const columns = {
    'Angle of Attack [rad]': [0],
    'Q [psf]': [0],
    pitch_rate_dps: [0],
    'AccZ [g]': [0],
    elevator: [0],
    de: [0],
    'roll [deg/s]': [0],
  };
  const proposals = proposeMappings(recordingOf([0], columns), AIRCRAFT);
  expect(proposals.map(({ signal, expression }) => `${signal} = ${expression}`)).toEqual([
    'alpha = "Angle of Attack"',
    'q = pitch_rate_dps',
    'an = -AccZ',
  ]);
});

test('a preset gives only the mappings whose columns exist', () => {
  const mappings = presetFor('arduplane', recordingOf([0], { 'ARSP.Airspeed': [20], 'AETR.Elev': [2250] }));
  const { signals } = assemble(
    [recordingOf([0], { 'ARSP.Airspeed': [20], 'AETR.Elev': [2250] })],
    wantedOf({ v: 'm/s', de: '', qbar: 'Pa' }),
    mappings,
    1,
  );
  expect(mappings.map(({ signal }) => signal)).toEqual(['v', 'de', 'qbar']);
  expectClose(
    [...signals.values()].map(({ mean }) => mean),
    [20, -0.5, 245],
    1e-3,
  );
});

test('a preset passes over a column that holds no value', () => {
  const log = recordingOf([0], { 'airspeed_validated.true_airspeed_m_s': [NaN], 'airspeed.true_airspeed_m_s': [20] });
  expect(presetFor('px4', log)).toEqual([{ signal: 'v', expression: '"airspeed.true_airspeed_m_s"' }]);
});

describeShared('real files', () => {
  async function proposed(path, wanted, options = {}) {
    const recording = await readFile(sharedPath('formats', path), options);
    return assemble([recording], wanted, proposeMappings(recording, wanted), 10);
  }

  function expectCase(history, name) {
    const { time, ...measured } = plainTable(sharedPath('cases', name, 'measured.csv'));
    expectClose(history.time, time, 1e-4);
    for (const [signal, values] of Object.entries(measured)) {
      expectClose(history.signals.get(signal).values, values, 1e-7 * Math.max(...values.map(Math.abs)));
    }
    expect([history.maneuvers.length, history.warnings]).toEqual([1, []]);
  }

  test('the HFB-320 record gives the signals of its case, by proposals alone', async () => {
    const wanted = wantedBy(readFileSync(sharedPath('cases/peer-hfb320/longitudinal.model'), 'utf8'));
    expectCase(await proposed('text/hfb320_withHeader.asc', wanted), 'peer-hfb320');
  });

  test("SIDPAC's matrix gives the signals of the Twin Otter case", async () => {
    expectCase(await proposed('mat/totter_lon_020213f1_018.mat', AIRCRAFT), 'real-twin-otter');
  });

  test("a file with pEst's names needs no mapping, and its own fdata agrees through the preset", async () => {
    const recording = await readFile(sharedPath('formats/mat/totter_lon_data.mat'));
    const [direct, viaPreset] = [[], presetFor('sidpac', recording)].map((mappings) =>
      assemble([recording], AIRCRAFT, mappings, 1),
    );
    expect([direct.signals.size, direct.warnings, proposeMappings(recording, AIRCRAFT)]).toEqual([
      AIRCRAFT.length,
      [],
      [],
    ]);
    for (const [name, { values, source }] of viaPreset.signals) {
      expect(source).toContain('fdata');
      expectClose(values, direct.signals.get(name).values);
    }
  });

  test("JSBSim's output is consistent in cruise", async () => {
    const { signals, warnings } = await proposed('text/jsbsim_JSBout172B.csv', AIRCRAFT);
    const recording = await readFile(sharedPath('formats/text/jsbsim_JSBout172B.csv'));
    const at = (name) => signals.get(name).values[10];
    expect(at('qbar')).toBeCloseTo(0.5 * columnOf(recording, 'Rho')[10] * at('v') ** 2, 5);
    expect(at('an')).toBeCloseTo(1, 1);
    expect(at('ax')).toBeCloseTo(Math.sin((at('theta') * Math.PI) / 180), 1);
    expect([signals.size, warnings]).toEqual([AIRCRAFT.length - 1, []]);
  });

  test.each(['ulog/sample_log_small.ulg', 'ulog/sample_appended_multiple.ulg', 'dataflash/test.BIN'])(
    'in %s, at rest, the accelerometers agree with the attitude',
    async (path) => {
      const { signals } = await proposed(path, AIRCRAFT);
      const [an, ax, ay, theta, phi] = ['an', 'ax', 'ay', 'theta', 'phi'].map((name) => signals.get(name).mean);
      expectClose([an, ax, ay], [1, (theta * Math.PI) / 180, (-phi * Math.PI) / 180], 0.05);
    },
  );

  test('no reference case gets a warning', async () => {
    for (const name of readdirSync(sharedPath('cases'))) {
      const model = readdirSync(sharedPath('cases', name)).find((file) => file.endsWith('.model'));
      const wanted = model ? wantedBy(readFileSync(sharedPath('cases', name, model), 'utf8')) : AIRCRAFT;
      const { warnings, signals } = assemble(
        [await readFile(sharedPath('cases', name, 'measured.csv'))],
        wanted,
        [],
        1,
      );
      expect([warnings, signals.size > 3], name).toEqual([[], true]);
    }
  });
});
