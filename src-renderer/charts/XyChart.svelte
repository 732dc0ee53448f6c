<!-- Axes and a grid that fill their parent. What is plotted is SVG, drawn by the caller through the two scales. -->
<script lang="ts" module>
  import type { Interval } from '../../src-core/charts/scale.ts';

  export interface Axis {
    readonly range: Interval;
    readonly label?: string;
    /** The values are already logarithms to base 10. The axis then spans whole decades. */
    readonly isLog?: boolean;
    /** A logarithmic axis that ends with its range, and has ticks within each decade. */
    readonly isTight?: boolean;
    /** Only whole numbers get ticks. */
    readonly isWhole?: boolean;
  }

  export type Scale = (value: number) => number;
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { logTicks, roundTicks, tickLabels } from '../../src-core/charts/scale.ts';

  interface Props {
    label: string;
    x: Axis;
    y: Axis;
    children: Snippet<[Scale, Scale]>;
  }

  const { label, x, y, children }: Props = $props();
  const [TOP, RIGHT] = [8, 14];
  let [width, height] = $state([0, 0]);

  const rangeOf = ({ range, isLog, isTight }: Axis) =>
    isLog && !isTight ? { min: Math.floor(range.min), max: Math.ceil(range.max) } : range;
  const powerOfTen = (tick: number) => (Math.abs(tick) < 4 ? String(Number(`1e${tick}`)) : `1e${tick}`);

  function ticksOf(axis: Axis, most: number): [number, string][] {
    if (axis.isTight)
      return logTicks(10 ** axis.range.min, 10 ** axis.range.max).map((tick) => [Math.log10(tick), String(tick)]);
    const ticks = roundTicks(rangeOf(axis), most).filter(
      (tick) => Number.isInteger(tick) || !(axis.isWhole || axis.isLog),
    );
    const labels = axis.isLog ? ticks.map(powerOfTen) : tickLabels(ticks);
    return ticks.map((tick, index) => [tick, labels[index]]);
  }

  const bottom = $derived(height - (x.label ? 34 : 18));
  const yTicks = $derived(ticksOf(y, Math.min(8, (bottom - TOP) / 16)));
  const left = $derived((y.label ? 28 : 12) + 6 * Math.max(y.isLog ? 5 : 4, ...yTicks.map(([, text]) => text.length)));
  const right = $derived(width - RIGHT);
  const xTicks = $derived(ticksOf(x, (right - left) / 44));
  const share = (value: number, { min, max }: Interval) => (value - min) / (max - min);
  const xOf: Scale = (value) => left + share(value, rangeOf(x)) * (right - left);
  const yOf: Scale = (value) => bottom - share(value, rangeOf(y)) * (bottom - TOP);
</script>

<div bind:clientWidth={width} bind:clientHeight={height}>
  {#if right > left && bottom > TOP}
    <svg {width} {height} role="group" aria-label={label}>
      <g class="axes" aria-hidden="true">
        {#each xTicks as [tick, text] (tick)}
          <path d="M{xOf(tick)} {TOP}V{bottom}" />
          <text x={xOf(tick)} y={bottom + 13} text-anchor="middle">{text}</text>
        {/each}
        {#each yTicks as [tick, text] (tick)}
          <path d="M{left} {yOf(tick)}H{right}" />
          <text x={left - 5} y={yOf(tick) + 3.5} text-anchor="end">{text}</text>
        {/each}
        <path class="frame" d="M{left} {TOP}V{bottom}H{right}" />
        <text x={(left + right) / 2} y={height - 6} text-anchor="middle">{x.label}</text>
        <text transform="translate(14 {(TOP + bottom) / 2}) rotate(-90)" text-anchor="middle">{y.label}</text>
      </g>
      {@render children(xOf, yOf)}
    </svg>
  {/if}
</div>

<style>
  div {
    flex: 1;
    contain: strict;
  }

  .axes {
    fill: var(--muted);
    font-size: 10.5px;
  }

  .axes path {
    fill: none;
    stroke: var(--line);
    shape-rendering: crispEdges;
  }

  .axes .frame {
    stroke: var(--edge);
  }
</style>
