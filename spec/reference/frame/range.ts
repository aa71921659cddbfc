// The adaptive model and the lanes of the range coder.
import assert from 'node:assert/strict';
import { byteReader } from './readers.js';

function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

function halved(counts) {
  const result = [];
  for (let node = 1; node <= 256; node++) {
    const first = node - (node & -node);
    // A node's other counts are already known, so its last one takes what remains.
    result.push(Math.floor(sum(counts.slice(first, node)) / 2) - sum(result.slice(first)));
  }
  return result;
}

export function createModel() {
  return { counts: new Array(256).fill(0), total: 256 };
}

function count(model, symbol) {
  model.counts[symbol] += 16;
  model.total += 16;
  if (model.total > 65519) {
    model.counts = halved(model.counts);
    model.total = sum(model.counts) + 256;
  }
}

function find({ counts }, target) {
  let symbol = 0;
  let below = 0;
  while (below + counts[symbol] + 1 <= target) below += counts[symbol++] + 1;
  return { symbol, below, frequency: counts[symbol] + 1 };
}

function settled(low, size) {
  const differing = low ^ (low + size - 1);
  return Math.min(Math.clz32(differing) >> 3, 3);
}

function bigEndian(input, digits) {
  let value = 0;
  for (let digit = 0; digit < digits; digit++) value = 256 * value + input.byte();
  return value;
}

function decodeSymbol(lane, model, input) {
  const step = Math.floor(lane.span / model.total);
  const target = Math.floor(lane.gap / step);
  assert(target < model.total, 'The digits name no symbol');
  const { symbol, below, frequency } = find(model, target);
  const gap = lane.gap - step * below;
  const low = lane.low + step * below;
  let size = step * frequency;
  let digits = settled(low, size);
  if (size * 256 ** digits <= 65536) {
    const unit = 256 ** (3 - digits);
    size = unit - (low % unit);
    digits = settled(low, size);
  }
  assert(gap < size, 'The digits lie outside the interval');
  const scale = 256 ** digits;
  lane.gap = gap * scale + bigEndian(input, digits);
  lane.low = (low * scale) % 2 ** 32;
  lane.span = size * scale - 1;
  count(model, symbol);
  return symbol;
}

/** Decodes one block of digits into columns, where each has its own size and model. */
export function decodeColumns(digits, laneCount, sizes, models) {
  const input = byteReader(digits);
  const lanes = Array.from({ length: Math.min(laneCount, sum(sizes)) }, () => ({
    low: 0,
    span: 2 ** 32 - 1,
    gap: bigEndian(input, 4),
  }));
  let turn = 0;
  const columns = sizes.map((size, column) =>
    Buffer.alloc(size).map(() => decodeSymbol(lanes[turn++ % laneCount], models[column], input)),
  );
  assert(input.left() === 0 && lanes.every(({ gap }) => gap === 0), 'The digits do not end with the block');
  return columns;
}

export function range([lanes = 8]) {
  const model = createModel();
  return {
    decode: (payload, plain) => decodeColumns(payload, lanes, [plain], [model])[0],
    store(bytes) {
      for (const byte of bytes) count(model, byte);
    },
  };
}
