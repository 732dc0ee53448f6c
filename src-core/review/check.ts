/** A check looks at a fit or its data, and proposes commands. `trials/` tries them, and judges the outcome. */
import type { SignalStretch } from '../base/finding.ts';
import { keyOf } from '../base/names.ts';
import type { Progress } from '../base/progress.ts';
import type { Signal } from '../data/time-history.ts';
import { columnOf } from '../estimators/problem/columns.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { partOf } from '../signal/series.ts';
import { describeMoment } from '../status/windows.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { FitFacts, Fitted } from './fitted.ts';

export interface Subject {
  readonly problem: Problem;
  /** Null where only the data are looked at. */
  readonly fitted: Fitted | null;
  readonly progress: Progress;
}

export interface Suggestion {
  readonly kind: string;
  /** What would settle it, such as a parameter or a signal. Of several with the same kind and subject, only the best is reported. */
  readonly about?: string;
  /** What was seen. As a function, it is given the fit with the remedy applied. */
  readonly message: string | ((after: FitFacts) => string);
  /** The remedy, without the `iterate` that follows it. Null where there is no remedy to try. */
  readonly commands: readonly string[] | null;
  readonly place?: SignalStretch;
  /**
   * What it takes to be reported. With no standing, its trial must lower the merit by more than chance could.
   * - `seen`: the fault is plain from the data, so it is reported even where no trial is run.
   * - `known`: the merit cannot show this fault, so its trial need only move an estimate.
   * - `remark`: it is always reported, and does not affect the verdict.
   */
  readonly standing?: 'seen' | 'known' | 'remark';
  /** How many more values the remedy estimates, and the name of the parameter if it frees just one. */
  readonly added?: number;
  readonly freed?: string;
  /** How many candidates were screened to find this one. The best of many must win by a larger margin. */
  readonly candidates?: number;
  /** The factors by which it multiplies responses, which change the merit with no change of fit. */
  readonly rescaled?: Partial<Record<string, number>>;
  /** It is fitted only if it already lowers the merit at the present values. */
  readonly isScreened?: boolean;
  /** It starts from the values that `guess` finds. */
  readonly guesses?: boolean;
  /** For a rival that no command can bring about: what it changes. */
  readonly variant?: (workspace: Workspace) => Workspace;
}

export type Check = (subject: Subject) => readonly Suggestion[];

export interface UsedSignal extends Signal {
  readonly name: string;
  readonly isResponse: boolean;
}

/** The measured signals that the fit matches, or reads all along. */
export function usedSignals({ kernel, responses, setup }: Problem): UsedSignal[] {
  const names = new Map(
    kernel.signals.filter(({ atStartOnly }) => !atStartOnly).map(({ name }) => [keyOf(name), name]),
  );
  return [...names].flatMap(([key, name]) => {
    const signal = setup.data.signals.get(key);
    const isResponse = responses.some((each) => keyOf(each.name) === key);
    return signal
      ? { ...signal, name, isResponse, values: isResponse ? columnOf(setup.data, name, false) : signal.values }
      : [];
  });
}

/** The samples that `find` gives in each window, counted from the start of the data. */
export const findInWindows = (
  { windows }: Problem,
  values: Float64Array,
  find: (part: Float64Array) => number[],
): number[] => windows.flatMap((window) => find(partOf(values, window)).map((sample) => window.first + sample));

export const placeOf = (signal: string, samples: readonly number[]): SignalStretch => ({
  signal,
  first: samples[0],
  last: samples.at(-1) ?? samples[0],
});

export const firstMoment = ({ setup }: Problem, samples: readonly number[]): string =>
  describeMoment(setup.data, samples[0]);

/** The command that puts a signal through a function. */
export const remapped = (
  { name, expression }: Pick<UsedSignal, 'name' | 'expression'>,
  call: string,
  ...more: (string | number)[]
): string => `map ${name} = ${call}(${[expression, ...more].join(', ')})`;
