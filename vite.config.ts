import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig, type EnvironmentOptions } from 'vite';

const inProject = (path: string) => join(import.meta.dirname, path);

/**
 * Code for Node, with its dependencies inside. Everything lands directly in dist/, which locations.ts relies on.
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
          // Code that runs from kept bytecode cannot import.
          dynamicImportInCjs: false,
          comments: { legal: true, jsdoc: false, annotation: false },
        },
      },
    },
  };
}

export default defineConfig({
  root: inProject('src-renderer'),
  base: './',
  plugins: [svelte({ configFile: false })],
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
    trialWorker: nodeBundle('trial-worker.cjs', 'src-main/host/parallel/trial-worker.ts'),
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
