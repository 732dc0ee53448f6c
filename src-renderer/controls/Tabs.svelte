<script lang="ts" generics="Id extends string">
  import type { Snippet } from 'svelte';
  import { focusTab, tabId } from './tab-id.ts';

  interface Props {
    label: string;
    tabs: Readonly<Record<Id, string>>;
    selected: Id;
    select: (id: Id) => void;
    /** The keys that, with a tab's number, choose it. */
    modifiers: string;
    /** Tabs that want attention. */
    marked?: readonly Id[];
    /** What stands at the right of the tabs. */
    beside?: Snippet;
    children: Snippet;
  }

  const { label, tabs, selected, select, modifiers, marked = [], beside, children }: Props = $props();
  const ids = $derived(Object.keys(tabs) as Id[]);

  function onkeydown(event: KeyboardEvent) {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step) return;
    const next = ids[(ids.indexOf(selected) + step + ids.length) % ids.length];
    select(next);
    focusTab(next);
  }
</script>

<section class="pane" aria-label={label}>
  <div class="row strip">
    <div role="tablist" aria-label={label}>
      {#each ids as id, index (id)}
        <button
          role="tab"
          id={tabId(id)}
          aria-selected={id === selected}
          tabindex={id === selected ? 0 : -1}
          title="{modifiers}+{index + 1}"
          class:marked={marked.includes(id)}
          onclick={() => select(id)}
          {onkeydown}
        >
          {tabs[id]}
        </button>
      {/each}
    </div>
    {@render beside?.()}
  </div>
  <div class="pane" role="tabpanel" aria-labelledby={tabId(selected)}>
    {@render children()}
  </div>
</section>

<style>
  section {
    background: var(--panel);
    container-type: inline-size;
  }

  [role='tablist'] {
    display: flex;
    overflow-x: auto;
  }

  .strip {
    flex: none;
    flex-wrap: wrap;
    justify-content: space-between;
    row-gap: 0;
    padding: 0 8px 0 2px;
    background: var(--ground);
    box-shadow: inset 0 -1px var(--edge);
  }

  /* Where it does not fit beside the tabs, it takes a line of its own. */
  .strip > :global(.segments) {
    margin: 3px 0 4px auto;
  }

  button,
  button:hover:enabled {
    position: relative;
    height: 30px;
    padding: 0 clamp(3px, (100cqw - 410px) / 16, 8px);
    border: 0;
    border-radius: 0;
    color: var(--muted);
    background: none;
    outline-offset: -3px;
  }

  button:hover:enabled,
  button[aria-selected='true'] {
    color: var(--ink);
  }

  button[aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
  }

  .marked::after {
    content: '';
    position: absolute;
    top: 6px;
    right: 1px;
    width: 6px;
    height: 6px;
    border-radius: 50%;
    background: var(--warning);
  }
</style>
