// What --rtl and rtlFiles write and refuse. spec/tools runs the Verilog.
import { readdirSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { rtlFiles } from '../../lib/hardware.js';
import { encodeSync, trainPairStages } from '../../lib/index.js';
import { SOURCES } from '../../lib/rtl/sources.generated.js';
import { workspace } from '../support/command.js';
import { prose } from '../support/samples.js';

function filesIn(space, folder) {
  const paths = readdirSync(space.path(folder), { recursive: true }).filter((path) => path.includes('.'));
  return Object.fromEntries(paths.map((path) => [path, String(space.read(`${folder}/${path}`))]));
}

test('the command writes what rtlFiles gives, from a file, a pipe or no input', () => {
  const sample = prose(500);
  const space = workspace({ sample });
  space.ok('latchpack --rtl a --window-size 64 sample; latchpack --rtl b --window-size 64 - < sample');
  space.ok('latchpack --rtl c/d --tokens --codec lz77 --window-size 16 < sample');
  expect(filesIn(space, 'a')).toEqual(rtlFiles({ windowSize: 64, sample }));
  expect(filesIn(space, 'b')).toEqual(filesIn(space, 'a'));
  expect(filesIn(space, 'c/d')).toEqual(rtlFiles({ tokens: true, codec: 'lz77', windowSize: 16 }));
});

test('the command replaces files only with -f, and names those of another design', () => {
  const space = workspace({ empty: '' });
  space.ok('latchpack --rtl core; echo mine > core/README.md');
  expect(space.run('latchpack --rtl core --codec lz77')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/exists/),
  });
  expect(String(space.read('core/README.md'))).toBe('mine\n');
  expect(space.run('latchpack --rtl core --codec lz77 -f').stderr).toMatch(/another design: .*lzss_search\.v/);
  expect(space.run('latchpack --rtl other empty').stderr).toMatch(/^latchpack: empty: is empty/);
  expect(space.run('latchpack --rtl other --level 9').stderr).toMatch(/one parse/);
  expect(space.list()).toEqual(['core', 'empty']);
});

test("a design has only the modules that it needs, and its vectors hold the software's bytes", () => {
  const options = { codec: 'lz77', windowSize: 16 };
  const files = rtlFiles({ ...options, sample: 'abcabcabc' });
  expect(Object.keys(files).filter((path) => /lzss|pahl|fifo/.test(path))).toEqual([]);
  expect(Object.values(files).join('')).not.toMatch(/`include|\$readmem/);
  const [, packet] = files['bench/encoder_out.hex'].match(/^((?:0..\n)*1..\n)/);
  expect(packet.replace(/.(..)\n/g, '$1')).toBe(encodeSync('abcabcabc', { ...options, format: 'raw' }).toString('hex'));
});

const WIDE_STAGES = trainPairStages([prose(30_000)], { symbolBits: 11, stages: 4, entries: 256 });

test.each([
  [{}, 'LZSS, N = 256'],
  [{ codec: 'lz77' }, 'LZ77, N = 256'],
  [{ format: 'gzip' }, 'gzip, N = 256'],
  [{ codec: 'range' }, '2 lanes, blocks of 256'],
  [{ codec: 'escapeLz' }, 'a window of 254'],
  [{ codec: 'pair', stages: WIDE_STAGES }, '4 stages of 11 bits, blocks of 1024'],
  [{ codec: 'pair', stages: trainPairStages([prose(30_000)], { stages: 7 }) }, '7 stages, blocks of 1024'],
  [{ tokens: true, windowSize: undefined }, 'PAHL-LZSS, N = 64'],
])('without sizes, design %# fits an HX8K', (options, title) => {
  const readme = rtlFiles({ ...options, sample: 'abc' })['README.md'];
  expect(readme.split('\n')[0]).toContain(title);
  expect(readme).toContain('It fits an iCE40 HX8K');
  expect(readme).not.toContain('does not fit');
});

test('the command prints the size of what it wrote, and says if that is too large', () => {
  const space = workspace({});
  expect(String(space.ok('latchpack --rtl a'))).toMatch(
    /^a: LZSS, N = 256.*encoder takes about 2,700 LUTs.*It fits.*decoder takes/s,
  );
  expect(String(space.ok('latchpack --rtl b --window-size 8192'))).toMatch(
    /81,000 LUTs.*does not fit.*b.README.md says which sizes fit/s,
  );
  expect(String(space.ok('latchpack --rtl c -q'))).toBe('');
});

test('only an encoder that can refuse a byte has an error port, and every file has a timescale', () => {
  const filesFor = (stages) => rtlFiles({ codec: 'pair', stages });
  const flagless = filesFor([{ table: [[97, 98, 200]], flags: false }]);
  expect(flagless['rtl/latchpack_encoder.v']).toMatch(/output wire +error/);
  expect(filesFor(WIDE_STAGES)['rtl/latchpack_encoder.v']).not.toMatch(/output wire +error/);
  const sources = [...Object.entries(flagless).filter(([path]) => path.endsWith('.v')), ...Object.entries(SOURCES)];
  expect(sources.filter(([, text]) => !/^`timescale 1ns \/ 1ps$/m.test(text)).map(([path]) => path)).toEqual([]);
});

test.each([
  [{ codec: 'lzRange' }, /no other has a Verilog core/],
  [{ format: 'frame' }, /no other has a Verilog core/],
  [{ chain: [{}, {}] }, /^A chain .* a core for each link/],
  [{ windowSize: 100 }, /a power of two/],
  [{ lookahead: 4, threshold: 4 }, /threshold.* from 1 to 3/],
  [{ lookahead: 4096, threshold: 256 }, /T \+ 1 comparisons/],
  [{ codec: 'lz77', threshold: 2 }, /not an option of the lz77 core/],
  [{ sample: '' }, /at least one byte/],
  [{ tokens: true, codec: 'range' }, /'lzss' or 'lz77'/],
  [{ tokens: true, format: 'gzip' }, /format.* must be 'raw'/],
])('refusal %# gives its reason', (options, reason) => {
  expect(() => rtlFiles(options)).toThrow(reason);
});

test('rtlFiles works in a bundle for a browser, and a bundle without it holds no Verilog', async () => {
  const space = workspace({
    'with.js': "import { rtlFiles } from 'latchpack/hardware'; console.log(rtlFiles()['rtl/latchpack_ram.v']);",
    'without.js': "import { PahlC } from 'latchpack/hardware'; console.log(new PahlC().idle);",
  });
  const entryPoints = ['with.js', 'without.js'].map(space.path);
  await build({ entryPoints, outdir: space.path('out'), bundle: true, platform: 'browser' });
  expect(String(space.ok(`"${process.execPath}" out/with.js`))).toContain('module latchpack_ram');
  expect(String(space.read('out/without.js'))).not.toContain('endmodule');
});
