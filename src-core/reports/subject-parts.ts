/** What a report is about: the airplane or other system, and the condition in which it was recorded. */
import { indexOfName, keyOf } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import { capitalized, listed } from '../base/wording.ts';
import { maneuverLabel } from '../charts/time-axis.ts';
import { FLIGHT_CONDITIONS, isAirplane, physicsOf } from '../flight/conventions.ts';
import { measuredSignalsOf } from '../model/model.ts';
import { inUnit, prettyUnit, shownUnit } from '../status/shown-units.ts';
import { meanOver } from '../status/windows.ts';
import type { NamedFit } from '../workspace/all-fits.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Column, type Content, markup, table } from './html.ts';
import { note } from './report-parts.ts';

const MOST_WINDOWS = 24;
const MOST_MANEUVERS = 8;

/** A model of the whole airplane has no axes, but says what region it covers. */
export const isOfAirplane = ({ model }: Pick<Workspace, 'model'>): boolean =>
  isAirplane(model.outline) || physicsOf(model).covered.length > 0;

export function subjectOf(workspace: Workspace, fits: readonly NamedFit[]): string {
  const { outline } = workspace.model;
  if (!isOfAirplane(workspace)) return 'Parameter estimates';
  if (!isAirplane(outline)) return 'Aerodynamic model';
  const axes = fits.flatMap(({ name }) => (name && indexOfName(outline.presets, name) >= 0 ? name : []));
  return capitalized(`${axes.length === fits.length ? listed(axes) : ''} stability and control derivatives`.trim());
}

/** False if no constant has a value. The means that `read` fills in are the flight condition's. */
export function constantsPart({ model: { outline }, status }: Workspace): Content {
  const given = outline.constants.flatMap(({ name, unit, description, meanOf }, i) => {
    const { value, byManeuver } = status.constants[i];
    if (meanOf !== null || (value === 0 && byManeuver.length === 0)) return [];
    const shown = shownUnit(unit, status.options);
    const written = (each: number) => formatNumber(inUnit(each, shown));
    const others = byManeuver.map((each) => `${written(each.value)} in maneuver ${each.maneuver}`);
    const label = description && description !== name ? `${description} (${name})` : name;
    return markup`<div><dt>${label}</dt><dd>${written(value)} ${prettyUnit(shown.unit)}${others.length > 0 && `; ${listed(others, 'and', MOST_MANEUVERS)}`}</dd></div>\n`;
  });
  return given.length > 0 && markup`<dl>${given}</dl>\n`;
}

/** A row for each window of each fit. */
export function conditionPart(fits: readonly NamedFit[]): Content {
  const rows = fits.flatMap(({ name, evaluation: { problem } }) =>
    problem.windows.slice(0, MOST_WINDOWS).map((samples, index) => ({ name, samples, index, ...problem.setup })),
  );
  if (rows.length === 0) return false;
  type Row = (typeof rows)[number];
  const { model, status } = rows[0];
  const declared = measuredSignalsOf(model.outline);
  const wanted = new Set([
    ...(isOfAirplane({ model }) ? ['v', ...FLIGHT_CONDITIONS] : []),
    ...physicsOf(model).conditions,
  ]);
  const means = [...wanted].flatMap((name): Column<Row> | [] => {
    if (indexOfName(declared, name) < 0 || !rows.some(({ data }) => data.signals.has(keyOf(name)))) return [];
    const shown = shownUnit(declared[indexOfName(declared, name)].unit, status.options);
    return {
      heading: shown.unit ? `${name} (${shown.unit})` : name,
      cell({ data, samples }) {
        const values = data.signals.get(keyOf(name))?.values;
        return formatNumber(values ? inUnit(meanOver(values, [samples]), shown) : null, 3);
      },
      isNumber: true,
    };
  });
  const windowOf = ({ status, index }: Row) => status.windows[index];
  const columns: (Column<Row> | false)[] = [
    fits.length > 1 && { heading: 'Fit', cell: ({ name }) => name },
    { heading: 'Window', cell: ({ index }) => index + 1 },
    rows.some(({ data }) => data.maneuvers.length > 1 || data.maneuvers[0].name) && {
      heading: 'Maneuver',
      cell: (row) => maneuverLabel(row.data.maneuvers, windowOf(row).maneuver - 1),
    },
    {
      heading: 'Time (s)',
      cell: (row) => `${formatNumber(windowOf(row).start)} to ${formatNumber(windowOf(row).end)}`,
      isNumber: true,
    },
    ...means,
  ];
  const isCut = fits.some(({ evaluation }) => evaluation.problem.windows.length > MOST_WINDOWS);
  return [
    table(
      rows,
      columns.filter((column) => column !== false),
    ),
    isCut && note(`These are the first ${MOST_WINDOWS} windows of a fit. The commands at the end give them all.`),
  ];
}
