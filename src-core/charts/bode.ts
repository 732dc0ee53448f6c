/** The three charts of a frequency response, for screen and paper. */
import { clamp } from '../base/numbers.ts';
import type { FrequencyResponse } from '../protocol/frequency.ts';
import { type SampleRange, splitAt } from '../signal/series.ts';
import { PAPER_PALETTE } from './figure.ts';
import { escapeMarkup } from './markup.ts';
import { heightShare, type Interval, logTicks, paddedRange, roundTicks, tickLabels } from './scale.ts';

interface BodeChart {
  readonly label: string;
  readonly range: Interval;
  readonly measured: readonly number[];
  /** Two bounds to each side. */
  readonly margins: readonly number[];
  /** At the frequencies of the model's curve. */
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
    computed: (model?.curve ?? model)?.[key] ?? [],
    range: paddedRange([found[key].filter(counts), model?.[key].filter(counts) ?? []], 0.15),
    margins: found[`${key}Bound`].map((bound) => 2 * bound),
  });
  const charts = [chart('gain, dB', 'gain'), chart('phase, deg', 'phase')];
  // A table may give neither coherence nor bounds.
  if (coherence.every((each, i) => each === 1 && found.gainBound[i] === 0)) return charts;
  return [
    ...charts,
    { label: 'coherence', range: { min: 0, max: 1.05 }, measured: coherence, margins: [], computed: [] },
  ];
}

/** In rad/s, with room for a point at either end. */
export function bodeSpan({ frequency, span }: FrequencyResponse): [low: number, high: number] {
  const [low, high] = span ?? [frequency[0], frequency[frequency.length - 1]];
  const room = Math.max(1.02, Math.sqrt((2 * low) / high));
  return [low / room, high * room];
}

/** Points further apart than this ratio are not neighbours on the lattice, so nothing is known between them. */
const WIDEST_STEP = 1.045;
/** In pixels. */
const DOT = 2;

/** SVG paths for the two curves, which break off where they leave the chart, and for the margin. A lone point is a ring. */
export function bodeShapes(
  { frequency, model }: FrequencyResponse,
  { range, measured, margins, computed }: BodeChart,
  xOf: (frequency: number) => number,
  yOf: (value: number) => number,
) {
  const held = (value: number) => clamp(value, range.min, range.max);
  const point = (at: number, value: number, aside = 0) =>
    `${(xOf(at) + aside).toFixed(1)},${yOf(held(value)).toFixed(1)}`;
  const line = (ats: readonly number[], values: readonly number[]) => {
    const isOutside = (i: number) => held(values[i]) !== values[i];
    return values
      .map((value, i) => (i === 0 || (isOutside(i - 1) && isOutside(i)) ? 'M' : 'L') + point(ats[i], value))
      .join('');
  };
  const ring = (i: number) =>
    held(measured[i]) === measured[i]
      ? `M${point(frequency[i], measured[i], -DOT)}a${DOT} ${DOT} 0 1 0 ${2 * DOT} 0a${DOT} ${DOT} 0 1 0 ${-2 * DOT} 0`
      : '';
  const margin = ({ first, last }: SampleRange) => {
    const edge = (side: number) =>
      (first === last ? [-DOT, DOT] : new Array<number>(last - first + 1).fill(0)).map((aside, k) => {
        const i = Math.min(first + k, last);
        return point(frequency[i], measured[i] + side * margins[i], aside);
      });
    return `M${[...edge(1), ...edge(-1).reverse()].join('L')}z`;
  };
  const runs = splitAt(frequency.length, (i) => frequency[i] > WIDEST_STEP * frequency[i - 1]);
  return {
    measured: runs
      .map(({ first, last }) =>
        first === last ? ring(first) : line(frequency.slice(first, last + 1), measured.slice(first, last + 1)),
      )
      .join(''),
    computed: line(model?.curve?.frequency ?? frequency, computed),
    margin: margins.length > 0 ? runs.map(margin).join('') : '',
  };
}

const [WIDTH, LEFT, HEIGHT, GAP, TOP] = [960, 68, 150, 16, 36];

export function bodeSvg(found: FrequencyResponse): string {
  const { response, input, model } = found;
  const [low, high] = bodeSpan(found);
  const xOf = (value: number) => LEFT + ((WIDTH - LEFT - 20) * Math.log(value / low)) / Math.log(high / low);
  const ticks = logTicks(low, high);
  const bottom = TOP + bodeCharts(found).length * (HEIGHT + GAP);
  const charts = bodeCharts(found).map((chart, index) => {
    const top = TOP + index * (HEIGHT + GAP);
    const yOf = (value: number) => top + HEIGHT * heightShare(value, chart.range);
    const [shapes, levels] = [bodeShapes(found, chart, xOf, yOf), roundTicks(chart.range, 6)];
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
      `<path fill="${PAPER_PALETTE.measured}" opacity="0.2" d="${shapes.margin}"/>`,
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
