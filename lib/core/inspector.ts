import { PartGatherer } from '../codecs/part-gatherer.js';
import { type Header, hashText, type RecordedLink } from '../frame/header.js';
import { FrameScanner } from '../frame/scanner.js';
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
  readonly #gatherer = new PartGatherer();
  readonly #scanner = new FrameScanner();

  get packedBytes(): number {
    return this.#scanner.offset;
  }

  write(input: Uint8Array): void {
    runToEnd(this.#gatherer.feed(input, (bytes) => this.#count(bytes)));
  }

  end(): void {
    this.#scanner.checkEnding(this.#gatherer.rest);
  }

  *#count(bytes: Uint8Array): Steps<number> {
    const part = this.#scanner.scan(bytes);
    if (!part || part.length > bytes.length) return part?.length ?? bytes.length + 1;
    if (part.kind === 'header') this.#countFrame(part.header);
    else this.plainBytes += part.head.plainBytes;
    this.#scanner.pass(part);
    return part.length;
  }

  #countFrame({ hasChecksums, links }: Header): void {
    this.frames++;
    this.hasChecksums &&= hasChecksums;
    this.chains.add(links.map(describeLink).join(','));
  }
}
