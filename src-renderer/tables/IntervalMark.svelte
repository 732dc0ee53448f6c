<!-- An estimate's 95% interval as a bar, with the predicted value as a diamond, and zero as a tick. -->
<script lang="ts">
  const { interval, predicted }: { interval: readonly [number, number]; predicted: number } = $props();
  const [WIDTH, MARGIN] = [120, 5];
  const marks = $derived([0, predicted, ...interval]);
  const [least, most] = $derived([Math.min(...marks), Math.max(...marks)]);
  const xOf = (each: number) => MARGIN + ((WIDTH - 2 * MARGIN) * (each - least)) / (most - least);
</script>

<svg width={WIDTH} height="9" aria-hidden="true">
  <title>The bar holds 95%. The diamond is the predicted value, and the tick is zero.</title>
  <path class="axis" d="M0 4.5H{WIDTH}" />
  <path class="zero" d="M{xOf(0)} 0v9" />
  {#if predicted !== 0}<path class="predicted" d="M{xOf(predicted)} 1l3.5 3.5-3.5 3.5-3.5-3.5z" />{/if}
  <path class="interval" d="M{xOf(interval[0])} 4.5H{xOf(interval[1]) + 0.01}" />
</svg>

<style>
  svg {
    display: block;
    margin-left: auto;
  }

  .axis {
    stroke: var(--line);
  }

  .zero,
  .predicted {
    fill: none;
    stroke: var(--muted);
  }

  .interval {
    stroke: var(--accent);
    stroke-width: 4;
    stroke-linecap: round;
  }
</style>
