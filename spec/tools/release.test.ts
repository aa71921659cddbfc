// This build against release 1.0.0, in both directions. Needs git, and a clone that has that release's commit.
import { once } from 'node:events';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import fc from 'fast-check';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { createAppendStream } from '../../lib/file.js';
import * as today from '../../lib/index.js';
import { pool } from '../../lib/threads/pool.js';
import { anyData, BARE, DEFLATE, data, LINKS } from '../support/arbitraries.js';
import { workspace } from '../support/command.js';
import { HOST, lasting, listening } from '../support/loopback.js';
import { builtInRelease, hasRelease, importRelease, readFromRelease } from '../support/release.js';
import { noise, prose } from '../support/samples.js';
import { chunksOf, thrownBy } from '../support/streams.js';
import { tries } from '../support/tries.js';

const { lzHuffman: _, ...OLD_LINKS } = LINKS;
const chain = fc.array(fc.oneof(...Object.values(OLD_LINKS)), { minLength: 2, maxLength: 3 });
const OLD_FRAMES = Object.entries({ ...OLD_LINKS, chain: fc.record({ chain }) });
/** Of the dialects, only heatshrink had a choice of window. */
const isOld = ({ format, windowBits }) => format === 'heatshrink' || windowBits === undefined;
const OLD_BARE = Object.entries(BARE)
  .filter(([name]) => !DEFLATE[name])
  .map(([name, anyOptions]) => [name, anyOptions.filter(isOld)]);

const TEXT = Buffer.concat([prose(150_000), noise(20_000)]);
const node = `"${process.execPath}"`;

