/** @import { Terminal } from '../core/terminal.js' */
import { tabs } from '../core/dom.js';
import { count, price, shortName, timeOfDay } from '../core/format.js';
import { number, Table, text } from '../core/table.js';

/** @type {Record<string, string>} */
const conditions = { regular: '', 'price-match': 'matched', 'price-improvement': 'improved', 'open-outcry': 'crowd' };

/** @param {Terminal} terminal @param {(trade: number) => void} explain */
export function startTape(terminal, explain) {
  const showScope = tabs('tape-scope', (scope) => terminal.choose({ tape: scope === 'class' ? 'class' : 'series' }));
  /** @type {Table<Print>} */
  const table = new Table(
    'prints',
    {
      key: (print) => print.trade,
      pick: (print) => explain(print.trade),
      classOf: (print) => `${print.isBusted ? 'busted' : ''} ${print.series === terminal.choice.series ? 'related' : ''}`,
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

  terminal.onKey('t', () => table.focus());
  terminal.onFrame(
    ({ tape }) => {
      showScope(terminal.choice.tape);
      table.show(tape, 'No trades yet today.');
    },
    'market',
    'specialist',
    'replay',
  );
}
