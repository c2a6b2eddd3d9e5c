/** @import { Column } from '../core/table.js' */
/** @import { Terminal } from '../core/terminal.js' */
import { byId, make, write } from '../core/dom.js';
import { count, market, price, shortName, size, words } from '../core/format.js';
import { actions, field, number, Table, text } from '../core/table.js';

/** @type {Record<string, string>} */
const reasons = {
  'betters-quote': 'betters the quote',
  size: 'over the auto-match size',
  inverted: 'locked or crossed with away',
  'no-market': 'nothing to trade with',
  'away-better': 'away is better',
  remainder: 'took all that showed',
  forwarded: 'from the crowd',
};

/**
 * The Display Book and the rotation window. Traders and officials watch; an operator acts for the class's specialist.
 * @param {Terminal} terminal
 */
export function startSpecialist(terminal) {
  const specialist = () =>
    terminal.frame.members.find(
      ({ role, posts }) => role === 'specialist' && posts.some((post) => post.class === terminal.choice.class && post.status === 'granted'),
    );
  const mayAct = () => specialist() !== undefined && terminal.user.role !== 'official';
  const mayRotate = () => mayAct() || terminal.isOperator;
  const send = (/** @type {Command} */ command) => terminal.send(command, specialist()?.id);
  const mayWork = (/** @type {ParkedLine} */ line) => mayAct() && line.order.place === 'parked';
  const classOf = (/** @type {string} */ series) => (series === terminal.choice.series ? 'related' : '');

  /** @param {string} command */
  const work =
    (command) =>
    (/** @type {ParkedLine} */ { order }, fields = {}) =>
      send({ command, member: order.member, id: order.id, ...(command === 'execute' ? fields : {}) });

  /** @type {Table<ParkedLine & { key: string }>} */
  const parked = new Table(
    'parked',
    {
      key: (line) => line.key,
      pick: ({ order }) => terminal.choose({ series: order.series }),
      classOf: ({ order }) => classOf(order.series),
    },
    [
      countdown(terminal),
      text('Series', ({ order }) => shortName(order.series)),
      text('Member', ({ order }) => order.member),
      text(
        'Order',
        ({ order }) => `${order.side} ${count(order.qty)} at ${price(order.price, 'market')}`,
        ({ order }) => order.side,
      ),
      text(
        'Why it is parked',
        ({ order, reason }) => `${order.place === 'linked' ? 'linked' : (reasons[reason ?? ''] ?? '')} (${order.account})`,
        () => 'dim',
        'prose',
      ),
      number('ABBO', ({ abbo }) => market(abbo.bid, abbo.ask)),
      number(
        'Away',
        (line) => market(line.awayBid, line.awayAsk),
        (line) => (isBetterAway(line) ? 'warn' : 'dim'),
      ),
      field('Qty', 'qty', (line) => (mayWork(line) ? String(line.order.qty) : undefined)),
      field('Price', 'price', (line) => (mayWork(line) ? price(suggestedPrice(line), '') : undefined)),
      actions([
        { label: 'Execute', when: mayWork, run: work('execute') },
        { label: 'Release', when: mayWork, run: work('release') },
        { label: 'Link', when: mayWork, run: work('link') },
      ]),
    ],
  );

  const isFrozen = (/** @type {RotationLine} */ line) => mayAct() && line.phase === 'rotation';
  /** @type {Table<RotationLine>} */
  const rotating = new Table(
    'rotating',
    {
      key: (line) => line.series,
      pick: ({ series }) => terminal.choose({ series }),
      classOf: (line) => classOf(line.series),
    },
    [
      text('Series', (line) => shortName(line.series)),
      text(
        'Phase',
        (line) => (line.phase === 'rotation' ? 'waits for a price' : line.phase),
        (line) => line.phase,
      ),
      number('Suggested', (line) => price(line.price)),
      number('Volume', (line) => size(line.qty)),
      number(
        'Imbalance',
        (line) => (line.side ? `${count(line.imbalance)} to ${line.side}` : ''),
        (line) => line.side ?? '',
      ),
      text(
        '',
        (line) => (line.passedOver ? `passed over: ${words(line.passedOver)}` : ''),
        () => 'dim',
      ),
      field('Price', 'price', (line) => (isFrozen(line) ? price(line.price, '') : undefined)),
      actions([
        { label: 'Set price', when: isFrozen, run: ({ series }, fields) => send({ command: 'set-price', series, ...fields }) },
        { label: 'Rotate', when: mayRotate, run: ({ series }) => terminal.send({ command: 'rotate', series }) },
      ]),
    ],
  );

  byId('rotate-class').addEventListener('click', () => terminal.send({ command: 'rotate', class: terminal.choice.class }));
  byId('assist').addEventListener('click', () =>
    send({ command: 'quote-assist', class: terminal.choice.class, state: terminal.frame.class?.isQuoteAssistOff ? 'on' : 'off' }),
  );
  terminal.onKey('d', () => parked.focus(), 'specialist');

  terminal.onFrame(({ desk, class: shown }) => {
    const notShown = desk ? '' : 'This is shown to the market makers of the class, and to staff.';
    const isManual = shown?.settings.handling === 'manual';
    parked.show(
      (desk?.parked ?? []).map((line, i) => ({ ...line, key: line.order.member ? `${line.order.member} ${line.order.id}` : String(i) })),
      notShown ||
        (isManual
          ? 'Nothing is parked. An order waits here when it is priced inside the quote, is large, or could do better away.'
          : 'This class is fully electronic: nothing is parked in it.'),
    );
    rotating.show(desk?.rotation ?? [], notShown || 'No series is waiting to open.');
    write(
      'parked-count',
      desk ? `${count(desk.parkedCount)} parked${terminal.isOperator && mayAct() ? ` · acting as ${specialist()?.id}` : ''}` : '',
    );
    write('rotation-count', desk?.rotationCount ? `${count(desk.rotationCount)} not open` : '');
    const isOff = shown?.isQuoteAssistOff;
    write(
      'assist-state',
      shown ? `Quote assist ${isOff ? 'off' : shown.settings['quote-assist']}` : '',
      `badge push ${isOff ? 'bad' : 'dim'}`,
    );
    write('assist', isOff ? 'Turn on' : 'Turn off');
    byId('assist').hidden = !mayAct();
    byId('rotate-class').hidden = !mayRotate();
  }, 'specialist');
}

