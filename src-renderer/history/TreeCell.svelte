<script lang="ts" module>
  export const LANE_WIDTH = 11;
</script>

<script lang="ts">
  import type { LaneRow } from './lanes.ts';

  const { row, isHead }: { row: LaneRow; isHead: boolean } = $props();
  const xOf = (lane: number) => 15 + lane * LANE_WIDTH;
  const lines = $derived([
    ...row.passing.map((lane) => `M${xOf(lane)} 0v24`),
    ...row.children.map((lane) => `M${xOf(lane)} 0Q${xOf(lane)} 12 ${xOf(row.lane)} 12`),
    row.hasParent ? `M${xOf(row.lane)} 12v12` : '',
  ]);
</script>

<td>
  <svg width="100%" height="24" aria-hidden="true">
    <path d={lines.join('')} />
    <circle class:isHead cx={xOf(row.lane)} cy="12" r={isHead ? 4.5 : 3.2} />
  </svg>
</td>

<style>
  td:first-child {
    padding: 0;
  }

  svg {
    display: block;
    stroke: var(--muted);
    stroke-width: 1.3;
  }

  path {
    fill: none;
  }

  circle {
    fill: var(--panel);
  }

  .isHead {
    fill: var(--accent);
    stroke: var(--accent);
  }
</style>
