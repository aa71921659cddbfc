import { toBytes } from '../support/bytes.js';
import { type Output, outputTo, rulesOf } from './output.js';
import type { Task } from './task.js';

/** Writes texts to their files, or with `-` to standard output. None appears unless all can be begun. */
export async function save(
  texts: readonly (readonly [name: string, text: string | Uint8Array])[],
  task: Task,
): Promise<void> {
  const rules = { ...rulesOf(task), hasCompanion: texts.length > 1 };
  const outputs: Output[] = [];
  try {
    for (const [name] of texts) outputs.push(await outputTo(name, rules));
    for (const [index, output] of outputs.entries()) await output.write([toBytes(texts[index][1], 'text')]);
    for (const output of outputs) await output.commit();
  } finally {
    for (const output of outputs) output.discard();
  }
}
