// Trains two pair stages on log lines, and composes them as streams.
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createPairDeframer, createPairFramer, createPairStage, createPairUnstage, trainPairStages } from 'latchpack';

function logLines(first, count) {
  return Array.from({ length: count }, (_, index) => {
    const number = first + index;
    return `12:${10 + (number % 50)} INFO worker ${number % 8} finished job ${number} in ${(number * 37) % 900} ms\n`;
  });
}

async function* showColumns(blocks) {
  for await (const block of blocks) {
    console.log(
      `${block.symbols.length} symbols, and columns of ${block.flags.map((column) => column.length).join(' and ')} flags`,
    );
    yield block;
  }
}

const [a, b] = trainPairStages(logLines(0, 1000), { stages: 2 });
const log = logLines(1000, 500).join('');

const packed = await pipeline([log], createPairStage(a), createPairStage(b), showColumns, createPairFramer(), buffer);
const restored = await pipeline(
  [packed],
  createPairDeframer({ stages: [a, b] }),
  createPairUnstage(b),
  createPairUnstage(a),
  buffer,
);
console.log(`${log.length} -> ${packed.length} bytes, ${restored.toString() === log ? 'restored' : 'damaged'}`);
