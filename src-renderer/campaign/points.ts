import { conversionFactor, parseUnit } from '../../src-core/data/units.ts';
import type { CampaignRow } from '../../src-core/protocol/campaign.ts';
import type { Grade } from '../../src-core/protocol/results.ts';
import { inUnit, shownUnit, type UnitChoice } from '../../src-core/status/shown-units.ts';

/** A row's figures for one parameter, in the units that are shown. */
export interface Point {
  readonly row: CampaignRow;
  readonly x: number | null;
  readonly value: number | null;
  readonly bound: number | null;
  readonly correctedBound: number | null;
  readonly predicted: number | null;
  readonly low: number | null;
  readonly high: number | null;
  readonly grade: Grade | null;
}

/** Cases may have different models, so all are brought to the unit of the first. One whose unit cannot be is left out. */
function converter(rows: readonly CampaignRow[], name: string, choice: UnitChoice) {
  const first = rows.map(({ units }) => units?.[name]).find((unit) => unit !== undefined) ?? '';
  const shown = shownUnit(first, choice);
  return {
    unit: shown.unit,
    convert(row: CampaignRow, value: number | null | undefined): number | null {
      const own = row.units?.[name] ?? first;
      const factor = own === first ? 1 : conversionFactor(parseUnit(own), parseUnit(first));
      return typeof value === 'number' && typeof factor === 'number' ? inUnit(value * factor, shown) : null;
    },
  };
}

/** With no condition, the cases stand in their order. */
export function pointsOf(
  rows: readonly CampaignRow[],
  parameter: string,
  condition: string | null,
  choice: UnitChoice,
) {
  const [x, y] = [converter(rows, condition ?? '', choice), converter(rows, parameter, choice)];
  const points = rows.map((row, index): Point => {
    const estimate = row.estimates.find(({ name }) => name === parameter);
    return {
      row,
      x: condition === null ? index + 1 : x.convert(row, row.conditions[condition]),
      value: y.convert(row, estimate?.value),
      bound: y.convert(row, estimate?.bound),
      correctedBound: y.convert(row, estimate?.correctedBound),
      predicted: y.convert(row, estimate?.predicted),
      low: y.convert(row, estimate?.intervalLow),
      high: y.convert(row, estimate?.intervalHigh),
      grade: estimate?.grade ?? null,
    };
  });
  return { points, xUnit: x.unit, yUnit: y.unit };
}
