/** Compiled equations serve other fixed values, and give the very bits that a fresh compilation would. */
import { expect, it } from 'vitest';
import { buildProblem } from '../../../src-core/estimators/problem/build-problem.ts';
import { openModel } from '../../support/case.ts';
import { rowsOf } from './support.ts';

const time = Array.from({ length: 30 }, (_, i) => i / 10);
const data = { time, u: time.map((t) => Math.sin(3 * t)), y: time.map((t) => t / 3) };

const MODEL = `
param a = -0.7
const k = 3.2
const m = 5
const n = 5
const top = 0.3
input u
state x
require m > 0 "m must be positive."
init(x) = k/10
der(x) = a*x*m/k + (m - n)*x*u + if(k > 4, u, -u) + table(u, [-1, top, 1.5], [0, 0.5, 0.6])
output y = x*n + (1 + x^2)^k`;

let copies = 0;

/** A comment makes it another model, which shares nothing that was compiled before. */
const openCopy = () => openModel(`${MODEL}\n# ${++copies}`, data);

function passOf({ session }) {
  const { problem } = session.evaluation();
  return { code: problem.kernel.block, rows: rowsOf(problem, problem.start, true) };
}

it.each([
  ['const k 3.5', true],
  ['const m,n 7', true],
  ['const k 4.5', false],
  ['const k 2', false],
  ['const n 6', false],
  ['const n 0', false],
  ['const top 0.4', false],
])('after %s, it keeps the code: %s', async (edit, isKept) => {
  const used = await openCopy();
  const { problem } = used.session.evaluation();
  const before = passOf(used);
  await used.run(edit);
  const after = passOf(used);
  expect(after.code === before.code).toBe(isKept);
  expect(after.rows).not.toEqual(before.rows);
  expect(rowsOf(problem, problem.start, true)).toEqual(before.rows);

  const { setup } = used.session.evaluation().problem;
  const kept = buildProblem(setup);
  const fresh = buildProblem({ ...setup, model: { ...setup.model, text: `${setup.model.text} anew` } });
  expect(fresh.kernel.block).not.toBe(kept.kernel.block);
  expect(rowsOf(fresh, fresh.start, true)).toEqual(rowsOf(kept, kept.start, true));
});

it('checks a requirement against the new value', async () => {
  const flight = await openCopy();
  await flight.run('iterate 0', 'const m,n -5');
  expect(flight.session.evaluation().validity.fatal).toMatchObject([{ message: 'm must be positive.' }]);
});
