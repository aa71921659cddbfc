// What the command can do besides compressing and restoring. The flags and the help come from this table.
import { type Flag, parseCount, parseRange } from '../values.js';

interface Mode {
  /** What index.ts in this folder exports it as. */
  readonly name: 'code' | 'list' | 'append' | 'range' | 'train' | 'trainDictionary' | 'rtl' | 'vectors' | 'analyze';
  /** The flag that selects the mode. No two modes can be selected at once. */
  readonly flag: Flag;
  /** The heading that the help lists it under. */
  readonly heading: string;
  /** Flags that are refused unless this mode, or another that lists them, is selected. */
  readonly ownFlags?: readonly Flag[];
  /** The general flags that make no sense in this mode, by their names in `Flags`. */
  readonly refuses: readonly string[];
  /**
   * How many inputs it takes: one, several that each give an output, or several that give one output together.
   * Without a name it gets standard input, unless it can do with none.
   */
  readonly inputs: 'one' | 'oneOrNone' | 'each' | 'together';
}

export const GENERAL_HEADING: string = 'Options:';
export const HARDWARE_HEADING: string = 'For hardware engineers:';
const TRAINING_HEADING = 'Training:';

/** The flags that only a mode which compresses or restores its input can use. */
const CODING_FLAGS: readonly string[] = ['decompress', 'test', 'trace', 'format', 'offset', 'size', 'rm'];

const JSON_FLAG: Flag = ['--json', 'print what -l or --analyze finds as JSON'];

export const MODES: readonly Mode[] = [
  {
    name: 'list',
    flag: ['-l, --list', 'show what the files hold'],
    heading: GENERAL_HEADING,
    ownFlags: [JSON_FLAG],
    refuses: ['output'],
    inputs: 'each',
  },
  {
    name: 'append',
    flag: ['--append', 'add to the file that -o names, after mending its end if a crash has torn it'],
    heading: GENERAL_HEADING,
    refuses: ['decompress', 'test', 'stdout', 'trace'],
    inputs: 'one',
  },
  {
    name: 'range',
    flag: ['--range <start-end>', 'restore only these plain bytes; --range=-1M is the last mebibyte', parseRange],
    heading: GENERAL_HEADING,
    refuses: [...CODING_FLAGS.filter((flag) => flag !== 'decompress'), 'salvage'],
    inputs: 'one',
  },
  {
    name: 'train',
    flag: ['--train', 'write pair stages for data like the files, to -o'],
    heading: TRAINING_HEADING,
    ownFlags: [
      ['--entries <count>', "the size of each stage's table", parseCount],
      ['--group-size <2-4>', 'the symbols that a code stands for', parseCount],
      ['--symbol-bits <8-12>', 'the width of a symbol; from 9 on, no flags are needed', parseCount],
      ['--no-flags', 'take codes from unused byte values'],
    ],
    refuses: [...CODING_FLAGS, 'codec'],
    inputs: 'together',
  },
  {
    name: 'trainDictionary',
    flag: ['--train-dictionary', 'write a dictionary of up to --size bytes for data like the files, to -o'],
    heading: TRAINING_HEADING,
    ownFlags: [['--lines', 'take each line as a sample, and not each file']],
    refuses: [...CODING_FLAGS.filter((flag) => flag !== 'size'), 'codec', 'dictionary', 'stages'],
    inputs: 'together',
  },
  {
    name: 'rtl',
    flag: ['--rtl <folder>', 'write a Verilog core, and a bench that checks it on the file or a sample'],
    heading: HARDWARE_HEADING,
    ownFlags: [['--tokens', "write the PAHL thesis's circuits instead, which have token ports"]],
    refuses: [...CODING_FLAGS.filter((flag) => flag !== 'format'), 'output', 'stdout'],
    inputs: 'oneOrNone',
  },
  {
    name: 'vectors',
    flag: ['--vectors <folder>', 'write $readmemh files for a circuit'],
    heading: HARDWARE_HEADING,
    ownFlags: [
      ['--circuit <name>', 'which one: encoder (default), decoder, unified or search'],
      ['--stalls <percent>', 'stall each of its ports in so many of the clocks', parseCount],
    ],
    refuses: [...CODING_FLAGS, 'output'],
    inputs: 'one',
  },
  {
    name: 'analyze',
    flag: ['--analyze', 'report which design suits the file'],
    heading: HARDWARE_HEADING,
    ownFlags: [JSON_FLAG, ['--html <file>', 'write that report as a page with charts']],
    refuses: [...CODING_FLAGS, 'output'],
    inputs: 'each',
  },
];

/** What the command does when no flag selects a mode. */
export const DEFAULT_MODE: Pick<Mode, 'name' | 'inputs'> = { name: 'code', inputs: 'each' };
