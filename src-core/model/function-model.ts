import { isName } from '../base/characters.ts';
import { UserError } from '../base/errors.ts';
import { keyOf } from '../base/names.ts';
import { quoted } from '../base/wording.ts';
import type { ModelFunctions } from './model-functions.ts';
import type { Model } from './model.ts';
import type { Declaration } from './outline.ts';
import { NO_PHYSICS } from './physics.ts';
import { ALL_ACTIVE } from './statements.ts';
import { LONGEST_NAME } from './vocabulary.ts';

/** Checks what a module exported, or a caller gave, as a model. */
export function functionModel(given: unknown, file: string, text: string): Model {
  const fail = (reason: string): never => {
    throw new UserError(`${file}: ${reason}`);
  };
  if (typeof given !== 'object' || given === null) fail('The default export must be a model; see "help models".');
  const functions = given as ModelFunctions;

  function declare(field: string, names: unknown = []): Declaration[] {
    if (!Array.isArray(names)) return fail(`"${field}" must be a list of names.`);
    const seen = new Set<string>();
    return names.map((name: unknown) => {
      const isValid = typeof name === 'string' && isName(name) && name.length <= LONGEST_NAME;
      if (!isValid) return fail(`${quoted(String(name))} in "${field}" is not a name.`);
      if (seen.has(keyOf(name))) fail(`${name} is in "${field}" twice (names ignore case).`);
      seen.add(keyOf(name));
      return { name, unit: '', description: '', group: '' };
    });
  }

  function declareValues(field: string, values: Readonly<Record<string, number>> | undefined) {
    return declare(field, Object.keys(values ?? {})).map((declaration) => {
      const value = values?.[declaration.name] ?? NaN;
      if (!Number.isFinite(value)) fail(`${declaration.name} in "${field}" must have a number as its value.`);
      return { ...declaration, value };
    });
  }

  const outline = {
    title: String(functions.title ?? ''),
    parameters: declareValues('parameters', functions.parameters).map((each) => ({ ...each, role: null })),
    constants: declareValues('constants', functions.constants).map((each) => ({ ...each, meanOf: null })),
    flags: [],
    states: declare('states', functions.states),
    responses: declare('outputs', functions.outputs),
    controls: declare('inputs', functions.inputs),
    extras: [],
    defaults: ALL_ACTIVE,
    presets: [],
    physics: NO_PHYSICS,
  };
  if (outline.responses.length === 0) fail('"outputs" must name at least one response.');
  if (typeof functions.responses !== 'function') fail('"responses" must be a function.');
  if (outline.states.length > 0 && typeof functions.derivatives !== 'function')
    fail('"derivatives" must be a function.');
  return { file, text, outline, functions };
}
