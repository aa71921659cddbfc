// What -l prints for a stages file.
import { describeStages, type PairStageDescription } from '../../codecs/pair/describe.js';
import type { PairStage } from '../../codecs/pair/stage.js';
import { displayName } from '../report.js';

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '"': '\\"', '\\': '\\\\' };

/** A group may hold part of a UTF-8 character, so every byte that is not printable ASCII is escaped. */
function quoted(bytes: Uint8Array): string {
  const text = Buffer.from(bytes).toString('latin1');
  const escapeOf = (char: string): string => ESCAPES[char] ?? `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${text.replace(/[^ -~]|["\\]/g, escapeOf)}"`;
}

function tableOf({ pairing, flags, groupSize, symbolBits, codes }: PairStageDescription, index: number): string {
  const digits = symbolBits ? 4 : 3;
  const row = (code: string, symbols: string, plain: string): string =>
    `  ${code.padStart(4)}  ${symbols.padStart((digits + 1) * groupSize - 1)}  ${plain}\n`;
  const rows = codes.map(({ code, symbols, plain, isAmbiguous }) => {
    const group = symbols.map((symbol) => String(symbol).padStart(digits)).join(' ');
    return row(String(code), group, `${quoted(plain)}${isAmbiguous ? ' ?' : ''}`);
  });
  const kind = symbolBits ? `${symbolBits}-bit symbols` : `${flags ? 'with' : 'without'} flags`;
  const title = `stage ${index + 1}: ${pairing} pairing, ${kind}, codes: ${codes.length}`;
  return `\n${title}\n${row('code', 'symbols', 'plain')}${rows.join('')}`;
}

export function stagesListing(file: string, values: readonly PairStage[], isJson: boolean): string {
  const stages = describeStages(values);
  if (isJson) {
    const asNumbers = (_: string, value: unknown): unknown => (value instanceof Uint8Array ? [...value] : value);
    return `${JSON.stringify({ file, format: 'stages', stages }, asNumbers)}\n`;
  }
  const note = stages.some(({ codes }) => codes.some(({ isAmbiguous }) => isAmbiguous))
    ? "\n? This reading takes each symbol as a code where it can. An earlier stage's flag may make it a plain byte.\n"
    : '';
  return `${displayName(file)}: pair stages\n${stages.map(tableOf).join('')}${note}`;
}
