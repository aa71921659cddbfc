// The raw format: segments of a count of symbols, a count of digits and the digits, and then a 0.
import { INTERVAL_DIGITS, MAX_SYMBOL_DIGITS } from '../../hardware/range/settings.js';
import { BLOCK_BYTES, BLOCK_SIZE } from '../../support/block-size.js';
import { ByteCursor, pushVarint } from '../../support/byte-cursor.js';
import { corrupt, truncated, wrongFormat } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import { BlockCutter, type Blocked } from '../block-cutter.js';
import type { BareFormat, Codec, Coder, Engines, Sink } from '../codec.js';
import { recording } from '../header-layout.js';
import { PartGatherer } from '../part-gatherer.js';
import { FastRangeEngine, RangeBlocks, type RangeEngine } from './engine.js';
import { circuitEngine } from './hardware.js';
import { CODER_LATENCY, LANES, type Lanes, readLanes } from './lanes.js';

function rawEncoder(engine: RangeEngine, blockSize: number): Coder {
  const cutter = new BlockCutter(blockSize);
  function* writeSegment(plain: Uint8Array, sink: Sink): Steps {
    const digits = yield* engine.encode(plain);
    const head: number[] = [];
    pushVarint(head, plain.length);
    pushVarint(head, digits.length);
    sink.write(new Uint8Array(head), digits);
  }
  return {
    get bytesIn(): number {
      return cutter.bytesIn;
    },
    *code(input, boundary, sink): Steps {
      yield* cutter.cut(input, boundary, (plain) => writeSegment(plain, sink));
      if (boundary === 'end') sink.write(Uint8Array.of(0));
    },
  };
}

function rawDecoder(engine: RangeEngine): Coder {
  const parts = new PartGatherer();
  let hasEnded = false;
  function* readSegment(bytes: Uint8Array, sink: Sink): Steps<number> {
    if (hasEnded) throw wrongFormat('Something follows the end of the range-coded data', parts.offset);
    const cursor = new ByteCursor(bytes);
    const symbols = cursor.varint();
    const digits = symbols > 0 ? cursor.varint() : 0;
    if (symbols > BLOCK_BYTES || digits > MAX_SYMBOL_DIGITS * symbols + INTERVAL_DIGITS * LANES.greatest) {
      throw corrupt('a segment has impossible sizes', parts.offset);
    }
    if (cursor.ranOut) return bytes.length + 1;
    const end = cursor.at + digits;
    hasEnded = symbols === 0;
    if (end > bytes.length || hasEnded) return end;
    const plain = yield* engine.decode(bytes.subarray(cursor.at, end), symbols);
    if (!plain) throw corrupt('a segment does not decode; is "lanes" the encoder\'s?', parts.offset);
    sink.write(plain);
    return end;
  }
  return {
    get bytesIn(): number {
      return parts.offset;
    },
    *code(input, boundary, sink): Steps {
      yield* parts.feed(input, (bytes) => readSegment(bytes, sink));
      if (boundary === 'end' && !hasEnded) throw truncated('before its end mark', parts.offset + parts.rest.length);
    },
  };
}

function onBothEngines<Made>(make: (engine: RangeEngine) => Made): Engines<Lanes, Made> {
  return {
    fast: (settings) => make(new FastRangeEngine(settings)),
    hardware: (settings, hardware) => make(circuitEngine(settings, hardware)),
  };
}

const raw: BareFormat<Blocked<Lanes>> = {
  name: 'raw',
  options: [LANES, CODER_LATENCY, BLOCK_SIZE],
  readSettings: (options, purpose) => ({ ...readLanes(options, purpose), blockSize: options.read(BLOCK_SIZE) }),
  encoder: {
    fast: (settings) => rawEncoder(new FastRangeEngine(settings), settings.blockSize),
    hardware: ({ blockSize, ...lanes }, hardware) =>
      rawEncoder(circuitEngine(lanes, { ...hardware, blockSize }), blockSize),
  },
  decoder: onBothEngines(rawDecoder),
};

const blocks = onBothEngines((engine) => new RangeBlocks(engine));

export const range: Codec<Lanes> = {
  name: 'range',
  id: 4,
  options: [LANES, CODER_LATENCY],
  header: recording([LANES, 8]),
  decodesSlowly: true,
  readSettings: readLanes,
  encoder: blocks,
  decoder: blocks,
  raw,
};
