import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectPath, scratchFolder } from '../support/scratch.ts';
import { execute, testInstallFrom } from './installed.ts';

/** A repository of the files as they stand, committed or not. */
function gitAddress() {
  const folder = scratchFolder();
  const names = execute('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], projectPath()).split(
    '\0',
  );
  for (const name of names.filter((name) => name && existsSync(projectPath(name))))
    cpSync(projectPath(name), join(folder, name));
  const git = (...args) => execute('git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args], folder);
  git('init');
  git('add', '.');
  git('commit', '--no-gpg-sign', '-m', 'Test');
  return `git+${pathToFileURL(folder)}`;
}

testInstallFrom(gitAddress);
