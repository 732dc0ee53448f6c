/** The tables and paragraphs of a report. */
import { analyseModes } from '../analysis/modes.ts';
import { isBadInput } from '../base/errors.ts';
import type { Finding } from '../base/finding.ts';
import { formatNumber } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import { supportedDigits } from '../base/supported-digits.ts';
import { counted } from '../base/wording.ts';
import type { ResponseFigures } from '../estimators/results.ts';
import { correlatedUnknowns } from '../estimators/problem/roles.ts';
import { traitsOf } from '../estimators/table.ts';
import { describeTest, describeVerdict, predictedResponses, type WindowPrediction } from '../protocol/results.ts';
import { reviewOf } from '../review/quick-review.ts';
import { textInShownUnits } from '../status/quantities.ts';
import { inUnit, shownUnit, type UnitChoice } from '../status/shown-units.ts';
import { HIGH_CORRELATION } from '../uncertainty/bounds.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { noisesOf } from '../workspace/noises.ts';
import { isAsBuilt, lastEstimationOf, resultViewsOf, type Workspace } from '../workspace/workspace.ts';
import { adviceOf } from './advice.ts';
import { type Column, type Content, Markup, markup, table } from './html.ts';

export const note = (text: string) => markup`<p class="note">${text}</p>\n`;
/** In the colour of what is good or not. Null is neither. */
export const toned = (text: string, isGood: boolean | null) =>
  markup`<span class="${isGood === null ? 'note' : isGood ? 'good' : 'warning'}">${text}</span>`;
export const figure = <Item>(
  heading: string,
  valueOf: (item: Item, i: number) => number | null,
  digits: number,
): Column<Item> => ({
  heading,
  cell: (item, i) => formatNumber(valueOf(item, i), digits),
  isNumber: true,
});

export function verdictPart(evaluation: Evaluation, name: string | null): Content {
  const { workspace, assessment } = evaluation;
  const review = reviewOf(evaluation);
  const { verdict, tests, findings } = review;
  const shown = (text: string) => textInShownUnits(text, workspace.status.options);
  const ending = assessment && lastEstimationOf(workspace)?.outcome;
  const isFitted = assessment !== null || isAsBuilt(workspace);
  const flaw = isFitted ? ending?.converged === false && ending.message : 'These values have not been fitted.';
  const reason = tests.find(({ passed }) => passed === false) ?? findings.find(({ matters }) => matters);
  const advice = adviceOf(evaluation, review);
  const text = verdict
    ? describeVerdict(verdict)
    : isAsBuilt(workspace)
      ? describeBuilt(workspace)
      : 'This result has not been reviewed.';
  return markup`<div class="verdict ${verdict}"><p>${name && `The ${name} fit. `}${text}</p>${flaw && markup`<p class="warning">${shown(flaw)}</p>`}${reason && note(shown(reason.message))}${advice && note(advice)}</div>\n`;
}

/** A model of the whole airplane is judged by its matches. */
function describeBuilt(workspace: Workspace): string {
  const { matches = [] } = resultViewsOf(workspace);
  const passed = matches.filter((match) => match.passed).length;
  const proof =
    matches.length > 0
      ? `It matches ${passed} of ${counted(matches.length, 'record')} within the tolerances.`
      : 'No proof of match is part of this report.';
  // How envelope ended is not stored, so a case that was opened again no longer knows it.
  return `${workspace.lastFit?.outcome.message ?? 'These are the values that envelope found.'} ${proof}`;
}

export function testsPart(evaluation: Evaluation): Content {
  const { tests, findings } = reviewOf(evaluation);
  const shown = (text: string) => textInShownUnits(text, evaluation.workspace.status.options);
  if (tests.length === 0 && isAsBuilt(evaluation.workspace)) return false;
  const item = ({ message, commands, matters }: Finding) =>
    markup`<li class="${!matters && 'note'}">${shown(message)}${commands.length > 0 && markup` <code>${commands.join('; ')}</code>`}</li>`;
  return [
    tests.length === 0
      ? note('None has been run: review runs them.')
      : table(tests, [
          { heading: 'Test', cell: ({ name }) => name },
          { heading: 'Result', cell: (test) => toned(describeTest(test), test.passed) },
          { heading: 'Evidence', cell: ({ message }) => shown(message) },
        ]),
    findings.length > 0 && markup`<h3>Findings and notes</h3><ol>${findings.map(item)}</ol>`,
  ];
}

