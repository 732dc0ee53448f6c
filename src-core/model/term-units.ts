/** The unit of a term's coefficient: that of the equation, over that of the term. Null stands for a unit that is not known. */
import { keyOf } from '../base/names.ts';
import { powersOf, productOf, PURE_NUMBER, type UnitPowers, unitText } from '../base/unit-powers.ts';
import { perSecond } from '../base/wording.ts';
import { childrenOf, type Expression, parseExpression } from './expression.ts';
import { definitionsOf, type Model } from './model.ts';
import type { DeclarationStatement, EquationStatement } from './statements.ts';

/** By key. */
type KnownUnits = ReadonlyMap<string, UnitPowers | null>;

/** These give a value in the unit of their first argument. */
const UNIT_KEEPING = ['delay', 'measured', 'abs', 'min', 'max'];

/** Gives a function of the term's text, which is empty where the model does not tell the unit. */
export function coefficientUnits(
  model: Model,
  declarations: readonly DeclarationStatement[],
  target: DeclarationStatement | EquationStatement,
): (term: string) => string {
  const known = unitsOfNames(model, declarations);
  const whole = unitOfTarget(target, known);
  return (term) => {
    const unit = unitOf(parseExpression(term, 'term'), known);
    return whole && unit ? unitText(productOf(whole, unit, -1)) : '';
  };
}

function unitOfTarget(target: DeclarationStatement | EquationStatement, known: KnownUnits): UnitPowers | null {
  if ('declaration' in target)
    return target.declaration.unit ? powersOf(target.declaration.unit) : unitOf(target.expression, known);
  const state = known.get(keyOf(target.token.text));
  return state?.size ? powersOf(perSecond(unitText(state))) : null;
}

function unitsOfNames(model: Model, declarations: readonly DeclarationStatement[]): KnownUnits {
  const known = new Map<string, UnitPowers | null>();
  for (const { kind, declaration } of declarations) {
    // A signal with no unit is a pure number, such as Mach's. Anything else may only have had its unit left out.
    const isSignal = kind === 'input' || kind === 'extra' || kind === 'state';
    if (kind !== 'output' && (declaration.unit || isSignal))
      known.set(keyOf(declaration.name), powersOf(declaration.unit));
  }
  const definitions = definitionsOf(model);
  const angles = new Map(definitions.flatMap(({ expression }) => anglesIn(expression, known)));
  for (const { kind, name, expression } of definitions) {
    const key = keyOf(name);
    if (kind === 'let' && !known.has(key)) known.set(key, unitOf(expression, known) ?? angles.get(key) ?? null);
  }
  return known;
}

/** What a derivative per degree or per radian multiplies is in that unit, as `qHat` is in `cmq*qHat`. */
function anglesIn(expression: Expression, known: KnownUnits): [string, UnitPowers][] {
  if (expression.kind !== 'chain' || expression.operators.join() !== '*')
    return childrenOf(expression).flatMap((child) => anglesIn(child, known));
  const [derivative, variable] = expression.items;
  const unit = unitOf(derivative, known);
  const isPerAngle = unit && ['1/deg', '1/rad'].includes(unitText(unit));
  return isPerAngle && variable.kind === 'name' ? [[keyOf(variable.name), productOf(PURE_NUMBER, unit, -1)]] : [];
}

/** A number has no known unit, since it may be a conversion or a constant of nature. */
function unitOf(expression: Expression | null, known: KnownUnits): UnitPowers | null {
  if (expression?.kind === 'name') return known.get(keyOf(expression.name)) ?? null;
  if (expression?.kind !== 'call' && expression?.kind !== 'chain') return null;
  const units = expression.items.map((item) => unitOf(item, known));
  if (expression.kind === 'call') {
    const name = keyOf(expression.name);
    return name === 'if' ? (units[1] ?? units[2]) : UNIT_KEEPING.includes(name) ? units[0] : null;
  }
  const { operators, items } = expression;
  if (operators[0] === '+' || operators[0] === '-') return units.find(Boolean) ?? null;
  if (operators.join() === '^') {
    const [, exponent] = items;
    const isWhole = exponent.kind === 'number' && Number.isInteger(exponent.value);
    return units[0] && isWhole ? productOf(PURE_NUMBER, units[0], exponent.value) : null;
  }
  if (operators[0] !== '*' && operators[0] !== '/') return null;
  return units.reduce((all, each, i) => all && each && productOf(all, each, operators[i - 1] === '/' ? -1 : 1));
}
