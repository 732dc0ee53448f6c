<!-- An open case: views and tables above, the console and the state of the fit below. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { stageOf, STAGES, TABLE_IDS, type ViewId } from '../../src-core/protocol/panels.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Console from '../console/Console.svelte';
  import Contained from '../controls/Contained.svelte';
  import RefusalTip from '../controls/RefusalTip.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import FitSummary from '../fit/FitSummary.svelte';
  import { preferences, setPreference } from '../host/preferences.svelte.ts';
  import { modelDraft } from '../model/draft.svelte.ts';
  import { rememberAirplane } from './last-airplane.ts';
  import { layout } from './layout.svelte.ts';
  import { labelsOf, PANELS, STAGE_LABELS } from './panels.ts';
  import { reportViewer } from './report-viewer.svelte.ts';
  import ReportViewer from './ReportViewer.svelte';
  import Splitter from './Splitter.svelte';
  import Toolbar from './Toolbar.svelte';

  const { view }: { view: CaseView } = $props();

  untrack(() => layout.arrangeFor(view));

  const View = $derived(PANELS[layout.view].component);
  const stage = $derived(stageOf(layout.view));
  const views: readonly ViewId[] = $derived(STAGES[stage]);
  const Table = $derived(PANELS[layout.table].component);
  // It keeps its height through edits, so that nothing moves under the pointer.
  const hasResult = $derived(view.fit !== null || view.uncertainty !== null || view.fits.length > 0);
  const summaryShare = $derived(hasResult ? 'resultShare' : 'bottomShare');

  $effect(() => rememberAirplane(view));

  const resizer = (key: 'sideShare' | typeof summaryShare) => (share: number, isFinal: boolean) => {
    if (isFinal) setPreference(key, share);
    else preferences[key] = share;
  };
</script>

<Toolbar {view} />
<main style:grid-template-columns="minmax(0, 1fr) 1px {100 * preferences.sideShare}%">
  <div class="column" style:--share={preferences.bottomShare}>
    <div>
      <Tabs
        label="Stages"
        tabs={STAGE_LABELS}
        selected={stage}
        select={layout.showStage}
        modifiers="Alt"
        marked={modelDraft.text === null && modelDraft.others.length === 0 ? [] : ['model']}
      >
        {#snippet beside()}
          {#if views.length > 1}
            <span class="segments" role="group" aria-label="Views">
              {#each views as id (id)}
                <button class="small" aria-pressed={id === layout.view} onclick={() => layout.showView(id)}>
                  {PANELS[id].label}
                </button>
              {/each}
            </span>
          {/if}
        {/snippet}
        <Contained name={PANELS[layout.view].label}><View {view} /></Contained>
      </Tabs>
    </div>
    <Splitter
      label="Height of the console"
      orientation="horizontal"
      share={preferences.bottomShare}
      resize={resizer('bottomShare')}
    />
    <div class="console" class:tall={layout.isConsoleTall}>
      <Contained name="The console"><Console {view} /></Contained>
    </div>
  </div>
  <Splitter
    label="Width of the tables"
    orientation="vertical"
    share={preferences.sideShare}
    resize={resizer('sideShare')}
  />
  <div class="column" style:--share={preferences[summaryShare]}>
    <div>
      <Tabs
        label="Tables"
        tabs={labelsOf(TABLE_IDS)}
        selected={layout.table}
        select={layout.showTable}
        modifiers="Alt+Shift"
        marked={view.blockers.length > 0 ? ['setup'] : []}
      >
        <Contained name={PANELS[layout.table].label}><Table {view} /></Contained>
      </Tabs>
    </div>
    <Splitter
      label="Height of the summary"
      orientation="horizontal"
      share={preferences[summaryShare]}
      resize={resizer(summaryShare)}
    />
    <div><Contained name="The state of the fit"><FitSummary {view} /></Contained></div>
  </div>
</main>
{#if reportViewer.isOpen}<ReportViewer {view} />{/if}
<RefusalTip />

<style>
  main {
    display: grid;
    flex: 1;
    grid-template-rows: minmax(0, 1fr);
    min-height: 0;
  }

  .column {
    display: grid;
    grid-template: minmax(0, 1fr) 1px calc(100% * var(--share)) / minmax(0, 1fr);
    min-height: 0;
  }

  .column > div {
    display: flex;
    background: var(--panel);
    contain: strict;
  }

  .column > div:first-child {
    grid-area: 1 / 1;
  }

  .console {
    grid-area: 3 / 1;
  }

  /* It lies over the view, so that nothing else moves. */
  .tall {
    z-index: 5;
    grid-area: 1 / 1 / -1;
    align-self: end;
    height: max(75%, 100% * var(--share));
    border-top: 1px solid var(--edge);
    box-shadow: var(--shadow);
  }
</style>
