<!-- The short way from a data file to a fit. Each step is also a table of its own. -->
<script lang="ts">
  import type { Blocker } from '../../src-core/estimators/results.ts';
  import type { Preset } from '../../src-core/model/outline.ts';
  import { isFromEnvelope } from '../../src-core/model/whole-airplane.ts';
  import { counted, listed } from '../../src-core/base/wording.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { prettyUnit } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { shownAs } from '../controls/units.ts';
  import AirplaneOffer from '../data/AirplaneOffer.svelte';
  import ConstantOffers from '../data/ConstantOffers.svelte';
  import { dynamicPressureCommand } from '../data/dynamic-pressure.ts';
  import { importQuery } from '../data/import-query.ts';
  import MappingOffers from '../data/MappingOffers.svelte';
  import { host } from '../host/host.svelte.ts';
  import { ACTIONS, runOnEditedModel } from '../shell/actions.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import { reportViewer } from '../shell/report-viewer.svelte.ts';
  import ConstantField from '../tables/ConstantField.svelte';
  import SensorPositions from './SensorPositions.svelte';
  import { fitState } from './fit-state.ts';
  import { Query } from '../host/query.svelte.ts';
  import TransferFunctionOffer from '../frequency/TransferFunctionOffer.svelte';

  const { view }: { view: CaseView } = $props();
  const { model, status, blockers } = $derived(view);
  const imported = importQuery();
  const signals = $derived((host.measured?.signals ?? []).map(({ name }) => name));
  const lacksControl = $derived(
    model.controls.length > 0 && !host.measured?.signals.some(({ kind }) => kind === 'control'),
  );
  const constants = $derived([...model.constants.entries()].filter(([, { meanOf }]) => meanOf === null));
  const activeNames = (items: readonly { name: string; active: boolean }[]) =>
    items.filter(({ active }) => active).map(({ name }) => name);
  const responses = $derived(activeNames(status.responses));
  const freeCount = $derived(activeNames(status.parameters).length);
  const isChosen = $derived(responses.length > 0 && freeCount > 0);
  const isClear = (table: Blocker['table']) => !blockers.some((blocker) => blocker.table === table);
  const canIdentify = $derived(view.hasAxes);
  const needs = new Query(
    () => [status, host.measured],
    async () => (canIdentify && host.measured && !isChosen ? host.call('identifyNeeds') : undefined),
  );
  const lackingSignals = $derived(needs.answer?.signals ?? []);
  const qbarCommand = $derived(
    lackingSignals.includes('qbar') && host.measured ? dynamicPressureCommand(host.measured, status) : null,
  );
  const isFitted = $derived(fitState(view, false).tone === 'good');

  const isInUse = ({ states }: Preset) =>
    isChosen && status.states.every(({ name, active }) => active === states.some((state) => state.name === name));

  /** `sixAxis` as "Six axis". */
  const labelOf = (name: string) =>
    name[0].toUpperCase() + name.slice(1).replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

  async function usePreset(name: string) {
    if ((await host.run(`preset ${name}`)) === null) layout.showView('charts');
  }

  function iterate() {
    layout.showView('charts');
    layout.showTable('parameters');
    ACTIONS.iterate.run();
  }
</script>

