<!-- Each record that the frozen model flew, with its tolerance bands, and pass or fail. -->
<script lang="ts">
  import { nameOf, relativeTo } from '../../src-core/base/file-names.ts';
  import { quoteWord } from '../../src-core/base/words.ts';
  import { matchPlots } from '../../src-core/charts/plot.ts';
  import { describeStart } from '../../src-core/protocol/airplane.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { quantity } from '../../src-core/status/quantities.ts';
  import Empty from '../controls/Empty.svelte';
  import Icon from '../controls/Icon.svelte';
  import { shownText } from '../controls/units.ts';
  import { choosePaths } from '../dialogs/questions.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import Plots from './Plots.svelte';

  const { view }: { view: CaseView } = $props();
  const matches = $derived(host.results.matches ?? []);
  let [chosen, tolerances] = $state(['', '']);
  const shown = $derived(
    matches.find(({ file }) => file === chosen) ?? matches.find(({ passed }) => !passed) ?? matches.at(0),
  );
  const figure = (value: number | undefined, unit: string) =>
    value === undefined ? '' : shownText(quantity(value, unit, 3));

  async function choose() {
    const paths = await choosePaths({ kind: 'file', title: 'Match records', allowsSeveral: true });
    if (paths.length > 0)
      await host.run(
        ['match', ...paths.map((path) => quoteWord(relativeTo(view.folder, path))), tolerances].join(' ').trim(),
      );
  }
</script>

{#snippet asking(isFirst: boolean)}
  <input type="text" aria-label="Own tolerances" placeholder="tolerances, as q=1" bind:value={tolerances} />
  <button class:primary={isFirst} disabled={host.isOccupied} onclick={choose}>Match records…</button>
{/snippet}

{#if shown}
  <div class="bar">
    <strong class="spacer">{matches.filter(({ passed }) => passed).length} of {matches.length} pass</strong>
    {@render asking(false)}
  </div>
  <div class="parts">
    <ul aria-label="Records">
      {#each matches as { file, passed }, index (index)}
        <li>
          <button class="quiet" title={file} aria-pressed={file === shown.file} onclick={() => (chosen = file)}>
            <span class="clipped">{nameOf(file)}</span>
            <span class="badge {passed ? 'good' : 'error'}">{passed ? 'pass' : 'fail'}</span>
          </button>
        </li>
      {/each}
    </ul>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="scrolling" role="region" aria-label="Match of {nameOf(shown.file)}" tabindex="0">
      {#each shown.warnings as warning (warning)}<p class="banner">
          <Icon name="warning" />{shownText(warning)}
        </p>{/each}
      <table aria-label="Tests">
        <thead>
          <tr>
            <th style:width="28%">Test</th>
            {#each ['Flown', 'Model', 'Error', 'Tolerance', 'Result'] as heading (heading)}
              <th class="number">{heading}</th>
            {/each}
          </tr>
        </thead>
        <tbody>
          {#each shown.parts.flatMap(({ tests }) => tests) as test, index (index)}
            {#each test.judgements as { name, unit, measured, computed, largest, tolerance, passed } (name)}
              <tr>
                <th scope="row">{test.name}: {name}</th>
                {#each [measured, computed, largest, tolerance] as value, column (column)}
                  <td class="number">{figure(value, unit)}</td>
                {/each}
                <td class="number {passed ? 'good' : 'error'}">{passed ? 'within' : 'outside'}</td>
              </tr>
            {/each}
          {/each}
        </tbody>
      </table>
      {#each shown.parts as part, index (index)}
        <Plots plots={matchPlots(part)} isWide />
        <p class="note">
          The model is orange, and each band is a tolerance about the record. {shownText(describeStart(part))}
        </p>
      {/each}
    </div>
  </div>
{:else}
  <Empty
    title="Proof of match"
    text="The model flies records that it has not seen, from a trim, with every parameter frozen. An airplane has tolerances of its own."
  >
    {@render asking(true)}
  </Empty>
{/if}

<style>
  .parts {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  ul {
    flex: none;
    width: 215px;
    margin: 0;
    padding: 4px;
    overflow-y: auto;
    border-right: 1px solid var(--line);
    list-style: none;
  }

  li button {
    justify-content: space-between;
    width: 100%;
  }

  th {
    line-height: 1.2;
    white-space: normal;
  }

  input {
    width: 140px;
  }

  @container (width < 760px) {
    .parts {
      flex-direction: column;
    }

    ul {
      display: grid;
      grid-template-columns: repeat(auto-fill, minmax(215px, 1fr));
      width: auto;
      max-height: 84px;
      border-right: 0;
      border-bottom: 1px solid var(--line);
    }
  }
</style>
