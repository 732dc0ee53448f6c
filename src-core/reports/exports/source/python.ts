/** Python 3, with nothing but its own `math`. */
import {
  anyOf,
  type Assignment,
  commenter,
  continued,
  decimal,
  joined,
  type Language,
  type List,
  type Routine,
} from './language.ts';

const comments = commenter('#');
const INDENT = '    ';

const QUIET = ['sin', 'cos', 'tan', 'asin', 'acos', 'cosh', 'exp', 'sqrt'];

/** Python raises an error where our equations go on with a NaN or an infinity, which may never reach a result. */
const HELPERS = {
  quiet: `def quiet(function):
    """Gives NaN or infinity in place of an error, since a branch that is not taken must do no harm."""
    def call(*values):
        try:
            return function(*values)
        except ValueError:
            return math.nan
        except OverflowError:
            return math.inf
    return call`,
  ...Object.fromEntries(QUIET.map((name) => [name, `${name} = quiet(math.${name})`])),
  sinh: `def sinh(a):
    return math.copysign(quiet(math.sinh)(a), a)`,
  log: `def log(a):
    return -math.inf if a == 0 else quiet(math.log)(a)`,
  sign: `def sign(a):
    return 1.0 if a > 0 else -1.0 if a < 0 else a`,
  power: `def power(a, b):
    value = math.inf if a == 0 and b < 0 else quiet(math.pow)(a, b)
    return math.copysign(value, a) if b % 2 == 1 else value`,
  divide: `def divide(a, b):
    return a/b if b != 0 else a*math.copysign(math.inf, b)`,
};

function listOf({ name, purpose, holds, items }: List): string[] {
  const rows = items.map(({ code, comment }) => ({ code: holds === 'names' ? `"${code}",` : `${code},`, comment }));
  return [
    ...comments.lines([purpose]),
    ...(rows.length > 0 ? [`${name} = [`, ...comments.table(rows, INDENT), ']'] : [`${name} = []`]),
  ];
}

function statement({ name, code }: Assignment): string[] {
  const lines = continued(INDENT, `${name} = (`, code, ')');
  return lines.length > 1 ? lines : [`${name} = ${code}`];
}

const routineOf = ({ name, purpose, takes, body, results }: Routine): string[] => [
  `def ${name}(${takes.join(', ')}=PARAMETERS):`,
  `${INDENT}"""${purpose}"""`,
  ...comments.body(body, INDENT, statement),
  ...continued(INDENT, 'return [', results.join(', '), ']').map((line) => INDENT + line),
];

export const PYTHON: Language = {
  key: 'python',
  reserved:
    anyOf(`False None True and as assert async await break class continue def del elif else except finally for from
    global if import in is lambda nonlocal not or pass raise return try while with yield math float`),
  helpers: HELPERS,
  usage: () =>
    'Call derivatives(t, x, u) and outputs(t, x, u), from the states that initial(u) gives. To try other values, pass a changed copy of PARAMETERS as p.',
  number: decimal,
  pi: 'math.pi',
  fieldsAreText: true,
  namesItsFunction: false,
  parameter: (field) => `p["${field}"]`,
  element: (array, index) => `float(${array}[${index}])`,
  list: (items) => `[${items.join(', ')}]`,
  choice: (condition, ifTrue, ifFalse) => `${ifTrue} if ${condition} else ${ifFalse}`,
  truthAsNumber: (truth) => `float(${truth})`,
  wholePower: '**',
  safeDivision: 'divide',
  layOut({ head, lists, parameters, helpers, routines }) {
    const rows = parameters.map((each) => ({ ...each, code: `"${each.name}": ${each.code},` }));
    const values = joined([
      comments.lines(head),
      'import math',
      ...lists.map(listOf),
      ['PARAMETERS = {', ...comments.table(rows, INDENT), '}'],
    ]);
    return `${joined([values, ...routines.map(routineOf), ...helpers], 2)}\n`;
  },
};
