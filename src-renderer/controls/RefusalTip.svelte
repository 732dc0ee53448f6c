<!-- Says beside a control why its entry was refused, until the user goes on to something else. -->
<script lang="ts">
  import { refusal } from './refusal.svelte.ts';
  import { shownText } from './units.ts';

  const [GAP, MARGIN] = [4, 8];
  let [width, height, windowWidth, windowHeight] = $state([0, 0, 0, 0]);
  const dismiss = () => (refusal.shown = null);
</script>

<svelte:window
  bind:innerWidth={windowWidth}
  bind:innerHeight={windowHeight}
  onpointerdowncapture={dismiss}
  onkeydowncapture={dismiss}
  oninputcapture={dismiss}
  onwheelcapture={dismiss}
  onresize={dismiss}
/>

{#if refusal.shown}
  {@const { reason, place } = refusal.shown}
  {@const fitsBelow = place.bottom + GAP + height < windowHeight - MARGIN}
  <p
    class="banner error"
    role="alert"
    style:left="{Math.max(MARGIN, Math.min(place.left, windowWidth - width - MARGIN))}px"
    style:top="{fitsBelow ? place.bottom + GAP : place.top - GAP - height}px"
    bind:offsetWidth={width}
    bind:offsetHeight={height}
  >
    {shownText(reason)}
  </p>
{/if}

<style>
  p {
    position: fixed;
    z-index: 10;
    width: max-content;
    max-width: min(380px, 90vw);
    border: 1px solid var(--error);
    border-radius: 4px;
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
    pointer-events: none;
  }
</style>
