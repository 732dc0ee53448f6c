/** The two simulated airplanes of the reference data: identified, exported, and flown in JSBSim with their check flights' controls. */
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { open } from '../support/case.ts';
import { scratchFolder } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { columnsOf } from '../support/tables.ts';
import { filesOf, fly, flyRecord, largestChange, missOf } from './jsbsim.ts';
import { expectOwnOutputs } from './own-outputs.ts';

const CHECKS = {
  'short-period': { signals: ['q', 'an', 'alpha'], limit: 0.03 },
  'dutch-roll': { signals: ['r', 'beta', 'p'], limit: 0.03 },
  roll: { signals: ['p', 'phi'], limit: 0.03 },
  phugoid: { signals: ['v', 'theta'], limit: 0.1 },
};

describeShared('the whole airplane in JSBSim', () => {
  describe.each(['light-single', 'business-jet'])('%s', (airplane) => {
    const path = (...parts) => sharedPath('envelope', airplane, ...parts);
    let flight, printed;

    beforeAll(async () => {
      const names = readdirSync(path()).filter((name) => /^flight-|\.do$/.test(name));
      flight = await open(scratchFolder(Object.fromEntries(names.map((name) => [name, readFileSync(path(name))]))));
      await flight.run('do read.do', 'do setup.do', 'envelope');
      printed = await flight.run(`match "${path('check', '*.csv')}"`, 'export plane.xml');
    });

    it.each(Object.keys(CHECKS))('matches the %s flights, which it never saw', (kind) => {
      const files = readdirSync(path('check')).filter((name) => name.startsWith(kind));
      expect(files).toHaveLength(2);
      for (const file of files) {
        const record = columnsOf(readFileSync(path('check', file), 'utf8'));
        const miss = missOf(record, flyRecord(filesOf(flight), record), CHECKS[kind].signals);
        console.log(`${airplane} ${file}: a miss of ${(100 * miss).toFixed(1)}%`);
        expect.soft(miss, file).toBeLessThan(CHECKS[kind].limit);
      }
    });

    it('holds its height for a minute from its initial condition', () => {
      const change = largestChange(fly(filesOf(flight), 60).alt);
      console.log(`${airplane}: its height changed by ${change.toFixed(1)} ft`);
      expect(change).toBeLessThan(50);
    });

    it('says where it came from', () => {
      expect(flight.read('plane.xml')).toMatch(/flight-4.csv[^]*Fit: by envelope.\n[^]*it passed[^]*alpha from/);
      expect(printed).not.toMatch(/Not estimated|initial condition is outside/);
    });

    it('flies from a throttle, where the model works the thrust out', async () => {
      const thrust = 'input throttle\nlet thrust = 1.2*mass*densityRatio*throttle/(1 + mach)/10';
      const text = flight
        .read('airplane.model')
        .replace(/^input thrust.*/m, thrust)
        .replace(/^covered thrust.*/m, 'covered throttle from 20 to 90')
        .replace('trim thrust ', 'trim throttle ')
        .replace('let pitchMoment = (', '$&0.0002*throttle +');
      const other = await open(scratchFolder({ 'airplane.model': text }));
      await other.run('export plane.xml');
      expect(largestChange(fly(filesOf(other), 20).alt)).toBeLessThan(2);
      const flown = fly(filesOf(other), 1, {
        commands: [[0, 'fcs/throttle-cmd-norm', 0.5]],
        further: ['atmosphere/sigma', 'velocities/mach', 'fcs/throttle-setting'],
      });
      const expected =
        (6 * other.constant('mass').value * flown['atmosphere/sigma'].at(-1)) / (1 + flown['velocities/mach'].at(-1));
      expect(flown.thrust.at(-1) / expected).toBeCloseTo(1, 2);
      expect(flown['fcs/throttle-setting'].at(-1)).toBe(50);
    });

    it('gives our own outputs as source too', async () => {
      await flight.run('set window time 0 5');
      await expectOwnOutputs(flight);
    });
  });
});
