import { isUtf8 } from 'node:buffer';
import { type PairStage, readStages } from '../../codecs/pair/stage.js';

/** Enough of a file's start for `beginsLikeStages`. */
export const STAGES_PEEK_BYTES: number = 256;

/** Whether the bytes open a JSON array of objects that have a stage's fields. */
export function beginsLikeStages(bytes: Uint8Array): boolean {
  return /^\s*\[\s*\{\s*"(table|pairing|flags|symbolBits)"/.test(
    new TextDecoder().decode(bytes.subarray(0, STAGES_PEEK_BYTES)),
  );
}

export function parseStagesFile(bytes: Uint8Array): PairStage[] {
  if (!isUtf8(bytes)) throw new Error('is not UTF-8; save it as UTF-8');
  let stages: unknown;
  try {
    stages = JSON.parse(new TextDecoder().decode(bytes));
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
