/** @import { Terminal } from './terminal.js' */
import { ask } from './api.js';
import { byId, offer, tabs, typed, write } from './dom.js';
import { decimal, local, price, sentence, signed, toneOf, words } from './format.js';
import { forgetSession } from './session.js';

/**
 * The frame around the panels: the pages that the role has, the class, the clock and the state of the connection.
 * @param {Terminal} terminal
 * @returns {(page: Page) => void} Goes to a page.
 */
export function startShell(terminal) {
  const { user } = terminal;
  const isMaker = user.role === 'specialist' || user.role === 'trader';
  /** @type {Record<string, boolean>} */
  const offered = { market: true, specialist: terminal.isStaff || isMaker, operator: terminal.isStaff, replay: user.mayReplay };
  const showPage = tabs('pages', goTo);

  /** @param {string} page */
  function goTo(page) {
    if (offered[page] !== true) return;
    terminal.choose({ page: /** @type {Page} */ (page) });
    showPage(page, (other) => offered[other] === true);
    byId('main').dataset.page = page;
    for (const panel of byId('main').querySelectorAll('section')) panel.hidden = !panel.dataset.pages?.includes(page);
  }

  const [, page = '', series = ''] = /^#(\w+)(?:\/([A-Z0-9]{1,6}\d{6}[CP]\d{8}))?$/.exec(location.hash) ?? [];
  terminal.choose({ series });
  goTo(offered[page] === true ? page : 'market');
  Object.keys(offered).forEach((name, i) => terminal.onKey(String(i + 1), () => goTo(name)));

  let isFirst = true;
  terminal.onFrame((frame) => {
    const hasNoDaemon = frame.problem && !frame.chain;
    if (isFirst && hasNoDaemon) goTo('replay');
    isFirst = false;
    drawState(terminal, frame);
  });

  startClassList(terminal);
  startButtons(terminal);
  write('user', user.member === 'OPERATOR' ? 'Operator' : `${user.member}, ${words(user.role)}`);
  byId('loading').hidden = true;
  byId('console').hidden = false;
  return goTo;
}

/** @param {Terminal} terminal @param {Frame} frame */
function drawState(terminal, frame) {
  const { page, series } = terminal.choice;
  const problem = terminal.failure || frame.problem;
  const isReplay = page === 'replay';
  const isStale = Boolean(terminal.failure || (problem && !isReplay));
  const [state, tone] = isStale ? ['Disconnected', 'bad'] : isReplay ? ['Replay', 'warn'] : ['Live', 'good'];
  write('link', state, `badge ${tone}`);
  write('problem', problem ? `${sentence(problem)} ${isStale ? 'Trying again; what is shown is out of date.' : 'Replay ends there.'}` : '');
  byId('problem').hidden = !problem;
  byId('main').classList.toggle('stale', isStale);
  if (!isStale) write('clock', frame.now ? local(frame.now, frame.utcOffset).slice(0, 19).replace('T', '  ') : 'No trading day');

  const address = `#${page}${series && `/${series}`}`;
  if (location.hash !== address && !location.hash.startsWith('#key=')) history.replaceState(null, '', address);
}

/** @param {Terminal} terminal */
function startClassList(terminal) {
  const list = typed('class', HTMLSelectElement);
  /** @type {[string, string][]} */
  let classes = [];
  list.addEventListener('change', () => terminal.choose({ class: list.value, series: '' }));
  terminal.onKey('c', () => list.focus());
  terminal.onFrame(({ chain, class: shown }) => {
    classes = chain?.classes?.map((id) => [id, id]) ?? classes;
    offer(list, classes, terminal.choice.class);
    const change = shown?.price && shown.previous ? shown.price - shown.previous : undefined;
    write('spot', price(shown?.price ?? 0, ''));
    write('spot-change', change === undefined ? '' : signed(change, decimal), toneOf(change ?? 0));
    const { matching, handling } = shown?.settings ?? {};
    const notes = [
      shown?.underlying && shown.underlying !== 'open' && `underlying ${shown.underlying}`,
      matching === 'ante' ? `${handling} handling` : matching,
    ];
    write('class-notes', notes.filter(Boolean).join('  ·  '));
  });
}

/** @param {Terminal} terminal */
function startButtons(terminal) {
  const keys = typed('keys', HTMLDialogElement);
  byId('show-keys').addEventListener('click', () => keys.showModal());
  byId('close-keys').addEventListener('click', () => keys.close());
  terminal.onKey('?', () => keys.showModal());
  byId('sign-out').addEventListener('click', () => {
    const forget = () => forgetSession();
    ask('DELETE', 'session', { token: terminal.user.token, timeout: 5000 }).then(forget, forget);
  });
}
