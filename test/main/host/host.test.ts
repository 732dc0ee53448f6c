import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Host } from '../../../src-main/host/host.ts';
import { Replay } from '../../../src-main/host/case/replay.ts';
import { protocolClient } from '../../support/protocol-client.ts';
import { scratchExample, scratchFolder } from '../../support/scratch.ts';
import { slowCase } from '../slow-case.ts';

let host, window, call;

/** Joins a window to the host over a pair of ports in memory. */
function connectWindow() {
  const { port1, port2 } = new MessageChannel();
  const transport = (port) => ({
    send: (message) => port.postMessage(message),
    listen: (receive) => (port.on('message', receive).unref(), () => port.close()),
  });
  host.connect(transport(port1));
  return protocolClient(transport(port2));
}

beforeEach(() => {
  vi.stubEnv('PEST_USER_DATA', scratchFolder());
  host = new Host({ allowSystem: false, onExit() {} });
  window = connectWindow();
  ({ call } = window);
});
afterEach(() => host.close());

async function openWatchingWorker(folder) {
  const [[worker]] = await Promise.all([once(process, 'worker'), call('open', folder)]);
  return worker;
}

const untilFitting = () => expect.poll(() => window.latest('view').fit?.iterations ?? 0).toBeGreaterThan(1);

describe('a case', () => {
  test('answers in the order asked, and is busy from the first command to the last', async () => {
    await call('open', scratchExample('longitudinal'));
    window.events.length = 0;
    const replies = await Promise.all(
      ['param cma=-0.02', 'nonsense', 'param cma=-0.03'].map((line) => call('command', line)),
    );
    expect(replies.map(({ ok }) => ok)).toEqual([true, false, true]);
    expect(window.parameter('cma').value).toBe(-0.03);
    expect(window.events.flatMap(({ isBusy }) => isBusy ?? [])).toEqual([true, false]);
  });

  test('stays open, and unmentioned, when another fails to open', async () => {
    await call('open', scratchExample('longitudinal'));
    window.events.length = 0;
    await expect(call('open', join(scratchFolder(), 'absent'))).rejects.toThrow(/absent/);
    expect(window.events).toEqual([]);
    expect((await call('command', 'iterate 1')).ok).toBe(true);
  });

  test('is replayed whole to a window that attaches, and to that one alone', async () => {
    await call('open', scratchExample('longitudinal'));
    await call('command', 'iterate 3');
    const [late, count] = [connectWindow(), window.events.length];
    await late.call('attach');
    expect(late.events.map(({ type }) => type)).toEqual(['case', 'console', 'measured', 'computed', 'view', 'busy']);
    expect([late.latest('view'), late.transcript()]).toEqual([window.latest('view'), window.transcript()]);
    expect(window.events).toHaveLength(count);
  });

  test('can be stopped in a fit, which keeps its progress and drops what waits behind it; meanwhile the host answers', async () => {
    await call('open', slowCase());
    const startCost = window.latest('view').cost;
    const fit = call('command', 'do endless');
    const edit = call('command', 'set title "Typed during the fit"');
    await untilFitting();
    expect(await call('preferences')).toEqual({});
    await call('stop');
    await fit;
    expect(await edit).toEqual({ ok: false, error: 'Stopped.' });
    expect(window.transcript()).toContain('Not run, because of Stop: set title');
    expect(window.latest('view').cost).toBeLessThan(startCost);
  });

  test('can be closed in a fit', async () => {
    await call('open', slowCase());
    const fit = call('command', 'do endless');
    await untilFitting();
    await Promise.all([call('closeCase'), fit]);
    expect(window.events.at(-1)).toEqual({ type: 'case', isOpen: false });
    await expect(call('modes')).rejects.toThrow(/No case is open/);
  });

  test('keeps its status when its thread dies, idle or in a fit', async () => {
    const first = await openWatchingWorker(slowCase());
    await call('command', 'param cnb=0.00123');
    const [[second]] = await Promise.all([once(process, 'worker'), first.terminate()]);
    await call('command', 'set title "Second thread"');
    expect(window.parameter('cnb').value).toBe(0.00123);
    expect(window.transcript()).toMatch(/The estimator ended/);

    const fit = call('command', 'do endless');
    await untilFitting();
    await second.terminate();
    expect(await fit).toEqual({ ok: false, error: expect.stringMatching(/The estimator ended/) });
    expect((await call('command', 'iterate 1')).ok).toBe(true);
    expect(window.latest('view')).toMatchObject({ status: { title: 'Second thread' }, hasUnsavedWork: true });
  });

  test('leaves no false word of a crash after a restart, or when it is opened over itself', async () => {
    const folder = scratchExample('longitudinal');
    const worker = await openWatchingWorker(folder);
    await call('command', 'param cma=-0.02');
    await Promise.all([once(process, 'worker'), worker.terminate()]);
    await call('command', 'param cma=-0.03');
    for (let round = 0; round < 2; round++) await call('open', folder);
    expect(window.transcript()).not.toMatch(/did not close properly|another pEst/);
    expect((await call('history')).map(({ label }) => label)).toEqual(['as opened', 'before closing']);
  });

  test('whose thread ignores Stop gets a new one at the second Stop', async () => {
    await host.close();
    host = new Host({ allowSystem: true, onExit() {} });
    ({ call } = window = connectWindow());
    const endless = "(await import('node:fs')).writeFileSync(new URL('started', import.meta.url), ''); for (;;);";
    const folder = scratchExample('longitudinal', { 'endless.mjs': endless });
    await call('open', folder);
    await call('command', 'param cma=-0.02');
    const stuck = call('command', 'model endless.mjs');
    await expect.poll(() => existsSync(join(folder, 'started'))).toBe(true);
    await expect.poll(() => call('stop').then(window.transcript)).toMatch(/did not answer Stop/);
    expect((await stuck).ok).toBe(false);
    await call('command', 'param cma');
    expect(window.parameter('cma').value).toBe(-0.02);
  });

  test("gives a window only the protocol's requests", async () => {
    await call('open', scratchExample('longitudinal'));
    for (const method of ['execute', 'close', 'constructor'])
      await expect(call(method)).rejects.toThrow('Unknown request.');
  });
});

