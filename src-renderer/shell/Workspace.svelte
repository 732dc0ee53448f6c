<!-- An open case: views and tables above, the console and the state of the fit below. -->
<script lang="ts">
  import { untrack, type Component } from 'svelte';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import CampaignView from '../campaign/CampaignView.svelte';
  import Console from '../console/Console.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import DataView from '../data/DataView.svelte';
  import SignalsTable from '../data/SignalsTable.svelte';
  import CorrelationView from '../diagnostics/CorrelationView.svelte';
  import ModesView from '../diagnostics/ModesView.svelte';
  import ResidualView from '../diagnostics/ResidualView.svelte';
  import ValidationView from '../diagnostics/ValidationView.svelte';
  import FitSummary from '../fit/FitSummary.svelte';
  import FitView from '../fit/FitView.svelte';
  import Setup from '../fit/Setup.svelte';
  import HistoryPanel from '../history/HistoryPanel.svelte';
  import { preferences, setPreference } from '../host/preferences.svelte.ts';
  import { modelDraft } from '../model/draft.svelte.ts';
  import ModelView from '../model/ModelView.svelte';
  import ConstantsTable from '../tables/ConstantsTable.svelte';
  import OptionsTable from '../tables/OptionsTable.svelte';
  import ParametersTable from '../tables/ParametersTable.svelte';
  import ResponsesTable from '../tables/ResponsesTable.svelte';
  import StatesTable from '../tables/StatesTable.svelte';
  import { layout, TABLES, VIEWS, type TableId, type ViewId } from './layout.svelte.ts';
  import Splitter from './Splitter.svelte';
  import Toolbar from './Toolbar.svelte';

  const { view }: { view: CaseView } = $props();

  const PANELS: Record<ViewId | TableId, Component<{ view: CaseView }>> = {
    charts: FitView,
    import: DataView,
    correlations: CorrelationView,
    residuals: ResidualView,
    modes: ModesView,
    validation: ValidationView,
    model: ModelView,
    campaign: CampaignView,
    setup: Setup,
    signals: SignalsTable,
    parameters: ParametersTable,
    constants: ConstantsTable,
    responses: ResponsesTable,
    states: StatesTable,
    options: OptionsTable,
    history: HistoryPanel,
  };

  untrack(() => layout.arrangeFor(view));

  const View = $derived(PANELS[layout.view]);
  const Table = $derived(PANELS[layout.table]);
  const { bottomShare } = $derived(preferences);

  const resizer = (key: 'sideShare' | 'bottomShare') => (share: number, isFinal: boolean) => {
    if (isFinal) setPreference(key, share);
    else preferences[key] = share;
  };
</script>

<Toolbar {view} />
<main
  style:grid-template-columns="minmax(0, 1fr) 1px {100 * preferences.sideShare}%"
  style:grid-template-rows="minmax(0, 1fr) 1px {100 * bottomShare}%"
>
  <div style:grid-area="1 / 1">
    <Tabs
      label="Views"
      tabs={VIEWS}
      selected={layout.view}
      select={layout.showView}
      modifiers="Alt"
      marked={modelDraft.text === null ? [] : ['model']}
    >
      <View {view} />
    </Tabs>
  </div>
  <Splitter
    label="Width of the tables"
    orientation="vertical"
    share={preferences.sideShare}
    resize={resizer('sideShare')}
  />
  <div style:grid-area="1 / 3">
    <Tabs
      label="Tables"
      tabs={TABLES}
      selected={layout.table}
      select={layout.showTable}
      modifiers="Alt+Shift"
      marked={view.blockers.length > 0 ? ['setup'] : []}
    >
      <Table {view} />
    </Tabs>
  </div>
  <Splitter
    label="Height of the console"
    orientation="horizontal"
    share={bottomShare}
    resize={resizer('bottomShare')}
  />
  <div class="console" class:tall={layout.isConsoleTall} style:--share={bottomShare}><Console {view} /></div>
  <div style:grid-area="3 / 3"><FitSummary {view} /></div>
</main>

<style>
  main {
    display: grid;
    flex: 1;
    min-height: 0;
  }

  div {
    display: flex;
    background: var(--panel);
    contain: strict;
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
