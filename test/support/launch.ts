import { _electron } from 'playwright-core';
import { afterAll } from 'vitest';
import { electronRuntime } from '../../src-main/cli/electron-runtime.ts';
import { launchBrowser } from './browser.ts';
import { startPest, testEnvironment } from './pest.ts';
import { projectPath, scratchFolder } from './scratch.ts';
import { ADDRESS } from './socket-client.ts';

const VIEWPORT = { width: Number(process.env.PEST_WINDOW_WIDTH ?? 1280), height: 720 };

/** The tests of one file share a browser, each in a context of its own. */
let browser;
afterAll(async () => (await browser)?.close());

function watchErrors(page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return errors;
}

async function launchInBrowser(caseArguments, env, allowSystem) {
  const server = startPest(['serve', ...caseArguments, ...(allowSystem ? ['--allow-system'] : [])], { env });
  let context;
  async function close(signal) {
    await context?.close();
    await server.stop(signal);
  }
  try {
    context = await (await (browser ??= launchBrowser())).newContext({ viewport: VIEWPORT });
    const [address] = await server.waitFor(ADDRESS);
    const page = await context.newPage();
    const errors = watchErrors(page);
    await page.goto(address);
    async function choosePath(path) {
      const field = page.getByRole('dialog').last().getByRole('textbox', { name: 'Path', exact: true });
      await field.fill(path);
      await field.press('Enter');
    }
    return { page, errors, choosePath, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function launchInElectron(executablePath, caseArguments, env) {
  const app = await _electron.launch({
    executablePath,
    args: [projectPath(), ...caseArguments],
    env: testEnvironment(env),
  });
  const page = await app.firstWindow();
  const errors = watchErrors(page);
  // No test can click a native dialog, so each waits for the next path that `choosePath` gives.
  await app.evaluate(({ dialog, BrowserWindow }, { width, height }) => {
    const paths = new TransformStream({}, undefined, { highWaterMark: Infinity });
    const [reader, writer] = [paths.readable.getReader(), paths.writable.getWriter()];
    globalThis.choosePath = (path) => writer.write(path);
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [(await reader.read()).value] });
    dialog.showSaveDialog = async () => ({ canceled: false, filePath: (await reader.read()).value });
    dialog.showMessageBox = async (_window, { buttons = [] }) => ({ response: buttons.indexOf("Don't Save") });
    BrowserWindow.getAllWindows()[0].setContentSize(width, height);
  }, VIEWPORT);
  // A window cannot be larger than its screen, which may have only 1024 pixels, but its page can.
  await page.setViewportSize(VIEWPORT);
  const choosePath = (path) => app.evaluate((_electron, chosen) => globalThis.choosePath(chosen), path);
  return { page, errors, choosePath, close: () => app.close() };
}

/**
 * The built workstation: in real Electron where its runtime is installed, otherwise served to Chromium.
 * `errors` collects the page's errors. `choosePath` answers the file dialog that the last click opened.
 * Give the same `userData` twice to see what is remembered; `inBrowser` is for what only `pest serve` has.
 */
export async function launchWorkstation({
  casePath,
  allowSystem = false,
  inBrowser = false,
  userData = scratchFolder(),
} = {}) {
  const runtime = inBrowser || process.env.PEST_BROWSER ? undefined : electronRuntime();
  if (!runtime && !inBrowser && process.env.PEST_REQUIRE_ELECTRON)
    throw new Error('The Electron runtime is not installed.');
  const caseArguments = casePath ? [casePath] : [];
  const env = { PEST_USER_DATA: userData };
  const launched = runtime
    ? launchInElectron(runtime, caseArguments, env)
    : launchInBrowser(caseArguments, env, allowSystem);
  return { ...(await launched), isDesktop: Boolean(runtime) };
}
