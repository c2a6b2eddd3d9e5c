/** @import { Terminal } from '../core/terminal.js' */
/** @import { Tickets } from './tickets.js' */
import { write } from '../core/dom.js';
import { count, fixed, gain, local, price, seriesName, signed, toneOf, words } from '../core/format.js';
import { actions, number, Table, text } from '../core/table.js';

/**
 * A member's positions under the totals of each class, with their profit and loss and their greeks.
 * @param {Terminal} terminal
 * @param {Tickets} tickets
 */
export function startPositions(terminal, tickets) {
  /** @param {string} title @param {'unrealized' | 'realized'} key */
  const dollars = (title, key) =>
    number(
      title,
      (/** @type {PositionLine} */ line) => (line[key] || !line.series || (line.qty && key === 'unrealized') ? gain(line[key]) : ''),
      (line) => toneOf(line[key]),
    );
  /** @param {string} title @param {Greek} key @param {number} digits */
  const greek = (title, key, digits) => number(title, (/** @type {PositionLine} */ line) => fixed(line.greeks?.[key], digits));

  /** @type {Table<PositionLine>} */
  const table = new Table(
    'positions',
    {
      key: (line) => `${line.class} ${line.series} ${line.account}`,
      pick: ({ series, class: id, isExpired }) =>
        !isExpired && (series || id !== terminal.choice.class) && terminal.choose({ class: id, series }),
      classOf: (line) => (!line.series ? 'total' : line.qty ? '' : 'over'),
    },
    [
      text('Series', (line) => (line.series ? seriesName(line.series) : line.isExpired ? 'Expired' : line.class)),
      text(
        'Account',
        (line) => words(line.account ?? ''),
        () => 'dim',
      ),
      number(
        'Qty',
        (line) => (!line.series ? '' : line.isExpired ? 'expired' : line.qty ? signed(line.qty) : 'closed'),
        (line) => toneOf(line.qty),
      ),
      number('Average', (line) => price(line.avgPrice, '')),
      number('Mark', (line) => price(line.mark, '')),
      dollars('Unrealized', 'unrealized'),
      dollars('Realized', 'realized'),
      greek('Delta', 'delta', 0),
      greek('Gamma', 'gamma', 1),
      greek('Theta', 'theta', 1),
      greek('Vega', 'vega', 1),
      actions([{ label: 'Close', when: (line) => line.qty !== 0 && terminal.user.role !== 'official', run: tickets.prepareClose }]),
    ],
  );

  terminal.onFrame(({ positions, utcOffset }) => {
    const { lines = [], open = 0, unrealized = 0, realized = 0, omitted = 0, since } = positions ?? {};
    table.show(lines, 'No positions.');
    write('position-count', open ? count(open) : '');
    write('profit', lines.length ? `P&L ${gain(unrealized + realized)}` : '', toneOf(unrealized + realized));
    const notes = [
      omitted > 0 && `${count(omitted)} more are in the totals; those of the chosen class are listed first.`,
      since && `Fills before ${local(since, utcOffset).slice(0, 19).replace('T', ' ')} are not known, and are not counted.`,
    ];
    write('positions-note', notes.filter(Boolean).join(' '));
  }, 'market');
}
