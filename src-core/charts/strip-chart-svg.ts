import { decimate, type DrawingPlan, planDrawing } from './decimate.ts';
import { type Figure, inDrawingOrder, PAPER_PALETTE, seriesColors, type Strip } from './figure.ts';
import { escapeMarkup } from './markup.ts';
import { heightShare, type Interval, roundTicks, tickLabels } from './scale.ts';
import { layOutTime, outsideWindows, timeTicks } from './time-axis.ts';
import { valueRange, withMarksInside } from './value-range.ts';

const WIDTH = 960;
const LEFT = 68;
const PLOT_WIDTH = WIDTH - LEFT - 20;
const PLOT_HEIGHT = 112;
const HEADING_HEIGHT = 24;
const FOOT_HEIGHT = 44;
const CHARACTER_WIDTH = 6.4;
const [INK, MUTED, GRID, FRAME, SHADE] = ['#1b2027', '#57606c', '#e6e9ed', '#aab2bd', '#f0f2f5'];

/** What all strips share. Lengths are pixels from the left edge of the plots. */
interface Layout {
  readonly plan: DrawingPlan;
  readonly xs: Float64Array;
  readonly backdrop: string;
}

/** A self-contained, printable stack of charts. `range` is the part of the time axis to show; by default, all. */
export function stripChartSvg(figure: Figure, range?: Interval): string {
  const axis = layOutTime(figure.time, figure.maneuvers);
  const visible = range ?? axis;
  const xOf = (position: number) => ((position - visible.min) / (visible.max - visible.min)) * PLOT_WIDTH;
  const plan = planDrawing(axis, visible, PLOT_WIDTH);
  const ticks = timeTicks(axis, visible, 14);
  const shaded = figure.windows.length > 0 ? outsideWindows(axis, figure.windows) : [];
  const backdrop =
    `<path fill="${SHADE}" d="${shaded.map(({ min, max }) => box(xOf(min), xOf(max))).join('')}"/>` +
    `<path stroke="${GRID}" d="${ticks.map(({ position }) => `M${round(xOf(position))} 0v${PLOT_HEIGHT}`).join('')}"/>`;
  const layout = { plan, xs: plan.positions.map(xOf), backdrop };

  const top = figure.title ? 36 : 8;
  const topOf = (index: number) => top + index * (HEADING_HEIGHT + PLOT_HEIGHT);
  const bottom = topOf(figure.strips.length);
  const height = bottom + FOOT_HEIGHT;
  const isSingle = axis.spans.length < 2;
  const maneuverLabels = axis.spans.flatMap(({ min, max }, index) => {
    const [left, right] = [Math.max(xOf(min), 0), Math.min(xOf(max), PLOT_WIDTH)];
    const room = right - left;
    const [numbered, { name }] = [`${figure.spanName ?? 'maneuver'} ${index + 1}`, axis.spans[index]];
    const wordings = isSingle ? ['time, s'] : [`${numbered}${name && ` (${name})`}: time, s`, name || numbered];
    const label = wordings.find((each) => CHARACTER_WIDTH * each.length < room) ?? String(index + 1);
    return room > 20 ? [text((left + right) / 2, bottom + 34, label, 'text-anchor="middle"')] : [];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}"` +
      ` role="img" font-family="system-ui, 'Segoe UI', Helvetica, Arial, sans-serif" font-size="11" fill="${MUTED}">`,
    `<title>${escapeMarkup(figure.title || 'Time histories')}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    `<g transform="translate(${LEFT})">`,
    text(0, 24, figure.title, `font-size="15" font-weight="600" fill="${INK}"`),
    ...figure.strips.map((strip, index) => stripSvg(strip, topOf(index) + HEADING_HEIGHT, layout)),
    ...ticks.map(({ position, label }) => text(xOf(position), bottom + 16, label, 'text-anchor="middle"')),
    ...maneuverLabels,
    '</g></svg>\n',
  ].join('\n');
}

function stripSvg(strip: Strip, top: number, { plan, xs, backdrop }: Layout): string {
  const points = strip.series.map(({ values }) => decimate(values, plan));
  const range = valueRange(strip.series, points);
  const yOf = (value: number) => heightShare(value, range) * PLOT_HEIGHT;
  const ticks = roundTicks(range, 5);
  const colors = seriesColors(strip.series, PAPER_PALETTE);
  // Dashes keep the computed trace apart from the measured one on a black-and-white printer.
  const pens = strip.series.map(
    ({ role }, index) =>
      `fill="none" stroke="${colors[index]}" ` +
      (role === 'computed' ? 'stroke-width="1.5" stroke-dasharray="6 3"' : 'stroke-width="1.1"'),
  );
  const traces = withMarksInside(strip.series, points, range).map((values, index) => {
    const draw = strip.series[index].role === 'wild' ? rings : line;
    return `<path ${pens[index]} stroke-linecap="round" d="${draw(xs, values.map(yOf))}"/>`;
  });
  return [
    `<g transform="translate(0 ${top})">`,
    `<text y="-6" font-size="12"><tspan font-weight="600" fill="${INK}">${escapeMarkup(strip.label)}</tspan>` +
      `<tspan dx="6">${escapeMarkup(strip.unit)}</tspan></text>`,
    legendSvg(strip, pens),
    ...tickLabels(ticks).map((label, index) => text(-6, yOf(ticks[index]) + 4, label, 'text-anchor="end"')),
    // A nested svg clips without an id, so that several figures can share a page.
    `<svg width="${PLOT_WIDTH}" height="${PLOT_HEIGHT}" stroke-linejoin="round">${backdrop}`,
    `<path stroke="${GRID}" d="${ticks.map((tick) => `M0 ${round(yOf(tick))}h${PLOT_WIDTH}`).join('')}"/>`,
    ...inDrawingOrder(traces, strip.series),
    `</svg><path fill="none" stroke="${FRAME}" d="${box(0, PLOT_WIDTH)}"/></g>`,
  ].join('\n');
}

function legendSvg({ label, series }: Strip, pens: readonly string[]): string {
  if (series.length === 1 && series[0].label === label) return '';
  const widths = series.map((item) => (item.label ? 36 + CHARACTER_WIDTH * item.label.length : 0));
  let left = PLOT_WIDTH - widths.reduce((sum, width) => sum + width, -10);
  return series
    .map((item, index) => {
      if (!item.label) return '';
      const sample = item.role === 'wild' ? rings([left + 12], [-10]) : `M${round(left)} -10h18`;
      const key = `<path ${pens[index]} d="${sample}"/>${text(left + 23, -6, item.label)}`;
      left += widths[index];
      return key;
    })
    .join('');
}

/** Each piece starts with a stroke of no length, which shows a lone sample as a dot. */
function line(xs: Float64Array, ys: Float64Array): string {
  let path = '';
  ys.forEach((y, index) => {
    if (!Number.isFinite(y)) return;
    const point = `${round(xs[index])} ${round(y)}`;
    path += Number.isFinite(ys[index - 1]) ? `L${point}` : `M${point}h0`;
  });
  return path;
}

function rings(xs: ArrayLike<number>, ys: ArrayLike<number>): string {
  return Array.from(ys, (y, index) =>
    Number.isFinite(y) ? `M${round(xs[index] - 3)} ${round(y)}a3 3 0 1 0 6 0a3 3 0 1 0 -6 0` : '',
  ).join('');
}

const round = (pixels: number): number => Math.round(10 * pixels) / 10;

const box = (left: number, right: number): string => `M${round(left)} 0H${round(right)}v${PLOT_HEIGHT}H${round(left)}z`;

const text = (x: number, y: number, content: string, attributes = ''): string =>
  `<text x="${round(x)}" y="${round(y)}" ${attributes}>${escapeMarkup(content)}</text>`;