test('the transcript that is replayed is bounded, and keeps the end', () => {
  const replay = new Replay();
  for (let line = 0; line < 6000; line++)
    replay.note({ type: 'console', lines: [{ kind: 'output', text: `${line}` }] });
  const { lines } = replay.events()[1];
  expect([lines.length, lines.at(-1).text]).toEqual([5000, '5999']);
});

test('the next flight of a folder is named in the history, and once saved is a recent case', async () => {
  const record = readFileSync(join(scratchExample('longitudinal'), 'measured.csv'), 'utf8');
  const folder = scratchFolder({ 'first.csv': record, 'second.csv': record, 'setup.do': 'save' });
  const recent = async () => (await call('startScreen')).recent.map(({ name }) => name);
  await call('open', join(folder, 'first.csv'));
  for (const line of ['const mass 300', 'save', 'read second.csv']) await call('command', line);
  expect(await recent()).toEqual(['first.csv']);
  await call('command', 'save');
  expect(await recent()).toEqual(['second.csv', 'first.csv']);
  expect((await call('history')).map(({ dataFile }) => dataFile)).toEqual(['first.csv', 'first.csv', 'second.csv']);
  expect((await call('command', 'read setup.do')).error).toMatch(/setup.do is a command file/);
});

test('every example opens as a copy that keeps what is saved in it, and joins the recent cases', async () => {
  const { examples } = await call('startScreen');
  for (const { name } of examples) {
    await call('openExample', name);
    expect(window.latest('measured').time.length, name).toBeGreaterThan(0);
  }
  await call('command', 'set title "Mine now"');
  await call('command', 'save');
  await call('openExample', examples.at(-1).name);
  expect(window.latest('view').status.title).toBe('Mine now');
  expect(window.latest('view').folder).toContain(process.env.PEST_USER_DATA);
  expect((await call('startScreen')).recent.map(({ name }) => name)).toEqual(
    examples.map(({ name }) => name).reverse(),
  );
  await expect(call('openExample', '../models')).rejects.toThrow(/no example/);
});

