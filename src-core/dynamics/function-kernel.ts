/** The kernel of a model that is given as functions. It has no sensitivities of its own. */
import { UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import { linearizeByDifferences, type Ode } from '../integrate/ode.ts';
import type { ModelArguments, ModelFunctions, NamedValues } from '../model/model-functions.ts';
import type { Model } from '../model/model.ts';
import type { Declaration } from '../model/outline.ts';
import { Arena } from '../wasm/arena.ts';
import { memoryFor } from '../wasm/shared-memory.ts';
import { createBlock, layOutBlock } from './compile/block.ts';
import type { Binding } from './forms.ts';
import type {
  Block,
  Configuration,
  Kernel,
  KernelData,
  KernelWindow,
  OperatingPoint,
  SignalUse,
  Slopes,
  Stepping,
} from './kernel.ts';
import { SignalReader } from './signal-reader.ts';
import { type SampledOde, StepByStep } from './step-by-step.ts';

const CAPACITY = 64;
/** The relative step of the central differences, which makes them good to about ten digits. */
const DIFFERENCE_STEP = 1e-5;

/** The value of the signal in a slot. */
type Measure = (slot: number) => number;

export class FunctionKernel implements Kernel {
  readonly hasExactSensitivities = false;
  readonly hasFeedback = false;
  readonly readsOutsideWindows = false;
  readonly hasSwitches = false;
  readonly workPerStage = 1000;
  readonly signals: SignalUse[] = [];
  readonly starts: Kernel['starts'];
  readonly block: Block;
  readonly state: Float64Array;
  private readonly model: Model & { functions: ModelFunctions };
  private readonly configuration: Configuration;
  private readonly states: readonly Declaration[];
  private readonly responses: readonly Declaration[];
  /** Slots in `signals`; -1 for none. `observed` and `starts` follow the active states. */
  private readonly slots: Record<'inputs' | 'inactive' | 'targets' | 'starts' | 'observed', number[]>;
  private readonly reader = new SignalReader();
  private readonly occupy: () => void;
  private readonly stepByStep: StepByStep;
  private variables: Float64Array = new Float64Array();
  /** The sample after which the rates are wanted. */
  private sample = 0;
  private values: Pick<ModelArguments, 'parameters' | 'constants'> = { parameters: {}, constants: {} };

  constructor(model: Model & { functions: ModelFunctions }, configuration: Configuration) {
    const { outline } = model;
    const { activeStates, activeResponses, observer, freeCount } = configuration;
    this.model = model;
    this.configuration = configuration;
    this.states = outline.states.filter((_, i) => activeStates[i]);
    this.responses = outline.responses.filter((_, i) => activeResponses[i]);
    const use = ({ name }: Declaration, role: SignalUse['role'], atStartOnly = false) =>
      this.signals.push({
        name,
        role,
        atStartOnly,
        isHeld: role === 'input' && configuration.held.includes(keyOf(name)),
      }) - 1;
    const isOutput = ({ name }: Declaration) => indexOfName(outline.responses, name) >= 0;
    this.slots = {
      inputs: outline.controls.map((control) => use(control, 'input')),
      inactive: outline.states.filter((_, i) => !activeStates[i]).map((state) => use(state, 'input')),
      targets: this.responses.map((response) => use(response, 'target')),
      starts: this.states.map((state) => (isOutput(state) ? use(state, 'input', true) : -1)),
      observed: this.states.map((state) =>
        observer?.states[outline.states.indexOf(state)] ? use(state, 'target') : -1,
      ),
    };
    const arena = new Arena();
    const [responseCount, stateCount] = [this.responses.length, this.states.length];
    const layout = layOutBlock(arena, {
      capacity: CAPACITY,
      responseCount,
      stateCount,
      freeCount,
      channelCount: responseCount,
      reportCount: 0,
    });
    this.state = new Float64Array(stateCount);
    const shared = memoryFor(arena.size);
    this.occupy = () => shared.occupy(this, arena.size);
    this.block = createBlock(shared.memory, layout);
    this.starts = this.states.map((state) => ({ signals: isOutput(state) ? [state.name] : [], variables: [] }));
    const rates: Ode['rates'] = (time, state, into) =>
      into.set(this.call('derivatives', [...state], time, this.measureAt(time)));
    const ode: SampledOde = {
      size: stateCount,
      width: 0,
      state: this.state,
      sensitivities: new Float64Array(),
      rates,
      linearize: (time, state, into) => linearizeByDifferences(rates, time, state, into),
      observe: (sample, place) => this.observe(sample, place),
    };
    this.stepByStep = new StepByStep(ode, this.reader, this.block);
  }

  unmetRequirements(): [] {
    return [];
  }

  setVariables(variables: Float64Array): void {
    const named = (declarations: readonly Declaration[], bindings: readonly Binding[]): NamedValues =>
      Object.fromEntries(
        bindings.map((each, i) => [declarations[i].name, typeof each === 'number' ? each : variables[each.variable]]),
      );
    this.occupy();
    this.variables = variables;
    this.values = {
      parameters: named(this.model.outline.parameters, this.configuration.parameters),
      constants: named(this.model.outline.constants, this.configuration.constants),
    };
  }

  begin(data: KernelData, window: KernelWindow): void {
    this.reader.begin(data, window);
    this.sample = window.first;
    const measure = this.measureAt(0);
    const measured = this.slots.starts.map((slot, i) => {
      const shift = this.configuration.startShifts.find(({ signal }) => signal === keyOf(this.states[i].name));
      return slot < 0 ? 0 : measure(slot) + (shift ? this.variables[shift.variable] : 0);
    });
    this.state.set(this.model.functions.initial ? this.call('initial', measured, 0, measure) : measured);
  }

  end(): void {
    this.reader.end();
  }

  advance(first: number, count: number, _: boolean, stepping: Stepping): number {
    return this.stepByStep.advance(first, count, false, stepping);
  }

  blame(): undefined {
    return undefined;
  }

  /** Functions have no graph to differentiate, so these are central differences. */
  slopesAt(variables: Float64Array, point: OperatingPoint): Slopes {
    this.setVariables(variables);
    const slopesBy = (list: keyof Slopes) =>
      point[list].map((middle, index) => {
        const step = DIFFERENCE_STEP * Math.max(Math.abs(middle), 0.01);
        const [above, below] = [step, -step].map((shift) => {
          const { state, signals, time }: OperatingPoint = {
            ...point,
            [list]: point[list].with(index, middle + shift),
          };
          return (['derivatives', 'responses'] as const).flatMap((name) =>
            this.call(name, state, time, (slot) => signals[slot]),
          );
        });
        return above.map((value, row) => (value - below[row]) / (2 * step));
      });
    return { state: slopesBy('state'), signals: slopesBy('signals') };
  }

  private observe(sample: number, place: number): void {
    const { block, slots, configuration } = this;
    this.sample = sample;
    const time = this.reader.timeOf(sample);
    const measure = this.measureAt(time);
    block.computed.set(this.call('responses', [...this.state], time, measure), place * this.responses.length);
    block.targets.set(slots.targets.map(measure), place * this.responses.length);
    const gain = configuration.observer?.gain ?? 0;
    slots.observed.forEach((slot, i) => (this.state[i] += slot < 0 ? 0 : gain * (measure(slot) - this.state[i]) || 0));
  }

  private measureAt(time: number): Measure {
    const { reader, signals } = this;
    return (slot) => (signals[slot].isHeld ? reader.valueAfter(slot, this.sample, 0) : reader.valueAt(slot, time));
  }

  private call(
    name: 'initial' | 'derivatives' | 'responses',
    state: readonly number[],
    time: number,
    measure: Measure,
  ): number[] {
    const { functions, file } = this.model;
    const measured = (slots: readonly number[]) =>
      slots.map((slot): [string, number] => [this.signals[slot].name, measure(slot)]);
    const integrated = this.states.map(({ name }, i): [string, number] => [name, state[i]]);
    const states = Object.fromEntries([...integrated, ...measured(this.slots.inactive)]);
    let result: NamedValues | undefined;
    try {
      result = functions[name]?.({
        ...this.values,
        time,
        states,
        inputs: Object.fromEntries(measured(this.slots.inputs)),
      });
    } catch (error) {
      throw new UserError(
        `${file}: ${name}() threw at ${time} s: ${error instanceof Error ? error.message : String(error)}`,
      );
    }
    return (name === 'responses' ? this.responses : this.states).map((wanted, i) => {
      const value = result?.[wanted.name] ?? (name === 'initial' ? state[i] : undefined);
      if (typeof value !== 'number') throw new UserError(`${file}: ${name}() returned no number for ${wanted.name}.`);
      return value;
    });
  }
}
