import { indexOfName } from '../base/names.ts';
import { counted } from '../base/wording.ts';
import { splitFileWords } from '../base/words.ts';
import { writeSignals } from '../data/formats/index.ts';
import { planningBasisOf } from '../workspace/planning-basis.ts';
import type { Command } from './command.ts';
import { fileFrom, numberFrom, required, takeKeys } from './shared/arguments.ts';

const USAGE = 'simulate FILE [seed=N]';

export const simulateFlight: Command = {
  name: 'simulate',
  since: 2,
  async run(text, context) {
    const { keys, words } = takeKeys(splitFileWords(text), [{ name: 'seed' }]);
    const file = required(fileFrom(words, USAGE), USAGE);
    const seed = keys.has('seed')
      ? numberFrom(keys.get('seed'), 'The seed', 'a whole number', Number.isSafeInteger)
      : undefined;
    const { problemUnder, simulatedFlight } = await import('../analysis/planning/simulated-flight.ts');
    const [evaluation, progress] = [context.evaluation(), context.report('Simulating')];
    const basis = planningBasisOf(evaluation);
    const { plannedInput } = context.sessionState;
    const isPlanned = plannedInput?.controls.every(({ name }) => indexOfName(basis.model.outline.controls, name) >= 0);
    const problem = plannedInput && isPlanned ? problemUnder(basis, plannedInput, progress) : evaluation.problem;
    const flight = simulatedFlight(problem, basis.noises, seed, progress);
    context.write(file, await writeSignals(file, null, { title: 'Simulated flight', ...flight }));
    context.print(
      `Wrote ${file}: ${counted(flight.time.length, 'simulated sample')} under ${isPlanned ? 'the last design' : 'the measured controls'}, ${seed === undefined ? 'without' : 'with'} noise.`,
    );
    if (basis.status.mappings.length > 0)
      context.warn(`${file} is in the model's own names and units: use map SIGNALS +delete before you read it here.`);
  },
};
