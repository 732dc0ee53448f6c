/** Random expressions, each made both as model text and as a plain function, which is the reference. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FUNCTION_NAMES } from '../../../src-core/model/vocabulary.ts';
import { openModel } from '../../support/case.ts';
import { largest, rowsOf } from './support.ts';

const time = [0, 0.1, 0.25, 0.3, 0.47, 0.6, 0.71, 0.8];
const data = { time, u: time.map((t) => Math.sin(5 * t + 0.4)), y: time.map((t) => 0.3 + t * t) };

function between(xs, ys, x) {
  const after = xs.findIndex((each) => each > x);
  if (after <= 0) return after === 0 ? ys[0] : ys.at(-1);
  return ys[after - 1] + ((ys[after] - ys[after - 1]) * (x - xs[after - 1])) / (xs[after] - xs[after - 1]);
}

const LEAVES = [
  ...['a', 'b', 'c', 'x'].map((name) => ({ text: name, at: (values) => values[name] })),
  { text: 'time', at: ({ t }) => t },
  { text: 'pi', at: () => Math.PI },
  { text: '0', at: () => 0 },
  { text: '1', at: () => 1 },
  { text: '-0.7', at: () => -0.7 },
  { text: 'u', at: ({ t }) => between(time, data.u, t) },
  { text: 'measured(y)', at: ({ t }) => between(time, data.y, t) },
  { text: 'active(x)', at: () => 1 },
  { text: 'computed(y)', at: () => 1 },
];

/** Arguments are kept within each function's domain. */
const FORMS = [
  ['A + B', (a, b) => a + b],
  ['A - B', (a, b) => a - b],
  ['A * B', (a, b) => a * b],
  ['A / (1.5 + B^2)', (a, b) => a / (1.5 + b * b)],
  ['-A^2', (a) => -(a * a)],
  ['A^3', (a) => a * a * a],
  ['(2 + sin(A))^tanh(B)', (a, b) => (2 + Math.sin(a)) ** Math.tanh(b)],
  ['cos(20*A)', (a) => Math.cos(20 * a)],
  ['tan(cos(A))', (a) => Math.tan(Math.cos(a))],
  ['asin(sin(A)/2)', (a) => Math.asin(Math.sin(a) / 2)],
  ['acos(tanh(A)/2)', (a) => Math.acos(Math.tanh(a) / 2)],
  ['atan2(A, B - 0.123)', (a, b) => Math.atan2(a, b - 0.123)],
  ['sinh(atan(A))', (a) => Math.sinh(Math.atan(a))],
  ['cosh(atan(A))', (a) => Math.cosh(Math.atan(a))],
  ['exp(atan(A))', (a) => Math.exp(Math.atan(a))],
  ['log(0.5 + A^2)', (a) => Math.log(0.5 + a * a)],
  ['sqrt(0.5 + A^2)', (a) => Math.sqrt(0.5 + a * a)],
  ['abs(A - 0.123)', (a) => Math.abs(a - 0.123)],
  ['sign(A - 0.123)*B', (a, b) => Math.sign(a - 0.123) * b],
  ['min(A, B + 0.123)', (a, b) => Math.min(a, b + 0.123)],
  ['max(A, B + 0.123, C - 0.234)', (a, b, c) => Math.max(a, b + 0.123, c - 0.234)],
  [
    'if(A > 0.123 and not B >= 0.456 or C < -0.321, B, C)',
    (a, b, c) => ((a > 0.123 && !(b >= 0.456)) || c < -0.321 ? b : c),
  ],
  ['if(A <= 0.123, B, sqrt(A))', (a, b) => (a <= 0.123 ? b : Math.sqrt(a))],
  ['table(A, [-0.55, 0.123, 1.4], [B, 2, C])', (a, b, c) => between([-0.55, 0.123, 1.4], [b, 2, c], a)],
  // Through two points, a curve is a straight line, also beyond them.
  ['curve(A, [-0.55, 1.45], [B, C])', (a, b, c) => b + ((c - b) * (a + 0.55)) / 2],
  ['delay(u, 0.0123 + A/7)', (a, _, __, { t }) => between(time, data.u, t - 0.0123 - a / 7)],
];

