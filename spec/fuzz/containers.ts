// Dialects behind another program's header: Arduino's .ota, Apple's complzss and the Wii's LZ77.
import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { describeHeader } from '../../lib/codecs/dialects/containers.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { data, sample } from '../support/arbitraries.js';
import { adlerOf, complzssOf, otaOf } from '../support/containers.js';
import { MUTANTS, mutateBytes, pick } from './mutate.js';
import { assertSame, refusalOf, run } from './outcome.js';
import { steadyOutcome } from './streams.js';

const OTA_HEADER_BYTES = 20;
const WII_PREFIX = Buffer.from('LZ77');

function plainOf(seed, random) {
  return sample(data(random(8) > 0 ? 1500 : 200_000), seed);
}

/** What `latchpack -l` shows, which must be true of any input that decodes. */
function checkedListing(format, input, { bytes, code }) {
  let header;
  const refusal = refusalOf(() => (header = describeHeader(format, input)));
  if (!code) assert.deepEqual([refusal, header?.size ?? bytes.length], [undefined, bytes.length], 'a listing is wrong');
  return header;
}

/** `printOf` gives as much of the plain bytes as the container's checksum can tell apart. */
function fuzzContainer(random, format, plain, file, printOf = (bytes) => bytes) {
  assert.ok(decodeSync(file, { format }).equals(plain), 'the round trip fails');
  for (let count = 0; count < MUTANTS; count++) {
    const mutant = mutateBytes(random, file);
    const outcome = steadyOutcome(random, { format }, mutant);
    // Where the header is no longer recognised, the rest is a bare stream, which has no checksum.
    if (checkedListing(format, mutant, outcome)?.checksum && !outcome.code)
      assert.ok(printOf(outcome.bytes).equals(printOf(plain)), 'wrong bytes pass a checksum');
    steadyOutcome(random, { format, size: random(plain.length + 2) }, mutant);
  }
}

export function fuzzComplzss(seed, random) {
  const plain = plainOf(seed, random);
  const file = Buffer.concat([complzssOf(plain), Buffer.alloc(random(2) * 50, 'more')]);
  // Adler-32 is weak enough that damage to repetitive data sometimes leaves it the same.
  fuzzContainer(random, 'okumura', plain, file, adlerOf);
}

export function fuzzOta(seed, random) {
  const plain = plainOf(seed, random);
  const file = otaOf(plain);
  fuzzContainer(random, 'arduino', plain, file);
  // With a right length and checksum, the damage is the tokens' alone to find.
  const tokens = mutateBytes(random, file.subarray(OTA_HEADER_BYTES));
  const sealed = Buffer.concat([file.subarray(0, OTA_HEADER_BYTES), tokens]);
  sealed.writeUInt32LE(sealed.length - 8, 0);
  sealed.writeUInt32LE(crc32(sealed.subarray(8)), 4);
  assertSame(
    steadyOutcome(random, { format: 'arduino' }, sealed),
    behind(OTA_HEADER_BYTES, 'arduino', tokens),
    'the header shows',
  );
}

/** The outcome of the bare input, as it must be behind a header of that length. */
function behind(headerBytes, format, input) {
  const outcome = run('decode', { format }, [input]);
  for (const name of ['offset', 'bytesIn']) if (outcome[name] !== undefined) outcome[name] += headerBytes;
  return outcome;
}

export function fuzzWiiPrefix(seed, random) {
  const format = pick(random, ['lz10', 'lz11']);
  const packed = encodeSync(plainOf(seed, random), { format, level: 1 + random(9) });
  for (let count = 0; count < MUTANTS; count++) {
    const mutant = mutateBytes(random, Buffer.concat([WII_PREFIX, packed]));
    const outcome = steadyOutcome(random, { format }, mutant);
    checkedListing(format, mutant, outcome);
    const bare = mutant.subarray(WII_PREFIX.length);
    if (WII_PREFIX.equals(mutant.subarray(0, WII_PREFIX.length)) && bare[0] === packed[0])
      assertSame(outcome, behind(WII_PREFIX.length, format, bare), 'the prefix shows');
  }
}
