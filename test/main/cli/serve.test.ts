import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../../src-main/browser/server.ts';
import { electronRuntime } from '../../../src-main/cli/electron-runtime.ts';
import { Host } from '../../../src-main/host/host.ts';
import { pest, startPest, SYSTEM_NODE } from '../../support/pest.ts';
import { scratchExample, scratchFolder } from '../../support/scratch.ts';
import { ADDRESS, socketClient } from '../../support/socket-client.ts';

async function serve(args, options) {
  const program = startPest(args, options);
  const [address] = await program.waitFor(ADDRESS);
  return { ...program, address };
}

/** Unlike fetch, this sends the path and the Host header as they are given. */
async function statusOf(address, options = {}) {
  const [response] = await once(request(address, options).end(), 'response');
  return response.resume().statusCode;
}

describe('a running server', () => {
  let server, url;
  beforeAll(async () => {
    server = await serve(['serve', scratchExample('longitudinal')], { node: SYSTEM_NODE });
    url = new URL(server.address);
  });
  afterAll(() => server.stop());

  test('prints only its loopback address, where the page is', async () => {
    expect(server.output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/\n$/);
    const page = await fetch(url);
    expect(await page.text()).toContain('<script');
    expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
    expect(await statusOf(url, { headers: { host: `localhost:${url.port}` } })).toBe(200);
  });

  test('needs the token, for the page and for the socket', async () => {
    for (const path of ['/', '/index.html', `/${'A'.repeat(32)}/`, `${url.pathname.slice(0, -2)}/`]) {
      expect(await statusOf(url, { path }), path).toBe(403);
      await expect(socketClient(new URL(path, url))).rejects.toThrow(/403/);
    }
  });

  test('checks Host and Origin', async () => {
    // These are only headers: every request goes to the server above.
    const host = `other.invalid:${url.port}`;
    const strangers = [
      { host },
      { host, origin: `http://${host}` },
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
    ];
    for (const headers of strangers) {
      expect(await statusOf(url, { headers })).toBe(403);
      await expect(socketClient(url, headers)).rejects.toThrow(/403/);
    }
    await expect(socketClient(url, {})).rejects.toThrow(/403/);
  });

  test('serves nothing but the page', async () => {
    for (const path of ['../pest.cjs', '..%2fpest.cjs', '..%5cpest.cjs', '%', '%00']) {
      expect(await statusOf(url, { path: url.pathname + path }), path).toBe(404);
    }
    expect(await statusOf(url, { method: 'POST' })).toBe(405);
  });

  test('drops a client that talks nonsense, and loses nothing for the next', async () => {
    const first = await socketClient(url);
    await first.call('command', 'iterate 30');
    first.socket.send('not a message');
    await once(first.socket, 'close');
    const second = await socketClient(url);
    expect(second.latest('view')).toEqual(first.latest('view'));
    expect(second.latest('view').fit.converged).toBe(true);
    expect(second.latest('measured').time).toBeInstanceOf(Float64Array);
    expect(second.transcript()).toContain('iterate 30');
  });

  test('refuses system', async () => {
    const { call } = await socketClient(url);
    expect((await call('command', 'system echo hello')).error).toContain('--allow-system');
  });

  test('keeps its port from a second', () => {
    expect(pest(['serve', '--port', url.port])).toMatchObject({ status: 1, stderr: expect.stringMatching(/in use/) });
  });
});

test('--allow-system lets system run, and quit ends the server', async () => {
  const folder = scratchExample('longitudinal');
  const server = await serve(['serve', folder, '--allow-system']);
  onTestFinished(() => server.stop());
  const { call } = await socketClient(server.address);
  await call('command', 'system echo hello> greeting');
  expect(existsSync(join(folder, 'greeting'))).toBe(true);
  void call('command', 'quit');
  expect((await server.ended).status).toBe(0);
});

test('a case that cannot be opened ends it with one line', () => {
  const { status, stdout, stderr } = pest(['serve', join(scratchFolder(), 'absent')]);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^.*absent.*\n$/);
});

test('the address given to a browser works once', async () => {
  const server = await startServer(new Host({ allowSystem: false, onExit() {} }), 0);
  onTestFinished(() => server.close());
  expect((await fetch(server.singleUseAddress)).url).toBe(server.address);
  expect((await fetch(server.singleUseAddress)).status).toBe(403);
});

// Elsewhere it would open a real window, or the user's own browser.
test.runIf(process.platform === 'linux')(
  'a bare pest that can open no desktop window says why, and serves',
  async () => {
    const server = await serve([], { env: { DISPLAY: '', WAYLAND_DISPLAY: '' } });
    onTestFinished(() => server.stop());
    await server.waitFor(electronRuntime() ? /no display/ : /runtime is not installed.*npx install-electron/);
    expect(await statusOf(server.address)).toBe(200);
    expect((await server.stop('SIGINT')).status).toBe(0);
  },
);
