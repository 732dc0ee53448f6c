import { writeSignals } from '../data/formats/index.ts';
import { residualOf } from '../estimate/simulate.ts';
import { counted, keyOf } from '../names.ts';
import { measuredViewOf, Suffix } from '../workspace/traces.ts';
import { fileFrom } from './arguments.ts';
import type { Command } from './command.ts';

const filledWith = (values: Float64Array, filler: number) =>
  values.map((value) => (Number.isNaN(value) ? filler : value));

export const write: Command = {
  name: 'write',
  async run(text, context) {
    const { workspace, habits } = context;
    const file = fileFrom(text, 'write [FILE]') ?? habits.computedFile;
    const findings = context.findings();
    const { problem } = findings;
    const { data } = problem.setup;
    const simulation = findings.simulate(true);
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
    habits.computedFile = file;
    context.print(findings.validity.warnings, 'warning');
    if (simulation.failure) context.warn(`${simulation.failure.message} From there on, ${file} holds averages.`);
    context.print(`Wrote ${file}: ${counted(signals.length, 'signal')}, ${counted(data.time.length, 'sample')}.`);
  },
};
