// Generated data and options, for every codec and format.
import fc from 'fast-check';
import { letters, noise, periodic, prose, randomSource, runs } from './samples.js';
import { STRUCTURES } from './structures.js';

const integer = (min, max) => fc.integer({ min, max });
const optional = (fields) => fc.record(fields, { requiredKeys: [] });
const fixed = (fields, arbitrary = fc.constant({})) => arbitrary.map((options) => ({ ...fields, ...options }));
const byte = fc.constantFrom(0, 0x20, 0x61, 0xff);

function piece(length) {
  return fc
    .tuple(integer(0, 5), length, integer(1, 1000))
    .map(([kind, bytes, seed]) =>
      [
        () => prose(bytes, seed),
        () => runs(bytes, 1 + (seed % 600), seed),
        () => periodic(bytes, 1 + (seed % 17), seed % 3 ? seed : 0, seed),
        () => letters(bytes, 2 + (seed % 3), seed),
        () => noise(bytes, seed),
        () => Buffer.alloc(bytes),
      ][kind](),
    );
}

/** Mixed kinds of data, of up to `bytes` in all. */
export function data(bytes) {
  return fc
    .array(piece(integer(0, Math.floor(bytes / 3))), { minLength: 1, maxLength: 3 })
    .map((pieces) => Buffer.concat(pieces));
}

/** A table, a log or samples, cut anywhere. Some have a few bytes replaced, so that any byte may stand in any column. */
const structuredPiece = fc
  .tuple(
    fc.constantFrom(...Object.values(STRUCTURES)),
    integer(4000, 40_000),
    integer(1, 10_000),
    fc.constantFrom(0, 0, 3, 60),
  )
  .map(([make, bytes, seed, strays]) => {
    const [plain, random] = [make(bytes + 100, seed).subarray(seed % 100), randomSource(seed)];
    for (let left = strays; left > 0; left--) plain[random(bytes)] = [0, 1, 0x22, 0x30, 0xff, random(256)][random(6)];
    return plain;
  });

export const structuredData = fc
  .array(structuredPiece, { minLength: 1, maxLength: 2 })
  .map((pieces) => Buffer.concat(pieces));

/** Also lengths around the edges of windows and blocks. */
export const anyData = fc.oneof(
  data(40),
  data(3000),
  data(150_000),
  structuredPiece,
  piece(fc.tuple(fc.constantFrom(256, 4096, 8192, 65536, 131072), integer(-2, 2)).map(([edge, off]) => edge + off)),
);

export const chunkSizes = fc.array(fc.oneof(integer(1, 9), integer(200, 70_000)), { minLength: 1, maxLength: 4 });

function windowOptions(greatestBits) {
  return optional({
    windowSize: integer(2, greatestBits).map((bits) => 2 ** bits),
    fill: byte,
    dictionary: data(600),
  });
}

const lookahead = fc.oneof(integer(2, 40), fc.constantFrom(255, 256, 257, 300, 4096));

export function lz77Sizes(greatestBits = 16) {
  return fc
    .tuple(windowOptions(greatestBits), lookahead)
    .map(([window, m]) => ({ windowSize: 2 ** Math.min(greatestBits, 13), ...window, lookahead: m }));
}

export function lzssSizes(greatestBits = 16) {
  return fc
    .tuple(lz77Sizes(greatestBits), fc.oneof(integer(0, 3), integer(0, 4096)))
    .map(([sizes, spread]) => ({ ...sizes, threshold: 1 + (spread % (sizes.lookahead - 1)) }));
}

const pairing = fc.constantFrom('slide', 'fixed', 'boundary');
const tableSymbol = fc.constantFrom(0, 1, 0x20, 0x61, 0x62, 0x65, 0xc8, 0xff);

export const pairStage = fc.tuple(pairing, integer(2, 4), fc.boolean()).chain(([kind, size, flags]) => {
  const length = kind === 'boundary' ? 2 : size;
  const groups = fc.uniqueArray(fc.array(tableSymbol, { minLength: length, maxLength: length }), {
    selector: String,
    maxLength: 40,
    size: 'max',
  });
  return fc
    .tuple(groups, fc.constantFrom(0x61, 0xc8))
    .map(([rows, first]) => ({ table: rows.map((row, index) => [...row, first + index]), pairing: kind, flags }));
});

