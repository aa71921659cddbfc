// The history that matches copy from. It forgets nothing, which is simpler than a ring.
import assert from 'node:assert/strict';

export function createWindow(size, fill = 0, dictionary = []) {
  const history = [...dictionary];
  return {
    literal(byte) {
      history.push(byte);
    },
    match(length, distance) {
      assert(distance >= 1 && distance <= size, 'A match starts outside the window');
      for (let copied = 0; copied < length; copied++) history.push(history[history.length - distance] ?? fill);
    },
    store(bytes) {
      for (const byte of bytes) history.push(byte);
    },
    /** Calls `token` with the offset in the block until the block is full, and gives its bytes. */
    block(plain, token) {
      const start = history.length;
      while (history.length - start < plain) token(history.length - start);
      return Buffer.from(history.slice(start));
    },
  };
}
