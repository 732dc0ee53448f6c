<script lang="ts">
  import Icon, { type IconName } from '../controls/Icon.svelte';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import mark from '../styles/mark.svg';
  import { ACTIONS, type Action } from './actions.ts';
  import { leaveCase, openPath } from './opening.ts';
  import ThemeButton from './ThemeButton.svelte';

  const start = new Query(
    () => host.connection,
    () => host.call('startScreen'),
  );

  const WAYS: readonly [Action, IconName, string][] = [
    [ACTIONS.openFile, 'file', 'CSV or other text, Excel, MAT, PX4 ULog, ArduPilot or GetData'],
    [ACTIONS.openCase, 'folder', 'Measured data with their status and history'],
    [ACTIONS.campaign, 'case', 'Fit many cases, and plot derivatives against flight condition'],
  ];
</script>

{#snippet choice(icon: IconName | null, title: string, text: string, run: () => unknown)}
  <li>
    <button class="quiet" onclick={run}>
      {#if icon}<Icon name={icon} />{/if}
      <span><strong>{title}</strong> <span class="muted">{text}</span></span>
    </button>
  </li>
{/snippet}

<main>
  <!-- It is centred, so its buttons would jump from under the pointer when the lists arrive. -->
  <div class="sheet" class:isWaiting={!start.answer && !start.error}>
    <header>
      <img src={mark} alt="" width="44" height="44" />
      <div class="spacer">
        <h1>pEst Workstation <span class="muted">{start.answer?.version}</span></h1>
        <p class="muted">Stability and control derivatives, or any model's parameters, from recorded time histories</p>
      </div>
      <ThemeButton />
    </header>
    <div class="own">
      <section aria-label="Your data">
        <h2>Your data</h2>
        <ul>
          {#each WAYS as [action, icon, text] (icon)}
            {@render choice(icon, action.label, text, action.run)}
          {/each}
        </ul>
      </section>
      {#if start.answer?.recent.length}
        <section class="recent" aria-label="Recent cases">
          <h2>Recent cases</h2>
          {#each start.answer.recent as { name, path } (path)}
            <button class="quiet" title={path} onclick={() => openPath(path)}>
              <strong>{name}</strong> <span class="muted clipped">{path}</span>
            </button>
          {/each}
        </section>
      {/if}
      <p class="drop muted">Drop a file or a folder anywhere here</p>
    </div>
    <section aria-label="Examples">
      <h2>Examples</h2>
      <ul>
        {#each start.answer?.examples ?? [] as { name, title, description } (name)}
          {@render choice(null, title, description, () => leaveCase(() => host.call('openExample', name)))}
        {/each}
      </ul>
    </section>
  </div>
</main>

<style>
  main {
    display: flex;
    flex: 1;
    overflow: auto;
  }

  .sheet {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 22px 24px;
    width: min(900px, 100%);
    margin: auto;
    padding: 24px 24px 6vh;
  }

  .isWaiting {
    visibility: hidden;
  }

  .own {
    display: flex;
    flex-direction: column;
    gap: 22px;
  }

  header {
    grid-column: 1 / -1;
    display: flex;
    align-items: center;
    gap: 14px;
  }

  h1 {
    font-size: 21px;
    line-height: 1.25;
  }

  h1 span {
    font-size: 12.5px;
    font-weight: 400;
  }

  section {
    display: flex;
    flex-direction: column;
  }

  h2 {
    margin-bottom: 6px;
    color: var(--muted);
    font-size: 11px;
    letter-spacing: 0.05em;
    text-transform: uppercase;
  }

  ul {
    overflow: hidden;
    border: 1px solid var(--edge);
    border-radius: 6px;
    background: var(--panel);
  }

  li + li {
    border-top: 1px solid var(--line);
  }

  button {
    display: flex;
    justify-content: start;
    gap: 12px;
    width: 100%;
    text-align: left;
  }

  li button {
    height: auto;
    padding: 10px 14px;
    color: var(--accent);
    white-space: normal;
  }

  li button :global(svg) {
    width: 20px;
    height: 20px;
    stroke-width: 1.1;
  }

  li strong {
    display: block;
    font-size: 13.5px;
  }

  .drop {
    display: grid;
    flex: 1;
    place-items: center;
    min-height: 44px;
    border: 1px dashed var(--edge);
    border-radius: 6px;
  }

  .recent button:hover {
    background: var(--panel);
  }
</style>
