/** Decides what a source file holds. The languages differ only in how they write it. */
import { UserError } from '../../../base/errors.ts';
import { nameOf, stemOf } from '../../../base/file-names.ts';
import { keyOf } from '../../../base/names.ts';
import { formatNumber } from '../../../base/numbers.ts';
import { listed, quoted } from '../../../base/wording.ts';
import { PointEquations } from '../../../dynamics/point-equations.ts';
import { OPERATIONS } from '../../../model/operators.ts';
import { heldInputs } from '../../../status/hold.ts';
import type { Status } from '../../../status/status.ts';
import type { Remark } from '../comments.ts';
import { ActiveEquations, parametersOf, type WrittenModel, writtenModel } from '../equations.ts';
import type { Exported, Subject } from '../exporter.ts';
import { doubtsOf, headOf, regionOf } from '../head.ts';
import { Identifiers, plainName } from '../identifiers.ts';
import { LOOKUPS } from '../lookups.ts';
import { asOneLine, describe, paragraph } from '../prose.ts';
import {
  type Input,
  type Parameter,
  type Quantity,
  readsOf,
  reference,
  type State,
  type Step,
  type Term,
  ZERO,
} from '../term.ts';
import type { Argument, Assignment, Language, Line, List, Routine } from './language.ts';
import { Printer } from './printer.ts';

/** A function to write. Its arrays `x` and `u` hold these states and inputs. */
interface Plan {
  readonly name: string;
  readonly purpose: string;
  readonly takes: readonly Argument[];
  readonly results: readonly Step[];
  readonly inputs: readonly Input[];
}

const OWN_NAMES =
  /^(?:derivatives|outputs|update|initial|(?:INITIAL_|OUTPUT_)?(?:STATES|INPUTS|OUTPUTS|DELAYS|PARAMETERS))$/;

function isReservedIn(language: Language, name: string): boolean {
  return (
    OWN_NAMES.test(name) ||
    language.reserved.test(name) ||
    Object.hasOwn(helpersOf(language), name) ||
    Object.values(OPERATIONS).some(({ printed }) => printed[language.key] === name)
  );
}

const helpersOf = ({ key, helpers }: Language): Record<string, string> => ({
  ...helpers,
  ...Object.fromEntries(Object.entries(LOOKUPS).map(([name, source]) => [name, source[key]])),
});

