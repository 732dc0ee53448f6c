/** Seeded models that use every function, under names and with text that other languages would misread. */
import { BINARY_FUNCTIONS, OPERATORS, UNARY_FUNCTIONS } from '../../src-core/model/operators.ts';
import { FUNCTION_NAMES } from '../../src-core/model/vocabulary.ts';
import { seeded } from '../support/random.ts';

const NAMES = `t x u p lambda None class import math float def is end function endif until result nargin exported zeros
  double int static NAN INFINITY M_PI NULL errno y0 gamma List STATE_COUNT sin sqrt pow fabs table curve choose divide quiet sign sum
  derivatives outputs initial PARAMETERS INPUTS _ __init__ _Bool α alpha Δt größe grosse 速度 x² x2 ﬁ fi x_dot x_out p_ u_delayed
  ${'long'.repeat(15)}_a ${'long'.repeat(15)}_b`.split(/\s+/);

const TEXTS = [
  `*/ exit(3); /*`,
  `''' + exit(3) + '''`,
  'ends in a backslash \\',
  'a trigraph ??/',
  '%{',
  '%} exit(3) ...',
  'coding: rot13',
  'a form feed \f exit(3) \u2028 exit(3) \u0085 exit(3)',
  'turned \u202e around \0',
  '--> <b>&amp; °',
];

/** The functions that no random expression holds, since they take a name. */
const NAMED = ['delay', 'measured', 'active', 'computed', 'residual'];

export function randomModel(seed) {
  const { uniform, below, pick } = seeded(seed);
  const left = [...NAMES];
  const take = (count) => Array.from({ length: count }, () => left.splice(below(left.length), 1)[0]);
  const [parameters, constants, flags, inputs, states, lets, outputs] = [4, 2, 1, 2, 3, 8, 2].map(take);
  outputs.push(states[0]);
  const value = () => pick([0, 1, -1, 2, 3, 0.5, Number((4 * uniform() - 2).toFixed(3))]);
  const leaves = [...parameters, ...constants, ...flags, ...inputs, ...states, ...states, 'time', 'pi'];
  leaves.push(
    `delay(${inputs[0]}, 0.13)`,
    `measured(${outputs[2]})`,
    `active(${states[1]})`,
    `computed(${outputs[0]})`,
  );
  const positive = (a) => `(0.5 + abs(${a}))`;
  const within = (a) => `0.9*sin(${a})`;
  const SAFE = {
    asin: within,
    acos: within,
    tan: within,
    sinh: within,
    cosh: within,
    exp: within,
    log: positive,
    sqrt: positive,
  };
  const points = (next) =>
    pick([`[0], [${next()}]`, `[-1, 1], [${next()}, 2]`, `[-1, -0.2, 0.3, 1.5], [${next()}, -1, ${next()}, 0.4]`]);
  const forms = {
    ...Object.fromEntries(Object.keys(OPERATORS).map((each) => [each, (next) => `(${next()} ${each} ${next()})`])),
    ...Object.fromEntries(
      Object.keys(UNARY_FUNCTIONS).map((each) => [each, (next) => `${each}(${(SAFE[each] ?? String)(next())})`]),
    ),
    ...Object.fromEntries(
      Object.keys(BINARY_FUNCTIONS).map((each) => [each, (next) => `${each}(${next()}, ${next()})`]),
    ),
    atan2: (next) => `atan2(${next()} + 0.01, ${next()})`,
    '/': (next) => `(${next()} / ${positive(next())} * ${next()})`,
    '^': (next) =>
      pick([() => `(${positive(next())}^-${within(next())})`, () => `(-(${next()})^${pick([2, 3, 5])})`])(),
    chain: (next) => `(-${next()} - ${next()}*-${next()} + ${next()})`,
    not: (next) => `(not ${next()})`,
    if: (next) => `if(${next()}, ${next()}, ${next()})`,
    table: (next) => `table(${next()}, ${points(next)})`,
    ...(FUNCTION_NAMES.includes('curve') && { curve: (next) => `curve(${next()}, ${points(next)})` }),
  };
  const forgotten = FUNCTION_NAMES.filter((name) => !(name in forms) && !NAMED.includes(name));
  if (forgotten.length > 0) throw new Error(`No random model uses ${forgotten}.`);
  const expression = (depth) =>
    depth === 0 || uniform() < 0.1
      ? uniform() < 0.15
        ? `(${value()})`
        : pick(leaves)
      : pick(Object.values(forms))(() => expression(depth - 1));
  const described = (kind, name) => `${kind} ${name} [${pick(['*/', '\\', '%'])}] "${pick(TEXTS)}"`;
  const lines = [
    `model "${pick(TEXTS)}"`,
    ...parameters.map((name) => `${described('param', name)} = ${value()}`),
    ...constants.map((name) => `${described('const', name)} = ${value()}`),
    `flag ${flags[0]} = ${pick(['true', 'false'])}`,
    ...inputs.map((name) => `input ${name} "${pick(TEXTS)}"`),
    ...states.map((name) => `state ${name} "${pick(TEXTS)}"`),
    ...lets.map((name, i) => [`${described('let', name)} = sin(${expression(3)})`, leaves.push(lets[i])][0]),
    ...states.map((name) => `der(${name}) = atan(${expression(3)}) - ${name}`),
    `init(${states[1]}) = ${states[0]} + ${parameters[0]}*${inputs[1]}`,
    ...outputs.map((name) => `output ${name} "${pick(TEXTS)}" = ${lets.join(' + ')} + ${expression(3)}`),
  ];
  const text = lines.map((line) => `# ${pick(TEXTS)}\n${line} # ${pick(TEXTS)}\n`).join('');
  return { text, signals: [...inputs, ...outputs] };
}
