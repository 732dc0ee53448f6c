<script lang="ts">
  import { tick, type Snippet } from 'svelte';
  import { complete } from '../../src-core/protocol/completion.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { host } from '../host/host.svelte.ts';
  import { preferences, setPreference } from '../host/preferences.svelte.ts';
  import { commonStart, remembered } from './recall.ts';

  /** `children` stand at the end of the line. */
  const { view, children }: { view: CaseView; children: Snippet } = $props();
  const MOST_CANDIDATES = 60;
  let input: HTMLInputElement;
  let line = $state('');
  let hasFailed = $state(false);
  /** How far back the arrow keys have gone, and what had been typed before. */
  let recalled = { depth: 0, typed: '' };
  /** After Tab: the words that could follow `head`, and the one that is in the line now. */
  let offer = $state.raw<{ head: string; tail: string; candidates: string[]; index: number } | null>(null);

  /** False if the command failed. */
  async function submit(text: string): Promise<boolean> {
    [line, offer, hasFailed, recalled] = ['', null, false, { depth: 0, typed: '' }];
    if (text === '') return true;
    setPreference('commands', remembered(preferences.commands, text));
    const error = await host.runTyped(text);
    hasFailed = error !== null && line === '';
    return error === null;
  }

  function recall(step: number) {
    const depth = recalled.depth + step;
    if (depth < 0 || depth > preferences.commands.length) return;
    recalled = { depth, typed: recalled.depth === 0 ? line : recalled.typed };
    line = depth === 0 ? recalled.typed : String(preferences.commands.at(-depth));
    offer = null;
  }

  async function write(head: string, tail: string) {
    line = head + tail;
    await tick();
    input.focus();
    input.setSelectionRange(head.length, head.length);
  }

  function choose(index: number) {
    if (!offer) return;
    offer = { ...offer, index };
    void write(offer.head + offer.candidates[index], offer.tail);
  }

  /** False if there is nothing to complete, so that Tab moves on. */
  function completeWord(): boolean {
    if (offer) {
      choose((offer.index + 1) % offer.candidates.length);
      return true;
    }
    const caret = input.selectionStart ?? line.length;
    const { start, candidates } = complete(line.slice(0, caret), view);
    if (line === '' || candidates.length === 0) return false;
    const [head, word, tail] = [line.slice(0, start), line.slice(start, caret), line.slice(caret)];
    const shared = commonStart(candidates);
    const isWhole = candidates.length === 1;
    if (!isWhole) offer = { head, tail, candidates: candidates.slice(0, MOST_CANDIDATES), index: -1 };
    void write(
      head + (shared.length < word.length ? word : shared) + (isWhole && !shared.endsWith('=') ? ' ' : ''),
      tail,
    );
    return true;
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    if (event.key === 'Enter') void submit(line.trim());
    else if (event.key === 'ArrowUp') recall(1);
    else if (event.key === 'ArrowDown') recall(-1);
    else if (event.key === 'Escape' && offer) offer = null;
    else if (event.key === 'Escape' && !host.isBusy) line = '';
    else if (event.key !== 'Tab' || event.shiftKey || !completeWord()) return;
    event.preventDefault();
  }

  /** Several pasted lines run in turn, as they would in a terminal, up to the first that fails or is stopped. */
  async function onpaste(event: ClipboardEvent) {
    const pasted = (event.clipboardData?.getData('text') ?? '').trim().split(/\s*[\r\n]\s*/);
    if (pasted.length < 2) return;
    event.preventDefault();
    const { stopCount } = host;
    for (const text of pasted) if (host.stopCount !== stopCount || !(await submit(text))) return;
  }
</script>

{#if offer}
  <div class="candidates" role="group" aria-label="Completions">
    {#each offer.candidates as candidate, index (index)}
      <button class="quiet small" tabindex="-1" aria-pressed={index === offer.index} onclick={() => choose(index)}>
        {candidate}
      </button>
    {/each}
  </div>
{/if}
<div class="row prompt" class:hasFailed>
  <span aria-hidden="true">pEst:</span>
  <input
    id="command"
    type="text"
    aria-label="pEst command"
    placeholder={hasFailed ? 'That failed. ↑ brings it back.' : 'Type a command, or help. Tab completes; ↑ recalls.'}
    spellcheck="false"
    autocomplete="off"
    bind:this={input}
    bind:value={line}
    oninput={() => ([offer, hasFailed] = [null, false])}
    {onkeydown}
    {onpaste}
  />
  {@render children()}
</div>

<style>
  .candidates {
    flex: none;
    max-height: 64px;
    padding: 2px 4px;
    overflow: hidden;
    border-top: 1px solid var(--line);
    background: var(--ground);
  }

  .prompt {
    flex: none;
    padding: 0 4px 0 10px;
    border-top: 1px solid var(--line);
    color: var(--accent);
    background: var(--panel);
    font-weight: 600;
  }

  .prompt:focus-within {
    box-shadow: inset 0 0 0 1px var(--accent);
  }

  .hasFailed {
    color: var(--error);
  }

  .prompt input {
    flex: 1;
    height: 27px;
    padding: 0;
    border: 0;
    outline: 0;
    color: var(--ink);
    background: none;
    font-weight: 400;
  }
</style>
