/**
 * A whole fit beside native code, in one run: pEst 2.1's own method in C++, and the same model through Ceres.
 * It needs g++, and for Ceres, Debian's libceres-dev.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { publish } from './publish.ts';
import { median, temporaryFolder } from './support.ts';

const CASES = {
  'sim-benchmark': '2,000 samples, 25 parameters',
  'sim-longitudinal': '500 samples, 12 parameters',
  'sim-coupled': '500 samples, 7 states, 39 parameters',
};
const ROUNDS = 7;
const FITS_PER_ROUND = 9;
const PEER_FLAGS = { 'C++': [], Ceres: ['-DWITH_CERES', '-I/usr/include/eigen3', '-lceres', '-lglog'] };

const inProject = (path) => join(import.meta.dirname, '../..', path);
const jsonFrom = (program, args) =>
  JSON.parse(execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] }));

function buildPeers(folder) {
  return Object.entries(PEER_FLAGS).flatMap(([name, flags]) => {
    const program = join(folder, name);
    const { status } = spawnSync('g++', [
      '-std=c++17',
      '-O3',
      '-march=native',
      inProject('test/bench/baseline.cpp'),
      '-o',
      program,
      ...flags,
    ]);
    if (status !== 0) console.log(`The ${name} peer could not be built, and is left out.`);
    return status === 0 ? { name, program } : [];
  });
}

async function warmFit(flight, ...preparations) {
  for (const command of ['restore', ...preparations, 'iterate 100']) await flight.run(command);
  return flight.result();
}

/** The programs take turns, so that a change in the machine's load falls on all alike. */
async function measure(path, peers) {
  const flight = await openCase(path);
  const { cost } = await warmFit(flight);
  const mass = Number(/^const +mass +(\S+)/m.exec(readFileSync(join(path, 'current'), 'utf8'))[1]);
  const times = {};
  const note = (name, ms) => (times[name] ??= []).push(ms);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, program } of peers) {
      const peer = jsonFrom(program, [path]);
      if (Math.abs(peer.cost / cost - 1) > 1e-5)
        throw new Error(`${name} ends at a cost of ${peer.cost}, and pEst at ${cost}.`);
      note(name, peer.ms);
    }
    for (let i = 0; i < FITS_PER_ROUND; i++) {
      note('warm', (await warmFit(flight)).fitMs);
      note('auto', (await warmFit(flight, 'set integMeth auto')).fitMs);
      // Each mass is new to the process.
      const changed = mass * (1 + 1e-4 * (1 + round * FITS_PER_ROUND + i));
      note('changed', (await warmFit(flight, 'set integMeth auto', `const mass ${changed}`)).fitMs);
    }
    note(
      'first',
      jsonFrom(process.execPath, [inProject('dist/pest.cjs'), 'run', path, '-c', 'iterate 100', '--json']).fitMs,
    );
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}

const folder = temporaryFolder();
const peers = buildPeers(folder);
const rows = [];
for (const [name, size] of Object.entries(CASES)) {
  const times = await measure(inProject(`test/fixtures/cases/${name}`), peers);
  const fastestPeer = Math.min(...peers.map((peer) => times[peer.name]));
  const beside = (ms) => ms.toFixed(1) + (peers.length > 0 ? ` (${(fastestPeer / ms).toFixed(1)})` : '');
  rows.push({
    Case: `\`${name}\`: ${size}`,
    ...Object.fromEntries(peers.map((peer) => [peer.name, times[peer.name].toFixed(1)])),
    Warm: beside(times.warm),
    'Automatic steps': beside(times.auto),
    'After a change of mass': beside(times.changed),
    'First in a process': beside(times.first),
  });
}
rmSync(folder, { recursive: true });
publish('speed', rows);
