/**
 * What the review's verdicts and intervals are worth, on simulated systems.
 * Usage: [clean | faulty | rules | time | cases] [ROUNDS] [FIRST SEED]. With no part named, all but `rules` and `cases` are run.
 */
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { CHECK_NAMES, JUDGING_RULES } from '../../src-core/review/rules.ts';
import { FAULTS } from '../support/faults.ts';
import { projectPath } from '../support/paths.ts';
import { seeded } from '../support/random.ts';
import { SYSTEMS } from '../support/systems.ts';
import { UNKNOWN_FAULTS } from '../support/unknown-faults.ts';
import { publish } from './publish.ts';
import { median, temporaryFolder } from './support.ts';

const [part, rounds, firstSeed] = [process.argv[2], Number(process.argv[3] ?? 3), Number(process.argv[4] ?? 1)];

/** Each fault that the review looks for, and the checks that would find it. */
const CHECKED = {
  lag: 'parameters',
  controlLag: 'parameters,holds',
  spikes: 'spikes',
  clipping: 'clipping',
  stale: 'stale',
  frozen: 'stale',
  sign: 'signs-and-units,kinematics',
  radians: 'signs-and-units,kinematics',
  noisyControl: 'input-noise',
  vaneFactor: 'parameters',
};
const AIRPLANE_NAMES = Object.keys(SYSTEMS).filter((name) => name.includes(','));

async function fitted(name, settings) {
  const { files, commands, truth } = SYSTEMS[name](settings);
  const folder = temporaryFolder();
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  const flight = await openCase(folder);
  rmSync(folder, { recursive: true });
  const kept = settings.estimator ? commands.filter((line) => !line.startsWith('set estimator')) : commands;
  for (const command of [...kept, 'set weights auto', 'iterate 100']) await flight.run(command).catch(() => undefined);
  return { flight, truth, label: `${name}, seed ${settings.seed}` };
}

/** A truth is well outside its interval if it is twice as far from the estimate as that end of the interval is. */
async function judged({ flight, truth, label }, command = 'review') {
  await flight.run(command).catch(() => undefined);
  const { verdict, parameters, tests } = flight.result();
  const estimates = Object.entries(truth).map(([name, value]) => {
    const { interval, grade, correctedBound, value: found } = parameters[name];
    const distance = interval ? (value - found) / (interval[Number(value > found)] - found) : 0;
    const width = interval && (interval[1] - interval[0]) / (2 * 1.96 * correctedBound);
    return { name, distance, width, isFirm: grade === 'firm', isRight: Math.abs(value - found) < 3 * correctedBound };
  });
  const misleading = estimates.filter(({ distance, isFirm }) => distance > 2 && (verdict === 'sound' || isFirm));
  const failed = tests.filter(({ passed }) => passed === false).map(({ message }) => message);
  return { label, verdict, estimates, misleading, failed };
}

const percent = (items, test) => Math.round((1000 * items.filter(test).length) / items.length) / 10;
const mean = (values) => Number((values.reduce((sum, value) => sum + value, 0) / values.length).toFixed(2));
const show = (kind, { label, verdict, misleading, failed }) =>
  process.env.PEST_SHOW_FIGURES &&
  console.log(
    kind,
    label,
    verdict,
    misleading.map(({ name, distance }) => `${name} ${distance.toFixed(1)}`).join(),
    failed.join(' '),
  );

function ofClean(results) {
  const estimates = results.flatMap(({ estimates }) => estimates);
  return {
    Number: results.length,
    'Sound, %': percent(results, ({ verdict }) => verdict === 'sound'),
    'Main estimates firm, %': percent(estimates, ({ isFirm }) => isFirm),
    'Truth in the interval, %': percent(estimates, ({ distance }) => distance <= 1),
    Width: mean(estimates.flatMap(({ width }) => width ?? [])),
  };
}

const ofFaulty = (results) => ({
  Number: results.length,
  'Wrong as fitted': results.filter(({ estimates }) => !estimates.every(({ isRight }) => isRight)).length,
  Sound: results.filter(({ verdict }) => verdict === 'sound').length,
  'Vouched for, yet wrong': results.filter(({ misleading }) => misleading.length > 0).length,
});

