/** @import { Terminal } from '../core/terminal.js' */
import { byId, make, write } from '../core/dom.js';
import {
  contract,
  count,
  daysLeft,
  decimal,
  fixed,
  market,
  net,
  percent,
  price,
  seriesName,
  signed,
  size,
  toneOf,
  words,
} from '../core/format.js';
import { number, Table, text } from '../core/table.js';
import { changeOf } from './columns.js';

/** In the order in which they are served. @type {Party[]} */
const parties = ['customer', 'specialist', 'trader', 'firm', 'anyone'];

/** @param {Level} level */
const totalOf = (level) => parties.reduce((sum, party) => sum + level[party], 0);

/** One series: its prices and greeks, its depth, and what waits outside the book. @param {Terminal} terminal */
export function startSeries(terminal) {
  /** @type {Table<Resting & { key: number, isSpread: boolean }>} */
  const waiting = new Table('waiting', { key: (order) => order.key }, [
    text(
      'Outside the book',
      (order) => (order.place === 'spread' ? 'resting' : words(order.place)),
      () => 'warn',
    ),
    text('Member', (order) => order.member),
    text(
      'Side',
      (order) => (order.isSpread ? 'spread' : order.side),
      (order) => (order.isSpread ? '' : order.side),
    ),
    number('Open', (order) => count(order.qty)),
    number('Limit', (order) => (order.isSpread ? net(order.price) : price(order.price, 'market'))),
  ]);

  let drawnDepth = '';
  terminal.onFrame(
    (frame) => {
      const { row, depth } = frame.series ?? {};
      drawFigures(row, depth);
      drawGreeks(terminal.greeks.get(row?.series ?? ''), row && daysLeft(contract(row.series).expiry, frame.today));
      const shownDepth = JSON.stringify([Boolean(row), Boolean(depth), depth?.bids, depth?.asks]);
      if (shownDepth !== drawnDepth) byId('depth').replaceChildren(...(row ? depthOf(depth) : []));
      drawnDepth = shownDepth;
      byId('depth-legend').hidden = !depth || depth.isPublic;
      byId('waiting').hidden = !depth?.waiting.length;
      const hasLegs = (/** @type {Resting} */ order) => !!depth?.legs?.some((leg) => leg.member === order.member && leg.id === order.id);
      waiting.show(depth?.waiting.map((order, key) => ({ ...order, key, isSpread: order.place === 'spread' || hasLegs(order) })) ?? [], '');
    },
    'market',
    'specialist',
    'replay',
  );
}

/** @param {ChainRow | undefined} row @param {Depth | undefined} depth */
function drawFigures(row, depth) {
  write('series-name', row ? seriesName(row.series) : 'Series');
  write('series-symbol', row?.series ?? '');
  write('series-phase', words(row?.phase ?? ''), `badge ${row?.phase}`);
  write('series-bid', price(row?.bid ?? 0));
  write('series-bid-size', size(row?.bidSize ?? 0));
  write('series-ask', price(row?.ask ?? 0));
  write('series-ask-size', size(row?.askSize ?? 0));
  write('series-last', price(row?.last ?? 0));
  const change = row && changeOf(row);
  write('series-change', change === undefined ? '' : signed(change, decimal), toneOf(change ?? 0));
  write('series-away', market(depth?.awayBid ?? 0, depth?.awayAsk ?? 0));
  byId('away').hidden = !depth || depth.isPublic;
}

/** @param {Greeks | undefined} greeks @param {number | undefined} days */
function drawGreeks(greeks, days) {
  write('series-days', days === undefined ? '–' : count(days));
  write('series-iv', percent(greeks?.iv) || '–');
  for (const key of /** @type {const} */ (['delta', 'gamma', 'theta', 'vega'])) write(`series-${key}`, fixed(greeks?.[key], 3) || '–');
}

/** Bids on the left and offers on the right, best first, with bars on one scale. @param {Depth | undefined} depth */
function depthOf(depth) {
  if (!depth) return [make('p', 'empty', 'This class publishes no depth. Its market makers and staff see it.')];
  const largest = Math.max(0, ...depth.bids.map(totalOf), ...depth.asks.map(totalOf));
  if (largest === 0) return [make('p', 'empty', 'The Central Book is empty.')];

  /** @param {Level} level @param {Side} side */
  const lineOf = (level, side) => {
    const bar = make(
      'span',
      'bar',
      ...parties
        .filter((party) => level[party])
        .map((party) => {
          const share = level[party] / largest;
          const part = make(
            'i',
            party,
            share > 0.04 + 0.06 * String(level[party]).length && party !== 'anyone' ? String(level[party]) : '',
          );
          part.style.width = `${share * 100}%`;
          if (party !== 'anyone') part.title = `${party === 'firm' ? 'broker-dealer' : party}: ${count(level[party])}`;
          return part;
        }),
    );
    return make('div', 'level', make('b', side, price(level.price, 'market')), make('span', 'total', count(totalOf(level))), bar);
  };
  return [
    make('div', 'bids', ...depth.bids.map((level) => lineOf(level, 'buy'))),
    make('div', 'asks', ...depth.asks.map((level) => lineOf(level, 'sell'))),
  ];
}
