<!-- The data files: reading them, a preview of their columns, and the whole record as charts. -->
<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import { counted, listed } from '../../src-core/base/wording.ts';
  import { formatNumber } from '../../src-core/base/numbers.ts';
  import { quoteWord } from '../../src-core/base/words.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { caseViewport } from '../charts/viewport.svelte.ts';
  import Empty from '../controls/Empty.svelte';
  import { choosePaths, severalFilesQuestion } from '../dialogs/questions.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { nameOf, relativeTo } from '../../src-core/base/file-names.ts';
  import { matches } from '../tables/rows.ts';
  import ColumnsTable from './ColumnsTable.svelte';
  import { importQuery } from './import-query.ts';
  import ManeuverChoice from './ManeuverChoice.svelte';
  import { inOrder, readCommand, severalReadCommands } from '../../src-core/protocol/read-commands.ts';
  import ReadDialog, { type Reading } from './ReadDialog.svelte';
  import RecordCharts from './RecordCharts.svelte';
  import SavedFlights from './SavedFlights.svelte';
  import SurveyTable from './SurveyTable.svelte';

  const { view }: { view: CaseView } = $props();
  const { measured } = $derived(host);
  const { dataFiles } = $derived(view.status);
  const query = importQuery();
  const charted = new SvelteSet<string>();
  let filter = $state('');
  let reading = $state.raw<Reading | null>(null);
  let chosenPart = $state<'Charts' | 'Columns' | 'Phases' | null>(null);
  const part = $derived(chosenPart ?? (measured?.signals.length ? 'Charts' : 'Columns'));
  const partNames = $derived((['Charts', 'Columns', 'Phases'] as const).slice(0, view.hasAxes ? 3 : 2));
  const columns = $derived(query.answer?.columns ?? []);
  const seconds = $derived(caseViewport.axis.spans.reduce((sum, { min, max }) => sum + max - min, 0));
  /** Why the case opened without its data, if a file was there. */
  const fault = $derived(measured ? undefined : view.blockers.find(({ table, name }) => table === 'data' && name));

  const chooseFiles = async (title: string) =>
    inOrder(await choosePaths({ kind: 'file', title, allowsSeveral: true })).map((path) =>
      relativeTo(view.folder, path),
    );

  async function read(isAppended: boolean) {
    const files = await chooseFiles(isAppended ? 'Append data files' : 'Read data files');
    // The title names the flight, and would head the next one's report.
    const isOtherFlight = !isAppended && dataFiles.length > 0 && !files.includes(dataFiles[0].file);
    const untitling = isOtherFlight && view.status.title ? ['set title ""'] : [];
    if (!isAppended && files.length > 1) {
      const how = await severalFilesQuestion.ask(files);
      if (how) await host.runAll([...severalReadCommands(view.folder, files, how, dataFiles), ...untitling]);
      return;
    }
    for (const file of files) {
      const error = await host.runAll([readCommand({ file, options: {} }, isAppended && '+append'), ...untitling]);
      if (error !== null) return void (reading = { file, options: {}, isAppended, error });
    }
  }

  async function join() {
    const files = await chooseFiles('Join data files');
    await host.runAll(files.map((file) => `read +join ${quoteWord(file)}`));
  }

  function askForOptions() {
    const dataFile = fault?.name ? { file: fault.name, options: {} } : dataFiles[0];
    reading = { ...dataFile, isAppended: false, error: fault?.message ?? null };
  }
</script>

{#snippet parts()}
  <span class="segments" role="group" aria-label="How the data are shown">
    {#each partNames as name (name)}
      <button aria-pressed={part === name} onclick={() => (chosenPart = name)}>{name}</button>
    {/each}
  </span>
{/snippet}

{#if measured}
  {@const files = listed(dataFiles.flatMap(({ file, joined = [] }) => [file, ...joined].map(nameOf)))}
  {@const band = measured.tableBand?.map((edge) => formatNumber(edge, 3))}
  {@const extent = band ? `${band[0]} to ${band[1]} rad/s` : `${formatNumber(seconds, 4)} s`}
  {@const facts = [query.answer?.format, counted(measured.time.length, band ? 'row' : 'sample'), extent]}
  <div class="bar file">
    <strong class="clipped" title={files}>{files}</strong>
    <span class="muted spacer" style:line-height="1.1">{facts.filter(Boolean).join(' · ')}</span>
    <button
      class="quiet"
      title="Replace the data with another file, such as the next flight. Mappings and constants stay"
      onclick={() => read(false)}
    >
      Read…
    </button>
    <button class="quiet" title="Fit another file together with these data" onclick={() => read(true)}>Append…</button>
    <button class="quiet" title="Add the signals of another file of the same flight" onclick={join}>Join…</button>
    <button class="quiet" title="Read the file again, saying what its time, rate or layout is" onclick={askForOptions}>
      Read options…
    </button>
  </div>
  {#if query.answer?.parts.length}<ManeuverChoice parts={query.answer.parts} {dataFiles} />{/if}
  {#if part === 'Charts'}
    <RecordCharts {view} {measured} columns={columns.map(({ name }) => name).filter((name) => charted.has(name))}>
      {@render parts()}
      <button
        title="Make a window of each test input. Or drag over a maneuver"
        disabled={host.isOccupied}
        onclick={() => host.run('find')}
      >
        Find test inputs
      </button>
    </RecordCharts>
  {:else if part === 'Phases'}
    <div class="bar">{@render parts()}</div>
    <SurveyTable {measured} showCharts={() => (chosenPart = 'Charts')} />
  {:else}
    <div class="bar">
      {@render parts()}
      <input type="search" aria-label="Filter columns" placeholder="Filter columns" bind:value={filter} />
      <span class="muted spacer number">{counted(columns.length, 'column')}</span>
    </div>
    <ColumnsTable columns={columns.filter(({ name }) => matches(filter, name))} {charted} />
  {/if}
{:else}
  <Empty
    title="No data"
    text={fault?.message ?? 'Read a time history: CSV or other text, Excel, MAT, PX4 ULog, ArduPilot or GetData.'}
  >
    {#if fault}<button class="primary" onclick={askForOptions}>Say how to read it…</button>{/if}
    <button class:primary={!fault} onclick={() => read(false)}>Read a file…</button>
    {#if !fault}<SavedFlights folder={view.folder} />{/if}
  </Empty>
{/if}
{#if reading}<ReadDialog {reading} close={() => (reading = null)} />{/if}

<style>
  .file {
    flex-wrap: nowrap;
  }
</style>
