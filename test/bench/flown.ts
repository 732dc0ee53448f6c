/** `identify` on other people's flights, from their constants alone. Usage: [FLIGHT...]. It needs the folder `shared`. */
import { spawnSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { projectPath } from '../support/paths.ts';
import { publish } from './publish.ts';
import { median, temporaryFolder } from './support.ts';

/** Per radian: the owners' values, or for the stall those of the same airplane's textbook flight. */
const KNOWN = {
  citation: { cNorma: 4.55, cma: -0.44, cmq: -8.8, cmde: -1.0, cyb: -0.75, clp: -0.71, cnb: 0.135 },
  attas: { cma: -1.04, cmq: -24, cmde: -1.45, clp: -0.39, cnb: 0.129 },
  'attas-stall': { cma: -1.04, cmde: -1.45 },
  thor: { cma: -0.72, cyb: -0.49, clb: -0.055, clp: -0.45, cnb: 0.072 },
  uav: { cNorma: null, cma: null, clp: null },
  'harv-lateral': { cnb: null, cnr: null },
};

/** With the processor time of all its threads, in seconds. */
function run(folder, ...commands) {
  const timer = 'data:text/javascript,process.on("exit",()=>console.error("used",process.cpuUsage().user/1e6))';
  const args = [
    '--import',
    timer,
    projectPath('dist/pest.cjs'),
    'run',
    folder,
    ...commands.flatMap((each) => ['-c', each]),
    '--json',
  ];
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1e8 });
  return { result: JSON.parse(stdout), seconds: Number([...stderr.matchAll(/^used (\S+)/gm)].at(-1)[1]) };
}

/** They are measured before and after each flight, since the machine's load may change. */
const units = () =>
  Array.from({ length: 15 }, () => run(projectPath('resources/examples/longitudinal'), 'iterate 20').seconds);

const rows = (process.argv.length > 2 ? process.argv.slice(2) : Object.keys(KNOWN)).map((name) => {
  const [before, copy] = [units(), temporaryFolder()];
  // `identify` writes a history, which must not land among the reference data.
  cpSync(projectPath('../shared/flown', name), copy, { recursive: true });
  const { result, seconds } = run(copy, 'do setup.do', 'identify');
  rmSync(copy, { recursive: true });
  const fits = Object.entries(result.fits);
  const estimates = Object.entries(KNOWN[name]).flatMap(([parameter, known]) =>
    fits.flatMap(([, { parameters }]) => {
      const { value, active, grade } = parameters[parameter] ?? {};
      const perRadian = value * (/[pqr]$/.test(parameter) ? 1 : 180 / Math.PI);
      return active ? `\`${parameter}\` ${Number(perRadian.toPrecision(3))} ${grade}${known ? ` (${known})` : ''}` : [];
    }),
  );
  const verdicts = fits.map(([axis, { verdict }]) => `${axis} ${verdict}`).join(', ');
  return {
    Flight: `\`${name}\``,
    Verdicts: verdicts,
    Estimates: estimates.join(', '),
    'Time for each axis': Math.round(seconds / fits.length / median([...before, ...units()])),
  };
});
publish('recorded flights', rows);
