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
  /** Of the linearised model, if it has this pair. `cost` is its weighted error of gain and phase in the band. */
  readonly model: (GainAndPhase & { readonly cost: number | null; readonly transferFunction: string | null }) | null;
}

/** For the console and the report. */
export const describeModel = ({ response, input, model }: FrequencyResponse): string[] => [
  ...(model?.transferFunction ? [`${response} / ${input} = ${model.transferFunction}`] : []),
  ...(model ? [`${response} / ${input}: the weighted error of gain and phase is ${formatNumber(model.cost, 3)}.`] : []),
];
