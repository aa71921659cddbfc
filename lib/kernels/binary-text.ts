// The kernels travel as text inside the JavaScript. Each byte is one digit, or a prefix and a digit.
// Base64 would hide the repeats among the bytes, and make a gzipped decoder up to 1.8 KB larger.

const FIRST_DIGIT = 40;
const DIGITS = 80;

export function toText(bytes: Uint8Array): string {
  const codes = [...bytes].flatMap((byte) =>
    byte < DIGITS ? byte : [DIGITS + Math.floor(byte / DIGITS), byte % DIGITS],
  );
  return codes.map((code) => String.fromCharCode(FIRST_DIGIT + code)).join('');
}

export function fromText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at) - FIRST_DIGIT;
    if (code < DIGITS) bytes[length++] += code;
    else bytes[length] = (code - DIGITS) * DIGITS;
  }
  return bytes.subarray(0, length);
}
