// Sends a log through the Verilog LZSS encoder in Icarus Verilog, as an FPGA would compress it, and restores the
// core's output with a Node stream, as the receiving computer would.
import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { createLzssDecoder } from 'latchpack';
import { rtlFiles } from 'latchpack/hardware';

// Both ends must have the same sizes, because a raw packet has no header. These fit an iCE40 HX8K.
const options = { format: 'raw', windowSize: 256, lookahead: 32 };
// Icarus simulates some thousands of clocks a second, so only the log's start is sent.
const log = readFileSync(process.argv[2] ?? new URL(import.meta.url)).subarray(0, 20_000);

const folder = mkdtempSync(join(tmpdir(), 'latchpack-core-'));
try {
  for (const [path, text] of Object.entries(rtlFiles({ ...options, sample: log }))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const run = (command) => execSync(command, { cwd: folder, encoding: 'utf8' });
  run('iverilog -s latchpack_bench -o bench/run rtl/*.v bench/*.v');
  const [, clocks] = run('vvp bench/run +record +source_stalls=0 +sink_stalls=0').match(
    /encoder packet 0.* (\d+) clocks/,
  );

  // The bench's first packet is the sample.
  const packet = Buffer.from(readFileSync(join(folder, 'bench/encoder_seen.hex'), 'utf8').split('\n')[0], 'hex');
  console.log(`The core compressed ${log.length} bytes to ${packet.length} in ${clocks} clocks.`);

  const restored = await buffer(createLzssDecoder(options).end(packet));
  console.log(
    `createLzssDecoder restored ${restored.length} bytes: ${restored.equals(log) ? 'identical' : 'DIFFERENT'}`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
