// Runs the commands of the README that comes with a core. Needs Icarus Verilog, Verilator, Yosys and nextpnr.
import { expect, test } from 'vitest';
import { rtlFiles } from '../../lib/hardware.js';
import { workspace } from '../support/command.js';
import { prose } from '../support/samples.js';
import { inFolder } from '../support/verilog.js';

const SAMPLE = prose(40);
const STAGES = JSON.stringify([{ table: [[101, 32, 0]] }]);

function scriptsOf(readme) {
  const [icarus, verilator, restore, ...tools] = [...readme.matchAll(/^```sh\n(.*?)^```/gms)].map(([, text]) => text);
  return { icarus, verilator, restore, tools };
}

test('the commands that simulate, lint and synthesize work as they stand', () => {
  const files = rtlFiles({ windowSize: 4, lookahead: 4, sample: SAMPLE });
  const { icarus, verilator, tools } = scriptsOf(files['README.md']);
  const log = inFolder(files, (shell) => shell([icarus, verilator, ...tools].join('')));
  const counts = [/^PASS$/gm, /Device utilisation/g, /Program finished normally/g].map(
    (line) => log.match(line).length,
  );
  expect(counts).toEqual([2, 2, 2]);
});

test.each([
  '--window-size 16 --lookahead 8 --threshold 3 --fill 32 --dictionary DICTIONARY',
  '--codec lz77 --window-size 16',
  '--format gzip --window-size 16',
  '--stages STAGES.json --block-size 16',
  '--codec range --lanes 2 --block-size 16',
  '--codec escapeLz --window-size 8 --escape 32',
])("the command that restores a packet gives the core's input back, for %s", (flags) => {
  const space = workspace({ sample: SAMPLE, DICTIONARY: SAMPLE.subarray(0, 9), 'STAGES.json': STAGES });
  space.ok(`latchpack --rtl . ${flags} sample`);
  const { icarus, restore } = scriptsOf(String(space.read('README.md')));
  space.ok(icarus);
  expect(space.ok(restore)).toEqual(SAMPLE);
});
