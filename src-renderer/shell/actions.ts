/** What the toolbar, the keyboard and the native menu can ask for. */
import type { MenuAction } from '../../src-core/protocol/desktop.ts';
import { EXPORT_FORMATS } from '../../src-core/protocol/exports.ts';
import type { MenuItem } from '../controls/menu-item.ts';
import { runWithFile } from '../dialogs/questions.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { modelDraft } from '../model/draft.svelte.ts';
import { resultFileName } from './case-name.ts';
import { layout } from './layout.svelte.ts';
import { chooseAndOpen, leaveCase, saveWork } from './opening.ts';

export interface Action extends MenuItem {
  readonly worksWithoutCase?: boolean;
}

/** An action whose command ends in the name of a file to read, or, given a name to suggest, to write. */
export const fileAction = (title: string, command: string, suggestedName?: string): Action => ({
  label: `${title}…`,
  run: () => runWithFile(command, { kind: suggestedName ? 'save' : 'file', title, suggestedName }),
});

const resultAction = (title: string, command: string, name: string): Action => ({
  label: `${title}…`,
  run: () => runWithFile(command, { kind: 'save', title, suggestedName: resultFileName(host.view, name) }),
});

export function exportAction(extension: keyof typeof EXPORT_FORMATS): Action {
  const { holds, label, stem } = EXPORT_FORMATS[extension];
  // A model is the airplane's, and not one flight's.
  const action = holds === 'model' ? fileAction : resultAction;
  return { ...action(`Export the ${holds}`, 'export', stem + extension), label: `${label}…` };
}

/** A fit is meant for the equations that the editor shows. */
export async function runOnEditedModel(line: string): Promise<void> {
  if (await modelDraft.applyIfCurrent()) await host.run(line);
}

export const ACTIONS: Readonly<Record<MenuAction, Action>> = {
  openCase: {
    label: 'Open case folder…',
    shortcut: 'Ctrl+O',
    worksWithoutCase: true,
    run: () => chooseAndOpen('folder'),
  },
  openFile: {
    label: 'Open data file…',
    shortcut: 'Ctrl+Shift+O',
    worksWithoutCase: true,
    run: () => chooseAndOpen('file'),
  },
  closeCase: { label: 'Close case', run: () => leaveCase(() => host.call('closeCase')) },
  save: { label: 'Save', shortcut: 'Ctrl+S', run: saveWork },
  saveAs: { ...fileAction('Save status as', 'save', 'status'), shortcut: 'Ctrl+Shift+S' },
  report: resultAction('Write report', 'report', 'report.html'),
  undo: { label: 'Undo', shortcut: 'Ctrl+Z', run: () => host.run('undo') },
  redo: { label: 'Redo', shortcut: 'Ctrl+Shift+Z', run: () => host.run('redo') },
  iterate: { label: 'Iterate', shortcut: 'Ctrl+Enter', run: () => runOnEditedModel('iterate 100') },
  stop: { label: 'Stop', shortcut: 'Ctrl+.', worksWithoutCase: true, run: () => host.stop() },
  focusConsole: { label: 'Go to console', shortcut: 'Ctrl+K', run: () => document.getElementById('command')?.focus() },
  campaign: { label: 'Campaign', worksWithoutCase: true, run: () => layout.showView('campaign') },
  help: { label: 'Help', shortcut: 'F1', run: () => host.run('help') },
};

export function perform(action: Action): void {
  if (action.worksWithoutCase || host.view) action.run();
}
