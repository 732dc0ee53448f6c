import { runPass } from '../../../src-core/estimators/passes/pass.ts';

/** For each sample and response, the mismatch (computed less measured) and the kernel's own derivatives of it. */
export function rowsOf(problem, values, withSensitivities) {
  const { block } = problem.kernel;
  const responseCount = problem.responses.length;
  const rows = [];
  const failure = runPass(
    { problem, values, withSensitivities, progress() {} },
    {
      block(_, count) {
        for (let k = 0; k < count * responseCount; k++) {
          const start = ((k % responseCount) * block.capacity + Math.floor(k / responseCount)) * block.rows.width;
          rows.push({
            computed: block.computed[k],
            mismatch: block.computed[k] - block.targets[k],
            slopes: [...block.rows.values.subarray(start, start + values.length)],
          });
        }
      },
    },
  );
  if (failure) throw new Error(failure.message);
  return rows;
}

export function centralDifferences(problem, index, step) {
  const [above, below] = [step, -step].map((shift) =>
    rowsOf(problem, problem.start.with(index, problem.start[index] + shift), false),
  );
  return above.map(({ mismatch }, row) => (mismatch - below[row].mismatch) / (2 * step));
}

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
