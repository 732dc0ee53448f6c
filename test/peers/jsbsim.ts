/** Flies an exported aircraft in JSBSim. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectPath, scratchFolder } from '../support/scratch.ts';
import { columnsOf } from '../support/tables.ts';
import { runIn } from './programs.ts';

export const JSBSIM = process.env.PEST_JSBSIM ?? projectPath('.cache/JSBSim');
if (!existsSync(JSBSIM)) throw new Error('These tests need JSBSim: run test/peers/fetch-jsbsim, or set PEST_JSBSIM.');

const DEGREES = 180 / Math.PI;
export const STEP = 1 / 120;

const CONTROLS = {
  de: ['fcs/elevator-pos-rad', DEGREES],
  da: ['fcs/left-aileron-pos-rad', DEGREES],
  dr: ['fcs/rudder-pos-rad', DEGREES],
  thrust: ['fcs/thrust-lbs', 1],
};

const SIGNALS = {
  v: ['velocities/vt-fps', 1],
  alpha: ['aero/alpha-deg', 1],
  beta: ['aero/beta-deg', 1],
  p: ['velocities/p-rad_sec', DEGREES],
  q: ['velocities/q-rad_sec', DEGREES],
  r: ['velocities/r-rad_sec', DEGREES],
  theta: ['attitude/theta-deg', 1],
  phi: ['attitude/phi-deg', 1],
  an: ['accelerations/Nz', 1],
  alt: ['position/h-sl-ft', 1],
  qbar: ['aero/qbar-psf', 1],
  ...CONTROLS,
};

/** The files that `export plane.xml` wrote. */
export const filesOf = (flight) => ({ aircraft: flight.read('plane.xml'), start: flight.read('plane-trim.xml') });

/** `commands` are [time, property, value]. It gives the signals at every step, and any `further` properties by their paths. */
export function fly({ aircraft, start }, seconds, { commands = [], further = [], step = STEP } = {}) {
  const wanted = { ...SIGNALS, ...Object.fromEntries(further.map((path) => [path, [path, 1]])) };
  const events = commands.map(
    ([time, path, value]) =>
      `<event><condition>simulation/sim-time-sec ge ${time}</condition><set name="${path}" value="${value}"/></event>`,
  );
  const root = scratchFolder({
    'aircraft/plane/plane.xml': aircraft,
    'aircraft/plane/plane-trim.xml': start,
    'run.xml': `<runscript name="run"><use aircraft="plane" initialize="plane-trim"/>
      <run start="0" end="${seconds}" dt="${step}">${events.join('\n')}</run></runscript>`,
    'log.xml': `<output name="log.csv" type="CSV" rate="120">
      ${Object.values(wanted)
        .map(([path]) => `<property>${path}</property>`)
        .join('\n')}</output>`,
  });
  const printed = runIn(root, JSBSIM, '--nohighlight', '--script=run.xml', '--logdirectivefile=log.xml');
  const [time, ...columns] = Object.values(columnsOf(readFileSync(join(root, 'log.csv'), 'utf8')));
  if (!(time.at(-1) > seconds - 0.1)) throw new Error(`JSBSim stopped at ${time.at(-1)} s:\n${printed.slice(-2000)}`);
  const scaled = Object.entries(wanted).map(([name, [, scale]], i) => [name, columns[i].map((value) => value * scale)]);
  return { time, ...Object.fromEntries(scaled) };
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** With a record's controls in place of the flight controls, from the mean of its first second. */
export function flyRecord({ aircraft }, record) {
  const { time } = record;
  const first = (name) => mean(record[name].filter((_, i) => time[i] < time[0] + 1));
  const tables = Object.entries(CONTROLS).map(
    ([name, [path, scale]]) => `<fcs_function name="record/${name}"><function><table>
      <independentVar>simulation/sim-time-sec</independentVar>
      <tableData>\n${time.map((t, i) => `${t - time[0]} ${record[name][i] / scale}\n`).join('')}</tableData>
      </table></function><output>${path}</output></fcs_function>`,
  );
  const controls = `<flight_control name="record"><channel name="all">${tables.join('\n')}</channel></flight_control>`;
  const [v, alpha, beta] = [first('v'), first('alpha') / DEGREES, first('beta') / DEGREES];
  const start = `<initialize name="record">
    <ubody unit="FT/SEC">${v * Math.cos(alpha) * Math.cos(beta)}</ubody>
    <vbody unit="FT/SEC">${v * Math.sin(beta)}</vbody>
    <wbody unit="FT/SEC">${v * Math.sin(alpha) * Math.cos(beta)}</wbody>
    <phi unit="DEG">${first('phi')}</phi><theta unit="DEG">${first('theta')}</theta>
    <altitude unit="FT">${first('alt')}</altitude></initialize>`;
  const flown = fly(
    { aircraft: aircraft.replace(/<flight_control[^]*<\/flight_control>/, controls), start },
    time.at(-1) - time[0] + STEP,
  );
  const sampled = (values) => time.map((t) => values[Math.min(Math.round((t - time[0]) / STEP), values.length - 1)]);
  return Object.fromEntries(Object.entries(flown).map(([name, values]) => [name, sampled(values)]));
}

export const rangeOf = (values) => values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));

/** The largest rms error of these signals, each as a share of its range. */
export const missOf = (record, flown, names) =>
  Math.max(
    ...names.map(
      (name) => Math.sqrt(mean(record[name].map((value, i) => (flown[name][i] - value) ** 2))) / rangeOf(record[name]),
    ),
  );

export const largestChange = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value - values[0])), 0);