/** Wide stages whose groups are of common bytes and earlier codes. The codes follow one another, or are scattered. */
export const wideStages = fc
  .record({
    symbolBits: integer(9, 12),
    shapes: fc.array(
      fc.tuple(fc.oneof(fc.constant('slide'), pairing), fc.constantFrom(2, 2, 2, 3, 4), integer(0, 30)),
      { minLength: 1, maxLength: 8 },
    ),
    step: fc.constantFrom(1, 1, -1, 67),
    seed: integer(1, 1e6),
  })
  .map(({ symbolBits, shapes, step, seed }) => {
    const random = randomSource(seed);
    const codeCount = 2 ** symbolBits - 256;
    const lengths = new Map([seed % 3 ? 0x74 : 0, 1, 0x20, 0x61, 0x62, 0x65, 0xc3, 0xff].map((byte) => [byte, 1]));
    return shapes.map(([kind, size, entries]) => {
      const known = [...lengths.keys()];
      const pick = () => known[random(random(2) ? 8 : known.length)];
      const groups = Array.from({ length: entries }, () =>
        Array.from({ length: kind === 'boundary' ? 2 : size }, pick),
      );
      const table = [...new Map(groups.map((group) => [String(group), group])).values()].flatMap((group) => {
        const length = group.reduce((sum, symbol) => sum + lengths.get(symbol), 0);
        if (length > 256) return [];
        const code = 256 + (((lengths.size - 8) * (codeCount + step)) % codeCount);
        lengths.set(code, length);
        return [[...group, code]];
      });
      return { table, pairing: kind, symbolBits };
    });
  });

const pairStages = fc.array(pairStage, { minLength: 1, maxLength: 8 });
const flaggedStages = pairStages.map((stages) => stages.map((stage) => ({ ...stage, flags: true })));
const lanes = optional({ lanes: integer(1, 32) });
const level = optional({ level: integer(1, 9) });
const both = (...arbitraries) => fc.tuple(...arbitraries).map((parts) => Object.assign({}, ...parts));
const escapeSettings = optional({ windowSize: integer(4, 254), escape: fc.constantFrom(0, 4, 0x61, 0xff) });
const batchSettings = optional({
  search: fc.constantFrom('full', 'selective'),
  code: fc.constantFrom('extended', 'basic'),
});
const pairSettings = optional({ stages: fc.oneof(integer(1, 8), pairStages, wideStages), pairing });

const lzHuffmanSettings = both(level, windowOptions(22)).map(({ fill: _, ...options }) => options);

export const LINKS = {
  lzss: fixed({ codec: 'lzss' }, both(lzssSizes(), level)),
  lz77: fixed({ codec: 'lz77' }, lz77Sizes()),
  pair: fixed({ codec: 'pair' }, pairSettings),
  range: fixed({ codec: 'range' }, lanes),
  lzRange: fixed(
    { codec: 'lzRange' },
    both(lanes, fc.oneof(both(windowOptions(22), level), fixed({ parse: 'circuit' }, lzssSizes()))),
  ),
  batchLz: fixed({ codec: 'batchLz' }, batchSettings),
  escapeLz: fixed({ codec: 'escapeLz' }, escapeSettings),
  lzHuffman: fixed({ codec: 'lzHuffman' }, lzHuffmanSettings),
  columnar: fixed({ codec: 'columnar' }, lzHuffmanSettings),
};

const chain = fc
  .array(fc.oneof(...Object.values(LINKS)), { minLength: 1, maxLength: 4 })
  .map((links) => ({ chain: links }));

export const FRAMES = { ...LINKS, chain };

const padding = optional({ padTo: integer(1, 32) });
const heatshrinkSizes = integer(4, 15).chain((windowBits) =>
  fixed({ windowBits }, fc.record({ lookaheadBits: integer(3, windowBits - 1) })),
);

