/** @import { Desk } from './tickets.js' */
import { byId, enter, fieldOf, make, offerField, onSubmit, typed, write } from '../core/dom.js';
import { count, decimal, market, net, shortName } from '../core/format.js';
import { numberIn, writePremium } from './premium.js';
import { kindOf, legsText, netMarket } from './strategy.js';

const mostLegs = 8;

/** A spread, built by clicking bids and asks in the chain. @param {Desk} desk */
export function startSpreadTicket(desk) {
  const { terminal } = desk;
  const form = typed('spread-form', HTMLFormElement);
  const field = (/** @type {string} */ name) => fieldOf(form, name);
  const direction = typed('net-direction', HTMLSelectElement);
  /** @type {Leg[]} */
  let legs = [];
  /** @type {HTMLElement[]} */
  let markets = [];

  function cost() {
    const amount = numberIn(field('price'));
    return amount && direction.value === 'credit' ? -amount : amount;
  }

  /** @param {number | undefined} limit */
  function setLimit(limit) {
    field('price').value = limit === undefined ? '' : decimal(Math.abs(limit));
    if (limit !== undefined) direction.value = limit < 0 ? 'credit' : 'debit';
    desk.redraw();
  }

  /** A limit for other legs would be a wrong one, so it goes to the price at which these trade at once. */
  const reprice = () => setLimit(netMarket(legs, terminal.rows).ask?.price);

  /** @param {Leg[]} changed */
  function setLegs(changed) {
    legs = changed;
    markets = legs.map(() => make('span', 'dim number'));
    byId('legs').replaceChildren(...legs.map(lineOf));
    reprice();
  }

  /** @param {Leg} leg @param {number} place */
  function lineOf(leg, place) {
    const name = shortName(leg.series);
    const side = Object.assign(make('button', leg.side, leg.side), { type: 'button', title: 'Change the side' });
    const ratio = Object.assign(make('input'), {
      value: String(leg.ratio),
      ariaLabel: `Ratio of ${name}`,
      pattern: '[1-9]\\d?|100',
      required: true,
    });
    const remove = Object.assign(make('button', '', '×'), { type: 'button', ariaLabel: `Remove ${name}` });
    side.addEventListener('click', () => setLegs(legs.map((each) => (each === leg ? reversed(leg) : each))));
    remove.addEventListener('click', () => setLegs(legs.filter((each) => each !== leg)));
    ratio.addEventListener('input', () => {
      if (ratio.validity.valid) leg.ratio = Number(ratio.value);
      reprice();
    });
    return make('li', '', side, ratio, make('span', '', name), markets[place] ?? '', remove);
  }

  function draw() {
    const { rows, frame } = terminal;
    const { bid, mid, ask } = netMarket(legs, rows);
    legs.forEach(({ series }, i) => write(markets[i] ?? '', market(rows.get(series)?.bid ?? 0, rows.get(series)?.ask ?? 0)));
    write('spread-name', legs.length < 2 ? 'Spread' : `${frame.class?.id} ${kindOf(legs)}`);
    write('net-bid', bid ? decimal(bid.price) : '–');
    write('net-mid', mid === undefined ? '–' : decimal(mid));
    write('net-ask', ask ? decimal(ask.price) : '–');
    write('net-bid-size', bid ? count(bid.units) : '');
    write('net-ask-size', ask ? count(ask.units) : '');
    const resting = frame.strategy && legsText(frame.strategy.legs) === legsText(legs) ? frame.strategy : undefined;
    const restingSide = (/** @type {number} */ at, /** @type {number} */ units) => (units ? `${count(units)} at ${decimal(at)}` : 'none');
    write(
      'resting',
      resting ? `Resting spreads: bid ${restingSide(resting.bid, resting.bidSize)}, ask ${restingSide(resting.ask, resting.askSize)}` : '',
    );

    const isTaken = frame.class?.settings.matching !== 'ante';
    const elsewhere = desk.spreadClasses().length ? ` They trade in ${desk.spreadClasses().slice(0, 5).join(', ')}.` : '';
    const hint = legs.length < 2 ? 'Click an ask in the chain to buy a leg, and a bid to sell one.' : '';
    write(
      'spread-hint',
      isTaken ? hint : `The matching of ${frame.class?.id} takes no spreads.${elsewhere}`,
      isTaken ? 'dim wide hint' : 'warn wide hint',
    );
    offerField(form, 'account', !desk.isMaker());
    byId('spread-terms').hidden = legs.length < 2;
    byId('leg-buttons').hidden = legs.length === 0;
    writePremium('spread-premium', numberIn(field('qty')), cost());
    write('send-spread', `Send ${field('qty').value.trim()} at ${cost() === undefined ? '…' : net(cost() ?? 0)}`);
    typed('send-spread', HTMLButtonElement).disabled = !isTaken || legs.length < 2;
  }

  for (const side of /** @type {const} */ (['bid', 'mid', 'ask'])) {
    byId(`at-${side}`).addEventListener('click', () => {
      const prices = netMarket(legs, terminal.rows);
      setLimit(side === 'mid' ? prices.mid : prices[side]?.price);
    });
  }

  byId('reverse-legs').addEventListener('click', () => setLegs(legs.map(reversed)));
  byId('clear-legs').addEventListener('click', () => setLegs([]));
  form.addEventListener('input', desk.redraw);
  onSubmit(form, (fields) => desk.send({ command: 'spread', id: desk.nextId(), ...fields, price: cost(), legs: legsText(legs) }));
  terminal.onFrame(({ chain }) => {
    const listed = legs.filter(({ series }) => terminal.rows.has(series));
    if (chain?.classes && listed.length < legs.length) setLegs(listed);
  });

  return {
    draw,
    setLegs,

    /** @returns {Draft} */
    draft: () => ({ legs, qty: numberIn(field('qty')), cost: cost() }),

    /** Adds a leg, changes its side, or takes it out if it is already there. @param {string} series @param {Side} side */
    toggle(series, side) {
      const known = legs.find((leg) => leg.series === series);
      if (known)
        setLegs(known.side === side ? legs.filter((leg) => leg !== known) : legs.map((leg) => (leg === known ? reversed(leg) : leg)));
      else if (legs.length < mostLegs) setLegs([...legs, { series, side, ratio: 1 }]);
      else write('outcome', `A spread has at most ${mostLegs} legs.`, 'bad');
    },

    enter: () => enter(field('qty')),
  };
}

/** @param {Leg} leg @returns {Leg} */
const reversed = (leg) => ({ ...leg, side: leg.side === 'buy' ? 'sell' : 'buy' });
