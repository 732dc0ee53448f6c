/** Random steps through the protocol, in any order. PEST_WALKS and PEST_FIRST_WALK choose other seeds. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Host } from '../../src-main/host/host.ts';
import { protocolClient } from '../support/protocol-client.ts';
import { seeded } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';
import { randomCommands } from './steps.ts';
import { userFiles } from './user-files.ts';

// Two saves in one second can have the same bytes, which would hide the loss of the first. So in the program's threads each
// reading of the date is a minute after the last.
vi.mock('node:worker_threads', async (original) => {
  const threads = await original();
  const clock = `let minutes = 0;
    globalThis.Date = new Proxy(Date, {
      construct: (Real, given) => new Real(...(given.length > 0 ? given : [Real.now() + 60_000 * minutes++])),
    });`;
  const execArgv = ['--import', `data:text/javascript,${encodeURIComponent(clock)}`];
  class Worker extends threads.Worker {
    constructor(file, options) {
      super(file, { ...options, execArgv });
    }
  }
  return { ...threads, Worker };
});

const STEPS = 250;
const [FIRST_SEED, WALKS] = [Number(process.env.PEST_FIRST_WALK ?? 1), Number(process.env.PEST_WALKS ?? 2)];

function startProgram() {
  const host = new Host({ allowSystem: false, onExit() {} });
  const ends = {};
  const end = (own, other) => ({
    send: (message) => queueMicrotask(() => ends[other](message)),
    listen: (receive) => ((ends[own] = receive), () => {}),
  });
  host.connect(end('host', 'window'));
  const client = protocolClient(end('window', 'host'));
  const view = () => {
    const events = client.events.slice(client.events.findLastIndex(({ type }) => type === 'case'));
    return { ...events.findLast((event) => event.glossary)?.glossary, ...events.findLast((event) => event.view)?.view };
  };
  return { ...client, host, view };
}

/** What `undo` must bring back. */
const workOf = ({ status, modelText, fits }) => ({ status, modelText, fits: fits.map(({ name }) => name) });

/** What a restart must bring back, to the digits of a status file. */
function savedOf(view) {
  const { status, windows, fit, uncertainty, fits, account, sensors } = view;
  const isFitted = fits.some(({ isPresent }) => isPresent);
  const saved = {
    ...workOf(view),
    status: { ...status, windows },
    account,
    sensors,
    fit: isFitted && { fit, correctedBounds: uncertainty?.correctedBounds },
  };
  const rounded = (key, value) =>
    key === 'change'
      ? undefined
      : typeof value === 'number' || value === null
        ? Number(Number(value).toPrecision(10))
        : value;
  return JSON.parse(JSON.stringify(saved, rounded));
}

