/** A chart of one quantity against another, for screen and paper. */
import { clamp } from '../base/numbers.ts';
import type { MatchPart, Plot, Trace2d } from '../protocol/airplane.ts';
import { shownUnit, type UnitChoice } from '../status/shown-units.ts';
import { PAPER_PALETTE } from './figure.ts';
import { escapeMarkup } from './markup.ts';
import { heightShare, type Interval, paddedRange, roundTicks, tickLabels } from './scale.ts';

type Scale = (value: number) => number;

interface PlotAxis {
  readonly label: string;
  readonly range: Interval;
  /** From the model's unit to the one that is shown. */
  readonly factor: number;
}

/** A band may stretch the scale by this share of what the rest needs. */
const MOST_STRETCH = 0.5;

export function axesOf(plot: Plot, choice: UnitChoice): Record<'x' | 'y', PlotAxis> {
  const { points, measured, model, band } = plot;
  const axisOf = (axis: 'x' | 'y'): PlotAxis => {
    const { unit, factor } = shownUnit(plot[axis].unit, choice);
    const lists = [points, measured, model].map((trace) => Array.from(trace?.[axis] ?? []));
    const widest = paddedRange(lists, measured ? 4 * MOST_STRETCH : MOST_STRETCH);
    const edges =
      axis === 'y' && band
        ? edgesOf(band)
            .flat()
            .map((value) => clamp(value, widest.min, widest.max))
        : [];
    const { min, max } = paddedRange([...lists, edges], axis === 'x' ? 0.02 : 0.06);
    return {
      label: unit ? `${plot[axis].name}, ${unit}` : plot[axis].name,
      range: { min: factor * min, max: factor * max },
      factor,
    };
  };
  return { x: axisOf('x'), y: axisOf('y') };
}

const edgesOf = (band: NonNullable<Plot['band']>): number[][] =>
  [1, -1].map((side) => Array.from(band.y, (value, i) => value + side * band.margin[i]));

/** SVG paths. The scales take values in the units that are shown. */
export function shapesOf(
  { points, measured, model, band, covered }: Plot,
  { x, y }: ReturnType<typeof axesOf>,
  xOf: Scale,
  yOf: Scale,
) {
  const held = (value: number, { range: { min, max }, factor }: PlotAxis) => clamp(factor * value, min, max);
  const placesOf = (trace: Trace2d | undefined) =>
    Array.from(trace?.x ?? [], (across, i) => {
      const up = trace?.y[i] ?? NaN;
      return Number.isFinite(across + up) ? `${xOf(held(across, x)).toFixed(1)} ${yOf(held(up, y)).toFixed(1)}` : null;
    });
  const line = (trace: Trace2d | undefined) =>
    placesOf(trace)
      .map((place, i, all) => (place === null ? '' : (all[i - 1] ? 'L' : 'M') + place))
      .join('');
  const [above = [], below = []] = band
    ? edgesOf(band).map((edge) => placesOf({ x: band.x, y: edge }).filter(Boolean))
    : [];
  const shade = (from: number, to: number) =>
    `M${xOf(from)} ${yOf(y.range.min)}V${yOf(y.range.max)}H${xOf(to)}V${yOf(y.range.min)}z`;
  return {
    points: placesOf(points)
      .map((place) => (place === null ? '' : `M${place}h0`))
      .join(''),
    pointSize: points?.x.length === 1 ? 8 : 2.5,
    measured: line(measured),
    model: line(model),
    band: above.length > 0 ? `M${[...above, ...below.reverse()].join('L')}z` : '',
    uncovered: covered ? shade(x.range.min, held(covered[0], x)) + shade(held(covered[1], x), x.range.max) : '',
  };
}

/** Each response against time, with its tolerance about the measurement. */
export const matchPlots = ({ time, traces }: MatchPart): Plot[] =>
  traces.map(({ name, unit, measured, computed, tolerance }) => ({
    x: { name: 'time', unit: 's' },
    y: { name, unit },
    measured: { x: time, y: measured },
    model: { x: time, y: computed },
    ...(tolerance !== null && { band: { x: time, y: measured, margin: time.map(() => tolerance) } }),
  }));

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [330, 240, 62, 320, 8, 204];

export function plotSvg(plot: Plot, choice: UnitChoice): string {
  const axes = axesOf(plot, choice);
  const xOf = (value: number) => RIGHT - (RIGHT - LEFT) * heightShare(value, axes.x.range);
  const yOf = (value: number) => TOP + (BOTTOM - TOP) * heightShare(value, axes.y.range);
  const [shapes, across, up] = [
    shapesOf(plot, axes, xOf, yOf),
    roundTicks(axes.x.range, 6),
    roundTicks(axes.y.range, 6),
  ];
  const grid = [
    ...across.map((tick) => `M${xOf(tick).toFixed(1)} ${TOP}V${BOTTOM}`),
    ...up.map((tick) => `M${LEFT} ${yOf(tick).toFixed(1)}H${RIGHT}`),
  ];
  const [xLabel, yLabel] = [axes.x.label, axes.y.label].map(escapeMarkup);
  const { measured, computed } = PAPER_PALETTE;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="system-ui, sans-serif" font-size="11" fill="#57606c">
<title>${yLabel} against ${xLabel}</title><path opacity="0.12" d="${shapes.uncovered}"/>
<path stroke="#e6e9ed" d="${grid.join('')}"/><path fill="none" stroke="#aab2bd" d="M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}"/>
<path fill="${plot.measured ? measured : computed}" opacity="0.2" d="${shapes.band}"/>
<path stroke="${measured}" stroke-width="${shapes.pointSize}" stroke-linecap="round" opacity="0.6" d="${shapes.points}"/>
<path fill="none" stroke="${measured}" d="${shapes.measured}"/><path fill="none" stroke="${computed}" stroke-width="1.6" d="${shapes.model}"/>
${tickLabels(across)
  .map((label, i) => `<text x="${xOf(across[i]).toFixed(1)}" y="${BOTTOM + 14}" text-anchor="middle">${label}</text>`)
  .join('')}
${tickLabels(up)
  .map((label, i) => `<text x="${LEFT - 5}" y="${(yOf(up[i]) + 4).toFixed(1)}" text-anchor="end">${label}</text>`)
  .join('')}
<text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 6}" text-anchor="middle">${xLabel}</text>
<text transform="translate(11 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${yLabel}</text></svg>
`;
}