test('preferences are kept, and damaged settings mean the defaults', async () => {
  vi.stubEnv('PEST_USER_DATA', scratchFolder({ 'preferences.json': '{"theme', 'recent.json': '[1, null]' }));
  expect([await call('preferences'), (await call('startScreen')).recent]).toEqual([{}, []]);
  await call('setPreference', 'theme', 'dark');
  await call('setPreference', 'panes', [0.3, 0.7]);
  expect(await connectWindow().call('preferences')).toEqual({ theme: 'dark', panes: [0.3, 0.7] });
});

test('a listing tells cases from folders, and counts as people do', async () => {
  const folder = scratchFolder({
    'a.csv': '123',
    'run10/measured': '',
    'run2/measured.mat': '',
    'z/x': '',
    '.hidden': '',
  });
  const { entries, parent } = await call('listFolder', folder);
  expect(entries.map(({ name, kind, size }) => `${name} ${kind} ${size}`)).toEqual([
    'run2 case 0',
    'run10 case 0',
    'z folder 0',
    'a.csv file 3',
  ]);
  expect(parent).toBe(dirname(folder));
  await expect(call('listFolder', join(folder, 'absent'))).rejects.toThrow(/^Cannot list .*absent: no such file/);
});

test("a dropped file arrives in pieces, and stays in the user's data folder", async () => {
  await call('upload', '../drop', 'vol é.csv', 0, Uint8Array.of(65, 66));
  const path = await call('upload', '../drop', 'vol é.csv', 2, Uint8Array.of(67));
  expect([readFileSync(path, 'utf8'), dirname(dirname(path))]).toEqual([
    'ABC',
    join(process.env.PEST_USER_DATA, 'dropped'),
  ]);
  await expect(call('upload', '../drop', 'vol é.csv', 9, Uint8Array.of(1))).rejects.toThrow(/went missing/);
  await expect(call('upload', 'drop', 'big', 2 ** 31, Uint8Array.of(1))).rejects.toThrow(/2 GiB/);
  for (const name of ['../x', '..\\x', '..', '']) {
    await expect(call('upload', 'drop', name, 0, Uint8Array.of(1))).rejects.toThrow(/not a plain file name/);
  }
});

describe('a campaign', () => {
  test('shows progress, opens again as it ended, and leads to its cases', async () => {
    const folder = scratchFolder({ fit: 'iterate 30\n' });
    const cases = [scratchExample('longitudinal'), scratchExample('lateral')];
    const campaign = await call('runCampaign', cases, join(folder, 'fit'), join(folder, 'table.csv'));
    expect(campaign.rows.map(({ outcome }) => outcome)).toEqual(['converged', 'converged']);
    expect(window.events.map(({ fraction }) => fraction)).toEqual([0, 0.5, 1]);
    expect(await call('openCampaign', campaign.table)).toEqual(campaign);
    await call('open', campaign.rows[0].path);
    expect(cases).toContain(window.latest('view').folder);
  });

  test('is interrupted by Stop', async () => {
    const folder = slowCase();
    const campaign = call('runCampaign', [folder], join(folder, 'endless'), join(folder, 'table.csv'));
    await Promise.all([call('stop'), expect(campaign).rejects.toThrow(/Stopped after 0 of 1/)]);
    expect(existsSync(join(folder, 'table.csv'))).toBe(false);
  });

  test('may not run system commands where the window may not', async () => {
    const folder = scratchExample('longitudinal', { shell: 'system echo hello\n' });
    const { rows } = await call('runCampaign', [folder], join(folder, 'shell'), join(folder, 'table.csv'));
    expect(rows[0]).toMatchObject({ outcome: 'failed', message: expect.stringContaining('--allow-system') });
  });
});
