<script lang="ts">
  const { color, isDashed = false }: { color: string; isDashed?: boolean } = $props();
</script>

<svg width="14" height="8" aria-hidden="true">
  <path d="M0 4h14" stroke={color} stroke-width="2" stroke-dasharray={isDashed ? '5.5 3' : undefined} />
</svg>

<style>
  svg {
    flex: none;
  }
</style>
