/** Brings a status that an earlier release stored as JSON up to date. */
import { DEFAULT_OPTIONS, type Options } from './options.ts';
import type { NoiseLevel, ResponseStatus, StateStatus, Status } from './status.ts';

type Lacking<Item, Keys extends keyof Item> = Omit<Item, Keys> & Partial<Item>;

export interface StoredStatus extends Omit<Status, 'options' | 'states' | 'responses'> {
  readonly options: Partial<Options>;
  readonly states: readonly Lacking<StateStatus, keyof NoiseLevel | 'isNoiseFixed'>[];
  readonly responses: readonly Lacking<ResponseStatus, keyof NoiseLevel>[];
}

/** What that release did not have is at its default. */
export function upgradedStatus(stored: StoredStatus): Status {
  return {
    ...stored,
    states: stored.states.map(({ noise = null, noiseBound = null, isNoiseFixed = false, ...state }) => ({
      ...state,
      noise,
      noiseBound,
      isNoiseFixed,
    })),
    responses: stored.responses.map(({ noise = null, noiseBound = null, ...response }) => ({
      ...response,
      noise,
      noiseBound,
    })),
    options: { ...DEFAULT_OPTIONS, ...stored.options },
  };
}