export function sourceFile(language: Language, subject: Subject): Exported {
  const { evaluation, window, file } = subject;
  const stem = stemOf(nameOf(file));
  if (language.namesItsFunction && (plainName(stem) !== stem || isReservedIn(language, stem))) {
    const better = isReservedIn(language, stem) ? `${stem}_model` : plainName(stem.replace(/[ .-]/g, '_'));
    throw new UserError(`A MATLAB file is named as its function, which ${quoted(stem)} cannot be; try ${better}.m.`);
  }
  const { workspace } = evaluation;
  const { status, data } = workspace;
  const model = writtenModel(workspace.model);
  const parameters = parametersOf(model, status, window);
  const running = new ActiveEquations(model, status, parameters);
  const start = new ActiveEquations(model, status, parameters, { isStart: true });
  const states = running.states.filter((_, i) => status.states[i].active);
  const outputs = model.outline.responses.filter((_, i) => status.responses[i].active);
  if (states.length + outputs.length === 0)
    throw new UserError('No state or response is active, so there are no equations to export: use preset NAME.');

  const [unmet] = new PointEquations(model, status).unmetRequirements(new Map());
  if (unmet) throw new UserError(unmet);

  const plans = plansOf(
    running,
    start,
    states,
    outputs.map((each) => running.result('output', each)),
  );
  const [inputs, startInputs] = [plans[0].inputs, plans[plans.length - 1].inputs];
  const lags = outputs.map(({ name }) => running.termOf('lag', name) ?? ZERO);
  const read = readsOf(plans.flatMap(({ results }) => results.map(reference))).quantities;
  const inDelays = readsOf([...[...inputs, ...startInputs].map(({ delay }) => delay), ...lags]).quantities;

  const held = heldInputs(status.options.hold, model.outline);
  const named = (each: Omit<State, 'kind'>, ...more: (string | false)[]): Line => ({
    code: each.name,
    comment: describe(each, ...more),
  });
  const namedInput = (input: Input) =>
    named(
      input,
      held.includes(input.name) && 'held between samples',
      data?.signals.has(keyOf(input.name)) === false && 'not in the data, and taken as 0',
    );
  const seconds = (name: string, delay: Term): Line => {
    if (delay.fixed === null || !Number.isFinite(delay.fixed))
      throw new UserError(
        `The delay of ${name} is not a fixed time, so it cannot be left to the caller of ${nameOf(file)}.`,
      );
    const sources = parameters.filter((each) => readsOf([delay]).quantities.has(each)).map((each) => each.name);
    return {
      code: language.number(delay.fixed),
      comment: sources.length > 0 ? `${name}, from ${listed(sources)}` : name,
    };
  };
  const delaysOf = (signals: readonly Input[]) => signals.map(({ name, delay }) => seconds(name, delay));
  const delayed = [...inputs, ...startInputs].filter(({ delay }) => delay.fixed !== 0).map(({ name }) => name);
  const isLate = (delays: readonly Term[]) => delays.some(({ fixed }) => fixed !== 0);
  const names = (name: string, purpose: string, items: Line[]): List => ({ name, purpose, holds: 'names', items });
  const numbers = (name: string, purpose: string, items: Line[]): List => ({ name, purpose, holds: 'numbers', items });
  const lists = [
    names(
      'STATES',
      'The order of x.',
      states.map((each) => named(each)),
    ),
    names('INPUTS', 'The order of u: the measured signals that the equations read.', inputs.map(namedInput)),
    numbers('DELAYS', 'The caller must give each input as it was so many seconds before t.', delaysOf(inputs)),
    names(
      'OUTPUTS',
      'The order of the outputs.',
      outputs.map((each) => named(each)),
    ),
    isLate(lags) &&
      numbers(
        'OUTPUT_DELAYS',
        'Each output was recorded so many seconds late.',
        lags.map((lag, i) => seconds(outputs[i].name, lag)),
      ),
    names(
      'INITIAL_INPUTS',
      'The order of u for initial: the measured signals as a window starts.',
      startInputs.map(namedInput),
    ),
    isLate(startInputs.map(({ delay }) => delay)) &&
      numbers('INITIAL_DELAYS', 'As DELAYS, for those.', delaysOf(startInputs)),
  ].filter((each) => each !== false);

  const writer = new Writer(language, model, states);
  const shown = parameters.filter((each) => each.isFree || read.has(each) || inDelays.has(each));
  const values = writer.parameters(shown, (each) => {
    const bound = each.isFree
      ? (evaluation.correctedBoundOf(each.name) ?? evaluation.correctedBoundOf(`${each.name}[${window + 1}]`))
      : null;
    return [bound !== null && `+/- ${formatNumber(bound, 2)}`, !read.has(each) && 'no function here reads it'];
  });
  const routines = plans.map((plan) => writer.routine(plan));
  const warnings = [
    ...doubtsOf(evaluation),
    ...(delayed.length > 0 ? [`The caller must apply the delay of ${listed([...new Set(delayed)])}: see DELAYS.`] : []),
    ...(hasFeedback(model, status, parameters)
      ? ['The feedback from the measurements, residual() in update, is left out.']
      : []),
  ];
  const head = [
    ...headOf(subject, regionOf(workspace, [...states, ...inputs, ...outputs])),
    '',
    ...[
      language.usage(stem),
      '',
      'These are the active equations, with the flags as they were set and without the terms that are fixed at zero. t is in seconds from the start of a window. A value marked +/- was estimated, with that corrected bound.',
      ...warnings,
    ].flatMap(paragraph),
    ...(model.comments.opening.length > 0 ? ['', ...model.comments.opening] : []),
  ].map(asOneLine);
  const content = language.layOut({ stem, head, lists, parameters: values, helpers: writer.helpers(), routines });
  return { files: [{ name: file, content }], warnings };
}

/** `derivatives` comes first and `initial` last. */
function plansOf(
  running: ActiveEquations,
  start: ActiveEquations,
  states: readonly State[],
  outputs: readonly Step[],
): Plan[] {
  const rates = states.map((each) => running.result('der', each));
  const updates = states.map((each) => running.result('update', each));
  const isUpdated = updates.some(({ term }, i) => term.kind !== 'quantity' || term.quantity !== states[i]);
  const starts = states.map((state) => {
    const term = start.name(state.name);
    return term.kind === 'quantity' && term.quantity.kind === 'step' ? term.quantity : start.step(state, term);
  });
  const inputsOf = ({ inputs }: ActiveEquations, results: readonly Step[]) => {
    const { quantities } = readsOf(results.map(reference));
    return inputs.filter((input) => quantities.has(input));
  };
  const inputs = inputsOf(running, [...rates, ...outputs, ...updates]);
  const plan = (name: string, purpose: string, results: readonly Step[]): Plan => ({
    name,
    purpose,
    takes: ['t', 'x', 'u', 'p'],
    results,
    inputs,
  });
  return [
    plan('derivatives', 'The rates of change of the states.', rates),
    plan('outputs', 'What the sensors read.', outputs),
    ...(isUpdated
      ? [plan('update', 'The states to go on from, once the outputs of a sample have been taken.', updates)]
      : []),
    {
      name: 'initial',
      purpose: 'The states as a window starts.',
      takes: ['u', 'p'],
      results: starts,
      inputs: inputsOf(start, starts),
    },
  ];
}

