/** A frequency response as the window, the report and the JSON have it. Units are rad/s, dB and degrees. */
import { formatNumber } from '../base/numbers.ts';

export interface GainAndPhase {
  readonly gain: readonly number[];
  readonly phase: readonly number[];
}

export interface FrequencyResponse extends GainAndPhase {
  readonly response: string;
  readonly input: string;
  readonly frequency: readonly number[];
  readonly coherence: readonly number[];
  /** One standard deviation. */
  readonly gainBound: readonly number[];
  readonly phaseBound: readonly number[];
  readonly band: readonly [low: number, high: number];
  /** The frequencies that were looked at, though some may have no point. */
  readonly span?: readonly [low: number, high: number];
  /** Of the linearised model, if it has this pair. `cost` is its weighted error of gain and phase in the band. */
  readonly model: ModelResponse | null;
}

interface ModelResponse extends GainAndPhase {
  readonly cost: number | null;
  readonly transferFunction: string | null;
  /** Over the whole span, where the measured points leave gaps. */
  readonly curve?: GainAndPhase & { readonly frequency: readonly number[] };
}

/** The two signals that a view should begin with. A table of a frequency response has no others. */
export interface SuggestedPair {
  readonly response: string;
  readonly input: string;
  readonly isTable: boolean;
}

/** For the console and the report. */
export const describeModel = ({ response, input, model }: FrequencyResponse): string[] => [
  ...(model?.transferFunction ? [`${response} / ${input} = ${model.transferFunction}`] : []),
  ...(model ? [`${response} / ${input}: the weighted error of gain and phase is ${formatNumber(model.cost, 3)}.`] : []),
];
