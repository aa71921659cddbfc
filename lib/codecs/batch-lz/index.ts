import { kernels } from '../../kernels/instance.js';
import type { Parser } from '../../kernels/lz-parser.js';
import type { OptionReader } from '../../support/option-reader.js';
import { Window } from '../../support/window.js';
import { refuseHardware } from '../circuit-monitor.js';
import type { Codec, Link } from '../codec.js';
import { FastBlockDecoder, FastBlockEncoder } from '../lz/fast-blocks.js';
import { FastReader } from '../lz/fast-reader.js';
import { TokenDecoder } from '../lz/token-decoder.js';
import { TokenEncoder } from '../lz/token-encoder.js';
import type { TokenFormat } from '../lz/token-format.js';

type BatchCode = TokenFormat & { readonly windowSize: number };

/** By their number in a frame's header. */
const CODES: readonly BatchCode[] = [
  { code: 'Extended', windowSize: 8192, rules: { minDistance: 1, minLength: 3, maxLength: 65535 } },
  { code: 'Lz10', windowSize: 4096, rules: { minDistance: 1, minLength: 3, maxLength: 18 } },
];

const searchFully: Parser = (call, stop) => call.parseBatchFully(stop);
const searchSelectively: Parser = (call, stop) => call.parseBatchSelectively(stop);

function readSettings(options: OptionReader): [code: BatchCode, parser: Parser] {
  refuseHardware(options, 'the batch-LZ paper describes software, and gives no circuit');
  return [
    CODES[options.oneOf('code', ['extended', 'basic']) === 'basic' ? 1 : 0],
    options.oneOf('search', ['full', 'selective']) === 'selective' ? searchSelectively : searchFully,
  ];
}

/** A frame holds the same tokens in LZSS's columns, which decode faster than the paper's order. */
function linkOf(code: BatchCode, parser: Parser): Link {
  const { windowSize, rules } = code;
  return {
    codec: batchLz,
    parameters: [CODES.indexOf(code)],
    shared: undefined,
    windowBytes: windowSize,
    adopt: ([number], usesShared) => (CODES[number] && !usesShared ? linkOf(CODES[number], parser) : undefined),
    blockEncoder: () =>
      new FastBlockEncoder(new Window(windowSize, undefined), { rules, parser }, kernels().call.writeLzssPayload),
    // The column reader does not ask where the text starts, so it gets zeros to find there.
    blockDecoder: () => new FastBlockDecoder(new Window(windowSize, 0), rules, kernels().call.readLzssPayload),
  };
}

export const batchLz: Codec = {
  name: 'batchLz',
  id: 6,
  usualParameters: [0],
  bareFormats: ['raw'],
  link: (options) => linkOf(...readSettings(options)),
  bare(options) {
    const [code, parser] = readSettings(options);
    const window = new Window(code.windowSize, undefined);
    return {
      canFlush: false,
      encoder: () => new TokenEncoder(window, code, parser),
      decoder: () => new TokenDecoder(new FastReader(window, code), {}),
    };
  },
};