function hasFeedback(model: WrittenModel, status: Status, parameters: readonly Parameter[]): boolean {
  const residual: State = { kind: 'state', name: '', unit: '', description: '' };
  const closed = new ActiveEquations(model, status, parameters, { residual: reference(residual) });
  const updates = status.states.flatMap(({ name, active }) => (active && closed.termOf('update', name)) || []);
  return readsOf(updates).quantities.has(residual);
}

class Writer {
  private readonly called = new Set<string>();
  private readonly fields: Identifiers<Parameter>;
  private readonly language: Language;
  private readonly model: WrittenModel;
  private readonly states: readonly State[];

  constructor(language: Language, model: WrittenModel, states: readonly State[]) {
    [this.language, this.model, this.states] = [language, model, states];
    this.fields = new Identifiers((name) => language.reserved.test(name));
  }

  parameters(parameters: readonly Parameter[], notesOf: (each: Parameter) => (string | false)[]): Assignment[] {
    const headingOf = (each?: Parameter) => each && (each.group || (each.isConstant ? 'Constants' : 'Parameters'));
    const remarks = this.remarks();
    return parameters.map((each, i) => {
      const line = this.model.declarations.get(keyOf(each.name))?.token.line ?? null;
      const { above, beside } = this.model.comments.at(line);
      const name = this.language.fieldsAreText ? each.name : this.fields.of(each, each.name);
      const heading = headingOf(each) === headingOf(parameters[i - 1]) ? [] : [asOneLine(headingOf(each) ?? '')];
      return {
        name,
        code: this.language.number(each.value),
        comment: describe(each, beside, name !== each.name && `${each.name} in the model`, ...notesOf(each)),
        above: [...heading, ...remarks([above])],
      };
    });
  }

  routine({ name, purpose, takes, results, inputs }: Plan): Routine {
    const { language } = this;
    const { quantities, steps, readsTime } = readsOf(results.map(reference));
    const locals = new Identifiers<Quantity>((each) => /^[txup]$/.test(each) || isReservedIn(language, each));
    const nameOf = (each: Quantity): string => {
      if (each.kind === 'parameter')
        return language.parameter(language.fieldsAreText ? each.name : this.fields.of(each, each.name));
      return locals.of(each, each.name, each.kind !== 'input' ? '' : each.delay.fixed ? '_delayed' : '_measured');
    };
    // These are named first, so that a state keeps its plain name and its measurement gets the ending.
    const own = [
      ...this.states,
      ...results.filter(() => !takes.includes('x')),
      ...inputs.filter(({ delay }) => !delay.fixed),
    ];
    own.filter((each) => quantities.has(each)).forEach(nameOf);
    const unpacked = (array: Argument, all: readonly Quantity[]): Assignment[] =>
      all.flatMap((each, i) =>
        quantities.has(each) ? { name: nameOf(each), code: language.element(array, i), comment: '', above: [] } : [],
      );
    const [ofX, ofU] = [unpacked('x', this.states), unpacked('u', inputs)];
    const printer = new Printer(language, steps, nameOf);
    const remarks = this.remarks();
    const worked = steps.map((step): Assignment => {
      const { heading, above, beside } = this.model.comments.at(step.line);
      return {
        name: nameOf(step),
        code: printer.code(step),
        comment: describe(step, beside),
        above: remarks([heading, above]),
      };
    });
    for (const each of printer.called) this.called.add(each);
    const isRead = {
      t: readsTime,
      x: ofX.length > 0,
      u: ofU.length > 0,
      p: [...quantities].some(({ kind }) => kind === 'parameter'),
    };
    return {
      name,
      purpose,
      takes,
      ignores: takes.filter((each) => !isRead[each]),
      body: [...ofX, ...ofU, ...worked],
      results: results.map(nameOf),
    };
  }

  /** Those that the routines call, and those that they call in turn, each before its callers. */
  helpers(): string[] {
    const needed: string[] = [];
    for (const [name, source] of Object.entries(helpersOf(this.language)).reverse()) {
      if (this.called.has(name) || needed.some((other) => new RegExp(`(?<![.\\w])${name}\\(`).test(other)))
        needed.unshift(source);
    }
    return needed;
  }

  /** Gives each remark only the first time. */
  private remarks(): (remarks: readonly Remark[]) => string[] {
    const said = new Set<Remark>();
    return (remarks) =>
      remarks.flatMap((remark) => (said.has(remark) ? [] : (said.add(remark), remark.map(asOneLine))));
  }
}
