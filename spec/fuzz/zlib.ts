// gzip, deflate and deflate-raw as others write them. node:zlib judges each damaged copy.
import assert from 'node:assert/strict';
import zlib from 'node:zlib';
import ours from '../../lib/zlib.js';
import { data, onHardware, sample } from '../support/arbitraries.js';
import { noise, prose } from '../support/samples.js';
import { scribble } from '../support/scribble.js';
import { chunksOf, thrownBy } from '../support/streams.js';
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

function assertSameErrorAsNode(packed, { format, dictionary }) {
  const name = { gzip: 'gunzipSync', deflate: 'inflateSync', 'deflate-raw': 'inflateRawSync' }[format];
  const [expected, actual] = [zlib, ours].map((module) =>
    thrownBy(() => module[name](packed, { dictionary, windowBits: 15 })),
  );
  assert.deepEqual(
    [actual?.code, actual?.message],
    [expected?.code, expected?.message],
    'latchpack/zlib has another error',
  );
}

export function fuzzAgainstZlib(seed, random) {
  const { options, intact, damaged } = caseOf(seed, random);
  for (let count = 0; count < MUTANTS; count++) {
    const mutant = mutateBytes(random, damaged);
    const packed = Buffer.concat([intact, mutant]);
    scribble(0x55);
    const outcome = run('decode', options, [packed]);
    if (outcome.bytes.length < MAX_OUTPUT) assertAgreesWithZlib(outcome, packed, options);
    assertSameErrorAsNode(packed, options);
    scribble(0xaa);
    const chunks = [intact, ...chunksOf(mutant, [1 + random(9), 1 + random(mutant.length > 2000 ? 5000 : 20)])];
    assertSame(run('decode', options, chunks), outcome, 'chunking or stale memory shows');
    if (outcome.bytes.length > 2000 && random(100) > 0) continue;
    if (outcome.bytes.length < 60_000)
      assertSame(run('decode', onHardware(options), chunks), outcome, 'the engines disagree');
  }
}

/** However a row of members is damaged, salvage gives nothing but whole ones of them. */
export function fuzzGzipSalvage(seed, random) {
  const plains = Array.from({ length: 1 + random(6) }, (_, index) =>
    Buffer.concat([Buffer.from([index]), (random(3) ? prose : noise)(random(random(9) ? 400 : 70_000), seed + index)]),
  );
  const packed = Buffer.concat(plains.map((plain) => zlib.gzipSync(plain, { level: random(10) })));
  const options = { format: 'gzip', salvage: true };
  assertSame(
    run('decode', options, [packed]),
    { bytes: Buffer.concat(plains), bytesIn: packed.length },
    'sound input is changed',
  );
  for (let count = 0; count < MUTANTS; count++) {
    const mutant = mutateBytes(random, packed);
    const outcome = run('decode', options, [mutant]);
    assertSame(
      run('decode', options, chunksOf(mutant, [1 + random(9), 1 + random(mutant.length >> 2)])),
      outcome,
      'chunking shows',
    );
    for (let rest = outcome.bytes; rest.length > 0; ) {
      const plain = plains[rest[0]];
      assert.ok(plain?.equals(rest.subarray(0, plain.length)), 'salvage gives bytes of no member');
      rest = rest.subarray(plain.length);
    }
  }
}
