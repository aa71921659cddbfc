import { Part } from '../kit/clock.js';
import { Counter, widthFor } from '../kit/register.js';
import type { PahlSettings } from './settings.js';
import { SlideWindow } from './slide-window.js';

/** What both directions need, and a unified circuit has only once: the window and the length counter. */
export class Datapath<Settings extends PahlSettings = PahlSettings> {
  readonly top: Part;
  readonly settings: Settings;
  readonly window: SlideWindow;
  readonly counterModule: Part;
  readonly counter: Counter;

  constructor(top: Part, settings: Settings) {
    this.top = top;
    this.settings = settings;
    this.window = new SlideWindow(top, settings);
    this.counterModule = new Part(top, 'counter');
    this.counter = new Counter(this.counterModule, 'count', widthFor(settings.lookahead));
  }
}

/** The state machine and the private parts of one direction. */
export interface Control<Input, Output> {
  readonly inputReady: boolean;
  /** Whether it is at work on a token. An encoder's finished ones may still be in its tree. */
  readonly isBusy: boolean;
  /** Whether that token cannot be finished without more input. */
  readonly isStarved: boolean;
  readonly idle: boolean;
  evaluate(input: Input | undefined): Output | undefined;
}
