/** @import { Desk } from './tickets.js' */
import { byId, enter, fieldOf, onSubmit, typed, write } from '../core/dom.js';
import { price, seriesName } from '../core/format.js';

/** A market maker's quote, its joining of the specialist's, and its Quote Risk Manager. @param {Desk} desk */
export function startQuoteTicket({ terminal, send, member }) {
  const form = typed('quote-form', HTMLFormElement);
  let series = '';

  onSubmit(form, (fields) => send({ command: 'quote', series, ...fields }));
  onSubmit(typed('join-form', HTMLFormElement), (fields, scope) =>
    send({ command: 'join', ...fields, ...(scope === 'class' ? { class: terminal.choice.class } : { series }) }),
  );
  onSubmit(typed('risk-form', HTMLFormElement), (fields) => send({ command: 'risk', class: terminal.choice.class, ...fields }));
  byId('unquote-series').addEventListener('click', () => send({ command: 'unquote', series }));
  byId('unquote-class').addEventListener('click', () => send({ command: 'unquote', class: terminal.choice.class }));

  return {
    draw() {
      write('quote-series', series && seriesName(series));
      byId('join-form').hidden = member()?.role !== 'trader' || terminal.frame.class?.settings.matching !== 'ante';
    },

    /** Takes the prices of a newly chosen series. @param {ChainRow} row */
    follow(row) {
      if (row.series === series) return;
      series = row.series;
      fieldOf(form, 'bid').value = price(row.bid, '');
      fieldOf(form, 'ask').value = price(row.ask, '');
    },

    enter: () => enter(fieldOf(form, 'bid')),
  };
}
