/** The tables and paragraphs of a report. */
import { analyseModes } from '../analysis/modes.ts';
import { isBadInput } from '../base/errors.ts';
import { indexOfName } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import { counted } from '../base/wording.ts';
import type { ResponseFigures } from '../estimators/results.ts';
import { correlatedUnknowns } from '../estimators/problem/roles.ts';
import { traitsOf } from '../estimators/table.ts';
import {
  describeTest,
  describeVerdict,
  GRADE_MEANINGS,
  predictedResponses,
  type Review,
  type WindowPrediction,
} from '../protocol/results.ts';
import { reviewOf } from '../review/quick-review.ts';
import { textInShownUnits } from '../status/quantities.ts';
import { inUnit, MODEL_UNITS, shownUnit, shownUnitOf, type UnitChoice } from '../status/shown-units.ts';
import { HIGH_CORRELATION } from '../uncertainty/bounds.ts';
import { Evaluation } from '../workspace/evaluation.ts';
import { noisesOf } from '../workspace/noises.ts';
import { lastEstimationOf } from '../workspace/workspace.ts';
import { exportedEstimates } from './estimates.ts';
import { type Column, type Content, Markup, markup, table } from './html.ts';

export const note = (text: string) => markup`<p class="note">${text}</p>\n`;
const figure = <Item>(
  heading: string,
  valueOf: (item: Item, i: number) => number | null,
  digits: number,
): Column<Item> => ({
  heading,
  cell: (item, i) => formatNumber(valueOf(item, i), digits),
  isNumber: true,
});

export function verdictPart({ verdict, findings, tests }: Review, name: string | null, choice = MODEL_UNITS): Markup {
  const text = verdict ? describeVerdict(verdict) : 'This result has not been reviewed.';
  const items = findings.map(
    ({ message, commands }) =>
      markup`<li>${textInShownUnits(message, choice)}${commands.length > 0 && markup` <code>${commands.join('; ')}</code>`}</li>`,
  );
  const testsTable = table(tests, [
    { heading: 'Test', cell: (test) => test.name },
    { heading: 'Result', cell: describeTest },
    { heading: 'Evidence', cell: ({ message }) => textInShownUnits(message, choice) },
  ]);
  return markup`<p class="verdict ${verdict}">${name && `The ${name} fit. `}${text}</p>${tests.length > 0 && testsTable}${items.length > 0 && markup`<ol>${items}</ol>`}`;
}

export function warningsPart(warnings: readonly string[], choice: UnitChoice): Markup {
  const items = warnings.map((text) => markup`<li class="warning">${textInShownUnits(text, choice)}</li>`);
  return items.length > 0 ? markup`<ul>${items}</ul>` : note('None.');
}

export function outcomePart({ workspace, assessment, match }: Evaluation): Markup {
  const fit = assessment && lastEstimationOf(workspace)?.outcome;
  const text =
    fit?.message ?? (assessment ? 'The values are those of an earlier fit.' : 'These values have not been fitted.');
  const isSound = fit?.converged ?? assessment !== null;
  return markup`<p class="${isSound ? '' : 'warning'}">${textInShownUnits(text, workspace.status.options)} By ${traitsOf(workspace.status).title}, the merit is ${match.merit?.toFixed(1) ?? 'unknown'}. The cost is ${formatNumber(match.cost, 7)}.</p>`;
}

export function responsesPart({ problem, match, workspace }: Evaluation): Markup {
  const units = problem.responses.map(({ unit }) => shownUnit(unit, workspace.status.options));
  return table(match.figures, [
    { heading: 'Response', cell: ({ name }) => name },
    figure('Weight', (_, i) => problem.responses[i].weight, 5),
    figure('Residual rms', ({ rms }, i) => inUnit(rms, units[i]), 4),
    { heading: 'Unit', cell: (_, i) => units[i].unit },
    figure(problem.traits.filters ? 'R squared, one step' : 'R squared', ({ rSquared }) => rSquared, 4),
    ...(problem.traits.filters
      ? [figure<ResponseFigures>('Unfiltered', (each) => each.unfilteredRSquared ?? null, 4)]
      : []),
    figure('Theil', ({ theil }) => theil, 3),
    figure('% of cost', ({ share }) => (share === null ? null : 100 * share), 3),
  ]);
}

