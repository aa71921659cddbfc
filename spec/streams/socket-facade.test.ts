// The members that a wrapped socket takes from its transport.
import { once } from 'node:events';
import net from 'node:net';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test, vi } from 'vitest';
import { encodeSync, wrapSocket } from '../../lib/index.js';
import { HOST, lasting, listening, SOCKET_KINDS } from '../support/loopback.js';
import { prose } from '../support/samples.js';
import { closed } from '../support/streams.js';

describe.each(SOCKET_KINDS)('%s', (_, wrap) => {
  async function connecting() {
    const server = net.createServer({ allowHalfOpen: true });
    const { port } = await listening(server);
    const accepted = once(server, 'connection').then(([socket]) => wrap(socket));
    return { port, accepted, client: lasting(wrap(net.connect(port, HOST))) };
  }

  test('says when it is connected, and between which addresses', async () => {
    const { port, accepted, client } = await connecting();
    expect(client).toMatchObject({ connecting: true, pending: true });
    const [peer] = await Promise.all([accepted, once(client, 'connect'), once(client, 'ready')]);
    expect(client).toMatchObject({ connecting: false, remoteAddress: HOST, remotePort: port, remoteFamily: 'IPv4' });
    expect([peer.localAddress, peer.localPort, peer.encrypted]).toEqual([HOST, port, undefined]);
    expect(client.address()).toEqual({ address: HOST, family: 'IPv4', port: peer.remotePort });
  });

  test('times out, without closing, unless the timeout is taken back', async () => {
    const { client } = await connecting();
    const [cancelled, kept] = [vi.fn(), vi.fn()];
    client.setTimeout(10, cancelled).setTimeout(0, cancelled).setTimeout(20, kept);
    await once(client, 'timeout');
    expect(cancelled.mock.calls).toEqual([]);
    expect(kept.mock.calls).toEqual([[]]);
    expect(client.timeout).toEqual(20);
    expect(client.destroyed).toBe(false);
  });

  test('a short write just before destroy() still arrives, and calls back', async () => {
    const { accepted, client } = await connecting();
    const [peer] = await Promise.all([accepted, once(client, 'connect')]);
    const written = new Promise((resolve) => client.write('goodbye', resolve));
    client.destroy();
    expect(
      String(
        await once(
          peer.on('error', () => {}),
          'data',
        ),
      ),
    ).toBe('goodbye');
    await written;
  });

  test('destroySoon sends everything, and closes although the peer stays open', async () => {
    const { accepted, client } = await connecting();
    client.write(prose(300_000));
    client.destroySoon();
    const received = [];
    await Promise.all([
      accepted.then((peer) =>
        once(
          peer.on('data', (chunk) => received.push(chunk)),
          'end',
        ),
      ),
      closed(client),
    ]);
    expect(Buffer.concat(received).equals(prose(300_000))).toBe(true);
  });
});

test('settings reach the transport, and do nothing where it lacks them', () => {
  const calls = { setKeepAlive: [true, 9], setNoDelay: [false], ref: [], unref: [] };
  const transport = Object.assign(
    new PassThrough(),
    Object.fromEntries(Object.keys(calls).map((name) => [name, vi.fn()])),
  );
  const [wrapper, bare] = [transport, new PassThrough()].map((each) => wrapSocket(each));
  for (const [name, values] of Object.entries(calls)) {
    for (const each of [wrapper, bare]) expect(each[name](...values)).toBe(each);
    expect(transport[name]).toHaveBeenLastCalledWith(...values);
  }
  expect(wrapper.transport).toBe(transport);
  expect([bare.address(), bare.remoteAddress, bare.getPeerCertificate]).toEqual([{}, undefined, undefined]);
});

test("a member can be set over the transport's", () => {
  const wrapper = wrapSocket(Object.assign(new PassThrough(), { remoteAddress: 'proxy' }));
  wrapper.remoteAddress = 'client';
  expect([wrapper.remoteAddress, wrapper.transport.remoteAddress]).toEqual(['client', 'proxy']);
});

test('a transport with a text encoding is refused with that reason, also if it is set later', async () => {
  expect(() => wrapSocket(new PassThrough().setEncoding('utf8'))).toThrow(/text encoding/);
  const wrapper = wrapSocket(new PassThrough());
  wrapper.transport.setEncoding('latin1').write(encodeSync('a'));
  await expect(buffer(wrapper)).rejects.toThrow(/text encoding/);
});
