<!-- The report of the present work, to read, print or save. The frame runs no script. -->
<script lang="ts">
  import { quoteWord } from '../../src-core/base/words.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Empty from '../controls/Empty.svelte';
  import Field from '../controls/Field.svelte';
  import { chooseCaseFile } from '../dialogs/questions.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import { resultFileName } from './case-name.ts';
  import { reportViewer } from './report-viewer.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const isEmpty = $derived(view.fits.length === 0 && !view.status.responses.some(({ active }) => active));
  const page = new Query(
    () => (host.isOccupied ? null : JSON.stringify([view.status, view.isReviewed, view.fits])),
    (): Promise<string | undefined> =>
      host.isOccupied || isEmpty ? Promise.resolve(page.answer) : host.call('report'),
  );
  let frame = $state<HTMLIFrameElement>();
  let outcome = $state({ text: '', isError: false });

  async function save() {
    const file = await chooseCaseFile({
      kind: 'save',
      title: 'Write report',
      suggestedName: resultFileName(view, 'report.html'),
    });
    if (file === null) return;
    const error = await host.run(`report ${quoteWord(file)}`);
    outcome = { text: error ?? `Saved as ${file}.`, isError: error !== null };
  }

  /** Keys that are pressed in the frame do not reach the dialog. */
  const closeOnEscape = () =>
    frame?.contentWindow?.addEventListener('keydown', ({ key }) => key === 'Escape' && reportViewer.close());
</script>

<dialog aria-label="Report" onclose={reportViewer.close} {@attach (dialog) => dialog.showModal()}>
  <div class="bar">
    <label class="spacer">
      Title
      <Field
        class="spacer"
        label="Title of the report"
        placeholder="The airplane and the flight"
        value={view.status.title}
        command={(text) => `set title ${quoteWord(text)}`}
      />
    </label>
    <button disabled={!page.answer} onclick={() => frame?.contentWindow?.print()}>Print…</button>
    <button class="primary" disabled={!page.answer} onclick={save}>Save as…</button>
    <button onclick={reportViewer.close}>Close</button>
  </div>
  {#if outcome.text}<p class="banner {outcome.isError ? 'error' : 'plain'}" role="status">{outcome.text}</p>{/if}
  {#if page.answer}
    <iframe
      title="The report"
      sandbox="allow-same-origin allow-modals"
      srcdoc={page.answer}
      bind:this={frame}
      onload={closeOnEscape}
    ></iframe>
  {:else if isEmpty}
    <Empty title="There is nothing to report yet" text="Nothing has been fitted. Set-up leads through the steps." />
  {:else}
    <Empty title={page.error ? 'There is nothing to report yet' : 'Making the report…'} text={page.error} />
  {/if}
</dialog>

<style>
  dialog[open] {
    display: flex;
    flex-direction: column;
    width: min(1020px, 96vw);
    max-width: none;
    height: 94vh;
    max-height: none;
    padding: 0;
  }

  iframe {
    flex: 1;
    border: 0;
  }
</style>
