import { keyOf } from '../base/names.ts';
import { penaltiesOf, type Penalty } from './bends.ts';
import { findBiases } from './biases.ts';
import { firstVariablePart } from './constant-expression.ts';
import { childrenOf, type Expression } from './expression.ts';
import { withImpliedStarts } from './implied-starts.ts';
import type { Definition, Model, Requirement } from './model.ts';
import { type CheckedDefinition, type Definitions, inheritUses, inOrderOfUse, keyOfDefinition } from './ordering.ts';
import type { ModelOutline, Preset } from './outline.ts';
import { type Names, NO_PHYSICS } from './physics.ts';
import { definitionKey, Scope } from './scope.ts';
import { impliedSensorParts } from './sensor-parts.ts';
import { type PresetStatement, readStatements, type Statements } from './statements.ts';
import { type Token, Tokens } from './tokens.ts';

/** Reads and checks a model file. Any fault is a SourceError. */
export function parseModel(text: string, file: string): Model {
  const statements = withImpliedStarts(readStatements(new Tokens(text, file)));
  const scope = new Scope(statements.declarations, file);
  const all = collectDefinitions(statements, scope);
  const ordered = inOrderOfUse(all.values(), all, scope);
  for (const { definition, uses } of ordered) {
    inheritUses(uses, all);
    if (uses.residual && definition.kind !== 'update' && definition.kind !== 'let') {
      scope.fail(
        uses.residual,
        `residual() is for update statements only, but ${definition.kind} ${definition.name} uses it.`,
      );
    }
  }
  const inits = ordered.filter(({ definition }) => definition.kind === 'init' || definition.kind === 'lag');
  const equations = {
    names: scope.names,
    responseIndex: scope.responseIndex,
    definitions: ordered.map(({ definition }) => definition),
    startDefinitions: inOrderOfUse(inits, all, scope).map(({ definition }) => definition),
    requirements: statements.requirements.map((requirement) => checkRequirement(requirement, scope, all)),
  };
  const biases = findBiases(equations.definitions, (leaf) => variesInTime(leaf, scope, all));
  const outline = outlineOf(statements, scope, biases);
  const declared = statements.physics.reduce((physics, statement) => statement(physics, namesOf(scope)), NO_PHYSICS);
  const sensors = [...declared.sensors, ...impliedSensorParts(equations.definitions, outline.parameters)];
  const penalties = equations.definitions.flatMap(({ expression }) => penaltiesIn(expression, scope));
  return { file, text, outline: { ...outline, penalties, physics: { ...declared, sensors } }, equations };
}

function penaltiesIn(expression: Expression, scope: Scope): Penalty[] {
  const inner = childrenOf(expression).flatMap((item) => penaltiesIn(item, scope));
  if (expression.kind !== 'call') return inner;
  const refuse = ({ place }: Expression): never =>
    scope.fail(
      place,
      'With a penalty on bends, each breakpoint must be a number, and each value a parameter or a number.',
    );
  const own = penaltiesOf(
    expression,
    (entry) => (entry.kind === 'number' ? entry.value : refuse(entry)),
    (entry) => (entry.kind === 'name' ? scope.nameOf(['param'], entry.name, entry.place) : refuse(entry)),
  );
  return [...own, ...inner];
}

const namesOf = (scope: Scope): Names => ({
  parameter: (token) => scope.declared.param[scope.indexOf('param', token.text, token)].token.text,
  signal: (token) => (scope.checkSignal(token.text, token), token.text),
  oneOf: (token, kinds) => scope.nameOf(kinds, token.text, token),
  constantExpression(expression) {
    scope.check(expression);
    const variable = firstVariablePart(expression, (name) => scope.names.get(keyOf(name))?.kind === 'const');
    return variable ? scope.fail(variable.place, 'A range may use only numbers and constants.') : expression;
  },
});

