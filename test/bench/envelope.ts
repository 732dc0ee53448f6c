/**
 * `envelope`, `trim` and `match`. Usage: [jsbsim] [simulated] [recorded] [windows] [scaling] [HOURS...]. The first and the third need the
 * folder `shared`. Times are of the processor, for the whole program.
 */
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  coefficientsAt,
  CONDITIONS,
  constCommand,
  flyAirplane,
  flyEnvelope,
  withFaults,
  without,
} from '../support/airplane.ts';
import { PEST, projectPath } from '../support/paths.ts';
import { seeded } from '../support/random.ts';
import { columnsOf, csvOf } from '../support/tables.ts';
import { publish } from './publish.ts';
import { temporaryFolder } from './support.ts';

const REPORT_USE =
  'data:text/javascript,process.on("exit",()=>{const u=process.resourceUsage();console.error("used",(u.userCPUTime+u.systemCPUTime)/1e6,u.maxRSS/1024)})';

function run(folder, ...commands) {
  const args = ['--import', REPORT_USE, PEST, 'run', folder, ...commands.flatMap((each) => ['-c', each]), '--json'];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1e9 });
  if (status !== 0) throw new Error(stderr.slice(-600));
  const [seconds, megabytes] = [...stderr.matchAll(/^used (\S+) (\S+)/gm)].at(-1).slice(1).map(Number);
  return { ...JSON.parse(stdout), seconds, megabytes };
}

