<script lang="ts">
  import { nameOf } from '../../src-core/base/file-names.ts';
  import { quoteWord } from '../../src-core/base/words.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { holdsSeveralFlights } from '../../src-core/status/history-store.ts';
  import Empty from '../controls/Empty.svelte';
  import { significant } from '../controls/figures.ts';
  import { MERIT_HINT, meritText } from '../fit/fit-state.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import { MOST_ROWS } from '../tables/rows.ts';
  import { comparison } from './comparison.svelte.ts';
  import EntryComparison from './EntryComparison.svelte';
  import { layOutLanes } from './lanes.ts';
  import TreeCell, { LANE_WIDTH } from './TreeCell.svelte';

  const { view }: { view: CaseView } = $props();
  const MOST_LANES = 10;
  let name = $state('');
  let shownCount = $state(MOST_ROWS);
  const history = new Query(
    () => host.historyVersion,
    () => host.call('history'),
  );
  const entries = $derived((history.answer ?? []).slice(-shownCount).reverse());
  const lanes = $derived(layOutLanes(entries));
  const lastLane = $derived(Math.min(MOST_LANES, Math.max(0, ...lanes.map(({ lane }) => lane))));
  const namesFlights = $derived(holdsSeveralFlights(history.answer ?? []));
  const chosenId = $derived(comparison.chosen?.entry.id);

  function when(time: string): string {
    const date = new Date(time);
    const isToday = date.toDateString() === new Date().toDateString();
    return isToday ? date.toTimeString().slice(0, 8) : date.toLocaleDateString('sv');
  }

  async function checkpoint(event: SubmitEvent) {
    event.preventDefault();
    const label = name.trim() || `checkpoint-${(entries.at(0)?.id ?? 0) + 1}`;
    if ((await host.run(`checkpoint ${quoteWord(label)}`)) === null) name = '';
  }

  function compare(id: number) {
    void comparison.choose(id === chosenId ? null : id);
    layout.showView('charts');
  }
</script>

<form class="bar" onsubmit={checkpoint}>
  <input
    type="text"
    class="spacer"
    aria-label="Checkpoint name"
    placeholder="Name the present status"
    bind:value={name}
  />
  <button>Checkpoint</button>
</form>
{#if history.error}
  <Empty title="The history cannot be read" text={history.error} />
{:else if history.answer?.length === 0}
  <Empty
    title="No history yet"
    text="Every fit, save and checkpoint adds an entry that you can compare and go back to."
  />
{:else}
  <div class="scrolling">
    <table aria-label="History" class:namesFlights>
      <thead>
        <tr>
          <th style:width="{26 + lastLane * LANE_WIDTH}px"><span class="unseen">Tree</span></th>
          <th title="Click an entry to compare it with the present status">Entry</th>
          {#if namesFlights}<th style:width="20%">Flight</th>{/if}
          <th class="number" style:width="68px" title={MERIT_HINT}>Merit</th>
          <th class="estimator" style:width="104px">Estimator</th>
          <th class="number" style:width="66px">Time</th>
          <th style:width="66px"><span class="unseen">Revert</span></th>
        </tr>
      </thead>
      <tbody>
        {#each entries as { id, kind, label, commands, cost, merit, estimator, time, dataFile }, index (id)}
          <tr class:selected={id === chosenId} data-entry={id}>
            <TreeCell row={lanes[index]} isHead={id === view.historyHead} />
            <td>
              <button
                class="link entry"
                aria-pressed={id === chosenId}
                aria-current={id === view.historyHead}
                title={commands.slice(-20).join('\n')}
                onclick={() => compare(id)}
              >
                <span class="muted id">{id}</span>
                <span class="clipped" class:named={kind === 'checkpoint'}>{label}</span>
                {#if kind !== 'iterate' && kind !== 'opened'}<span class="badge">{kind}</span>{/if}
              </button>
            </td>
            {#if namesFlights}<td class="clipped" title={dataFile}>{nameOf(dataFile ?? '')}</td>{/if}
            <td class="number" title="Cost {significant(cost, 5)}, by {estimator}">
              {merit === null && cost !== null ? `J ${significant(cost, 4)}` : meritText(merit)}
            </td>
            <td class="muted estimator">{estimator}</td>
            <td class="number muted" title={new Date(time).toLocaleString()}>{when(time)}</td>
            <td class="number">
              <button class="small" aria-label="Revert to entry {id}" onclick={() => host.run(`revert ${id}`)}>
                Revert
              </button>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    {#if (history.answer?.length ?? 0) > shownCount}
      <p class="note"><button onclick={() => (shownCount += MOST_ROWS)}>Show older entries</button></p>
    {/if}
  </div>
{/if}
{#if comparison.chosen}<EntryComparison {view} entry={comparison.chosen.entry} />{/if}

<style>
  td .link.entry,
  td .link.entry:hover:enabled {
    display: flex;
    justify-content: start;
    gap: 8px;
    width: 100%;
    height: 22px;
    color: inherit;
    text-decoration: none;
  }

  .id {
    min-width: 2ch;
    text-align: right;
  }

  .named {
    font-weight: 600;
  }

  /* The entry needs the room, on one line so that the tree's branches join. */
  @container (width < 560px) {
    .estimator,
    .namesFlights .badge {
      display: none;
    }
  }
</style>
