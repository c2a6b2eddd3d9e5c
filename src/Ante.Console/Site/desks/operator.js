/** @import { Terminal } from '../core/terminal.js' */
import { byId, fieldOf, onSubmit, typed, write } from '../core/dom.js';
import { count, price, sentence, timeOfDay, words } from '../core/format.js';
import { actions, field, number, Table, text } from '../core/table.js';

/** Classes, members and alerts. An official may only approve, and throw a kill switch. @param {Terminal} terminal */
export function startOperator(terminal) {
  const { isOperator } = terminal;
  const send = (/** @type {Command} */ command) => terminal.send(command);
  /** @param {string} question @param {Command} command */
  const sendIfSure = (question, command) => confirm(question) && send(command);

  const isUnopened = (/** @type {ClassLine} */ line) => isOperator && line.underlying !== 'open';
  /** @type {Table<ClassLine>} */
  const classes = new Table(
    'class-list',
    {
      key: (line) => line.id,
      pick: (line) => terminal.choose({ class: line.id, series: '' }),
      classOf: (line) => (line.id === terminal.choice.class ? 'related' : ''),
    },
    [
      text('Class', (line) => line.id),
      text(
        'Matching',
        (line) => (line.matching === 'ante' ? `ante, ${line.handling}` : line.matching),
        () => 'dim',
      ),
      number('Underlying', (line) => `${line.underlying === 'open' ? '' : (line.underlying ?? 'not reported')} ${price(line.price, '')}`),
      text(
        'Series',
        (line) =>
          Object.entries(line.phases)
            .map(([phase, series]) => `${count(series)} ${phase}`)
            .join(', '),
        toneOf,
        'prose',
      ),
      field('Open at', 'price', (line) => (isUnopened(line) ? price(line.lastPrice, '') : undefined)),
      actions([
        {
          label: 'Open',
          when: isUnopened,
          run: async ({ id }, { price: at }) =>
            (await send({ command: 'underlying', class: id, state: 'open', price: at || undefined })) &&
            send({ command: 'rotate', class: id }),
        },
        {
          label: 'Halt',
          when: () => isOperator,
          run: ({ id }) => sendIfSure(`Halt every series of ${id}?`, { command: 'halt', class: id }),
        },
        { label: 'Rotate', when: () => isOperator, run: ({ id }) => send({ command: 'rotate', class: id }) },
      ]),
    ],
  );

  const isMaker = (/** @type {Member} */ member) => isOperator && (member.role === 'trader' || member.role === 'specialist');
  const isAssigned = (/** @type {Member} */ member) =>
    member.posts.some((post) => post.class === terminal.choice.class && post.status === 'granted');
  /** @type {Table<Member>} */
  const members = new Table('member-list', { key: (member) => member.id }, [
    text(
      'Member',
      (member) => member.id,
      (member) => (member.isKilled ? 'bad' : ''),
    ),
    text(
      'Role',
      (member) => words(member.role),
      () => 'dim',
    ),
    text('Standing', standingOf, (member) => (member.isKilled ? 'bad' : ''), 'prose'),
    actions([
      {
        label: 'Assign',
        when: (member) => isMaker(member) && !isAssigned(member),
        run: ({ id }) =>
          sendIfSure(`Assign ${id} to ${terminal.choice.class}?`, { command: 'assign', member: id, class: terminal.choice.class }),
      },
      {
        label: 'Suspend',
        when: (member) => isMaker(member) && isAssigned(member),
        run: ({ id }) =>
          sendIfSure(`Suspend ${id} in ${terminal.choice.class}?`, { command: 'suspend', member: id, class: terminal.choice.class }),
      },
      {
        label: 'Kill',
        when: (member) => !member.isKilled && member.role !== 'operator',
        run: ({ id }) => sendIfSure(`Pull all of ${id}’s quotes and orders, and refuse new ones?`, { command: 'kill', member: id }),
      },
      { label: 'Revive', when: (member) => isOperator && member.isKilled, run: ({ id }) => send({ command: 'revive', member: id }) },
    ]),
  ]);

  // Only an official can approve, so an operator sends the approval in an official's name.
  const official = () => terminal.frame.members.find((member) => member.role === 'official')?.id;
  /** @type {Table<AlertLine>} */
  const alerts = new Table('alert-list', { key: (alert) => alert.n }, [
    text(
      'Time',
      (alert) => timeOfDay(alert.time, terminal.frame.utcOffset),
      () => 'dim',
    ),
    text(
      'What',
      (alert) => alert.text,
      (alert) => (alert.isUrgent ? 'bad' : alert.toApprove ? 'warn' : ''),
      'prose',
    ),
    actions([
      {
        label: 'Approve',
        when: (alert) => Boolean(alert.toApprove && official()),
        run: (alert) => terminal.send({ command: 'approve', class: alert.toApprove }, official()),
      },
    ]),
  ]);

  const halt = typed('halt-series', HTMLFormElement);
  onSubmit(halt, (fields) => send({ command: 'halt', ...fields }));
  onSubmit(typed('add-member', HTMLFormElement), (fields) => send({ command: 'member', ...fields }));
  halt.hidden = byId('add-member').hidden = !isOperator;

  terminal.onFrame((frame) => {
    classes.show(frame.operator?.classes ?? [], 'No class is listed.');
    members.show(frame.members, 'No member is registered.');
    const warnings = frame.operator?.daemon?.status.warnings ?? [];
    write('time-warnings', warnings.map(sentence).join('\n'));
    alerts.show(frame.operator?.alerts ?? [], warnings.length > 0 ? '' : 'Nothing needs attention.');
    fieldOf(halt, 'series').defaultValue = terminal.choice.series;
  }, 'operator');
}

/** @param {ClassLine} line */
function toneOf({ phases }) {
  return phases.halted ? 'halted' : phases.rotation ? 'rotation' : '';
}

/** @param {Member} member */
function standingOf({ isKilled, posts }) {
  const places = posts.map((post) => post.class + (post.status !== 'granted' ? ` (${post.status})` : post.atPost ? '' : ' (away)'));
  return [...(isKilled ? ['killed'] : []), ...places].join(', ');
}
