/**
 * What a simulator needs of an airplane's model: its mass, its size, and the six coefficients at any flight state. They are
 * found by the standard aircraft's names, which `envelope` keeps.
 */
import { UserError } from '../../../base/errors.ts';
import { indexOfName, keyOf } from '../../../base/names.ts';
import { listed } from '../../../base/wording.ts';
import { standardModel } from '../../../model/standard.ts';
import { initialStatus } from '../../../status/edit.ts';
import type { Status } from '../../../status/status.ts';
import { ActiveEquations, parametersOf, type WrittenModel, writtenModel } from '../equations.ts';
import {
  type Input,
  number,
  operation,
  type Parameter,
  type Quantity,
  readsOf,
  reference,
  type State,
  type Term,
  ZERO,
} from '../term.ts';

const MOTION = ['v', 'alpha', 'q', 'theta', 'beta', 'p', 'r', 'phi'] as const;
const AIR = ['alt', 'density', 'pressure', 'mach'] as const;
export const SURFACES = ['de', 'da', 'dr'] as const;
export type Surface = (typeof SURFACES)[number];
const SUPPLIED = [...MOTION, ...AIR, ...SURFACES, 'thrust', 'throttle', 'attackRate'] as const;

/** What the simulator gives the coefficients, in the model's units. */
export type Flight<Value> = Readonly<Record<(typeof SUPPLIED)[number], Value>>;

const AXES = {
  longitudinal: { coefficients: ['axialForce', 'normalForce', 'pitchMoment'], surfaces: ['de'], angle: 'alpha' },
  lateral: { coefficients: ['sideForce', 'rollMoment', 'yawMoment'], surfaces: ['da', 'dr'], angle: 'beta' },
} as const;
type Axis = keyof typeof AXES;
const AXIS_NAMES = Object.keys(AXES) as Axis[];
const COEFFICIENTS = AXIS_NAMES.flatMap((axis) => AXES[axis].coefficients);
/** In body axes, about the centre of gravity, and without the thrust itself. */
export type Coefficients<Value> = Record<(typeof COEFFICIENTS)[number], Value>;

const SEA_LEVEL_DENSITY = 0.00237689;

const SIZES = ['mass', 'ix', 'iy', 'iz', 'area', 'span', 'chord'] as const;
const CONSTANTS = [...SIZES, 'ixy', 'ixz', 'iyz', 'xcg', 'ycg', 'zcg'] as const;

export const recordOf = <Key extends string, Value>(keys: readonly Key[], valueOf: (key: Key) => Value) =>
  Object.fromEntries(keys.map((key) => [key, valueOf(key)])) as Record<Key, Value>;

export const asTerms = (flight: Flight<number>): Flight<Term> => recordOf(SUPPLIED, (name) => number(flight[name]));

/** Every motion is free, and nothing stands at its average. The simulator adds the thrust. */
function inFreeFlight(status: Status): Status {
  const hasMeanSpeed = status.constants.some(({ name, value }) => name === 'avg_v' && value > 0);
  const flags: Partial<Record<string, boolean>> = {
    exact_kinematics: true,
    qbar_follows_v: hasMeanSpeed,
    use_thrust: false,
  };
  const isMotion = (name: string) => [...MOTION, 'alt'].includes(keyOf(name));
  return {
    ...status,
    states: status.states.map((state) => ({ ...state, active: state.active || isMotion(state.name) })),
    flags: status.flags.map(({ name, active }) => ({
      name,
      active: flags[name] ?? (active && !name.startsWith('use_avg_')),
    })),
  };
}

/** How a surface follows its recorded signal, in seconds. */
export interface Actuator {
  readonly delay: number;
  readonly lag: number;
}

export class Airframe {
  readonly model: WrittenModel;
  readonly constants: Record<(typeof CONSTANTS)[number], number>;
  /** The axes that none of the model's controls moves. A conventional airplane's derivatives stand in for them. */
  readonly absentAxes: readonly Axis[];
  /** Those that move a coefficient. */
  readonly surfaces: readonly Surface[];
  /** Whether the model works its thrust out from a throttle. It starts true, so that the constructor's test supplies one. */
  readonly isThrottled: boolean = true;
  readonly actuators: Record<Surface, Actuator>;
  /** The further signals that it reads, which stay as they are set. */
  readonly held = new Map<string, Parameter>();
  /** The value at which a signal is held. */
  readonly usualValueOf: (name: string) => number;
  private readonly status: Status;
  private readonly parameters: readonly Parameter[];
  private readonly standard = writtenModel(standardModel());
  private readonly standardStatus = inFreeFlight(initialStatus(standardModel().outline));

