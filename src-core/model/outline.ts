/** What a model declares, without its equations. This is all that commands, tables and status files need. */
import type { Penalty } from './bends.ts';
import type { Physics } from './physics.ts';

export interface Declaration {
  readonly name: string;
  readonly unit: string;
  readonly description: string;
  /** The heading under which tables show it; may be empty. */
  readonly group: string;
}

interface ParameterDeclaration extends Declaration {
  readonly value: number;
  /** Offsets and initial conditions belong to one maneuver, so `validate` refits them. */
  readonly role: 'offset' | 'initial' | null;
  /**
   * For a parameter that `implied-starts.ts` added. It is left out of `all`, and of results while it is fixed at zero.
   */
  readonly isImplied?: boolean;
}

interface ConstantDeclaration extends Declaration {
  readonly value: number;
  /** The signal whose mean every `read` puts here. */
  readonly meanOf: string | null;
}

interface FlagDeclaration extends Declaration {
  readonly value: boolean;
}

/** What is active when there is no status file. */
export interface Defaults {
  readonly parametersActive: boolean;
  readonly statesActive: boolean;
  readonly responsesActive: boolean;
  readonly stateLimit: number | null;
  readonly weight: number;
}

/** A ready-made choice of what to fit. The number is a response's weight or a parameter's start value. */
export interface Preset {
  readonly name: string;
  readonly description: string;
  readonly states: readonly PresetItem[];
  readonly responses: readonly PresetItem[];
  readonly parameters: readonly PresetItem[];
  /** Those whose test inputs excite it. `identify` tries each preset that has any. */
  readonly controls: readonly PresetItem[];
  /** To be turned on. */
  readonly flags: readonly PresetItem[];
  /** Small terms that only filter error predicts closely enough to feel. */
  readonly filterParameters: readonly PresetItem[];
}

interface PresetItem {
  readonly name: string;
  readonly value: number | null;
}

export interface ModelOutline {
  readonly title: string;
  readonly parameters: readonly ParameterDeclaration[];
  readonly constants: readonly ConstantDeclaration[];
  readonly flags: readonly FlagDeclaration[];
  readonly states: readonly Declaration[];
  readonly responses: readonly Declaration[];
  readonly controls: readonly Declaration[];
  readonly extras: readonly Declaration[];
  readonly defaults: Defaults;
  readonly presets: readonly Preset[];
  readonly physics: Physics;
  /** On the bends of its tables and curves. */
  readonly penalties?: readonly Penalty[];
  /** The names that `let` gives. */
  readonly lets?: readonly Declaration[];
}
