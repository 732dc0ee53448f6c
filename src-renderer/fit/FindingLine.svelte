<!-- One finding, with the way to its evidence and its remedy. -->
<script lang="ts">
  import type { Finding } from '../../src-core/base/finding.ts';
  import Icon from '../controls/Icon.svelte';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';

  const { finding }: { finding: Finding } = $props();
  const { kind, message, commands, place, matters } = $derived(finding);

  function show() {
    layout.place = layout.place === place ? null : place;
    layout.showView('charts');
  }
</script>

{#if matters}<span class="warning"><Icon name="warning" /></span>{/if}
<span class="spacer" class:muted={!matters}>{shownText(message)}</span>
{#if place}
  <button class="small" aria-pressed={layout.place === place} title="Point it out in the charts" onclick={show}>
    Show
  </button>
{/if}
{#if kind === 'misfit' || kind === 'nonlinear'}
  <button class="small" onclick={() => layout.showView('terms')}>Terms…</button>
{/if}
{#if commands.length > 0}
  <button class="small" title={commands.join('\n')} disabled={host.isOccupied} onclick={() => host.runAll(commands)}>
    Apply
  </button>
{/if}
