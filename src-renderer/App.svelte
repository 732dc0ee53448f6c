<script lang="ts">
  import CampaignView from './campaign/CampaignView.svelte';
  import Empty from './controls/Empty.svelte';
  import Icon from './controls/Icon.svelte';
  import FilePicker from './dialogs/FilePicker.svelte';
  import { pathQuestion, severalFilesQuestion, unsavedQuestion } from './dialogs/questions.svelte.ts';
  import { replaceQuestion } from './dialogs/question.svelte.ts';
  import ReplaceDialog from './dialogs/ReplaceDialog.svelte';
  import SeveralFilesDialog from './dialogs/SeveralFilesDialog.svelte';
  import UnsavedDialog from './dialogs/UnsavedDialog.svelte';
  import { host } from './host/host.svelte.ts';
  import { loadPreferences } from './host/preferences.svelte.ts';
  import { caseName } from './shell/case-name.ts';
  import DropTarget from './shell/DropTarget.svelte';
  import { ignoreSecondClick } from './shell/double-click.ts';
  import { onKey, onMenu } from './shell/keyboard.ts';
  import { layout } from './shell/layout.svelte.ts';
  import Notices from './shell/Notices.svelte';
  import { hasUnsavedWork } from './shell/opening.ts';
  import StartScreen from './shell/StartScreen.svelte';
  import { theme } from './shell/theme.svelte.ts';
  import Workspace from './shell/Workspace.svelte';

  const PRODUCT = 'pEst Workstation';
  const loading = loadPreferences();
  const title = $derived(host.view && (host.view.status.title || caseName(host.view)));

  window.pestDesktop?.onMenu(onMenu);

  $effect(() => {
    document.documentElement.dataset.theme = theme.isDark ? 'dark' : 'light';
  });

  /** The desktop shell asks in a dialog of its own. */
  function onbeforeunload(event: BeforeUnloadEvent) {
    if (!window.pestDesktop && host.connection === 'connected' && hasUnsavedWork()) event.preventDefault();
  }
</script>

<svelte:window onclickcapture={ignoreSecondClick} onkeydown={onKey} {onbeforeunload} />
<svelte:head><title>{title ? `${title} – ${PRODUCT}` : PRODUCT}</title></svelte:head>

<div class="app">
  {#await loading then}
    {#if host.connection === 'ended'}
      <main class="pane"><Empty title="pEst has ended" text="You can close this page." /></main>
    {:else if host.view}
      <Workspace view={host.view} />
    {:else if host.isCaseOpen === false && layout.view === 'campaign'}
      <header class="bar">
        <button class="quiet" onclick={() => layout.showView('charts')}><Icon name="left" />Start</button>
        <h1>Campaign</h1>
      </header>
      <main class="pane campaign"><CampaignView /></main>
    {:else if host.isCaseOpen === false}
      <StartScreen />
    {/if}
  {/await}
</div>

{#if host.connection !== 'ended'}
  <Notices />
  <DropTarget />
{/if}
{#key pathQuestion.open}
  {#if pathQuestion.open}<FilePicker query={pathQuestion.open.subject} answer={pathQuestion.answer} />{/if}
{/key}
{#if severalFilesQuestion.open}<SeveralFilesDialog paths={severalFilesQuestion.open.subject} />{/if}
{#if unsavedQuestion.open}<UnsavedDialog />{/if}
{#if replaceQuestion.open}<ReplaceDialog />{/if}

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100vh;
  }

  .campaign {
    background: var(--panel);
  }
</style>
