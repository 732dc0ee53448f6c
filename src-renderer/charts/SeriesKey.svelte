<script lang="ts">
  interface Props {
    color: string;
    isDashed?: boolean;
    isRing?: boolean;
    isWide?: boolean;
  }

  const { color, isDashed = false, isRing = false, isWide = false }: Props = $props();
</script>

<svg width="14" height="8" aria-hidden="true">
  {#if isRing}<circle cx="7" cy="4" r="3" fill="none" stroke={color} stroke-width="1.5" />{:else}
    <path
      d="M0 4h14"
      stroke={color}
      stroke-width={isWide ? 8 : 2}
      stroke-dasharray={isDashed ? '5.5 3' : undefined}
    />{/if}
</svg>

<style>
  svg {
    flex: none;
  }
</style>
