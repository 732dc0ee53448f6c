<script lang="ts">
  import { counted } from '../../src-core/base/wording.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Empty from '../controls/Empty.svelte';
  import { prettyUnit, significant } from '../controls/figures.ts';
  import GradeBadge from '../controls/GradeBadge.svelte';
  import { nameOf } from '../../src-core/base/file-names.ts';
  import { ACTIONS } from '../shell/actions.ts';
  import { campaign } from './campaign.svelte.ts';
  import { VERDICT_TONES } from '../fit/fit-state.ts';
  import CampaignChart from './CampaignChart.svelte';
  import { unitChoice } from '../controls/units.ts';
  import { pointsOf } from './points.ts';
  import RunDialog from './RunDialog.svelte';

  const { view }: { view?: CaseView } = $props();
  const TONES = { converged: 'good', 'not converged': 'warning', 'not fitted': '', failed: 'error' };
  let isAsking = $state(false);
  const rows = $derived(campaign.result?.rows ?? []);
  const names = $derived([...new Set(rows.flatMap(({ estimates }) => estimates.map(({ name }) => name)))]);
  const parameter = $derived(names.includes(campaign.parameter) ? campaign.parameter : (names[0] ?? ''));
  const conditions = $derived([
    ...new Set(rows.flatMap((row) => Object.keys(row.conditions).filter((name) => row.conditions[name] !== null))),
  ]);
  const condition = $derived(
    campaign.condition === null
      ? null
      : conditions.includes(campaign.condition)
        ? campaign.condition
        : (conditions.at(0) ?? null),
  );
  const { points, xUnit, yUnit } = $derived(pointsOf(rows, parameter, condition, unitChoice()));
  const withUnit = (name: string, unit: string) => (unit ? `${name}, ${prettyUnit(unit)}` : name);
  const xLabel = $derived(withUnit(condition ?? 'case number', xUnit));
  const yLabel = $derived(withUnit(parameter, yUnit));
  const isReviewed = $derived(points.some(({ grade }) => grade));
  const convergedCount = $derived(rows.filter(({ outcome }) => outcome === 'converged').length);
</script>

{#snippet ways(runClass: string)}
  <button class={runClass} onclick={() => (isAsking = true)}>Run a campaign…</button>
  <button onclick={() => campaign.openTable()}>Open a table…</button>
{/snippet}

{#if campaign.isRunning}
  <Empty title="Fitting the cases" text="Finished rows are kept, so a run that is stopped can be resumed.">
    <button onclick={ACTIONS.stop.run}>Stop the campaign</button>
  </Empty>
{:else if campaign.result}
  <div class="bar">
    <select aria-label="Parameter" bind:value={() => parameter, (name) => (campaign.parameter = name)}>
      {#each names as name (name)}<option>{name}</option>{/each}
    </select>
    against
    <select aria-label="Condition" bind:value={() => condition, (name) => (campaign.condition = name)}>
      {#each conditions as name (name)}<option value={name}>{name}</option>{/each}
      <option value={null}>case number</option>
    </select>
    <span class="muted spacer clipped" title={campaign.result.table}>
      {nameOf(campaign.result.table)}: {convergedCount} of {counted(rows.length, 'case')} converged
    </span>
    {@render ways('')}
  </div>
  {#if campaign.result.notice}<p class="banner plain">{campaign.result.notice}</p>{/if}
  <div class="pane chart">
    <CampaignChart all={points} {xLabel} {yLabel} />
  </div>
  <div class="scrolling">
    <table aria-label="Cases">
      <thead>
        <tr>
          <th style:width="30%">Case</th>
          <th style:width="170px">Outcome</th>
          {#each [xLabel, yLabel, 'Bound', 'Corrected', ...(isReviewed ? ['95% interval'] : []), 'Cost'] as title, index (index)}
            <th class="number">{title}</th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each points as { row, x, value, bound, correctedBound, low, high, grade }, index (index)}
          <tr class:selected={row.path === view?.folder}>
            <td title={row.path}><button class="link" onclick={() => campaign.openCase(row)}>{row.name}</button></td>
            <td title={row.message}>
              <span class="badge {TONES[row.outcome]}">{row.outcome}</span>
              {#if row.verdict}<span class="badge {VERDICT_TONES[row.verdict]}">{row.verdict}</span>{/if}
            </td>
            {#if row.outcome === 'failed'}
              <td colspan={isReviewed ? 6 : 5} class="muted" title={row.message}>{row.message}</td>
            {:else}
              <td class="number">{condition ? significant(x, 4) : x}</td>
              <td class="number">{significant(value, 5)}</td>
              <td class="number">{significant(bound)}</td>
              <td class="number">{significant(correctedBound)}</td>
              {#if isReviewed}<td class="number">
                  {#if low !== null}{significant(low, 4)} to {significant(high, 4)}{/if}
                  {#if grade}<GradeBadge {grade} />{/if}
                </td>{/if}
              <td class="number">{significant(row.cost, 4)}</td>
            {/if}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{:else}
  <Empty
    title="Derivatives against flight condition"
    text="Run one command file over a folder of cases, or open the table that pest batch wrote."
  >
    {@render ways('primary')}
  </Empty>
{/if}
{#if isAsking}<RunDialog close={() => (isAsking = false)} />{/if}

<style>
  .chart {
    flex: 2;
    border-bottom: 1px solid var(--edge);
  }

  td .link {
    max-width: 100%;
    overflow: hidden;
    text-overflow: ellipsis;
    vertical-align: middle;
  }
</style>
