<script lang="ts">
  import { secondsAt } from '../../src-core/charts/time-axis.ts';
  import type { Viewport } from './viewport.svelte.ts';

  interface Props {
    viewport: Viewport;
    ticks: readonly { position: number; label: string }[];
    cursor: number | null;
    spanName: string;
  }

  const { viewport, ticks, cursor, spanName }: Props = $props();
  const { positions, spans } = $derived(viewport.axis);
</script>

<div class="ruler">
  <div class="line">
    {#each ticks as { position, label } (position)}
      <span class="tick" style:left="{viewport.percent(position)}%">{label}</span>
    {/each}
    {#if cursor !== null}
      {@const percent = viewport.percent(positions[cursor])}
      <span class="tick cursor" style:left="clamp(24px, {percent}%, 100% - 18px)">
        {secondsAt(viewport.axis, cursor).toFixed(3)} s
      </span>
    {/if}
  </div>
  {#if spans.length > 1}
    <div class="line">
      {#each viewport.fewInSight(spans) ?? [] as index (index)}
        {@const { name } = spans[index]}
        {@const label = name ? `${index + 1}: ${name}` : `${spanName} ${index + 1}`}
        <span class="maneuver" style={viewport.placement(spans[index])} title="{spanName} {index + 1} {name}">
          <span class="clipped">{label}</span>
        </span>
      {/each}
    </div>
  {/if}
</div>

<style>
  .ruler {
    flex: 1;
    padding: 2px 0;
  }

  .line {
    position: relative;
    height: 16px;
  }

  .tick,
  .maneuver {
    position: absolute;
    white-space: nowrap;
  }

  .tick {
    translate: -50%;
  }

  .cursor {
    padding: 0 5px;
    border-radius: 3px;
    color: var(--panel);
    background: var(--ink);
  }

  .maneuver {
    border-top: 2px solid var(--edge);
    text-align: center;
    container-type: inline-size;
  }

  .clipped {
    display: block;
  }

  @container (width < 48px) {
    .maneuver span {
      display: none;
    }
  }
</style>
