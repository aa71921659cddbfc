// gzip, deflate and deflate-raw as others write them. node:zlib judges each damaged copy.
import assert from 'node:assert/strict';
import { data, onHardware, sample } from '../support/arbitraries.js';
import { scribble } from '../support/scribble.js';
import { chunksOf } from '../support/streams.js';
import { oddStream, verdictOfZlib, ZLIB, zlibCase } from '../support/zlib.js';
import { MUTANTS, mutateBytes } from './mutate.js';
import { assertSame, MAX_OUTPUT, run } from './outcome.js';

/** Only `damaged` is damaged. */
function caseOf(seed, random) {
  if (random(4) === 0) {
    const packed = oddStream(seed);
    return { options: { format: 'deflate-raw' }, intact: packed.subarray(0, 32_773), damaged: packed.subarray(32_773) };
  }
  const { options, zlibOptions } = sample(zlibCase, seed);
  const plain = sample(data(random(8) > 0 ? 1500 : 400_000), seed);
  return { options, intact: Buffer.alloc(0), damaged: ZLIB[options.format].encode(plain, zlibOptions) };
}

function assertAgreesWithZlib(outcome, packed, options) {
  const verdict = verdictOfZlib(packed, options);
  const isJunk = options.format === 'gzip' && outcome.code === 'ERR_LATCHPACK_FORMAT' && outcome.offset > 0;
  if (verdict.bytes) {
    assert.ok(verdict.bytes.equals(outcome.bytes), 'zlib gives other bytes');
    assert.ok(!outcome.code || isJunk, `zlib accepts what gives ${outcome.code}`);
    if (options.format !== 'gzip') assert.equal(outcome.bytesIn, verdict.bytesIn, 'zlib ends elsewhere');
  } else {
    assert.ok(outcome.code, 'zlib refuses what is accepted');
    assert.ok(verdict.isTruncated || outcome.code !== 'ERR_LATCHPACK_TRUNCATED', 'zlib sees damage before the end');
  }
}

export function fuzzAgainstZlib(seed, random) {
  const { options, intact, damaged } = caseOf(seed, random);
  for (let count = 0; count < MUTANTS; count++) {
    const mutant = mutateBytes(random, damaged);
    const packed = Buffer.concat([intact, mutant]);
    scribble(0x55);
    const outcome = run('decode', options, [packed]);
    if (outcome.bytes.length < MAX_OUTPUT) assertAgreesWithZlib(outcome, packed, options);
    scribble(0xaa);
    const chunks = [intact, ...chunksOf(mutant, [1 + random(9), 1 + random(mutant.length > 2000 ? 5000 : 20)])];
    assertSame(run('decode', options, chunks), outcome, 'chunking or stale memory shows');
    if (outcome.bytes.length > 2000 && random(100) > 0) continue;
    if (outcome.bytes.length < 60_000)
      assertSame(run('decode', onHardware(options), chunks), outcome, 'the engines disagree');
  }
}
