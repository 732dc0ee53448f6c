/** The page that `report` writes. It holds no script and loads nothing, so that it can be mailed and archived. */
import { version } from '../../package.json';
import type { Progress } from '../base/progress.ts';
import { listed } from '../base/wording.ts';
import { bodeSvg } from '../charts/bode.ts';
import { stripChartSvg } from '../charts/strip-chart-svg.ts';
import { areWindowsSlivers } from '../charts/windows-only.ts';
import { isAdrift, stepsIn } from '../protocol/estimates.ts';
import { describeModel } from '../protocol/frequency.ts';
import { DEFAULT_PLOT } from '../protocol/views.ts';
import { otherWarnings, reviewOf } from '../review/quick-review.ts';
import { textInShownUnits } from '../status/quantities.ts';
import { describeDataFile } from '../status/status.ts';
import type { NamedFit } from '../workspace/all-fits.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { figureOf } from '../workspace/figures.ts';
import { accountOf } from '../workspace/kept-results.ts';
import { resultViewsOf } from '../workspace/workspace.ts';
import { airplaneSections } from './airplane-parts.ts';
import { ESTIMATES_LEGEND, estimatesPart, plainBoundsPart } from './estimates-part.ts';
import { type Content, Markup, markup } from './html.ts';
import { massCautionOf } from './mass-caution.ts';
import { recipeOf } from './recipe.ts';
import {
  correlationsPart,
  dataPart,
  modesPart,
  noisesPart,
  note,
  outcomePart,
  predictionsPart,
  responsesPart,
  testsPart,
  verdictPart,
  warningsPart,
} from './report-parts.ts';
import style from './report.css?raw';
import { sensorsPart } from './sensors-part.ts';
import { conditionPart, constantsPart, isOfAirplane, subjectOf } from './subject-parts.ts';

/** A chart cannot break across pages, so it holds no more strips than leave room for a table on a Letter page. */
const MOST_STRIPS = 7;
/** A model of more lines is folded away, and so is not printed. */
const MOST_MODEL_LINES = 80;

const section = (heading: string, body: Content) =>
  body !== false && markup`<section><h2>${heading}</h2>\n${body}</section>\n`;

