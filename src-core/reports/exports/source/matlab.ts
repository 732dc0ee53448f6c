/** One function file, in what MATLAB and Octave have in common. It returns a structure that holds the rest. */
import {
  anyOf,
  type Assignment,
  commenter,
  continued,
  joined,
  type Language,
  type List,
  type Routine,
} from './language.ts';

const comments = commenter('%');
const INDENT = '  ';

/** A complex value in a branch that is not taken would stop `atan2`, and would compare by its real part. */
const realOnly = (name: string, parameters: string, value: string): string => `function y = ${name}(${parameters})
  y = ${value};
  if ~isreal(y), y = NaN; end
end`;

const HELPERS = {
  choose: `function y = choose(condition, ifTrue, ifFalse)
  if condition, y = ifTrue; else, y = ifFalse; end
end`,
  ...Object.fromEntries(
    ['sqrt', 'log', 'asin', 'acos'].map((name) => [`${name}OrNaN`, realOnly(`${name}OrNaN`, 'a', `${name}(a)`)]),
  ),
  powerOrNaN: realOnly('powerOrNaN', 'a, b', 'a^b'),
};

function listOf({ name, purpose, holds, items }: List): string[] {
  const [open, close] = holds === 'names' ? '{}' : '[]';
  const rows = items.map(({ code, comment }) => ({ code: holds === 'names' ? `'${code}'` : code, comment }));
  const start = `${INDENT}exported.${name} = ${open}`;
  const lines =
    rows.length > 0 ? [start, ...comments.table(rows, INDENT + INDENT), `${INDENT}${close};`] : [`${start}${close};`];
  return [...comments.lines([purpose], INDENT), ...lines];
}

const statement = ({ name, code }: Pick<Assignment, 'name' | 'code'>): string[] =>
  continued(INDENT, `${name} = `, code, ';', ' ...');

const routineOf = ({ name, purpose, takes, ignores, body, results }: Routine): string[] => [
  `function result = ${name}(${takes.join(', ')})`,
  ...comments.lines([purpose], INDENT),
  ...(ignores.includes('p') ? [] : [`${INDENT}if nargin < ${takes.length}, p = PARAMETERS(); end`]),
  ...comments.body(body, INDENT, statement),
  ...statement({ name: 'result', code: results.length > 0 ? `[${results.join(', ')}].'` : 'zeros(0, 1)' }).map(
    (line) => INDENT + line,
  ),
  'end',
];

export const MATLAB: Language = {
  key: 'matlab',
  reserved: anyOf(
    `arguments break case catch classdef continue do else elseif for function global if otherwise parfor persistent return spmd
    switch try until while nargin varargin varargout result exported pi double zeros struct isreal NaN sum diff isempty`,
    'end(?:arguments|classdef|enumeration|events|for|function|if|methods|parfor|properties|spmd|switch|while|_try_catch)?',
    '(?:end_)?unwind_protect(?:_cleanup)?',
  ),
  helpers: HELPERS,
  usage: (stem) =>
    `After sys = ${stem}(), call sys.derivatives(t, x, u) and sys.outputs(t, x, u), from the states that sys.initial(u) gives. To try other values, pass a changed copy of sys.PARAMETERS last.`,
  number: String,
  pi: 'pi',
  fieldsAreText: false,
  namesItsFunction: true,
  parameter: (field) => `p.${field}`,
  element: (array, index) => `${array}(${index + 1})`,
  list: (items) => `[${items.join(', ')}]`,
  choice: 'choose',
  truthAsNumber: (truth) => `double(${truth})`,
  wholePower: '^',
  safeDivision: null,
  layOut({ stem, head, lists, parameters, helpers, routines }) {
    const rows = parameters.map((each) => ({ ...each, code: `p.${each.name} = ${each.code};` }));
    return `${joined([
      [`function exported = ${stem}()`, ...comments.lines(head)],
      ...lists.map(listOf),
      [
        `${INDENT}exported.PARAMETERS = PARAMETERS();`,
        ...routines.map(({ name }) => `${INDENT}exported.${name} = @${name};`),
        'end',
      ],
      ['function p = PARAMETERS()', `${INDENT}p = struct();`, ...comments.table(rows, INDENT), 'end'],
      ...routines.map(routineOf),
      ...helpers,
    ])}\n`;
  },
};
