<!-- Asks which products of some variables an equation lacks, and shows how they were chosen. -->
<script lang="ts">
  import { unlessBadInput } from '../../src-core/base/errors.ts';
  import { isSameValue } from '../../src-core/base/same-value.ts';
  import { supportedDigits } from '../../src-core/base/supported-digits.ts';
  import { counted, listed } from '../../src-core/base/wording.ts';
  import { quoteWord } from '../../src-core/base/words.ts';
  import { parseModel } from '../../src-core/model/parse.ts';
  import { unitsOfTerms } from '../../src-core/model/terms.ts';
  import { inUnit } from '../../src-core/status/shown-units.ts';
  import type { TermsQuestion } from '../../src-core/protocol/results.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Empty from '../controls/Empty.svelte';
  import { fixed, percentOf, prettyUnit, significant } from '../controls/figures.ts';
  import { shownAs } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const equations = new Query(
    () => view.status,
    () => host.call('equations'),
  );
  let [chosenTarget, order] = $state([null as string | null, 2]);
  let chosen = $state<Record<string, string[]>>({});
  const found = $derived(host.results.terms);
  /** A typed command may name an equation that is not offered. */
  const targets = $derived.by(() => {
    const [offered, asked] = [equations.answer?.targets ?? [], found?.question];
    return asked && !offered.some(({ name }) => name === asked.target)
      ? [...offered, { name: asked.target, variables: [...asked.variables] }]
      : offered;
  });
  const target = $derived(targets.find(({ name }) => name === chosenTarget) ?? targets.at(0));
  const variables = $derived(target ? (chosen[target.name] ?? target.variables) : []);
  const others = $derived((equations.answer?.variables ?? []).filter((name) => !variables.includes(name)));
  const isStale = $derived(
    found !== undefined &&
      target !== undefined &&
      !isSameValue(
        [found.question.target, found.question.variables.toSorted(), found.question.order],
        [target.name, variables.toSorted(), order],
      ),
  );
  const modelText = $derived(view.modelText);
  const termUnits = $derived.by(() => {
    if (!found) return [];
    const terms = found.terms.map(({ term }) => term);
    return unlessBadInput(() => unitsOfTerms(parseModel(modelText, 'model'), found.question.target, terms), []);
  });

  $effect(() => {
    if (!found) return;
    ({ target: chosenTarget, order } = found.question);
    chosen[found.question.target] = [...found.question.variables];
  });

  function search({ target, variables, order, cut }: TermsQuestion, ...switches: string[]) {
    const keys = [`order=${order}`, ...(cut === undefined ? [] : [`cut=${cut}`])];
    return host.run(['terms', target, ...variables.map(quoteWord), ...keys, ...switches].join(' '));
  }

  function choose(names: string[]) {
    if (target) chosen[target.name] = names;
  }
</script>

{#if target}
  <div class="bar">
    <label>
      Add to
      <select value={target.name} onchange={({ currentTarget }) => (chosenTarget = currentTarget.value)}>
        {#each targets as { name } (name)}<option>{name}</option>{/each}
      </select>
    </label>
    <span>products of</span>
    {#each variables as name (name)}
      <button aria-label="Leave out {name}" onclick={() => choose(variables.filter((other) => other !== name))}>
        {name} <span class="muted">×</span>
      </button>
    {/each}
    <select
      aria-label="Add a variable"
      onchange={({ currentTarget }) => {
        choose([...variables, currentTarget.value]);
        currentTarget.value = '';
      }}
    >
      <option value="">add…</option>
      {#each others as name (name)}<option>{name}</option>{/each}
    </select>
    <label>
      up to order <select bind:value={order}>
        {#each new Set([1, 2, 3, 4, order]) as each (each)}<option value={each}>{each}</option>{/each}
      </select>
    </label>
    <button
      class="primary"
      disabled={variables.length === 0 || host.isOccupied}
      onclick={() => search({ target: target.name, variables, order })}
    >
      Search
    </button>
  </div>
{/if}
{#if found && isStale}
  {@const asked = found.question}
  <p class="banner" role="status">
    This result is for {asked.target} in {listed(asked.variables)}, to order {asked.order}. Search again for the form
    above.
  </p>
{/if}
{#if found && found.steps.length > 0}
  {@const most = Math.max(...found.steps.map(({ gain }) => gain))}
  <div class="scrolling">
    <table aria-label="Steps">
      <thead>
        <tr>
          <th>Step</th>
          <th class="number" style:width="90px">Partial F</th>
          <th class="number" style:width="190px">Gain of merit</th>
          <th class="number" style:width="90px" title="Of the response that is matched least well">R²</th>
        </tr>
      </thead>
      <tbody>
        {#each found.steps as { term, action, partialF, gain, rSquared }, index (index)}
          <tr>
            <td><strong>{term}</strong> {action}</td>
            <td class="number">{significant(partialF, 4)}</td>
            <td class="number gain" style:--share={Math.max(gain / most, 0)}>{significant(gain, 4)}</td>
            <td class="number">{fixed(rSquared, 5)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
    <table aria-label="Terms kept">
      <thead>
        <tr>
          <th>Term kept</th>
          <th class="number" style:width="90px">Value</th>
          <th style:width="80px">Unit</th>
          <th class="number" style:width="110px">Corrected bound</th>
          <th class="number" style:width="90px">%</th>
        </tr>
      </thead>
      <tbody>
        {#each found.terms as { term, value, bound }, index (term)}
          {@const shown = shownAs(termUnits.at(index) ?? '')}
          <tr>
            <td><strong>{term}</strong></td>
            <td class="number">{supportedDigits(inUnit(value, shown), inUnit(bound, shown))}</td>
            <td class="muted">{prettyUnit(shown.unit)}</td>
            <td class="number">{significant(inUnit(bound, shown))}</td>
            <td class="number">{percentOf(bound, value)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
    <p class="note">
      {#if found.isApplied}They are now in {view.status.modelFile}.
      {:else if found.terms.length > 0}
        <button class="primary" disabled={isStale || host.isOccupied} onclick={() => search(found.question, '+apply')}>
          Add {counted(found.terms.length, 'term')} to the model
        </button>
      {:else}None is left: each may be no more than coloured noise.{/if}
    </p>
  </div>
{:else if found}
  <Empty title="No term is missing" text="None of these improves the fit by more than chance would." />
{:else}
  <Empty
    title="Does an equation lack a term?"
    text={equations.error ??
      'Products of the variables enter and leave one by one, under the present estimator. The model changes only when you add the terms that are kept.'}
  />
{/if}

<style>
  table + table {
    margin-top: 14px;
  }

  .gain {
    background: linear-gradient(var(--accent) 0 0) 14px / calc(var(--share) * 110px) 5px no-repeat;
  }
</style>
