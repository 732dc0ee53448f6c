/** The members of an HDF5 group: in a symbol table, in the group's own header, or in a fractal heap. */
import { type Cursor, NUMBER_TYPES } from '../binary.ts';
import { type Hdf5File, MESSAGE, type Messages, NOWHERE, readSize } from './file.ts';

const { uint8, uint16, uint64 } = NUMBER_TYPES;
const LONGEST_NAME = 256;
const LINK_VERSION = 1;

export interface Member {
  readonly name: string;
  readonly address: number;
}

/** None if the object is no group. Links to other files and paths are left out. */
export function membersOf(file: Hdf5File, messages: Messages): Member[] {
  return [
    ...messages(MESSAGE.symbolTable).flatMap((table) => readSymbolTable(file, table)),
    ...messages(MESSAGE.link).map(readLink),
    ...messages(MESSAGE.linkInfo).flatMap((info) => readHeapOfLinks(file, info)),
  ].filter(({ address }) => address !== NOWHERE);
}

function readSymbolTable(file: Hdf5File, table: Cursor): Member[] {
  const leaves = file.leavesOf(table.number(uint64), uint64.size);
  const heap = file.at(table.number(uint64), 'HEAP');
  heap.skip(4 + 2 * uint64.size);
  const namesStart = heap.number(uint64);
  return leaves.flatMap((leaf) => {
    const node = file.at(leaf.address, 'SNOD');
    node.skip(2);
    return Array.from({ length: node.number(uint16) }, () => {
      const entry = node.take(40);
      const name = file.at(namesStart + entry.number(uint64));
      return { name: name.text(Math.min(LONGEST_NAME, name.remaining)), address: entry.number(uint64) };
    });
  });
}

function readLink(link: Cursor): Member {
  link.skip(1);
  const flags = link.number(uint8);
  const isHard = !(flags & 8) || link.number(uint8) === 0;
  const [orderBytes, characterSetBytes] = [flags & 4 ? 8 : 0, flags & 16 ? 1 : 0];
  link.skip(orderBytes + characterSetBytes);
  const text = link.take(readSize(link, flags));
  const name = text.text(Math.min(LONGEST_NAME, text.remaining));
  if (isHard) return { name, address: link.number(uint64) };
  link.skip(link.number(uint16));
  return { name, address: NOWHERE };
}

/** Links lie end to end in the heap's blocks unless some were deleted, which the heap's count would show. */
function readHeapOfLinks(file: Hdf5File, info: Cursor): Member[] {
  info.skip(1);
  info.skip(info.number(uint8) & 1 ? uint64.size : 0);
  const address = info.number(uint64);
  if (address === NOWHERE) return [];
  const { count, blocks } = readHeap(file, address);
  const members: Member[] = [];
  for (const block of blocks) {
    for (; block.bytes[block.at] === LINK_VERSION; file.step()) members.push(readLink(block));
  }
  return members.length === count ? members : file.failUnsupported('kind of group');
}

function readHeap(file: Hdf5File, address: number): { count: number; blocks: Cursor[] } {
  const field = (offset: number, type = uint64) => file.at(address + offset).number(type);
  file.at(address, 'FRHP');
  const [flags, count, width, firstSize] = [field(9, uint8), field(70), field(110, uint16), field(112)];
  const [offsetBits, root, rows] = [field(128, uint16), field(132), field(140, uint16)];
  /** After a block's signature: its version, the heap's address, and its own offset in the heap. */
  const prefixBytes = 1 + uint64.size + Math.ceil(offsetBits / 8);
  const blockAt = (start: number, size: number) => {
    const block = file.at(start, 'FHDB').take(size - 4);
    block.skip(prefixBytes + (flags & 2 ? 4 : 0));
    return block;
  };
  if (rows === 0) return { count, blocks: [blockAt(root, firstSize)] };

  const table = file.at(root, 'FHIB');
  table.skip(prefixBytes);
  const blocks = [];
  for (let index = 0; index < rows * width; index++) {
    const start = table.number(uint64);
    // The blocks double in size with each row after the second.
    if (start !== NOWHERE) blocks.push(blockAt(start, firstSize * 2 ** Math.max(0, Math.floor(index / width) - 1)));
  }
  return { count, blocks };
}
