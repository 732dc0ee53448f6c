<script lang="ts">
  import { keyOf } from '../../src-core/base/names.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import type { ConstantStatus } from '../../src-core/status/status.ts';
  import NumberField from '../controls/NumberField.svelte';
  import { fieldId } from '../shell/layout.svelte.ts';

  const {
    view,
    constant,
    isNeeded = false,
  }: { view: CaseView; constant: ConstantStatus; isNeeded?: boolean } = $props();
  const { name, value } = $derived(constant);
  const isWanted = $derived(
    isNeeded ||
      view.blockers.some((blocker) => blocker.table === 'constants' && keyOf(blocker.name ?? '') === keyOf(name)),
  );
</script>

<NumberField
  label="{name} value"
  data-field={fieldId('constants', name)}
  class={{ wanted: isWanted }}
  {value}
  unit={view.model.constants.find((each) => each.name === name)?.unit}
  digits={7}
  scale={1}
  takesUnit
  command={(text) => `const ${name} ${text}`}
/>
