// What the codecs declare about their options is what they read.
import { expect, test } from 'vitest';
import { CATALOG, CODECS } from '../../lib/core/codecs.js';
import { privateCopy } from '../../lib/support/bytes.js';
import { OptionReader } from '../../lib/support/option-reader.js';

const DECODING = { direction: 'decode', isHardware: false };
/** Some options are needed, or come into play, only beside others. */
const COMPANIONS = [{}, { parse: 'circuit' }, { windowBits: 8, lookaheadBits: 4 }, { stages: [{ table: [] }] }];

const FORMATS = [
  ...CODECS.flatMap((codec) => [[codec.name, codec], ...(codec.raw ? [[`raw ${codec.name}`, codec.raw]] : [])]),
  ...CATALOG.formats.map((format) => [format.name, format]),
];

test.each(FORMATS)('%s reads the options that it declares and no others', (_, format) => {
  const asked = COMPANIONS.flatMap((values) => {
    const reader = new OptionReader(values);
    try {
      format.readSettings(reader, DECODING);
    } catch {
      // These companions do not suit the format, but it has said what it asks for so far.
    }
    return reader.asked;
  });
  expect(new Set(asked)).toEqual(new Set(format.options.map(({ name }) => name)));
});

test.each(CODECS)("$name's settings can be sent to a thread, and come back from its header", (codec) => {
  const settings = codec.readSettings(new OptionReader({}), DECODING);
  expect(structuredClone(settings)).toEqual(settings);
  const recorded = codec.header.read(codec.header.write(settings));
  expect(codec.readSettings(new OptionReader(recorded), DECODING)).toEqual(settings);
});

test('streams share one copy of a dictionary for as long as the original is unchanged', () => {
  const original = new Uint8Array(40_001).fill(7);
  const first = privateCopy(original, original);
  expect(first.buffer).not.toBe(original.buffer);
  expect(privateCopy(original, original.subarray(-20_000)).buffer).toBe(first.buffer);
  for (const at of [0, 500, 40_000]) {
    original[at]++;
    expect(privateCopy(original, original)).toEqual(original);
  }
  expect(first).toEqual(new Uint8Array(40_001).fill(7));
});
