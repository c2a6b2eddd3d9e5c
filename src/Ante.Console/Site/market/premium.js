import { write } from '../core/dom.js';
import { money } from '../core/format.js';

export const sharesPerContract = 100;

/** The number in a field, if it holds one. @param {HTMLInputElement} input */
export const numberIn = ({ value }) => (/^\s*(\d+\.?\d*|\.\d+)\s*$/.test(value) ? Number(value) : undefined);

/**
 * Says what an order would cost or bring in.
 * @param {string} id
 * @param {number | undefined} qty
 * @param {number | undefined} cost Of one, a share; negative if it brings money in.
 * @param {boolean} isEstimate
 */
export function writePremium(id, qty, cost, isEstimate = false) {
  const dollars = qty === undefined || cost === undefined ? undefined : qty * cost * sharesPerContract;
  const amount = `${isEstimate ? 'about ' : ''}${money(Math.abs(dollars ?? 0))}`;
  write(id, dollars === undefined ? '–' : `${dollars < 0 ? 'receive' : 'pay'} ${amount}`);
}
