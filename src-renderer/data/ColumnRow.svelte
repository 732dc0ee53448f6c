<!-- One column of the data file. A log has thousands, so its values are fetched only when the row comes into sight. -->
<script lang="ts">
  import { prettyUnit, significant } from '../controls/figures.ts';
  import { host } from '../host/host.svelte.ts';
  import { theme } from '../shell/theme.svelte.ts';
  import { SKETCH_HEIGHT, SKETCH_WIDTH, summarize, type ColumnSummary } from './column-summary.ts';

  interface Props {
    name: string;
    unit: string;
    isCharted: boolean;
    toggle: () => void;
  }

  const { name, unit, isCharted, toggle }: Props = $props();
  let summary = $state.raw<ColumnSummary | null>(null);

  function loadWhenSeen(row: HTMLElement) {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      // A failure is ignored: it means that the file was just replaced, and this row is about to go.
      host.call('column', name).then(
        ({ values }) => (summary = summarize(values)),
        () => undefined,
      );
    });
    observer.observe(row);
    return () => observer.disconnect();
  }
</script>

<tr data-name={name} class:inactive={summary && !(summary.max > summary.min)} {@attach loadWhenSeen}>
  <td class="switch"><input type="checkbox" aria-label="Chart {name}" checked={isCharted} onchange={toggle} /></td>
  <td title={name}>{name}</td>
  <td class="muted" title={unit}>{prettyUnit(unit)}</td>
  {#each ['min', 'max'] as const as key (key)}
    <td class="number">{summary && significant(summary[key], 4)}</td>
  {/each}
  <td class="number warning">{summary?.missingCount || ''}</td>
  <td>
    <svg width={SKETCH_WIDTH} height={SKETCH_HEIGHT} aria-hidden="true">
      <path d={summary?.sketch} fill="none" stroke={theme.charts.measured} />
    </svg>
  </td>
</tr>

<style>
  svg {
    display: block;
  }
</style>
