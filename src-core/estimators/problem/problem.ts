/** A status, a model and data, made ready for integration: a kernel, its signals, and the unknowns. */
import { indexOfName, keyOf } from '../../base/names.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import type { Configuration, Kernel, KernelData, KernelWindow } from '../../dynamics/kernel.ts';
import type { StepPlan } from '../../integrate/step-plan.ts';
import { LOSSES } from '../../least-squares/losses.ts';
import type { Limits } from '../../least-squares/surface.ts';
import type { Model } from '../../model/model.ts';
import type { Options } from '../../status/options.ts';
import type { Status } from '../../status/status.ts';
import type { Traits } from '../traits.ts';
import type { Unknown } from './unknowns.ts';

export interface Setup {
  readonly model: Model;
  readonly status: Status;
  readonly data: TimeHistory;
}

export interface ProblemWindow extends KernelWindow {
  /** The kernel's variables here, at the status's values. */
  readonly variables: Float64Array;
  /** In place of the model's initial conditions, for a pass with no sensitivities. */
  readonly startState?: readonly number[];
  /** The unknown behind each free variable. */
  readonly unknowns: readonly number[];
}

export interface ProblemResponse {
  readonly name: string;
  readonly unit: string;
  readonly weight: number;
  /** The measurement's magnitude, against which rounding is judged. */
  readonly scale: number;
  /** Wild samples that were taken out beforehand. */
  readonly spikes: readonly number[];
  /** For a state's rate, which is no measured signal. */
  readonly isRate?: boolean;
}

/** What depends on the values of the unknowns, and yet must stay fixed while a minimizer moves them. */
export interface Tuning {
  readonly steps: StepPlan;
  /** False where even the finest steps that were tried are not enough. */
  readonly areStepsEnough: boolean;
  /** With a robust loss: its shape, and the standard deviation of each response's noise. */
  readonly loss: { readonly shape: keyof typeof LOSSES; readonly noise: readonly number[] } | null;
}

/** How a problem that the program poses for itself differs from the user's own. */
export interface Variant {
  readonly observer?: Configuration['observer'];
  /** Signals that get a column of sensitivities to their first sample, after those of the unknowns. */
  readonly startSignals?: readonly string[];
  /** In place of what `hidesOwnUnknowns` says. */
  readonly hidesOwn?: boolean;
}

/** The variance of a noise, as one more value to estimate. */
export interface NoiseUnknown extends Limits {
  readonly name: string;
  readonly of: 'states' | 'responses';
  readonly start: number;
}

export interface Problem {
  readonly setup: Setup;
  readonly options: Options;
  readonly traits: Traits;
  readonly configuration: Configuration;
  readonly kernel: Kernel;
  readonly kernelData: KernelData;
  readonly windows: readonly ProblemWindow[];
  readonly sampleCount: number;
  readonly unknowns: readonly Unknown[];
  /** Whether the free parameters that have a value for each window are left out of `unknowns`, for the estimator to fit by itself. */
  readonly hidesOwn: boolean;
  readonly noises: readonly NoiseUnknown[];
  /** The values of the unknowns, and then of the noises. */
  readonly start: Float64Array;
  /** The active ones. */
  readonly responses: readonly ProblemResponse[];
  readonly states: readonly { readonly name: string; readonly unit: string }[];
  /** Each active response whose `lag` is a free parameter, with that one's place among the kernel's variables. */
  readonly freeSkews: readonly { readonly response: number; readonly column: number }[];
  readonly tuning: Tuning;
}

export const limitsOf = ({ unknowns, noises }: Problem): Limits[] => [...unknowns, ...noises];

/** One step to each sample, by the method that the options name. */
export const plainSteps = ({ integMeth }: Options): StepPlan => ({
  method: integMeth === 'auto' ? 'runge-kutta' : integMeth,
  endsAtSwitches: integMeth === 'auto' || integMeth === 'stiff',
  meshes: null,
  splits: 1,
});

export const withTuning = (problem: Problem, changes: Partial<Tuning>): Problem => ({
  ...problem,
  tuning: { ...problem.tuning, ...changes },
});

export const setupWith = (setup: Setup, changes: Partial<Options>): Setup => ({
  ...setup,
  status: { ...setup.status, options: { ...setup.status.options, ...changes } },
});

/** For each state, whether it is both active and measured. */
export const measuredStatesOf = ({ status, data }: Setup): boolean[] =>
  status.states.map(({ name, active }) => active && data.signals.has(keyOf(name)));

export function withExactGradient(problem: Problem): Problem {
  if (problem.options.gradMeth === 'exact') return problem;
  const setup = setupWith(problem.setup, { gradMeth: 'exact' });
  return { ...problem, setup, options: setup.status.options };
}

/** The signals that the active equations read and the data lack. */
export const absentInputs = ({ kernel, setup }: Problem): Problem['kernel']['signals'] =>
  kernel.signals.filter(({ name, role }) => role === 'input' && !setup.data.signals.has(keyOf(name)));

/** The model's controls that its active equations read. */
export const controlsOf = ({ kernel, setup: { model, data } }: Problem): string[] =>
  model.outline.controls
    .map(({ name }) => name)
    .filter((name) => indexOfName(kernel.signals, name) >= 0 && data.signals.has(keyOf(name)));

/** Roughly in proportion to the time of a pass with one step to each sample. A filter also carries a covariance, and its slopes. */
export const workOfPass = ({ sampleCount, start, traits, states }: Problem): number =>
  sampleCount * (start.length + 4) * (traits.filters ? 2 + states.length : 1);