/** PEST_SHOW_FIGURES gives each kind's own row first. */
function rowOf(title, byKind, summary) {
  if (process.env.PEST_SHOW_FIGURES)
    console.table(Object.fromEntries(Object.entries(byKind).map(([kind, results]) => [kind, summary(results)])));
  return { Flights: title, ...summary(Object.values(byKind).flat()) };
}

let seed = 1000 * firstSeed;
const times = (count, items) => Array.from({ length: count }, () => items).flat();
const withUnknown = (name, kind) => fitted(name, { seed: ++seed, ...UNKNOWN_FAULTS[kind](seeded(seed)) });
const withChecked = (name, kind) => fitted(name, { seed: ++seed, record: FAULTS[kind] });

const PARTS = {
  async clean() {
    const results = {};
    for (const name of times(3 * rounds, Object.keys(SYSTEMS)))
      for (const isRough of [false, true]) {
        const result = await judged(await fitted(name, { seed: ++seed, isRough }));
        (results[`${name.includes(',') ? 'airplanes' : name}, ${isRough ? 'rough' : 'calm'}`] ??= []).push(result);
        if (result.verdict !== 'sound' || result.misleading.length > 0) show(isRough ? 'rough' : 'calm', result);
      }
    publish('clean flights', [
      ...['calm', 'rough'].map((air) => ({ Flights: `Airplanes, ${air}`, ...ofClean(results[`airplanes, ${air}`]) })),
      rowOf('All systems', results, ofClean),
    ]);
  },

  async faulty() {
    const [results, mended, unknown] = [{}, {}, {}];
    for (const name of times(rounds, AIRPLANE_NAMES)) {
      for (const [kind, checks] of [...Object.entries(CHECKED), ['gusts', 'turbulence']]) {
        const subject =
          kind === 'gusts'
            ? await fitted(name, { seed: ++seed, isRough: true, estimator: true })
            : await withChecked(name, kind);
        const result = await judged(subject, `review without=${checks}`);
        (results[kind] ??= []).push(result);
        if (result.misleading.length > 0) show(kind, result);
        const after = await judged(subject, 'review +apply');
        (mended[kind] ??= []).push(after);
        if (!after.estimates.every(({ isRight }) => isRight)) show(`after +apply: ${kind}`, after);
      }
    }
    for (const name of times(rounds, Object.keys(SYSTEMS)))
      for (const kind of Object.keys(UNKNOWN_FAULTS)) {
        const result = await judged(
          await withUnknown(name, kind),
          kind === 'plant: stiffens' ? 'review without=linearity' : 'review',
        );
        (unknown[kind] ??= []).push(result);
        if (result.misleading.length > 0) show(kind, result);
      }
    publish('faulty flights', [
      rowOf(`${Object.keys(results).length} kinds, each with its own check switched off`, results, ofFaulty),
      rowOf('The same, after `review +apply` with every check', mended, ofFaulty),
      rowOf(
        `${Object.keys(unknown).length} kinds with no check, or with \`linearity\` off, in sensors, clocks, actuators and the plant`,
        unknown,
        ofFaulty,
      ),
    ]);
  },

  /** The same fits are reviewed without each rule in turn. */
  async rules() {
    const [names, random] = [Object.keys(SYSTEMS), seeded(firstSeed)];
    const subjects = { clean: [], faulty: [] };
    for (const [i, name] of times(2 * rounds, names).entries())
      subjects.clean.push(await fitted(name, { seed: ++seed, isRough: i % 3 === 0 }));
    for (const kind of times(rounds, Object.keys(UNKNOWN_FAULTS)))
      subjects.faulty.push(await withUnknown(random.pick(names), kind));
    for (const kind of times(rounds, Object.keys(CHECKED)))
      subjects.faulty.push(await withChecked(random.pick(AIRPLANE_NAMES), kind));
    const rows = [];
    for (const rule of ['none', ...JUDGING_RULES, ...CHECK_NAMES]) {
      const results = { clean: [], faulty: [] };
      for (const group of ['clean', 'faulty'])
        for (const subject of subjects[group])
          results[group].push(await judged(subject, rule === 'none' ? 'review' : `review without=${rule}`));
      const clean = ofClean(results.clean);
      const remedies = subjects.faulty.map(({ flight }) =>
        flight
          .result()
          .findings.find(({ matters, commands }) => matters && commands.length > 0)
          ?.commands.join(),
      );
      subjects.remedies ??= remedies;
      const faulty = ofFaulty(results.faulty);
      rows.push({
        Without: rule === 'none' ? 'Nothing' : `\`${rule}\``,
        'Clean and sound, %': clean['Sound, %'],
        Width: clean.Width,
        'Faulty and sound': faulty.Sound,
        'Vouched for, yet wrong': faulty['Vouched for, yet wrong'],
        'Another first remedy': remedies.filter((each, i) => each !== subjects.remedies[i]).length,
      });
    }
    console.log(`${subjects.clean.length} clean and ${subjects.faulty.length} faulty flights.`);
    const isIdle = (row, i) => i > 0 && Object.keys(row).every((key) => key === 'Without' || row[key] === rows[0][key]);
    const idle = rows.filter(isIdle).map(({ Without }) => Without);
    publish('rules', [
      ...rows.filter((row, i) => !isIdle(row, i)),
      { ...rows[0], Without: `Any of ${idle.join(', ')}` },
    ]);
  },

  /** The dearest reviews of the reference data, on one core. It needs the folder `shared`. */
  async cases() {
    const rows = [];
    for (const group of ['cases', 'troubles', 'flights', 'recorded'])
      for (const name of readdirSync(projectPath('../shared', group))) {
        const folder = projectPath('../shared', group, name);
        const expected = join(folder, 'expected.json');
        const { first = [] } = existsSync(expected) ? JSON.parse(readFileSync(expected, 'utf8')) : {};
        if (first.some((line) => /^(identify|calibrate|bode)/.test(line))) continue;
        try {
          const flight = await openCase(folder);
          for (const command of first) await flight.run(command);
          const fits = [];
          for (const command of times(3, ['iterate 100', 'undo']).slice(0, -1)) {
            await flight.run(command);
            if (command !== 'undo') fits.push(flight.result().fitMs);
          }
          const began = performance.now();
          await flight.run('review');
          rows.push({
            case: `${group}/${name}`,
            'warm fits': Math.round((performance.now() - began) / Math.min(...fits)),
          });
        } catch {
          console.log(`${group}/${name} has no fit as it stands.`);
        }
      }
    console.log(`${rows.length} reviews, with a median of ${median(rows.map((row) => row['warm fits']))} warm fits.`);
    console.table(rows.sort((a, b) => b['warm fits'] - a['warm fits']).slice(0, 10));
  },

  /** PEST_OTHER_BUILD may name another built checkout, to be timed in turn with this one. */
  async time() {
    const builds = { 'this build': openCase };
    if (process.env.PEST_OTHER_BUILD)
      builds['the other'] = (await import(join(process.env.PEST_OTHER_BUILD, 'dist/library.js'))).openCase;
    const found = {};
    for (const [build, open] of times(25, Object.entries(builds))) {
      const flight = await open(projectPath('resources/examples/longitudinal'));
      for (const command of ['iterate 20', 'restore', 'iterate 20']) await flight.run(command);
      const began = performance.now();
      await flight.run('review');
      (found[build] ??= []).push({ review: performance.now() - began, fit: flight.result().fitMs });
    }
    const timesOf = (all) => {
      const [review, fit] = ['review', 'fit'].map((key) => median(all.map((each) => each[key])));
      return { 'review of the longitudinal example, ms': Math.round(review), 'in warm fits': Math.round(review / fit) };
    };
    console.table(Object.fromEntries(Object.entries(found).map(([build, all]) => [build, timesOf(all)])));
  },
};

for (const name of part ? [part] : ['clean', 'faulty', 'time']) await PARTS[name]();