async function walk(seed, trail) {
  const random = seeded(seed);
  const { pick, below } = random;
  const user = userFiles();
  let program = startProgram();
  onTestFinished(() => program.host.close());
  const errors = [];
  const attempt = (...request) => program.call(...request).catch((error) => (errors.push(error.message), error));

  async function agreeing(request) {
    const refusal = await request([]);
    return refusal?.path && below(3) ? request([refusal.path]) : refusal;
  }
  const click = (lines) => agreeing((permitted) => attempt('gesture', lines, permitted));

  /** Only a later save of the same flight may replace it. */
  function cherishSaved(file) {
    const { folder, status } = program.view();
    if (status.dataFiles.length > 0) user.cherish(folder, file, `${file} of ${status.dataFiles[0].file}`);
  }

  async function open() {
    const folder = pick([...Object.values(user.folders), user.folders.case, user.folders.flights]);
    const [before, path] = [
      program.view(),
      join(folder, pick(['', '', '', 'f1.csv', 'f2.csv', 'damaged.csv', 'no-time.csv'])),
    ];
    const request = below(6)
      ? [pick(['open', 'open', 'openAsItIs']), path]
      : [
          'openFiles',
          ['f1.csv', pick(['extra.csv', 'f2.csv', 'damaged.csv'])].map((name) => join(folder, name)),
          pick(['join', 'append']),
        ];
    trail.push(request.join(' '));
    if ((await attempt(...request)) instanceof Error && before.status)
      expect(workOf(program.view())).toEqual(workOf(before));
  }

  async function command() {
    const before = program.view();
    const lines = randomCommands(random, before);
    trail.push(lines.join('; '));
    const outcome = lines.length === 1 && below(2) ? await attempt('command', lines[0]) : await click(lines);
    const after = program.view();
    if (!outcome.ok) return expect(workOf(after)).toEqual(workOf(before));
    if (lines[0].startsWith('save ')) cherishSaved(lines[0].slice('save '.length));
    if (/^(undo|redo)/.test(lines[0]) || isDeepStrictEqual(workOf(after), workOf(before)) || below(4)) return;
    trail.push('undo; redo');
    await click(['undo']);
    expect(workOf(program.view())).toEqual(workOf(before));
    await click(['redo']);
    expect(workOf(program.view())).toEqual(workOf(after));
  }

  async function stop() {
    trail.push('a fit, a queued save, and Stop');
    const [fitting, saving] = [pick(['iterate 1000 gradient', 'terms rate x order=3 +apply']), 'save stopped'].map(
      (line) => attempt('command', line),
    );
    await attempt('stop');
    await Promise.all([fitting, saving]);
    expect(existsSync(join(program.view().folder, 'stopped'))).toBe(false);
  }

  async function editModel() {
    const { folder, modelText, status } = program.view();
    if (status.modelFile !== 'own.model' || !existsSync(join(folder, 'own.model'))) return;
    const line = `param spare${below(1e6)} = 0\n`;
    const isElsewhere = below(2) === 0;
    trail.push(isElsewhere ? 'edit the model elsewhere' : 'edit the model');
    if (isElsewhere) user.edit(folder, 'own.model', (bytes) => Buffer.concat([bytes, Buffer.from(line)]));
    else await agreeing((permitted) => attempt('saveModel', modelText + line, modelText, permitted));
  }

  async function saveAndRestart() {
    trail.push('save');
    if (!(await click(['save'])).ok) return;
    const saved = program.view();
    const { folder, statusFile, status } = saved;
    expect(saved.hasUnsavedWork).toBe(false);
    cherishSaved(statusFile);
    // As in 2.1, the folder's measured data open with a plain status, whatever it was saved with, and with one that names none.
    const opensOtherData =
      (statusFile === 'current' || status.dataFiles.length === 0) &&
      existsSync(join(folder, 'measured.csv')) &&
      status.dataFiles[0]?.file !== 'measured.csv';
    if (opensOtherData || below(2)) return;
    trail.push(`restart with ${statusFile}`);
    await program.host.close();
    errors.push(program.transcript());
    program = startProgram();
    await program.call('open', join(folder, statusFile));
    expect(savedOf(program.view())).toEqual(savedOf(saved));
  }

  async function expectEveryViewToCompute() {
    const { folder, status, model, blockers } = program.view();
    expect(status).toBeDefined();
    const pair = [pick(model.responses), pick(model.controls)].map((each) => each?.name ?? 'none');
    const requests = [
      ['residuals'],
      ['modes', 1],
      ['equations'],
      ['identifyNeeds'],
      ['frequencyResponse', ...pair],
      ['importView'],
      ['signalNames'],
      ['history'],
      ['historyEntry', 1 + below(9)],
    ];
    await Promise.all(requests.map((request) => attempt(...request)));
    const said = [
      ...errors.splice(0),
      ...blockers.map(({ message }) => message),
      ...program.events.flatMap(({ lines = [] }) => lines.splice(0).map(({ text }) => text)),
    ];
    expect(said.filter((text) => /Internal error|The estimator ended/.test(text))).toEqual([]);
    user.expectNothingLost(folder);
  }

  await program.call('open', Object.values(user.folders)[seed % 5]);
  for (let step = 0; step < STEPS; step++) {
    await ([open, stop, editModel, saveAndRestart, saveAndRestart][below(30)] ?? command)();
    await expectEveryViewToCompute();
  }
}

test.each(Array.from({ length: WALKS }, (_, i) => FIRST_SEED + i))(
  'walk %i loses nothing, and meets no internal error',
  async (seed) => {
    vi.stubEnv('PEST_USER_DATA', scratchFolder());
    const trail = [];
    await walk(seed, trail).catch((error) => {
      error.message += `\nafter: ${trail.slice(-12).join(' | ')}`;
      throw error;
    });
  },
);
