import { parseStatusFile } from '../status/file/read.ts';
import { readText } from '../workspace/folder.ts';
import { loadModel, withModel } from '../workspace/models.ts';
import { restored } from '../workspace/restore.ts';
import { modelForStatus } from '../workspace/saved-model.ts';
import { textFileFrom } from './grammar/arguments.ts';
import type { Command } from './command.ts';

export const restore: Command = {
  name: 'restore',
  canMendStartup: true,
  async run(text, { workspace, files, sessionState, history, print, warn, report }) {
    const { file = sessionState.statusFile, encoding } = textFileFrom(text, 'restore [FILE]');
    const contents = parseStatusFile(readText(files, file, encoding), file);
    // A file that this program wrote names its model unless that is the standard one. Others leave the model alone.
    const modelFile = contents.modelFile === undefined && contents.isComplete ? null : contents.modelFile;
    const ofModel: string[] = [];
    const chosen =
      modelFile === undefined
        ? undefined
        : modelForStatus(files, { model: loadModel(files, modelFile, workspace), file: modelFile }, contents, ofModel);
    const modelled = chosen ? withModel(workspace, chosen.model, chosen.file) : workspace;
    const { workspace: next, warnings } = await restored(modelled, contents, { files, report }, chosen?.unsavedTerms);
    print(`Restored ${file}${next.status.title ? `: ${next.status.title}` : '.'}`);
    [...ofModel, ...warnings].forEach(warn);
    history.keep(workspace, `restore ${file}`);
    Object.assign(sessionState, { statusFile: file, saved: next, isStatusUnread: false, isNew: false });
    const dataFile = (contents.dataFiles.at(0) ?? next.status.dataFiles.at(0))?.file;
    sessionState.knownStatuses.set(files.pathOf(file), { text: readText(files, file), dataFile });
    delete sessionState.startupFaults.status;
    return next;
  },
};
