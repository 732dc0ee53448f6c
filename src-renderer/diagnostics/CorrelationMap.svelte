<!-- The lower triangle of the correlation matrix. Its cells are a canvas, since there may be 125,000 of them. -->
<script lang="ts">
  import { clamp } from '../../src-core/base/numbers.ts';
  import type { UncertaintyView } from '../../src-core/protocol/views.ts';
  import { fixed } from '../controls/figures.ts';
  import { theme } from '../shell/theme.svelte.ts';
  import { strength } from './correlations.ts';

  const { uncertainty }: { uncertainty: UncertaintyView } = $props();
  const { mapped } = $derived(uncertainty);
  const names = $derived(mapped.map((i) => uncertainty.names[i]));
  const correlationOf = (row: number, column: number) =>
    uncertainty.correlations[mapped[row] * uncertainty.names.length + mapped[column]];
  const count = $derived(names.length);
  let [width, height] = $state([0, 0]);
  let pointed = $state.raw<{ row: number; column: number } | null>(null);
  const margin = $derived(14 + 6.4 * Math.min(14, Math.max(...names.map(({ length }) => length))));
  const cell = $derived(clamp(Math.floor((Math.min(width, height) - margin - 12) / count), 1, 72));
  const side = $derived(cell * count);
  const hasNames = $derived(cell >= 10);

  function paint(canvas: HTMLCanvasElement) {
    canvas.width = canvas.height = side * devicePixelRatio;
    const context = canvas.getContext('2d');
    if (!context) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `${cell > 40 ? 12 : 10}px ${getComputedStyle(canvas).fontFamily}`;
    Object.assign(context, { textAlign: 'center', textBaseline: 'middle' });
    const [gap, { measured, computed, grid }] = [cell > 5 ? 1 : 0, theme.charts];
    for (let row = 0; row < count; row++) {
      for (let column = 0; column <= row; column++) {
        const value = correlationOf(row, column);
        const isBlank = row === column || Number.isNaN(value);
        context.globalAlpha = isBlank ? 1 : strength(value);
        context.fillStyle = isBlank ? grid : value < 0 ? computed : measured;
        context.fillRect(column * cell, row * cell, cell - gap, cell - gap);
        if (cell < 24 || row === column) continue;
        context.globalAlpha = 1;
        context.fillStyle = theme.isDark === strength(value) > 0.7 || (!theme.isDark && value < 0) ? '#10141a' : '#fff';
        const text = fixed(value, 2);
        context.fillText(cell < 34 ? text.replace('0.', '.') : text, (column + 0.5) * cell, (row + 0.5) * cell);
      }
    }
  }

  function onpointermove({ offsetX, offsetY }: PointerEvent) {
    const [row, column] = [Math.floor(offsetY / cell), Math.floor(offsetX / cell)];
    pointed = column >= 0 && column < row && row < count ? { row, column } : null;
  }
</script>

<div class="map" bind:clientWidth={width} bind:clientHeight={height}>
  <svg {width} {height} role="img" aria-label="Correlation map">
    {#each hasNames ? names : [] as name, index (index)}
      {@const middle = (index + 0.5) * cell + 4}
      <text class:pointed={pointed?.row === index} x={margin - 5} y={10 + middle}>{name}</text>
      <text class:pointed={pointed?.column === index} transform="translate({margin + middle} {side + 15}) rotate(-90)">
        {name}
      </text>
    {/each}
  </svg>
  <canvas
    style:left="{margin}px"
    style:width="{side}px"
    {onpointermove}
    onpointerleave={() => (pointed = null)}
    {@attach paint}
  ></canvas>
  <div class="key">
    <div class="row muted">
      -1
      <span
        style:background="linear-gradient(90deg, {theme.charts.computed}, transparent 42% 58%, {theme.charts.measured})"
      ></span>
      1
    </div>
    {#if pointed}
      {names[pointed.row]} with {names[pointed.column]}:
      <strong>{fixed(correlationOf(pointed.row, pointed.column), 3)}</strong>
    {/if}
  </div>
</div>

<style>
  .map {
    position: relative;
    flex: 1;
    contain: strict;
  }

  text {
    fill: var(--muted);
    font-size: 11px;
    text-anchor: end;
  }

  .pointed {
    fill: var(--ink);
    font-weight: 600;
  }

  canvas,
  .key {
    position: absolute;
    top: 10px;
  }

  .key {
    right: 14px;
    display: block;
    text-align: right;
    pointer-events: none;
  }

  .key .row {
    justify-content: end;
    margin-bottom: 4px;
  }

  .key span {
    width: 110px;
    height: 8px;
  }
</style>
