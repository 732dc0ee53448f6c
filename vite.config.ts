import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig, type EnvironmentOptions, type Plugin } from 'vite';
import { parseModel } from './src-core/model/parse.ts';

const inProject = (path: string) => join(import.meta.dirname, path);

/**
 * Code for Node, with its dependencies inside. Everything lands directly in dist/, which host/locations.ts relies on.
 * Workers and the preload must be single files: Electron loads them from an archive, or in a sandbox.
 */
function nodeBundle(file: string, entry: string, { isSplit = false } = {}): EnvironmentOptions {
  const [name, extension] = file.split('.');
  return {
    consumer: 'server',
    // The optional accelerators of ws are left to fail at run time, as ws expects.
    resolve: { noExternal: true, external: ['better-sqlite3', 'electron', 'bufferutil', 'utf-8-validate'] },
    build: {
      outDir: inProject('dist'),
      emptyOutDir: false,
      copyPublicDir: false,
      emitAssets: true,
      target: 'node20',
      // Less to read at each start.
      minify: file === 'program.cjs',
      license: { fileName: `licenses/${name}.md` },
      rolldownOptions: {
        input: inProject(entry),
        // The program is one file with its own parts, for its bytecode's sake. The library exports no more than it declares.
        preserveEntrySignatures: extension === 'cjs' ? 'allow-extension' : 'strict',
        checks: { bundlerTimings: false },
        output: {
          format: extension === 'cjs' ? 'cjs' : 'esm',
          entryFileNames: file,
          chunkFileNames: `${name}-[name].${extension}`,
          codeSplitting: isSplit,
          // Starting Node's ES module loader would cost a short run several milliseconds.
          dynamicImportInCjs: false,
          comments: { legal: true, jsdoc: false, annotation: false },
        },
      },
    },
  };
}

/** Commander wants child_process only for subcommands that are programs. We have none, and it is slow to load. */
const leanCommander: Plugin = {
  name: 'lean-commander',
  transform: {
    filter: { id: /commander\/lib\/command\.js$/ },
    handler: (code) =>
      code
        .replace("require('node:child_process')", 'undefined')
        .replace("const process = require('node:process');", ''),
  },
};

/** The first use of `performance` makes Node load a dozen modules. The process's own clock is as fine and as steady. */
const leanClock: Plugin = {
  name: 'lean-clock',
  applyToEnvironment: ({ name }) => name === 'program',
  transform: {
    filter: { id: /src-(core|main)\// },
    handler: (code) => code.replaceAll('performance.now()', '(1000 * process.uptime())'),
  },
};

/**
 * Parsing the standard aircraft would be a quarter of a short run, so the command line gets it ready parsed. In a file
 * of its own it is read once, and not with both the program and its bytecode.
 */
const parsedStandardModel: Plugin = {
  name: 'parsed-standard-model',
  applyToEnvironment: ({ name }) => name === 'program',
  load: {
    filter: { id: /src-core\/model\/standard\.ts$/ },
    handler() {
      const [file, fileName] = ['aircraft.model', 'program-aircraft.json'];
      const model = parseModel(readFileSync(inProject(`resources/models/${file}`), 'utf8'), file);
      const plain = (value: unknown) => (value instanceof Map ? [...value] : value);
      // The places in the text would be half of it, and serve only the parser's messages.
      const source = JSON.stringify(model, (key, value) => (key === 'place' ? undefined : plain(value)));
      this.emitFile({ type: 'asset', fileName, source });
      return `import { readFileSync } from 'node:fs';
        let parsed;
        export function standardModel() {
          if (parsed) return parsed;
          const { equations } = (parsed = JSON.parse(readFileSync(__dirname + '/${fileName}', 'utf8')));
          for (const key of ['names', 'responseIndex']) equations[key] = new Map(equations[key]);
          return parsed;
        }`;
    },
  },
};

/** The launcher runs the program's text as it is. ASCII needs no decoding, and half the memory. */
const launchableProgram: Plugin = {
  name: 'launchable-program',
  applyToEnvironment: ({ name }) => name === 'program',
  generateBundle(_, { 'program.cjs': chunk }) {
    if (chunk.type !== 'chunk') return;
    const ascii = chunk.code.replace(
      /[\u0080-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    chunk.code = `(function (exports, require, module, __filename, __dirname) {${ascii}\n})`;
  },
};

export default defineConfig({
  root: inProject('src-renderer'),
  base: './',
  plugins: [svelte({ configFile: false }), leanCommander, leanClock, parsedStandardModel, launchableProgram],
  environments: {
    client: {
      build: {
        outDir: inProject('dist/renderer'),
        emptyOutDir: false,
        license: { fileName: 'licenses.md' },
        chunkSizeWarningLimit: 1000,
        reportCompressedSize: false,
        rolldownOptions: { input: inProject('src-renderer/index.html'), checks: { bundlerTimings: false } },
      },
    },
    command: nodeBundle('pest.cjs', 'src-main/cli/pest.ts'),
    program: nodeBundle('program.cjs', 'src-main/cli/program.ts', { isSplit: true }),
    library: nodeBundle('library.js', 'src-main/library.ts', { isSplit: true }),
    caseWorker: nodeBundle('case-worker.cjs', 'src-main/host/case/case-worker.ts'),
    passWorker: nodeBundle('pass-worker.cjs', 'src-main/host/parallel/pass-worker.ts'),
    campaignWorker: nodeBundle('campaign-worker.cjs', 'src-main/host/campaign/campaign-worker.ts'),
    historyChild: nodeBundle('history-child.cjs', 'src-main/host/history/history-child.ts'),
    typescriptHook: nodeBundle('typescript-hook.js', 'src-main/host/user-code/typescript-hook.ts'),
    desktop: nodeBundle('desktop.cjs', 'src-main/electron/main.ts'),
    preload: nodeBundle('preload.cjs', 'src-main/electron/preload.ts'),
  },
  builder: {
    async buildApp(builder) {
      rmSync(inProject('dist'), { recursive: true, force: true });
      // Vite adds an environment of its own, which has no entry.
      const ours = Object.values(builder.environments).filter(({ name }) => name !== 'ssr');
      await Promise.all(ours.map((environment) => builder.build(environment)));
    },
  },
});
