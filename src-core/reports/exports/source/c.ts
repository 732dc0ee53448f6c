/** C99, with nothing but `math.h`. It allocates nothing and keeps no state. */
import {
  anyOf,
  type Argument,
  type Assignment,
  commenter,
  continued,
  decimal,
  joined,
  type Language,
  type List,
  type Routine,
  wrapped,
} from './language.ts';

/** A backslash at the end of a line joins the next to it, and `??/` is a backslash. */
const comments = commenter('//', (text) => text.replace(/\?(?=\?)/g, '? ').replace(/\\$/, '\\.'));
const INDENT = '    ';

const ARGUMENTS: Record<Argument, string> = {
  t: 'double t',
  x: 'const double x[]',
  u: 'const double u[]',
  p: 'const Parameters *p',
};

const HELPERS = {
  sign: `static double sign(double a)
{
    return a > 0 ? 1.0 : a < 0 ? -1.0 : a;
}`,
};

const LIST_TYPE = 'typedef struct { int count; const double *at; } List;';

/** C has no empty array, so each ends in one more entry. */
function listOf({ name, purpose, holds, items }: List): string[] {
  const rows = items.map(({ code, comment }) => ({ code: holds === 'names' ? `"${code}",` : `${code},`, comment }));
  return [
    ...comments.lines([purpose]),
    ...(holds === 'names' ? [`enum { ${name.slice(0, -1)}_COUNT = ${items.length} };`] : []),
    `${holds === 'names' ? 'const char *const' : 'const double'} ${name}[] = {`,
    ...comments.table(rows, INDENT),
    ...(holds === 'names' ? [`${INDENT}NULL`] : rows.length === 0 ? [`${INDENT}0.0`] : []),
    '};',
  ];
}

const statement = ({ name, code }: Assignment): string[] => continued(INDENT, `const double ${name} = `, code, ';');

const routineOf = ({ name, purpose, takes, ignores, body, results }: Routine): string[] => [
  ...comments.lines([purpose]),
  `void ${name}(${takes.map((each) => ARGUMENTS[each]).join(', ')}, double result[])`,
  '{',
  ...[...ignores, ...(results.length > 0 ? [] : ['result'])].map((each) => `${INDENT}(void)${each};`),
  ...(ignores.includes('p') ? [] : [`${INDENT}if (p == NULL) p = &PARAMETERS;`]),
  ...comments.body(body, INDENT, statement),
  ...results.map((each, i) => `${INDENT}result[${i}] = ${each};`),
  '}',
];

export const C: Language = {
  key: 'c',
  reserved: anyOf(
    `asm auto bool break case char const continue default do double else enum extern false float for goto if inline int long
    register restrict return short signed sizeof static struct switch true typedef typeof union unsigned void volatile while
    alignas alignof constexpr nullptr static_assert thread_local typeof_unqual
    NULL NAN INFINITY MAXFLOAT math_errhandling errno linux unix i386 result PI List Parameters`,
    '(?:FP|M|MATH|HUGE)_[A-Z0-9_]*[A-Z0-9]',
    '\\w+_COUNT',
  ),
  helpers: HELPERS,
  usage: () =>
    'Call derivatives(t, x, u, &PARAMETERS, result) and outputs likewise, from the states that initial gives. To try other values, pass a changed copy of PARAMETERS. Link with -lm.',
  number: decimal,
  pi: 'PI',
  fieldsAreText: false,
  namesItsFunction: false,
  parameter: (field) => `p->${field}`,
  element: (array, index) => `${array}[${index}]`,
  list: (items) => `(List){${items.length}, (const double[]){${items.join(', ')}}}`,
  choice: (condition, ifTrue, ifFalse) => `${condition} ? ${ifTrue} : ${ifFalse}`,
  truthAsNumber: (truth) => `(${truth} ? 1.0 : 0.0)`,
  wholePower: null,
  safeDivision: null,
  layOut({ head, lists, parameters, helpers, routines }) {
    const none = { name: 'none', code: '0.0', comment: 'C has no empty structure', above: [] };
    const fields = parameters.length > 0 ? parameters : [none];
    const rows = fields.map((each) => ({ ...each, code: `.${each.name} = ${each.code},` }));
    const declared = wrapped(fields.map(({ name }) => name).join(', '), 12);
    return `${joined([
      comments.lines(head),
      ['#include <math.h>', '#include <stddef.h>'],
      `#define PI ${Math.PI}`,
      ...lists.map(listOf),
      ['typedef struct {', `${INDENT}double ${declared.join(`\n${INDENT}       `)};`, '} Parameters;'],
      ['const Parameters PARAMETERS = {', ...comments.table(rows, INDENT), '};'],
      helpers.some((source) => source.includes('List ')) ? LIST_TYPE : '',
      ...helpers,
      ...routines.map(routineOf),
    ])}\n`;
  },
};
