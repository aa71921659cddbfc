// The types of the options, and the lists in errors, agree with what is accepted at run time.
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { CATALOG } from '../../lib/core/codecs.js';
import { DECODER_OPTIONS } from '../../lib/core/common-options.js';
import { createDecoder, createEncoder } from '../../lib/index.js';
import { ROOT, workspace } from '../support/command.js';
import { thrownBy } from '../support/streams.js';

const { codecs, formats } = CATALOG;
const trace = new PassThrough();

/** What some formats cannot do without. */
const NEEDS = { heatshrink: { windowBits: 8, lookaheadBits: 4 }, pair: { stages: [{ table: [[1, 2, 3]] }] } };
const KINDS = [
  {},
  { format: 'raw' },
  { chain: [{ codec: 'range' }] },
  ...codecs.flatMap(({ name }) => [{ codec: name }, { codec: name, format: 'raw', ...NEEDS[name] }]),
  ...formats.map(({ name }) => ({ format: name, ...NEEDS[name] })),
];
const MODES = [{}, { engine: 'hardware' }, { parse: 'circuit' }];

/** For each option, values that are in its range everywhere. A newly declared one gets its choices or its default. */
const VALUES = {
  ...Object.fromEntries(
    [...codecs, ...codecs.flatMap(({ raw }) => raw ?? []), ...formats]
      .flatMap(({ options }) => options)
      .map((option) => [option.name, option.choices ?? [option.default ?? option.least]]),
  ),
  ...{ level: [6], windowSize: [256], dictionary: ['abc'], stages: [2], windowBits: [12], lookaheadBits: [4] },
  ...{ engine: ['fast', 'hardware'], trace: [trace], traceWindow: [true], checksum: [true, false], blockSize: [4096] },
  ...{ frameSize: [99], threads: [0], codec: ['lzss', 'pair', 'gzip'], format: ['frame', 'gzip'] },
};
const LIMITS = {
  ...Object.fromEntries(DECODER_OPTIONS.map(({ name, kind }) => [name, [kind === 'boolean' ? true : 99_999]])),
  dictionaries: [['abc']],
};

/** Ranges are not for types to know. */
function isAccepted(create, options) {
  try {
    create(options).destroy();
    return true;
  } catch (error) {
    return error instanceof RangeError;
  }
}

const withEach = (base, values) =>
  Object.entries(values).flatMap(([name, some]) => some.map((value) => ({ ...base, [name]: value })));
const BASES = KINDS.flatMap((kind) => MODES.map((mode) => ({ ...kind, ...mode })));
const GOOD_BASES = BASES.filter((base) => isAccepted(createEncoder, base));

/** A program may choose among these at run time. */
const CHOICES = [
  ['codec', codecs.map(({ name }) => name), {}],
  ['codec', ['lzss', 'lzHuffman', 'lzRange', undefined], { level: 9, windowSize: 1024, dictionary: 'abc' }],
  ['codec', ['lzss', 'lz77'], { windowSize: 1024 }],
  ['codec', ['lzss', 'pair', 'range'], { engine: 'hardware' }],
  ['codec', ['lzss', 'pair'], { level: 9 }],
  ['format', ['gzip', 'deflate', 'deflate-raw'], { level: 1, strategy: 3 }],
  ['format', ['gzip', 'frame', undefined], { level: 9, windowSize: 1024 }],
  ['format', ['raw', 'deflate'], { dictionary: 'abc' }],
  ['format', ['raw', 'lz10', 'szdd', 'gzip'], { level: 9 }],
  ['format', ['gzip', 'deflate'], { dictionary: 'abc' }],
  ['format', ['gzip', 'frame'], { salvage: true }],
  ['format', ['gzip', 'deflate'], { salvage: true }],
];

function linesOfChoice([name, values, rest]) {
  const choice = JSON.stringify(values).replace('null', 'undefined');
  return [createEncoder, createDecoder].map((create) => ({
    code: `for (const ${name} of ${choice} as const) ${create.name}({ ${name}, ${JSON.stringify(rest).slice(1)});`,
    isAccepted: values.every((value) => isAccepted(create, { [name]: value, ...rest })),
  }));
}

test('options compile exactly where they are accepted', () => {
  const lineOf = (create) => (options) => {
    const text = JSON.stringify({ ...options, trace: options.trace && 'TRACE' }).replace('"TRACE"', 'process.stdout');
    return { code: `${create.name}(${text});`, isAccepted: isAccepted(create, options) };
  };
  const cases = [
    ...[...BASES, { format: 'heatshrink' }, { codec: 'pair', format: 'raw' }].map(lineOf(createEncoder)),
    ...GOOD_BASES.flatMap((base) => withEach(base, VALUES)).map(lineOf(createEncoder)),
    ...GOOD_BASES.flatMap((base) => withEach(base, LIMITS)).map(lineOf(createDecoder)),
    ...CHOICES.flatMap(linesOfChoice),
  ];
  const space = workspace({
    'main.ts': `${cases.map(({ code }) => code).join('\n')}\nimport { createDecoder, createEncoder } from 'latchpack';`,
    'tsconfig.json': JSON.stringify({
      compilerOptions: { module: 'preserve', noEmit: true, skipLibCheck: true, types: [] },
    }),
  });
  const { stdout } = space.run(
    `"${process.execPath}" "${join(ROOT, 'node_modules/typescript/bin/tsc')}" --pretty false`,
  );
  const refused = new Set(Array.from(String(stdout).matchAll(/^main\.ts\((\d+),/gm), ([, line]) => line - 1));
  expect(refused.size).toBeGreaterThan(500);
  expect(cases.filter(({ isAccepted }, line) => isAccepted === refused.has(line))).toEqual([]);
});

test.each(Object.entries({ createEncoder, createDecoder }))(
  '%s lists only options that it would accept',
  (_, create) => {
    const values = { ...VALUES, ...LIMITS, info: [true], codec: codecs.map(({ name }) => name), format: ['frame'] };
    const wrong = GOOD_BASES.flatMap((base) => {
      const listed = thrownBy(() => create({ ...base, stray: 1 }))
        .message.split('which takes: ')[1]
        .split(', ');
      const fits = (name) =>
        name in base || values[name].some((value) => isAccepted(create, { ...base, [name]: value }));
      return listed.filter((name) => !fits(name)).map((name) => `${name} beside ${JSON.stringify(base)}`);
    });
    expect(wrong).toEqual([]);
  },
);
