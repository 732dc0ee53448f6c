import { expect, test } from 'vitest';
import { openModel } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';
import { times } from '../../support/tables.ts';

const [COUNT, POLE, INNOVATION] = [12_000, 0.95, 1e-6];

function colouredNoise(random) {
  let noise = 0;
  return Array.from({ length: COUNT }, () => (noise = POLE * noise + INNOVATION * random.normal()));
}

// The mean of first-order noise has a deviation of innovation / (1 - pole) / sqrt(count).
test.each(['a', 'a b', 'a b c', 'a b c d'])(
  'the means %s of long, coloured records get their true bounds',
  async (list) => {
    const [names, random] = [list.split(' '), seeded(4)];
    const flight = await openModel(names.map((name) => `param ${name}\noutput y${name} = ${name}`).join('\n'), {
      time: times(COUNT, 0.01),
      ...Object.fromEntries(names.map((name) => [`y${name}`, colouredNoise(random)])),
    });
    await flight.run('set weights auto', 'iterate 5');
    for (const name of names) {
      const ratio = flight.result().parameters[name].correctedBound / (INNOVATION / (1 - POLE) / Math.sqrt(COUNT));
      expect(Math.abs(ratio - 1)).toBeLessThan(0.2);
    }
  },
);
