/** What a fit prints as it goes, by the message levels of the manual's B.14. */
import { flow } from '../../base/columns.ts';
import { formatNumber } from '../../base/numbers.ts';
import type { Costs } from '../../estimators/estimator.ts';
import type { PassFailure } from '../../estimators/passes/failures.ts';
import type { FitSettings } from '../../estimators/fit.ts';
import { runPass } from '../../estimators/passes/pass.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import type { IterationRecord } from '../../least-squares/minimize.ts';
import { isFailure, type Point, type Trial } from '../../least-squares/surface.ts';
import { sumOf, sumOfOuterProducts } from '../../linalg/vectors.ts';
import { describeMoment } from '../../status/windows.ts';
import { assessUncertainty } from '../../uncertainty/bounds.ts';
import type { Context } from '../command.ts';
import type { Log } from '../fitting/fitting.ts';
import { correlationTable, matrixTable } from './displays.ts';

export const Level = {
  errorSpecifics: 5,
  cost: 10,
  responseCosts: 15,
  values: 20,
  iterationSummary: 40,
  searchSummary: 50,
  searchStages: 52,
  failures: 55,
  correlations: 57,
  searchEvaluations: 60,
  failureDetails: 62,
  secondGradient: 65,
  gradient: 70,
  everyCost: 75,
  everyResponseCost: 80,
  states: 100,
} as const;

const INDENT = '  ';
const STAGE_TEXT = {
  first: 'the full step',
  shorter: 'a shorter step',
  longer: 'a longer step',
  refined: 'a refined step',
};

const pairs = (items: readonly { name: string }[], values: ArrayLike<number>, digits: number): string[] =>
  items.map(({ name }, i) => `${name} ${formatNumber(values[i], digits)}`);

export class FitLog implements Log {
  private readonly problem: Problem;
  private readonly context: Pick<Context, 'print' | 'report'>;
  private readonly level: number;

  constructor(problem: Problem, context: Pick<Context, 'print' | 'report'>) {
    this.problem = problem;
    this.context = context;
    this.level = problem.options.msgLevel;
  }

  /** `lines` is called only if they will be shown. */
  private at(level: number, lines: () => string | readonly string[]): void {
    if (this.level >= level) this.context.print(lines());
  }

  readonly onStart = (point: Point<Costs>): void => {
    this.onCost(0, point);
    this.onSlopes(point);
  };

  readonly onIteration = ({
    iteration,
    point,
    previous,
    percentChange,
    summary,
    inverse,
  }: IterationRecord<Costs>): void => {
    const { unknowns, noises, options } = this.problem;
    const names = [...unknowns.map(({ name }) => name), ...noises.map(({ name }) => `${name}'s noise`)];
    this.onCost(iteration, point);
    this.at(Level.values, () => flow(pairs(unknowns, point.values, 6), INDENT));
    this.at(Level.iterationSummary, () => {
      const moves = point.values.map(
        (value, i) => Math.abs(value - previous.values[i]) * Math.sqrt(point.system.diagonal[i]),
      );
      return `${INDENT}${options.minMeth}: the cost changed by ${formatNumber(percentChange, 3)}%; the largest change was in ${names[moves.indexOf(Math.max(...moves))]}`;
    });
    this.at(Level.searchSummary, () => INDENT + summary);
    if (options.minMeth === 'newton-raphson' || options.minMeth === 'levenberg-marquardt') {
      this.at(Level.correlations, () => [
        'correlation matrix:',
        ...correlationTable(names.slice(0, unknowns.length), assessUncertainty(unknowns, point).correlations),
      ]);
      this.at(Level.secondGradient, () => [
        'second gradient:',
        ...matrixTable(
          names,
          sumOfOuterProducts(point.system.factorization.roots(), names.length).map((entry) => entry * costScale(point)),
        ),
      ]);
    }
    if (inverse)
      this.at(Level.secondGradient, () => [
        'inverse second gradient:',
        ...matrixTable(
          names,
          inverse.map((entry) => entry / costScale(point)),
        ),
      ]);
    this.onSlopes(point);
  };

  readonly onTrial: FitSettings['onTrial'] = ({ stage, length, misfit }) => {
    this.at(Level.searchStages, () => `${INDENT}search stage: ${STAGE_TEXT[stage]}`);
    this.at(
      Level.searchEvaluations,
      () => `${INDENT}at length ${formatNumber(length, 4)}: ${misfit === null ? 'failed' : formatNumber(misfit, 10)}`,
    );
  };

  readonly onEvaluation = (result: Trial<Costs> | PassFailure, values: Float64Array): void => {
    if (this.level >= Level.states) this.printStates(values);
    if (isFailure(result)) {
      this.at(Level.failures, () => INDENT + result.message);
      this.at(Level.failureDetails, () => [
        ...this.stateLines(result),
        ...flow(['parameters:', ...pairs(this.problem.unknowns, values, 6)], INDENT),
      ]);
      return;
    }
    this.at(Level.everyCost, () => `${INDENT}evaluated: cost ${formatNumber(result.detail.cost, 10)}`);
    this.at(Level.everyResponseCost, () =>
      flow(['evaluated by response:', ...pairs(this.problem.responses, result.detail.responseCosts, 6)], INDENT),
    );
  };

  /** For a failure that ends the command. */
  onFatal(failure: PassFailure): void {
    this.at(Level.errorSpecifics, () => this.stateLines(failure));
  }

  onCost(iteration: number, { misfit, detail: { cost, responseCosts, misfitName } }: Trial<Costs>): void {
    const variance = misfitName ? `, ${misfitName} ${formatNumber(misfit, 8)}` : '';
    this.at(Level.cost, () => `iteration ${iteration}: cost ${formatNumber(cost, 10)}${variance}`);
    this.at(Level.responseCosts, () =>
      flow(['by response:', ...pairs(this.problem.responses, responseCosts, 4)], INDENT),
    );
  }

  private onSlopes(point: Point<Costs>): void {
    this.at(Level.gradient, () =>
      flow(
        [
          'gradient:',
          ...pairs(
            this.problem.unknowns,
            point.system.descent.map((entry) => -entry * costScale(point)),
            4,
          ),
        ],
        INDENT,
      ),
    );
  }

  private stateLines({ state }: PassFailure): string[] {
    return state.length > 0 ? flow(['states at the failure:', ...pairs(this.problem.states, state, 6)], INDENT) : [];
  }

  private printStates(values: Float64Array): void {
    const { problem, context } = this;
    const { states, kernel, setup } = problem;
    const lineAt = (sample: number, i: number) =>
      `${INDENT}state at ${describeMoment(setup.data, sample)}: ${pairs(states, kernel.block.states.subarray(i * states.length), 7).join('  ')}`;
    const block = (first: number, count: number) =>
      context.print(Array.from({ length: count }, (_, i) => lineAt(first + i, i)));
    runPass({ problem, values, withSensitivities: false, progress: context.report('Listing states') }, { block });
  }
}

/** From the sums that the minimizers use to the derivatives of the cost J. */
const costScale = ({ detail }: Point<Costs>): number => 1 / sumOf(detail.counts);
