import { textTable } from '../base/columns.ts';
import { UserError } from '../base/errors.ts';
import { candidatesFor, matchKeyword } from '../base/keywords.ts';
import { LIMITS } from '../base/limits.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitFileWords, type Word } from '../base/words.ts';
import { writeSignals } from '../data/formats/index.ts';
import type { TextTable } from '../data/formats/text/write.ts';
import { describeSteps, designCommand, LIMIT_PREFIX, type Plan, SHAPES } from '../protocol/plan.ts';
import { usualStep } from '../signal/series.ts';
import { planningBasisOf } from '../workspace/planning-basis.ts';
import { withResult } from '../workspace/workspace.ts';
import { numberFrom, required, takeKeys } from './grammar/arguments.ts';
import { takeLimits, takeUnitsSwitch } from './grammar/planning-words.ts';
import type { Command, Context } from './command.ts';

const USAGE = 'design SHAPE CONTROL... [KEY=VALUE...]';
const KEYS = ['seconds', 'rate', 'amplitude', 'step', 'file'];
const USUAL_SECONDS = { doublet: 10, '3211': 10, best: 10, multisine: 20, sweep: 60 };
const USUAL_RATE = 50;

export const design: Command = {
  name: 'design',
  since: 2,
  names: 'signals',
  words: SHAPES,
  async run(text, context) {
    const { workspace, print } = context;
    const { model, data } = workspace;
    const { hasUnitsInHeader, rest } = takeUnitsSwitch(splitFileWords(text));
    const { keys, typedLimits, words } = takeKeysAndLimits(rest, context);
    const shape = matchKeyword(
      'shape',
      required(words.at(0), USAGE).text,
      SHAPES.map((name) => ({ name })),
    ).name;
    required(words.at(1), USAGE);
    const controls = [
      ...new Set(words.slice(1).map(({ text }) => matchKeyword('control', text, model.outline.controls).name)),
    ];
    const given = (key: string) => (keys.has(key) ? positiveFrom(keys.get(key), key) : undefined);
    const seconds = given('seconds') ?? USUAL_SECONDS[shape] * (shape === 'multisine' ? 1 : controls.length);
    const rate = given('rate') ?? ((data && Number((1 / usualStep(data.time)).toPrecision(4))) || USUAL_RATE);
    const most = shape === 'best' ? LIMITS.searchedSamples : LIMITS.plannedSamples;
    if (!(seconds * rate >= 10 && seconds * rate <= most))
      throw new UserError(
        `This design may have from 10 to ${most} samples, not ${formatNumber(seconds * rate)}: change seconds or rate.`,
      );
    const limits = new Map(
      [...typedLimits].map(([name, typed]) => [name, positiveFrom(typed, `The limit of ${name}`)]),
    );
    const request = { shape, controls, seconds, rate, limits, amplitude: given('amplitude') ?? 1, step: given('step') };
    const [{ designFlight }, { peakFactor }] = await Promise.all([
      import('../analysis/planning/design.ts'),
      import('../signal/excitations.ts'),
    ]);
    const question = {
      shape,
      controls,
      keys: Object.fromEntries([...keys].filter(([key]) => key !== 'file')),
      limits: Object.fromEntries(typedLimits),
    };
    const plan = {
      question,
      ...designFlight(planningBasisOf(context.evaluation()), request, context.report('Designing')),
    };
    const file = keys.get('file');
    if (file !== undefined) {
      const table: TextTable = {
        title: designCommand(question),
        time: plan.time,
        signals: plan.controls,
        hasUnitsInHeader,
      };
      context.write(file, await writeSignals(file, null, table));
    }
    const card = plan.card.map((steps) => describeSteps(steps));
    const peakFactors = Object.fromEntries(plan.controls.map(({ name, values }) => [name, peakFactor(values)]));
    printBounds(plan, context);
    print([
      ...card,
      ...plan.notes,
      `Peak factor: ${Object.entries(peakFactors)
        .map(([name, factor]) => `${name} ${factor.toFixed(3)}`)
        .join(', ')}.`,
    ]);
    if (file !== undefined) print(`Wrote the deflections from trim to ${file}.`);
    context.sessionState.plannedInput = { time: plan.time, controls: plan.controls };
    context.emit({ type: 'reveal', panel: 'plan' });
    const bounds = Object.fromEntries(plan.bounds.map(({ name, predicted }) => [name, predicted]));
    return withResult(workspace, 'design', {
      summary: { design: { peakFactors, bounds, card } },
      views: { plan },
    });
  },
};

const positiveFrom = (text: string | undefined, what: string): number =>
  numberFrom(text, what, 'a positive number', (value) => value > 0);

/** A limit may also be spelled with its response's bare name, unless that is one of the keys. */
function takeKeysAndLimits(all: readonly Word[], { workspace, warn }: Context) {
  const responses = workspace.status.responses.filter(({ active }) => active);
  const { limits, rest } = takeLimits(all, responses);
  const names = [...new Set([...KEYS, ...responses.map(({ name }) => name)])];
  const { keys, words } = takeKeys(
    rest,
    names.map((name) => ({ name })),
  );
  const ownKeys = new Map([...keys].filter(([key]) => KEYS.includes(key)));
  for (const key of ownKeys.keys()) {
    const namesake = candidatesFor(key, responses).find(({ name }) => candidatesFor(name, [{ name: key }]).length > 0);
    if (namesake && !limits.has(namesake.name))
      warn(
        `${key}= sets the design's ${key}, and is no limit on the response ${namesake.name}; for that, use ${LIMIT_PREFIX}${namesake.name}=VALUE.`,
      );
  }
  const bareLimits = [...keys].filter(([key]) => !ownKeys.has(key));
  return { keys: ownKeys, typedLimits: new Map([...bareLimits, ...limits]), words };
}

function printBounds({ bounds }: Plan, { print }: Context): void {
  print(
    textTable(bounds, [
      { heading: 'parameter', cell: ({ name }) => name },
      { heading: 'value', cell: ({ value }) => formatNumber(value, 4), isNumber: true },
      { heading: 'bound as flown', cell: ({ flown }) => formatNumber(flown, 3), isNumber: true },
      { heading: 'as planned', cell: ({ predicted }) => formatNumber(predicted, 3), isNumber: true },
    ]),
  );
}
