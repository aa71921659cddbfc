// Hosts that cannot compile the kernels, or cannot give them memory.
import { expect, test } from 'vitest';
import { workspace } from '../support/command.js';

const REPORT = `
  const { decodeSync, encodeSync } = await import('latchpack');
  const hardware = { engine: 'hardware', windowSize: 16 };
  try { encodeSync('a'); } catch ({ code, message, cause }) {
    const restored = String(decodeSync(encodeSync('still works', hardware), hardware));
    console.log(JSON.stringify({ code, message, cause: cause.name, restored }));
  }`;

/** The messages are V8's own. */
const failing = (step, error) => `WebAssembly.${step} = function () { throw ${error}; };`;

test.each([
  [
    /disallowed by embedder/,
    'CompileError',
    failing('Module', "new WebAssembly.CompileError('Wasm code generation disallowed by embedder')"),
  ],
  [/SIMD unsupported/, 'CompileError', failing('Module', "new WebAssembly.CompileError('Wasm SIMD unsupported')")],
  [
    /Out of memory/,
    'RangeError',
    failing('Instance', "new RangeError('Out of memory: Cannot allocate Wasm memory for new instance')"),
  ],
  [/WebAssembly is not defined/, 'ReferenceError', 'delete globalThis.WebAssembly;'],
])('the error says %s and keeps its cause, and the hardware engine goes on', (message, cause, setup) => {
  const space = workspace({ 'main.mjs': setup + REPORT });
  expect(JSON.parse(space.ok(`"${process.execPath}" main.mjs`))).toEqual({
    code: 'ERR_LATCHPACK_UNSUPPORTED',
    message: expect.stringMatching(message),
    cause,
    restored: 'still works',
  });
});

test('one call at module scope is all the compiling that there is', () => {
  const space = workspace({
    'main.mjs': `
      import { decodeSync, encodeSync } from 'latchpack/web';
      encodeSync('');
      ${failing('Module', "new Error('too late')")} ${failing('Instance', "new Error('too late')")}
      for (const options of [{ codec: 'lzRange' }, { format: 'gzip' }])
        console.log(decodeSync(encodeSync('a'.repeat(999), options), options).length);`,
  });
  expect(String(space.ok(`"${process.execPath}" main.mjs`))).toBe('999\n999\n');
});
