// What a reader of a raw format reports, besides the count of bytes that it put at START.

/** The offset in PACKED of the first token that was not decoded. */
export let consumedBits: i32 = 0;
/** Whether that token is one that no encoder writes. */
export let metBadToken: bool = false;

export function stopReading(bit: i32, atBadToken: bool): void {
  consumedBits = bit;
  metBadToken = atBadToken;
}
