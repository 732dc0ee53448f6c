import { keyOf } from '../base/names.ts';
import type { Expression } from './expression.ts';
import type { ModelFunctions } from './model-functions.ts';
import type { Declaration, ModelOutline } from './outline.ts';

/** A statement that gives something a value. `index` counts among the lets, the states or the responses. */
export interface Definition {
  readonly kind: 'let' | 'output' | 'der' | 'init' | 'update' | 'lag';
  readonly name: string;
  readonly index: number;
  readonly expression: Expression;
  readonly line: number;
}

export interface Requirement {
  readonly condition: Expression;
  readonly message: string;
  /** The first constant that the condition names: the likely field to mend. */
  readonly constant: string | null;
}

export interface NameBinding {
  readonly kind: 'param' | 'const' | 'flag' | 'input' | 'extra' | 'state' | 'let';
  readonly index: number;
}

export interface Equations {
  /** By `keyOf(name)`. Responses have their own namespace. */
  readonly names: ReadonlyMap<string, NameBinding>;
  readonly responseIndex: ReadonlyMap<string, number>;
  /** Each comes after all that it uses. */
  readonly definitions: readonly Definition[];
  /** The part of `definitions` that the initial conditions need. */
  readonly startDefinitions: readonly Definition[];
  readonly requirements: readonly Requirement[];
}

export type Model = {
  readonly outline: ModelOutline;
  /** The name to use in messages. */
  readonly file: string;
  readonly text: string;
} & ({ readonly equations: Equations } | { readonly functions: ModelFunctions });

/** A model that is given as functions has none. */
export const definitionsOf = (model: Model): readonly Definition[] =>
  'equations' in model ? model.equations.definitions : [];

interface MeasuredDeclaration extends Declaration {
  readonly kind: 'response' | 'control' | 'extra' | 'state';
}

/** Every signal that a model may read from the data. An inactive state reads the signal of its own name. */
export function measuredSignalsOf(outline: ModelOutline): MeasuredDeclaration[] {
  const signals = new Map<string, MeasuredDeclaration>();
  const lists = {
    response: outline.responses,
    control: outline.controls,
    extra: outline.extras,
    state: outline.states,
  };
  for (const kind of ['response', 'control', 'extra', 'state'] as const) {
    for (const declaration of lists[kind]) {
      if (!signals.has(keyOf(declaration.name))) signals.set(keyOf(declaration.name), { ...declaration, kind });
    }
  }
  return [...signals.values()];
}

/** How a message names a statement: `der(alpha) (aircraft.model:212)`. */
export function describeDefinition({ kind, name, line }: Definition, file: string): string {
  return `${kind === 'let' || kind === 'output' ? `${kind} ${name}` : `${kind}(${name})`} (${file}:${line})`;
}