/**
 * The time left until quote assist releases an order, or the Linkage is given up.
 * @param {Terminal} terminal
 * @returns {Column<ParkedLine>}
 */
function countdown(terminal) {
  return {
    title: 'Time left',
    className: '',
    build(cell) {
      const [meter, label] = [make('meter'), make('span')];
      cell.append(make('span', 'countdown', meter, label));
      return ({ deadline, order }) => {
        const { now, class: shown } = terminal.frame;
        const isLinked = order.place === 'linked';
        const isRunning = deadline !== undefined && (isLinked || !shown?.isQuoteAssistOff);
        const left = isRunning ? Math.max(0, (deadline - now) / 1000) : 0;
        meter.value = left / secondsIn(shown?.settings[isLinked ? 'link-timeout' : 'quote-assist'] ?? '') || 0;
        write(label, isRunning ? `${Math.ceil(left)}s` : '–', isRunning && left < 10 ? 'bad' : '');
      };
    },
  };
}

/** @param {string} duration As a script writes it, like `30s`. */
function secondsIn(duration) {
  const unit = { h: 3600, m: 60, s: 1, ms: 0.001 }[duration.replace(/[\d.]/g, '')];
  return unit ? parseFloat(duration) * unit : Infinity;
}

/** @param {ParkedLine} line */
function isBetterAway({ order, abbo, awayBid, awayAsk }) {
  return order.side === 'buy' ? awayAsk > 0 && (!abbo.ask || awayAsk < abbo.ask) : awayBid > abbo.bid;
}

/** The order may get no worse than its limit, the far side here, or the far side away. @param {ParkedLine} line */
function suggestedPrice({ order, abbo, awayBid, awayAsk }) {
  const bounds = (order.side === 'buy' ? [order.price, abbo.ask, awayAsk] : [order.price, abbo.bid, awayBid]).filter(Boolean);
  return bounds.length === 0 ? 0 : (order.side === 'buy' ? Math.min : Math.max)(...bounds);
}
