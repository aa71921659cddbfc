// A compressed log that survives a crash, and whose end is read without decoding the rest.
import { once } from 'node:events';
import { mkdtemp, rm, stat, truncate } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { createAppendStream, openPackedFile } from 'latchpack/file';

/** One run of a service. Each write calls back once it is in the file. */
async function logRequests(path, run, count) {
  const log = createAppendStream(path);
  for (let request = 1; request <= count; request++) {
    if (!log.write(`run ${run}: request ${request} took ${(request * 37) % 900} ms\n`)) await once(log, 'drain');
  }
  await finished(log.end());
}

const folder = await mkdtemp(join(tmpdir(), 'latchpack-'));
const path = join(folder, 'app.log.lpk');
try {
  await logRequests(path, 1, 50_000);
  // This stands for a crash in the middle of a write. The block that it cuts is lost, in whole lines.
  await truncate(path, (await stat(path)).size - 100);
  await logRequests(path, 2, 3);

  const file = await openPackedFile(path);
  const tail = await text(file.createReadStream({ start: file.size - 200 }));
  await file.close();
  console.log(`${file.size} bytes of log take ${(await stat(path)).size} on disk, and end with:\n${tail}`);
} finally {
  await rm(folder, { recursive: true });
}
