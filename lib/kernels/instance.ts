// The one WebAssembly instance. Each would reserve gigabytes of address space, so all streams share it.
//
// The memory starts small, because V8 collects the whole heap when it sees 64 MiB of new outside memory, and some
// hosts cap it. An area of several megabytes is therefore an arena, which `addArenas` adds when a stream first needs
// it.
import { unsupported } from '../support/errors.js';
import { IS_WORKERD } from '../support/steps.js';
import { KERNELS_BASE64 } from './binary.generated.js';
import type { KernelExports } from './exports.js';

export interface Kernels {
  readonly call: KernelExports;
  /** A new view takes its place when the memory grows, so read it from here again after a `yield`. */
  memory: Uint8Array;
  /** The address of position 0. */
  readonly text: number;
  /** The address of the first new plain byte, with its history right before it. */
  readonly plain: number;
  /** The address of the coded bytes. */
  readonly packed: number;
  /** What the last token writer or reader reported. It is replaced with `memory`. */
  status: Int32Array;
}

/** The most plain bytes that one call codes. */
export const SEGMENT_BYTES: number = 65536;

const PAGE_BYTES = 65536;
/** Arenas are aligned to this, and have a gap of this size between them, where the tests put their canaries. */
const ARENA_GAP_BYTES = 64;

/** The address after each arena, in rising order. */
export const arenaEnds: number[] = [];

/** What the kernels call in the host, by the file that declares it. */
export const KERNEL_IMPORTS = {
  memory: { reserve },
  format: { refuseSegment },
  far: { fetchHistory: (to: number, back: number, count: number): boolean => !!historySource?.(to, back, count) },
};

/** Serves `fetchHistory` in assembly/far.ts. */
export type HistorySource = (to: number, back: number, count: number) => boolean;

let historySource: HistorySource | undefined;
let loaded: Kernels | undefined;
/** Why the last try to load them failed. */
let failure: { readonly cause: unknown } | undefined;

function viewsOf({ memory, STATUS }: KernelExports): Pick<Kernels, 'memory' | 'status'> {
  return { memory: new Uint8Array(memory.buffer), status: new Int32Array(memory.buffer, STATUS.value, 3) };
}

/** Where there is a Buffer, it saves 5 ms of the first call. */
function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return globalThis.Buffer?.from(text, 'base64') ?? Uint8Array.from(atob(text), (digit) => digit.charCodeAt(0));
}

function load(): Kernels {
  const module = new WebAssembly.Module(fromBase64(KERNELS_BASE64));
  const call = new WebAssembly.Instance(module, KERNEL_IMPORTS).exports as unknown as KernelExports;
  const text = call.TEXT.value;
  return { call, text, plain: text + call.START.value, packed: call.PACKED.value, ...viewsOf(call) };
}

function tryLoading(): Kernels | undefined {
  try {
    loaded = load();
  } catch (cause) {
    failure = { cause };
  }
  return loaded;
}

/** Undefined on a host that cannot run them. They are compiled on first use, so that importing is quick. */
export function kernelsIfAny(): Kernels | undefined {
  return loaded ?? (failure ? undefined : tryLoading());
}

// Cloudflare's workerd allows compiling only while a module starts.
if (IS_WORKERD) kernelsIfAny();

/** Each call tries again after a failure, because address space may have been freed since. */
export function kernels(): Kernels {
  const instance = loaded ?? tryLoading();
  if (instance) return instance;
  const message = `The fast engine needs WebAssembly with SIMD, and cannot start: ${failure?.cause}`;
  throw Object.assign(unsupported(message), failure);
}

/** Returns the address of a new arena of zeros. Only for use within `addArenas`. */
export function reserve(bytes: number): number {
  const address = (arenaEnds.at(-1) ?? kernels().memory.length) + ARENA_GAP_BYTES;
  arenaEnds.push(address + Math.ceil(bytes / ARENA_GAP_BYTES) * ARENA_GAP_BYTES);
  return address;
}

/**
 * Runs `lay`, which calls `reserve` here or in a kernel, and then grows the memory to hold the new arenas.
 * Like a `yield`, this ends the life of every view of the memory.
 */
export function addArenas(lay: () => void): void {
  const instance = kernels();
  const countBefore = arenaEnds.length;
  lay();
  const missingBytes = (arenaEnds.at(-1) ?? 0) + ARENA_GAP_BYTES - instance.memory.length;
  try {
    instance.call.memory.grow(Math.max(0, Math.ceil(missingBytes / PAGE_BYTES)));
  } catch (cause) {
    arenaEnds.length = countBefore;
    throw Object.assign(unsupported('The WebAssembly memory cannot grow'), {
      cause,
    });
  }
  Object.assign(instance, viewsOf(instance.call));
}

const laid = new Set<() => void>();

/** Does `addArenas` the first time that it is given this function. */
export function needArenas(lay: () => void): void {
  if (laid.has(lay)) return;
  addArenas(lay);
  laid.add(lay);
}

/** Runs a kernel that may fetch history. The source is forgotten afterwards, so that it keeps no stream alive. */
export function withHistory<Result>(source: HistorySource, run: () => Result): Result {
  historySource = source;
  try {
    return run();
  } finally {
    historySource = undefined;
  }
}

const REFUSAL = Symbol('refusal');

/** Serves `demand` in assembly/columnar/format.ts. */
function refuseSegment(): never {
  throw REFUSAL;
}

/** Runs a kernel that may give up from deep within, and then gives undefined. */
export function unlessRefused(run: () => number): number | undefined {
  try {
    return run();
  } catch (thrown) {
    if (thrown === REFUSAL) return undefined;
    throw thrown;
  }
}
