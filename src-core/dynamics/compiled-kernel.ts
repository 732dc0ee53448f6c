/** The kernel of a model file: its equations compiled to WebAssembly, with exact sensitivities. */
import { type MethodName, METHODS } from '../integrate/methods.ts';
import type { Ode } from '../integrate/ode.ts';
import { Stepper } from '../integrate/stepper.ts';
import { describeDefinition, type Equations, type Model } from '../model/model.ts';
import { DOUBLE } from '../wasm/assembler.ts';
import { createBlock } from './compile/block.ts';
import { CompiledEquations } from './compiled-equations.ts';
import { CompiledOde } from './compiled-ode.ts';
import { advanceBySamples, advanceBySubSteps } from './fused-steps.ts';
import { evaluate, sourceOfFault } from './graph/evaluate.ts';
import { type ConstantValues, ownValue } from './graph/givens.ts';
import { type Node, reachable } from './graph/graph.ts';
import { LinearForm } from './graph/linear-form.ts';
import { buildSystem, type System } from './graph/system.ts';
import type {
  Block,
  Configuration,
  Kernel,
  KernelData,
  KernelWindow,
  OperatingPoint,
  Slopes,
  Stepping,
} from './kernel.ts';
import { StepByStep } from './step-by-step.ts';

/** What kernels share if they differ only in the values of their fixed parameters and constants. */
export interface Compilation {
  readonly model: Model & { equations: Equations };
  readonly equations: CompiledEquations;
  readonly block: Block;
  readonly stepByStep: StepByStep;
  readonly workPerStage: number;
}

export function compile(model: Compilation['model'], configuration: Configuration): Compilation {
  const system = buildSystem(model.outline, model.equations, configuration);
  const equations = new CompiledEquations(system, configuration);
  const block = createBlock(equations.memory, equations.layout.block);
  const stepByStep = new StepByStep(new CompiledOde(equations), equations.reader, block);
  return { model, equations, block, stepByStep, workPerStage: reachable(system.rates).length };
}

export class CompiledKernel implements Kernel {
  readonly hasExactSensitivities = true;
  readonly signals: Kernel['signals'];
  readonly starts: Kernel['starts'];
  readonly readsOutsideWindows: boolean;
  readonly hasFeedback: boolean;
  readonly hasSwitches: boolean;
  readonly workPerStage: number;
  readonly block: Block;
  readonly state: Float64Array;
  private readonly file: string;
  private readonly fusedMethod: MethodName;
  /** A held input that is also delayed jumps between samples, which no method may step across. */
  private readonly hasHeldDelay: boolean;
  private readonly equations: CompiledEquations;
  private readonly constants: ConstantValues;
  private readonly stepByStep: StepByStep;
  private readonly variables: Float64Array;
  /** The linear form adds to its graph, and so gets one of its own. */
  private readonly freshSystem: () => System;
  private knownForm: LinearForm | undefined;

  constructor(compilation: Compilation, configuration: Configuration, constants = ownValue) {
    const { model, equations } = compilation;
    const { system } = equations;
    this.freshSystem = () => buildSystem(model.outline, model.equations, configuration);
    this.equations = equations;
    this.constants = constants;
    this.file = model.file;
    this.fusedMethod = configuration.fusedMethod;
    ({ signals: this.signals, starts: this.starts, readsOutsideWindows: this.readsOutsideWindows } = system);
    this.hasFeedback =
      configuration.form.kind === 'output-error' && system.updates.some(({ operation }) => operation !== 'state');
    this.hasSwitches = system.switches.length > 0;
    this.workPerStage = compilation.workPerStage;
    this.hasHeldDelay = system.switches.some(({ side }) => side.operation === 'heldAt');
    this.variables = new Float64Array(configuration.variableCount);
    this.block = compilation.block;
    this.state = equations.view(equations.layout.state, equations.layout.carriedCount);
    this.stepByStep = compilation.stepByStep;
  }

