// Stages that replace groups of symbols with codes.
import { bitFromBottom, bitFromTop, byteReader } from './readers.js';

function readCodes(input) {
  const count = input.varint();
  if (count < 32) return [...input.take(count)];
  const bitmap = input.take(32);
  return [...Array(256).keys()].filter((code) => bitFromBottom(bitmap, code));
}

function readStages(tables) {
  const input = byteReader(tables);
  const stages = [];
  while (input.left() > 0) {
    const kind = input.byte();
    const groupSize = ((kind >> 2) & 3) + 2;
    const groups = new Map(readCodes(input).map((code) => [code, input.take(groupSize)]));
    stages.push({ groups, hasFlags: (kind & 16) !== 0 });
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
  return Buffer.from(output);
}

export function pair(_parameters, sharedOf) {
  let stages = readStages(sharedOf(Infinity));
  return {
    decode(payload) {
      const input = byteReader(payload);
      const withLookAlikes = input.byte();
      const marks = stages.map((stage, index) => readMarks(input, stage, (withLookAlikes >> index) & 1));
      return stages.reduceRight((symbols, stage, index) => undo(symbols, stage, marks[index]), input.rest());
    },
    store() {},
    setTables(tables) {
      stages = readStages(tables);
    },
  };
}
