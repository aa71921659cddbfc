// --help and --help-all.
import { FLAG_GROUPS } from '../command-line.js';
import { type Flag, longOf } from '../values.js';

const LINE_LENGTH = 80;

const INTRODUCTION = `Usage: latchpack [options] [files...]

Compress or restore files. With no file, or with -, it filters standard input.
`;

/** What `--help` shows. `--help-all` shows every flag. */
const EVERYDAY_FLAGS: readonly string[] = [
  ...['--decompress', '--test', '--list', '--stdout', '--output', '--force', '--recursive', '--keep', '--rm'],
  ...['--quiet', '--verbose', '--fast', '--best', '--append', '--range', '--version', '--help', '--help-all'],
  ...['--codec', '--format', '--level', '--threads', '--dictionary', '--window-size', '--flush-interval'],
  ...['--partial', '--salvage', '--max-output-length', '--train-dictionary'],
];

const EXAMPLES = `
Examples:
  latchpack notes.txt                    writes notes.txt.lpk, and keeps notes.txt
  latchpack -d notes.txt.lpk             restores notes.txt
  latchpack -9 < in > out.lpk            works as a filter
  latchpack -o notes.txt.gz notes.txt    writes gzip
  latchpack -r logs                      does every file under logs
  tar --use-compress-program latchpack -cf src.tar.lpk src`;

const MORE_EXAMPLES = `
  latchpack --format raw --window-size 1k --lookahead 32 -o image.bin image
  latchpack --codec pair,range app.log   a chain
  latchpack --train *.log -o stages.json
  latchpack --stages stages.json app.log
  latchpack -d --format lz10 --offset 0x1a2b00 -o tiles.bin game.gba
  latchpack --rtl core --format gzip --window-size 256 --lookahead 32
  latchpack --trace run.vcd --window-size 16 -f short.txt
  latchpack --analyze --html report.html data.csv`;

function linesOf([usage, meaning]: Flag, usageWidth: number): string {
  const indent = ' '.repeat(usageWidth + 4);
  const lines = meaning.match(new RegExp(`\\S.{0,${LINE_LENGTH - indent.length - 1}}(?= |$)`, 'g')) ?? [];
  return `  ${usage.padEnd(usageWidth)}  ${lines.join(`\n${indent}`)}\n`;
}

export function helpText(showsAll: boolean): string {
  const isShown = (flag: Flag): boolean => showsAll || EVERYDAY_FLAGS.includes(longOf(flag));
  const groups = Object.entries(FLAG_GROUPS).map(([heading, flags]) => ({ heading, flags: flags.filter(isShown) }));
  const usageWidth = Math.max(...groups.flatMap(({ flags }) => flags.map(([usage]) => usage.length)));
  const sections = groups
    .filter(({ flags }) => flags.length > 0)
    .map(({ heading, flags }) => `\n${heading}\n${flags.map((flag) => linesOf(flag, usageWidth)).join('')}`);
  return `${INTRODUCTION}${sections.join('')}${EXAMPLES}${showsAll ? MORE_EXAMPLES : ''}\n`;
}
