/** The report's sections on a model of the whole airplane: its coefficients, its trim and its matches. */
import { unlessBadInput } from '../base/errors.ts';
import { formatNumber } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import { matchPlots, plotSvg } from '../charts/plot.ts';
import { coefficientsOf, isLateralPlot } from '../flight/envelope/coefficient-plots.ts';
import {
  describeCoefficients,
  describeHandling,
  describeStart,
  describeValues,
  lacksIn,
  type MatchView,
  type Plot,
  type TrimView,
} from '../protocol/airplane.ts';
import { quantity, textInShownUnits } from '../status/quantities.ts';
import type { UnitChoice } from '../status/shown-units.ts';
import { modesAtTrim, trimCurves, trimsOf } from '../workspace/trims.ts';
import { resultViewsOf, type Workspace } from '../workspace/workspace.ts';
import { type Content, Markup, markup, table } from './html.ts';
import { note } from './report-parts.ts';

type Section = readonly [heading: string, body: Content];

const plots = (some: readonly Plot[], choice: UnitChoice) =>
  markup`<div class="plots">${some.map((plot) => new Markup(plotSvg(plot, choice)))}</div>\n`;
const notes = (texts: readonly string[], choice: UnitChoice) =>
  texts.map((text) => note(textInShownUnits(text, choice)));

export function airplaneSections(workspace: Workspace, progress: Progress): Section[] {
  const {
    data,
    model,
    kept,
    status: { options },
  } = workspace;
  const found = data && coefficientsOf({ ...workspace, data }, 'attack', kept.sensors, progress);
  const { matches, trim = found && unlessBadInput(() => trimsOf(workspace, [])().view, null) } =
    resultViewsOf(workspace);
  const sections: Section[] = [];
  if (found) {
    const lateral = coefficientsOf({ ...workspace, data }, 'slip', kept.sensors, progress);
    const drawn = found.coefficients.map((plot, i) =>
      isLateralPlot(plot) && lateral?.variable === 'slip' ? lateral.coefficients[i] : plot,
    );
    const covered = model.outline.physics.covered.map(({ name, from, to }) => `${name} ${from} to ${to}`);
    sections.push(
      [
        'Coefficients',
        [
          notes([...lacksIn(model.text), describeCoefficients(found)], options),
          plots([...drawn, found.polar ?? []].flat(), options),
        ],
      ],
      ['Region covered', [plots(found.region, options), note(`In the model's units: ${covered.join(', ')}.`)]],
    );
  }
  if (trim) sections.push(['Trim', trimPart(workspace, trim)]);
  if (matches) sections.push(['Proof of match', matches.map((match) => matchPart(match, options))]);
  return sections;
}

function trimPart(workspace: Workspace, trim: TrimView): Content {
  const { options } = workspace.status;
  const found = unlessBadInput(() => modesAtTrim(workspace, trim), null);
  const oscillations = (found?.modes ?? []).flatMap(({ name, period, damping }) =>
    name && period
      ? `The ${name} has a period of ${formatNumber(period, 3)} s and a damping ratio of ${formatNumber(damping, 3)}.`
      : [],
  );
  return [
    notes([`At ${describeValues(trim.given, 5)}: ${describeValues(trim.found, 4)}.`, ...trim.warnings], options),
    found && note([...oscillations, ...describeHandling(found.handling)].join(' ')),
    plots(trimCurves(workspace, trim), options),
  ];
}

function matchPart({ file, passed, parts, warnings }: MatchView, choice: UnitChoice): Content {
  const shown = (value: number, unit: string) => textInShownUnits(quantity(value, unit, 3), choice);
  return [
    markup`<p class="verdict ${passed ? 'sound' : 'poor'}">${file} ${passed ? 'passes' : 'fails'}.</p>\n`,
    parts.map((part) => [
      table(
        part.tests.flatMap(({ name, judgements }) => judgements.map((judgement) => ({ test: name, ...judgement }))),
        [
          { heading: 'Test', cell: ({ test }) => test },
          { heading: 'Of', cell: ({ name }) => name },
          { heading: 'Largest error', cell: ({ largest, unit }) => shown(largest, unit), isNumber: true },
          { heading: 'Tolerance', cell: ({ tolerance, unit }) => shown(tolerance, unit), isNumber: true },
          { heading: 'Result', cell: (row) => (row.passed ? 'within' : 'outside') },
        ],
      ),
      plots(matchPlots(part), choice),
      notes([describeStart(part)], choice),
    ]),
    notes(warnings, choice),
  ];
}
