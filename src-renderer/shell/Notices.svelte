<!-- What must be seen whatever is in front: a lost connection, a failed request, long work. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { host } from '../host/host.svelte.ts';
  import { ACTIONS } from './actions.ts';
</script>

{#if host.connection === 'lost'}
  <p class="banner" role="alert"><Icon name="warning" />The connection to pEst was lost. Trying again…</p>
{:else if host.notice}
  <p class="banner error" role="alert">
    <Icon name="warning" />{host.notice}
    {#if host.refusedCase?.notice === host.notice}
      {@const { path } = host.refusedCase}
      <button
        class="small"
        title="To say how it should be read"
        onclick={() => host.attempt(host.call('openAsItIs', path))}
      >
        Open it anyway
      </button>
    {/if}
    <IconButton icon="close" label="Dismiss" onclick={() => (host.notice = null)} />
  </p>
{/if}
{#if host.progress}
  <p class="banner plain late" role="status">
    {host.progress.label}
    <progress aria-label={host.progress.label} value={host.progress.fraction}></progress>
    {#if !host.view}<button class="small" onclick={ACTIONS.stop.run}>Interrupt</button>{/if}
  </p>
{/if}

<style>
  p {
    position: fixed;
    left: 50%;
    z-index: 10;
    width: max-content;
    max-width: min(760px, 90vw);
    border: 1px solid var(--edge);
    border-radius: 6px;
    translate: -50%;
  }

  /* Clear of the views' buttons, which are often the way to mend the fault. */
  [role='alert'] {
    top: 108px;
    min-height: 34px;
    box-shadow: var(--shadow);
  }

  /* Work that ends at once should not flash. */
  .late {
    top: 4px;
    left: 112px;
    min-width: 300px;
    padding-block: 4px;
    translate: none;
    animation: appear 0.4s step-end;
  }

  @keyframes appear {
    from {
      visibility: hidden;
    }
  }
</style>
