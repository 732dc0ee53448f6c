import { failDamaged } from './binary.ts';
import type { Reading } from './reader.ts';

/** Deflate packs no tighter than this, so a file cannot hold more than this times its size. */
export const MOST_COMPRESSION = 1100;

/** The first `size` bytes that zlib data unpack to; fewer if they end before. Only data that end have their sum checked. */
export async function inflate(packed: Uint8Array, size: number, reading: Reading): Promise<Uint8Array> {
  const stream = new Blob([packed as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new DecompressionStream('deflate'));
  const reader = stream.getReader();
  const bytes = new Uint8Array(Math.min(size, MOST_COMPRESSION * packed.length));
  for (let filled = 0; filled <= bytes.length;) {
    const { value } = await reader.read().catch(() => failDamaged(reading, 'a variable does not decompress'));
    if (!value) return bytes.subarray(0, filled);
    bytes.set(value.subarray(0, bytes.length - filled), filled);
    filled += value.length;
  }
  await reader.cancel().catch(() => undefined);
  return bytes;
}