  constructor(model: WrittenModel, status: Status, window: number, usualValueOf: (name: string) => number) {
    const { names } = model.equations;
    const lacking = [...COEFFICIENTS, 'pressure', ...MOTION, ...SIZES].filter((name) => !names.has(keyOf(name)));
    if (lacking.length > 0)
      throw new UserError(
        `A JSBSim aircraft is made from the standard aircraft or from envelope's, and ${model.file} lacks ${listed(lacking, 'and', 5)}.`,
      );
    [this.model, this.status, this.usualValueOf] = [model, inFreeFlight(status), usualValueOf];
    this.parameters = parametersOf(model, status, window);

    // Each supplied value is replaced by a mark, to see which of them the equations read.
    const marks = recordOf(SUPPLIED, (name): State => ({ kind: 'state', name, unit: '', description: '' }));
    const delays = new Map<string, number>();
    const marked = recordOf(SUPPLIED, (name) => reference(marks[name]));
    this.isThrottled = readsOf([this.thrustAt(marked)]).quantities.has(marks.throttle);
    const equations = this.equationsAt(marked, [], delays);
    this.constants = recordOf(CONSTANTS, (name) => {
      const term =
        (name === 'mass' && equations.termOf('let', 'presentMass')) || (names.has(name) ? equations.name(name) : ZERO);
      return term.fixed ?? NaN;
    });
    const unset = SIZES.filter((name) => !(this.constants[name] > 0));
    if (unset.length > 0)
      throw new UserError(
        `A JSBSim aircraft needs ${listed(unset)}: use const ${unset.map((name) => `${name}=VALUE`).join(' ')}.`,
      );

    const readBy = (axis: Axis) => readsOf(AXES[axis].coefficients.map((name) => coefficientIn(equations, name)));
    const read = recordOf(AXIS_NAMES, readBy);
    this.absentAxes = AXIS_NAMES.filter((axis) =>
      AXES[axis].surfaces.every((name) => !read[axis].quantities.has(marks[name])),
    );
    if (this.absentAxes.length === AXIS_NAMES.length)
      throw new UserError(
        'No control derivative has a value, so there is no airplane to export: use envelope or identify first.',
      );
    const all = new Set<Quantity>([...read.longitudinal.quantities, ...read.lateral.quantities]);
    if (AXIS_NAMES.some((axis) => read[axis].readsTime))
      throw new UserError('A JSBSim aircraft has no windows, so its forces cannot depend on time.');
    const stray = equations.states.find((state) => all.has(state));
    if (stray)
      throw new UserError(`The forces depend on the state ${stray.name}, which a JSBSim aircraft does not have.`);
    this.surfaces = SURFACES.filter((name) => all.has(marks[name]) || this.isPlaceholder(name));
    this.actuators = recordOf(SURFACES, (name) => {
      const hasServo = status.states[indexOfName(status.states, `${name}Servo`)]?.active;
      return { delay: delays.get(name) ?? 0, lag: hasServo ? Math.max(this.valueOf(`${name}Tau`), 0) : 0 };
    });
  }

  /** Whether a coefficient, a surface or a flow angle belongs to an absent axis. */
  isPlaceholder(name: string): boolean {
    return this.absentAxes.some((axis) =>
      Object.values(AXES[axis])
        .flat()
        .some((each) => each === name),
    );
  }

  coefficientsAt(flight: Flight<Term>): Coefficients<Term> {
    const own = this.equationsAt(flight);
    const usual = this.absentAxes.length > 0 ? this.standardAt(flight, this.placeholders()) : own;
    return recordOf(COEFFICIENTS, (name) => coefficientIn(this.isPlaceholder(name) ? usual : own, name));
  }

  /** Of any of the model's names. */
  valueAt(flight: Flight<number>, name: string): number {
    return this.equationsAt(asTerms(flight)).name(name).fixed ?? NaN;
  }

  thrustAt(flight: Flight<Term>): Term {
    return this.equationsAt(flight, ['thrust']).termOf('let', 'thrust') ?? flight.thrust;
  }

