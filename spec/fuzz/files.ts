// Salvage, the repair before an append, and range reads, on files of several frames.
import assert from 'node:assert/strict';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import fc from 'fast-check';
import { createAppendStream, openPackedFile } from '../../lib/file.js';
import { encodeSync, LatchpackError } from '../../lib/index.js';
import { data, FRAMES, sample } from '../support/arbitraries.js';
import { framesIn } from '../support/frames.js';
import { chunksOf } from '../support/streams.js';
import { MUTANTS, mutateBytes, mutateFrame, pick } from './mutate.js';
import { assertSame, run } from './outcome.js';

const APPENDED = Buffer.from('appended');

/** Three streams with checksums, of one frame or several, and the options that read them. */
function framesOf(seed, random) {
  const layout = { blockSize: 16 + random(900), frameSize: pick(random, [undefined, 100 + random(900)]) };
  const options = { ...sample(fc.oneof(...Object.values(FRAMES)), seed), checksum: true, ...layout };
  const texts = [0, 1, 2].map((index) => Buffer.from(sample(data(1500), seed + index)));
  return { options, texts, frames: texts.map((text) => encodeSync(text, options)) };
}

export function fuzzSalvage(seed, random) {
  const { options, texts, frames } = framesOf(seed, random);
  const salvaging = { ...options, salvage: true };
  for (let count = 0; count < MUTANTS; count++) {
    const input = Buffer.concat([frames[0], pick(random, [mutateBytes, mutateFrame])(random, frames[1]), frames[2]]);
    const outcome = run('decode', salvaging, [input]);
    assertSame(run('decode', salvaging, chunksOf(input, [1 + random(9), 1 + random(900)])), outcome, 'chunking shows');
    const strict = run('decode', options, [input]);
    if (!strict.code) assertSame(outcome, strict, 'salvage changes sound input');
    // The mutator can give a header a right checksum and parameters that nobody can use.
    if (outcome.code) {
      assert.deepEqual([outcome.code, outcome.offset], [strict.code, strict.offset], 'damage is an error');
      continue;
    }
    const { bytes } = outcome;
    assert.ok(bytes.subarray(0, strict.bytes.length).equals(strict.bytes), 'a block before the damage is lost');
    assert.ok(bytes.subarray(bytes.length - texts[2].length).equals(texts[2]), 'the frame after the damage is lost');
    assert.equal(outcome.bytesIn, input.length);
  }
}

/** Loses, repeats, swaps, replaces or cuts the frames of one stream. None of that may pass unnoticed. */
export function fuzzLinks(seed, random) {
  const { options, texts } = framesOf(seed, random);
  const [own, other] = [texts, texts.toReversed()].map((parts) =>
    framesIn(encodeSync(Buffer.concat(parts), { ...options, frameSize: options.frameSize ?? 500 })),
  );
  const whole = Buffer.concat(own);
  for (let count = 0; count < MUTANTS; count++) {
    const changed = own.toSpliced(
      random(own.length),
      random(3),
      ...pick(random, [[], [pick(random, own)], [pick(random, other)]]),
    );
    const input = count % 4 === 0 ? whole.subarray(0, random(whole.length)) : Buffer.concat(changed);
    const { bytes, code } = run('decode', options, [input]);
    if (count % 4 === 0) assert.equal(code, 'ERR_LATCHPACK_TRUNCATED');
    // Whole streams may be joined, and two streams may begin alike.
    else if (!code && own.length > 1 && !input.equals(Buffer.concat(other)))
      assert.ok(bytes.equals(Buffer.concat(texts)), 'a frame out of place passes');
    const outcome = run('decode', { ...options, salvage: true }, [input]);
    assertSame(
      run('decode', { ...options, salvage: true }, chunksOf(input, [1 + random(99)])),
      outcome,
      'chunking shows',
    );
  }
}

async function codedErrorOf(work) {
  try {
    await work;
    return undefined;
  } catch (error) {
    if (error instanceof LatchpackError) return error;
    throw error;
  }
}

/** `plain` is what the file held before it was damaged. */
async function checkRanges(random, path, options, { bytes, code }, plain) {
  const file = await openPackedFile(path, { ...options, partial: true });
  try {
    if (!code) assert.equal(file.size, bytes.length, 'the size is wrong');
    const start = random(file.size + 2);
    const end = start + random(file.size + 2);
    const slice = await buffer(file.createReadStream({ start, end }));
    assert.ok(slice.equals((code ? plain : bytes).subarray(start, Math.min(end + 1, file.size))), 'a range is wrong');
  } finally {
    await file.close();
  }
}

/** `nextOptions` are those of the run that appends, which may lack the old frames' dictionary or stages. */
async function checkAppending(path, options, nextOptions, contents, before, isCrash) {
  const refusal = await codedErrorOf(finished(createAppendStream(path, nextOptions).end(APPENDED)));
  const after = await readFile(path);
  if (refusal) {
    assert.ok(!isCrash, `what a crash left is refused: ${refusal.message}`);
    assert.ok(after.equals(contents), 'a refused file has changed');
    return;
  }
  const [old, now] = [contents, after].map((input) => run('decode', { ...options, salvage: true }, [input]));
  // Frames behind a damaged head can look like a torn block's data, and are then set aside.
  const aside = await readFile(`${path}.torn`).catch(() => undefined);
  await rm(`${path}.torn`, { force: true });
  if (aside) assert.ok(contents.includes(aside), 'other bytes are set aside');
  else if (!old.code) assert.ok(now.bytes.equals(Buffer.concat([old.bytes, APPENDED])), 'the repair has lost a block');
  if (isCrash || !before.code) assert.equal(run('decode', options, [after]).code, undefined, 'the repair is unsound');
}

export async function fuzzFiles(seed, random) {
  const { options, texts, frames } = framesOf(seed, random);
  const whole = Buffer.concat(frames);
  const folder = await mkdtemp(join(tmpdir(), 'latchpack-'));
  const path = join(folder, 'file');
  try {
    for (let count = 0; count < MUTANTS; count++) {
      const isCrash = count % 2 === 0;
      const contents = isCrash
        ? Buffer.concat([whole.subarray(0, random(whole.length + 1)), Buffer.alloc(random(2) * random(2000))])
        : mutateBytes(random, whole);
      await writeFile(path, contents);
      const before = run('decode', { ...options, partial: true }, [contents]);
      const refusal = await codedErrorOf(checkRanges(random, path, options, before, Buffer.concat(texts)));
      assert.ok(!(refusal && isCrash), `what a crash left cannot be read: ${refusal?.message}`);
      // Only decoding tells a block's own last zeros from those of a crash.
      const nextOptions = contents.at(-1) === 0 ? options : pick(random, [options, {}]);
      await checkAppending(path, options, nextOptions, contents, before, isCrash);
    }
  } finally {
    await rm(folder, { recursive: true });
  }
}
