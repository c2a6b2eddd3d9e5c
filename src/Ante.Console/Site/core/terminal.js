import { adviceOn } from './advice.js';
import { ask, causeOf, Refusal } from './api.js';
import { write } from './dom.js';
import { sentence } from './format.js';
import { askFirst } from './question.js';
import { forgetSession } from './session.js';

const pause = { shown: 200, hidden: 2000, failed: 1000 };

/** What all panels share: who is signed in, what they have chosen, and the latest frame. */
export class Terminal {
  /** @type {Choice} */
  choice = { page: 'market', class: '', series: '', member: '', tape: 'class' };

  /** @type {Frame} */
  frame = { now: 0, utcOffset: 0, tape: [], members: [] };

  /** The chosen class's series. A frame has only the rows that changed. @type {Map<string, ChainRow>} */
  rows = new Map();

  /** The volatilities and greeks in the latest frame. @type {Map<string, Greeks>} */
  greeks = new Map();

  /** Why no frame came, while none does. */
  failure = '';

  /** @type {{ draw: (frame: Frame) => void, pages: Page[] }[]} */
  #panels = [];

  /** @type {{ key: string, act: () => void, pages: Page[] }[]} */
  #keys = [];

  /** @type {Place | undefined} */
  #place;

  /** @type {Wants} */
  #wants = { expiries: '', legs: '', payoff: '' };

  #held = { listing: '', since: 0 };
  #onChoice = () => {};
  #isFrameReplayed = false;
  #isHurried = false;
  #wake = () => {};

