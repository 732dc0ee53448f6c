import { keyOf } from '../base/names.ts';
import { counted, perSecond } from '../base/wording.ts';
import { writeSignals } from '../data/formats/index.ts';
import { residualOf } from '../estimators/passes/simulate.ts';
import { Suffix } from '../protocol/traces.ts';
import { measuredViewOf } from '../workspace/traces.ts';
import type { Command } from './command.ts';
import { fileFrom } from './grammar/arguments.ts';

const filledWith = (values: Float64Array, filler: number) =>
  values.map((value) => (Number.isNaN(value) ? filler : value));

export const write: Command = {
  name: 'write',
  async run(text, context) {
    const { workspace, sessionState } = context;
    const file = fileFrom(text, 'write [FILE]') ?? sessionState.computedFile;
    const evaluation = context.evaluation();
    const { problem } = evaluation;
    const { data } = problem.setup;
    const simulation = evaluation.simulate('all');
    // Manual 4.7.8: where nothing was computed, a state is zero and a response is its measured average.
    const responses = simulation.responses.map((each) => ({
      ...each,
      values: filledWith(each.values, data.signals.get(keyOf(each.name))?.mean || 0),
    }));
    const signals = [
      ...simulation.states.map(({ name, unit, values }) => ({
        name: name + Suffix.state,
        unit,
        values: filledWith(values, 0),
      })),
      ...responses.map(({ name, unit, values }) => ({ name: name + Suffix.response, unit, values })),
      ...responses.map((each) => ({
        name: each.name + Suffix.residual,
        unit: each.unit,
        values: residualOf(problem, each),
      })),
      ...simulation.responses.flatMap(({ name, unit, unfiltered: values }) =>
        values ? { name: name + Suffix.unfiltered, unit, values } : [],
      ),
      ...simulation.states.flatMap(({ name, unit, disturbance: values }) =>
        values ? { name: name + Suffix.disturbance, unit: perSecond(unit), values } : [],
      ),
      ...(measuredViewOf(workspace)?.signals ?? []),
    ];
    context.write(
      file,
      await writeSignals(file, workspace.sources[0].recording.format, {
        title: workspace.status.title,
        time: data.time,
        signals,
      }),
    );
    sessionState.computedFile = file;
    context.print(evaluation.validity.warnings, 'warning');
    if (simulation.failure) context.warn(`${simulation.failure.message} From there on, ${file} holds averages.`);
    context.print(`Wrote ${file}: ${counted(signals.length, 'signal')}, ${counted(data.time.length, 'sample')}.`);
  },
};
