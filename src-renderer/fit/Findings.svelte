<!-- What the review found besides the next step, each with its remedy; then what else the user should know. -->
<script lang="ts">
  import { counted } from '../../src-core/base/wording.ts';
  import type { Finding } from '../../src-core/base/finding.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import FindingLine from './FindingLine.svelte';

  const { view, next }: { view: CaseView; next: Finding | undefined } = $props();
  const findings = $derived(view.review.findings.filter((finding) => finding.matters && finding !== next));
  const remarks = $derived(view.review.findings.filter(({ matters }) => !matters));
</script>

{#if findings.length > 0}
  <ul aria-label="Further findings">
    {#each findings as finding, index (index)}<li><FindingLine {finding} /></li>{/each}
  </ul>
{/if}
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
      {#each remarks as remark, index (index)}<li><FindingLine finding={remark} /></li>{/each}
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
