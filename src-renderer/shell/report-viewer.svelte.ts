import { host } from '../host/host.svelte.ts';

/** Whether the report lies over the case. */
export const reportViewer = $state({
  isOpen: false,
  open: () => void (reportViewer.isOpen = true),
  close: () => void (reportViewer.isOpen = false),
});

host.listen((event) => event.type === 'case' && reportViewer.close());
