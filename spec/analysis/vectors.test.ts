import { expect, test } from 'vitest';
import { RIGS } from '../../lib/analysis/vectors/rigs.js';
import { vectorSteps } from '../../lib/analysis/vectors.js';
import { runToEnd } from '../../lib/support/steps.js';
import { workspace } from '../support/command.js';
import { prose } from '../support/samples.js';

const PLAIN = prose(300);
const SMALL = {
  lzss: { windowSize: 16, lookahead: 8 },
  lz77: { windowSize: 16, lookahead: 8 },
  pair: { stages: 2, blockSize: 128 },
  range: { lanes: 3, blockSize: 128 },
  escapeLz: { windowSize: 12 },
};
const CIRCUITS = Object.entries(RIGS).flatMap(([codec, rigs]) => Object.keys(rigs).map((name) => [codec, name]));

const linesOf = (text) => text.split('\n').slice(1, -1);
const numbersOf = (text) => linesOf(text).map((line) => Number.parseInt(line, 16));

/** Splits each word into the fields that the file's first line names. */
function wordsOf(text) {
  const fields = [...text.split('\n')[0].matchAll(/(\w+)\[(\d+)\]/g)].reverse();
  return linesOf(text).map((line) => {
    let rest = BigInt(`0x${line}`);
    const word = {};
    for (const [, name, width] of fields) {
      word[name] = Number(BigInt.asUintN(Number(width), rest));
      rest >>= BigInt(width);
    }
    return word;
  });
}

test.each(CIRCUITS)('a bench that knows only the files can replay the %s %s with stalls', (codec, name) => {
  const options = SMALL[codec] ?? {};
  const [smooth, files] = [0, 40].map((stalls) =>
    runToEnd(vectorSteps(PLAIN, { codec, circuit: name, stalls, ...options })),
  );
  const [stimuli, tokens] = [files['stimulus.hex'], files['tokens.hex']].map(wordsOf);
  const [offered, taken, shown, ready] = ['offered', 'taken', 'clocks', 'ready'].map((base) =>
    numbersOf(files[`${base}.hex`]),
  );
  const { circuit } = runToEnd(RIGS[codec][name](PLAIN, options));
  let [input, output] = [0, 0];
  for (let clock = 0; output < tokens.length; clock++) {
    const tick = circuit.tick(clock >= offered[input] ? stimuli[input] : undefined, clock === ready[output]);
    expect([tick.taken, Boolean(tick.output)]).toEqual([clock === taken[input], clock >= shown[output]]);
    for (const [field, value] of Object.entries(tick.output ?? {})) expect(tokens[output][field]).toBe(Number(value));
    if (tick.taken) input++;
    if (clock === ready[output]) output++;
  }
  expect(input).toBe(stimuli.length);
  expect(files['tokens.hex']).toBe(smooth['tokens.hex']);
  expect(ready.at(-1)).toBeGreaterThan(numbersOf(smooth['clocks.hex']).at(-1));
  if (/decoder|unified/i.test(name))
    expect(Buffer.from(tokens.slice(-PLAIN.length).map(({ byte }) => byte))).toEqual(PLAIN);
});

test('the command passes on the circuit, the stalls and the block size, and refuses what has no vectors', () => {
  const space = workspace({ text: PLAIN });
  space.ok('latchpack --vectors out --codec range --block-size 64 --circuit decoder --stalls 10 --no-checksum text');
  expect(String(space.ok('cat out/parameters.vh && ls out'))).toMatch(/BLOCK_SIZE = 64;.*TOKENS = 300;.*ready.hex/s);
  expect(String(space.run('latchpack --vectors no --codec range --circuit unified text').stderr)).toMatch(
    /--circuit.*encoder.*decoder/,
  );
});

test("the pair circuits' vectors hold their tables, and refuse data with a flagless stage's code", () => {
  const stages = [{ table: [[1, 2, 3, 255, 0x58]], flags: false, pairing: 'fixed' }];
  const space = workspace({ text: PLAIN, bad: 'aXa', 's.json': JSON.stringify(stages) });
  space.ok('latchpack --vectors out --stages s.json text');
  expect(wordsOf(String(space.read('out/table0.hex')))[0x58]).toEqual({ valid: 1, group: 0xff030201 });
  expect(String(space.read('out/parameters.vh'))).toMatch(/GROUP_SIZE_0 = 4;.*PAIRING_0 = 1;.*HAS_FLAGS_0 = 0;/s);
  expect(space.run('latchpack --vectors no --stages s.json bad').stderr).toMatch(/codes of a stage without flags/);
});
