/** @import { Terminal } from '../core/terminal.js' */
/** @import { Tickets } from './tickets.js' */
import { byId, tabs } from '../core/dom.js';
import { count, decimal, price, shortName, size, timeOfDay } from '../core/format.js';
import { number, Table, text } from '../core/table.js';
import { kindOf, legsName, legsText } from './strategy.js';

/** @type {Record<string, string>} */
const conditions = { regular: '', 'price-match': 'matched', 'price-improvement': 'improved', 'open-outcry': 'crowd', complex: 'spread' };

/**
 * The trades of the series or the class, and the strategies in which spreads rest.
 * @param {Terminal} terminal
 * @param {(trade: number) => void} explain
 * @param {Tickets} tickets
 */
export function startTape(terminal, explain, tickets) {
  const showScope = tabs('tape-scope', (scope) => terminal.choose({ tape: /** @type {Choice['tape']} */ (scope) }));
  /** @type {Map<number, string>} */
  let brackets = new Map();
  /** @type {Table<Print>} */
  const table = new Table(
    'prints',
    {
      key: (print) => print.trade,
      pick: (print) => explain(print.trade),
      classOf: (print) =>
        `${print.isBusted ? 'busted' : ''} ${print.series === terminal.choice.series ? 'related' : ''} ${brackets.get(print.trade) ?? ''}`,
    },
    [
      text(
        'Time',
        (print) => timeOfDay(print.time, terminal.frame.utcOffset),
        () => 'dim',
      ),
      text('Series', (print) => shortName(print.series)),
      number('Qty', (print) => count(print.qty)),
      number('Price', (print) => price(print.price)),
      text(
        '',
        (print) => (print.isBusted ? 'busted' : print.isAdjusted ? 'adjusted' : (conditions[print.condition] ?? print.condition)),
        () => 'dim',
      ),
    ],
  );

  /** @type {Table<Strategy>} */
  const strategies = new Table('strategies', { key: (it) => legsText(it.legs), pick: (it) => tickets.prepareSpread(it.legs) }, [
    text('Resting spreads', (it) => `${kindOf(it.legs)}\n${legsName(it.legs)}`, undefined, 'prose'),
    number(
      'Bid',
      (it) => (it.bidSize ? `${decimal(it.bid)}\n${size(it.bidSize)}` : '–'),
      () => 'buy',
    ),
    number(
      'Ask',
      (it) => (it.askSize ? `${decimal(it.ask)}\n${size(it.askSize)}` : '–'),
      () => 'sell',
    ),
  ]);

  terminal.onKey('t', () => (byId('prints').hidden ? strategies : table).focus());
  terminal.onFrame(
    ({ tape, strategies: resting = [], class: shown }) => {
      const hasSpreads = Boolean(shown) && shown?.settings.matching !== 'ante';
      const scope = terminal.choice.tape === 'spreads' && !hasSpreads ? 'class' : terminal.choice.tape;
      showScope(scope, (other) => other !== 'spreads' || hasSpreads);
      byId('prints').hidden = scope === 'spreads';
      byId('strategies').hidden = scope !== 'spreads';
      brackets = bracketsOf(tape);
      strategies.show(resting, 'No spread rests in this class.');
      table.show(tape, 'No trades yet today.');
    },
    'market',
    'specialist',
    'replay',
  );
}

/**
 * The classes that join the legs of a spread. They print one after another, in one input, and each in a series of its own.
 * @param {Print[]} tape Newest first.
 */
function bracketsOf(tape) {
  /** @type {Print[][]} */
  const spreads = [];
  for (const print of tape.filter(({ condition }) => condition === 'complex')) {
    const legs = spreads.at(-1);
    const follows =
      legs?.at(-1)?.trade === print.trade + 1 && legs.every(({ seq, series }) => seq === print.seq && series !== print.series);
    if (follows) legs.push(print);
    else spreads.push([print]);
  }

  return new Map(
    spreads.flatMap((legs) => legs.map(({ trade }, i) => [trade, `leg ${i === 0 ? 'first' : ''} ${i === legs.length - 1 ? 'last' : ''}`])),
  );
}
