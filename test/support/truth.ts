import { expect } from 'vitest';

/** Each true value must lie within three corrected bounds of its estimate, and within a percentage: one for all, or by name. */
export function expectTruth({ parameters }, truth, percent, otherPercents = {}) {
  for (const [name, value] of Object.entries(truth)) {
    const error = Math.abs(parameters[name].value - value);
    expect(error / parameters[name].correctedBound, `${name}, in bounds`).toBeLessThan(3);
    expect((100 * error) / Math.abs(value), `${name}, in percent`).toBeLessThan(otherPercents[name] ?? percent);
  }
}
