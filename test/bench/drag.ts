/**
 * Times the window in Chromium against one frame at 60 Hz: from a pointer's move to the last redrawn strip, while a
 * value of CASE is dragged and while a million samples are panned. Usage: [CASE [PARAMETER]]
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchBrowser } from '../support/browser.ts';
import { hoverSweep } from '../support/sweeps.ts';
import { csvOf } from '../support/tables.ts';
import { publish } from './publish.ts';
import { median } from './support.ts';

const project = join(import.meta.dirname, '../..');
const [source = join(project, 'test/fixtures/cases/sim-benchmark'), parameter = 'clp'] = process.argv.slice(2);
const FRAME_MS = 1000 / 60;
const [WARM_UP, MOVES] = [20, 150];
const scratch = mkdtempSync(join(tmpdir(), 'pest-drag-'));

function caseOf(name, files) {
  mkdirSync(join(scratch, name));
  for (const [file, content] of files) writeFileSync(join(scratch, name, file), content);
  return join(scratch, name);
}

/** A jump of the clock starts each maneuver, and so each window. */
function millionSamples(maneuvers) {
  const row = (_, sample) => [
    sample / 100 + 60 * Math.floor((sample * maneuvers) / 1_000_000),
    ...[700, 1100, 1900, 3100].map((period) => Math.sin((sample * Math.sqrt(maneuvers)) / period).toFixed(3)),
  ];
  const text = `time,de,alpha,q,an\n${Array.from({ length: 1_000_000 }, row).join('\n')}\n`;
  return caseOf(`long-${maneuvers}`, [['measured.csv', text]]);
}

const sweepCase = () =>
  caseOf('sweep', [
    ['measured.csv', csvOf(hoverSweep({ seed: 1, seconds: 100 }))],
    ['current', readFileSync(join(project, 'resources/examples/hover/current'), 'utf8').replace(/^window.*\n/gm, '')],
  ]);

/** Runs in the page. A message posted at the start of a frame arrives once that frame is painted. */
function watchRedraws() {
  const { port1, port2 } = new MessageChannel();
  const { stroke } = CanvasRenderingContext2D.prototype;
  let [movedAt, drawnAt, isPosted] = [0, 0, false];
  addEventListener('pointermove', () => (movedAt = performance.now()), { capture: true });
  function drawn() {
    drawnAt = performance.now();
    if (!isPosted) requestAnimationFrame(() => port1.postMessage(null));
    isPosted = true;
  }
  CanvasRenderingContext2D.prototype.stroke = function (...path) {
    stroke.apply(this, path);
    drawn();
  };
  new MutationObserver(drawn).observe(document.querySelector('[data-model]') ?? document.head, { attributes: true });
  port2.onmessage = () => {
    isPosted = false;
    globalThis.reportRedraw({ drawn: drawnAt - movedAt, painted: performance.now() - movedAt });
  };
}

/** `prepare` gives the element to drag. Each move waits for its redraw. */
async function timeDrag(browser, folder, prepare) {
  const env = { ...process.env, PEST_USER_DATA: join(scratch, 'user') };
  const server = spawn(process.execPath, [join(project, 'dist/pest.cjs'), 'serve', folder], { env });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  try {
    await page.goto(String(await once(server.stdout, 'data')).trim());
    const { x, y, width } = await (await prepare(page)).boundingBox();
    const moveTo = (pixels) => page.mouse.move(x + width / 2 + pixels, y + 10);
    let redraw = Promise.withResolvers();
    await page.exposeFunction('reportRedraw', (time) => redraw.resolve(time));
    await moveTo(0);
    await page.evaluate(watchRedraws);
    await page.mouse.down();
    const times = [];
    for (let move = 0; move < WARM_UP + MOVES; move++) {
      redraw = Promise.withResolvers();
      await moveTo(5 + 4 * (move % 10));
      times.push(await redraw.promise);
    }
    return times.slice(WARM_UP);
  } finally {
    await page.close();
    server.kill();
    await once(server, 'close');
  }
}

const valueField = (page) => page.getByRole('textbox', { name: `${parameter} value`, exact: true });

async function withLiveFit(page) {
  await page.getByRole('checkbox', { name: 'Live fit' }).click();
  await page.getByRole('checkbox', { name: `${parameter} free`, exact: true }).click();
  // The live fit moves the rows as its bounds arrive.
  await page.waitForTimeout(2000);
  return valueField(page);
}

async function halfOfTheRecord(page) {
  await page.getByRole('button', { name: 'Pan' }).click();
  await page.getByRole('group', { name: 'Strip charts' }).press('+');
  return page.locator('.surface');
}

async function bandEdge(page) {
  await page.getByRole('checkbox', { name: 'Live fit' }).click();
  await page.getByRole('textbox', { name: 'pEst command' }).fill('set band 1 8');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Frequency response' }).click();
  await page.waitForTimeout(2000);
  return page.locator('[data-edge="1"]').first();
}

const inFrames = (times) => (median(times) / FRAME_MS).toFixed(1);

const browser = await launchBrowser();
try {
  const folder = caseOf(
    'case',
    readdirSync(source).map((name) => [name, readFileSync(join(source, name))]),
  );
  const drags = [
    ['Drag a value', folder, valueField],
    ['The same, with live fit estimating the others', folder, withLiveFit],
    ['Drag the band of a 100 s sweep, with live fit', sweepCase(), bandEdge],
    ['Pan four strips of a million samples', millionSamples(1), halfOfTheRecord],
    ['The same in 2,000 windows', millionSamples(2000), halfOfTheRecord],
  ];
  console.log(`Chromium ${browser.version()}, no GPU; Node ${process.versions.node}; ${cpus()[0].model}`);
  const rows = [];
  for (const [name, ...drag] of drags) {
    const times = await timeDrag(browser, ...drag);
    const [redrawn, painted] = ['drawn', 'painted'].map((stage) => inFrames(times.map((time) => time[stage])));
    rows.push({ Gesture: name, Redrawn: redrawn, Painted: painted });
  }
  publish('gestures', rows);
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
