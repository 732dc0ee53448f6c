import { SourceError, UserError } from '../../base/errors.ts';
import { keyOf, unknownName } from '../../base/names.ts';
import { listed, quoted } from '../../base/wording.ts';
import { type Call, childrenOf, type Expression, parseExpression } from '../../model/expression.ts';
import {
  BINARY_FUNCTIONS,
  isBinaryFunction,
  isUnaryFunction,
  type Operator,
  OPERATORS,
  UNARY_FUNCTIONS,
  type UnaryFunction,
} from '../../model/operators.ts';
import { interpolate, tabulate } from '../../signal/series.ts';
import type { Column } from '../recording.ts';
import { type Arguments, inRadians, MAPPING_FUNCTIONS, type Timeline } from './functions.ts';
import { asPower, asProduct, combine, inCommonUnit, type Quantity, ratio, valueAt, withUnit } from './quantity.ts';

export class UnknownColumn extends UserError {}

export interface Scope extends Timeline {
  /** By `keyOf(name)`. */
  readonly columns: ReadonlyMap<string, Column>;
  /** A matrix that answers to any name, so that `run12_6` is its column 6. */
  readonly onlyMatrix: string | undefined;
  /** The value of another mapping, for a name that is no column. */
  mapped(name: string): Quantity | undefined;
}

/** A column's name as an expression. */
export const columnReference = (name: string): string =>
  /^(?!(and|or|not)$)[a-z_]\w*$/i.test(name) ? name : `"${name}"`;

export const evaluateMapping = (text: string, scope: Scope): Quantity => evaluate(parseMapping(text), scope);

