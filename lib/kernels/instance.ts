// The one WebAssembly instance. Each would reserve gigabytes of address space, so all streams share it.
import { unsupported } from '../support/errors.js';
import { KERNELS_BASE64 } from './binary.generated.js';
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

let loaded: Kernels | null | undefined;

function decodeBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

function load(): Kernels | null {
  let module: WebAssembly.Module;
  try {
    module = new WebAssembly.Module(decodeBase64(KERNELS_BASE64));
  } catch {
    // No WebAssembly, no SIMD, or a content security policy against compiling.
    return null;
  }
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

/** Null on a host that cannot run them. They are compiled on first use, so that importing is quick. */
export function kernelsIfAny(): Kernels | null {
  if (loaded === undefined) loaded = load();
  return loaded;
}

export function kernels(): Kernels {
  const instance = kernelsIfAny();
  if (instance) return instance;
  throw unsupported("The fast engine needs WebAssembly with SIMD, which this host lacks; engine: 'hardware' does not");
}