describe.skipIf(!hasRelease())('release 1.0.0', () => {
  let old;
  beforeAll(async () => {
    old = await importRelease();
  }, 900_000);

  const bothWays = (check) => Promise.all([check(old, today), check(today, old)]);

  test.each([...OLD_FRAMES, ...OLD_BARE])("and this build read each other's %s", (_, anyOptions) =>
    fc.assert(
      fc.asyncProperty(anyOptions, anyData, async (options, plain) => {
        await bothWays((writer, reader) =>
          expect(reader.decodeSync(writer.encodeSync(plain, options), options)).toEqual(plain),
        );
      }),
      tries(10),
    ),
  );

  // The circuits define these bytes, at the default level.
  test.each([
    ...['lzss', 'lz77', 'range', 'escapeLz'].map((codec) => ({ codec, format: 'raw' })),
    ...['okumura', 'arduino', 'szdd', 'lz10', 'lz11', 'yaz0'].map((format) => ({ format })),
    { format: 'heatshrink', windowBits: 8, lookaheadBits: 4 },
  ])('writes the same bytes with %j', (options) => {
    expect(today.encodeSync(TEXT, options)).toEqual(old.encodeSync(TEXT, options));
  });

  test.each(OLD_FRAMES)('reads %s with any frameSize and blockSize', (_, anyOptions) => {
    const layouts = fc.record({
      blockSize: fc.oneof(fc.integer({ min: 16, max: 300 }), fc.integer({ min: 16, max: 65_536 })),
      frameSize: fc.option(fc.integer({ min: 500, max: 9000 }), { nil: undefined }),
      checksum: fc.boolean(),
    });
    fc.assert(
      fc.property(anyOptions, layouts, data(15_000), (options, layout, plain) => {
        expect(old.decodeSync(today.encodeSync(plain, { ...options, ...layout }), options)).toEqual(plain);
      }),
      tries(10),
    );
  });

  test.each(Object.keys(OLD_LINKS))('and workers read what the other wrote with %s', async (codec) => {
    const plain = Buffer.concat(Array.from({ length: 30 }, (_, index) => TEXT.subarray(999 * index)));
    await vi.waitUntil(() => pool.grow(2) ?? pool.hasRoom, { timeout: 60_000 });
    const submit = vi.spyOn(pool, 'submit').mockClear();
    expect(old.decodeSync(await today.encode(plain, { codec, threads: 2 }))).toEqual(plain);
    expect(submit).toHaveBeenCalled();
    expect(await today.decode(old.encodeSync(plain, { codec }), { threads: 2 })).toEqual(plain);
  });

  test.each([true, false])(
    'reads a file of its own that was torn, repaired and added to, checksum %s',
    async (checksum) => {
      const packed = old.encodeSync(TEXT, { checksum });
      for (const cut of [3, 40, 50_000, packed.length - 1, packed.length]) {
        const torn = packed.subarray(0, cut);
        const space = workspace({ log: torn });
        await finished(createAppendStream(space.path('log')).end('more'));
        const kept = old.decodeSync(torn, { partial: true });
        expect(old.decodeSync(space.read('log')), `cut at ${cut}`).toEqual(Buffer.concat([kept, Buffer.from('more')]));
      }
    },
  );

  test.each(OLD_FRAMES)('exchanges %s packets with this build', (_, anyOptions) => {
    const messages = fc.array(fc.oneof(data(300), data(300), data(90_000)), { minLength: 1, maxLength: 4 });
    return fc.assert(
      fc.asyncProperty(
        anyOptions,
        fc.boolean(),
        fc.boolean(),
        messages,
        async (options, independent, checksum, list) => {
          await bothWays((...libraries) => {
            const [sender, receiver] = libraries.map((each) =>
              each.createMessageCodec({ ...options, independent, checksum }),
            );
            for (const message of list) expect(receiver.decode(sender.encode(message))).toEqual(message);
          });
        },
      ),
      tries(6),
    );
  });

  test.each([{}, { codec: 'lzRange', dictionary: prose(2000) }])('is either end of a socket, with %j', (options) =>
    bothWays(async (serving, calling) => {
      const echo = (peer) => peer.pipe(peer);
      const { port } = await listening(net.createServer((socket) => echo(serving.wrapSocket(socket, options))));
      const client = lasting(calling.wrapSocket(net.connect(port, HOST), options));
      for (const message of chunksOf(prose(500), [100])) {
        client.write(message);
        await once(client, 'readable');
        expect(client.read()).toEqual(message);
      }
      expect(await buffer(client.end(TEXT))).toEqual(TEXT);
    }),
  );

  test.each([{ codec: 'lzHuffman' }, { chain: [{ codec: 'pair' }, { codec: 'lzHuffman' }] }])(
    'refuses %j as unsupported',
    (options) => {
      expect(thrownBy(() => old.decodeSync(today.encodeSync(TEXT, options))).code).toBe('ERR_LATCHPACK_UNSUPPORTED');
    },
  );

  test.each(['index', 'web', 'hardware'])('exports nothing from %s that this build lacks', async (entry) => {
    const kindsIn = (module) => Object.fromEntries(Object.entries(module).map(([name, value]) => [name, typeof value]));
    expect(kindsIn(await import(`../../lib/${entry}.ts`))).toMatchObject(kindsIn(await importRelease(entry)));
  });

  test("has no flag that this build lacks, and the two commands read each other's files", () => {
    const space = workspace({ text: TEXT });
    const oldCommand = `${node} "${builtInRelease('cli.js')}"`;
    const [oldFlags, flags] = [oldCommand, 'latchpack'].map((command) =>
      String(space.ok(`${command} --help`)).match(/(?<=^ {2,6}(-\w, )?)--?\w[\w-]*/gm),
    );
    expect(oldFlags).toEqual(expect.arrayContaining(['-d', '--decompress', '--window-bits']));
    expect(oldFlags.filter((flag) => !flags.includes(flag))).toEqual([]);
    expect(space.ok(`${oldCommand} -c text | latchpack -d | latchpack | ${oldCommand} -d`)).toEqual(TEXT);
  });

  test.each([
    ['file.js', /identical/],
    ['socket.js', /sent (\d+) bytes as \d+, and got \1 back/],
    ['messages.js', /pump-9.*pump-7/s],
    ['pair-stages.js', /restored/],
    ['chain.js', /restored/],
    ['hardware-trace.js', /162a62661261 in 18 clocks/],
  ])('has an example, %s, that runs on this build', (name, output) => {
    const space = workspace({ 'example.mjs': readFromRelease(`examples/${name}`), text: TEXT });
    expect(String(space.ok(`${node} example.mjs ${/file|chain/.test(name) ? 'text' : ''}`))).toMatch(output);
  });
});