export function parseMapping(text: string): Expression {
  try {
    return parseExpression(text.trim(), 'map');
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const hint = /\w[.[]\w/.test(text) ? ' A column name with a dot, a bracket or a blank goes in double quotes.' : '';
    throw new UserError(`At character ${error.column} of ${quoted(text)}: ${error.reason}${hint}`);
  }
}

function evaluate(expression: Expression, scope: Scope): Quantity {
  switch (expression.kind) {
    case 'number':
      return withUnit(expression.value);
    case 'name':
      return lookUp(expression.name, scope);
    case 'text':
      return lookUp(expression.text.trim(), scope);
    case 'list':
      throw new UserError('a list in square brackets belongs in table(x, [x1, x2], [y1, y2]).');
    case 'call':
      return call(expression, scope);
    case 'chain':
      return expression.operators.reduce(
        (left, operator, index) => operate(operator, left, evaluate(expression.items[index + 1], scope)),
        evaluate(expression.items[0], scope),
      );
  }
}

function lookUp(name: string, scope: Scope): Quantity {
  const key = keyOf(name);
  // A column may be named as the header writes it, with its unit.
  const column = scope.columns.get(key) ?? scope.columns.get(key.replace(/\s*(\([^(]*\)|\[\D[^[]*\])$/, ''));
  if (column) return withUnit(column.values(), column.unit);
  if (key === 'pi') return withUnit(Math.PI);
  if (key === 'time') return withUnit(scope.time, 's');
  const mapped = scope.mapped(name);
  if (mapped) return mapped;
  const namesake = inOnlyMatrix(key, scope);
  if (namesake) return withUnit(namesake.values(), namesake.unit);
  const names = [...scope.columns.values()].map((each) => columnReference(each.name));
  throw new UnknownColumn(unknownName('column', name, names));
}

function inOnlyMatrix(key: string, { columns, onlyMatrix }: Scope): Column | undefined {
  const number = /_\d+$/.exec(key)?.[0];
  return onlyMatrix !== undefined && number ? columns.get(keyOf(onlyMatrix) + number) : undefined;
}

function operate(operator: Operator, left: Quantity, right: Quantity): Quantity {
  const compute = OPERATORS[operator];
  const plainly = () => combine([left.values, right.values], compute);
  if (operator === '*' || operator === '/') return asProduct(plainly(), left, right, operator === '*' ? 1 : -1);
  if (operator === '^') return asPower(plainly(), left, right.values);
  if (operator === 'and' || operator === 'or') return ratio(plainly());
  const result = inCommonUnit([left, right], (operands) => combine(operands, compute));
  return operator === '+' || operator === '-' ? result : ratio(result.values);
}

function call({ name, items }: Call, scope: Scope): Quantity {
  const given = argumentsOf(name, items, scope);
  const expect = (counts: readonly number[], usage: string) => {
    if (!counts.includes(items.length)) throw new UserError(`wrong number of arguments; write ${usage}.`);
  };
  if (isUnaryFunction(name)) {
    expect([1], `${name}(x)`);
    return callUnary(name, given.quantity(0));
  }
  if (isBinaryFunction(name)) {
    expect([name === 'atan2' ? 2 : Math.max(2, items.length)], `${name}(a, b)`);
    const result = inCommonUnit(
      items.map((item) => evaluate(item, scope)),
      (operands) => operands.reduce((a, b) => combine([a, b], BINARY_FUNCTIONS[name])),
    );
    return name === 'atan2' ? withUnit(result.values, 'rad') : result;
  }
  if (name === 'if') {
    expect([3], 'if(condition, a, b)');
    return choose(given);
  }
  if (name === 'table') {
    expect([3], TABLE_USAGE);
    return lookUpTable(given.quantity(0), numbersOf(items[1], scope), numbersOf(items[2], scope));
  }
  const known = MAPPING_FUNCTIONS.find((each) => each.name === name);
  if (known) {
    expect(known.argumentCounts, known.usage);
    return known.compute(given);
  }
  // fdata(4) is how MATLAB users think of the column fdata_4.
  const isMatrix = scope.columns.has(`${name}_1`) || (scope.onlyMatrix !== undefined && items[0]?.kind === 'number');
  if (items.length === 1 && isMatrix) return lookUp(`${name}_${given.number(0)}`, scope);
  const others = [...Object.keys({ ...UNARY_FUNCTIONS, ...BINARY_FUNCTIONS }), 'if', 'table'];
  throw new UserError(unknownName('function', name, [...MAPPING_FUNCTIONS.map((each) => each.name), ...others]));
}

function argumentsOf(name: string, items: readonly Expression[], scope: Scope): Arguments {
  const refuse = (index: number, kind: string): never => {
    throw new UserError(`argument ${index + 1} of ${name} must be ${kind}.`);
  };
  return {
    time: scope.time,
    maneuvers: scope.maneuvers,
    count: items.length,
    quantity: (index) => evaluate(items[index], scope),
    number(index) {
      const { values } = evaluate(items[index], scope);
      return typeof values === 'number' && Number.isFinite(values) ? values : refuse(index, 'a number');
    },
    text(index) {
      const item = items[index];
      return item.kind === 'text' ? item.text : refuse(index, 'text in double quotes');
    },
  };
}

function callUnary(name: UnaryFunction, operand: Quantity): Quantity {
  const takesAngle = ['sin', 'cos', 'tan'].includes(name);
  const values = combine([takesAngle ? inRadians(operand) : operand.values], UNARY_FUNCTIONS[name]);
  if (name === 'abs') return { ...operand, values };
  if (name === 'sqrt') return asPower(values, operand, 0.5);
  if (['asin', 'acos', 'atan'].includes(name)) return withUnit(values, 'rad');
  // A function of plain numbers is a plain number, so that sqrt(2) and cos(0.1) can be factors.
  return typeof values === 'number' ? withUnit(values) : ratio(values);
}

function choose(given: Arguments): Quantity {
  const condition = given.quantity(0).values;
  return inCommonUnit([given.quantity(1), given.quantity(2)], ([whenTrue, whenFalse]) =>
    tabulate(given.time.length, (sample) => {
      const test = valueAt(condition, sample);
      return Number.isNaN(test) ? NaN : valueAt(test === 0 ? whenFalse : whenTrue, sample);
    }),
  );
}

const TABLE_USAGE = 'table(x, [x1, x2, ...], [y1, y2, ...])';

function numbersOf(list: Expression, scope: Scope): Float64Array {
  if (list.kind !== 'list') throw new UserError(`write ${TABLE_USAGE}.`);
  const given = argumentsOf("the table's list", list.items, scope);
  return tabulate(given.count, (index) => given.number(index));
}

function lookUpTable(operand: Quantity, knots: Float64Array, heights: Float64Array): Quantity {
  if (knots.length === 0 || knots.length !== heights.length) {
    throw new UserError(`a table needs as many y as x, not ${heights.length} and ${knots.length}.`);
  }
  if (knots.some((knot, index) => knot <= knots[index - 1])) {
    throw new UserError(`the x of a table must rise, unlike ${listed([...knots].map(String))}.`);
  }
  const point = new Float64Array(1);
  return withUnit(combine([operand.values], (x) => interpolate(knots, heights, point.fill(x))[0]));
}

/** The names in an expression that may be columns. */
export function columnsIn(expression: Expression): string[] {
  if (expression.kind === 'name') return [expression.name];
  if (expression.kind === 'text') return [expression.text];
  const isUnit = expression.kind === 'call' && expression.name === 'unit';
  return childrenOf(expression)
    .slice(0, isUnit ? 1 : undefined)
    .flatMap(columnsIn);
}
