// An HTTP server on loopback that compresses a large input over and over, until its parent lets go of it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createGzip } from 'node:zlib';
import { createEncoder } from '../../../dist/index.node.js';
import { filesIn } from './folder.js';
import { pump } from './pump.js';

const [job, ...folders] = process.argv.slice(2);
const data = Buffer.alloc(64 * 2 ** 20, Buffer.concat(folders.flatMap(filesIn)));
const server = createServer((_request, response) => response.end('ok'));
await once(server.listen(0, '127.0.0.1'), 'listening');
process.on('disconnect', () => process.exit()).send(server.address().port);
while (job !== 'nothing') await pump(data, job === 'zlib' ? createGzip() : createEncoder(JSON.parse(job)));
