<!-- What the review found, each with its remedy; then what else the user should know. -->
<script lang="ts">
  import { counted } from '../../src-core/base/wording.ts';
  import type { Finding, SignalStretch } from '../../src-core/base/finding.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Icon from '../controls/Icon.svelte';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const findings = $derived(view.review.findings.filter(({ matters }) => matters));
  const remarks = $derived(view.review.findings.filter(({ matters }) => !matters));

  function show(place: SignalStretch) {
    layout.place = layout.place === place ? null : place;
    layout.showView('charts');
  }
</script>

{#snippet item({ kind, message, commands, place, matters }: Finding)}
  <li>
    {#if matters}<span class="warning"><Icon name="warning" /></span>{/if}
    <span class="spacer" class:muted={!matters}>{shownText(message)}</span>
    {#if place}<button
        class="small"
        aria-pressed={layout.place === place}
        title="Point it out in the charts"
        onclick={() => show(place)}
      >
        Show
      </button>{/if}
    {#if kind === 'misfit' || kind === 'nonlinear'}<button class="small" onclick={() => layout.showView('terms')}>
        Terms…
      </button>{/if}
    {#if commands.length > 0}
      <button
        class="small"
        title={commands.join('\n')}
        disabled={host.isOccupied}
        onclick={() => host.runAll(commands)}
      >
        Apply
      </button>
    {/if}
  </li>
{/snippet}

<ul aria-label="Findings">
  {#each findings as finding, index (index)}{@render item(finding)}{/each}
</ul>
{#if remarks.length + view.warnings.length > 0}
  <details open={findings.length === 0 && view.warnings.length > 0}>
    <summary class="muted">{counted(remarks.length + view.warnings.length, 'note')}</summary>
    <ul aria-label="Notes">
      {#each view.warnings as warning, index (index)}
        {@const commands = view.doubts.find(({ message }) => message === warning)?.commands ?? []}
        <li>
          <span class="spacer">{shownText(warning)}</span>{#if commands.length > 0}<button
              class="small"
              title={commands.join('\n')}
              disabled={host.isOccupied}
              onclick={() => host.runAll(commands)}
            >
              Apply
            </button>{/if}
        </li>
      {/each}
      {#each remarks as remark, index (index)}{@render item(remark)}{/each}
    </ul>
  </details>
{/if}

<style>
  li {
    display: flex;
    align-items: start;
    gap: 5px;
    margin-top: 3px;
  }

  summary {
    margin-top: 3px;
    cursor: pointer;
  }
</style>
