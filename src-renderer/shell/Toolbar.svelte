<script lang="ts">
  import { extensionsFor } from '../../src-core/protocol/exports.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { OPTION_DEFINITIONS } from '../../src-core/status/options.ts';
  import Check from '../controls/Check.svelte';
  import Choice from '../controls/Choice.svelte';
  import Icon from '../controls/Icon.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import Menu from '../controls/Menu.svelte';
  import { host } from '../host/host.svelte.ts';
  import mark from '../styles/mark.svg';
  import { ACTIONS, exportAction, fileAction, runOnEditedModel, type Action } from './actions.ts';
  import { caseName } from './case-name.ts';
  import { hasUnsavedWork } from './opening.ts';
  import { reportViewer } from './report-viewer.svelte.ts';
  import ThemeButton from './ThemeButton.svelte';

  const { view }: { view: CaseView } = $props();
  const { undo, redo, iterate, stop, save, report, help } = ACTIONS;
  const ESTIMATORS =
    OPTION_DEFINITIONS.find(({ name }) => name === 'estimator')?.choices?.map(({ name }) => name) ?? [];
  const hint = ({ label, shortcut }: Action) => `${label} (${shortcut})`;

  const CASE_MENU = [
    ACTIONS.openCase,
    ACTIONS.openFile,
    null,
    save,
    ACTIONS.saveAs,
    fileAction('Restore a status', 'restore'),
    fileAction('Run a command file', 'do'),
    null,
    report,
    fileAction('Write computed time histories', 'write', 'computed.csv'),
    null,
    ACTIONS.closeCase,
  ];

  const EXPORT_MENU = [
    ...extensionsFor('estimates').map(exportAction),
    null,
    ...extensionsFor('model').map(exportAction),
  ];
</script>

<header class="row">
  <img src={mark} alt="pEst" width="20" height="20" />
  <Menu label="Case" items={CASE_MENU} />
  <span class="divider"></span>
  <h1 title={view.status.title}>{view.status.title || caseName(view)}</h1>
  <span class="muted clipped folder" title={view.folder}>{view.status.title ? caseName(view) : ''}</span>
  {#if hasUnsavedWork()}<span class="badge">unsaved</span>{/if}
  <span class="spacer"></span>

  <span class="row" data-repeats>
    <IconButton icon="undo" label="Undo" title={hint(undo)} disabled={!view.canUndo} onclick={undo.run} />
    <IconButton icon="redo" label="Redo" title={hint(redo)} disabled={!view.canRedo} onclick={redo.run} />
  </span>
  <span class="divider"></span>
  <button title="Find start values for the free parameters" onclick={() => runOnEditedModel('guess')}>Guess</button>
  <Choice variable="estimator" label="Estimator" value={view.status.options.estimator} choices={ESTIMATORS} />
  <button class="primary" title={hint(iterate)} onclick={iterate.run}><Icon name="play" />Iterate</button>
  <button class="stop" title="Stop. Iterate keeps its progress (Esc)" disabled={!host.isBusy} onclick={stop.run}>
    <Icon name="stop" />Stop
  </button>
  <label title="Fit again after every edit, and while a value or a window is dragged">
    <Check checked={view.liveFit} on="set live on" off="set live off" />Live fit
  </label>
  <span class="divider"></span>
  <button title={hint(save)} onclick={save.run}>Save</button>
  <button title="Open the report, to read, print or save it" onclick={reportViewer.open}>Report</button>
  <Menu label="Export" items={EXPORT_MENU} />
  <span class="divider"></span>
  <ThemeButton />
  <IconButton icon="help" label="Help" title={hint(help)} onclick={help.run} />
</header>

<style>
  header {
    flex: none;
    height: 38px;
    padding: 0 8px 0 10px;
    border-bottom: 1px solid var(--edge);
    background: var(--panel);
  }

  h1 {
    display: -webkit-box;
    overflow: hidden;
    line-height: 1.15;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }

  header > :global(select) {
    flex: none;
  }

  .folder {
    flex-shrink: 100;
  }

  @media (width < 1200px) {
    header {
      gap: 4px;
    }

    .folder {
      display: none;
    }

    .divider {
      margin: 0 1px;
    }
  }

  label {
    margin-left: 4px;
  }

  /* Every command makes the program busy for a moment; the button should not blink. */
  .stop:enabled {
    transition: opacity 0.1s 0.15s;
  }
</style>
