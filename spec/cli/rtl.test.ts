// What --rtl and rtlFiles write and refuse. spec/tools runs the Verilog.
import { readdirSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { rtlFiles } from '../../lib/hardware.js';
import { encodeSync } from '../../lib/index.js';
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

test('the README warns of an encoder that is too large for the FPGA that it names', () => {
  const warns = (options) => rtlFiles(options)['README.md'].includes('does not fit');
  expect([{}, { format: 'gzip', windowSize: 512 }, { windowSize: 256 }].map(warns)).toEqual([true, true, false]);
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
