import { contract, expiryName } from '../core/format.js';

/** Contracts in a unit, negative if they are sold. @param {Leg} leg */
const weightOf = ({ side, ratio }) => (side === 'buy' ? ratio : -ratio);

/** As a script writes them. @param {Leg[]} legs */
export const legsText = (legs) => legs.map(({ series, side, ratio }) => `${series}:${side}:${ratio}`).join();

/** Like `15 Jan 27 buy 50 C, sell 2 × 55 C`: an expiry is named where it changes, and lines break between legs. @param {Leg[]} legs */
export const legsName = (legs) =>
  legs
    .map((leg, i) => {
      const { expiry, strike, isPut } = contract(leg.series);
      const isSameExpiry = expiry === contract(legs[i - 1]?.series ?? '').expiry;
      const ratio = leg.ratio === 1 ? '' : `${leg.ratio} × `;
      const name = `${leg.side} ${ratio}${strike} ${isPut ? 'P' : 'C'}`.replaceAll(' ', '\u00a0');
      return isSameExpiry ? name : `${expiryName(expiry)} ${name}`;
    })
    .join(', ');

/** What the trade calls these legs. @param {Leg[]} legs */
export function kindOf(legs) {
  const parts = legs.map((leg) => ({ ...contract(leg.series), weight: weightOf(leg) }));
  parts.sort((a, b) => a.strike - b.strike || Number(b.isPut) - Number(a.isPut));
  const same = (/** @type {'expiry' | 'strike' | 'isPut'} */ key) => parts.every((part) => part[key] === parts[0]?.[key]);
  const shape = parts.map((part) => part.weight * Math.sign(parts[0]?.weight ?? 1)).join();
  const right = parts[0]?.isPut ? 'put' : 'call';

  if (!same('expiry')) return shape === '1,-1' && same('isPut') ? `${right} ${same('strike') ? 'calendar' : 'diagonal'}` : 'spread';
  if (same('isPut')) {
    const isRatio = /^\d+,-\d+$/.test(shape);
    const kind = { '1,-1': 'vertical', '1,-2,1': 'butterfly', '1,-1,-1,1': 'condor' }[shape] ?? (isRatio ? 'ratio spread' : 'spread');
    return `${right} ${kind}`;
  }

  if (shape === '1,1') return same('strike') ? 'straddle' : 'strangle';
  if (shape === '1,-1') return same('strike') ? 'synthetic' : 'risk reversal';
  if (shape !== '1,-1,-1,1' || parts.map((part) => Number(part.isPut)).join('') !== '1100') return 'spread';
  return parts[1]?.strike === parts[2]?.strike ? 'iron butterfly' : 'iron condor';
}

/**
 * What the legs' own books give for a unit, with how many units. A side is missing if a leg has no price there.
 * @param {Leg[]} legs
 * @param {Map<string, ChainRow>} rows
 */
export function netMarket(legs, rows) {
  /** @param {boolean} isBuying */
  function sideOf(isBuying) {
    let [price, units] = [0, Infinity];
    for (const leg of legs) {
      const row = rows.get(leg.series);
      const [at = 0, size = 0] = (leg.side === 'buy') === isBuying ? [row?.ask, row?.askSize] : [row?.bid, row?.bidSize];
      if (!at) return undefined;
      [price, units] = [price + weightOf(leg) * at, Math.min(units, Math.floor(size / leg.ratio))];
    }

    return legs.length ? { price: Math.round(price * 1e4) / 1e4, units } : undefined;
  }

  const [bid, ask] = [sideOf(false), sideOf(true)];
  return { bid, ask, mid: bid && ask && Math.round((bid.price + ask.price) * 50) / 100 };
}
