/** Builds small logs by the published layouts. */

function pack(letters, values) {
  const writers = {
    B: ['writeUInt8', 1],
    b: ['writeInt8', 1],
    H: ['writeUInt16LE', 2],
    c: ['writeInt16LE', 2],
    f: ['writeFloatLE', 4],
    Q: ['writeBigUInt64LE', 8],
  };
  return Buffer.concat(
    [...letters].map((letter, index) => {
      const textSize = { n: 4, N: 16, Z: 64 }[letter];
      const [write, size] = textSize ? ['write', textSize] : writers[letter];
      const bytes = Buffer.alloc(size);
      bytes[write](letter === 'Q' ? BigInt(Math.round(values[index])) : values[index]);
      return bytes;
    }),
  );
}

export function ulogMessage(kind, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([pack('H', [body.length]), Buffer.from(kind), body]);
}

/** Each topic has a `name`, the definition of its float `fields`, and `rows` of seconds and values. */
export function ulogOf(topics, definitions = []) {
  const data = topics.flatMap(({ rows }, id) =>
    rows.map(([seconds, ...values], row) => ({
      order: row / rows.length,
      bytes: ulogMessage('D', pack(`HQ${'f'.repeat(values.length)}`, [id, seconds * 1e6, ...values])),
    })),
  );
  const formats = new Set([
    ...definitions,
    ...topics.map(({ name, fields }) => `${name}:uint64_t timestamp;${fields};uint8_t[4] _padding0;`),
  ]);
  return Buffer.concat([
    Buffer.from('ULog\x01\x12\x35\x01\0\0\0\0\0\0\0\0', 'latin1'),
    ...[...formats].map((format) => ulogMessage('F', format)),
    ...topics.map(({ name, instance = 0 }, id) => ulogMessage('A', pack('BH', [instance, id]), name)),
    ...data.sort((a, b) => a.order - b.order).map(({ bytes }) => bytes),
  ]);
}

/** Each message type has a `name`, format `letters`, `labels` and `rows`. Types are numbered from 1. */
export function dataFlashOf(types) {
  const message = (type, letters, values) => Buffer.concat([Buffer.of(0xa3, 0x95, type), pack(letters, values)]);
  return Buffer.concat(
    types.flatMap(({ name, letters, labels, rows }, index) => {
      const messages = rows.map((row) => message(index + 1, letters, row));
      return [message(128, 'BBnNZ', [index + 1, messages[0].length, name, letters, labels]), ...messages];
    }),
  );
}

export const SMALL_DATAFLASH = dataFlashOf([
  {
    name: 'IMU',
    letters: 'QBfc',
    labels: 'TimeUS,I,GyrY,T',
    rows: Array.from({ length: 40 }, (_, row) => [1e6 + 2e4 * (row >> 1), row % 2, row, 2150]),
  },
  {
    name: 'UNIT',
    letters: 'QbZ',
    labels: 'TimeUS,Id,Label',
    rows: [
      [0, 69, 'rad/s'],
      [0, 79, 'degC'],
    ],
  },
  { name: 'FMTU', letters: 'QBNN', labels: 'TimeUS,FmtType,UnitIds,MultIds', rows: [[0, 1, 's#EO', 'F-0B']] },
]);
