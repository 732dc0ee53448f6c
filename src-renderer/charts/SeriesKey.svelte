<script lang="ts">
  const { color, isDashed = false, isRing = false }: { color: string; isDashed?: boolean; isRing?: boolean } = $props();
</script>

<svg width="14" height="8" aria-hidden="true">
  {#if isRing}<circle cx="7" cy="4" r="3" fill="none" stroke={color} stroke-width="1.5" />{:else}
    <path d="M0 4h14" stroke={color} stroke-width="2" stroke-dasharray={isDashed ? '5.5 3' : undefined} />{/if}
</svg>

<style>
  svg {
    flex: none;
  }
</style>
