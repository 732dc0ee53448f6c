import { host } from '../host/host.svelte.ts';

/** Which kind of validation is in front where there are both: the newer, until the user chooses. */
export const validationChoice = $state<{ kind: 'file' | 'windows' }>({ kind: 'file' });

let known = host.results;

host.listen((event) => {
  if (event.type !== 'results') return;
  const { validation, predictions } = event.results;
  if (predictions && !known.predictions) validationChoice.kind = 'windows';
  if (validation && validation.file !== known.validation?.file) validationChoice.kind = 'file';
  known = event.results;
});
