const { Transform } = require('node:stream');
const { buffer } = require('node:stream/consumers');
const { createDecoder, encodeSync, LatchpackError } = require('latchpack');
const { decodeSync } = require('latchpack/decode/lzss');

test('Jest can require the package with no settings', async () => {
  const decoder = createDecoder();
  expect(decoder).toBeInstanceOf(Transform);
  expect(String(await buffer(decoder.end(encodeSync('in Jest'))))).toBe('in Jest');
  expect(() => decodeSync(Buffer.from('junk'))).toThrow(LatchpackError);
});
