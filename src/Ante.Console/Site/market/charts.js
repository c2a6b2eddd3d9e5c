/** @import { Terminal } from '../core/terminal.js' */
import { CurvePlot } from '../core/curves.js';
import { byId, tabs, typed } from '../core/dom.js';
import { decimal } from '../core/format.js';
import { drawPlot } from '../core/plot.js';
import { drawPayoff } from './payoff.js';
import { drawSmile } from './smile.js';
import { legsText } from './strategy.js';

/**
 * @typedef {object} Charts
 * @property {(subject: 'ticket' | 'positions') => void} showPayoff
 * @property {(draft: Draft) => void} setDraft Tells them what the open ticket holds.
 */

/**
 * The series' prices over time, the volatility smile of its expiry, and a payoff.
 * @param {Terminal} terminal
 * @param {(trade: number) => void} explain
 * @returns {Charts}
 */
export function startCharts(terminal, explain) {
  const [prices, smile, subject] = [
    typed('price-plot', SVGSVGElement),
    typed('smile-plot', SVGSVGElement),
    typed('payoff-of', HTMLSelectElement),
  ];
  const [smilePlot, payoffPlot] = [new CurvePlot(smile), new CurvePlot(typed('payoff-plot', SVGSVGElement))];
  const showTab = tabs('chart-tabs', open);
  let tab = 'price';
  /** @type {Draft} */
  let draft = { legs: [] };
  const isOffered = (/** @type {string} */ name) => name !== 'payoff' || terminal.choice.page === 'market';
  const shown = () => (isOffered(tab) ? tab : 'price');

  /** @param {string} name */
  function open(name) {
    tab = name;
    draw();
  }

  function draw() {
    showTab(shown(), isOffered);
    for (const part of byId('chart').querySelectorAll('[data-chart]'))
      part.toggleAttribute('hidden', part.getAttribute('data-chart') !== shown());
    terminal.want({ legs: legsText(draft.legs), payoff: shown() === 'payoff' ? subject.value : '' });
    if (byId('chart').hidden) return;
    if (shown() === 'price') drawPrices(prices, terminal.frame);
    else if (shown() === 'smile') drawSmile(smilePlot, terminal);
    else drawPayoff(payoffPlot, terminal.frame, subject.value === 'ticket' ? draft : undefined);
  }

  // A chart is redrawn for each frame, so a dot may be replaced between the press and the release of a click.
  prices.addEventListener('pointerdown', ({ target }) => target instanceof SVGCircleElement && explain(Number(target.dataset.trade)));
  smile.addEventListener(
    'pointerdown',
    ({ target }) => target instanceof SVGCircleElement && terminal.choose({ series: target.dataset.series ?? '' }),
  );
  subject.addEventListener('change', draw);
  terminal.onFrame(draw);

  return {
    showPayoff(of) {
      subject.value = of;
      open('payoff');
    },
    setDraft(changed) {
      const isSame = JSON.stringify(changed) === JSON.stringify(draft);
      draft = structuredClone(changed);
      if (!isSame) draw();
    },
  };
}

/** @param {SVGSVGElement} plot @param {Frame} frame */
function drawPrices(plot, { series, now, utcOffset }) {
  const { trades = [], quotes = [] } = series ?? {};

  // Trades and quotes each have a limited history, so the chart begins where both are known.
  const start = quotes.length >= 300 ? (quotes[0]?.time ?? 0) : 0;
  const ofSide = (/** @type {'bid' | 'ask'} */ side) => quotes.map((quote) => ({ time: quote.time, value: quote[side] }));
  drawPlot(plot, {
    lines: [
      { className: 'buy', points: ofSide('bid'), isStepped: true },
      { className: 'sell', points: ofSide('ask'), isStepped: true },
    ],
    dots: trades
      .filter(({ time }) => time >= start)
      .map(({ time, trade, qty, price: value }) => ({ time, trade, value, radius: Math.min(6, 2 + Math.sqrt(qty) / 4) })),
    now,
    utcOffset,
    leastStep: 0.01,
    label: decimal,
    whenEmpty: 'No prices yet.',
  });
}
