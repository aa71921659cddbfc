import { percent } from '../../analysis/tables.js';
import { Inspector } from '../../core/inspector.js';
import { refuseTerminal, withInput } from '../input.js';
import { displayName } from '../report.js';
import { save } from '../save.js';
import { forEachFile, type Task } from '../task.js';

function listLine(cells: readonly unknown[], rest: string): string {
  return `${cells.map((cell, column) => String(cell).padStart([6, 12, 12, 7, 6][column])).join(' ')}  ${rest}\n`;
}

const LIST_HEAD = listLine(['frames', 'packed', 'plain', 'size', 'check'], 'codec  file');

function listFile(name: string, task: Task): Promise<void> {
  refuseTerminal(name);
  return withInput(name, task.flags.offset ?? 0, async (input) => {
    const inspector = new Inspector();
    for await (const chunk of input) inspector.write(chunk);
    if (!task.flags.partial) inspector.end();
    const { frames, packedBytes, plainBytes, hasChecksums, chains } = inspector;
    const cells = [frames, packedBytes, plainBytes, percent(packedBytes, plainBytes), hasChecksums ? 'XXH64' : 'none'];
    await save([['-', listLine(cells, `${[...chains].join('; ').padEnd(5)}  ${displayName(name)}`)]], task);
  });
}

export async function run(task: Task): Promise<void> {
  await save([['-', LIST_HEAD]], task);
  return forEachFile(task, (name) => listFile(name, task));
}
