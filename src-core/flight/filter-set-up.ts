/** The commands by which `identify` goes over from output error to filter error. */
import { keyOf } from '../base/names.ts';
import type { Setup } from '../estimators/problem/problem.ts';
import { childrenOf, type Expression, namesIn } from '../model/expression.ts';
import { sensorParameterOf } from './conventions.ts';

/** Of a vane's factor about its predicted value, which is 1 unless the user says otherwise. */
const VANE_SPREAD = 0.1;

/** Filter error loses next to nothing in calm air, and needs no initial conditions. */
export function filterCommands(setup: Setup): string[] {
  const { model, status } = setup;
  if (!('equations' in model) || !status.states.some(({ active }) => active)) return [];
  // One that only corrects a first sample is needless, since the filter knows that sample's noise.
  const readsSample = (expression: Expression): boolean =>
    (expression.kind === 'call' && expression.name === 'measured') || childrenOf(expression).some(readsSample);
  const offsets = model.equations.definitions.flatMap(({ kind, expression }) =>
    kind === 'init' && readsSample(expression) ? namesIn(expression) : [],
  );
  const starts = status.parameters.filter(
    ({ name, active }, i) => active && model.outline.parameters[i].role === 'initial' && offsets.includes(keyOf(name)),
  );
  return [
    'set estimator filter-error',
    ...(starts.length > 0 ? [`param ${starts.map(({ name }) => name).join(',')} 0 +off`] : []),
    ...vaneCommands(setup),
  ];
}

/** A vane's factor is seldom known, and the derivatives scale with it, so their bounds must allow for it. A prior that the user has given stays. */
function vaneCommands({ model, status, data }: Setup): string[] {
  return ['alpha', 'beta'].flatMap((signal) => {
    const factor = sensorParameterOf(model, signal, 'scale');
    const parameter = status.parameters.find(({ name }) => name === factor);
    if (!parameter || !status.responses.some(({ name, active }) => name === signal && active)) return [];
    // A reconstructed angle lacks the gusts, which the state has. It only starts each window.
    if (/^(attack|sideslip)\(/.test(data.signals.get(signal)?.expression ?? '')) return `response ${signal} +off`;
    return `param ${factor} +on${parameter.prior === null ? ` predicted=${parameter.predicted || 1} prior=${VANE_SPREAD}` : ''}`;
  });
}
