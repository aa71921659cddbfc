// The columnar codec's payload, from docs/format.md. Integers are BigInts, and strings are Buffers.
import assert from 'node:assert/strict';
import { lzHuffman } from './lz-huffman.js';
import { byteReader } from './readers.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const unfold = (number) => (number % 2n === 0n ? number / 2n : -(number + 1n) / 2n);

/** The readers of one split segment's body, which share its three sections and its remembered lists. */
function bodyReader(plan, text, planes) {
  const remembered = [];
  const wide = () => {
    const first = BigInt(plan.byte());
    return first < 128n ? first : first - 128n + 128n * wide();
  };
  const number = () => Number(wide());
  const remember = (list) => remembered.push(list) && list;

  function residuals(count) {
    const [planeCount, exceptions] = [number(), number()];
    const list = times(count, () => 0n);
    let top;
    for (let place = 0; place < planeCount; place++) {
      top = planes.take(count);
      for (const [index, byte] of top.entries()) list[index] += BigInt(byte) << BigInt(8 * place);
    }
    if (exceptions === 0) return list;
    if (planeCount === 0) {
      const [gaps, values] = [residuals(exceptions), residuals(exceptions)];
      let index = -1;
      for (const [each, gap] of gaps.entries()) {
        index += Number(gap) + 1;
        list[index] = values[each];
      }
      return list;
    }
    const rests = residuals(exceptions).values();
    return list.map((low, index) =>
      top[index] === 255 ? low + (rests.next().value << BigInt(8 * planeCount - 8)) : low,
    );
  }

  function integers(count, width) {
    const wrap = (integer) => BigInt.asUintN(8 * width, integer);
    const flags = number();
    const folded = residuals(count).map(wrap);
    const center = flags & 2 ? unfold(wide()) : 0n;
    const list = folded.map((residual) => (flags & 1 ? unfold(residual) : residual) + center);
    for (const lag of times(flags >> 5, number))
      for (let index = lag; index < count; index++) list[index] = wrap(list[index] + list[index - lag]);
    const factor = flags & 8 ? wide() : 1n;
    const base = flags & 4 ? unfold(wide()) : 0n;
    const reference = flags & 16 ? remembered.at(-number()) : [];
    return list.map((integer, index) => wrap(integer * factor + base + (reference[index] ?? 0n)));
  }

  function constant(rows) {
    const string = text.take(number());
    return times(rows, () => string);
  }

  function terminated(rows) {
    return times(rows, () => {
      const bytes = [];
      for (let byte = text.byte(); byte !== 0; byte = text.byte()) bytes.push(byte);
      return Buffer.from(bytes);
    });
  }

  const counted = (rows) => integers(rows, 4).map((length) => text.take(Number(length)));

  function dictionary(rows) {
    const [countsBack, age] = [number(), number()];
    const contexts = age === 0 ? [] : remembered.at(-age);
    const contextCount = 2 ** Math.min(rows.toString(2).length, 16);
    const [numbers, guesses] = [[], new Map()];
    let count = 0;
    for (const [row, code] of integers(rows, 4).map(Number).entries()) {
      const context = Number(contexts[row] ?? 0) % contextCount;
      if (code === 0) numbers.push(count++);
      else if (code === 1) numbers.push(guesses.get(context) ?? 0);
      else numbers.push(countsBack ? numbers[row + 1 - code] : code - 2);
      guesses.set(context, numbers[row]);
    }
    remember(numbers.map(BigInt));
    const entries = column(count);
    return numbers.map((entry) => entries[entry]);
  }

  function decimal(rows) {
    const [scale, leastWhole, leastFraction, point] = times(4, number);
    return remember(integers(rows, 8)).map((integer) => {
      const value = BigInt.asIntN(64, integer);
      const digits = String(value < 0n ? -value : value).padStart(leastWhole + scale, '0');
      const whole = digits.slice(0, digits.length - scale);
      const fraction = digits.slice(whole.length).replace(/0*$/, '').padEnd(leastFraction, '0');
      return Buffer.from(
        `${value < 0n ? '-' : ''}${whole}${fraction && String.fromCharCode(point)}${fraction}`,
        'latin1',
      );
    });
  }

  function patterned(rows) {
    const pattern = text.take(number());
    const list = remember(integers(rows, 8));
    const places = times(number(), () => times(4, number));
    return list.map((integer) => {
      const string = Buffer.from(pattern);
      let rest = Number(integer);
      for (const [digits, offset, least, radix] of places) {
        string.write(String(least + (rest % radix)).padStart(digits, '0'), offset);
        rest = Math.floor(rest / radix);
      }
      assert.equal(rest, 0, 'A number is too great for its pattern');
      return string;
    });
  }

  function templated(rows) {
    const parts = times(number(), () => column(number()).values());
    return column(rows).map((template) => {
      let part = 0;
      const filled = Array.from(template, (byte) => (byte === 1 ? parts[part++].next().value : Buffer.of(byte)));
      return Buffer.concat(filled);
    });
  }

  function column(rows) {
    return [constant, terminated, counted, dictionary, decimal, patterned, templated][number()](rows);
  }

  function table(plain) {
    const spelling = number();
    if (spelling === 0) return walk();
    const others = integers(plain / 2, 1).map(Number);
    return Buffer.from([...walk()].flatMap((byte, at) => (spelling === 1 ? [byte, others[at]] : [others[at], byte])));
  }

  function walk() {
    const groups = times(number(), () => {
      const [rows, width] = [number(), number()];
      return { successors: integers(rows, 4), columns: times(width, () => column(rows)), row: 0 };
    });
    const keys = column(groups.flatMap(({ columns }) => columns).length).values();
    for (const group of groups) group.keys = group.columns.map(() => keys.next().value);
    const strings = [];
    let index = 0;
    for (let left = groups.flatMap(({ successors }) => successors).length; left > 0; left--) {
      const group = groups[index];
      for (const [each, key] of group.keys.entries()) strings.push(key, group.columns[each][group.row]);
      index = (index + Number(group.successors[group.row++])) % 2 ** 32;
    }
    return Buffer.concat(strings);
  }

  function quotients(count, width) {
    const divisor = number();
    const [numerators, corrections] = [integers(count, width), integers(count, width)];
    return remember(numerators).map((numerator, index) => {
      const quotient = Number(BigInt.asIntN(8 * width, numerator)) / divisor;
      const float = Buffer.alloc(8);
      if (width === 4) float.writeFloatLE(quotient);
      else float.writeDoubleLE(quotient);
      return float.readBigUInt64LE() + corrections[index];
    });
  }

  function field(count) {
    const [kind, width] = [number(), number()];
    if (kind === 2) return column(count);
    const isBigEndian = number() === 1;
    const list = kind === 1 ? quotients(count, width) : remember(integers(count, 2 ** Math.ceil(Math.log2(width))));
    return list.map((integer) => {
      const bytes = Buffer.from(times(width, (place) => Number((integer >> BigInt(8 * place)) & 255n)));
      return isBigEndian ? bytes.reverse() : bytes;
    });
  }

  function records(plain) {
    const [stride, headBytes] = [number(), number()];
    const count = Math.floor((plain - headBytes) / stride);
    const [head, tail] = [text.take(headBytes), text.take((plain - headBytes) % stride)];
    const fields = [];
    for (let at = 0; at < stride; at += fields.at(-1)[0].length) fields.push(field(count));
    return Buffer.concat([head, ...times(count, (row) => fields.map((strings) => strings[row])).flat(), tail]);
  }

  return { table, records };
}

