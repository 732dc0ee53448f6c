<!-- The one thing to do after a fit. It stays in sight while the rest of the summary scrolls. -->
<script lang="ts">
  import type { Finding } from '../../src-core/base/finding.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import AirplaneStep from '../airplane/AirplaneStep.svelte';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import { reportViewer } from '../shell/report-viewer.svelte.ts';
  import FindingLine from './FindingLine.svelte';

  const { view, finding }: { view: CaseView; finding: Finding | undefined } = $props();
  const failed = $derived(view.review.tests.find(({ passed }) => passed === false));
</script>

<!-- It scrolls, so the keyboard must be able to reach it. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div role="group" aria-label="Next step" tabindex="0">
  <strong>Next</strong>
  {#if finding}
    <FindingLine {finding} />
  {:else if view.fit && !view.fit.converged}
    <span>{shownText(view.fit.message)}</span>
  {:else if view.isBuilt}
    <AirplaneStep />
  {:else if !view.isReviewed}
    <span class="spacer">The review tests the fit, and grades each estimate. After a fit it runs by itself.</span>
    <button class="small" disabled={host.isOccupied} onclick={() => host.run('review')}>Review</button>
  {:else if view.advice}
    <span class="spacer">{view.advice}</span>
    <button class="small" onclick={() => layout.showView('plan')}>Plan…</button>
  {:else if failed}
    <span>Look into the failed test of {failed.name}. {shownText(failed.message)}</span>
  {:else}
    <span>
      <button class="link" onclick={reportViewer.open}>Open the report</button>, or
      <button class="link" onclick={() => layout.showView('validation')}>validate</button> the model on another maneuver.
    </span>
  {/if}
</div>

<style>
  div {
    display: flex;
    flex: none;
    align-items: baseline;
    gap: 6px;
    max-height: 45%;
    padding: 4px 10px;
    overflow-y: auto;
    border-top: 1px solid var(--line);
    background: var(--accent-wash);
    font-size: 12px;
  }
</style>
