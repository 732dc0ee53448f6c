<script lang="ts">
  import { type Grade, GRADE_MEANINGS } from '../../src-core/protocol/results.ts';

  const { grade, dependsOn = [] }: { grade: Grade; dependsOn?: readonly string[] } = $props();
  const TONES = { firm: 'good', loose: 'warning', unknown: 'muted' };
  const further = $derived(dependsOn.length > 0 ? ` It depends on ${dependsOn.join(', ')}.` : '');
</script>

<span class={TONES[grade]} data-grade title="{grade}: {GRADE_MEANINGS[grade]}.{further}">{grade}</span>
