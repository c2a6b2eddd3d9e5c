import { contract, expiryName } from '../core/format.js';

/**
 * A line of the chain: the heading of an expiry, which has no strike, or a strike with its call and its put.
 * `expiry` is the heading's text, and `date` is YYMMDD.
 * @typedef {{ expiry: string, date: string, strike?: number, call?: string, put?: string }} Rung
 */

/** The series of a class in the order of the chain. */
export class Ladder {
  /** @type {Rung[]} */
  rungs = [];

  /** The headings. @type {Rung[]} */
  expiries = [];

  /** @type {Map<string, number>} */
  #places = new Map();

  /** @param {string[]} symbols */
  constructor(symbols) {
    const series = symbols.map((symbol) => ({ symbol, ...contract(symbol) }));
    series.sort((a, b) => Number(a.expiry) - Number(b.expiry) || (a.root < b.root ? -1 : Number(a.root > b.root)) || a.strike - b.strike);
    const hasSeveralRoots = series.some(({ root }) => root !== series[0]?.root);
    for (const { symbol, root, strike, isPut, expiry: date } of series) {
      const expiry = hasSeveralRoots ? `${expiryName(date)} ${root}` : expiryName(date);
      let rung = this.rungs.at(-1);
      if (rung?.expiry !== expiry) {
        this.rungs.push((rung = { expiry, date }));
        this.expiries.push(rung);
      }

      if (rung.strike !== strike) this.rungs.push((rung = { expiry, date, strike }));
      rung[isPut ? 'put' : 'call'] = symbol;
      this.#places.set(symbol, this.rungs.length - 1);
    }
  }

  get size() {
    return this.#places.size;
  }

  /** @param {string} symbol */
  placeOf(symbol) {
    return this.#places.get(symbol);
  }

  /** The series of an expiry nearest the money, or with no price the middle one. @param {string} expiry @param {number} spot */
  atTheMoney(expiry, spot) {
    const strikes = this.rungs.filter((rung) => rung.expiry === expiry && rung.strike !== undefined);
    const distance = (/** @type {Rung} */ rung) => Math.abs((rung.strike ?? 0) - spot);
    const nearest = spot ? strikes.sort((a, b) => distance(a) - distance(b))[0] : strikes[strikes.length >> 1];
    return nearest?.call ?? nearest?.put;
  }

  /** The series so many lines away, on one side if it can be. @param {string} symbol @param {number} lines @param {boolean} isPut */
  step(symbol, lines, isPut) {
    const place = Math.max(1, Math.min(this.rungs.length - 1, (this.placeOf(symbol) ?? 1) + lines));
    const rung = this.rungs[this.rungs[place]?.strike === undefined ? place + Math.sign(lines) : place];
    return isPut ? (rung?.put ?? rung?.call) : (rung?.call ?? rung?.put);
  }
}
