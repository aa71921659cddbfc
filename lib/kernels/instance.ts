// The one WebAssembly instance. Each would reserve gigabytes of address space, so all streams share it.
import { IS_SMALL_BUNDLE } from '../support/bundle.js';
import { LatchpackError } from '../support/errors.js';
import { KERNELS_TEXT } from './binary.generated.js';
import { fromText } from './binary-text.js';
import type { KernelExports } from './exports.js';
import { KERNEL_IMPORTS } from './imports.js';

export interface Kernels {
  readonly call: KernelExports;
  readonly memory: Uint8Array;
  /** The address of position 0. */
  readonly text: number;
  /** The address of the first new plain byte, with its history right before it. */
  readonly plain: number;
  /** The address of the coded bytes. */
  readonly packed: number;
  /** What the last token writer or reader reported. */
  readonly status: Int32Array;
}

/** The most plain bytes that one call codes. */
export const SEGMENT_BYTES: number = 65536;

let loaded: Kernels | undefined;
/** Why the last try to load them failed. */
let failure: { readonly cause: unknown } | undefined;

function load(): Kernels {
  const module = new WebAssembly.Module(fromText(KERNELS_TEXT));
  const call = new WebAssembly.Instance(module, KERNEL_IMPORTS).exports as unknown as KernelExports;
  const text = call.TEXT.value;
  return {
    call,
    memory: new Uint8Array(call.memory.buffer),
    text,
    plain: text + call.START.value,
    packed: call.PACKED.value,
    status: new Int32Array(call.memory.buffer, call.STATUS.value, 3),
  };
}

function tryLoading(): Kernels | undefined {
  try {
    loaded = load();
  } catch (cause) {
    failure = { cause };
  }
  return loaded;
}

function reasonFor(cause: unknown): string {
  if (typeof WebAssembly === 'undefined') return 'this host has no WebAssembly';
  if (/polic|CSP|disallow|unsafe-eval/i.test(String(cause)))
    return 'a content security policy, or a like rule of this host, forbids compiling WebAssembly now';
  if (/memory/i.test(String(cause))) return 'there is no address space for the WebAssembly memory';
  return "this host's WebAssembly has no SIMD";
}

/** Undefined on a host that cannot run them. They are compiled on first use, so that importing is quick. */
export function kernelsIfAny(): Kernels | undefined {
  return loaded ?? (failure ? undefined : tryLoading());
}

/** Each call tries again after a failure, because address space may have been freed since. */
export function kernels(): Kernels {
  const instance = loaded ?? tryLoading();
  if (instance) return instance;
  const remedy = IS_SMALL_BUNDLE ? '' : "; engine: 'hardware' needs no WebAssembly";
  const message = `The fast engine cannot start, as ${reasonFor(failure?.cause)}${remedy}`;
  throw Object.assign(new LatchpackError('ERR_LATCHPACK_UNSUPPORTED', message), failure);
}
