// Real packages under latchpack/zlib/register, on loopback. This process is not patched, so it is the peer and the judge.
// Needs Debian's 7zip.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { PNG } from 'pngjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { ROOT, workspace } from '../support/command.js';
import { noise, prose } from '../support/samples.js';

const TEXT = prose(300_000);
const ARGUMENTS = ['--import', 'latchpack/zlib/register', join(ROOT, 'spec/tools/zlib-users.js')];

async function outputOf(space, ...args) {
  const options = { cwd: space.folder, encoding: 'buffer', timeout: 60_000 };
  return (await promisify(execFile)(process.execPath, [...ARGUMENTS, ...args], options)).stdout;
}

async function portOf(...args) {
  const options = { cwd: workspace({ text: TEXT }).folder, stdio: ['pipe', 'pipe', 'inherit'] };
  const child = spawn(process.execPath, [...ARGUMENTS, ...args], options);
  onTestFinished(() => void child.stdin.end());
  return Number(await once(child.stdout, 'data'));
}

async function request(port, path, headers, body) {
  const sent = http.request({ host: '127.0.0.1', port, path, headers, method: body ? 'POST' : 'GET', agent: false });
  return (await once(sent.end(body), 'response'))[0];
}

/** zlib's header names an operating system, and ours does not. */
function expectOurGzip(packed) {
  expect(packed[9]).toBe(255);
}

describe.each(['express', 'fastify'])('%s', (name) => {
  test('compresses responses and restores requests, many at a time', async () => {
    const port = await portOf(name);
    const get = async (encoding) => buffer(await request(port, '/text', { 'accept-encoding': encoding }));
    // So many start the workers.
    for (let round = 0; round < 10; round++) {
      for (const packed of await Promise.all(Array(8).fill('gzip').map(get))) {
        expectOurGzip(packed);
        expect(zlib.gunzipSync(packed).equals(TEXT)).toBe(true);
      }
    }
    expect(zlib.inflateSync(await get('deflate'))).toEqual(TEXT);
    expect(zlib.brotliDecompressSync(await get('br'))).toEqual(TEXT);
    const headers = { 'content-type': 'text/plain', 'content-encoding': 'gzip' };
    expect(await buffer(await request(port, '/echo', headers, zlib.gzipSync(TEXT)))).toEqual(TEXT);
    expect((await request(port, '/echo', headers, zlib.gzipSync(TEXT).subarray(0, 999))).resume().statusCode).toBe(400);
  });
});

test("express sends what `flush` has flushed, before the response's end", async () => {
  const response = await request(await portOf('express'), '/events', { 'accept-encoding': 'gzip' });
  expect(String(await once(response.pipe(zlib.createGunzip()), 'data'))).toBe('first event\n');
  response.on('error', () => {}).destroy();
});

test.each([
  ['its defaults', {}],
  ['no context takeover', { serverNoContextTakeover: true, clientNoContextTakeover: true }],
  ['a 10-bit window', { serverMaxWindowBits: 10, clientMaxWindowBits: 10 }],
])('ws with %s echoes messages, and refuses one that is too long', async (_, settings) => {
  const port = await portOf('ws', JSON.stringify(settings));
  // zlib checks a distance against its window only across chunks of output.
  const perMessageDeflate = { threshold: 0, zlibInflateOptions: { chunkSize: 64 } };
  const socket = new WebSocket(`ws://127.0.0.1:${port}`, { perMessageDeflate });
  await once(socket, 'open');
  expect(socket.extensions).toBe('permessage-deflate');
  const short = TEXT.subarray(0, 1500);
  for (const message of [
    short,
    short,
    Buffer.alloc(0),
    TEXT,
    noise(70_000),
    short,
    Buffer.alloc(0),
    Buffer.from('a'),
  ]) {
    socket.send(message);
    expect((await once(socket, 'message'))[0]).toEqual(message);
  }
  socket.send(Buffer.alloc(2 ** 24));
  expect((await once(socket, 'close'))[0]).toBe(1009);
});

test.each([
  ['gzip', zlib.gzipSync],
  ['deflate', zlib.deflateSync],
  ['deflate', zlib.deflateRawSync],
])('fetch restores %s (%#)', async (encoding, encode) => {
  const server = http.createServer((_, response) => response.setHeader('content-encoding', encoding).end(encode(TEXT)));
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  expect(await outputOf(workspace({ text: '' }), 'fetch', `http://127.0.0.1:${server.address().port}`)).toEqual(TEXT);
});

test('tar still has the classes whose private members it uses', async () => {
  const space = workspace({ text: TEXT });
  space.ok('mkdir out; tar czf theirs.tgz text');
  await outputOf(space, 'tar');
  expect(space.read('out/text')).toEqual(TEXT);
  expect(space.ok('tar xzOf ours.tgz')).toEqual(TEXT);
});

test('archiver writes a .tgz and a .zip', async () => {
  const space = workspace({ text: TEXT });
  await outputOf(space, 'archiver');
  expectOurGzip(space.read('a.tgz'));
  expect(space.ok('tar xzOf a.tgz')).toEqual(TEXT);
  expect(space.ok('7zz x -so a.zip')).toEqual(TEXT);
});

test('pngjs writes and reads an image, in streams and at once', async () => {
  const space = workspace({ text: TEXT });
  const pixels = TEXT.subarray(0, 160_000);
  expect(await outputOf(space, 'pngjs')).toEqual(Buffer.concat([pixels, pixels]));
  expect(PNG.sync.read(space.read('a.png')).data).toEqual(pixels);
});