export function warningsPart(warnings: readonly string[], choice: UnitChoice): Markup {
  const items = warnings.map((text) => markup`<li class="warning">${textInShownUnits(text, choice)}</li>`);
  return markup`<ul>${items}</ul>`;
}

export function outcomePart({ workspace, assessment, match }: Evaluation): Markup {
  const ending = assessment && lastEstimationOf(workspace)?.outcome;
  const text = ending?.converged ? `${textInShownUnits(ending.message, workspace.status.options)} ` : '';
  return note(
    `${text}By ${traitsOf(workspace.status).title}, the merit is ${match.merit?.toFixed(1) ?? 'unknown'}. The cost is ${formatNumber(match.cost, 7)}.`,
  );
}

export function responsesPart({ problem, match, workspace }: Evaluation): Content {
  const units = problem.responses.map(({ unit }) => shownUnit(unit, workspace.status.options));
  const rSquared = (heading: string, key: 'rSquared' | 'unfilteredRSquared'): Column<ResponseFigures> => ({
    heading,
    cell: ({ [key]: value }) => (value && value > -100 ? value.toFixed(4) : formatNumber(value ?? null, 2)),
    isNumber: true,
  });
  const { filters } = problem.traits;
  return [
    filters &&
      note(
        'The charts show the model alone, from the inputs only. Gusts part it from the data, as does instability. The filtered figures are of one step ahead, and flatter any model.',
      ),
    table(match.figures, [
      { heading: 'Response', cell: ({ name }) => name },
      rSquared('R squared', filters ? 'unfilteredRSquared' : 'rSquared'),
      ...(filters ? [rSquared('R squared, filtered', 'rSquared')] : []),
      figure(filters ? 'Residual rms, filtered' : 'Residual rms', ({ rms }, i) => inUnit(rms, units[i]), 3),
      { heading: 'Unit', cell: (_, i) => units[i].unit },
      ...(filters
        ? []
        : [
            figure<ResponseFigures>('Theil', ({ theil }) => theil, 3),
            figure<ResponseFigures>('Weight', (_, i) => problem.responses[i].weight, 5),
            figure<ResponseFigures>('% of cost', ({ share }) => (share === null ? null : 100 * share), 3),
          ]),
    ]),
  ];
}

export function noisesPart({ workspace }: Evaluation): Markup {
  return table(noisesOf(workspace, workspace.status.options), [
    { heading: 'Noise', cell: ({ label }) => label },
    { heading: 'Value', cell: ({ noise, noiseBound }) => supportedDigits(noise ?? NaN, noiseBound), isNumber: true },
    figure('Bound', ({ noiseBound }) => noiseBound, 2),
    { heading: 'Unit', cell: ({ unit }) => unit },
  ]);
}

export function correlationsPart({ assessment, problem, workspace }: Evaluation): Markup {
  if (!assessment)
    return note(
      `None, since ${isAsBuilt(workspace) ? 'envelope leaves no covariance' : 'these values have not been fitted'}.`,
    );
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
          formatNumber(real, 3) + (imaginary > 0 ? ` ± ${formatNumber(imaginary, 3)}i` : ''),
        isNumber: true,
      },
      figure('Frequency (rad/s)', (mode) => mode.naturalFrequency, 3),
      figure('Damping', (mode) => mode.damping, 3),
      figure('Period (s)', (mode) => mode.period, 3),
      figure('Time to half (s)', (mode) => mode.timeToHalf, 3),
      figure('Time to double (s)', (mode) => mode.timeToDouble, 3),
    ]),
    note('Of the equations linearised at the mean condition of window 1.'),
    found.caveats.map(note),
  ];
}

export function dataPart({ workspace, problem }: Evaluation): Content {
  return [
    table(workspace.sources, [
      { heading: 'File', cell: ({ recording }) => recording.file },
      { heading: 'Samples', cell: ({ recording }) => recording.time.length, isNumber: true },
      {
        heading: 'SHA-256',
        cell: ({ hash }) => markup`<code>${hash() ?? 'unknown: the file has changed since it was read'}</code>`,
      },
    ]),
    note(`${counted(problem.sampleCount, 'sample')} in ${counted(problem.windows.length, 'window')}.`),
  ];
}

export function predictionsPart(predictions: readonly WindowPrediction[]): Content {
  const names = predictedResponses(predictions);
  return [
    table(predictions, [
      { heading: 'Window', cell: ({ window }) => window },
      ...names.map((name) => figure<WindowPrediction>(name, ({ rSquared }) => rSquared[name] ?? null, 3)),
    ]),
    note('R squared of each window, computed from a fit to the others.'),
  ];
}
