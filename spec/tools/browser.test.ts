// Needs Chromium, on PATH or in CHROMIUM.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { CODEC_NAMES } from '../support/arbitraries.js';
import { ROOT, workspace } from '../support/command.js';
import { prose } from '../support/samples.js';

const TEXT = prose(200_000);
const server = createServer(async ({ url }, response) => {
  const body = /^\/(dist|examples)(\/\w[\w.-]*)+$/.test(url)
    ? await readFile(join(ROOT, url)).catch(() => undefined)
    : undefined;
  response
    .writeHead(body ? 200 : 404, { 'content-type': url.endsWith('.js') ? 'text/javascript' : 'text/html' })
    .end(body);
});
let browser;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const executablePath = process.env.CHROMIUM ?? String(execFileSync('which', ['chromium'])).trim();
  browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

async function examplePage() {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/examples/web.html`);
  return page;
}

test.each(CODEC_NAMES)('Chromium reads what Node wrote with %s, and the reverse', async (codec) => {
  const page = await examplePage();
  const { text, packed } = await page.evaluate(`(async () => {
    const { DecoderStream, EncoderStream } = await import('latchpack/web');
    const through = (part, stream) => new Response(new Blob([part]).stream().pipeThrough(stream));
    const text = await through(Uint8Array.from(${JSON.stringify([...encodeSync(TEXT, { codec })])}), new DecoderStream()).text();
    return { text, packed: [...new Uint8Array(await through(text, new EncoderStream({ codec: '${codec}' })).arrayBuffer())] };
  })()`);
  expect(text).toBe(String(TEXT));
  expect(decodeSync(Buffer.from(packed))).toEqual(TEXT);
});

test.each(['gzip', 'deflate', 'deflate-raw'])(
  "Chromium's own streams read our %s, and we read theirs",
  async (format) => {
    const page = await examplePage();
    const outputs = [{ level: 1 }, {}, { level: 9 }, { parse: 'circuit' }].map((options) =>
      encodeSync(TEXT, { format, ...options }).toString('base64'),
    );
    const texts = await page.evaluate(`(async () => {
    const { DecoderStream, EncoderStream } = await import('latchpack/web');
    const format = '${format}';
    const through = (part, ...streams) =>
      new Response(streams.reduce((source, stream) => source.pipeThrough(stream), new Blob([part]).stream())).text();
    const outputs = ${JSON.stringify(outputs)}.map((text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)));
    const texts = await Promise.all(outputs.map((packed) => through(packed, new DecompressionStream(format))));
    return [
      ...texts,
      await through(texts[0], new EncoderStream({ format }), new DecompressionStream(format)),
      await through(texts[0], new CompressionStream(format), new DecoderStream({ format })),
    ];
  })()`);
    expect(texts).toEqual(Array(6).fill(String(TEXT)));
  },
);

test.each([
  ['columnar', {}],
  ['lzss', { codec: 'lzss' }],
  ['lz-huffman', { codec: 'lzHuffman' }],
  ['lz-range', { codec: 'lzRange' }],
  ['gzip', { format: 'gzip' }],
])('the small decoder %s runs in Chromium', async (file, options) => {
  const page = await examplePage();
  const texts = await page.evaluate(`(async () => {
    const { DecoderStream, decodeSync } = await import('/dist/decode/${file}.js');
    const packed = Uint8Array.from(${JSON.stringify([...encodeSync(TEXT, options)])});
    const streamed = new Response(new Blob([packed]).stream().pipeThrough(new DecoderStream()));
    return [await streamed.text(), new TextDecoder().decode(decodeSync(packed))];
  })()`);
  expect(texts).toEqual([String(TEXT), String(TEXT)]);
});

test('the main entry, bundled for a browser, runs in Chromium', async () => {
  const contents = `
    import { createDecoder, createEncoder } from 'latchpack';
    globalThis.roundTrip = async (text) => (await createEncoder().end(text).pipe(createDecoder()).toArray()).join('');`;
  const { outputFiles } = await build({ stdin: { contents, resolveDir: ROOT }, bundle: true, write: false });
  const page = await examplePage();
  await page.addScriptTag({ content: outputFiles[0].text });
  expect(await page.evaluate(`roundTrip('ab'.repeat(3e6)).then((text) => text === 'ab'.repeat(3e6))`)).toBe(true);
});

test('under a content security policy, the error names it', async () => {
  const page = await examplePage();
  const message = await page.evaluate(`(async () => {
    const { encodeSync } = await import('latchpack/web');
    document.head.insertAdjacentHTML('beforeend', '<meta http-equiv="Content-Security-Policy" content="script-src http:">');
    await new Promise((resolve) => setTimeout(resolve));
    try { encodeSync('a'); } catch (error) { return error.message; }
  })()`);
  expect(message).toMatch(/content security policy/i);
});

test('the example page compresses a chosen file', async () => {
  const page = await examplePage();
  await page.setInputFiles('input', { name: 'notes.txt', mimeType: 'text/plain', buffer: TEXT });
  await page.waitForSelector('a[download="notes.txt.lpk"]');
  expect(await page.textContent('output')).toBe(`200000 -> ${encodeSync(TEXT).length} -> 200000 bytes`);
});

test("the analysis page draws its charts, loads nothing else, and keeps the file's name as text", async () => {
  const name = '<img src=x onerror=document.title=1>&amp;';
  const space = workspace({ [name]: prose(30_000) });
  space.ok(`latchpack --analyze --html report.html '${name}'`);
  const page = await browser.newPage();
  const events = [];
  page.on('request', (request) => events.push(request.url())).on('pageerror', (error) => events.push(error));
  const { href } = pathToFileURL(space.path('report.html'));
  await page.goto(href);
  expect(await page.textContent('h1')).toBe(name);
  expect(await page.evaluate('Object.keys(Chart.instances).length')).toBe(6);
  expect(events).toEqual([href]);
});
