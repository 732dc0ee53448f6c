<!-- The phases of the flight, and why each stretch of it is worth fitting or not. -->
<script lang="ts">
  import { listed } from '../../src-core/base/wording.ts';
  import { maneuverLabel } from '../../src-core/charts/time-axis.ts';
  import type { MeasuredView } from '../../src-core/protocol/traces.ts';
  import type { SampleRange } from '../../src-core/signal/series.ts';
  import { caseViewport } from '../charts/viewport.svelte.ts';
  import Empty from '../controls/Empty.svelte';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import { MOST_ROWS } from '../tables/rows.ts';

  const { measured, showCharts }: { measured: MeasuredView; showCharts: () => void } = $props();
  const survey = new Query(
    () => measured,
    () => host.call('survey'),
  );
  const rows = $derived(
    [
      ...(survey.answer?.phases ?? []).map((phase) => ({ ...phase, what: phase.kind, use: 'left out', isKept: false })),
      ...(survey.answer?.axes ?? []).flatMap(({ name, candidates }) =>
        candidates.map((each) => ({
          ...each,
          what: each.isTestInput ? `input on ${listed(each.controls)}` : 'ordinary flying',
          use:
            each.whyDropped === null
              ? `kept for ${name}, as one of the best`
              : `dropped for ${name}: ${each.whyDropped}`,
          isKept: each.whyDropped === null,
        })),
      ),
    ].sort((a, b) => a.first - b.first),
  );
  const maneuverOf = (sample: number) => measured.maneuvers.findIndex(({ last }) => sample <= last);
  const timeOf = (sample: number) =>
    (measured.time[sample] - measured.time[measured.maneuvers[maneuverOf(sample)]?.first ?? 0]).toFixed(1);

  function show({ first, last }: SampleRange) {
    const { positions } = caseViewport.axis;
    const margin = (positions[last] - positions[first]) / 4;
    caseViewport.show({ min: positions[first] - margin, max: positions[last] + margin });
    showCharts();
  }
</script>

{#if rows.length > 0}
  <div class="scrolling">
    <table aria-label="Phases and windows">
      <thead>
        <tr>
          {#if measured.maneuvers.length > 1}<th style:width="90px">Maneuver</th>{/if}
          <th class="number" style:width="60px">From, s</th>
          <th class="number" style:width="60px">To, s</th>
          <th style:width="140px">What</th>
          <th>In identify</th>
        </tr>
      </thead>
      <tbody>
        {#each rows.slice(0, MOST_ROWS) as row, index (index)}
          <tr>
            {#if measured.maneuvers.length > 1}<td class="words">
                {maneuverLabel(measured.maneuvers, maneuverOf(row.first))}
              </td>{/if}
            <td class="number">{timeOf(row.first)}</td>
            <td class="number">{timeOf(row.last)}</td>
            <td class="words">
              <button class="link" title="Zoom the charts to it" onclick={() => show(row)}>{row.what}</button>
            </td>
            <td class="words {row.isKept ? 'good' : 'muted'}">{row.use}</td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{:else if survey.answer || survey.error}
  <Empty title="No phase or input was found" text={survey.error ?? 'Map the controls and the airspeed first.'} />
{/if}
