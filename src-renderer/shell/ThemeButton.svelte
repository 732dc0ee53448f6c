<script lang="ts">
  import IconButton from '../controls/IconButton.svelte';
  import { setPreference } from '../host/preferences.svelte.ts';
  import { theme } from './theme.svelte.ts';

  const other = $derived(theme.isDark ? 'light' : 'dark');
</script>

<IconButton icon={other} label="Use the {other} theme" onclick={() => setPreference('theme', other)} />
