// Real packages at work, each as one small program: `node programs.js NAME`. The test runs them under
// latchpack/zlib/register. A server prints its port, and ends when its standard input does.
import { once } from 'node:events';
import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';

const TEXT = readFileSync('text');

function serve(server) {
  console.log(server.address().port);
  process.stdin.on('end', () => process.exit()).resume();
}

const PROGRAMS = {
  async express() {
    const [{ default: express }, { default: compression }] = await Promise.all([
      import('express'),
      import('compression'),
    ]);
    const app = express().use(compression());
    app.get('/text', (_, response) => response.type('text').send(TEXT));
    app.get('/events', (_, response) => {
      response.type('text').write('first event\n');
      response.flush();
    });
    app.post('/echo', express.raw({ type: '*/*', limit: '1mb' }), ({ body }, response) =>
      response.type('text').send(body),
    );
    const server = app.listen(0, '127.0.0.1', () => serve(server));
  },

  async fastify() {
    const app = (await import('fastify')).default();
    await app.register(import('@fastify/compress'), { syncThreshold: 0 });
    app.get('/text', (_, reply) => reply.type('text/plain').send(createReadStream('text')));
    app.post('/echo', ({ body }, reply) => reply.type('text/plain').send(body));
    await app.listen({ port: 0, host: '127.0.0.1' });
    serve(app.server);
  },

  async ws(settings) {
    const { WebSocketServer } = await import('ws');
    const perMessageDeflate = { threshold: 0, ...JSON.parse(settings) };
    const server = new WebSocketServer({ port: 0, host: '127.0.0.1', perMessageDeflate, maxPayload: 2 ** 20 });
    server.on('connection', (socket) => socket.on('message', (message) => socket.send(message)).on('error', () => {}));
    await once(server, 'listening');
    serve(server);
  },

  async fetch(url) {
    process.stdout.write(Buffer.from(await (await fetch(url)).arrayBuffer()));
  },

  async tar() {
    const tar = await import('tar');
    await tar.create({ gzip: true, file: 'ours.tgz' }, ['text']);
    await tar.extract({ file: 'theirs.tgz', cwd: 'out' });
  },

  async archiver() {
    const { TarArchive, ZipArchive } = await import('archiver');
    for (const [name, archive] of [
      ['a.tgz', new TarArchive({ gzip: true })],
      ['a.zip', new ZipArchive()],
    ])
      await Promise.all([pipeline(archive, createWriteStream(name)), archive.file('text').finalize()]);
  },

  async pngjs() {
    const { PNG } = await import('pngjs');
    const image = Object.assign(new PNG({ width: 200, height: 200 }), { data: TEXT.subarray(0, 160_000) });
    await pipeline(image.pack(), createWriteStream('a.png'));
    const [streamed] = await once(createReadStream('a.png').pipe(new PNG()), 'parsed');
    process.stdout.write(Buffer.concat([streamed, PNG.sync.read(PNG.sync.write(image)).data]));
  },
};

await PROGRAMS[process.argv[2]](...process.argv.slice(3));
