/** Bytes that keep one lane's interval astride a digit's boundary: each is the one whose share holds that boundary. */
export function pinning(length) {
  const frequencies = new Array(256).fill(1);
  let [low, span, pins] = [0, 2 ** 32 - 1, 0];
  const settled = (size) => Math.min(Math.clz32(low ^ (low + size - 1)) >> 3, 3);
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; at++) {
    const step = Math.floor(span / (256 + 16 * at));
    const boundary = Math.floor((low + span * (0.3 + (at % 7) / 10)) / 2 ** 24) * 2 ** 24;
    const aim = boundary > low ? boundary : (Math.floor(low / 2 ** 24) + 1) * 2 ** 24;
    while (bytes[at] < 255 && low + step * frequencies[bytes[at]] <= aim) low += step * frequencies[bytes[at]++];
    let size = step * frequencies[bytes[at]];
    if (size * 256 ** settled(size) <= 65536) {
      size = 256 ** (3 - settled(size)) - (low % 256 ** (3 - settled(size)));
      pins++;
    }
    const scale = 256 ** settled(size);
    [low, span] = [(low * scale) % 2 ** 32, size * scale - 1];
    frequencies[bytes[at]] += 16;
  }
  return { bytes, pins };
}