{#snippet heading(title: string, isDone: boolean)}
  <h2>
    <span class="mark" class:isDone>
      {#if isDone}<Icon name="check" />{/if}
    </span>
    {title}{#if isDone}<span class="unseen">, done</span>{/if}
  </h2>
{/snippet}

<ol class="scrolling">
  <li>
    {@render heading('Signals', signals.length > 0 && !lacksControl && lackingSignals.length === 0 && isClear('data'))}
    <p>
      {#if !host.measured}No data have been read.
      {:else if signals.length === 0}None of the file's columns has a name that the model knows.
      {:else}The data supply {listed(signals, 'and', 24)}.
        {#if lacksControl}<span class="warning">There is no control among them.</span>{/if}
        {#if lackingSignals.length > 0}<span class="warning">A fit also needs {listed(lackingSignals)}.</span>{/if}
      {/if}
      <button class="link" onclick={() => layout.goTo({ table: 'data', name: lackingSignals.at(0) ?? null })}>
        {host.measured ? 'Map columns to signals' : 'Read a file'}
      </button>
      {#if host.measured && signals.length === 0 && status.modelFile === null}
        or, if this is no aircraft,
        <button class="link" onclick={() => layout.showView('model')}>write a model</button>
      {/if}
    </p>
    {#if imported.answer}<MappingOffers proposals={imported.answer.proposals} />{/if}
    {#if qbarCommand && !imported.answer?.proposals.some(({ signal }) => signal === 'qbar')}
      <p class="banner plain offer">
        <span class="spacer" title={qbarCommand}>
          qbar follows from v and alt, if they are true airspeed and pressure altitude.
        </span>
        <button class="small" onclick={() => host.run(qbarCommand)}>Compute it</button>
      </p>
    {/if}
    {#if imported.answer && imported.answer.columns.length > 1 && (!isChosen || view.traits.matchesSpectra)}
      <p class="muted">
        For a frequency sweep, you can <TransferFunctionOffer {view} class="link" text="fit a transfer function" /> and skip
        the rest.
      </p>
    {/if}
  </li>

  {#if constants.length > 0}
    <li>
      {@render heading(
        'Constants',
        needs.answer
          ? needs.answer.constants.length === 0 &&
              status.constants.some(({ value }, i) => value !== 0 && model.constants[i].meanOf === null)
          : isChosen && isClear('constants'),
      )}
      <p class="muted">Those that your fit needs turn red. A unit may follow a value: <code>1200 kg</code></p>
      {#if host.measured}<AirplaneOffer {view} />{/if}
      {#if imported.answer}<ConstantOffers offers={imported.answer.constants} {status} />{/if}
      <div
        class="constants"
        style:--name="{Math.min(20, Math.max(4, ...constants.map(([, { name }]) => name.length)))}ch"
      >
        {#each constants as [index, { name, unit, description, group }] (name)}
          <label title={description} class:startsGroup={group !== model.constants[index - 1]?.group}>
            <span class="clipped">{name}</span>
            <ConstantField
              {view}
              constant={status.constants[index]}
              isNeeded={needs.answer?.constants.includes(name)}
            />
            <span class="muted clipped">{prettyUnit(shownAs(unit).unit)}</span>
          </label>
        {/each}
      </div>
      {#if view.massCaution}<p class="warning">{view.massCaution}</p>{/if}
    </li>
  {/if}

  {#if canIdentify}
    <li>
      {@render heading('Identify', view.account.length > 0)}
      <SensorPositions {view} {signals} />
      <div class="row">
        <button class="primary" disabled={host.isOccupied} onclick={() => runOnEditedModel('identify')}>
          <Icon name="play" />Identify
        </button>
        <span class="muted">Mends the sensors, finds the test inputs, fits and reviews.</span>
      </div>
      <p class="muted">
        For a simulator, <button class="link" onclick={() => layout.showView('envelope')}>
          model the whole airplane
        </button>. Or go on by hand:
      </p>
    </li>
  {:else if isFromEnvelope({ text: view.modelText }) && !view.isBuilt}
    <li>
      {@render heading('Identify', false)}
      <div class="row">
        <button disabled={host.isOccupied} onclick={() => runOnEditedModel('identify')}>
          <Icon name="play" />Identify
        </button>
        <span class="muted">Leaves this folder's whole airplane for the standard aircraft, and fits that.</span>
      </div>
    </li>
  {/if}

  <li>
    {@render heading('What to fit', isChosen)}
    <div class="presets">
      {#each model.presets as preset (preset.name)}
        {@const { name, description } = preset}
        <button aria-pressed={isInUse(preset)} title={description} onclick={() => usePreset(name)}>
          {labelOf(name)}
        </button>
      {/each}
    </div>
    <p>
      <button class="link" onclick={() => layout.showTable('parameters')}>
        {isChosen ? counted(freeCount, 'free parameter') : 'Pick parameters'}
      </button>
      {isChosen ? 'to match' : 'and'}
      <button class="link" onclick={() => layout.showTable('responses')}>
        {isChosen ? listed(responses) : 'responses'}
      </button>{isChosen ? '.' : ' one by one, if no preset suits.'}
    </p>
  </li>

  <li>
    {@render heading('Fit', isFitted)}
    <div class="row">
      <button class:primary={!canIdentify} disabled={blockers.length > 0} onclick={iterate}>
        <Icon name="play" />Fit now
      </button>
      {#if isFitted}<button onclick={reportViewer.open}>Open the report</button>{/if}
      {#if blockers.length > 0}<span class="muted">
          {counted(blockers.length, 'thing')} to mend first, listed below.
        </span>{/if}
    </div>
  </li>
</ol>

<style>
  ol {
    padding: 0 12px;
    counter-reset: step;
  }

  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    padding: 7px 0 7px 26px;
    counter-increment: step;
  }

  li + li {
    border-top: 1px solid var(--line);
  }

  h2 {
    display: flex;
    align-items: center;
    gap: 8px;
    margin-left: -26px;
    font-size: 13px;
  }

  li :global(.offer) {
    border-radius: 4px;
  }

  .mark {
    display: grid;
    place-items: center;
    width: 18px;
    height: 18px;
    border-radius: 50%;
    color: var(--accent);
    background: var(--accent-wash);
    font-size: 11px;
  }

  .mark:not(.isDone)::before {
    content: counter(step);
  }

  .isDone {
    color: var(--good);
    background: var(--good-wash);
  }

  .constants {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(calc(118px + var(--name)), 1fr));
    gap: 2px 14px;
  }

  .constants label {
    display: grid;
    grid-template-columns: var(--name) minmax(56px, 1fr) 42px;
  }

  .startsGroup {
    grid-column-start: 1;
  }

  .constants :global(input:not([type='checkbox'])) {
    height: 21px;
  }

  .presets {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }
</style>
