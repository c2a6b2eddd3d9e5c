/** @import { Desk } from './tickets.js' */
import { enter, fieldOf, offerField, onSubmit, typed, write } from '../core/dom.js';
import { price, seriesName } from '../core/format.js';
import { numberIn, writePremium } from './premium.js';

/** An order in one series. It offers only the terms that the class and the time in force allow. @param {Desk} desk */
export function startOrderTicket(desk) {
  const { terminal } = desk;
  const form = typed('order-form', HTMLFormElement);
  const field = (/** @type {string} */ name) => fieldOf(form, name);
  const side = () => (field('side').value === 'buy' ? 'buy' : 'sell');
  let series = '';

  /** @param {ChainRow} row @param {number} limit */
  function take(row, limit) {
    series = row.series;
    field('price').value = price(limit, '');
    field('stop').value = '';
  }

  /** What one would cost: at its limit, or failing that at the worse of its stop and the market. */
  function cost() {
    const far = terminal.rows.get(series)?.[side() === 'buy' ? 'ask' : 'bid'];
    const stop = numberIn(field('stop'));
    const unlimited = stop && far ? Math[side() === 'buy' ? 'max' : 'min'](stop, far) : (stop ?? far);
    const each = field('price').value.trim() ? numberIn(field('price')) : unlimited;
    return each ? each * (side() === 'buy' ? 1 : -1) : undefined;
  }

  function draw() {
    const { matching, handling } = terminal.frame.class?.settings ?? {};
    const [tif, isModern] = [field('tif').value, matching !== 'ante'];
    const mayRest = isModern && ['day', 'gtc', 'gtd'].includes(tif);
    offerField(form, 'account', !desk.isMaker());
    offerField(form, 'expires', tif === 'gtd');
    offerField(form, 'display', mayRest);
    offerField(form, 'post-only', mayRest);
    offerField(form, 'iso', isModern && tif === 'ioc');
    offerField(form, 'directed', matching === 'pro-rata');
    field('expires').min = terminal.frame.today ?? '';

    const [qty, limit, stop] = ['qty', 'price', 'stop'].map((name) => field(name).value.trim());
    write('ticket-series', series && seriesName(series));
    writePremium('order-premium', numberIn(field('qty')), cost(), !limit);
    const terms = `${qty} at ${limit || 'market'}${stop ? `, stop ${stop}` : ''}`;
    write('send-order', `${side() === 'buy' ? 'Buy' : 'Sell'} ${terms}`, `primary send ${side()}`);
    const invitation = terminal.isOperator ? ', whom you can play on page 2' : '';
    const hint = `In this class, a limit inside the quote or a large order is parked for the specialist${invitation}.`;
    write('order-hint', handling === 'manual' && !desk.isMaker() ? hint : '');
  }

  form.addEventListener('input', desk.redraw);
  onSubmit(form, (fields) => desk.send({ command: 'order', id: desk.nextId(), series, ...fields }));

  return {
    draw,

    /** @returns {Draft} */
    draft: () => ({ legs: series ? [{ series, side: side(), ratio: 1 }] : [], qty: numberIn(field('qty')), cost: cost() }),

    /** Joins the market of a newly chosen series. @param {ChainRow} row */
    follow(row) {
      if (row.series !== series) take(row, side() === 'buy' ? row.bid : row.ask);
    },

    /** Fills it in to trade at once. @param {ChainRow} row @param {Side} chosen @param {number} [qty] */
    prepare(row, chosen, qty) {
      take(row, chosen === 'buy' ? row.ask : row.bid);
      field('side').value = chosen;
      if (qty) field('qty').value = String(qty);
    },

    /** @param {string} account */
    useAccount(account) {
      if (!desk.isMaker()) field('account').value = account;
    },

    enter: () => enter(field('qty')),
  };
}
