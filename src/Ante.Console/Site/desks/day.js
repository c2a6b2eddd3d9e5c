/** @import { Terminal } from '../core/terminal.js' */
import { causeOf } from '../core/api.js';
import { byId, fieldOf, onSubmit, typed, write } from '../core/dom.js';
import { nextWeekday, sentence } from '../core/format.js';

/** The trading day and the version of the rules, and the operator's changes of them. @param {Terminal} terminal */
export function startDay(terminal) {
  const form = typed('start-day', HTMLFormElement);
  const latest = () => terminal.frame.operator?.daemon?.status.latestRulesVersion ?? 0;

  form.hidden = !terminal.isOperator;
  onSubmit(form, async (typedIn) => {
    const fields = { date: fieldOf(form, 'date').placeholder, ...typedIn };
    try {
      const { warning } = /** @type {{ warning?: string }} */ (await terminal.get('day-jump', fields));

      // A day cannot be taken back, so one click on the suggested date is not enough.
      const doubt =
        warning ?? (typedIn.date ? '' : `The next day is ${fields.date}. Starting it closes every series, and day orders expire.`);
      if ((!doubt || confirm(`${doubt} Start it?`)) && (await terminal.send({ command: 'start-day', ...fields }))) form.reset();
    } catch (failure) {
      write('outcome', sentence(causeOf(failure)), 'bad');
    }
  });
  byId('move-rules').addEventListener('click', () => {
    const question = `Put version ${latest()} of the rules in force now? Every daemon of the partition must already run this release.`;
    if (confirm(question)) terminal.send({ command: 'rules', version: latest() });
  });

  terminal.onFrame(({ today, operator }) => {
    const isBehind = (operator?.rulesVersion ?? Infinity) < latest();
    write('trading-day', today ?? 'none');
    write('rules-version', String(operator?.rulesVersion ?? ''), isBehind ? 'warn' : '');
    write('move-rules', `Move to version ${latest()}`);
    byId('move-rules').hidden = !isBehind || !terminal.isOperator;
    fieldOf(form, 'date').required = !today;
    fieldOf(form, 'date').placeholder = today ? nextDay(today, operator?.daemon?.status.nextDay) : 'yyyy-mm-dd';
  }, 'operator');
}

/** The calendar's, unless the daemon's status is a moment behind. @param {string} today @param {string | undefined} inCalendar */
const nextDay = (today, inCalendar) => (inCalendar !== undefined && inCalendar > today ? inCalendar : nextWeekday(today));
