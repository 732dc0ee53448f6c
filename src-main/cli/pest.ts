#!/usr/bin/env node
/**
 * The `pest` command. Compiling the program would take as long as a small fit, so V8's bytecode is kept from one run
 * to the next. Node's own compile cache would do, but Node 20 has none.
 */
import { closeSync, fstatSync, mkdirSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { writeAtomically } from '../host/files/atomic-write.ts';
import { bundlePath, userDataFolder } from '../host/installation/locations.ts';
import type * as Program from './program.ts';

const filename = bundlePath('program.cjs');
const { ino, size, ctimeMs } = statSync(filename);
/** Identifies the program that the bytecode was made from. V8's own check compares only the source's length. */
const stamp = [ino, size, ctimeMs];
const cacheFile = () => join(userDataFolder(), 'bytecode', `${process.version}-${process.arch}`);

/** The file holds the stamp, the length of the bytecode, whether it is from after a fit, and the bytecode. */
function readBytecode(): { bytecode: Uint8Array; coversFit: boolean } | undefined {
  try {
    const file = openSync(cacheFile(), 'r');
    const bytes = new Uint8Array(fstatSync(file).size);
    const count = readSync(file, bytes, 0, bytes.length, 0);
    closeSync(file);
    const head = new Float64Array(bytes.buffer, 0, stamp.length + 2);
    const bytecode = bytes.subarray(head.byteLength, count);
    const isSound = [...stamp, bytecode.length].every((each, i) => each === head[i]);
    return isSound ? { bytecode, coversFit: head[stamp.length + 1] === 1 } : undefined;
  } catch {
    return undefined;
  }
}

const kept = readBytecode();
const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
const script = new Script(source, { filename, cachedData: kept?.bytecode });

/** Functions are compiled when first called, so only after a fit does the bytecode hold what a fit needs. */
function keepBytecode(hasFitted: boolean): void {
  if (kept && !script.cachedDataRejected && (kept.coversFit || !hasFitted)) return;
  try {
    mkdirSync(dirname(cacheFile()), { recursive: true });
    const bytecode = script.createCachedData();
    const head = Float64Array.of(...stamp, bytecode.length, Number(hasFitted));
    writeAtomically(cacheFile(), 'the bytecode', [new Uint8Array(head.buffer), bytecode]);
  } catch {
    // With a read-only home folder, each start is only slower.
  }
}

// To import node:module would start Node's ES module loader. The program lies beside this file, so it shares `require`.
const Module = module.constructor as new (id: string) => NodeJS.Module;
// The parts that are loaded on demand require the program in their turn, and must get this instance.
const program = (require.cache[filename] = Object.assign(new Module(filename), { filename, loaded: true }));
(script.runInThisContext() as (...scope: unknown[]) => void)(
  program.exports,
  require,
  program,
  filename,
  dirname(filename),
);
void (program.exports as typeof Program).main({ afterRun: keepBytecode });
