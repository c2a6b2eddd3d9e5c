/** @import { CurvePlot } from '../core/curves.js' */
/** @import { Terminal } from '../core/terminal.js' */
import { contract, count, expiryName, percent } from '../core/format.js';

/**
 * Implied volatility by strike, in the chosen series' expiry. It reads the options that are out of the money, whose prices say the most
 * about volatility: puts below the underlying's price, and calls above. Those with no bid say nothing, and would dwarf the rest.
 * @param {CurvePlot} plot
 * @param {Terminal} terminal
 */
export function drawSmile(plot, { greeks, rows, choice, frame }) {
  const [chosen, spot] = [contract(choice.series), frame.class?.price ?? 0];
  const dots = [...greeks].flatMap(([series, { iv }]) => {
    const { root, expiry, strike, isPut } = contract(series);
    const isRead = iv !== undefined && rows.get(series)?.bid && root === chosen.root && expiry === chosen.expiry && isPut === strike < spot;
    const className = `${isPut ? 'firm' : 'trader'} ${strike === chosen.strike ? 'chosen' : ''}`;
    return isRead ? [{ x: strike, y: iv * 100, series, className }] : [];
  });
  dots.sort((a, b) => a.x - b.x);
  plot.draw({
    lines: [{ className: 'faint', points: dots }],
    dots,
    spot,
    title: choice.series && expiryName(chosen.expiry),
    leastStep: 1,
    label: (points) => `${count(points)}%`,
    readout(price) {
      const nearest = dots.reduce((best, dot) => (Math.abs(dot.x - price) < Math.abs(best.x - price) ? dot : best));
      return `Strike ${nearest.x}: ${percent(nearest.y / 100)}`;
    },
    whenEmpty: spot ? 'No quote implies a volatility.' : 'The underlying has no price today.',
  });
}
