/** The XML files in a workbook's zip archive (ECMA-376, part 2). */
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- A module with no types has no other way in.
/// <reference path="./saxen.d.ts" />
import { unzipSync } from 'fflate';
import { Parser } from 'saxen';
import { keyOf } from '../../../base/names.ts';
import { failDamaged } from '../binary.ts';
import { MOST_COMPRESSION } from '../inflate.ts';
import type { Reading } from '../reader.ts';

/** Of one part, unpacked. It must fit a string. */
const MOST_BYTES = 500e6;

type Attributes = Partial<Record<string, string>>;

interface Visitor {
  /** Names come without their prefix. */
  open?(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

export class Archive {
  private readonly bytes: Uint8Array;
  private readonly reading: Reading;

  constructor(reading: Reading) {
    this.reading = reading;
    this.bytes = reading.wholeFile();
  }

  /** False if there is no such part. */
  visit(path: string, visitor: Visitor): boolean {
    const bytes = this.unpack(path);
    if (!bytes) return false;
    const parser = new Parser();
    const decoded = (attributes: Record<string, string>, decode: (text: string) => string) =>
      Object.fromEntries(Object.entries(attributes).map(([key, value]) => [withoutPrefix(key), decode(value)]));
    parser.on('openTag', (name, attributes, decode) =>
      visitor.open?.(withoutPrefix(name), () => decoded(attributes(), decode)),
    );
    parser.on('closeTag', (name) => visitor.close?.(withoutPrefix(name)));
    parser.on('text', (text, decode) => visitor.text?.(decode(text)));
    parser.on('cdata', (text) => visitor.text?.(text));
    parser.on('error', () => failDamaged(this.reading, `${path} is no sound XML`));
    parser.parse(new TextDecoder().decode(bytes));
    return true;
  }

  /** The attributes of each element of that name. */
  elements(path: string, wanted: string): Attributes[] {
    const found: Attributes[] = [];
    this.visit(path, { open: (name, attributes) => void (name === wanted && found.push(attributes())) });
    return found;
  }

  /** The parts that this one refers to, each by its whole path. The package itself is ''. */
  relationshipsOf(path: string): { id: string | undefined; type: string; path: string }[] {
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    return this.elements(`${folder}_rels/${path.slice(folder.length)}.rels`, 'Relationship').map(
      ({ Id, Type = '', Target = '' }) => {
        const target = Target.replaceAll('\\', '/');
        return {
          id: Id,
          type: Type.slice(Type.lastIndexOf('/') + 1),
          path: target.startsWith('/') ? target.slice(1) : folder + target,
        };
      },
    );
  }

  private unpack(path: string): Uint8Array | undefined {
    let [isTooLarge, entries] = [false, 0];
    const filter = ({ name, originalSize }: { name: string; originalSize: number }) => {
      // A damaged directory may claim billions of entries.
      if (++entries > this.bytes.length) throw new RangeError();
      if (keyOf(name.replaceAll('\\', '/')) !== keyOf(path)) return false;
      isTooLarge ||= originalSize > Math.min(MOST_BYTES, MOST_COMPRESSION * this.bytes.length);
      return !isTooLarge;
    };
    let parts: Record<string, Uint8Array>;
    try {
      parts = unzipSync(this.bytes, { filter });
    } catch {
      return failDamaged(this.reading, 'its archive does not unpack');
    }
    if (isTooLarge) this.reading.fail('a sheet is larger than the limit of 500 MB, or is damaged; save it as CSV.');
    return Object.values(parts).at(0);
  }
}
