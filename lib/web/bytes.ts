export type Bytes = Uint8Array<ArrayBuffer>;

export function allocate(length: number): Bytes {
  return new Uint8Array(length);
}
