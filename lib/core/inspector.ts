import { type Header, hashText, type RecordedLink } from '../frame/header.js';
import { PartStream } from '../frame/part-stream.js';
import type { Part } from '../frame/scanner.js';
import { runToEnd, type Steps } from '../support/steps.js';
import { CODECS } from './codecs.js';

function describeLink({ codecId, sharedHash }: RecordedLink): string {
  const codec = CODECS.find(({ id }) => id === codecId);
  const name = codec?.name ?? `codec ${codecId}`;
  return sharedHash === undefined ? name : `${name} (needs ${codec?.shared?.option} ${hashText(sharedHash)})`;
}

/** Adds up what frames say of themselves, without decoding them, so it needs no dictionary. */
export class Inspector {
  frames = 0;
  plainBytes = 0;
  hasChecksums = true;
  readonly chains: Set<string> = new Set();
  readonly #parts = new PartStream();

  get packedBytes(): number {
    return this.#parts.scanner.offset;
  }

  write(input: Uint8Array): void {
    runToEnd(this.#parts.feed(input, (part) => this.#count(part)));
  }

  end(): void {
    this.#parts.end();
  }

  *#count(part: Part): Steps {
    if (part.kind === 'header') this.#countFrame(part.header);
    else this.plainBytes += part.head.plainBytes;
  }

  #countFrame({ hasChecksums, links }: Header): void {
    this.frames++;
    this.hasChecksums &&= hasChecksums;
    this.chains.add(links.map(describeLink).join(','));
  }
}
