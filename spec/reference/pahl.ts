// The circuits' parse by brute force, straight from the format's definition.

export function startingText(data, { windowSize, fill = 0, dictionary = Buffer.alloc(0) }) {
  const window = Buffer.concat([Buffer.alloc(windowSize, fill), dictionary]).subarray(-windowSize);
  return Buffer.concat([window, data]);
}

export function commonLength(text, from, at, room) {
  let length = 0;
  while (length < room && text[from + length] === text[at + length]) length++;
  return length;
}

function search(text, at, windowSize, room) {
  let best = { position: 0, length: 0 };
  const oldest = at - windowSize;
  for (let from = oldest; best.length < room; from++) {
    // A longer match must also agree in the byte after the best one. The search for it ends at `at` at the latest.
    from = text.indexOf(text[at + best.length], from + best.length) - best.length;
    if (from === at) break;
    const length = commonLength(text, from, at, room);
    if (length > best.length) best = { position: from - oldest, length };
  }
  return best;
}

function bytesOfBits(bits) {
  return Buffer.from((bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}

/** Without a threshold it is LZ77. The clocks leave out filling and draining. */
export function encodePahl(data, options) {
  const { windowSize, lookahead, threshold } = options;
  const text = startingText(data, options);
  const field = (value, values) => {
    const width = Math.ceil(Math.log2(values));
    return (value % 2 ** width).toString(2).padStart(width, '0');
  };
  let [bits, encodeClocks, decodeClocks] = ['', 0, 0];
  function put(token, encoding, decoding) {
    bits += token;
    encodeClocks += encoding;
    decodeClocks += decoding;
  }
  for (let at = windowSize; at < text.length; ) {
    const { position, length } = search(
      text,
      at,
      windowSize,
      Math.min(lookahead, text.length - at) - (threshold ? 0 : 1),
    );
    const pointer = field(position, windowSize) + field(length, lookahead);
    if (!threshold) put(pointer + field(text[at + length], 256), length + 2, length + 2);
    else if (length > threshold) put(`1${pointer}`, length + 3, length + 1);
    else put(`0${field(text[at], 256)}`, 2 * length + 2, 1);
    at += !threshold ? length + 1 : length > threshold ? length : 1;
  }
  return { bytes: bytesOfBits(bits), encodeClocks, decodeClocks };
}

/** The fewest bits that any parse of text[start..] can take, where a literal takes 9. */
export function fewestBits(text, start, { minDistance = 1, maxDistance, minLength, maxLength, bitsOf }) {
  const bits = new Array(text.length + 1).fill(0);
  for (let at = text.length - 1; at >= start; at--) {
    let longest = 0;
    for (let distance = minDistance; distance <= Math.min(maxDistance, at); distance++) {
      longest = Math.max(longest, commonLength(text, at - distance, at, Math.min(maxLength, text.length - at)));
    }
    bits[at] = 9 + bits[at + 1];
    for (let length = minLength; length <= longest; length++)
      bits[at] = Math.min(bits[at], bitsOf(length) + bits[at + length]);
  }
  return bits[start];
}
