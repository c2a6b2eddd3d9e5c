/** @import { Terminal } from '../core/terminal.js' */
/** @import { ChainColumn } from './columns.js' */
/** @import { Tickets } from './tickets.js' */
import { byId, make, offer, typed, write } from '../core/dom.js';
import { contract, count, daysLeft, decimal, seriesName, timeLeft, timeOfDay, words } from '../core/format.js';
import { Columns, widthOf } from './columns.js';
import { Ladder } from './ladder.js';

/** Must match `.strike-row`. Only the lines in view exist, so a chain of any length costs the same to draw. */
const lineHeight = 22;
const strikeWidth = 58;
const spareLines = 6;

/**
 * The option chain: calls and puts on either side of the strike.
 * @param {Terminal} terminal
 * @param {Tickets} tickets
 */
export function startChain(terminal, tickets) {
  const [view, host, expiries] = [byId('chain-view'), byId('chain-rows'), typed('expiry', HTMLSelectElement)];
  const { rows } = terminal;
  const columns = new Columns(draw);
  /** @type {Map<number, { element: HTMLElement, update: () => void }>} */
  const lines = new Map();
  let ladder = new Ladder([]);
  let revealed = '';
  /** The class's highest price so far. It never falls, so that the columns hold still. */
  let highest = 0;
  const spot = () => terminal.frame.class?.price ?? 0;
  const daysTo = (/** @type {string} */ date) => daysLeft(date, terminal.frame.today);
  const labelOf = (/** @type {{ expiry: string, date: string }} */ { expiry, date }) =>
    [expiry, timeLeft(daysTo(date))].filter(Boolean).join(' · ');

  /** @param {string | undefined} series */
  function select(series) {
    if (series) terminal.choose({ series });
    tickets.follow(rows.get(terminal.choice.series));
    draw();
  }

  /** @param {string | undefined} symbol @param {ChainColumn[]} shown */
  function buildHalf(symbol, shown) {
    const cells = shown.map((column) => ({ column, cell: make('i', column.key) }));
    const phase = make('i', 'phase');
    phase.style.gridColumn = `${shown.findIndex(({ key }) => key === 'bid') + 1} / span 2`;
    const element = make('div', 'half', ...cells.map(({ cell }) => cell), phase);
    if (!symbol) return { element, update() {} };

    const { strike, isPut } = contract(symbol);
    Object.assign(element, { id: `chain-${symbol}`, role: 'option', title: seriesName(symbol) });
    element.addEventListener('click', ({ target, shiftKey }) => {
      const [row, key] = [rows.get(symbol), cells.find(({ cell }) => cell === target)?.column.key];
      if (row && (key === 'bid' || key === 'ask')) tickets.pick(row, key === 'bid' ? 'sell' : 'buy', shiftKey);
      select(symbol);
    });

    /** @type {ChainRow | undefined} */
    let drawn;
    const update = () => {
      const row = rows.get(symbol);
      element.ariaSelected = String(symbol === terminal.choice.series);
      element.classList.toggle('in-the-money', spot() > 0 && (isPut ? strike > spot() : strike < spot()));
      if (!row) return;
      const facts = { row, greeks: terminal.greeks.get(symbol), own: terminal.frame.own?.[symbol] };
      const leg = { buy: 'ask', sell: 'bid', none: '' }[tickets.sideOfLeg(symbol) ?? 'none'];
      for (const { column, cell } of cells) {
        const { key, text, tone, note } = column;
        write(cell, text(facts), `${key} ${tone?.(facts) ?? ''} ${key === leg ? 'leg' : ''}`);
        if (note && cell.title !== note(facts)) cell.title = note(facts);
        if ((key === 'bid' || key === 'ask' || key === 'last') && drawn && drawn[key] !== row[key]) flash(cell);
      }

      write(phase, words(row.phase), `phase ${row.phase}`);
      element.classList.toggle('shut', row.phase !== 'open');
      drawn = row;
    };
    return { element, update };
  }

  /** @param {number} place */
  function buildLine(place) {
    const rung = ladder.rungs[place] ?? { expiry: '', date: '' };
    const { strike, call, put } = rung;
    if (strike === undefined) {
      const element = make('div', 'strike-row heading');
      return { element, update: () => write(element, labelOf(rung)) };
    }

    const [calls, puts] = [buildHalf(call, columns.calls), buildHalf(put, columns.puts)];
    const element = make('div', 'strike-row', calls.element, make('i', 'strike', decimal(strike)), puts.element);
    const update = () => {
      calls.update();
      puts.update();
      element.classList.toggle('above-spot', strike >= spot() && (ladder.rungs[place - 1]?.strike ?? Infinity) < spot());
    };
    return { element, update };
  }

  function dropLines() {
    lines.clear();
    host.replaceChildren();
  }

  /** Columns that do not fit scroll sideways, starting with the strike in the middle. */
  function layOutColumns() {
    const { style } = byId('chain');
    for (const side of /** @type {const} */ (['calls', 'puts'])) {
      style.setProperty(`--${side}`, columns[side].map(({ width }) => `minmax(0, ${width}fr)`).join(' '));
      byId(`${side}-head`).replaceChildren(
        ...columns[side].map(({ key, title, meaning }) =>
          Object.assign(make('i', key === 'position' ? key : '', title), { title: meaning }),
        ),
      );
    }

    style.setProperty('--least-width', `${2 * widthOf(columns.puts) + strikeWidth}px`);
    view.scrollLeft = (view.scrollWidth - view.clientWidth) / 2;
    dropLines();
  }

  /** Follows the selection by a line at a time, and puts one that is far away in the middle. */
  function reveal() {
    const place = ladder.placeOf(terminal.choice.series);
    if (place === undefined || revealed === terminal.choice.series) return;
    const [top, isFirst] = [place * lineHeight, revealed === ''];
    revealed = terminal.choice.series;
    const beyond = Math.min(0, top - view.scrollTop) + Math.max(0, top + lineHeight - view.scrollTop - view.clientHeight);
    const isFar = isFirst || Math.abs(beyond) > 2 * lineHeight;
    view.scrollTop = isFar ? top - lineHeight * Math.floor(view.clientHeight / lineHeight / 2) : view.scrollTop + beyond;
    view.setAttribute('aria-activedescendant', `chain-${revealed}`);
  }

  function draw() {
    if (view.clientHeight === 0) return;
    if (columns.fit((view.clientWidth - strikeWidth) / 2)) layOutColumns();
    reveal();
    const top = Math.floor(view.scrollTop / lineHeight);
    const [first, end] = [Math.max(0, top - spareLines), Math.min(ladder.rungs.length, top + view.clientHeight / lineHeight + spareLines)];
    for (const [place, line] of lines) {
      if ((place < first || place >= end) && lines.delete(place)) line.element.remove();
    }

    for (let place = first; place < end; place++) {
      if (!lines.has(place)) {
        const line = buildLine(place);
        host.appendChild(line.element).style.top = `${place * lineHeight}px`;
        lines.set(place, line);
      }

      lines.get(place)?.update();
    }

    const [topmost, chosen] = [ladder.rungs[top], ladder.rungs[ladder.placeOf(terminal.choice.series) ?? 0]];
    terminal.want({ expiries: [...new Set(ladder.rungs.slice(first, end).map((rung) => rung.date))].join() });
    byId('chain-head').scrollLeft = view.scrollLeft;
    write('expiry-shown', topmost?.strike === undefined ? '' : labelOf(topmost));
    offer(
      expiries,
      ladder.expiries.map((heading) => [heading.expiry, labelOf(heading)]),
      chosen?.expiry ?? '',
    );
  }

  function list() {
    if (ladder.size === rows.size && [...rows.keys()].every((series) => ladder.placeOf(series) !== undefined)) return;
    [ladder, revealed] = [new Ladder([...rows.keys()]), ''];
    dropLines();
    host.style.height = `${ladder.rungs.length * lineHeight}px`;
  }

  /** @param {string} text @param {boolean} isLoading */
  function tell(text, isLoading) {
    write('chain-notice', text);
    byId('chain').classList.toggle('loading', isLoading);
  }

  terminal.onChoice(() => terminal.isLoading && tell('Loading the chain…', true));
  terminal.onFrame(({ chain, historyFrom, utcOffset }) => {
    if (chain?.classes) list();
    if (chain) {
      highest = chain.rows.reduce((most, { bid, ask, last }) => Math.max(most, bid, ask, last), chain.classes ? 0 : highest);
      columns.makeRoomFor(highest);
    }

    tell(chain && rows.size === 0 ? 'No series is listed.' : '', false);
    const since = historyFrom ? ` · trades since ${timeOfDay(historyFrom, utcOffset)}` : '';
    write('chain-count', `${count(rows.size)} series${since}`);
    const { series, page } = terminal.choice;
    const isLost = chain && !rows.has(series) && !(series && page === 'replay');
    const opening = ladder.expiries.find(({ date }) => (daysTo(date) ?? 1) > 0) ?? ladder.expiries.at(-1);
    select(isLost ? ladder.atTheMoney(opening?.expiry ?? '', spot()) : undefined);
  });

  view.addEventListener('scroll', draw);
  view.addEventListener('keydown', (event) => {
    const { series } = terminal.choice;
    const page = Math.floor(view.clientHeight / lineHeight) - 1;
    const move = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -1e9, End: 1e9, ArrowLeft: 0, ArrowRight: 0 }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    select(ladder.step(series, move, move === 0 ? event.key === 'ArrowRight' : contract(series).isPut));
  });
  expiries.addEventListener('change', () => select(ladder.atTheMoney(expiries.value, spot())));
  terminal.onKey('Escape', () => {
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    byId('column-menu').removeAttribute('open');
    view.focus();
  });
}

const prefersStillness = matchMedia('(prefers-reduced-motion: reduce)');

/** @param {HTMLElement} cell */
function flash(cell) {
  if (!prefersStillness.matches) cell.animate([{ backgroundColor: '#ffffff14' }, { backgroundColor: 'transparent' }], 700);
}
