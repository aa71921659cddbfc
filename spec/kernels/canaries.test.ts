import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addArenas, kernels, reserve } from '../../lib/kernels/instance.js';
import { checkCanaries } from '../support/canaries.js';
import { ROOT } from '../support/command.js';
import { GAP_BYTES, GAPS } from '../support/gaps.generated.js';

const { call } = kernels();

test('every area that the kernels reserve has a canary after it', () => {
  const folder = join(ROOT, 'lib/kernels/assembly');
  const sources = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.ts'));
  const areas = sources.flatMap(
    (path) => readFileSync(join(folder, path), 'utf8').match(/^[^/\n]*memory\.data/gm) ?? [],
  );
  expect(new Set(Object.values(GAPS)).size).toBe(areas.length);
});

test.each([
  ['after', 12, /after tokens\/status\/STATUS$/],
  ['before', -1, /A kernel wrote in the gap/],
])('one byte written just %s an area is reported, once', (_, offset, message) => {
  kernels().memory[call.STATUS.value + offset] ^= 1;
  expect(checkCanaries).toThrow(message);
  expect(checkCanaries).not.toThrow();
});

test('one byte written just after an arena is reported, whether or not the arena is new', () => {
  let address;
  addArenas(() => {
    address = reserve(640);
  });
  for (let round = 0; round < 2; round++) {
    kernels().memory[address + 640] ^= 1;
    expect(checkCanaries).toThrow(`the arena that ends at ${address + 640}`);
    expect(checkCanaries).not.toThrow();
  }
});

test('a kernel that is asked for more than its buffer holds is caught', () => {
  // The overrun also harms the areas behind the gap, which later tests use.
  const behind = GAPS['range/model/MODELS'] + GAP_BYTES;
  const { memory } = kernels();
  const saved = memory.slice(behind, behind + 2 ** 20);
  call.resetModels(2 ** 5);
  memory.set(saved, behind);
  expect(checkCanaries).toThrow('range/model/MODELS');
});