function collectDefinitions({ equations }: Statements, scope: Scope): Definitions {
  const all = new Map<string, CheckedDefinition>();
  const add = (kind: Definition['kind'], token: Token, expression: Expression): void => {
    const owner = kind === 'let' ? 'let' : kind === 'output' || kind === 'lag' ? 'output' : 'state';
    const index = scope.indexOf(owner, token.text, token);
    const definition = { kind, name: scope.declared[owner][index].token.text, index, expression, line: token.line };
    const earlier = all.get(keyOfDefinition(definition));
    if (earlier) scope.fail(token, `${kind}(${token.text}) is already given on line ${earlier.definition.line}.`);
    all.set(keyOfDefinition(definition), { definition, uses: scope.check(expression) });
  };
  for (const kind of ['let', 'output'] as const) {
    for (const { token, expression } of scope.declared[kind]) if (expression) add(kind, token, expression);
  }
  for (const { kind, token, expression } of equations) add(kind, token, expression);
  for (const { token } of scope.declared.state) {
    if (all.has(definitionKey('der', token.text))) continue;
    scope.fail(token, `The state ${token.text} has no equation; add "der(${token.text}) = ...".`);
  }
  if (scope.declared.output.length === 0) {
    scope.fail({ line: 1, column: 1 }, 'The model has no response; add "output NAME = ...".');
  }
  return all;
}

function checkRequirement(
  { condition, message }: Statements['requirements'][0],
  scope: Scope,
  all: Definitions,
): Requirement {
  const uses = scope.check(condition);
  inheritUses(uses, all);
  if (uses.variesInTime) scope.fail(condition.place, 'A requirement cannot use signals, states or time.');
  return { condition, message, constant: uses.constants[0] ?? null };
}

function variesInTime(leaf: Expression, scope: Scope, all: Definitions): boolean {
  if (leaf.kind === 'call') return leaf.name === 'measured' || leaf.name === 'delay';
  if (leaf.kind !== 'name') return false;
  const kind = scope.names.get(keyOf(leaf.name))?.kind;
  if (kind === 'let') return all.get(definitionKey('let', leaf.name))?.uses.variesInTime ?? false;
  return kind === 'state' || kind === 'input' || kind === 'extra' || keyOf(leaf.name) === 'time';
}

function outlineOf(
  { title, defaults, presets }: Statements,
  scope: Scope,
  biases: ReturnType<typeof findBiases>,
): Omit<ModelOutline, 'physics'> {
  const { declared } = scope;
  for (const { meanOf } of declared.const) if (meanOf) scope.checkSignal(meanOf.text, meanOf);
  return {
    title,
    defaults,
    parameters: declared.param.map(({ declaration, value }) => ({
      ...declaration,
      value,
      role: biases.get(keyOf(declaration.name)) ?? null,
    })),
    constants: declared.const.map(({ declaration, value, meanOf }) => ({
      ...declaration,
      value,
      meanOf: meanOf?.text ?? null,
    })),
    flags: declared.flag.map(({ declaration, value }) => ({ ...declaration, value: value !== 0 })),
    states: declared.state.map(({ declaration }) => declaration),
    responses: declared.output.map(({ declaration }) => declaration),
    controls: declared.input.map(({ declaration }) => declaration),
    extras: declared.extra.map(({ declaration }) => declaration),
    lets: declared.let.map(({ declaration }) => declaration),
    presets: presets.map((preset) => checkPreset(preset, scope)),
  };
}

function checkPreset({ token, description, items }: PresetStatement, scope: Scope): Preset {
  const listOf = (kind: 'state' | 'output' | 'param' | 'flag' | 'input', wanted = `${kind}s`) =>
    items
      .filter(({ list }) => list === wanted)
      .map(({ token, value }) => ({
        name: scope.declared[kind][scope.indexOf(kind, token.text, token)].token.text,
        value,
      }));
  return {
    name: token.text,
    description,
    states: listOf('state'),
    responses: listOf('output'),
    flags: listOf('flag'),
    controls: listOf('input', 'controls'),
    filterParameters: listOf('param', 'filterParams'),
    parameters: listOf('param'),
  };
}
