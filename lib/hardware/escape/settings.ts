export interface EscapeSettings {
  readonly windowSize: number;
  readonly escapeByte: number;
}

export const MIN_LENGTH: number = 4;
/** A distance must fit a byte after it has stepped over the escape. */
export const MAX_WINDOW: number = 254;
