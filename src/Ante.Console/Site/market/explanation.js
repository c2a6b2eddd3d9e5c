/** @import { Terminal } from '../core/terminal.js' */
import { causeOf } from '../core/api.js';
import { byId, make, typed, write } from '../core/dom.js';
import { count, net, price, sentence, seriesName, words } from '../core/format.js';
import { kindOf } from './strategy.js';

/** @type {Record<string, string>} */
const conditions = {
  regular: 'An incoming order met the book.',
  take: 'A market maker took booked orders.',
  'price-match': 'The quotes stepped up to the away market.',
  'price-improvement': 'The quotes improved on their own price.',
  principal: 'The specialist filled a parked order inside the ABBO, for its own account, so nothing was shared.',
  rotation: 'A rotation traded at one price.',
  'open-outcry': 'It traded in the crowd.',
  complex: 'It traded in the crowd, as a leg of a complex order.',
};

/**
 * A trade's allocation as a picture, with its arithmetic.
 * @param {Terminal} terminal
 * @param {(page: Page) => void} goTo
 * @returns {(trade: number) => void}
 */
export function startExplanation(terminal, goTo) {
  const [dialog, body] = [typed('explanation', HTMLDialogElement), byId('explanation-body')];
  let shown = 0;
  byId('close-explanation').addEventListener('click', () => dialog.close());
  byId('show-in-replay').hidden = !terminal.user.mayReplay;
  byId('show-in-replay').addEventListener('click', () => {
    dialog.close();
    goTo('replay');
    terminal.seek({ trade: shown });
  });

  return async (trade) => {
    shown = trade;
    write('explanation-title', `Trade ${trade}`);
    body.replaceChildren(make('p', 'empty', 'Replaying the journal…'));
    dialog.showModal();
    try {
      const story = /** @type {Explanation} */ (await terminal.get('explanation', { trade }));
      if (shown !== trade) return;
      write(
        'explanation-title',
        `Trade ${trade}: ${count(story.trade.qty)} ${seriesName(story.trade.series)} at ${price(story.trade.price)}`,
      );
      body.replaceChildren(...partsOf(story));
    } catch (failure) {
      if (shown === trade) body.replaceChildren(make('p', 'empty', sentence(causeOf(failure))));
    }
  };
}

/** @param {Explanation} story */
function partsOf({ trade, time, cause, fills, divisions, sequels, spread, rulesVersion }) {
  return [
    make(
      'p',
      '',
      make('span', 'dim', `${time} · rules version ${rulesVersion} · `),
      spread ? 'It is a leg of a spread.' : (conditions[trade.condition] ?? ''),
    ),
    ...(cause ? [make('p', 'cause', cause)] : []),
    ...(spread ? spreadOf(spread, trade.number) : []),
    make('h3', '', spread ? 'Who traded this leg' : 'Who traded'),
    splitOf('Bought', 'buy', fills, trade.qty),
    splitOf('Sold', 'sell', fills, trade.qty),
    ...divisions.flatMap(divisionOf),
    ...(sequels.length ? [make('h3', '', 'After it printed'), make('ul', '', ...sequels.map((sequel) => make('li', '', sequel)))] : []),
  ];
}

/** @param {string[]} lines */
const arithmeticOf = (lines) => make('ol', 'arithmetic', ...lines.map((line) => make('li', '', line.replaceAll(' x ', ' × '))));

/** The execution that a trade is a leg of. @param {TradedSpread} spread @param {number} trade */
function spreadOf(spread, trade) {
  const { units, netPrice, limit, isWithLegBooks, legs, arithmetic } = spread;
  const against = isWithLegBooks ? 'the legs’ own books' : 'resting spreads';
  const lines = legs.map((leg) =>
    make(
      'div',
      `traded-leg ${leg.trade === trade ? 'related' : ''}`,
      make('span', leg.side, `${leg.side} ${count(units * leg.ratio)}`),
      make('span', '', seriesName(leg.series)),
      make('b', 'number', price(leg.price)),
      make('span', 'dim number', `trade ${leg.trade}`),
    ),
  );
  const heading = `${nameOf(spread)} traded ${count(units)} of a ${kindOf(legs)} at ${net(netPrice)}, with ${against}`;
  return [
    make('h3', '', heading.replace(' a i', ' an i'), make('small', '', limit === undefined ? '' : `limit ${net(limit)}`)),
    ...lines,
    arithmeticOf(arithmetic),
  ];
}

/** @param {{ who: string, id: string }} stake */
const nameOf = ({ who, id }) => (id === '0' ? who : `${who} #${id}`);

/** @param {string} className @param {number} share @param {(Node | string)[]} children */
function part(className, share, ...children) {
  const element = make('i', className, ...children);
  element.style.width = `${share * 100}%`;
  return element;
}

/** One side of the trade, cut into its fills. @param {string} title @param {Side} side @param {Stake[]} fills @param {number} qty */
function splitOf(title, side, fills, qty) {
  const own = fills.filter((fill) => fill.side === side);
  const parts = own.map((fill) => {
    const [share, label] = [fill.filled / qty, `${fill.who} ${count(fill.filled)}`];
    const told = `${nameOf(fill)}: ${count(fill.filled)}, ${words(fill.rule ?? '')}`;
    return Object.assign(part(fill.party, share, share > 0.4 ? told : share > 0.1 ? label : share > 0.03 ? count(fill.filled) : ''), {
      title: told,
    });
  });
  const waiting = qty - own.reduce((sum, fill) => sum + fill.filled, 0);
  if (waiting > 0) parts.push(part('waiting', waiting / qty, `${count(waiting)} not yet allocated`));
  return make('div', 'split', make('b', side, title), make('span', 'bar', ...parts));
}

/** Each one's size as an outline, filled as far as it was served. @param {Division} division */
function divisionOf({ side, qty, price: at, matching, parityWeight, isTrial, stakes, arithmetic }) {
  const largest = stakes.reduce((most, stake) => Math.max(most, stake.size), 1);
  const lines = stakes.map((stake) =>
    make(
      'div',
      'stake',
      make('span', '', nameOf(stake)),
      make('span', 'dim', stake.party === 'firm' ? 'broker-dealer' : stake.party),
      make('span', 'gauge', part(stake.party, stake.size / largest, part('', Math.min(1, stake.filled / (stake.size || 1))))),
      make('span', 'number', make('b', '', count(stake.filled)), make('span', 'dim', ` of ${count(stake.size)}`)),
      make('span', 'dim', words(stake.rule ?? '')),
    ),
  );
  return [
    make(
      'h3',
      '',
      `${isTrial ? 'A trial sharing of' : 'Sharing'} ${count(qty)} among the ${side}ers at ${price(at, 'market')}`,
      make('small', '', matching === 'ante' ? `parity weight ${parityWeight}%` : matching),
    ),
    ...lines,
    arithmeticOf(arithmetic),
  ];
}