/** What was tested, the answer, and its evidence; then, in an appendix, how it was reached. */
export function reportPage(
  present: Evaluation,
  all: readonly NamedFit[],
  caseName: string,
  progress: Progress,
  date: Date,
): string {
  const { workspace } = present;
  const { status, model, kept } = workspace;
  const isFlight = isOfAirplane(workspace);
  const subject = subjectOf(workspace, all);
  const title = status.title || `${subject}: ${(!isFlight && model.outline.title) || caseName}`;
  const fits = all.map(({ name, evaluation }) => ({ name: all.length > 1 ? (name ?? 'present') : null, evaluation }));
  const ofEach = (heading: string, partOf: (evaluation: Evaluation) => Content) =>
    fits.map(({ name, evaluation }) => section(name ? `${heading}: ${name}` : heading, partOf(evaluation)));
  const steps = stepsIn(accountOf(kept)).map((line) => markup`<li>${textInShownUnits(line, status.options)}</li>`);
  const presentName = fits.find(({ evaluation }) => evaluation === present)?.name;
  const commands = recipeOf(workspace, present.assessment !== null).join('\n');
  const recipeNote = `Put them in a file beside the data and the model, and run it with do FILE.${presentName ? ` They repeat the ${presentName} fit.` : ''}`;
  const isModelShort = model.text.split('\n').length <= MOST_MODEL_LINES;
  const massCaution = massCautionOf(workspace);
  const body = [
    markup`<h1>${title}</h1>\n`,
    note(
      `${status.title ? `${subject}, from` : 'From'} ${listed(status.dataFiles.map(describeDataFile), 'and', 6)}. pEst Workstation ${version}, ${date.toISOString().slice(0, 16).replace('T', ' ')} UTC.`,
    ),
    fits.map(({ name, evaluation }) => verdictPart(evaluation, name)),
    massCaution !== null && warningsPart([massCaution], status.options),
    section(isFlight ? 'Airplane' : 'Constants', constantsPart(workspace)),
    section(isFlight ? 'Flight condition' : 'Windows', conditionPart(fits)),
    ofEach(isFlight ? 'Derivatives' : 'Estimates', (evaluation) => estimatesPart(evaluation, 'main')),
    fits.some(({ evaluation }) => evaluation.assessment) && note(ESTIMATES_LEGEND),
    ofEach('Sensor terms', (evaluation) => estimatesPart(evaluation, 'sensor')),
    airplaneSections(workspace, progress).map(([heading, content]) => section(heading, content)),
    ofEach('Tests', testsPart),
    ofEach('Warnings', warningsOf),
    ofEach('Modes', (evaluation) => modesPart(evaluation, progress)),
    ofEach('Match', matchOf),
    ofEach('Frequency responses', bodesOf),
    ofEach('Validation', validationOf),
    markup`<p class="appendix">Appendix</p>\n`,
    section('What identify did', steps.length > 0 && markup`<ul>${steps}</ul>`),
    section('Sensor check', kept.sensors !== null && sensorsPart(kept.sensors)),
    ofEach('Offsets and initial conditions', (evaluation) => estimatesPart(evaluation, 'offset')),
    ofEach('Noise', (evaluation) => evaluation.problem.traits.filters && noisesPart(evaluation)),
    ofEach('Correlations', (evaluation) => [correlationsPart(evaluation), plainBoundsPart(evaluation)]),
    ofEach('Data', dataPart),
    section('Commands that reproduce this result', [
      note(recipeNote),
      markup`<pre class="commands" id="commands">${commands}</pre>`,
    ]),
    section(
      `Model: ${status.modelFile ?? 'the standard aircraft'}`,
      markup`<details${isModelShort && ' open'}><summary>Its equations</summary><pre>${model.text}</pre></details>`,
    ),
  ];
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${new Markup(style)}</style></head>
<body><main>${body}</main></body></html>
`.text;
}

function warningsOf(evaluation: Evaluation): Content {
  const { workspace, match, validity } = evaluation;
  const warnings = [
    ...validity.blockers.map(({ message }) => message),
    ...(match.failure ? [match.failure.message] : []),
    ...otherWarnings(evaluation, reviewOf(evaluation)),
  ];
  return warnings.length > 0 && warningsPart(warnings, workspace.status.options);
}

function matchOf(evaluation: Evaluation): Content {
  const { problem } = evaluation;
  const windows = areWindowsSlivers(problem.windows, problem.setup.data.time.length);
  const chartsOf = (unfiltered: boolean) => {
    const { strips, ...figure } = figureOf(evaluation, { ...DEFAULT_PLOT, windows, unfiltered });
    const count = Math.ceil(strips.length / MOST_STRIPS);
    const size = Math.ceil(strips.length / count);
    return Array.from(
      { length: count },
      (_, i) => new Markup(stripChartSvg({ ...figure, title: '', strips: strips.slice(i * size, (i + 1) * size) })),
    );
  };
  return [
    chartsOf(true),
    responsesPart(evaluation),
    outcomePart(evaluation),
    isAdrift(evaluation.match.figures) && [
      markup`<h3>The filter's trace, since the model alone leaves the data</h3>`,
      chartsOf(false),
    ],
  ];
}

function bodesOf({ workspace, frequencyResponses }: Evaluation): Content {
  const bodes = frequencyResponses.length > 0 ? frequencyResponses : [resultViewsOf(workspace).bode ?? []].flat();
  return bodes.length > 0 && bodes.map((each) => [new Markup(bodeSvg(each)), describeModel(each).map(note)]);
}

function validationOf({ workspace }: Evaluation): Content {
  const { predictions } = resultViewsOf(workspace);
  return predictions !== undefined && predictionsPart(predictions);
}
