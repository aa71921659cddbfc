import { type PairStage, readStages } from '../codecs/pair/stage.js';

/** Reads JSON as editors save it, Windows's too: UTF-8 with or without a byte order mark, or UTF-16 with one. */
export function parseStagesFile(bytes: Uint8Array): unknown {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  let stages: unknown;
  try {
    stages = JSON.parse(new TextDecoder(encoding).decode(bytes));
  } catch (error) {
    throw new Error(`is not JSON: ${(error as Error).message.replace(/[\s\p{Cc}]+/gu, ' ')}`);
  }
  readStages(stages, 'stages');
  return stages;
}

/** A line for each stage. */
export function stagesText(stages: readonly PairStage[]): string {
  return `[\n${stages.map(({ table, ...rest }) => `  ${JSON.stringify({ ...rest, table })}`).join(',\n')}\n]\n`;
}
