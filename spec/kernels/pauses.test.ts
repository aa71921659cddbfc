import { describe, expect, test, vi } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { kernels } from '../../lib/kernels/instance.js';
import { parse, parserAt } from '../../lib/kernels/lz-parser.js';
import { Window } from '../../lib/support/window.js';
import { encodePahl } from '../reference/pahl.js';
import { prose, randomSource } from '../support/samples.js';
import { scribble } from '../support/scribble.js';

const random = randomSource(1);
/** Nearly every position has thousands of candidates. */
const SPARSE = Buffer.alloc(65_536).map(() => random(10) === 0);
const PRICES = { literalBits: 9, matchBands: [[4096, 25]] };

/** Parses one segment, with `between` run at each pause. Returns the pauses, and the payload. */
function parseSegment(text, { windowSize, minLength = 3, level }, between = () => {}) {
  const window = new Window(windowSize, 0, text);
  const settings = { rules: { minDistance: 1, minLength, maxLength: 4096 }, parser: parserAt(level, PRICES) };
  let pauses = 0;
  for (const _ of parse(window, text.toReversed(), text.length, settings)) {
    pauses++;
    between();
  }
  // Another stream may have made the memory grow.
  const { call, memory, packed } = kernels();
  return { pauses, payload: Buffer.from(memory.subarray(packed, packed + call.writeLzssPayload())) };
}

describe.each([
  { level: 9, windowSize: 8192 },
  { level: 8, windowSize: 65_536 },
  { level: 6, windowSize: 65_536, minLength: 41 },
])('a parse with %o', (options) => {
  test('takes several steps for a hard segment, whatever other streams do between them', () => {
    const alone = parseSegment(SPARSE, options);
    const crowded = parseSegment(SPARSE, options, () => {
      scribble(1);
      encodeSync(SPARSE.subarray(0, 500), { level: 7 });
    });
    expect(alone.pauses).toBeGreaterThanOrEqual(2);
    expect(crowded.payload.equals(alone.payload)).toBe(true);
  });

  test('takes one step for text', () => {
    expect(parseSegment(prose(65_536), options).pauses).toBe(0);
  });
});

test.each([{ codec: 'lzss', threshold: 2 }, { codec: 'lz77' }])(
  "%o still makes the circuit's choices after a pause",
  (options) => {
    const sizes = { ...options, windowSize: 65_536, lookahead: 256, dictionary: SPARSE.toReversed() };
    const plain = SPARSE.subarray(0, 36_000);
    const loads = vi.spyOn(Window.prototype, 'copyTo');
    const raw = encodeSync(plain, { ...sizes, format: 'raw' });
    expect(loads.mock.calls.length).toBeGreaterThan(1);
    loads.mockRestore();
    expect(raw.equals(encodePahl(plain, sizes).bytes)).toBe(true);
  },
);

test('a frame at level 9 is whole after its pauses', () => {
  expect(decodeSync(encodeSync(SPARSE, { level: 9 })).equals(SPARSE)).toBe(true);
});
