/** The validity test (section 4.5 of the pEst manual): exactly what stands between a status and a fit. */
import { UserError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { keyOf } from '../../base/names.ts';
import { capitalized, listed } from '../../base/wording.ts';
import { samplesOf, samplesOfEach } from '../../status/windows.ts';
import { cautionsFor } from './cautions.ts';
import { checkGaps } from './dropouts.ts';
import { absentInputs, type Problem, type Setup } from '../problem/problem.ts';
import { type Blocker, NO_RESPONSE } from '../results.ts';
import { estimatorOf, poseProblem, traitsOf } from '../table.ts';
import { unknownsOf } from '../problem/unknowns.ts';

export interface Validity {
  /** Null where the equations cannot even be integrated. */
  readonly problem: Problem | null;
  /** What stops integration. */
  readonly fatal: readonly Blocker[];
  /** All that stops a fit, `fatal` included. */
  readonly blockers: readonly Blocker[];
  readonly warnings: readonly string[];
}

export const NO_DATA: Blocker = { table: 'data', name: null, message: 'There are no measured data: use read FILE.' };

/** The problem, gaps and all; or else what keeps it from being posed. */
export function posed(setup: Setup): Pick<Validity, 'problem' | 'fatal'> {
  const fatal = [...checkSize(setup), ...checkWindows(setup), ...checkEstimator(setup)];
  return { problem: fatal.length === 0 ? poseProblem(setup) : null, fatal };
}

export function checkValidity(setup: Setup): Validity {
  const { problem, fatal: early } = posed(setup);
  const gaps = problem ? checkGaps(problem) : { blockers: [], warnings: [] };
  const fatal = problem ? [...checkRequirements(problem), ...gaps.blockers] : early;
  return {
    problem: fatal.length === 0 ? problem : null,
    fatal,
    blockers: [...new Set([...checkResponses(setup), ...fatal])],
    warnings: problem
      ? [...warnOfAbsentSignals(problem), ...warnOfEchoes(problem), ...gaps.warnings, ...cautionsFor(problem)]
      : [],
  };
}

export const refusal = (blockers: readonly Blocker[]): UserError =>
  new UserError(blockers.map(({ message }) => message).join(' '));

/** The problem, if a fit can start. */
export function problemToFit({ problem, blockers }: Validity): Problem {
  if (!problem || blockers.length > 0) throw refusal(blockers);
  return problem;
}

function checkEstimator(setup: Setup): Blocker[] {
  const estimator = estimatorOf(setup.status);
  if (setup.data.frequencyTable && !estimator.traits.matchesSpectra)
    return [{ table: 'data', name: null, message: 'The data are a frequency response: use set estimator frequency.' }];
  if (estimator.takesFunctions || 'equations' in setup.model) return estimator.blockers?.(setup) ?? [];
  const message = `${capitalized(estimator.traits.title)} needs a model file, not functions: use set estimator output-error.`;
  return [{ table: 'model', name: null, message }];
}

function checkSize({ status }: Setup): Blocker[] {
  const stateCount = status.states.filter(({ active }) => active).length;
  if (stateCount > LIMITS.activeStates) {
    const message = `${stateCount} states are active, and the limit is ${LIMITS.activeStates}: use state NAME +off.`;
    return [{ table: 'states', name: null, message }];
  }
  const count = unknownsOf(status).length;
  if (count <= LIMITS.activeParameters) return [];
  const message = `${count} parameters are active, and the limit is ${LIMITS.activeParameters}: fix some with param NAME +off.`;
  return [{ table: 'parameters', name: null, message }];
}

function checkWindows({ status, data }: Setup): Blocker[] {
  const empty = status.windows.findIndex((window) => !samplesOf(window, data));
  if (empty < 0 && status.windows.length > 0) return [];
  return [
    { table: 'data', name: null, message: `Window ${Math.max(empty, 0) + 1} holds no samples: use set window all.` },
  ];
}

function checkResponses({ status, data }: Setup): Blocker[] {
  const active = status.responses.filter(({ active }) => active);
  const blocker = (name: string | null, message: string): Blocker => ({ table: 'responses', name, message });
  const hasRates = traitsOf(status).matchesRates && status.states.some(({ active }) => active);
  if (active.length === 0 && !hasRates) return [NO_RESPONSE];
  const windows = samplesOfEach(status.windows, data);
  const blockers = (data.frequencyTable ? [] : active).flatMap(({ name }) => {
    const signal = data.signals.get(keyOf(name));
    const remedy = `use response ${name} +off, or map ${name} = COLUMN.`;
    if (!signal) return blocker(name, `The response ${name} is active, but the data have no ${name}: ${remedy}`);
    const hasSamples = windows.some(({ first, last }) =>
      signal.values.subarray(first, last + 1).some((value) => !Number.isNaN(value)),
    );
    return hasSamples || windows.length === 0
      ? []
      : blocker(name, `Every sample of ${name} in the windows is missing: ${remedy}`);
  });
  if (hasRates || active.some(({ weight }) => weight > 0)) return blockers;
  const names = listed(active.map(({ name }) => name));
  return [
    ...blockers,
    blocker(active[0].name, `No active response has a weight (${names}): use response ${active[0].name} weight=VALUE.`),
  ];
}

function checkRequirements({ kernel, windows }: Problem): Blocker[] {
  const distinct = new Map(windows.map(({ variables }) => [variables.join(), variables]));
  const unmet = new Set([...distinct.values()].flatMap((variables) => kernel.unmetRequirements(variables)));
  return [...unmet].map(({ message, constant }) => ({
    table: constant === null ? 'model' : 'constants',
    name: constant,
    message,
  }));
}

/**
 * Warns of responses that only echo their measurement. With automatic weights there is no need: the fit itself reports
 * a zero residual.
 */
function warnOfEchoes({ responses, kernel, options, traits, setup: { status } }: Problem): string[] {
  if (traits.matchesRates || options.weights === 'auto') return [];
  const isRead = (name: string) =>
    kernel.signals.some((use) => use.role === 'input' && !use.atStartOnly && use.name === name);
  return responses
    .filter(({ name, weight }) => weight > 0 && isRead(name))
    .filter(({ name }) => status.states.some((state) => state.name === name && !state.active))
    .map(
      ({ name }) =>
        `The state ${name} is off, and so is read from the data: the response ${name} only repeats its own measurement. Use state ${name} +on.`,
    );
}

function warnOfAbsentSignals(problem: Problem): string[] {
  if (problem.setup.data.frequencyTable) return [];
  return [false, true].flatMap((isAtStart) => {
    const names = absentInputs(problem)
      .filter(({ atStartOnly }) => atStartOnly === isAtStart)
      .map(({ name }) => name);
    if (names.length === 0) return [];
    const idle = names.find((name) =>
      problem.setup.status.states.some((state) => !state.active && keyOf(state.name) === keyOf(name)),
    );
    const hint = idle && !isAtStart ? ` A state that is off, such as ${idle}, is read from the data.` : '';
    const user = isAtStart ? 'the initial conditions' : 'the active equations';
    return `The data have no ${listed(names, 'or', Infinity)}, which ${user} use; ${names.length > 1 ? 'each' : 'it'} is taken as zero.${hint}`;
  });
}
