// Frames, chains, raw formats and dialects.
import assert from 'node:assert/strict';
import { Inspector } from '../../lib/core/inspector.js';
import { endsLikeFrame } from '../../lib/frame/scanner.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { DEFLATE, data, onHardware, sample } from '../support/arbitraries.js';
import { scribble } from '../support/scribble.js';
import { chunksOf } from '../support/streams.js';
import { MUTANTS, mutateBytes, mutateFrame } from './mutate.js';
import { assertSame, refusalOf, run } from './outcome.js';

function assertListedRightly(frame, { bytes, code }) {
  const inspector = new Inspector();
  const refusal = refusalOf(() => {
    inspector.write(frame);
    inspector.end();
  });
  if (!code) assert.deepEqual([refusal, inspector.plainBytes], [undefined, bytes.length], 'a listing is wrong');
}

/** Decodes in several ways, all of which must agree. */
export function steadyOutcome(random, options, input) {
  scribble(0x55);
  const outcome = run('decode', options, [input]);
  scribble(0xaa);
  assertSame(
    run('decode', options, chunksOf(input, [1 + random(9), 1 + random(5000)])),
    outcome,
    'chunking or stale memory shows',
  );
  const forgiving = run('decode', { ...options, partial: true }, [input]);
  assert.ok(forgiving.bytes.equals(outcome.bytes), 'partial changes the bytes');
  // A head that claims the frame's end looks like a cut, which partial must not forgive.
  const codeOfCut =
    options.format === undefined && endsLikeFrame(input) && forgiving.code ? 'ERR_LATCHPACK_CORRUPT' : undefined;
  assert.equal(forgiving.code, outcome.code === 'ERR_LATCHPACK_TRUNCATED' ? codeOfCut : outcome.code);
  return outcome;
}

export function fuzzDecoder(seed, random, anyOptions, hasCircuit) {
  const chosen = sample(anyOptions, seed);
  const isFrame = chosen.format === undefined;
  const plain = sample(data(hasCircuit || random(8) > 0 ? 1500 : 200_000), seed);
  const takesSize = !isFrame && !(chosen.format in DEFLATE) && [undefined, 'lzss', 'lz77'].includes(chosen.codec);
  const options = {
    ...chosen,
    ...(isFrame && { checksum: random(4) === 0 }),
    ...(takesSize && random(3) === 0 && { size: plain.length }),
  };
  const packed = run(
    'encode',
    options,
    chunksOf(plain, [500 + random(plain.length + 1)]),
    isFrame ? 'flush' : 'more',
  ).bytes;
  assert.ok(decodeSync(packed, options).equals(plain), 'the round trip fails');
  const [first, second] = [0x61, 0].map((byte) => {
    scribble(byte);
    return encodeSync(plain, options);
  });
  assert.ok(first.equals(second), 'stale memory shows in the encoder');

  for (let count = 0; count < MUTANTS; count++) {
    const mutant = (isFrame ? mutateFrame : mutateBytes)(random, packed);
    const outcome = steadyOutcome(random, options, mutant);
    if (isFrame) assertListedRightly(mutant, outcome);
    if (options.checksum)
      assert.ok(plain.subarray(0, outcome.bytes.length).equals(outcome.bytes), 'wrong bytes pass a checksum');
    if (!hasCircuit || outcome.bytes.length > 20_000) continue;
    const simulated = run('decode', onHardware(options), [mutant]);
    // Damage may turn a header into one that only the fast engine can read.
    if (simulated.code !== 'ERR_LATCHPACK_UNSUPPORTED') assertSame(simulated, outcome, 'the engines disagree');
  }
}
