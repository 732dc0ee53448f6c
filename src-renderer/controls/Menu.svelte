<script lang="ts">
  import Icon from './Icon.svelte';
  import type { MenuItem } from './menu-item.ts';

  /** A null item is a dividing line. */
  const { label, items }: { label: string; items: readonly (MenuItem | null)[] } = $props();
  const id = $props.id();
  let opener: HTMLElement;
  let menu: HTMLElement;

  const choices = () => [...menu.querySelectorAll<HTMLElement>('button:enabled')];

  function place() {
    const { left, right, bottom } = opener.getBoundingClientRect();
    const isNearRight = left > innerWidth - 280;
    menu.style.inset = `${bottom + 3}px ${isNearRight ? `${innerWidth - right}px auto auto` : `auto auto ${left}px`}`;
  }

  function onkeydown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const all = choices();
    all.at((all.findIndex((choice) => choice === event.target) + step) % all.length)?.focus();
  }
</script>

<button class="quiet" aria-haspopup="menu" popovertarget={id} bind:this={opener}>{label}<Icon name="down" /></button>
<div
  {id}
  popover
  role="menu"
  aria-label={label}
  tabindex="-1"
  bind:this={menu}
  onbeforetoggle={place}
  ontoggle={({ newState }) => newState === 'open' && choices()[0]?.focus()}
  {onkeydown}
>
  <!-- Items may arrive while the menu is open, and the focused one must not turn into another. -->
  {#each items as item, index (item?.label ?? index)}
    {#if item}
      <button
        class="quiet"
        role={item.isChecked === undefined ? 'menuitem' : 'menuitemcheckbox'}
        aria-checked={item.isChecked}
        disabled={item.isDisabled}
        onclick={() => {
          menu.hidePopover();
          item.run();
        }}
      >
        {item.label}<span class="muted" aria-hidden="true">
          {#if item.isChecked}<Icon name="check" />{:else}{item.shortcut}{/if}
        </span>
      </button>
    {:else}
      <hr />
    {/if}
  {/each}
</div>

<style>
  [popover] {
    min-width: 170px;
    margin: 0;
    padding: 4px;
    border: 1px solid var(--edge);
    border-radius: 6px;
    background: var(--raised);
    box-shadow: var(--shadow);
  }

  [role='menuitem'] {
    display: flex;
    justify-content: space-between;
    gap: 28px;
    width: 100%;
    height: 26px;
  }

  hr {
    margin: 4px 0;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