export function estimatesPart(evaluation: Evaluation): Content {
  const { unknowns, start, setup } = evaluation.problem;
  const found = exportedEstimates(evaluation);
  const declared = unknowns.map(
    ({ parameter }) => setup.model.outline.parameters[indexOfName(setup.model.outline.parameters, parameter.name)],
  );
  const corrected = (i: number) => found?.correctedBounds[i] ?? null;
  const units = declared.map(({ unit }) => shownUnit(unit, setup.status.options));
  const shown = (value: number | null | undefined, i: number) => inUnit(value ?? NaN, units[i]);
  const { standings } = reviewOf(evaluation);
  const standingColumns: Column<unknown>[] = [
    figure('95% from', (_, i) => shown(standings[i].interval?.[0], i), 4),
    figure('to', (_, i) => shown(standings[i].interval?.[1], i), 4),
    { heading: 'Grade', cell: (_, i) => standings[i].grade },
    { heading: 'Depends on', cell: (_, i) => (standings[i].grade === 'firm' ? '' : standings[i].dependsOn.join(', ')) },
  ];
  const { kept } = evaluation.workspace;
  const isOfAnotherFit = (name: string, value: number) =>
    kept.fits.some((fit) =>
      fit.status.parameters.some((each) => each.active && each.name === name && each.value === value),
    );
  const fixed = setup.status.parameters
    .filter(({ name, active, value }) => !active && value !== 0 && !isOfAnotherFit(name, value))
    .map(({ name, value }) => {
      const shownAs = shownUnitOf(setup.model.outline.parameters, name, setup.status.options);
      return `${name} ${formatNumber(inUnit(value, shownAs))} ${shownAs.unit}`.trim();
    });
  return [
    table(unknowns, [
      { heading: 'Parameter', cell: ({ name }) => name },
      figure('Value', (_, i) => shown(start[i], i), 6),
      ...(standings.length > 0 ? standingColumns : []),
      figure('Corrected bound', (_, i) => shown(corrected(i), i) || null, 3),
      figure('%', (_, i) => (start[i] ? (100 * (corrected(i) ?? NaN)) / Math.abs(start[i]) : null), 2),
      figure('Plain bound', (_, i) => shown(found?.bounds[i], i) || null, 3),
      figure('Predicted', ({ parameter }, i) => shown(parameter.predicted, i) || null, 4),
      { heading: 'Unit', cell: (_, i) => units[i].unit },
      { heading: 'Description', cell: (_, i) => declared[i].description },
    ]),
    note(
      'Each bound is one standard deviation. The plain Cramer-Rao bound assumes white residuals; the corrected one allows for their colour.',
    ),
    standings.length > 0 &&
      note(
        `The interval is the one to quote. ${Object.entries(GRADE_MEANINGS)
          .map(([grade, meaning]) => `An estimate is ${grade} if ${meaning}.`)
          .join(' ')}`,
      ),
    fixed.length > 0 && note(`Fixed, and not zero: ${fixed.join(', ')}.`),
  ];
}

export function noisesPart({ workspace }: Evaluation): Markup {
  return table(noisesOf(workspace, workspace.status.options), [
    { heading: 'Noise', cell: ({ label }) => label },
    figure('Value', ({ noise }) => noise, 4),
    figure('Bound', ({ noiseBound }) => noiseBound, 3),
    { heading: 'Unit', cell: ({ unit }) => unit },
  ]);
}

export function correlationsPart({ assessment, problem }: Evaluation): Markup {
  if (!assessment) return note('None, since these values have not been fitted.');
  const shown = correlatedUnknowns(problem);
  const names = shown.map((i) => problem.unknowns[i].name);
  const cell = (value: number): Markup => {
    if (Number.isNaN(value)) return markup`<td>-</td>`;
    const shade = `rgb(${value < 0 ? '230 130 20' : '30 120 200'} / ${(0.6 * value ** 2).toFixed(2)})`;
    return markup`<td class="${Math.abs(value) > HIGH_CORRELATION && 'high'}" style="background:${shade}">${value.toFixed(2)}</td>`;
  };
  const rows = names.map(
    (name, i) =>
      markup`<tr><th>${name}</th>${names.slice(0, i).map((_, j) => cell(assessment.uncertainty.correlations[shown[i] * problem.unknowns.length + shown[j]]))}</tr>\n`,
  );
  return markup`<div class="matrix"><table><thead><tr><td></td>${names.slice(0, -1).map((name) => markup`<th>${name}</th>`)}</tr></thead><tbody>${rows.slice(1)}</tbody></table></div>`;
}

export function modesPart({ problem }: Evaluation, progress: Progress): Content {
  let found: ReturnType<typeof analyseModes>;
  try {
    found = analyseModes(problem, 1, progress);
  } catch (error) {
    if (isBadInput(error)) return note(error.message);
    throw error;
  }
  return [
    table(found.modes, [
      { heading: 'Mode', cell: ({ name }) => name },
      {
        heading: 'Eigenvalue (1/s)',
        cell: ({ real, imaginary }) =>
          formatNumber(real, 4) + (imaginary > 0 ? ` ± ${formatNumber(imaginary, 4)}i` : ''),
        isNumber: true,
      },
      figure('Frequency (rad/s)', (mode) => mode.naturalFrequency, 4),
      figure('Damping', (mode) => mode.damping, 3),
      figure('Period (s)', (mode) => mode.period, 4),
      figure('Time to half (s)', (mode) => mode.timeToHalf, 3),
      figure('Time to double (s)', (mode) => mode.timeToDouble, 3),
    ]),
    note('Of the equations linearised at the mean condition of window 1.'),
    found.caveats.map(note),
  ];
}

export function dataPart({ workspace, problem }: Evaluation): Content {
  const windows = workspace.status.windows.map(
    ({ maneuver, start, end }) => `maneuver ${maneuver}, ${formatNumber(start)} to ${formatNumber(end)} s`,
  );
  return [
    table(workspace.sources, [
      { heading: 'File', cell: ({ recording }) => recording.file },
      { heading: 'Samples', cell: ({ recording }) => recording.time.length, isNumber: true },
      {
        heading: 'SHA-256',
        cell: ({ hash }) => markup`<code>${hash() ?? 'unknown: the file has changed since it was read'}</code>`,
      },
    ]),
    note(`${counted(problem.sampleCount, 'sample')} in ${counted(windows.length, 'window')}: ${windows.join('; ')}.`),
  ];
}

export function predictionsPart(predictions: readonly WindowPrediction[]): Content {
  const names = predictedResponses(predictions);
  return [
    table(predictions, [
      { heading: 'Window', cell: ({ window }) => window },
      ...names.map((name) => figure<WindowPrediction>(name, ({ rSquared }) => rSquared[name] ?? null, 3)),
    ]),
    note('R squared of each window, predicted by a fit to the others.'),
  ];
}
