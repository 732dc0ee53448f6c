<!-- The answer: each main estimate with its interval and grade, in as many columns as there is room for. -->
<script lang="ts">
  import { kindOf } from '../../src-core/flight/parameter-kinds.ts';
  import { quoteEstimate } from '../../src-core/protocol/estimates.ts';
  import { standingOf } from '../../src-core/protocol/results.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { prettyUnit } from '../controls/figures.ts';
  import GradeBadge from '../controls/GradeBadge.svelte';
  import { shownAs } from '../controls/units.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import { rowsOf } from '../tables/rows.ts';
  import { correctedBoundOf } from './fit-state.ts';

  const { view }: { view: CaseView } = $props();
  const MOST_SHOWN = 24;
  const all = $derived.by(() => {
    const free = rowsOf(view.model.parameters, view.status.parameters).filter(({ active, each }) => active && !each);
    const main = free.filter(({ name }) => kindOf(view.model, name) === 'main');
    return main.length > 0 ? main : free;
  });
  const lines = $derived(
    all.slice(0, MOST_SHOWN).map(({ name, description, value, unit }) => {
      const [standing, shown] = [standingOf(view.review, name), shownAs(unit)];
      const quoted = quoteEstimate(value, correctedBoundOf(view.uncertainty, name), standing, shown.factor);
      return { name, description, standing, unit: prettyUnit(shown.unit), ...quoted };
    }),
  );
  /** In widths of a digit. Points, signs, blanks and most letters are narrower. */
  const widthOf = (key: 'name' | 'value' | 'range' | 'unit') =>
    Math.max(...lines.map((line) => line[key].length - 0.45 * (line[key].match(/[-. /tilr]/g)?.length ?? 0)));
  const widths = $derived([
    Math.min(widthOf('name') * 1.1, 18),
    widthOf('value'),
    widthOf('unit'),
    widthOf('range'),
    lines.some(({ standing }) => standing?.grade === 'unknown') ? 7 : 4.2,
  ]);
</script>

<ul
  aria-label="Main estimates"
  style:--widths={widths.map((width) => `${width}ch`).join(' ')}
  style:columns="{widths.reduce((sum, width) => sum + width + 0.8, 0)}ch {Math.ceil(lines.length / 6)}"
>
  {#each lines as { name, description, value, unit, range, standing } (name)}
    <li data-estimate={name}>
      <strong class="clipped" title={description || name}>{name}</strong>
      <span class="number">{value}</span>
      <span class="muted">{unit}</span>
      <span class="number muted" title="The 95% interval">{range}</span>
      {#if standing}<GradeBadge grade={standing.grade} dependsOn={standing.dependsOn} />{/if}
    </li>
  {/each}
</ul>
{#if all.length > lines.length}
  <button class="link" onclick={() => layout.showTable('parameters')}>and {all.length - lines.length} more</button>
{/if}

<style>
  ul {
    column-gap: 14px;
    column-rule: 1px solid var(--line);
  }

  li {
    display: grid;
    grid-template-columns: var(--widths);
    justify-content: space-between;
    max-width: 380px;
    white-space: nowrap;
    break-inside: avoid;
  }
</style>
