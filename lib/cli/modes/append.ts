import { APPEND_FLUSH_INTERVAL } from '../../file/appender.js';
import type { Task } from '../task.js';
import { run as compress } from './code.js';

export function run(task: Task): Promise<void> {
  const { flags } = task;
  if ((flags.output ?? '-') === '-') throw new Error('--append needs -o, to name the file that it adds to');
  if ((flags.format ?? 'frame') !== 'frame') throw new Error('--append writes only frames');
  return compress({ ...task, flags: { flushInterval: APPEND_FLUSH_INTERVAL, ...flags } });
}
