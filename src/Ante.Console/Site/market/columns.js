import { byId, make } from '../core/dom.js';
import { decimal, fixed, percent, price, signed, size, toneOf } from '../core/format.js';

/**
 * @typedef {{ row: ChainRow, greeks?: Greeks, own?: Own }} Facts
 * @typedef {object} ChainColumn
 * @property {string} key
 * @property {string} title
 * @property {string} meaning
 * @property {number} width The least, in pixels.
 * @property {(facts: Facts) => string} text
 * @property {(facts: Facts) => string} [tone]
 * @property {(facts: Facts) => string} [note] Shown under the pointer.
 */

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumFractionDigits: 0 });

/** At most four characters. @param {number} contracts */
const shortSize = (contracts) => (contracts >= 10_000 ? compact.format(contracts) : String(contracts || ''));

/** @param {ChainRow} row */
export const changeOf = ({ last, previous }) => (last && previous ? Math.round((last - previous) * 1e4) / 1e4 : undefined);

/** @param {'bid' | 'ask'} key @param {string} title @param {Side} side @returns {ChainColumn} */
const priceColumn = (key, title, side) => ({
  key,
  title,
  meaning: `The best ${key}. A dot marks your own orders to ${side}`,
  width: 48,
  text: ({ row }) => price(row[key]),
  tone: ({ own }) => (own?.[side] ? 'working' : ''),
  note: ({ own }) => (own?.[side] ? `Your orders ${side} ${size(own[side])} in this series` : ''),
});

/** @param {Greek} key @param {string} title @param {string} meaning @param {number} digits @returns {ChainColumn} */
const greekColumn = (key, title, meaning, digits) => ({
  key,
  title,
  meaning,
  width: 34 + 4 * digits,
  text: ({ greeks }) => fixed(greeks?.[key], digits),
});

/** @param {'bidSize' | 'askSize' | 'volume'} key @param {string} title @param {string} meaning @returns {ChainColumn} */
const sizeColumn = (key, title, meaning) => ({ key, title, meaning, width: 38, text: ({ row }) => shortSize(row[key]) });

/** From the strike outward. @type {ChainColumn[]} */
const all = [
  {
    key: 'position',
    title: 'Pos',
    meaning: 'Your position',
    width: 34,
    text: ({ own }) => (own?.position ? signed(own.position) : ''),
    note: ({ own }) => (own?.position ? `Your position is ${signed(own.position)}` : ''),
    tone: ({ own }) => (!own?.position ? '' : own.position > 0 ? 'held buy' : 'held sell'),
  },
  sizeColumn('bidSize', 'Size', 'The size of the bid'),
  priceColumn('bid', 'Bid', 'buy'),
  priceColumn('ask', 'Ask', 'sell'),
  sizeColumn('askSize', 'Size', 'The size of the ask'),
  { key: 'last', title: 'Last', meaning: 'The last trade', width: 46, text: ({ row }) => price(row.last, '') },
  {
    key: 'change',
    title: 'Chg',
    meaning: 'Change on the day',
    width: 42,
    text: ({ row }) => (changeOf(row) === undefined ? '' : signed(changeOf(row) ?? 0, decimal)),
    tone: ({ row }) => toneOf(changeOf(row) ?? 0),
  },
  sizeColumn('volume', 'Vol', 'Contracts traded today'),
  { key: 'iv', title: 'IV', meaning: 'Implied volatility', width: 46, text: ({ greeks }) => percent(greeks?.iv) },
  greekColumn('delta', 'Delta', 'Delta', 2),
  greekColumn('gamma', 'Gamma', 'Gamma', 3),
  greekColumn('theta', 'Theta', 'Theta, for a day', 3),
  greekColumn('vega', 'Vega', 'Vega, for a point', 3),
];

/** Until someone chooses, as many of these as fit. */
const byWorth = [
  ['bid', 'ask', 'position', 'iv', 'delta'],
  ['last'],
  ['change'],
  ['volume'],
  ['bidSize', 'askSize'],
  ['theta'],
  ['gamma'],
  ['vega'],
];
const quoteKeys = ['bidSize', 'bid', 'ask', 'askSize'];
const priceKeys = ['bid', 'ask', 'last', 'change'];
const digitWidth = 8;
const storageKey = 'ante-columns';

/** @param {ChainColumn[]} columns */
export const widthOf = (columns) => columns.reduce((sum, column) => sum + column.width, 0);

/** The chain's columns, and the menu that chooses them. The browser keeps the choice. */
export class Columns {
  /** @type {ChainColumn[]} */
  calls = [];

  /** @type {ChainColumn[]} */
  puts = [];

  /** The columns at the widths that the class's prices need. */
  #sized = all;

  #chosen = localStorage.getItem(storageKey)?.split(',');
  #boxes = all.map(({ key }) => Object.assign(make('input'), { type: 'checkbox', name: key, disabled: key === 'bid' || key === 'ask' }));

  /** @param {() => void} onChange */
  constructor(onChange) {
    const menu = byId('column-menu');
    const choose = (/** @type {string[] | undefined} */ keys) => {
      this.#chosen = keys;
      if (keys) localStorage.setItem(storageKey, keys.join());
      else localStorage.removeItem(storageKey);
      onChange();
    };
    byId('column-list').append(...this.#boxes.map((box, i) => make('label', '', box, all[i]?.meaning.replace(/\..*/, '') ?? '')));
    menu.addEventListener('change', () => choose(this.#boxes.filter((box) => box.checked).map((box) => box.name)));
    byId('fit-columns').addEventListener('click', () => choose(undefined));
    addEventListener('pointerdown', ({ target }) => target instanceof Node && !menu.contains(target) && menu.removeAttribute('open'));
  }

  /** The usual widths hold a price under 1,000, with no room to spare. @param {number} highest */
  makeRoomFor(highest) {
    const more = highest < 1000 ? 0 : digitWidth * (String(Math.floor(highest)).length - 2);
    const sized = all.map((column) => (priceKeys.includes(column.key) ? { ...column, width: column.width + more } : column));
    if (widthOf(sized) !== widthOf(this.#sized)) this.#sized = sized;
  }

  /** Returns whether the columns changed. @param {number} room The width of one side of the chain. */
  fit(room) {
    const columnsOf = (/** @type {string[]} */ keys) =>
      this.#sized.filter(({ key }) => key === 'bid' || key === 'ask' || keys.includes(key));
    const fitting = byWorth
      .map((_, i) => columnsOf(byWorth.slice(0, i + 1).flat()))
      .findLast((each, i) => i === 0 || widthOf(each) <= room);
    const shown = this.#chosen ? columnsOf(this.#chosen) : (fitting ?? []);
    if (shown.length === this.puts.length && shown.every((column, i) => column === this.puts[i])) return false;

    // Calls mirror puts, except that a bid stays to the left of its ask.
    const quote = shown.filter(({ key }) => quoteKeys.includes(key));
    this.puts = shown;
    this.calls = shown.toReversed().map((column) => (quote.includes(column) ? (quote.at(-1 - quote.indexOf(column)) ?? column) : column));
    for (const box of this.#boxes) box.checked = shown.some(({ key }) => key === box.name);
    return true;
  }
}
