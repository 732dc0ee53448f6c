<!-- Builds a `thplot` command. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { quoteWord } from '../../src-core/base/words.ts';
  import Icon from '../controls/Icon.svelte';
  import Dialog from '../dialogs/Dialog.svelte';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import { matches, MOST_ROWS } from '../tables/rows.ts';

  const { shown, close }: { shown: readonly (readonly string[])[]; close: () => void } = $props();
  let charts = $state.raw(untrack(() => shown));
  let filter = $state('');
  const names = new Query(
    () => host.measured,
    () => host.call('signalNames'),
  );
  const matching = $derived((names.answer ?? []).filter((name) => matches(filter, name)));

  const join = (name: string) => (charts = charts.with(-1, [...(charts.at(-1) ?? []), name]));

  function remove(chart: number, item: number) {
    charts = charts.with(chart, charts[chart].toSpliced(item, 1)).filter(({ length }) => length > 0);
  }

  function submit() {
    void host.run(`thplot ${charts.map((chart) => chart.map(quoteWord).join(',')).join(' ')}`);
    close();
  }
</script>

<Dialog title="Chart any signals" width={620} cancel={close} {submit}>
  <p class="muted">
    <code>-hat</code> is a computed response, <code>-res</code> its residual, and <code>-s-hat</code> a computed state.
  </p>
  <div class="columns">
    <input type="search" aria-label="Filter signals" placeholder="Filter signals" data-first bind:value={filter} />
    <strong>Charts, top to bottom</strong>
    <ul aria-label="Signals">
      {#each matching.slice(0, MOST_ROWS) as name (name)}
        <li class="row">
          <span class="clipped spacer" title={name}>{name}</span>
          <button
            type="button"
            class="quiet small"
            aria-label="New chart of {name}"
            onclick={() => (charts = [...charts, [name]])}
          >
            New chart
          </button>
          <button
            type="button"
            class="quiet small"
            aria-label="Add to last: {name}"
            disabled={charts.at(-1)?.includes(name) ?? true}
            onclick={() => join(name)}
          >
            Add to last
          </button>
        </li>
      {/each}
      {#if matching.length > MOST_ROWS}<li class="muted">
          The filter finds the other {matching.length - MOST_ROWS}.
        </li>{/if}
    </ul>
    <ol aria-label="Charts">
      {#each charts as chart, index (index)}
        <li class="row chart">
          <span class="muted">{index + 1}</span>
          {#each chart as name, item (item)}
            <button type="button" class="small" aria-label="Remove {name}" onclick={() => remove(index, item)}>
              {name}<Icon name="close" />
            </button>
          {/each}
        </li>
      {:else}
        <li class="muted">None yet: pick a signal on the left.</li>
      {/each}
    </ol>
  </div>
  {#snippet buttons()}
    <button class="primary" disabled={charts.length === 0}>Show</button>
  {/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 6fr) minmax(0, 5fr);
    align-items: center;
    gap: 6px 12px;
  }

  ul,
  ol {
    height: min(340px, 50vh);
    overflow: auto;
    border: 1px solid var(--edge);
    border-radius: 4px;
  }

  li {
    padding: 3px 8px;
  }

  ul button {
    color: var(--accent);
  }

  ul li:hover {
    background: var(--hover);
  }

  .chart {
    flex-wrap: wrap;
    padding-block: 6px;
    border-bottom: 1px solid var(--line);
  }
</style>
