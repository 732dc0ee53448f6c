/** A state that is not measured and has no `init` starts from a parameter of its own, which is fixed at zero until it is freed. */
import { keyOf } from '../base/names.ts';
import type { DeclarationStatement, EquationStatement, Statements } from './statements.ts';
import { LONGEST_NAME } from './vocabulary.ts';

export function withImpliedStarts(statements: Statements): Statements {
  const { declarations, equations } = statements;
  const taken = new Set(declarations.map(({ token }) => keyOf(token.text)));
  const started = new Set(
    [...declarations.filter(({ kind }) => kind === 'output'), ...equations.filter(({ kind }) => kind === 'init')].map(
      ({ token }) => keyOf(token.text),
    ),
  );
  const loose = declarations.filter(
    ({ kind, token: { text } }) =>
      kind === 'state' &&
      !started.has(keyOf(text)) &&
      !taken.has(keyOf(`${text}_start`)) &&
      text.length <= LONGEST_NAME - 6,
  );
  const parameters = loose.map((state): DeclarationStatement => {
    const { name, unit } = state.declaration;
    const declaration = {
      name: `${name}_start`,
      unit,
      description: `${name} as a window starts`,
      group: 'Initial conditions',
      isImplied: true,
    };
    return { ...state, kind: 'param', token: { ...state.token, text: declaration.name }, declaration };
  });
  const inits = loose.map(({ token, end }, i): EquationStatement => ({
    kind: 'init',
    token,
    end,
    expression: { kind: 'name', name: parameters[i].token.text, place: token },
  }));
  return { ...statements, declarations: [...declarations, ...parameters], equations: [...equations, ...inits] };
}
