// Stages that replace groups of symbols with codes.
import { bitFromBottom, bitFromTop, byteReader } from './readers.js';

function readCodes(input) {
  const count = input.varint();
  if (count < 32) return [...input.take(count)];
  const bitmap = input.take(32);
  return [...Array(256).keys()].filter((code) => bitFromBottom(bitmap, code));
}

function readCodeRuns(input) {
  const count = input.varint();
  const codes = [];
  while (codes.length < count) {
    const first = input.varint();
    codes.push(...Array.from({ length: input.varint() + 1 }, (_, step) => first + step));
  }
  return codes;
}

/** As many as the bytes hold whole. */
export function symbolsIn(bytes, symbolBits) {
  return Array.from({ length: Math.floor((8 * bytes.length) / symbolBits) }, (_, index) => {
    let symbol = 0;
    for (let bit = 0; bit < symbolBits; bit++) symbol = 2 * symbol + bitFromTop(bytes, index * symbolBits + bit);
    return symbol;
  });
}

export function readStages(tables) {
  const input = byteReader(tables);
  const stages = [];
  while (input.left() > 0) {
    const kind = input.byte();
    const groupSize = ((kind >> 2) & 3) + 2;
    const symbolBits = (kind >> 5) + 8;
    const codes = symbolBits > 8 ? readCodeRuns(input) : readCodes(input);
    const symbols = symbolsIn(input.take(Math.ceil((codes.length * groupSize * symbolBits) / 8)), symbolBits);
    const groups = new Map(codes.map((code, at) => [code, symbols.slice(at * groupSize, (at + 1) * groupSize)]));
    stages.push({ groups, symbolBits, hasFlags: (kind & 16) !== 0 });
  }
  return stages;
}

function readLookAlikes(input) {
  const positions = new Set();
  let position = -1;
  for (let left = input.varint(); left > 0; left--) {
    position += input.varint() + 1;
    positions.add(position);
  }
  return positions;
}

/** Gives a function that tells whether a symbol of the stage's output stands for a group. */
function readMarks(input, { groups, hasFlags }, hasLookAlikes) {
  if (hasFlags) {
    const flags = input.take(Math.ceil(input.varint() / 8));
    return (_symbol, at) => bitFromTop(flags, at);
  }
  const lookAlikes = hasLookAlikes ? readLookAlikes(input) : new Set();
  return (symbol, at) => groups.has(symbol) && !lookAlikes.has(at);
}

function undo(symbols, { groups }, isCode) {
  const output = [];
  symbols.forEach((symbol, at) => {
    if (isCode(symbol, at)) output.push(...groups.get(symbol));
    else output.push(symbol);
  });
  return output;
}

export function undoWide(symbols, stages) {
  return Buffer.from(
    stages.reduceRight((rest, stage) => undo(rest, stage, (symbol) => stage.groups.has(symbol)), symbols),
  );
}

export function pair(_parameters, sharedOf) {
  let stages = readStages(sharedOf(Infinity));
  return {
    decode(payload) {
      const [{ symbolBits }] = stages;
      if (symbolBits > 8) return undoWide(symbolsIn(payload, symbolBits), stages);
      const input = byteReader(payload);
      const withLookAlikes = input.byte();
      const marks = stages.map((stage, index) => readMarks(input, stage, (withLookAlikes >> index) & 1));
      return Buffer.from(
        stages.reduceRight((symbols, stage, index) => undo(symbols, stage, marks[index]), input.rest()),
      );
    },
    store() {},
    setTables(tables) {
      stages = readStages(tables);
    },
  };
}
