import { chooseCaseFile } from '../dialogs/questions.svelte.ts';
import { host } from '../host/host.svelte.ts';

const PNG_SCALE = 2;

/** A browser's download replaces nothing. On the desktop the host writes the file, as it does any other. */
async function download(name: string, content: Blob): Promise<void> {
  if (window.pestDesktop) {
    const file = await chooseCaseFile({ kind: 'save', title: 'Save the chart', suggestedName: name });
    const bytes = new Uint8Array(await content.arrayBuffer());
    if (file !== null) await host.attempt(host.asking((permitted) => host.call('saveFile', file, bytes, permitted)));
    return;
  }
  const address = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href: address, download: name }).click();
  // A save dialog may keep the download waiting.
  setTimeout(() => URL.revokeObjectURL(address), 600_000);
}

const svgBlob = (svg: string) => new Blob([svg], { type: 'image/svg+xml' });

export const exportSvg = (name: string, svg: string): Promise<void> => download(`${name}.svg`, svgBlob(svg));

export async function exportPng(name: string, svg: string): Promise<void> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svgBlob(svg)) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  await download(`${name}.png`, await canvas.convertToBlob());
}
