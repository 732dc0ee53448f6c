/** The page that `report` writes. It holds no script and loads nothing, so that it can be mailed and archived. */
import { version } from '../../package.json';
import type { Progress } from '../base/progress.ts';
import { bodeSvg } from '../charts/bode.ts';
import { stripChartSvg } from '../charts/strip-chart-svg.ts';
import { areWindowsSlivers } from '../charts/windows-only.ts';
import { describeModel } from '../protocol/frequency.ts';
import { DEFAULT_PLOT } from '../protocol/views.ts';
import { otherWarnings, reviewOf } from '../review/quick-review.ts';
import { textInShownUnits } from '../status/quantities.ts';
import { describeDataFile } from '../status/status.ts';
import type { NamedFit } from '../workspace/all-fits.ts';
import { Evaluation } from '../workspace/evaluation.ts';
import { figureOf } from '../workspace/figures.ts';
import { accountOf } from '../workspace/kept-results.ts';
import { resultViewsOf } from '../workspace/workspace.ts';
import { airplaneSections } from './airplane-parts.ts';
import { type Content, Markup, markup } from './html.ts';
import { recipeOf } from './recipe.ts';
import {
  correlationsPart,
  dataPart,
  estimatesPart,
  modesPart,
  noisesPart,
  note,
  outcomePart,
  predictionsPart,
  responsesPart,
  verdictPart,
  warningsPart,
} from './report-parts.ts';
import style from './report.css?raw';
import { sensorsPart } from './sensors-part.ts';

/** A heading and its content, or nothing. */
type Section = readonly [heading: string, body: Content] | false;

const section = (heading: string, body: Content) => markup`<section><h2>${heading}</h2>\n${body}</section>\n`;

/** Every verdict and estimate comes before any chart. */
export function reportPage(present: Evaluation, all: readonly NamedFit[], progress: Progress, date: Date): string {
  const { status, model } = present.workspace;
  const title = status.title || (status.dataFiles[0] && describeDataFile(status.dataFiles[0])) || 'pEst report';
  const fits = all.map(({ name, evaluation }) => ({ name: all.length > 1 ? (name ?? 'present') : null, evaluation }));
  const { sensors } = present.workspace.kept;
  const account = accountOf(present.workspace.kept);
  const presentName = fits.find(({ evaluation }) => evaluation === present)?.name;
  const ofEach = (sectionsOf: (evaluation: Evaluation) => Section[]) =>
    fits.map(({ name, evaluation }) =>
      sectionsOf(evaluation).map((each) => each && section(name ? `${each[0]}: ${name}` : each[0], each[1])),
    );
  const commands = recipeOf(present.workspace, present.assessment !== null).join('\n');
  const recipeNote = `Put them in a file beside the data and the model, and run it with do FILE.${presentName ? ` They repeat the ${presentName} fit.` : ''}`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${new Markup(style)}</style></head>
<body><main><h1>${title}</h1>
${note(`pEst Workstation ${version}, ${date.toISOString().slice(0, 16).replace('T', ' ')} UTC`)}
${fits.map(({ name, evaluation }) => [verdictPart(reviewOf(evaluation), name, status.options), outcomePart(evaluation)])}
${ofEach((evaluation) => [['Estimates', estimatesPart(evaluation)]])}
${account.length > 0 && section('What identify did', markup`<ul>${account.map((line) => markup`<li>${textInShownUnits(line, status.options)}</li>`)}</ul>`)}
${sensors && section('Sensor check', sensorsPart(sensors))}
${airplaneSections(present.workspace, progress).map(([heading, body]) => section(heading, body))}
${ofEach((evaluation) => detailsOf(evaluation, progress))}
${section('Commands that reproduce this result', [note(recipeNote), markup`<pre class="commands" id="commands">${commands}</pre>`])}
<div class="model">${section(`Model: ${status.modelFile ?? 'the standard aircraft'}`, markup`<details><summary>Its equations</summary><pre>${model.text}</pre></details>`)}</div>
</main></body></html>
`.text;
}

function detailsOf(evaluation: Evaluation, progress: Progress): Section[] {
  const { workspace, match, problem, validity, frequencyResponses } = evaluation;
  const { bode, predictions } = resultViewsOf(workspace);
  const windows = areWindowsSlivers(problem.windows, problem.setup.data.time.length);
  const charts = stripChartSvg({ ...figureOf(evaluation, { ...DEFAULT_PLOT, windows }), title: '' });
  const bodes = frequencyResponses.length > 0 ? frequencyResponses : [bode ?? []].flat();
  const warnings = [
    ...validity.blockers.map(({ message }) => message),
    ...(match.failure ? [match.failure.message] : []),
    ...otherWarnings(evaluation, reviewOf(evaluation)),
  ];
  return [
    ['Fit', [new Markup(charts), responsesPart(evaluation)]],
    bodes.length > 0 && [
      'Frequency responses',
      bodes.map((each) => [new Markup(bodeSvg(each)), describeModel(each).map(note)]),
    ],
    predictions !== undefined && ['Validation', predictionsPart(predictions)],
    problem.traits.filters && ['Noise', noisesPart(evaluation)],
    ['Warnings', warningsPart(warnings, workspace.status.options)],
    ['Correlations', correlationsPart(evaluation)],
    ['Modes', modesPart(evaluation, progress)],
    ['Data', dataPart(evaluation)],
  ];
}
