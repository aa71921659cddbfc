// Synthesizes one top with Yosys, and places and routes it on an iCE40 HX8K with nextpnr.
import { inFolder } from '../support/verilog.js';

/** Counts the cells in a report of Yosys's `stat`. */
function cellsIn(report) {
  const count = (kind) =>
    [...report.matchAll(new RegExp(`^ +${kind}\\w* +(\\d+)$`, 'gm'))].reduce((sum, [, each]) => sum + Number(each), 0);
  return { luts: count('SB_LUT4'), flipFlops: count('SB_DFF'), rams: count('SB_RAM40_4K') };
}

function synthesize(shell, flags) {
  return shell(`yosys -q -p 'synth_ice40 ${flags}; tee -q -o cells stat' rtl/*.v; cat cells`);
}

/** Gives each module's own cells, without those of the modules inside it. */
export function countByModule(files, top) {
  const report = inFolder(files, (shell) => synthesize(shell, `-noflatten -top ${top}`));
  const parts = [...report.matchAll(/^=== \S*(latchpack_\w+)\S* ===$(.*?)(?=^===)/gms)];
  return parts.map(([, module, cells]) => ({ module, ...cellsIn(cells) }));
}

/** Gives the cells that it uses, and its clock in MHz, which is undefined if it does not fit. */
export function place(files, top, seed = 1) {
  return inFolder(files, (shell) => {
    const cells = cellsIn(synthesize(shell, `-top ${top} -json top.json`));
    const log = shell(
      `nextpnr-ice40 --hx8k --package ct256 --json top.json --seed ${seed} 2>&1 | tee place.log || true`,
    );
    const usage = [...log.matchAll(/ICESTORM_(?:LC|RAM): +(\d+)\/ *(\d+)/g)];
    const fits = usage.every(([, used, available]) => Number(used) <= Number(available));
    if (fits && /^ERROR/m.test(log)) throw new Error(`nextpnr failed:\n${log.slice(-3000)}`);
    // An earlier figure is the estimate before routing.
    const clock = [...log.matchAll(/Max frequency for clock .*: ([\d.]+) MHz/g)].at(-1);
    return {
      ...cells,
      logicCells: Number(usage[0][1]),
      mhz: fits ? Number(clock[1]) : undefined,
      criticalPath: log.match(/Info: Critical path report for clock.*?ns routing/s)?.[0],
    };
  });
}

/** The area of a plain flip-flop in a standard-cell library, in two-input NAND gates. */
const GATES_PER_FLIP_FLOP = 6;
const TRANSISTORS_PER_GATE = 4;

/** Maps a top to NAND, NOR, NOT and plain flip-flops, and gives its size in two-input NAND gates. */
export function countGates(files, top) {
  const mapping = `synth -flatten -noabc -top ${top}; dffunmap; abc -g cmos2; opt_clean`;
  const counting = 'tee -q -o cells stat; tee -q -o logic stat -tech cmos t:$_DFF_P_ %n';
  return inFolder(files, (shell) => {
    shell(`yosys -q -p '${mapping}; ${counting}' rtl/*.v`);
    const flipFlops = Number(shell('cat cells').match(/\$_DFF_P_ +(\d+)/)[1]);
    const transistors = Number(shell('cat logic').match(/transistors: +(\d+)\s/)[1]);
    return { flipFlops, gates: Math.round(transistors / TRANSISTORS_PER_GATE + GATES_PER_FLIP_FLOP * flipFlops) };
  });
}
