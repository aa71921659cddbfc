import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tokenCost } from '../../lib/analysis/fpga.js';
import { matchHistogram, totalsOf } from '../../lib/analysis/statistics.js';
import { analyze, estimateCost, matchStatistics, pahlVectors } from '../../lib/hardware.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { data, lz77Sizes, lzssSizes } from '../support/arbitraries.js';
import { noise, prose } from '../support/samples.js';
import { designOf } from '../support/verilog.js';
import { DESIGNS } from '../synth/designs.js';

const TINY = { windowSize: 4, lookahead: 4, fill: 0x61 };

test("the sweep's sizes and clocks are the ticking model's", () => {
  fc.assert(
    fc.property(
      fc.oneof(lz77Sizes(8), lzssSizes(8)),
      data(1500).filter((plain) => plain.length > 0),
      (sizes, plain) => {
        const settings = { fill: 0, ...sizes };
        const options = {
          ...sizes,
          codec: sizes.threshold ? 'lzss' : 'lz77',
          format: 'raw',
          engine: 'hardware',
          info: true,
        };
        const { bytes, encodeClocks, decodeClocks } = totalsOf(matchHistogram(plain, settings), settings);
        const { buffer, stats } = encodeSync(plain, options);
        expect([bytes, decodeClocks]).toEqual([buffer.length, decodeSync(buffer, options).stats.cycles]);
        expect([0, 1]).toContain(stats.cycles - encodeClocks - Math.log2(sizes.windowSize));
      },
    ),
  );
});

test("the worked example's statistics", () => {
  expect(matchStatistics('ababbababaa', TINY)).toMatchObject({
    tokens: 4,
    lengths: [0, 1, 3, 0],
    meanComparisons: 11 / 4,
    systolicSaving: 28 / 11,
  });
});

test.each([
  ['PAHL-C', 1024, 280e3, 200, 0.8, 50],
  ['PAHL-C', 8192, 2240e3, 1600, 6.4, 50],
  ['PAHL-D', 1024, 160e3, 125, 0.5, 85],
  ['PAHL-D', 4096, 640e3, 500, 2, 95],
  ['PAHL', 1024, 320e3, 240, 0.9, 85],
  ['PAHL-LZSS-C', 1024, 300e3, 240, 1, 50],
  ['PAHL-LZSS-D', 8192, 1280e3, 1000, 4, 100],
  ['PAHL-LZSS', 1024, 330e3, 270, 1, 85],
])("%s at N = %i reproduces the thesis's table", (circuit, windowSize, gates, areaMm2, wattsPerMHz, delayNs) => {
  expect(estimateCost(circuit, windowSize)).toEqual({ gates, areaMm2, wattsPerMHz, delayNs });
});

test("an analysis has real sizes, marks the best designs, and has the thesis's slices", () => {
  const plain = prose(70_000);
  const { designs, codecs, escapeLz, pairStages } = analyze(plain);
  for (const { codec, windowSize, lookahead, threshold, bytes } of designs) {
    expect(bytes).toBe(
      encodeSync(plain, { codec, windowSize, lookahead, threshold: threshold ?? undefined, format: 'raw' }).length,
    );
  }
  const bySize = designs.toSorted((a, b) => a.bytes - b.bytes);
  expect(bySize[0].isBest).toBe(true);
  expect(bySize.at(-1).isBest).toBe(false);
  expect(codecs).toContainEqual({ codec: 'lzRange', bytes: encodeSync(plain, { codec: 'lzRange' }).length });
  expect(pairStages[3].bytes).toBeLessThan(pairStages[0].bytes);
  expect(escapeLz.splits.map(({ slices }) => slices)).toEqual([3629, 2147, 5626, 3479]);
  expect(escapeLz.splits[3]).toMatchObject({ hardwareClocks: 45 * 1024, softwareClocks: 144e6 });
});

test('the designs start at N = 32, and one that expands the data is never the best', () => {
  const { designs } = analyze(noise(3000));
  expect(designs[0].windowSize).toBe(32);
  expect(designs.filter(({ bytes, isBest }) => bytes <= 3000 || isBest)).toEqual([]);
});

test.each(DESIGNS)('the estimate for $name is within 6% of its published run', ({ name, side, options }) => {
  const table = readFileSync(new URL('../../docs/hardware/cores.md', import.meta.url), 'utf8');
  const row = table.split('\n').find((line) => line.startsWith(`| ${name} |`));
  const [luts, , rams, logicCells] = row.split('|').slice(2).map(Number);
  const estimate = (options.tokens ? tokenCost(options.codec ?? 'lzss', options.windowSize) : designOf(options).cost)[
    side
  ];
  expect(Math.abs(estimate.luts / luts - 1)).toBeLessThan(0.06);
  expect(Math.abs(estimate.logicCells / logicCells - 1)).toBeLessThan(0.06);
  expect(estimate.rams).toBe(rams);
});

test('the cores are of every kind, all fit an HX8K, and have their real sizes', () => {
  const plain = prose(6000);
  const { cores } = analyze(plain);
  const named = (name) => cores.find((core) => core.name === name);
  expect(new Set(cores.map(({ name }) => name.split(',')[0]))).toEqual(
    new Set(['lzss', 'lz77', 'gzip', 'pair', 'range', 'escapeLz']),
  );
  expect(Math.max(...cores.map(({ encoder }) => encoder.logicCells))).toBeLessThan(7680);
  expect(named('gzip, N = 256').bytes).toBe(
    encodeSync(plain, { format: 'gzip', parse: 'circuit', windowSize: 256 }).length,
  );
  expect(named('lzss, N = 256').encoder.clocksPerByte).toBe(1);
  expect(named('range, 2 lanes').decoder.clocksPerByte).toBe(16);
  expect(cores[0].isBest).toBe(true);
  expect(named('range, 2 lanes').isBest).toBe(false);
});

test('a pair core is not credited with learning noise, or a single byte', () => {
  for (const plain of [noise(3000), noise(1)]) expect(analyze(plain).cores.filter(({ isBest }) => isBest)).toEqual([]);
});

test('vectors hold the stimulus, the tokens and their clocks', () => {
  const files = pahlVectors('ababbababaa', { codec: 'lz77', ...TINY });
  const words = (name) => files[name].split('\n').slice(1, -1).join(' ');
  expect(words('stimulus.hex')).toMatch(/^061 062 .* 161$/);
  expect(words('tokens.hex')).toBe('162 a62 661 261');
  expect(words('clocks.hex')).toBe('00000005 00000009 0000000d 00000011');
});
