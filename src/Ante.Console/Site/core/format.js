const months = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });

const cents = new Intl.NumberFormat('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const dayLength = 86_400_000;

/** Two decimals, or as many as four if it needs them. @param {number} dollars */
export const decimal = (dollars) => dollars.toFixed(4).replace(/0{1,2}$/, '');

/** @param {number} dollars @param {string} none */
export const price = (dollars, none = '–') => (dollars ? decimal(dollars) : none);

/** @param {number} bid @param {number} ask */
export const market = (bid, ask) => (bid || ask ? `${price(bid)} × ${price(ask)}` : '–');

/** @param {number} number */
export const count = (number) => whole.format(number);

/** Puts a sign before a number that does not round to nothing. @param {number} number @param {(size: number) => string} format */
export function signed(number, format = count) {
  const digits = format(Math.abs(number));
  return /[1-9]/.test(digits) ? `${number < 0 ? '-' : '+'}${digits}` : digits;
}

/** Like `$2,920`, with cents only if there are any. @param {number} dollars */
export const money = (dollars) => `$${cents.format(dollars).replace(/\.00$/, '')}`;

/** A profit or a loss, like `-1,250.00`. @param {number} dollars */
export const gain = (dollars) => signed(dollars, cents.format);

/** The class that colours a gain or a loss. @param {number} number */
export const toneOf = (number) => (number > 0 ? 'good' : number < 0 ? 'bad' : 'dim');

/** Never `-0.00`. @param {number | undefined} number @param {number} digits */
export const fixed = (number, digits) => number?.toFixed(digits).replace(/^-(?=[0.]*$)/, '') ?? '';

/** @param {number | undefined} share */
export const percent = (share) => (share === undefined ? '' : `${fixed(share * 100, share < 1 ? 1 : 0)}%`);

/** A spread's price, which is negative for a credit. @param {number} dollars */
export const net = (dollars) => (dollars ? `${decimal(Math.abs(dollars))} ${dollars < 0 ? 'credit' : 'debit'}` : 'even');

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

/** Calendar days. @param {string} expiry YYMMDD @param {string | undefined} today Like `2027-01-04`. */
export const daysLeft = (expiry, today) =>
  today === undefined ? undefined : (Date.parse(expiry.replace(/(..)(..)(..)/, '20$1-$2-$3')) - Date.parse(today)) / dayLength;

/** @param {number | undefined} days */
export const timeLeft = (days) => (days === undefined ? '' : days < 1 ? 'expires today' : days === 1 ? '1 day' : `${count(days)} days`);

/** Like `2027-01-11` for a Friday the 8th. @param {string} today */
export function nextWeekday(today) {
  const days = { 5: 3, 6: 2 }[new Date(today).getUTCDay()] ?? 1;
  return new Date(Date.parse(today) + days * dayLength).toISOString().slice(0, 10);
}

/** Like `15 Jan 27 50 C`. @param {string} symbol */
export function shortName(symbol) {
  const { expiry, strike, isPut } = contract(symbol);
  return `${expiryName(expiry)} ${strike} ${isPut ? 'P' : 'C'}`;
}

/** Like `XYZ 15 Jan 27 50 C`. @param {string} symbol */
export const seriesName = (symbol) => `${contract(symbol).root} ${shortName(symbol)}`;
