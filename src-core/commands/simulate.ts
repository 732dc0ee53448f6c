import { UserError } from '../base/errors.ts';
import { indexOfName } from '../base/names.ts';
import { counted } from '../base/wording.ts';
import { splitFileWords } from '../base/words.ts';
import { writeSignals } from '../data/formats/index.ts';
import type { TextTable } from '../data/formats/text/write.ts';
import { planningBasisOf } from '../workspace/planning-basis.ts';
import { resultViewsOf } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { fileFrom, numberFrom, required, takeKeys } from './grammar/arguments.ts';
import { takeUnitsSwitch } from './grammar/planning-words.ts';

const USAGE = 'simulate FILE [seed=N] [+units]';

export const simulateFlight: Command = {
  name: 'simulate',
  since: 2,
  async run(text, context) {
    const { hasUnitsInHeader, rest } = takeUnitsSwitch(splitFileWords(text));
    const { keys, words } = takeKeys(rest, [{ name: 'seed' }]);
    const file = required(fileFrom(words, USAGE), USAGE);
    const seed = keys.has('seed')
      ? numberFrom(keys.get('seed'), 'The seed', 'a whole number', Number.isSafeInteger)
      : undefined;
    const { problemUnder, simulatedFlight } = await import('../analysis/planning/simulated-flight.ts');
    const [evaluation, progress] = [context.evaluation(), context.report('Simulating')];
    const basis = planningBasisOf(evaluation);
    // After an undo, the plan that is shown is not the last one that was made.
    const { plan } = resultViewsOf(context.workspace);
    const plannedInput = plan ?? context.sessionState.plannedInput;
    const isPlanned = plannedInput?.controls.every(({ name }) => indexOfName(basis.model.outline.controls, name) >= 0);
    if (!isPlanned && basis.data?.frequencyTable)
      throw new UserError('A frequency response has no controls to simulate under: use design first.');
    const problem = plannedInput && isPlanned ? problemUnder(basis, plannedInput, progress) : evaluation.problem;
    const flight = simulatedFlight(problem, basis.noises, seed, progress);
    const table: TextTable = {
      title: 'Simulated flight',
      time: flight.time,
      signals: flight.signals,
      hasUnitsInHeader,
    };
    context.write(file, await writeSignals(file, null, table));
    context.print(
      `Wrote ${file}: ${counted(flight.time.length, 'simulated sample')} under ${isPlanned ? 'the last design' : 'the measured controls'}, ${seed === undefined ? 'without' : 'with'} noise.`,
    );
    if (isPlanned && !plan)
      context.warn(
        'The case has changed since that design, so its limits and bounds may not hold: design again to be sure.',
      );
    if (basis.status.mappings.length > 0)
      context.warn(`${file} is in the model's own names and units: use map SIGNALS +delete before you read it here.`);
  },
};
