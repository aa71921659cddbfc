// One seed is one case: valid input for some decoder, damaged in several ways.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readerOf } from '../../lib/core/plan.js';
import { Session } from '../../lib/core/session.js';
import { createMessageCodec, decodeSync, encodeSync, LatchpackError } from '../../lib/index.js';
import { BARE, CIRCUITS, data, FRAMES, pairStage, RAW_CIRCUITS } from '../support/arbitraries.js';
import { prose, randomSource } from '../support/samples.js';
import { scribble } from '../support/scribble.js';
import { chunksOf } from '../support/streams.js';
import { mutateBytes, mutateFrame, mutateJson, pick } from './mutate.js';

const MUTANTS = 12;
const MAX_OUTPUT = 2 ** 21;
/** No decoder needs this many steps for these inputs, so one that does is in a loop. */
const MAX_STEPS = 2_000_000;
const WITNESS = prose(3000);

const CIRCUIT_CHAINS = fc
  .array(fc.oneof(...Object.values(CIRCUITS)), { minLength: 2, maxLength: 3 })
  .map((chain) => ({ chain }));

function sample(arbitrary, seed) {
  return fc.sample(arbitrary, { seed, numRuns: 1 })[0];
}

function run(direction, options, chunks, boundary = 'more') {
  const output = [];
  const session = new Session(
    readerOf(options),
    { direction, maxOutputLength: MAX_OUTPUT },
    { write: (...pieces) => output.push(Buffer.concat(pieces)) },
  );
  let steps = 0;
  try {
    for (const [index, chunk] of [...chunks, Buffer.alloc(0)].entries()) {
      for (const _ of session.code(chunk, index < chunks.length ? boundary : 'end'))
        assert.ok(++steps < MAX_STEPS, 'it hangs');
    }
  } catch (error) {
    if (!(error instanceof LatchpackError)) throw error;
    assert.ok(
      error.offset >= 0 && error.offset <= Buffer.concat(chunks).length,
      `the offset is outside the input: ${error.message}`,
    );
    // A limit is met at the input consumed so far, which depends on the chunks.
    const offset = error.code === 'ERR_BUFFER_TOO_LARGE' ? undefined : error.offset;
    return { bytes: Buffer.concat(output), code: error.code, offset };
  }
  return { bytes: Buffer.concat(output), bytesIn: session.stats.bytesIn };
}

function assertSame(a, b, what) {
  assert.deepEqual({ ...a, bytes: a.bytes.length }, { ...b, bytes: b.bytes.length }, what);
  assert.ok(a.bytes.equals(b.bytes), what);
}

function onHardware(options) {
  return options.chain ? { ...options, chain: options.chain.map(onHardware) } : { ...options, engine: 'hardware' };
}

function fuzzDecoder(seed, random, anyOptions, hasCircuit) {
  const chosen = sample(anyOptions, seed);
  const isFrame = chosen.format === undefined;
  const options = isFrame ? { ...chosen, checksum: random(4) === 0 } : chosen;
  const plain = sample(data(hasCircuit || random(8) > 0 ? 1500 : 200_000), seed);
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
    scribble(0x55);
    const outcome = run('decode', options, [mutant]);
    scribble(0xaa);
    assertSame(
      run('decode', options, chunksOf(mutant, [1 + random(9), 1 + random(5000)])),
      outcome,
      'chunking or stale memory shows',
    );
    if (options.checksum)
      assert.ok(plain.subarray(0, outcome.bytes.length).equals(outcome.bytes), 'wrong bytes pass a checksum');
    if (!hasCircuit || outcome.bytes.length > 20_000) continue;
    const simulated = run('decode', onHardware(options), [mutant]);
    // Damage may turn a header into one that only the fast engine can read.
    if (simulated.code !== 'ERR_LATCHPACK_UNSUPPORTED') assertSame(simulated, outcome, 'the engines disagree');
  }
}

function fuzzPackets(seed, random) {
  const options = {
    ...sample(fc.oneof(...Object.values(FRAMES)), seed),
    checksum: false,
    independent: true,
    maxOutputLength: MAX_OUTPUT,
  };
  const codec = createMessageCodec(options);
  const message = sample(data(3000), seed);
  const packet = codec.encode(message);
  for (let count = 0; count < MUTANTS; count++) {
    try {
      codec.decode(Buffer.concat([packet.subarray(0, 2), mutateBytes(random, packet.subarray(2))]));
    } catch (error) {
      if (!(error instanceof LatchpackError)) throw error;
    }
  }
  assert.ok(codec.decode(packet).equals(message), 'a bad packet harms the next');
}

function fuzzStageFiles(seed, random) {
  const stages = sample(fc.array(pairStage, { minLength: 1, maxLength: 3 }), seed);
  for (let count = 0; count < MUTANTS; count++) {
    const options = { codec: 'pair', stages: mutateJson(random, JSON.parse(JSON.stringify(stages))) };
    let packed;
    try {
      packed = encodeSync(WITNESS, options);
    } catch (error) {
      assert.match(String(error.code), /^ERR_(OUT_OF_RANGE|INVALID_ARG_(TYPE|VALUE))$/, error.stack);
      continue;
    }
    assert.ok(decodeSync(packed, options).equals(WITNESS), 'stages that were accepted lose data');
  }
}

const TARGETS = [
  ...Object.values({ ...FRAMES, ...BARE }).map(
    (anyOptions) => (seed, random) => fuzzDecoder(seed, random, anyOptions, false),
  ),
  ...Object.values({ ...CIRCUITS, ...RAW_CIRCUITS, CIRCUIT_CHAINS }).map(
    (anyOptions) => (seed, random) => fuzzDecoder(seed, random, anyOptions, true),
  ),
  fuzzPackets,
  fuzzStageFiles,
];

export function fuzzOnce(seed) {
  const random = randomSource(seed);
  // A stream that is open all the while must not notice.
  const bystander = pick(random, [{}, { codec: 'lzRange' }, { codec: 'range' }, { codec: 'pair' }]);
  const [sender, receiver] = [createMessageCodec(bystander), createMessageCodec(bystander)];
  receiver.decode(sender.encode(WITNESS));
  TARGETS[seed % TARGETS.length](seed, random);
  assert.ok(receiver.decode(sender.encode(WITNESS)).equals(WITNESS), 'another stream is harmed');
}
