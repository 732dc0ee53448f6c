/** The three charts of a frequency response, for screen and paper. */
import type { FrequencyResponse } from '../protocol/frequency.ts';
import { PAPER_PALETTE } from './figure.ts';
import { escapeMarkup } from './markup.ts';
import { heightShare, type Interval, logTicks, paddedRange, roundTicks, tickLabels } from './scale.ts';

export interface BodeChart {
  readonly label: string;
  readonly range: Interval;
  readonly measured: readonly number[];
  /** Two bounds to each side. */
  readonly margins: readonly number[];
  readonly computed: readonly number[];
}

/** Where the coherence is lower, the measurement does not stretch the scale. */
const USABLE_COHERENCE = 0.5;

export function bodeCharts(found: FrequencyResponse): BodeChart[] {
  const { frequency, band, coherence, model } = found;
  const counts = (_: number, i: number) =>
    coherence[i] > USABLE_COHERENCE || (frequency[i] >= band[0] && frequency[i] <= band[1]);
  const chart = (label: string, key: 'gain' | 'phase'): BodeChart => ({
    label,
    measured: found[key],
    computed: model?.[key] ?? [],
    range: paddedRange([found[key].filter(counts), model?.[key].filter(counts) ?? []], 0.15),
    margins: found[`${key}Bound`].map((bound) => 2 * bound),
  });
  return [
    chart('gain, dB', 'gain'),
    chart('phase, deg', 'phase'),
    { label: 'coherence', range: { min: 0, max: 1.05 }, measured: coherence, margins: [], computed: [] },
  ];
}

/** SVG paths for the two curves, which break off where they leave the chart, and the points of the margin. */
export function bodeShapes(
  { range, measured, margins, computed }: BodeChart,
  xs: readonly number[],
  yOf: (value: number) => number,
) {
  const held = (value: number) => Math.min(Math.max(value, range.min), range.max);
  const points = (values: readonly number[]) =>
    values.map((value, i) => `${xs[i].toFixed(1)},${yOf(held(value)).toFixed(1)}`);
  const path = (values: readonly number[]) => {
    const isOutside = (i: number) => held(values[i]) !== values[i];
    return points(values)
      .map((point, i) => (i === 0 || (isOutside(i - 1) && isOutside(i)) ? 'M' : 'L') + point)
      .join('');
  };
  const [above, below] = [1, -1].map((side) => points(margins.map((margin, i) => measured[i] + side * margin)));
  return { measured: path(measured), computed: path(computed), margin: [...above, ...below.reverse()].join(' ') };
}

const [WIDTH, LEFT, HEIGHT, GAP, TOP] = [960, 68, 150, 16, 36];

export function bodeSvg(found: FrequencyResponse): string {
  const { frequency, response, input, model } = found;
  const [low, high] = [frequency[0], frequency[frequency.length - 1]];
  const xOf = (value: number) => LEFT + ((WIDTH - LEFT - 20) * Math.log(value / low)) / Math.log(high / low);
  const ticks = logTicks(low, high);
  const bottom = TOP + 3 * (HEIGHT + GAP);
  const charts = bodeCharts(found).map((chart, index) => {
    const top = TOP + index * (HEIGHT + GAP);
    const yOf = (value: number) => top + HEIGHT * heightShare(value, chart.range);
    const [shapes, levels] = [bodeShapes(chart, frequency.map(xOf), yOf), roundTicks(chart.range, 6)];
    const grid = [
      ...ticks.map((tick) => `M${xOf(tick).toFixed(1)} ${top}v${HEIGHT}`),
      ...levels.map((level) => `M${LEFT} ${yOf(level).toFixed(1)}H${xOf(high)}`),
    ];
    return [
      `<path stroke="#e6e9ed" d="${grid.join('')}"/><path fill="none" stroke="#aab2bd" d="M${LEFT} ${top}H${xOf(high)}v${HEIGHT}H${LEFT}z"/>`,
      ...tickLabels(levels).map(
        (label, i) => `<text x="${LEFT - 6}" y="${(yOf(levels[i]) + 4).toFixed(1)}" text-anchor="end">${label}</text>`,
      ),
      `<text transform="translate(16 ${top + HEIGHT / 2}) rotate(-90)" text-anchor="middle">${chart.label}</text>`,
      `<polygon fill="${PAPER_PALETTE.measured}" opacity="0.2" points="${shapes.margin}"/>`,
      `<path fill="none" stroke="${PAPER_PALETTE.measured}" d="${shapes.measured}"/>`,
      `<path fill="none" stroke="${PAPER_PALETTE.computed}" stroke-width="1.5" stroke-dasharray="6 3" d="${shapes.computed}"/>`,
    ].join('\n');
  });
  const title = escapeMarkup(`${response} / ${input}`);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 28}" viewBox="0 0 ${WIDTH} ${bottom + 28}" role="img" font-family="system-ui, sans-serif" font-size="11" fill="#57606c">
<title>${title}</title><rect width="100%" height="100%" fill="#fff"/>
<text x="${LEFT}" y="24"><tspan font-size="15" font-weight="600" fill="#1b2027">${title}</tspan><tspan dx="12">measured, with two bounds${model ? `; the model is dashed, with a weighted error of ${model.cost?.toFixed(1) ?? 'unknown size'}` : ''}</tspan></text>
${charts.join('\n')}
${ticks.map((tick) => `<text x="${xOf(tick).toFixed(1)}" y="${bottom}" text-anchor="middle">${tick}</text>`).join('')}
<text x="${WIDTH / 2}" y="${bottom + 18}" text-anchor="middle">frequency, rad/s</text></svg>
`;
}
