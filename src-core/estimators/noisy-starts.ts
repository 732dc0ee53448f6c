import { indexOfName, keyOf } from '../base/names.ts';
import type { Problem } from './problem.ts';

/** For each active state, the measured outputs whose first sample starts it with no free offset to make up for its noise. */
export function noisyStartsOf({ kernel, windows, unknowns, setup: { model, data } }: Problem): string[][] {
  const { parameters, responses } = model.outline;
  const isOffset = (variable: number): boolean => {
    const parameter = unknowns[windows[0].unknowns[variable]]?.parameter;
    if (!parameter || (windows.length > 1 && !parameter.each)) return false;
    return parameters[indexOfName(parameters, parameter.name)].role === 'initial';
  };
  const isMeasuredOutput = (name: string) => indexOfName(responses, name) >= 0 && data.signals.has(keyOf(name));
  return kernel.starts.map(({ signals, variables }) =>
    variables.some(isOffset) ? [] : signals.filter(isMeasuredOutput),
  );
}
