<!-- Everything that `set` changes. -->
<script lang="ts">
  import { quoteWord } from '../../src-core/base/words.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { OPTION_DEFINITIONS } from '../../src-core/status/options.ts';
  import Choice from '../controls/Choice.svelte';
  import Field from '../controls/Field.svelte';
  import InputsChoice from '../controls/InputsChoice.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import WindowsTable from './WindowsTable.svelte';

  const { view }: { view: CaseView } = $props();
</script>

<div class="scrolling">
  <label class="bar">
    Title
    <Field class="spacer" label="Title" value={view.status.title} command={(text) => `set title ${quoteWord(text)}`} />
  </label>
  <h2 class="heading">Estimation</h2>
  <table aria-label="Options">
    <colgroup><col /><col style:width="170px" /><col style:width="96px" /></colgroup>
    <tbody>
      {#each OPTION_DEFINITIONS as { name: variable, label, choices, shown = String, isFreeText } (variable)}
        {@const value = view.status.options[variable]}
        <tr>
          <td class="words">{label}</td>
          <td class="edit boxed">
            {#if typeof value === 'number'}
              <NumberField {label} {value} command={(text) => `set ${variable} ${text}`} />
            {:else if choices}
              <Choice {variable} {label} {value} choices={choices.map(({ name }) => name)} />
            {:else if variable !== 'hold'}
              <Field
                {label}
                value={shown(value)}
                command={(text) => `set ${variable} ${isFreeText ? quoteWord(text) : text}`}
              />
            {:else}
              <InputsChoice {variable} {label} {value} inputs={view.drivingControls} />
            {/if}
          </td>
          <td class="muted"><code>{variable}</code></td>
        </tr>
      {/each}
    </tbody>
  </table>
  <h2 class="heading">Windows</h2>
  <WindowsTable {view} />
</div>

<style>
  label {
    display: flex;
    gap: 10px;
  }

  table {
    margin: 4px 0;
  }

  td {
    height: 24px;
  }
</style>
