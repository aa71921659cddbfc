import { createReadStream, readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createLzssDecoder, createLzssEncoder } from 'latchpack';

const files = process.argv.slice(2);
for (const file of files) {
  const restored = await pipeline(createReadStream(file), createLzssEncoder(), createLzssDecoder(), buffer);
  if (!restored.equals(readFileSync(file))) throw new Error(`${file} is not restored`);
}
console.log(`import: ${files.length} files restored`);
