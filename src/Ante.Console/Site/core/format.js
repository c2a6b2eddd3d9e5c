const months = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });

/** Two decimals, or as many as four if it needs them. @param {number} dollars */
export const decimal = (dollars) => dollars.toFixed(4).replace(/0{1,2}$/, '');

/** @param {number} dollars @param {string} none */
export const price = (dollars, none = '–') => (dollars ? decimal(dollars) : none);

/** @param {number} bid @param {number} ask */
export const market = (bid, ask) => (bid || ask ? `${price(bid)} × ${price(ask)}` : '–');

/** @param {number} number */
export const count = (number) => whole.format(number);

/** @param {number} contracts */
export const size = (contracts) => (contracts ? count(contracts) : '');

/** @param {string} word A word of the exchange's, such as `betters-quote`. */
export const words = (word) => word.replaceAll('-', ' ');

/** @param {string} text */
export const sentence = (text) => `${text.charAt(0).toUpperCase()}${text.slice(1)}${text.endsWith('.') ? '' : '.'}`;

/** The exchange's local time, like `2027-01-04T09:30:00.000`. @param {number} time @param {number} utcOffset In minutes. */
export const local = (time, utcOffset) => new Date(time + utcOffset * 60_000).toISOString().slice(0, -1);

/** @param {number | undefined} time @param {number} utcOffset */
export const timeOfDay = (time, utcOffset) => (time === undefined ? '' : local(time, utcOffset).slice(11, 19));

/** The parts of an OSI symbol. `expiry` is YYMMDD. @param {string} symbol */
export const contract = (symbol) => ({
  root: symbol.slice(0, -15),
  expiry: symbol.slice(-15, -9),
  isPut: symbol.at(-9) === 'P',
  strike: Number(symbol.slice(-8)) / 1000,
});

/** @param {string} expiry YYMMDD */
export const expiryName = (expiry) => `${Number(expiry.slice(4))} ${months[Number(expiry.slice(2, 4)) - 1]} ${expiry.slice(0, 2)}`;

/** Like `15 Jan 27 50 C`. @param {string} symbol */
export function shortName(symbol) {
  const { expiry, strike, isPut } = contract(symbol);
  return `${expiryName(expiry)} ${strike} ${isPut ? 'P' : 'C'}`;
}

/** Like `XYZ 15 Jan 27 50 C`. @param {string} symbol */
export const seriesName = (symbol) => `${contract(symbol).root} ${shortName(symbol)}`;
