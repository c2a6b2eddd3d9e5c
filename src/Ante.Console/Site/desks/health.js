/** @import { Terminal } from '../core/terminal.js' */
import { typed, write } from '../core/dom.js';
import { count, timeOfDay, words } from '../core/format.js';
import { drawPlot } from '../core/plot.js';
import { number, Table, text } from '../core/table.js';

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

/** The daemon itself: its rates, its latency and its connections. @param {Terminal} terminal */
export function startHealth(terminal) {
  /** @type {Table<Connection>} */
  const connections = new Table('connection-list', { key: (it) => `${it.user} ${it.stream} ${it.since}` }, [
    text('User', (it) => it.user),
    text('Member', (it) => it.member),
    text(
      'Role',
      (it) => words(it.role),
      () => 'dim',
    ),
    text(
      'From',
      (it) => it.address,
      () => 'dim',
    ),
    text(
      'Since',
      (it) => timeOfDay(Date.parse(it.since), terminal.frame.utcOffset),
      () => 'dim',
    ),
    number('Inputs', (it) => count(it.inputs)),
    number(
      'Unsent',
      (it) => (it.isBehind ? 'behind' : `${compact.format(it.backlogBytes)} B`),
      (it) => (it.isBehind ? 'warn' : 'dim'),
    ),
  ]);

  terminal.onFrame(({ operator, utcOffset }) => {
    const { status, samples = [] } = operator?.daemon ?? {};
    const latest = samples.at(-1);

    /** @param {string} id @param {[key: Exclude<keyof Sample, 'time'>, className: string][]} lines @param {boolean} isLog */
    function plot(id, lines, isLog) {
      const scaled = (/** @type {number} */ value) => (isLog ? Math.log10(Math.max(1, value)) : value);
      for (const [key] of lines) write(`${key}-now`, `${key} ${count(latest?.[key] ?? 0)}`);
      drawPlot(typed(id, SVGSVGElement), {
        lines: lines.map(([key, className]) => ({
          className,
          points: samples
            .filter((sample) => !isLog || sample[key] > 0)
            .map((sample) => ({ time: sample.time, value: scaled(sample[key]) })),
        })),
        now: latest?.time ?? 0,
        utcOffset,
        leastStep: 1,
        startsAtZero: !isLog,
        label: (value) => compact.format(isLog ? 10 ** value : value),
        whenEmpty: 'No samples yet.',
      });
    }

    plot(
      'rate-plot',
      [
        ['events', 'firm'],
        ['inputs', 'trader'],
      ],
      false,
    );
    plot(
      'latency-plot',
      [
        ['p99', 'specialist'],
        ['p50', 'customer'],
      ],
      true,
    );
    connections.show(status?.connections ?? [], 'No connections.');
    write(
      'daemon-state',
      status
        ? `${status.role} · input ${count(status.seq)} · ` + `ring ${count(status.ringDepth)} · journal lag ${count(status.journalLag)}`
        : '',
    );
  }, 'operator');
}
