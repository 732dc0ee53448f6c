import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { projectPath, scratchFolder } from '../support/scratch.ts';
import { npm, testInstallFrom } from './installed.ts';

function tarball() {
  const folder = scratchFolder();
  npm(['pack', '--pack-destination', folder], projectPath());
  return join(folder, readdirSync(folder)[0]);
}

testInstallFrom(tarball);
