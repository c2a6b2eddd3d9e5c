/** @import { Terminal } from '../core/terminal.js' */
import { byId, fieldOf, offer, onSubmit, tabs, typed, write } from '../core/dom.js';
import { price, seriesName, words } from '../core/format.js';

/** The broker that `ante demo` leaves to the person at the screen. */
const demoBroker = 'YOU';

/** @param {Member | undefined} member */
const isMaker = (member) => member?.role === 'trader' || member?.role === 'specialist';

/** @param {Member | undefined} member */
const trades = (member) => isMaker(member) || member?.role === 'broker' || member?.role === 'floor-broker';

/**
 * @typedef {object} Tickets
 * @property {(row: ChainRow | undefined) => void} follow Tells them of the chosen series at once, ahead of the next frame.
 * @property {(row: ChainRow, side: Side, limit: number) => void} prepareOrder Fills in the order ticket.
 */

/**
 * The order and quote tickets. Each is for the series named above it, and takes new prices when that changes.
 * @param {Terminal} terminal
 * @returns {Tickets}
 */
export function startTickets(terminal) {
  const [order, quote] = [typed('order-form', HTMLFormElement), typed('quote-form', HTMLFormElement)];
  const members = typed('member', HTMLSelectElement);
  const showTab = tabs('ticket-tabs', open);
  let [tab, series, lastId] = ['order', '', 0];
  /** @type {ChainRow | undefined} */
  let latest;
  const acting = () => terminal.frame.members.find((member) => member.id === (terminal.choice.member || terminal.user.member));
  const send = (/** @type {Command} */ command) => terminal.send(command, terminal.choice.member);

  /** @param {string} name */
  function open(name) {
    tab = name;
    draw();
  }

  /** @param {ChainRow} row */
  function take(row) {
    series = row.series;
    fieldOf(order, 'price').value = price(fieldOf(order, 'side').value === 'buy' ? row.bid : row.ask, '');
    fieldOf(order, 'stop').value = '';
    fieldOf(quote, 'bid').value = price(row.bid, '');
    fieldOf(quote, 'ask').value = price(row.ask, '');
  }

  /** @param {ChainRow} row @param {Side} side @param {number} limit */
  function prepareOrder(row, side, limit) {
    take(row);
    fieldOf(order, 'side').value = side;
    fieldOf(order, 'price').value = price(limit, '');
    open('order');
  }

  /** @param {ChainRow | undefined} row */
  function follow(row) {
    latest = terminal.choice.page === 'market' ? row : undefined;
    if (latest?.series === series) return;
    if (latest) take(latest);
    else series = '';
    draw();
  }

  function draw() {
    const member = acting();
    const mayTrade = trades(member) && terminal.user.role !== 'official';
    const shown = !mayTrade || !series ? '' : isMaker(member) ? tab : 'order';
    showTab(shown || 'order', (name) => name === 'order' || isMaker(member));
    order.hidden = shown !== 'order';
    byId('quote-forms').hidden = shown !== 'quote';
    byId('join-form').hidden = member?.role !== 'trader';
    fieldOf(order, 'account').disabled = byId('account').hidden = isMaker(member);
    write('ticket-series', series && seriesName(series));
    write(
      'no-ticket',
      shown ? '' : mayTrade ? 'Choose a series.' : terminal.isOperator ? 'No member trades yet.' : 'This role does not trade.',
    );

    const [side, qty, limit] = ['side', 'qty', 'price'].map((name) => fieldOf(order, name).value.trim());
    write('send-order', `${side === 'buy' ? 'Buy' : 'Sell'} ${qty} at ${limit || 'market'}`, `primary wide ${side}`);
    const invitation = terminal.isOperator ? ', whom you can play on page 2' : '';
    const isManual = terminal.frame.class?.settings.handling === 'manual';
    write(
      'order-hint',
      isManual && !isMaker(member)
        ? `In this class, a limit inside the quote or a large order is parked for the specialist${invitation}.`
        : '',
    );
  }

  /** Milliseconds since midnight: short enough to read, and unlike the ids that programs count up from 1. */
  const nextId = () => (lastId = Math.max(lastId + 1, 1 + (Date.now() % 86_400_000)));

  order.addEventListener('input', draw);
  onSubmit(order, (fields) => send({ command: 'order', id: nextId(), series, ...fields }));
  onSubmit(quote, (fields) => send({ command: 'quote', series, ...fields }));
  onSubmit(typed('join-form', HTMLFormElement), (fields, scope) =>
    send({ command: 'join', ...fields, ...(scope === 'class' ? { class: terminal.choice.class } : { series }) }),
  );
  onSubmit(typed('risk-form', HTMLFormElement), (fields) => send({ command: 'risk', class: terminal.choice.class, ...fields }));
  byId('unquote-series').addEventListener('click', () => send({ command: 'unquote', series }));
  byId('unquote-class').addEventListener('click', () => send({ command: 'unquote', class: terminal.choice.class }));
  byId('acting').hidden = !terminal.isStaff;
  members.addEventListener('change', () => terminal.choose({ member: members.value }));

  for (const side of /** @type {const} */ (['buy', 'sell'])) {
    terminal.onKey(
      side.charAt(0),
      () => {
        if (!latest) return;
        prepareOrder(latest, side, side === 'buy' ? latest.ask : latest.bid);
        enter(fieldOf(order, 'qty'));
      },
      'market',
    );
  }

  terminal.onKey(
    'q',
    () => {
      open('quote');
      enter(fieldOf(quote, 'bid'));
    },
    'market',
  );

  terminal.onFrame((frame) => {
    const choices = frame.members.filter(trades);
    const first = choices.find((member) => member.id === demoBroker) ?? choices.find((member) => !isMaker(member)) ?? choices[0];
    if (terminal.isStaff && first && !trades(acting())) terminal.choose({ member: first.id });
    offer(
      members,
      choices.map((member) => [member.id, `${member.id}, ${words(member.role)}`]),
      terminal.choice.member,
    );
    draw();
  }, 'market');

  return { follow, prepareOrder };
}

/** @param {HTMLInputElement} input */
function enter(input) {
  input.focus();
  input.select();
}