  /** @param {User} user */
  constructor(user) {
    this.user = user;
    this.isOperator = user.role === 'operator';
    this.isStaff = this.isOperator || user.role === 'official';
    addEventListener('keydown', (event) => this.#press(event));
    document.addEventListener('visibilitychange', () => this.#hurry());
  }

  /** Whether a move in replay has been asked for and not yet sent. */
  get isSeeking() {
    return this.#place !== undefined;
  }

  /** @param {(frame: Frame) => void} draw @param {Page[]} pages All of them, if none is named. */
  onFrame(draw, ...pages) {
    this.#panels.push({ draw, pages });
  }

  /** @param {string} key @param {() => void} act @param {Page[]} pages */
  onKey(key, act, ...pages) {
    this.#keys.push({ key, act, pages });
  }

  /** @param {Partial<Choice>} change */
  choose(change) {
    this.choice = { ...this.choice, ...change };
    this.#onChoice();
    this.#hurry();
  }

  /** @param {() => void} react */
  onChoice(react) {
    this.#onChoice = react;
  }

  /** Asks for more in the next frames. Unlike a choice, it does not discard one that is on its way. @param {Partial<Wants>} change */
  want(change) {
    const wants = { ...this.#wants, ...change };
    if (JSON.stringify(wants) !== JSON.stringify(this.#wants)) this.#hurry();
    this.#wants = wants;
  }

  /** Whether the chosen class, or the class of the chosen series, has yet to come from the live market or the journal. */
  get isLoading() {
    const { class: chosen, series, page } = this.choice;
    if ((page === 'replay') !== this.#isFrameReplayed) return true;
    return !this.#held.listing || chosen !== (this.frame.class?.id ?? chosen) || (series !== '' && !this.rows.has(series));
  }

  /** @param {Place} place */
  seek(place, { isUrgent = true } = {}) {
    this.#place = place;
    if (isUrgent) this.#hurry();
  }

  /** @param {string} path @param {object} query @param {number} [timeout] */
  async get(path, query, timeout) {
    try {
      return await ask('GET', path, { token: this.user.token, query, timeout });
    } catch (failure) {
      if (failure instanceof Refusal && failure.status === 401) forgetSession(sentence(failure.message));
      throw failure;
    }
  }

  /**
   * Sends a command, and tells at the foot of the page what came of it. The console holds back one that looks like a slip, until the
   * person says to send it.
   * @param {Command} command
   * @param {string} [by] The member that an operator acts for.
   * @returns {Promise<boolean>} Whether the exchange took it.
   */
  send(command, by) {
    return this.post('command', { ...command, by: (this.isOperator && by) || undefined }, command.command);
  }

  /** @param {string} path @param {object} body @param {string} name What to call it at the foot of the page. */
  async post(path, body, name) {
    const post = async (query = {}) => {
      write('outcome', `Sending ${name}…`, 'dim');
      return /** @type {Outcome} */ (await ask('POST', path, { token: this.user.token, query, body }));
    };
    try {
      let outcome = await post();
      if (outcome.question) {
        write('outcome', `Not sent: ${name}.`, 'warn');
        if (!(await askFirst(outcome.question))) return false;
        outcome = await post({ sure: 'yes' });
      }

      const { text, rejected, isShort } = outcome;
      if (rejected) write('outcome', `Rejected, ${rejected}: ${adviceOn(rejected)}.`, 'bad');
      else write('outcome', `Accepted: ${name}. ${text && sentence(text)}`, isShort ? 'warn' : 'good');
      return !rejected;
    } catch (failure) {
      const isLost = failure instanceof Refusal && failure.status === 0;
      write(
        'outcome',
        isLost ? 'No answer came: it may have been taken. Look before you send it again.' : sentence(causeOf(failure)),
        'bad',
      );
      return false;
    } finally {
      this.#hurry();
    }
  }

  async run() {
    for (;;) {
      this.#isHurried = false;
      await this.#fetchFrame();
      if (this.#isHurried) continue;
      await new Promise((resolve) => {
        this.#wake = () => resolve(undefined);
        setTimeout(resolve, this.failure ? pause.failed : document.hidden ? pause.hidden : pause.shown);
      });
    }
  }

  async #fetchFrame() {
    const [choice, isReplay] = [this.choice, this.choice.page === 'replay'];
    const place = isReplay ? this.#place : undefined;
    this.#place = undefined;
    const query = { ...choice, ...this.#wants, ...this.#held, ...place };
    let frame;
    try {
      frame = /** @type {Frame} */ (await this.get(isReplay ? 'replay' : 'screen', query, isReplay || this.isLoading ? 60_000 : 5000));
    } catch (failure) {
      if (place && failure instanceof Refusal && failure.status === 404) return write('outcome', sentence(failure.message), 'bad');
      this.failure = causeOf(failure);
      return this.#draw({ ...this.frame, chain: undefined });
    }

    if (choice !== this.choice) return;
    this.failure = '';
    this.#isFrameReplayed = isReplay;
    if (frame.chain) this.#held = { listing: frame.chain.listing, since: frame.chain.version };
    if (frame.chain?.classes) this.rows.clear();
    for (const row of frame.chain?.rows ?? []) this.rows.set(row.series, row);
    this.greeks = new Map(Object.entries(frame.greeks ?? {}));
    this.choice = { ...choice, class: frame.class?.id ?? choice.class, series: frame.series?.row.series ?? choice.series };
    this.#draw(frame);
  }

  /** @param {Frame} frame */
  #draw(frame) {
    this.frame = frame;
    const { page } = this.choice;
    for (const { draw, pages } of this.#panels) {
      try {
        if (pages.length === 0 || pages.includes(page)) draw(frame);
      } catch (fault) {
        // A fault in one panel must not freeze the prices in the others.
        reportError(fault);
      }
    }
  }

  #hurry() {
    this.#isHurried = true;
    this.#wake();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const isTyping =
      event.target instanceof Element && event.target.matches('input:not([type=range], [type=radio], [type=checkbox]), select');
    const act = this.#keys.find(({ key, pages }) => key === event.key && (pages.length === 0 || pages.includes(this.choice.page)))?.act;
    if (!act || event.ctrlKey || event.metaKey || document.querySelector('dialog[open]') || (isTyping && event.key !== 'Escape')) return;
    event.preventDefault();
    act();
  }
}
