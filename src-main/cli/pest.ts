#!/usr/bin/env node
/**
 * The `pest` command. Compiling the program would take as long as a small fit, so V8's bytecode is kept from one run
 * to the next. Node's own compile cache would do, but Node 20 has none.
 */
import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { writeAtomically } from '../host/atomic-write.ts';
import { bundlePath, userDataFolder } from '../host/locations.ts';
import type * as Program from './program.ts';

const filename = bundlePath('program.cjs');
const { ino, size, ctimeMs } = statSync(filename);
/** V8 itself would take any source of the same length for this one. */
const stamp = Buffer.from(`${ino} ${size} ${ctimeMs}`.padEnd(64));
const cacheFile = () => join(userDataFolder(), 'bytecode', `${process.version}-${process.arch}`);

function readBytecode(): Buffer | undefined {
  try {
    const kept = readFileSync(cacheFile());
    return stamp.equals(kept.subarray(0, stamp.length)) ? kept.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

const cachedData = readBytecode();
const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'latin1')}\n})`;
const script = new Script(source, { filename, cachedData });

function keepBytecode(): void {
  if (cachedData && !script.cachedDataRejected) return;
  try {
    mkdirSync(dirname(cacheFile()), { recursive: true });
    writeAtomically(cacheFile(), 'the bytecode', [stamp, script.createCachedData()]);
  } catch {
    // With a read-only home folder, each start is only a little slower.
  }
}

// The parts that are loaded on demand require the program in their turn, and must get this instance.
// Ours is the `require` of the program's folder. To import node:module would start Node's ES module loader.
const Module = module.constructor as new (id: string) => NodeJS.Module;
const program = (require.cache[filename] = Object.assign(new Module(filename), { filename, loaded: true }));
(script.runInThisContext() as (...scope: unknown[]) => void)(
  program.exports,
  require,
  program,
  filename,
  dirname(filename),
);
// Functions are compiled when first called, so only after a fit does the bytecode hold what a fit needs.
void (program.exports as typeof Program).main({ afterFit: keepBytecode });
