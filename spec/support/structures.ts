// Seeded tables, logs and samples, and frames around split segments that are spelt out.

import { encodeSync } from '../../lib/index.js';
import { frameOf, partsOf, varints } from './frames.js';
import { letters, randomSource } from './samples.js';

/** Spellings that a careless parser of numbers would lose. */
export const ODD_NUMBERS = [
  ...['007', '-0', '-0.0', '1.50', '0.10', '.5', '5.', '+3', '1e-7', '--1', '-', '', '1.2.3', 'NaN', '00', '0x1F'],
  ...['12345678901234567890', '-9223372036854775808', '9999999999999999', '0.12345678901234567890', '1,5'],
];

const CITIES = ['Oslo', 'Lima', 'Reykjavík', 'Kyoto', 'San José', 'Accra', 'Perth', 'Quito', 'Tunis', 'Graz'];
const timeOf = (seconds) => new Date(1.7e12 + 1000 * seconds).toISOString().slice(0, 19);

/** Each call gives the next row of some orders. One row in `oddEvery`, on average, has an odd number. */
export function orders(seed, oddEvery = Infinity) {
  const random = randomSource(seed);
  let [id, seconds, cents] = [random(5000), 0, 20_000];
  return () => {
    const customer = random(1 + random(60));
    seconds += random(90);
    cents += random(201) - 100;
    return {
      id: id++,
      placed: timeOf(seconds).replace('T', ' '),
      shipped: timeOf(seconds + 3000 + random(100)).replace('T', ' '),
      customer: String(letters(9, 26, customer)),
      city: CITIES[customer % CITIES.length],
      price:
        oddEvery < Infinity && random(oddEvery) === 0
          ? ODD_NUMBERS[random(ODD_NUMBERS.length)]
          : (cents / 100).toFixed(2),
      units: 50 * random(400),
      address: `10.${random(3)}.${random(256)}.${random(256)}`,
    };
  };
}

function filled(length, nextText, first = '') {
  const texts = [first];
  for (let total = first.length; total < length; total += texts.at(-1).length) texts.push(nextText());
  return Buffer.from(texts.join('')).subarray(0, length);
}

/** `spell` makes the text of one row. */
const rowsAs =
  (spell, first) =>
  (length, seed = 1) => {
    const next = orders(seed, seed % 2 ? Infinity : 12);
    return filled(length, () => spell(next()), first);
  };

const quoted = (row) => Object.values(row).map((value) => (Number.isNaN(Number(value)) ? `'${value}'` : value));

const MESSAGES = [
  ({ customer, address, units }) => `INFO accepted order of ${customer} from ${address}:${units}`,
  ({ id, price }) => `INFO charged order=${id} amount=${price}`,
  ({ city, units }) => `WARN stock is low in "${city}", waited ${units}ms`,
];

/** Numbers that drift, one for each call. */
function drifting(random, step) {
  let value = 0;
  return () => {
    value += random(2 * step + 1) - step;
    return value;
  };
}

/** `writerOf` gives a function that fills the record at an offset. */
const recordsAs =
  (stride, writerOf) =>
  (length, seed = 1) => {
    const bytes = Buffer.alloc(length + stride);
    const write = writerOf(randomSource(seed), bytes);
    for (let at = 0; at < length; at += stride) write(at);
    return bytes.subarray(0, length);
  };

const csv = rowsAs((row) => `${Object.values(row)}\n`, `${Object.keys(orders(1)())}\n`);

/** Each gives that many bytes. With an even seed, text has odd numbers too. */
export const STRUCTURES = {
  csv,
  tsv: rowsAs((row) => `${Object.values(row).join('\t')}\r\n`),
  ragged: rowsAs((row) => `${Object.values(row).slice(0, row.id % 9 ? 8 : 5)}${row.id % 50 ? '' : ',"two\nlines"'}\n`),
  utf16: (length, seed = 1) => Buffer.from(String(csv(length, seed)), 'utf16le').subarray(0, length),
  sql: rowsAs((row) => `(${quoted(row)}),`, 'INSERT INTO orders VALUES '),
  ndjson: rowsAs((row) => `${JSON.stringify(row)}\n`),
  json: rowsAs((row) => `${JSON.stringify(row, undefined, 2)},\n`, '[\n'),
  arrays: rowsAs((row) => `${JSON.stringify(Object.values(row))},`, '['),
  xml: rowsAs(
    ({ id, ...row }) =>
      `<order id="${id}">${Object.entries(row)
        .map(([name, value]) => `<${name}>${value}</${name}>`)
        .join('')}</order>\n`,
  ),
  log: rowsAs((row) => `${row.placed} shop[${row.id >> 6}]: ${MESSAGES[(row.units / 50) % 3](row)}\n`),
  stereo: recordsAs(4, (random, bytes) => {
    const slope = drifting(random, 40);
    let level = 0;
    return (at) => {
      level = (level + slope()) & 0xffff;
      bytes.writeUInt16LE(level, at);
      bytes.writeUInt16LE((level + random(9)) & 0xffff, at + 2);
    };
  }),
  image: recordsAs(1, (random, bytes) => (at) => {
    bytes[at] =
      at < 300 ? (bytes[at - 1] ?? 0) + random(13) - 6 : bytes[at - 300] + (at % 1500 < 300) + (random(9) === 0);
  }),
  sensors: recordsAs(32, (random, bytes) => {
    const [depth, volts, degrees] = [300, 20, 9].map((step) => drifting(random, step));
    const levels = Array.from({ length: 12 }, () => Math.sqrt(1 + random(1e6)));
    return (at) => {
      bytes.writeUInt32LE(1e9 + 250 * at + random(3), at);
      bytes.writeIntBE(depth() % 2 ** 23, at + 4, 3);
      bytes[at + 7] = random(40) === 0 ? 0x80 : 0;
      bytes.writeDoubleLE((23_000 + volts()) / 100, at + 8);
      bytes.writeFloatBE((2000 + degrees()) / 10, at + 16);
      bytes.writeDoubleLE(levels[random(levels.length)], at + 20);
      bytes.writeUInt32BE(at, at + 28);
    };
  }),
};

/** So many zeros follow a segment that is spelt out, so that the payload is shorter than its block. */
export const PADDING_BYTES = 2 ** 17;

let padding;

/** A frame without checksums, whose one block is these segments and then the padding. */
export function frameOfSegments(plainBytes, ...parts) {
  if (!padding) {
    const { bytes, bodyAt } = partsOf(encodeSync(Buffer.alloc(65_536), { codec: 'lzHuffman' }))[1];
    // Its one literal is a zero, so it needs nothing from the window.
    const piece = Buffer.concat([varints(8 * 65_536 + 1, bytes.length - bodyAt), bytes.subarray(bodyAt)]);
    padding = Buffer.concat([piece, piece]);
  }
  return frameOf(plainBytes + PADDING_BYTES, Buffer.concat([...parts, padding]), { codec: 'columnar' });
}

/** The same for one split segment, whose body is stored. */
export function frameOfBody(kind, plainBytes, sections) {
  const body = Buffer.concat(sections);
  const pieces = [];
  for (let at = 0; at < body.length; at += 65_536) {
    const piece = body.subarray(at, at + 65_536);
    pieces.push(varints(8 * piece.length), piece);
  }
  return frameOfSegments(
    plainBytes,
    varints(8 * plainBytes + kind, ...sections.map(({ length }) => length)),
    ...pieces,
  );
}