  unmetRequirements(variables: Float64Array): ReturnType<Kernel['unmetRequirements']> {
    const { graph, requirements } = this.equations.system;
    const { constants } = this;
    const conditions = requirements.map(({ holds }) => holds);
    const valueOf = evaluate(graph, conditions, { constants, variables, state: [], time: 0, signal: () => NaN });
    return requirements.filter(({ holds }) => valueOf(holds) === 0);
  }

  setVariables(variables: Float64Array): void {
    const { equations } = this;
    this.variables.set(variables);
    equations.occupy(this, this.constants);
    equations.cells.set(this.variables, equations.layout.variables / DOUBLE);
    equations.run.atWindow();
  }

  begin(data: KernelData, window: KernelWindow): void {
    const { equations } = this;
    const { layout, reader, run } = equations;
    reader.begin(data, window);
    // An infinite state must fail even where there is no limit. Where nothing is integrated, limits have no place.
    equations.cells.set(
      data.limits.slice(0, layout.stages.length > 0 ? undefined : 0).map((limit) => Math.min(limit, Number.MAX_VALUE)),
      layout.limits / DOUBLE,
    );
    equations.view(layout.sensitivities, layout.carriedCount * layout.block.width).fill(0);
    equations.writeSignals(layout.points, window.first, 0, 0);
    run.atStart(layout.points);
  }

  end(): void {
    this.equations.reader.end();
  }

  advance(first: number, count: number, withSensitivities: boolean, stepping: Stepping): number {
    const { method, endsAtSwitches, stepEnds, choosing } = stepping;
    const isFused =
      method === this.fusedMethod && !choosing && !this.hasHeldDelay && !(endsAtSwitches && this.hasSwitches);
    if (!isFused) return this.stepByStep.advance(first, count, withSensitivities, stepping);
    if (stepEnds) return advanceBySubSteps(this.equations, first, count, withSensitivities, stepEnds);
    return advanceBySamples(this.equations, first, count, withSensitivities);
  }

  blame(sample: number, stateThere: Float64Array | null): string | undefined {
    const { system, reader } = this.equations;
    const { constants, variables } = this;
    const start = reader.timeOf(sample);
    let culprit: Node | undefined;
    const valuesOf = (roots: readonly Node[], state: ArrayLike<number>, time: number): number[] => {
      const signal = (node: Node, at: number) => reader.valueAt(system.slotOf(node), at);
      const valueOf = evaluate(system.graph, roots, { constants, variables, state, time, signal });
      const faulty = roots.find((root) => !Number.isFinite(valueOf(root)));
      culprit ??= faulty && sourceOfFault(faulty, valueOf);
      return roots.map(valueOf);
    };
    const state = stateThere ?? valuesOf(system.initial.slice(0, system.rates.length), [], 0);
    valuesOf(system.responses, state, start);
    const rates: Ode['rates'] = (time, staged, into) => into.set(valuesOf(system.rates, staged, time));
    const watched = { size: state.length, width: 0, rates, linearize: () => undefined };
    const solution = {
      state: Float64Array.from(this.hasFeedback ? valuesOf(system.updates, state, start) : state),
      sensitivities: null,
    };
    new Stepper(watched, METHODS[this.fusedMethod]).step(
      start,
      reader.timeOf(Math.min(sample + 1, reader.window.last)),
      solution,
    );
    return culprit?.origin && describeDefinition(culprit.origin, this.file);
  }

  get linearForm(): LinearForm {
    return (this.knownForm ??= new LinearForm(this.freshSystem()));
  }

  slopesAt(variables: Float64Array, point: OperatingPoint): Slopes {
    const { linearForm: form } = this;
    const zeros = () => new Array<number>(point.state.length + this.block.responseCount).fill(0);
    const slopes = { state: point.state.map(zeros), signals: point.signals.map(zeros) };
    for (const { row, column, value } of form.entriesAt(variables, point))
      (slopes.state.at(column) ?? slopes.signals[form.slots[column - point.state.length]])[row] += value;
    return slopes;
  }
}
