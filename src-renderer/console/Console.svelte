<script lang="ts">
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { host } from '../host/host.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import Prompt from './Prompt.svelte';

  const { view }: { view: CaseView } = $props();
  let log: HTMLElement;
  let height = $state(0);
  const isHelp = $derived(host.lines.at(-1)?.kind === 'help');

  // Help needs room, and gives it back with the next command.
  $effect(() => {
    layout.isConsoleTall = isHelp;
  });

  // Output is read from its end, but help from its start.
  $effect(() => {
    if (host.lines.length === 0 || height === 0) return;
    const start = isHelp ? [...log.querySelectorAll<HTMLElement>('.command')].at(-1) : undefined;
    log.scrollTop = start ? start.offsetTop - 4 : log.scrollHeight;
  });
</script>

<section class="pane" aria-label="Console">
  <!-- It scrolls, so the keyboard must be able to reach it. -->
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="scrolling" role="log" aria-label="Console output" tabindex="0" bind:this={log} bind:clientHeight={height}>
    {#each host.lines as { number, kind, text } (number)}
      <div class={kind}>
        {#if kind === 'help'}
          {#each text.split(/`([^`]+)`/) as piece, index (index)}
            {#if index % 2 === 1}
              <button class="link" onclick={() => host.run(`help ${piece}`)}>{piece}</button>
            {:else}{piece}{/if}
          {/each}
        {:else}{text}{/if}
      </div>
    {/each}
  </div>
  <Prompt {view}>
    <IconButton
      icon={layout.isConsoleTall ? 'down' : 'up'}
      label={layout.isConsoleTall ? 'Shrink the console' : 'Enlarge the console'}
      onclick={() => (layout.isConsoleTall = !layout.isConsoleTall)}
    />
  </Prompt>
</section>

<style>
  section {
    background: var(--sunken);
    font: 11px/16px var(--mono);
  }

  [role='log'] {
    padding: 4px 0;
  }

  [role='log'] div {
    min-height: 16px;
    padding: 0 4px 0 22px;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  .command {
    color: var(--accent);
    font-weight: 600;
  }

  .command::before,
  .warning::before,
  .error::before {
    content: '›';
    position: absolute;
    left: 10px;
    font-weight: 600;
  }

  .warning::before {
    content: '!';
  }

  .error::before {
    content: '×';
  }

  .error {
    background: var(--error-wash);
  }

  .link {
    text-decoration: underline;
  }
</style>