function inFolder(from, work) {
  const folder = temporaryFolder();
  try {
    if (from) cpSync(projectPath('../shared', from), folder, { recursive: true });
    spawnSync('chmod', ['-R', 'u+w', folder]);
    return work(folder, (name, columns) => writeFileSync(join(folder, name), csvOf(columns)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const paceOf = ({ envelope, seconds }) => `${Math.round(envelope.seconds / seconds)} times`;
const furtherTerms = ({ envelope }) =>
  Object.values(envelope.terms)
    .flat()
    .filter((name) => !/^(cNorm|c[amyln])(0|[abpqr]|d[ear])$/.test(name));

function jsbsim() {
  const rows = ['light-single', 'business-jet'].map((name) =>
    inFolder(`envelope/${name}`, (folder) => {
      const built = run(folder, 'do read.do', 'do setup.do', 'envelope', 'save');
      const { match } = run(folder, 'match check');
      const worst = (isSlow) =>
        percent(Math.max(...match.filter(({ file }) => file.includes('phugoid') === isSlow).map(({ miss }) => miss)));
      const errors = match
        .filter(({ file }) => file.includes('roll-') && !file.includes('dutch'))
        .map(({ file }) => {
          const columns = columnsOf(readFileSync(join(folder, file), 'utf8'));
          const at = (signal) => columns[signal].slice(0, 25).reduce((sum, value) => sum + value / 25, 0);
          const { trim } = run(folder, `trim v=${at('v')} alt=${at('alt')}`);
          return [trim.alpha - at('alpha'), trim.de - at('de'), trim.thrust / at('thrust') - 1].map(Math.abs);
        });
      const [alpha, de, thrust] = [0, 1, 2].map((i) => Math.max(...errors.map((each) => each[i])));
      const setup = readFileSync(join(folder, 'setup.do'), 'utf8');
      const passing = (matches) => matches.filter(({ passed }) => passed).length;
      const doubled = ['ix', 'iy', 'iz'].map((inertia) => {
        const value = Number(new RegExp(` ${inertia}=(\\S+)`).exec(setup)[1]);
        return passing(run(folder, `const ${inertia} ${2 * value}`, 'match check').match);
      });
      return {
        Airplane: `\`${name}\``,
        'Pass `match`': passing(match),
        'With `ix`, `iy`, `iz` doubled': doubled.join(', '),
        'Largest miss: short, phugoid': `${worst(false)}, ${worst(true)}`,
        'Trim error: `alpha`, `de`, thrust': `${alpha.toFixed(2)}, ${de.toFixed(2)} deg, ${percent(thrust)}`,
        'Faster than flown': paceOf(built),
      };
    }),
  );
  publish('airplanes', rows);
}

function simulated() {
  row('Simulated airplane', 'Flights', 'With further terms', 'Largest error of the normal force');
  for (const [title, settings] of Object.entries({
    'linear, calm': { stalls: false },
    'linear, gusts and faults': { stalls: false, gust: 2 },
    'stall, gusts and faults': { gust: 2 },
  })) {
    const results = [1, 2, 3, 4, 5].map((seed) =>
      inFolder(null, (folder, write) => {
        const columns = without(flyEnvelope({ seed, ...settings }), 'throttle', 'massChange');
        write('measured.csv', settings.gust ? withFaults(columns) : columns);
        const result = run(folder, constCommand(), 'envelope', 'trim v=120 alt=4000');
        const { alpha, de } = result.trim;
        const needed = (72 * 32.174 * Math.cos(alpha / 57.296)) / (0.5 * 0.002111 * 120 ** 2 * 174);
        return {
          terms: furtherTerms(result),
          error: Math.abs(coefficientsAt({ alpha, de }, settings.stalls).normalForce / needed - 1),
        };
      }),
    );
    const further = results.map(({ terms }) => terms.filter((name) => settings.stalls === false || !/At\d/.test(name)));
    row(
      title,
      results.length,
      `${further.filter(({ length }) => length > 0).length} ${further.flat().join(' ')}`,
      percent(Math.max(...results.map(({ error }) => error))),
    );
  }
}

function recorded() {
  inFolder('flown', (folder) => {
    const positions = 'xa,xb,xan,xay,xax,yan,yay,yax,zan,zay,zax';
    const reading = [
      'read +append ../attas-stall/measured.csv',
      'do setup.do',
      `param ${positions} +each`,
      `param ${positions} 0 window=4`,
    ];
    const attas = run(join(folder, 'attas'), ...reading, 'envelope', 'match check.csv');
    const lift = Object.entries(attas.parameters)
      .filter(([name]) => name.startsWith('cNormAt'))
      .map(([, { value }]) => value.toFixed(2));
    const [{ passed, miss }] = attas.match;
    console.log(
      `ATTAS: normal force ${lift.join(', ')} at even steps over ${attas.envelope.covered.alpha.join(' to ')} deg; check.csv ${passed ? 'passes' : 'fails'}, with a miss of ${percent(miss)}; ${paceOf(attas)} as fast as flown.`,
    );

    const [heading, ...lines] = readFileSync(join(folder, 'citation/measured.csv'), 'utf8').trim().split('\n');
    const keep = (name, isKept) =>
      writeFileSync(
        join(folder, 'citation', name),
        [heading, ...lines.filter((line) => isKept(parseFloat(line))), ''].join('\n'),
      );
    keep('rest.csv', (time) => time < 3210 || time > 3500);
    keep('phugoid.csv', (time) => time > 3222 && time < 3440);
    const citation = run(
      join(folder, 'citation'),
      'read rest.csv',
      'do setup.do',
      'envelope',
      'match phugoid.csv',
      'trim v=292 alt=6000',
      'modes',
    );
    const [{ period }, { signals }] = [citation.modes.find(({ name }) => name === 'phugoid'), citation.match[0]];
    console.log(
      `Citation: the phugoid's period is ${signals.period.measured.toFixed(1)} s as flown, ${signals.period.computed.toFixed(1)} s in the match, and ${period.toFixed(1)} s at the trim; ${paceOf(citation)} as fast as flown.`,
    );
  });
}

function scaling(hours) {
  const flights = Array.from({ length: 30 }, (_, i) =>
    without(flyAirplane({ ...CONDITIONS[i % 3], seed: i, gust: 1 }), 'throttle', 'massChange'),
  );
  const rows = hours.map((length) =>
    inFolder(null, (folder) => {
      const parts = Array.from({ length: 60 * length }, (_, i) => {
        const text = csvOf({ ...flights[i % 30], time: flights[0].time.map((time) => (time + 100 * i).toFixed(2)) });
        return i === 0 ? text : text.slice(text.indexOf('\n') + 1);
      });
      writeFileSync(join(folder, 'measured.csv'), parts.join(''));
      const result = run(folder, constCommand(), 'envelope');
      return { Hours: length, Seconds: result.seconds.toFixed(0), 'Peak MB': Math.round(result.megabytes) };
    }),
  );
  publish('hours', rows);
}

/** A plain `iterate`, where each window has its own start and level. */
function windows() {
  row('Windows', 'Milliseconds for each window and iteration');
  const model =
    'param rate = 0.3\nparam start\nparam level\nstate x\nder(x) = -rate*x\ninit(x) = start\noutput y = x + level';
  const { normal } = seeded(1);
  for (const count of [300, 1000, 3000])
    inFolder(null, (folder, write) => {
      const time = Array.from({ length: 200 * count }, (_, i) => 10 * Math.floor(i / 200) + (i % 200) / 40);
      writeFileSync(join(folder, 'decay.model'), model);
      write('measured.csv', {
        time,
        y: time.map((t) => (2 + Math.sin(Math.floor(t / 10))) * Math.exp(-0.8 * (t % 10)) + 0.02 * normal()),
      });
      const { fitMs, iterations } = run(folder, 'param start,level +each', 'iterate 30');
      row(count, (fitMs / iterations / count).toFixed(3));
    });
}

const words = process.argv.slice(2);
const hours = words.map(Number).filter(Boolean);
for (const part of [jsbsim, simulated, recorded, windows, scaling])
  if (words.length === 0 || words.includes(part.name)) part(hours.length > 0 ? hours : [0.1, 1, 10]);
