// Runs Icarus, Verilator and Yosys on what `rtlFiles` writes.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readDesign } from '../../lib/rtl/design.js';
import { exchangeOf, sidesOf, streamVerilog, vectorFiles } from '../../lib/rtl/stream-bench.js';
import { OptionReader } from '../../lib/support/option-reader.js';

// Each Verilator build compiles the same runtime library, which is two thirds of its time.
const env = { OBJCACHE: spawnSync('ccache', ['--version']).status === 0 ? 'ccache' : '', ...process.env };

/** Calls `use` with a shell in a new folder of these files. The shell gives a script's output, or throws it. */
export function inFolder(files, use) {
  const folder = mkdtempSync(join(tmpdir(), 'latchpack-rtl-'));
  function shell(script) {
    const options = { cwd: folder, env, encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 1_800_000 };
    const { status, stdout, stderr } = spawnSync('bash', ['-e', '-o', 'pipefail', '-c', script], options);
    if (status !== 0) throw new Error(`${script} gave ${status}:\n${(stdout + stderr).slice(-3000)}`);
    return stdout + stderr;
  }
  try {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    return use(shell);
  } finally {
    if (process.env.KEEP_RTL) console.log(`Kept ${folder}`);
    else rmSync(folder, { recursive: true, force: true });
  }
}

// Icarus gets only short packets, and would take minutes to give up on a hung core.
const SIMULATORS = {
  icarus: (args) =>
    `iverilog -g2005 -s latchpack_bench -o bench/run rtl/*.v bench/*.v && vvp bench/run +patience=50000 ${args}`,
  verilator: (args) =>
    `verilator --binary --top-module latchpack_bench -o run rtl/*.v bench/*.v > /dev/null && obj_dir/run ${args}`,
};

/**
 * Gives the bench's output if it passes. `stalls` are the percentages of the source and the sink.
 * `afterwards` is a script that finds the cores' own output in bench/*_seen.hex.
 */
export function runBench(files, { simulator = 'icarus', stalls = [0, 0], seed = 1, afterwards = '' } = {}) {
  const args = `+source_stalls=${stalls[0]} +sink_stalls=${stalls[1]} +seed=${seed}${afterwards && ' +record'}`;
  const log = inFolder(files, (shell) => shell(SIMULATORS[simulator](args)) + shell(afterwards));
  if (!/^PASS$/m.test(log)) throw new Error(`The bench did not pass:\n${log}`);
  return log;
}

/** The core for the options, with `encode` and `decode` in software. */
export function designOf(options) {
  return readDesign(new OptionReader(options));
}

/**
 * Sends packets through both cores, back to back, and throws unless all come out as the software's do.
 * An entry of `packets` is plain bytes, which the decoder gets encoded, or else one of:
 * - `{ plain, resetAfter }`: the core is reset after so many of the packet's bytes, modulo its length;
 * - `{ packed }`: any bytes, for the decoder alone.
 *
 * `settings` are those of `runBench`, and `only` can name the one core to run.
 * Gives `{ bytesIn, bytesOut, clocks }` for each finished packet of the `encoder` and the `decoder`, and the `log`.
 */
export function simulate(options, packets, settings = {}) {
  const design = designOf(options);
  const sides = settings.only ? [settings.only] : sidesOf(design);
  const exchanges = Object.fromEntries(sides.map((side) => [side, []]));
  for (const packet of packets) {
    const { plain, packed, resetAfter } = packet instanceof Uint8Array ? { plain: packet } : packet;
    for (const side of sides) {
      const input = side === 'encoder' ? plain : (packed ?? design.encode(plain));
      if (!input) continue;
      if (resetAfter === undefined) exchanges[side].push(exchangeOf(design, side, input));
      else exchanges[side].push({ input: input.subarray(0, resetAfter % input.length), output: 'reset' });
    }
  }
  const vectors = Object.entries(exchanges).map(([side, list]) => vectorFiles(side, list));
  const log = runBench(Object.assign(streamVerilog(design, sides), ...vectors), settings);
  const figuresOf = (side, list) => {
    const lines = [...log.matchAll(new RegExp(`^${side} packet \\d+: (\\d+) bytes out in (\\d+) clocks`, 'gm'))];
    const finished = list.filter(({ output }) => output !== 'reset');
    return finished.map(({ input }, at) => ({ bytesIn: input.length, bytesOut: +lines[at][1], clocks: +lines[at][2] }));
  };
  return { log, ...Object.fromEntries(Object.entries(exchanges).map(([side, list]) => [side, figuresOf(side, list)])) };
}

/** Gives what Verilator's -Wall says of each top, which should be nothing. */
export function lint(files, tops) {
  const commands = tops.map((top) => `verilator --lint-only -Wall --top-module ${top} rtl/*.v`);
  return inFolder(files, (shell) => shell(commands.join('\n')));
}

/** Verilator 5.006 writes past the end of a variable for a long constant with leading zeros. Gives each such write. */
export function faultyConstants(files, top) {
  const code = inFolder(files, (shell) => shell(`verilator --cc --top-module ${top} rtl/*.v && cat obj_dir/*.cpp`));
  const calls = [...code.matchAll(/VL_CONSTHI_W_(\d)X\((\d+),(\d+),/g)];
  // The faulty loop runs only if the given words stop short of the top.
  return calls.filter(([, words, bits, lowest]) => +lowest + 32 * words < +bits).map(([call]) => call);
}

/** Throws if Yosys finds a latch, a loop, an undriven wire, or a path without a flip-flop from an input to an output. */
export function checkStructure(files, top) {
  const checks = 'check -assert; select -assert-none t:$dlatch; select -assert-none i:* %coe* o:* %i';
  inFolder(files, (shell) => shell(`yosys -q -p 'hierarchy -top ${top}; proc; flatten; opt_clean; ${checks}' rtl/*.v`));
}
