/** @import { CurvePlot, Point } from '../core/curves.js' */
import { heightAt, withZeros } from '../core/curves.js';
import { byId, write } from '../core/dom.js';
import { expiryName, fixed, money, signed } from '../core/format.js';
import { sharesPerContract } from './premium.js';
import { legsText } from './strategy.js';

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

/** @param {number} dollars */
const profit = (dollars) => signed(Math.round(dollars), money);

/**
 * Profit and loss by the underlying's price, at the first expiry and today.
 * @param {CurvePlot} plot
 * @param {Frame} frame
 * @param {Draft | undefined} draft The ticket's; with none, it is for the positions in the class.
 */
export function drawPayoff(plot, frame, draft) {
  const isPriced = !draft || (draft.qty && draft.cost !== undefined);
  const payoff = isPriced && frame.payoff?.of === (draft ? legsText(draft.legs) : 'positions') ? frame.payoff : undefined;
  const units = draft?.qty ?? 1;
  const cost = draft ? units * (draft.cost ?? 0) * sharesPerContract : (payoff?.cost ?? 0);
  const curveOf = (/** @type {'atExpiry' | 'today'} */ key) =>
    (payoff?.points ?? []).flatMap(({ spot, [key]: value }) =>
      value === undefined ? [] : [{ x: spot, y: Math.round((units * value - cost) * 100) / 100 }],
    );
  const [atExpiry, today] = [curveOf('atExpiry'), curveOf('today')];

  byId('payoff-figures').hidden = !payoff;

  // The first and last points are far outside the picture: they are there for the limits and the break-even prices.
  plot.draw({
    lines: [
      { className: 'trader dashed', points: today.slice(1, -1) },
      { className: 'plain', points: atExpiry.slice(1, -1), isShaded: true },
    ],
    spot: frame.class?.price ?? 0,
    leastStep: 1,
    label: (dollars) => compact.format(dollars),
    readout(price) {
      const now = today.length ? `, ${profit(heightAt(today, price))} today` : '';
      return `At ${fixed(price, 2)}: ${profit(heightAt(atExpiry, price))} at expiry${now}`;
    },
    whenEmpty: !draft
      ? 'No position in this class.'
      : !draft.legs.length
        ? 'The ticket is empty.'
        : isPriced
          ? ''
          : 'The ticket needs a quantity and a price.',
  });

  if (!payoff) return;
  const values = atExpiry.map((point) => point.y);
  write('payoff-expiry', `On ${expiryName(payoff.expiry)}`);
  const [best, worst] = [Math.max(...values), Math.min(...values)];
  write('most-profit', payoff.callsHeld > 0 ? 'unlimited' : best > 0 ? profit(best) : 'none');
  write('most-loss', payoff.callsHeld < 0 ? 'unlimited' : worst < 0 ? profit(worst) : 'none');
  write('break-even', breakEvens(atExpiry).join(', ') || 'none');
}

/** The prices at which a loss turns into a profit, or a profit into a loss. @param {Point[]} curve */
function breakEvens(curve) {
  const points = withZeros(curve);
  return points.filter((point, i) => point.y === 0 && (points[i - 1]?.y || points[i + 1]?.y)).map((point) => fixed(point.x, 2));
}
