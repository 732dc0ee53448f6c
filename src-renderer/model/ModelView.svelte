<script lang="ts">
  import type { BuiltInName } from '../../src-core/model/built-in.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Empty from '../controls/Empty.svelte';
  import Menu from '../controls/Menu.svelte';
  import { host } from '../host/host.svelte.ts';
  import { fileAction } from '../shell/actions.ts';
  import { modelDraft } from './draft.svelte.ts';
  import { STARTER_MODEL } from './starter.ts';
  import { quoteWord } from '../../src-core/base/words.ts';

  const { view }: { view: CaseView } = $props();
  const BUILT_IN_LABELS: Record<BuiltInName, string> = {
    'first-order': 'a first-order transfer function',
    'second-order': 'a second-order transfer function',
    'first-order-integrator': 'an integrator with a lag',
    'second-order-integrator': 'an integrator with a second-order response',
    hover: 'a multirotor in hover',
    kinematics: 'flight-path kinematics',
  };
  const isEdited = $derived(modelDraft.text !== null);
  const isStandard = $derived(view.status.modelFile === null);
  const isBuiltIn = $derived(isStandard || (view.status.modelFile ?? '') in BUILT_IN_LABELS);
  const others = $derived([
    { ...fileAction('Load a model file', 'model'), isDisabled: isEdited },
    { label: 'Use the standard aircraft', isDisabled: isEdited || isStandard, run: () => host.run('model standard') },
    ...Object.entries(BUILT_IN_LABELS).map(([name, label]) => ({
      label: `Use ${label}`,
      isDisabled: isEdited,
      run: () => host.run(`model ${name}`),
    })),
    null,
    { label: 'Help on the model language', run: () => host.run('help models') },
  ]);
</script>

<div class="bar">
  <strong class="clipped">{view.model.title}</strong>
  <span class="muted spacer clipped">{isBuiltIn ? 'built in, and read-only' : view.status.modelFile}</span>
  {#if view.isModelEditable}
    <button disabled={!isEdited} onclick={() => (modelDraft.text = null)}>Discard edits</button>
    <button class="primary" title="Write the file and load it" disabled={!isEdited} onclick={() => modelDraft.apply()}>
      Apply
    </button>
  {:else if isBuiltIn}
    <button onclick={() => host.attempt(host.call('saveModel', STARTER_MODEL))}>Start a new model</button>
    <button onclick={() => host.run(`model +copy ${view.status.modelFile ?? 'aircraft'}.model`)}>
      Copy into the case to edit
    </button>
  {/if}
  <Menu label="More" items={others} />
</div>
{#if modelDraft.isOutdated}
  <p class="banner" role="alert">
    The model has changed since this edit began. Apply would replace those changes; Discard edits shows them.
  </p>
{/if}
{#each modelDraft.others as file (file)}
  <p class="banner plain">
    <span class="spacer">{file} has an edit that was never applied.</span>
    <button class="small" onclick={() => host.run(`model ${quoteWord(file)}`)}>Go back to it</button>
  </p>
{/each}
{#await import('./Editor.svelte') then { default: Editor }}
  <!-- Each file gets a new editor, so that undo cannot bring one model's text into another. -->
  {#key view.status.modelFile}
    <Editor saved={view.modelText} isEditable={view.isModelEditable} />
  {/key}
{:catch}
  <Empty title="The editor could not be loaded" text="Check that pEst is still running, and reload the page." />
{/await}