const applied = ([text, compute], parts) => ({
  text: text.replace(/\b[ABC]\b/g, (letter) => `(${parts['ABC'.indexOf(letter)].text})`),
  at: (values) => compute(...parts.map(({ at }) => at(values)), values),
});

function expressions(depth) {
  const leaf = fc.constantFrom(...LEAVES);
  if (depth === 0) return leaf;
  const part = expressions(depth - 1);
  return fc.oneof(leaf, {
    weight: 4,
    arbitrary: fc
      .tuple(fc.constantFrom(...FORMS), fc.tuple(part, part, part))
      .map(([form, parts]) => applied(form, parts)),
  });
}

/** The step of spec: respond, feed back, then one classical Runge-Kutta step. */
function simulate(rate, response, { a, b, c }) {
  let x = a * b;
  return time.map((t, i) => {
    const computed = response.at({ a, b, c, x, t });
    const slope = (state, when) => Math.tanh(rate.at({ a, b, c, x: state, t: when }));
    const step = (time[i + 1] ?? t) - t;
    x += (c / 10) * Math.tanh(data.y[i] - computed);
    const k1 = slope(x, t);
    const k2 = slope(x + (step / 2) * k1, t + step / 2);
    const k3 = slope(x + (step / 2) * k2, t + step / 2);
    x += (step / 6) * (k1 + 2 * k2 + 2 * k3 + slope(x + step * k3, t + step));
    return computed;
  });
}

const START = { a: 0.83, b: -0.41, c: 1.27 };

async function expectAgreement(rate, response) {
  const declarations = Object.entries(START).map(([name, value]) => `param ${name} = ${value}`);
  const equations = [
    'init(x) = a*b',
    `der(x) = tanh(${rate.text})`,
    `output y = ${response.text}`,
    'update(x) = x + c/10*tanh(residual(y))',
  ];
  const { session } = await openModel([...declarations, 'input u', 'state x', ...equations].join('\n'), data);
  await session.execute('set integMeth runge-kutta');
  const { problem } = session.evaluation();
  const rows = rowsOf(problem, problem.start, true);
  const expected = simulate(rate, response, START);
  const context = `${rate.text} and ${response.text}`;
  expect(largest(rows.map(({ computed }, i) => computed - expected[i])), context).toBeLessThan(
    1e-9 * (1 + largest(expected)),
  );
  Object.entries(START).forEach(([name, value], column) => {
    const [above, below] = [1e-7, -1e-7].map((step) => simulate(rate, response, { ...START, [name]: value + step }));
    const differences = above.map((each, i) => (each - below[i]) / 2e-7);
    const error = largest(differences.map((difference, i) => difference - rows[i].slopes[column]));
    expect(error, `by ${name} of ${context}`).toBeLessThan(1e-5 * (1 + largest(differences) + largest(expected)));
  });
}

it('has a form for every function of the language', () => {
  const used = [...LEAVES.map(({ text }) => text), ...FORMS.map(([text]) => text), 'residual('].join(' ');
  expect(FUNCTION_NAMES.filter((name) => !new RegExp(`\\b${name}\\(`).test(used))).toEqual([]);
});

it.each(FORMS.map((form) => [form[0], form]))('computes and differentiates %s', async (_, form) => {
  const [a, b, c, x] = LEAVES;
  await expectAgreement(applied(form, [x, a, c]), applied(form, [b, x, a]));
  await expectAgreement(applied(form, [a, b, x]), applied(form, [x, c, b]));
});

it('computes and differentiates random expressions', async () => {
  await fc.assert(fc.asyncProperty(expressions(3), expressions(3), expectAgreement), { seed: 11, numRuns: 200 });
});
