<!-- Loaded on demand, with CodeMirror and the model parser. -->
<script lang="ts">
  import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
  import { bracketMatching } from '@codemirror/language';
  import { EditorState } from '@codemirror/state';
  import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
  import { untrack } from 'svelte';
  import Icon from '../controls/Icon.svelte';
  import { modelDraft } from './draft.svelte.ts';
  import { modelLanguage, type Fault } from './language.ts';

  /** `saved` is the text of the model's file. */
  const { saved, isEditable }: { saved: string; isEditable: boolean } = $props();
  let editor: EditorView | undefined;
  let fault = $state.raw<Fault | null>(null);
  const plain = $derived(saved.replace(/\r\n?/g, '\n'));

  const appearance = EditorView.theme({
    '&': { height: '100%' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { font: '11.5px/17px var(--mono)' },
    '.cm-content': { caretColor: 'var(--ink)' },
    '.cm-gutters': { border: 'none', color: 'var(--muted)', background: 'var(--ground)' },
    '.cm-activeLine': { background: 'color-mix(in srgb, var(--muted) 9%, transparent)' },
    '.cm-tooltip': { border: '1px solid var(--edge)', background: 'var(--raised)' },
  });

  function mount(parent: HTMLElement) {
    const extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      highlightActiveLine(),
      // Ctrl+Enter is the window's key for Iterate.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap]),
      modelLanguage((found) => (fault = found)),
      appearance,
      EditorView.lineWrapping,
      // A dropped file is for the window to open, and must not be pasted into the equations.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => dataTransfer?.types.includes('Files') ?? false }),
      EditorState.readOnly.of(!isEditable),
      EditorView.contentAttributes.of({ 'aria-label': 'Model text', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) modelDraft.text = state.doc.toString() === plain ? null : state.doc.toString();
      }),
    ];
    const made = (editor = new EditorView({ parent, extensions, doc: modelDraft.text ?? plain }));
    return () => made.destroy();
  }

  // The text changes from outside when an edit is discarded, or the file is loaded again.
  $effect(() => {
    const text = modelDraft.text ?? plain;
    if (editor && text !== editor.state.doc.toString()) {
      editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text } });
    }
  });

  function showFault() {
    if (!fault || !editor) return;
    editor.dispatch({ selection: { anchor: Math.min(fault.from, editor.state.doc.length) }, scrollIntoView: true });
    editor.focus();
  }
</script>

<!-- Untracked, or every command would replace the editor, and with it the focus, the caret and the undo history. -->
<div {@attach (parent) => untrack(() => mount(parent))}></div>
{#if fault}
  <p class="banner error" role="alert">
    <Icon name="warning" /><span class="spacer">Line {fault.line}: {fault.message}</span>
    <button class="small" onclick={showFault}>Go there</button>
  </p>
{/if}

<style>
  div {
    flex: 1;
    min-height: 0;
  }
</style>