  /** JSBSim has its own equations of motion, so anything else that a user has put into the model's would be lost. */
  checkIsRigidBody(at: Flight<number>): void {
    const flight = asTerms(at);
    const own = this.equationsAt(flight, ['attackRate']);
    const given = recordOf(COEFFICIENTS, (name) => coefficientIn(own, name).fixed ?? NaN);
    if (own.termOf('let', 'aerodynamicAxialForce')) given.axialForce -= at.thrust / (at.pressure * this.constants.area);
    const values = Object.entries({ ...given, ...this.constants, g: own.termOf('let', 'g')?.fixed ?? NaN });
    const rigid = this.standardAt(flight, new Map(values), ['attackRate']);
    const different = MOTION.filter((name) => {
      const [rate, expected] = [own, rigid].map((each) => each.termOf('der', name)?.fixed ?? NaN);
      return !(Math.abs(rate - expected) <= 1e-4 * (1 + Math.abs(expected)));
    });
    if (different.length > 0) {
      throw new UserError(
        `JSBSim cannot express ${listed(different.map((name) => `der(${name})`))}, which must follow from ${listed(COEFFICIENTS)} as in the standard aircraft.`,
      );
    }
  }

  /** Of a parameter or a constant; 0 if there is none. */
  valueOf(name: string): number {
    return this.parameters[indexOfName(this.parameters, name)]?.value ?? 0;
  }

  /** The presets' start values, where the model has no value of its own. */
  private placeholders(): Map<string, number> {
    const { presets, parameters } = this.standard.outline;
    const starts = presets
      .filter(({ name }) => this.absentAxes.some((axis) => axis === name))
      .flatMap((preset) => preset.parameters);
    const valueOf = (name: string) => this.valueOf(name) || (starts[indexOfName(starts, name)]?.value ?? 0);
    return new Map([
      ...parameters.map(({ name }) => [name, valueOf(name)] as const),
      ...Object.entries(this.constants),
    ]);
  }

  /** `values` are by the name of a parameter, a constant or a `let`. */
  private standardAt(
    flight: Flight<Term>,
    values: ReadonlyMap<string, number>,
    own: readonly string[] = [],
  ): ActiveEquations {
    const { standard, standardStatus } = this;
    const parameters = parametersOf(standard, standardStatus, 0).map((each) => ({
      ...each,
      value: values.get(each.name) ?? each.value,
    }));
    const standIns = standInsOf(flight, own);
    for (const name of [...COEFFICIENTS, 'g'])
      if (values.has(name)) standIns.set(keyOf(name), number(values.get(name) ?? NaN));
    return new ActiveEquations(standard, standardStatus, parameters, {
      standIns,
      signal: ({ name }) => standIns.get(name) ?? ZERO,
    });
  }

  /** The model works out the names in `own`, and takes the rest from the flight. `delays` is filled with each signal's delay. */
  private equationsAt(
    flight: Flight<Term>,
    own: readonly string[] = [],
    delays?: Map<string, number>,
  ): ActiveEquations {
    const standIns = standInsOf(flight, this.isThrottled ? own : [...own, 'throttle']);
    const signal = (input: Input) => {
      const key = keyOf(input.name);
      if (input.delay.fixed !== 0) delays?.set(key, input.delay.fixed ?? NaN);
      return standIns.get(key) ?? reference(this.heldAs(input));
    };
    return new ActiveEquations(this.model, this.status, this.parameters, { standIns, signal });
  }

  private heldAs({ name, unit, description }: Input): Parameter {
    const value = this.usualValueOf(name);
    const made: Parameter = {
      kind: 'parameter',
      name,
      unit,
      description,
      value,
      isFree: false,
      isConstant: true,
      group: '',
      order: -1,
    };
    if (!this.held.has(name)) this.held.set(name, made);
    return this.held.get(name) ?? made;
  }
}

function standInsOf(flight: Flight<Term>, except: readonly string[]): Map<string, Term> {
  return new Map([
    ...SUPPLIED.filter((name) => !except.includes(name)).map((name) => [keyOf(name), flight[name]] as const),
    ...SURFACES.map((name) => [`${name}servo`, flight[name]] as const),
    ['qbar', flight.pressure],
    ['densityratio', operation('/', flight.density, number(SEA_LEVEL_DENSITY))],
  ]);
}

const coefficientIn = (equations: ActiveEquations, name: string): Term =>
  (name === 'axialForce' && equations.termOf('let', 'aerodynamicAxialForce')) || equations.name(name);
