// Serves a file with Content-Encoding: gzip, and fetches it.
import { once } from 'node:events';
import { createReadStream, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pipeline } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { createLzssEncoder } from 'latchpack';

const path = process.argv[2] ?? fileURLToPath(new URL('../README.md', import.meta.url));
const expected = readFileSync(path);
let sentBytes = 0;

const server = createServer((request, response) => {
  // A real server would weigh the header's q-values, as the negotiator package does.
  const takesGzip = /\bgzip\b/.test(request.headers['accept-encoding'] ?? '');
  const encoders = takesGzip ? [createLzssEncoder({ format: 'gzip' })] : [];
  response.writeHead(200, { Vary: 'Accept-Encoding', ...(takesGzip && { 'Content-Encoding': 'gzip' }) });
  encoders[0]?.on('data', (chunk) => {
    sentBytes += chunk.length;
  });
  pipeline(createReadStream(path), ...encoders, response, (error) => {
    if (error) console.error(`A response failed: ${error.message}`);
  });
});
await once(server.listen(0, '127.0.0.1'), 'listening');

// Like a browser, fetch asks for gzip and undoes it.
const response = await fetch(`http://127.0.0.1:${server.address().port}/`);
const body = Buffer.from(await response.arrayBuffer());
const verdict = body.equals(expected) ? 'identical' : 'different';
console.log(`${response.headers.get('content-encoding')}: fetched ${body.length} bytes as ${sentBytes}, ${verdict}`);
server.close();
