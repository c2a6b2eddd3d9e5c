/** @import { Terminal } from '../core/terminal.js' */
/** @import { Charts } from './charts.js' */
import { byId, tabs, write } from '../core/dom.js';
import { contract, count, decimal, net, price, seriesName, size, timeOfDay, words } from '../core/format.js';
import { actions, field, number, Table, text } from '../core/table.js';
import { kindOf, legsName } from './strategy.js';

/** @type {Record<string, string>} */
const statuses = {
  book: 'booked',
  spread: 'booked',
  stop: 'stop waiting',
  claim: 'claiming',
  crowd: 'in the crowd',
  traded: 'being allocated',
};

/**
 * A member's orders, fills, quotes and messages, and the tabs that also lead to its positions.
 * @param {Terminal} terminal
 * @param {(trade: number) => void} explain
 * @param {Charts} charts
 */
export function startBlotter(terminal, explain, charts) {
  const maySend = terminal.user.role !== 'official';
  const send = (/** @type {Command} */ command) => terminal.send(command, terminal.frame.blotter?.member);
  const timeOf = (/** @type {{ time?: number }} */ line) => timeOfDay(line.time, terminal.frame.utcOffset);
  const isLive = (/** @type {OrderLine} */ order) => maySend && order.leaves > 0;

  /** @type {Table<OrderLine>} */
  const orders = new Table(
    'orders',
    {
      key: (order) => order.n || `id ${order.id}`,
      pick: ({ series }) => terminal.choose({ series }),
      classOf: (it) => (it.leaves ? '' : 'over'),
    },
    [
      text('Time', timeOf, () => 'dim'),
      text(
        'Id',
        (order) => order.id,
        () => 'dim',
      ),
      text(
        'Series',
        ({ legs, series }) => (legs ? `${contract(series).root} ${legsName(legs)}` : seriesName(series)),
        (order) => (order.legs ? 'prose' : ''),
      ),
      text(
        'Side',
        (order) => (order.legs ? kindOf(order.legs).replace(/^(call|put) /, '') : order.side),
        (order) => (order.legs ? '' : order.side),
      ),
      text('Terms', termsOf, (order) => (order.terms || order.stop ? 'prose' : '')),
      number('Open', (order) => size(order.leaves)),
      number('Filled', (order) => size(order.filled)),
      text('Status', statusOf, (order) => ({ parked: 'warn', linked: 'warn', filled: 'good' })[order.status] ?? ''),
      field('New open', 'leaves', (order) => (isLive(order) ? String(order.leaves) : undefined)),
      field('New limit', 'price', (order) => (!isLive(order) ? undefined : order.legs ? decimal(order.price) : price(order.price, ''))),
      field('New stop', 'stop', (order) => (isLive(order) && order.status === 'stop' ? price(order.stop) : undefined)),
      actions([
        {
          label: 'Replace',
          when: isLive,
          run: ({ id }, to) =>
            send({ command: 'replace', id, leaves: to.leaves, price: to.price || undefined, stop: to.stop || undefined }),
        },
        { label: 'Cancel', when: isLive, run: ({ id }) => send({ command: 'cancel', id }) },
      ]),
    ],
  );

  /** @type {Table<FillLine>} */
  const fills = new Table('fills', { key: (line) => line.n, pick: ({ fill }) => fill.trade && explain(fill.trade) }, [
    text('Time', timeOf, () => 'dim'),
    text(
      'Id',
      ({ fill }) => (fill.id === '0' ? '' : fill.id),
      () => 'dim',
    ),
    text('Series', ({ fill }) => seriesName(fill.series)),
    text(
      'Side',
      ({ fill }) => fill.side,
      ({ fill }) => fill.side,
    ),
    number('Qty', ({ fill }) => count(fill.qty)),
    number('Price', ({ fill }) => price(fill.price)),
    text('Rule', ({ fill, isLeg }) => `${words(fill.rule)}${isLeg ? ', a leg of a spread' : ''}`),
    number(
      'Trade',
      ({ fill }) => (fill.trade ? String(fill.trade) : 'away'),
      () => 'dim',
    ),
  ]);

  /** @type {Table<QuoteLine>} */
  const quotes = new Table('quotes', { key: (quote) => quote.series, pick: ({ series }) => terminal.choose({ series }) }, [
    text('Series', (quote) => seriesName(quote.series)),
    number('Size', (quote) => size(quote.bidSize)),
    number(
      'Bid',
      (quote) => price(quote.bid),
      () => 'buy',
    ),
    number(
      'Ask',
      (quote) => price(quote.ask),
      () => 'sell',
    ),
    number('Size', (quote) => size(quote.askSize)),
    actions([{ label: 'Pull', when: () => maySend, run: ({ series }) => send({ command: 'unquote', series }) }]),
  ]);

  /** @type {Table<MessageLine>} */
  const messages = new Table('messages', { key: (line) => line.n }, [
    text('Time', timeOf, () => 'dim'),
    text('Event', (line) => line.text, undefined, 'prose'),
  ]);

  const showTab = tabs('blotter-tabs', open);

  /** @param {string} tab */
  function open(tab) {
    showTab(tab);
    for (const id of ['orders', 'positions', 'fills', 'quotes', 'messages']) byId(id).hidden = id !== tab;
    if (tab === 'positions') charts.showPayoff('positions');
  }

  open('orders');
  terminal.onKey('p', () => open(byId('positions').hidden ? 'positions' : 'orders'), 'market');
  byId('cancel-all').addEventListener('click', () => send({ command: 'mass-cancel' }));
  terminal.onFrame(({ blotter }) => {
    orders.show(blotter?.orders ?? [], 'No orders. Click a bid or an ask in the chain, or press b or s.');
    byId('orders').classList.toggle('has-stops', Boolean(blotter?.orders.some((order) => order.status === 'stop')));
    fills.show(blotter?.fills ?? [], 'No fills.');
    quotes.show(blotter?.quotes ?? [], 'No quotes.');
    messages.show(blotter?.messages ?? [], 'No messages.');
    write(
      'blotter-count',
      blotter ? `${blotter.member} · live orders ${count(blotter.liveOrders)} · quotes ${count(blotter.liveQuotes)}` : '',
    );
    byId('cancel-all').hidden = !maySend || !blotter?.liveOrders;
  }, 'market');
}

/** @param {OrderLine} order */
function termsOf({ legs, price: limit, stop, tif, terms }) {
  const { expires, postOnly, iso, display, directed } = terms ?? {};
  const basics = [legs ? net(limit) : price(limit, 'market'), stop && `stop ${price(stop)}`, tif, expires];
  const further = [postOnly && 'post-only', iso && 'intermarket sweep', display && `shows ${count(display)}`, directed && `to ${directed}`];
  return [basics.filter(Boolean).join(' '), ...further.filter(Boolean)].join(', ');
}

/** @param {OrderLine} order */
function statusOf({ status, reason }) {
  return `${statuses[status] ?? words(status)}${reason ? `: ${words(reason)}` : ''}`;
}
