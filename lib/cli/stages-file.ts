import { type PairStage, readStages } from '../codecs/pair/stage.js';

/** Reads text as editors save it, Windows's too: UTF-8 with or without a byte order mark, or UTF-16 with one. */
function textOf(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** Enough of a file's start for `beginsLikeStages`. */
export const STAGES_PEEK_BYTES: number = 256;

/** Whether the bytes open a JSON array of objects that have a stage's fields. */
export function beginsLikeStages(bytes: Uint8Array): boolean {
  return /^\s*\[\s*\{\s*"(table|pairing|flags)"/.test(textOf(bytes.subarray(0, STAGES_PEEK_BYTES)));
}

export function parseStagesFile(bytes: Uint8Array): PairStage[] {
  let stages: unknown;
  try {
    stages = JSON.parse(textOf(bytes));
  } catch (error) {
    throw new Error(`is not JSON: ${(error as Error).message.replace(/[\s\p{Cc}]+/gu, ' ')}`);
  }
  readStages(stages, 'stages');
  return stages as PairStage[];
}

/** A line for each stage. */
export function stagesText(stages: readonly PairStage[]): string {
  return `[\n${stages.map(({ table, ...rest }) => `  ${JSON.stringify({ ...rest, table })}`).join(',\n')}\n]\n`;
}