/** Gives the plan, the text and the planes. */
export function readBody(input) {
  const sizes = times(3, input.varint);
  const ownWindow = lzHuffman([22], () => []);
  const body = byteReader(readSegments(input, sizes[0] + sizes[1] + sizes[2], ownWindow));
  return sizes.map(body.take);
}

function readSplit(input, kind, plain) {
  const sections = readBody(input).map(byteReader);
  const { table, records } = bodyReader(...sections);
  const bytes = kind === 2 ? table(plain) : records(plain);
  for (const section of sections) assert.equal(section.left(), 0, 'Bytes of a body are left over');
  return bytes;
}

function readSegments(input, plain, lz) {
  const segments = [];
  for (let left = plain; left > 0; left -= segments.at(-1).length) {
    const head = input.varint();
    const [size, kind] = [head >> 3 || Math.min(left, 65536), head & 7];
    if (kind === 1) {
      segments.push(lz.decode(input.take(input.varint()), size));
    } else {
      segments.push(kind === 0 ? input.take(size) : readSplit(input, kind, size));
      lz.store(segments.at(-1));
    }
    assert.equal(segments.at(-1).length, size, 'A segment has the wrong size');
  }
  return Buffer.concat(segments);
}

export function columnar(parameters, dictionaryOf) {
  const lz = lzHuffman(parameters, dictionaryOf);
  function decode(payload, plain) {
    const isShort = plain <= 65536;
    if (isShort && (payload[0] !== 0 || payload[1] !== 0)) return lz.decode(payload, plain);
    const input = byteReader(payload.subarray(isShort ? 2 : 0));
    const bytes = readSegments(input, plain, lz);
    assert.equal(input.left(), 0, 'Bytes are left over');
    return bytes;
  }
  return { decode, store: lz.store };
}