export function ringOf(format) {
  const isOkumura = format === 'okumura';
  return fc.integer({ min: isOkumura ? 8 : 6, max: 15 }).chain((windowBits) =>
    fc.record({
      windowBits: fc.constant(windowBits),
      lookaheadBits: isOkumura ? fc.constant(16 - windowBits) : fc.integer({ min: 2, max: windowBits - 2 }),
      ringStart: fc.option(fc.nat(2 ** windowBits - 1), { nil: undefined, freq: 2 }),
    }),
  );
}

const anyRing = (format) => fc.oneof(fc.constant({}), ringOf(format));

const DIALECTS = {
  okumura: fixed({ format: 'okumura' }, both(level, anyRing('okumura'), optional({ fill: byte }))),
  arduino: fixed({ format: 'arduino' }, both(level, anyRing('arduino'))),
  heatshrink: fixed({ format: 'heatshrink' }, both(level, heatshrinkSizes)),
  szdd: fixed({ format: 'szdd' }, level),
  lz10: fixed({ format: 'lz10' }, both(level, padding, optional({ vram: fc.boolean() }))),
  lz11: fixed({ format: 'lz11' }, both(level, padding, optional({ vram: fc.boolean() }))),
  yaz0: fixed({ format: 'yaz0' }, both(level, padding)),
};

function deflateFormats(settings) {
  const dictionary = optional({ dictionary: data(600) });
  return {
    gzip: fixed({ format: 'gzip' }, settings),
    deflate: fixed({ format: 'deflate' }, both(settings, dictionary)),
    'deflate-raw': fixed({ format: 'deflate-raw' }, both(settings, dictionary)),
  };
}

function circuitParse(greatestBits) {
  const windowSize = integer(2, greatestBits).map((bits) => 2 ** bits);
  const longest = fc.oneof(integer(3, 40), integer(255, 258));
  return fixed({ parse: 'circuit' }, fc.record({ windowSize, lookahead: longest }));
}

const zlibTuning = fc.record({
  level: integer(0, 9),
  strategy: integer(0, 4),
  windowSize: integer(8, 15).map((bits) => 2 ** bits),
});

export const DEFLATE = deflateFormats(fc.oneof(level, zlibTuning, circuitParse(15)));
export const DEFLATE_CIRCUITS = deflateFormats(circuitParse(9));

export const BARE = {
  ...Object.fromEntries(
    ['lzss', 'lz77', 'range', 'batchLz', 'escapeLz'].map((name) => [
      `raw ${name}`,
      fixed({ format: 'raw' }, LINKS[name]),
    ]),
  ),
  'raw pair': fixed({ codec: 'pair', format: 'raw' }, fc.record({ stages: fc.oneof(flaggedStages, wideStages) })),
  ...DEFLATE,
  ...DIALECTS,
};

/** Options that both engines take, at sizes that simulate quickly. */
export const CIRCUITS = {
  lzss: fixed({ codec: 'lzss' }, lzssSizes(9)),
  lz77: fixed({ codec: 'lz77' }, lz77Sizes(9)),
  pair: LINKS.pair,
  range: LINKS.range,
  lzRange: fixed({ codec: 'lzRange', parse: 'circuit' }, both(lanes, lzssSizes(9))),
  escapeLz: fixed({ codec: 'escapeLz' }, both(escapeSettings, fc.record({ windowSize: integer(4, 40) }))),
};

export const RAW_CIRCUITS = {
  ...Object.fromEntries(
    ['lzss', 'lz77', 'range', 'escapeLz'].map((name) => [`raw ${name}`, fixed({ format: 'raw' }, CIRCUITS[name])]),
  ),
  'raw pair': BARE['raw pair'],
  gzip: DEFLATE_CIRCUITS.gzip,
};

export const CODEC_NAMES = Object.keys(LINKS);

export function sample(arbitrary, seed) {
  return fc.sample(arbitrary, { seed, numRuns: 1 })[0];
}

export function onHardware(options) {
  return options.chain ? { ...options, chain: options.chain.map(onHardware) } : { ...options, engine: 'hardware' };
}
