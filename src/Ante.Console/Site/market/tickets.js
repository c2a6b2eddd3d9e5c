/** @import { Terminal } from '../core/terminal.js' */
/** @import { Charts } from './charts.js' */
import { byId, offer, tabs, typed, write } from '../core/dom.js';
import { words } from '../core/format.js';
import { startOrderTicket } from './order-ticket.js';
import { startQuoteTicket } from './quote-ticket.js';
import { startSpreadTicket } from './spread-ticket.js';

/** The broker that `ante demo` leaves to the person at the screen. */
const demoBroker = 'YOU';

/** @param {Member | undefined} member */
const isMaker = (member) => member?.role === 'trader' || member?.role === 'specialist';

/** @param {Member | undefined} member */
const trades = (member) => isMaker(member) || member?.role === 'broker' || member?.role === 'floor-broker';

/**
 * What the tickets share.
 * @typedef {object} Desk
 * @property {Terminal} terminal
 * @property {() => Member | undefined} member Whom they send for.
 * @property {() => boolean} isMaker
 * @property {() => string[]} spreadClasses
 * @property {() => number} nextId
 * @property {(command: Command) => Promise<boolean>} send
 * @property {() => void} redraw
 */

/**
 * @typedef {object} Tickets
 * @property {(row: ChainRow | undefined) => void} follow Tells them of the chosen series at once, ahead of the next frame.
 * @property {(row: ChainRow, side: Side, isLeg: boolean) => void} pick Takes a click on a bid or an ask.
 * @property {(series: string) => Side | undefined} sideOfLeg In the spread that is being built.
 * @property {(legs: Leg[]) => void} prepareSpread
 * @property {(position: PositionLine) => void} prepareClose
 */

/**
 * The order, spread and quote tickets, and the member that they are for.
 * @param {Terminal} terminal
 * @param {Charts} charts
 * @returns {Tickets}
 */
export function startTickets(terminal, charts) {
  const members = typed('member', HTMLSelectElement);
  const showTab = tabs('ticket-tabs', open);
  let [tab, lastId] = ['order', 0];
  /** @type {string[]} */
  let spreadClasses = [];
  /** @type {ChainRow | undefined} */
  let latest;
  /** A position to close once the chain of its class has come. @type {PositionLine | undefined} */
  let closing;

  /** @type {Desk} */
  const desk = {
    terminal,
    member: () => terminal.frame.members.find((member) => member.id === (terminal.choice.member || terminal.user.member)),
    isMaker: () => isMaker(desk.member()),
    spreadClasses: () => spreadClasses,

    // Milliseconds since midnight: short enough to read, and unlike the ids that programs count up from 1.
    nextId: () => (lastId = Math.max(lastId + 1, 1 + (Date.now() % 86_400_000))),
    send: (command) => terminal.send(command, terminal.choice.member),
    redraw: draw,
  };
  const [order, spread, quote] = [startOrderTicket(desk), startSpreadTicket(desk), startQuoteTicket(desk)];
  const mayTrade = () => trades(desk.member()) && terminal.user.role !== 'official';
  const shown = () => (!mayTrade() || !latest ? '' : tab === 'quote' && !desk.isMaker() ? 'order' : tab);

  /** @param {string} name */
  function open(name) {
    tab = name;
    if (name === 'spread') charts.showPayoff('ticket');
    draw();
  }

  function draw() {
    showTab(shown() || 'order', (name) => name !== 'quote' || desk.isMaker());
    for (const [name, ticket] of Object.entries({ order, spread, quote })) {
      byId(`${name}-ticket`).hidden = name !== shown();
      if (name === shown()) ticket.draw();
    }

    const cause = mayTrade() ? 'Choose a series.' : terminal.isOperator ? 'No member trades yet.' : 'This role does not trade.';
    write('no-ticket', shown() || !terminal.frame.class ? '' : cause);
    charts.setDraft(shown() === 'spread' ? spread.draft() : shown() === 'order' ? order.draft() : { legs: [] });
  }

  /** @param {ChainRow | undefined} row */
  function follow(row) {
    latest = terminal.choice.page === 'market' ? row : undefined;
    if (latest) [order, quote].forEach((ticket) => latest && ticket.follow(latest));
    if (latest && latest.series === closing?.series) {
      order.prepare(latest, closing.qty > 0 ? 'sell' : 'buy', Math.abs(closing.qty));
      order.useAccount(closing.account ?? 'customer');
      tab = 'order';
    }

    if (closing?.series !== terminal.choice.series || latest) closing = undefined;
    draw();
  }

  /** @param {ChainRow} row @param {Side} side @param {boolean} isLeg */
  function pick(row, side, isLeg) {
    if (terminal.choice.page !== 'market') return;
    if (isLeg && tab !== 'spread') spread.setLegs(order.draft().legs.filter(({ series }) => series !== row.series));
    if (isLeg || tab === 'spread') spread.toggle(row.series, side);
    else if (row[side === 'buy' ? 'ask' : 'bid']) order.prepare(row, side);
    open(isLeg || tab === 'spread' ? 'spread' : 'order');
  }

  /** @param {string} key @param {() => void} act */
  const onKey = (key, act) => terminal.onKey(key, act, 'market');
  for (const side of /** @type {const} */ (['buy', 'sell'])) {
    onKey(side.charAt(0), () => {
      if (!latest) return;
      if (tab === 'spread') return pick(latest, side, true);
      order.prepare(latest, side);
      open('order');
      order.enter();
    });
  }

  for (const [key, name, ticket] of /** @type {const} */ ([
    ['o', 'order', order],
    ['x', 'spread', spread],
    ['q', 'quote', quote],
  ])) {
    onKey(key, () => {
      open(name);
      ticket.enter();
    });
  }

  byId('acting').hidden = !terminal.isStaff;
  members.addEventListener('change', () => terminal.choose({ member: members.value }));
  terminal.onFrame(({ chain }) => (spreadClasses = chain?.spreadClasses ?? spreadClasses));
  terminal.onFrame((frame) => {
    const choices = frame.members.filter(trades);
    const first = choices.find((member) => member.id === demoBroker) ?? choices.find((member) => !isMaker(member)) ?? choices[0];
    if (terminal.isStaff && first && !trades(desk.member())) terminal.choose({ member: first.id });
    offer(
      members,
      choices.map((member) => [member.id, `${member.id}, ${words(member.role)}`]),
      terminal.choice.member,
    );
  }, 'market');

  return {
    follow,
    pick,
    sideOfLeg: (series) => (shown() === 'spread' ? spread.draft().legs.find((leg) => leg.series === series)?.side : undefined),
    prepareSpread(legs) {
      spread.setLegs(legs.map((leg) => ({ ...leg })));
      open('spread');
    },
    prepareClose(position) {
      closing = position;
      terminal.choose({ series: position.series });
    },
  };
}
