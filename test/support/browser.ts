import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const MODULES = join(import.meta.dirname, '../../node_modules');
const ARGUMENTS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

function installedChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Unpacks the Linux Chromium of @sparticuz/chromium once, with the libraries and fonts that a bare machine lacks. */
async function unpackBundledChromium() {
  const folder = join(MODULES, '.cache/chromium');
  if (existsSync(folder)) return folder;
  mkdirSync(join(folder, '..'), { recursive: true });
  const unfinished = mkdtempSync(`${folder}-`);
  const { inflate } = await import('../../node_modules/@sparticuz/chromium/build/esm/lambdafs.js');
  // It unpacks only into the temporary folder, where two test files at once would see each other's half-written work.
  const { TMPDIR } = process.env;
  process.env.TMPDIR = unfinished;
  const archives = ['chromium.br', 'fonts.tar.br', 'swiftshader.tar.br', 'al2023.tar.br'];
  const unpacked = archives.map((name) => inflate(join(MODULES, '@sparticuz/chromium/bin', name)));
  if (TMPDIR === undefined) delete process.env.TMPDIR;
  else process.env.TMPDIR = TMPDIR;
  await Promise.all(unpacked);
  const fonts =
    '<dir prefix="relative">fonts</dir><dir>/usr/share/fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
  writeFileSync(join(unfinished, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
  try {
    renameSync(unfinished, folder);
  } catch {
    // The other test file was quicker.
    rmSync(unfinished, { recursive: true });
  }
  return folder;
}

/** Chromium from the path, or else the bundled one. PEST_BROWSER may name an executable, or say `bundled`. */
export async function launchBrowser() {
  const chosen = process.env.PEST_BROWSER ?? installedChromium() ?? 'bundled';
  if (chosen !== 'bundled') return chromium.launch({ executablePath: chosen, args: ARGUMENTS });
  if (process.platform !== 'linux') return chromium.launch({ channel: 'chrome', args: ARGUMENTS });
  const folder = await unpackBundledChromium();
  return chromium.launch({
    executablePath: join(folder, 'chromium'),
    args: ARGUMENTS,
    env: {
      ...process.env,
      LD_LIBRARY_PATH: join(folder, 'al2023', 'lib'),
      FONTCONFIG_FILE: join(folder, 'fonts.conf'),
    },
  });
}
