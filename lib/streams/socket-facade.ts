// What node:http, ws and their users expect of a net.Socket besides its bytes. All of it is the transport's.
import type { AddressInfo, Socket, SocketReadyState } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { Duplex } from './base.js';
import { withOutlet } from './outlet.js';

/** Any Duplex of bytes, from node:stream or readable-stream. */
export interface Transport extends NodeJS.ReadWriteStream {
  allowHalfOpen: boolean;
  readonly destroyed: boolean;
  readonly writableFinished: boolean;
  destroy(error?: Error): unknown;
}

const EVENTS = [
  'connect',
  'connectionAttempt',
  'connectionAttemptFailed',
  'connectionAttemptTimeout',
  'lookup',
  'ready',
  'secureConnect',
  'session',
  'timeout',
];

const MEMBERS = [
  ...['connecting', 'pending', 'timeout'],
  ...['localAddress', 'localFamily', 'localPort', 'remoteAddress', 'remoteFamily', 'remotePort'],
  ...['alpnProtocol', 'authorizationError', 'authorized', 'encrypted', 'servername'],
  ...['exportKeyingMaterial', 'getCertificate', 'getCipher', 'getPeerCertificate', 'getPeerX509Certificate'],
  ...['getProtocol', 'getSession', 'isSessionReused'],
];

/** A member that only TLS has: sure to be there on a TLSSocket, and perhaps on any other transport. */
type OfTls<Wire, Name extends keyof TLSSocket> = TLSSocket[Name] | (Wire extends TLSSocket ? never : undefined);

/** A value that the transport lacks reads as undefined, and a setting that it lacks, such as a timeout, does nothing. */
export class SocketFacade<Wire extends Transport> extends withOutlet(Duplex) {
  /** The stream that carries the packed bytes. Reading or writing it directly breaks the frames. */
  readonly transport: Wire;

  declare readonly connecting: boolean | undefined;
  declare readonly pending: boolean | undefined;
  declare readonly timeout: number | undefined;
  declare readonly localAddress: string | undefined;
  declare readonly localFamily: string | undefined;
  declare readonly localPort: number | undefined;
  declare readonly remoteAddress: string | undefined;
  declare readonly remoteFamily: string | undefined;
  declare readonly remotePort: number | undefined;

  declare readonly alpnProtocol: OfTls<Wire, 'alpnProtocol'>;
  declare readonly authorizationError: OfTls<Wire, 'authorizationError'>;
  declare readonly authorized: OfTls<Wire, 'authorized'>;
  declare readonly encrypted: OfTls<Wire, 'encrypted'>;
  declare readonly servername: string | false | null | undefined;
  declare readonly exportKeyingMaterial: OfTls<Wire, 'exportKeyingMaterial'>;
  declare readonly getCertificate: OfTls<Wire, 'getCertificate'>;
  declare readonly getCipher: OfTls<Wire, 'getCipher'>;
  declare readonly getPeerCertificate: OfTls<Wire, 'getPeerCertificate'>;
  declare readonly getPeerX509Certificate: OfTls<Wire, 'getPeerX509Certificate'>;
  declare readonly getProtocol: OfTls<Wire, 'getProtocol'>;
  declare readonly getSession: OfTls<Wire, 'getSession'>;
  declare readonly isSessionReused: OfTls<Wire, 'isSessionReused'>;

  static {
    for (const name of MEMBERS) {
      Object.defineProperty(SocketFacade.prototype, name, {
        configurable: true,
        get() {
          const member = this.transport?.[name];
          return typeof member === 'function' ? member.bind(this.transport) : member;
        },
        // A proxy's client address, for example, may be set over the transport's.
        set(value) {
          Object.defineProperty(this, name, { value, configurable: true, enumerable: true, writable: true });
        },
      });
    }
  }

  /** @internal */
  constructor(transport: Wire, options: object) {
    super(options);
    this.transport = transport;
    for (const name of EVENTS) transport.on(name, (...values) => this.emit(name, ...values));
  }

  get #socket(): Partial<Socket> {
    return this.transport as object;
  }

  get readyState(): SocketReadyState {
    if (this.connecting) return 'opening';
    if (this.readable) return this.writable ? 'open' : 'readOnly';
    return this.writable ? 'writeOnly' : 'closed';
  }

  /** As on a plain socket, 'close' says whether there was an error. */
  override emit(event: string | symbol, ...values: unknown[]): boolean {
    return event === 'close' ? super.emit(event, Boolean(this.errored)) : super.emit(event, ...values);
  }

  /** Emits 'timeout' once no packed byte has moved for so long. 0 turns that off. */
  setTimeout(milliseconds: number, callback?: () => void): this {
    this.#socket.setTimeout?.(milliseconds);
    if (!callback) return this;
    return milliseconds === 0 ? this.off('timeout', callback) : this.once('timeout', callback);
  }

  setKeepAlive(...settings: Parameters<Socket['setKeepAlive']>): this {
    this.#socket.setKeepAlive?.(...settings);
    return this;
  }

  setNoDelay(noDelay?: boolean): this {
    this.#socket.setNoDelay?.(noDelay);
    return this;
  }

  ref(): this {
    this.#socket.ref?.();
    return this;
  }

  unref(): this {
    this.#socket.unref?.();
    return this;
  }

  address(): Partial<AddressInfo> {
    return this.#socket.address?.() ?? {};
  }

  /** Closes a TCP connection with a reset, once it has connected. */
  resetAndDestroy(): this {
    this.#socket.resetAndDestroy?.();
    return this.connecting ? this : this.destroy();
  }

  /** Ends, and closes once all is sent. The transport's own method would cut off the last block and the end mark. */
  destroySoon(): void {
    if (this.writable) this.end();
    if (this.writableFinished) this.destroy();
    else this.once('finish', () => this.destroy());
  }
}
