<!-- Steady flight at a condition that the user gives, and its curves against airspeed. -->
<script lang="ts">
  import { inUnit } from '../../src-core/status/shown-units.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Empty from '../controls/Empty.svelte';
  import { editable, prettyUnit, significant } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { inModelUnit, shownAs, shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import Plots from './Plots.svelte';

  const { view }: { view: CaseView } = $props();
  const found = $derived(host.results.trim);
  const { states, controls, extras, lets = [], physics } = $derived(view.model);
  const held = $derived(
    found?.given ??
      physics.trim.given.map(({ name }) => ({
        name,
        value: null,
        unit: [...states, ...controls, ...extras, ...lets].find((each) => each.name === name)?.unit ?? '',
      })),
  );
  /** What has been typed since the last trim. */
  let typed = $state<Partial<Record<string, string>>>({});
  let refusal = $state<string | null>(null);

  async function trim(event: SubmitEvent) {
    event.preventDefault();
    const keys = held.flatMap(({ name, unit, value }) => {
      const text =
        typed[name] === undefined ? String(value ?? '') : inModelUnit(typed[name].trim(), shownAs(unit).factor);
      return text === '' ? [] : `${name}=${text}`;
    });
    refusal = await host.run(['trim', ...keys].join(' '));
    if (refusal === null) typed = {};
  }
</script>

{#if physics.trim.pairs.length === 0}
  <Empty title="This model declares no trim" text="A line such as “trim de for der(q)” says what to solve for." />
{:else}
  <form class="bar" onsubmit={trim}>
    {#each held as { name, unit, value } (name)}
      <label>
        {name}
        <input
          type="text"
          class="number"
          aria-label="Trim at {name}"
          placeholder={physics.trim.given.find((each) => each.name === name)?.value ? 'default' : 'mean'}
          bind:value={
            () => typed[name] ?? (value === null ? '' : editable(inUnit(value, shownAs(unit)), 5)),
            (text) => (typed[name] = text)
          }
        />
        <span class="muted">{prettyUnit(shownAs(unit).unit)}</span>
      </label>
    {/each}
    <button class="primary" disabled={host.isOccupied}>Find trim</button>
    <span class="spacer"></span>
    <button type="button" disabled={!found} onclick={() => host.run('modes')}>Modes there</button>
  </form>
  {#if refusal}<p class="banner error"><Icon name="warning" />{shownText(refusal)}</p>{/if}
  {#if found}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="scrolling" role="region" aria-label="Steady flight" tabindex="0">
      <dl aria-label="Trim">
        {#each found.found as { name, unit, value } (name)}
          <div>
            <dt class="muted">{name === 'staticMargin' ? 'static margin' : name}</dt>
            <dd>{significant(inUnit(value, shownAs(unit)), 4)} {prettyUnit(shownAs(unit).unit)}</dd>
          </div>
        {/each}
      </dl>
      {#each found.warnings as warning (warning)}<p class="banner">
          <Icon name="warning" />{shownText(warning)}
        </p>{/each}
      <Plots plots={found.curves ?? []} />
      {#if found.curves?.some(({ covered }) => covered)}
        <p class="note">Where it is shaded, the trim lies outside the region that the data covered.</p>
      {/if}
    </div>
  {:else if !refusal}
    <Empty title="Steady flight" text="Give the condition above. A value may carry its unit, as in 120 kt." />
  {/if}
{/if}

<style>
  form {
    flex-wrap: wrap;
    height: auto;
  }

  input {
    width: 60px;
  }

  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 6px 22px;
    margin: 0;
    padding: 8px 12px;
    border-bottom: 1px solid var(--line);
  }

  dd {
    margin: 0;
    font-variant-numeric: tabular-nums;
  }
</style>
