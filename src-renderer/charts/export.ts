const PNG_SCALE = 2;

function download(name: string, content: Blob): void {
  const address = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href: address, download: name }).click();
  // A save dialog may keep the download waiting.
  setTimeout(() => URL.revokeObjectURL(address), 600_000);
}

const svgBlob = (svg: string) => new Blob([svg], { type: 'image/svg+xml' });

export const exportSvg = (name: string, svg: string): void => download(`${name}.svg`, svgBlob(svg));

export async function exportPng(name: string, svg: string): Promise<void> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svgBlob(svg)) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(`${name}.png`, await canvas.convertToBlob());
}
